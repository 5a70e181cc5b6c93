//! Finds all the witnesses at once, from a ranking function: one that is not negative, and whose mean falls in every
//! step. By Markov's inequality it then drops with a probability of about the reciprocal of its value.

use super::credit::Credit;
use super::drift::Drift;
use super::supermartingale::bound_below;
use super::template::{Level, Template};
use crate::rules::Quantity;
use crate::synth::linear::{Merge, Program};
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::Num;

/// Adds V, U, H, d and eps.
pub fn propose(ws: &Workspace, level: Level, has_credit: bool) -> Option<()> {
    let mut template = Template::new(ws, level, Quantity::V)?;
    let credit = if has_credit { Credit::new(ws, &mut template)? } else { Credit::default() };
    let mut program = Program::new(ws.points, template.unknowns.clone());
    program.merges = &[Merge::Sum, Merge::Extreme];
    credit.require(ws, &mut program);
    bound_below(ws, &mut program, template.term - 1, true);
    for motion in (Drift { lasting: credit.term(), ..Drift::of(ws, template.term) }).motions() {
        program.require(motion.polyhedron.rows(-motion.change - motion.steps, ws.points));
    }
    // The program asks for a fall of 1, and the prover for 2·d. The rest is for the credit, and for overshoots.
    let (values, d) = (program.solve(ws.points.all)?, Num::from(1) / 4);
    let rank = template.with(&values) + credit.written(ws, &template, &values, d);
    let (rank, r) = (ws.writer.abbreviated("rank", ws.text(rank)), ws.points.level);
    ws.add(Kind::V, || rank.clone());
    ws.add(Kind::U, || rank.clone());
    ws.add(Kind::H, || r.to_string());
    ws.add(Kind::D, || d.to_string());
    ws.add(Kind::Eps, || format!("1 / (4 * {r} + 1)"));
    Some(())
}
