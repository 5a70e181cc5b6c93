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
    (Form::Steps, Level::Linear),
    (Form::Steps, Level::Piecewise),
    (Form::Foster, Level::Quadratic),
    (Form::Steps, Level::Modal),
    (Form::Level, Level::Linear),
];

/// Adds the assumption that admits the most sample points but for `rank` others.
pub fn propose(bench: &Bench, rank: usize) -> Option<()> {
    let points = bench.points;
    let mut regions: Vec<Bool> = match bench.has(Kind::V) {
        true => {
            let mut program = Program::new(points, Vec::new());
            let drift =
                Drift { bench, term: bench.words.witness(Quantity::V), is_exact: false, skips_exempt: true };
            drift
                .motions()
                .iter()
                .for_each(|motion| program.require(motion.cone.rows(-motion.change, points)));
            Vec::from_iter(region(bench, &program))
        }
        false => FORMS
            .iter()
            .filter_map(|(form, level)| region(bench, &program(bench, *form, *level, false)?.1))
            .collect(),
    };
    regions.sort_by_key(|region| points.holding(!*region).count_ones());
    regions.dedup_by_key(|region| points.holding(*region));
    bench.add(Kind::Assume, &bench.writer.condition(*regions.get(rank)?));
    Some(())
}

/// The points at which a program has a solution, as a condition. None if they are all, or none.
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
    Some(Bool::all(conditions)).filter(|region| !region.is_true())
}
