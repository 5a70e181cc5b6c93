//! Finds a condition on the parameters under which a V exists. The coefficients of a V with a strictly negative
//! drift grow without bound towards the edge of stability, so that edge is among their denominators.

use super::bench::Bench;
use super::draft::Kind;
use super::drift::Drift;
use super::points::{Mask, cover};
use super::potential::{Form, program};
use super::program::{Piece, Program};
use super::template::Level;
use super::write::factors;
use crate::rules::Quantity;
use crate::simplify::lowest_terms;
use crate::term::Bool;

const FORMS: [(Form, Level); 5] = [
    (Form::Time, Level::Linear),
    (Form::Steps, Level::Linear),
    (Form::Level, Level::Linear),
    (Form::Foster, Level::Quadratic),
    (Form::Steps, Level::Modal),
];

/// Adds the assumption that admits the most sample points, from the linear templates or from all. None if a
/// template needs none.
pub fn propose(bench: &Bench, is_linear: bool) -> Option<()> {
    let points = bench.points;
    let regions: Vec<Bool> = match bench.has(Kind::V) {
        true => {
            let mut program = Program::new(points, Vec::new());
            let drift = Drift { skips_exempt: true, ..Drift::of(bench, bench.words.witness(Quantity::V)) };
            drift
                .motions()
                .iter()
                .for_each(|motion| program.require(motion.cone.rows(-motion.change, points)));
            Vec::from_iter(region(bench, &program))
        }
        false => {
            let is_apt = |(form, level): &&(Form, Level)| {
                (*level == Level::Linear || !is_linear) && (*form <= Form::Steps || bench.has(Kind::U))
            };
            FORMS
                .iter()
                .filter(is_apt)
                .filter_map(|(form, level)| region(bench, &program(bench, *form, *level, false)?.1))
                .collect()
        }
    };
    let widest = regions.into_iter().min_by_key(|region| points.holding(!*region).count_ones());
    let region = widest.filter(|region| !region.is_true())?;
    bench.add(Kind::Assume, || bench.writer.condition(region));
    Some(())
}

/// The points at which a program has a solution, as a condition.
fn region(bench: &Bench, program: &Program) -> Option<Bool> {
    let (points, pieces) = (bench.points, program.pieces(bench.points.generic));
    let inside = pieces.iter().fold(0, |all, piece| all | piece.valid) & points.generic;
    let divisors =
        pieces.iter().flat_map(|piece| &piece.values).flat_map(|value| factors(lowest_terms(*value).1).1);
    let sides = divisors.flat_map(|(divisor, _)| [divisor.gt(0), divisor.lt(0)]);
    let edges: Vec<(Bool, Mask)> =
        sides.map(|side| (side, points.holding(!side))).filter(|(_, out)| out & inside == 0).collect();
    let widest = || pieces.iter().max_by_key(|piece: &&Piece| piece.valid.count_ones());
    let conditions =
        cover(&edges, points.generic & !inside).or_else(|| program.conditions(widest()?, points.generic))?;
    Some(Bool::all(conditions))
}
