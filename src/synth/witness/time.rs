//! Finds W: the clock, plus a term that falls at least as fast as the clock runs.

use super::credit::Credit;
use super::drift::Drift;
use super::falling::{self, Pace};
use super::tables;
use crate::rules::Quantity;
use crate::synth::attempt::{Attempt, Miss, Tried};
use crate::synth::balance::{Balance, Solution};
use crate::synth::grammar::{AWAITING, BOUNDED, GENERAL, LINEAR, LOGARITHMIC, Template};
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;
use crate::term::Num;

/// Those that tend to give the lesser bound come first.
pub fn attempts<'a>() -> Vec<Attempt<'a>> {
    let of = |template: &'static Template| Attempt::new(template.name, move |ws| least(ws, template, false));
    let (cheap, costly) = GENERAL.split_at(5);
    let mut attempts = vec![of(&LOGARITHMIC), of(&LINEAR)];
    attempts.push(Attempt::new("linear terms, with exact integrals", |ws| least(ws, &LINEAR, true)));
    attempts.push(Attempt::new("linear terms with credit", credited));
    attempts.extend(cheap.iter().copied().map(of));
    attempts.push(Attempt::new("a table", tables::time));
    attempts.extend(costly.iter().copied().chain([&AWAITING, &BOUNDED]).map(of));
    attempts
}

/// Adds the least term of a template.
fn least(ws: &Workspace, template: &Template, is_exact: bool) -> Tried<()> {
    Miss::unless(
        !is_exact || ws.features.has_clock() || Drift::overshoots(ws),
        "no step overshoots the goal",
    )?;
    let mut balance = Balance::new(ws);
    let term = falling::unknown(ws, &mut balance, template, Quantity::W)?;
    write(ws, solve(balance, Drift { is_exact, ..Drift::of(ws, term) }, Num::zero())?.of(term));
    Ok(())
}

/// Adds a linear term, with credit for the times until arrivals. A toll on each step pays for what the credit loses.
fn credited(ws: &Workspace) -> Tried<()> {
    let mut balance = Balance::new(ws);
    let term = falling::unknown(ws, &mut balance, &LINEAR, Quantity::W)?;
    let credit = Credit::new(ws, &mut balance)?;
    let toll = Num::from(1) / (credit.pace() * 8);
    let solution = solve(balance, Drift { lasting: credit.term(), ..Drift::of(ws, term) }, toll)?;
    write(ws, solution.of(term) + credit.written(ws, &solution, toll / 2));
    Ok(())
}

/// The least term that falls as fast as the clock runs, and by `toll` more in each step.
fn solve(mut balance: Balance, drift: Drift, toll: Num) -> Tried<Solution> {
    falling::require(&mut balance, drift, Num::zero(), Pace::Steady { per_time: 1, per_step: toll });
    balance.refined(|program| program.solve(drift.ws.points.all))
}

fn write(ws: &Workspace, term: Num) {
    let (scale, work) = ws.writer.content(term);
    ws.add(Kind::W, || {
        let rest = match work.symbols().only_params() {
            true => ws.writer.constant(work * scale),
            false if ws.text(work) == "0" => return "now()".to_owned(),
            false if scale == 1.into() => ws.text(work),
            false => ws.writer.scaled(Some(ws.writer.abbreviated("work", ws.text(work))), scale),
        };
        sum(["now()".to_owned(), if rest.starts_with("if ") { tight(rest) } else { rest }])
    });
}
