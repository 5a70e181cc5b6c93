//! Finds all the witnesses at once, from a ranking function: one that is not negative, and whose mean falls in every
//! step. By Markov's inequality it then drops with a probability of about the reciprocal of its value.

use super::credit::Credit;
use super::drift::Drift;
use super::falling::{Falling, Pace};
use super::template::{Level, Template};
use crate::rules::Quantity;
use crate::synth::linear::Merge;
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::Num;

/// Adds V, U, H, d and eps.
pub fn propose(ws: &Workspace, level: Level, has_credit: bool) -> Option<()> {
    let mut template = Template::new(ws, level, Quantity::V)?;
    let credit = if has_credit { Credit::new(ws, &mut template)? } else { Credit::default() };
    let drift = Drift { lasting: credit.term(), ..Drift::of(ws, template.term) };
    let mut falling = Falling::new(&template, drift, 1.into(), Pace::Steady { time: 0, step: 1.into() });
    falling.program.merges = &[Merge::Sum, Merge::Extreme];
    credit.require(ws, &mut falling.program);
    let values = falling.solve(&template, |program| program.solve(ws.points.all))?;
    // The program asks for a fall of 1, and the prover for 2·d. The rest is for the credit, and for overshoots.
    let d = Num::from(1) / 4;
    let rank = template.with(&values) + credit.written(ws, &template, &values, d);
    let (rank, r) = (ws.writer.abbreviated("rank", ws.text(rank)), ws.points.level);
    ws.add(Kind::V, || rank.clone());
    ws.add(Kind::U, || rank.clone());
    ws.add(Kind::H, || r.to_string());
    ws.add(Kind::D, || d.to_string());
    ws.add(Kind::Eps, || format!("1 / (4 * {r} + 1)"));
    Some(())
}
