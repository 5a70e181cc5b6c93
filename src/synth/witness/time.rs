//! Finds W: the clock, plus a term that falls at least as fast as the clock runs.

use super::credit::Credit;
use super::drift::Drift;
use super::falling::{Falling, Pace};
use super::supermartingale::overshoots;
use super::tables;
use super::template::{Level, Template};
use crate::rules::Quantity;
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;
use crate::term::{Num, Symbol};

#[derive(Clone, Copy, Debug)]
pub enum Attempt {
    /// The least term of a template.
    Least(Level),
    /// The same for the linear one, with exact integrals at the goal's boundary.
    Exact,
    /// The same, with credit for the times until arrivals.
    Credited(Level),
    /// Twice the least multiple of the draft's V, which leaves the prover room.
    Ample,
    /// The mean times of a finite chain.
    Table,
}

pub fn propose(ws: &Workspace, attempt: Attempt) -> Option<()> {
    let template = |level| Template::new(ws, level, Quantity::W);
    let least = |template: Template, is_exact| {
        Some(template.with(&solve(ws, &template, &Credit::default(), Num::zero(), is_exact)?))
    };
    let term = match attempt {
        Attempt::Least(level) => least(template(level)?, false)?,
        Attempt::Exact => {
            least(template(Level::Linear).filter(|_| ws.features.has_clock() || overshoots(ws))?, true)?
        }
        Attempt::Credited(level) => {
            let mut template = template(level)?;
            let credit = Credit::new(ws, &mut template)?;
            let toll = Num::from(1) / (credit.pace() * 8);
            let values = solve(ws, &template, &credit, toll, false)?;
            template.with(&values) + credit.written(ws, &template, &values, toll / 2)
        }
        Attempt::Ample => {
            let timers = ws.features.timers().into_iter().filter(|timer| ws.basis().features.contains(timer));
            let terms =
                [1.into(), ws.features.witness(Quantity::V)].into_iter().chain(timers.map(Symbol::num));
            least(Some(Template::of(terms)).filter(|_| ws.features.blocks.is_empty())?, false)? * 2
        }
        Attempt::Table => return tables::time(ws),
    };
    write(ws, term);
    Some(())
}

/// The coefficients of the least term that falls as fast as the clock runs, and by `toll` more in each step.
fn solve(
    ws: &Workspace,
    template: &Template,
    credit: &Credit,
    toll: Num,
    is_exact: bool,
) -> Option<Vec<Num>> {
    let drift = Drift { is_exact, lasting: credit.term(), ..Drift::of(ws, template.term) };
    let mut falling = Falling::new(template, drift, Num::zero(), Pace::Steady { time: 1, step: toll });
    credit.require(ws, &mut falling.program);
    falling.solve(template, |program| program.solve(ws.points.all))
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
