//! Finds all the witnesses at once, from a ranking function: one that is not negative, and whose mean falls in every
//! step. By Markov's inequality it then drops with a probability of about the reciprocal of its value.

use super::credit::Credit;
use super::drift::Drift;
use super::falling::{self, Pace};
use super::tables;
use crate::rules::Quantity;
use crate::synth::attempt::{Attempt, Tried};
use crate::synth::balance::Balance;
use crate::synth::grammar::{GENERAL, LINEAR, PIECEWISE, Template};
use crate::synth::linear::Merge;
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::Num;

pub fn attempts<'a>() -> Vec<Attempt<'a>> {
    let plain =
        |template: &'static Template| Attempt::new(template.name, move |ws| propose(ws, template, false));
    let credited = |template: &'static Template| {
        Attempt::new(format!("{} with credit", template.name), move |ws| propose(ws, template, true))
    };
    let mut attempts = vec![plain(&LINEAR), credited(&LINEAR), Attempt::new("a table", tables::distance)];
    attempts.extend(GENERAL.map(plain));
    attempts.push(credited(&PIECEWISE));
    attempts
}

/// Adds V, U, H, d and eps.
fn propose(ws: &Workspace, template: &Template, has_credit: bool) -> Tried<()> {
    let mut balance = Balance::new(ws);
    balance.merges = &[Merge::Sum, Merge::Extreme];
    let rank = falling::unknown(ws, &mut balance, template, Quantity::V)?;
    let credit = if has_credit { Credit::new(ws, &mut balance)? } else { Credit::default() };
    let drift = Drift { lasting: credit.term(), ..Drift::of(ws, rank) };
    falling::require(&mut balance, drift, 1.into(), Pace::Steady { per_time: 0, per_step: 1.into() });
    let solution = balance.refined(|program| program.solve(ws.points.all))?;
    // The program asks for a fall of 1, and the prover for 2·d. The rest is for the credit, and for overshoots.
    let d = Num::from(1) / 4;
    let rank = solution.of(rank) + credit.written(ws, &solution, d);
    let (rank, r) = (ws.writer.abbreviated("rank", ws.text(rank)), ws.points.level);
    ws.add(Kind::V, || rank.clone());
    ws.add(Kind::U, || rank.clone());
    ws.add(Kind::H, || r.to_string());
    ws.add(Kind::D, || d.to_string());
    ws.add(Kind::Eps, || format!("1 / (4 * {r} + 1)"));
    Ok(())
}
