//! Finds a condition on the parameters under which a V exists. The coefficients of a V with a strictly negative
//! drift grow without bound towards the edge of stability, so that edge is among their denominators.

use super::drift::Drift;
use super::supermartingale::{Criterion, conditions};
use crate::rules::Quantity;
use crate::simplify::lowest_terms;
use crate::synth::attempt::{Attempt, Miss, OrMiss, Tried};
use crate::synth::grammar::{LINEAR, MODAL, QUADRATIC, Template};
use crate::synth::linear::{Mask, Piece, Program, cover, factors};
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::Bool;

/// The linear ones come first.
const PROGRAMS: [(&Template, Criterion); 5] = [
    (&LINEAR, Criterion::Time),
    (&LINEAR, Criterion::Steps),
    (&LINEAR, Criterion::Level),
    (&QUADRATIC, Criterion::Foster),
    (&MODAL, Criterion::Steps),
];

pub fn attempts<'a>() -> Vec<Attempt<'a>> {
    vec![
        Attempt::new("all templates", |ws| propose(ws, &PROGRAMS)),
        Attempt::new("linear templates", |ws| propose(ws, &PROGRAMS[..3])),
    ]
}

/// Adds the assumption that admits the most sample points, among those under which some programs have a solution.
fn propose(ws: &Workspace, programs: &[(&Template, Criterion)]) -> Tried<()> {
    let (points, mut regions) = (ws.points, Vec::new());
    if ws.has(Kind::V) {
        let mut program = Program::new(points, Vec::new());
        let drift = Drift { skips_exempt: true, ..Drift::of(ws, ws.features.witness(Quantity::V)) };
        drift.motions().iter().for_each(|(cell, motion)| program.require(cell.rows(-motion.change, points)));
        regions.extend(region(ws, &program));
    } else {
        for &(template, criterion) in programs {
            if (matches!(criterion, Criterion::Time | Criterion::Steps) || ws.has(Kind::U))
                && let Ok((_, balance)) = conditions(ws, template, criterion, false)
            {
                regions.extend(region(ws, &balance.whole_program()));
            }
        }
    }
    let widest = regions.into_iter().min_by_key(|region| points.holding(!*region).count_ones());
    let region = widest.or_no_formula("the edge of stability")?;
    Miss::unless(!region.is_true(), "a template needs no assumption")?;
    ws.add(Kind::Assume, || ws.writer.condition(region));
    Ok(())
}

/// The points at which a program has a solution, as a condition.
fn region(ws: &Workspace, program: &Program) -> Option<Bool> {
    let (points, pieces) = (ws.points, program.pieces(ws.points.generic));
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
