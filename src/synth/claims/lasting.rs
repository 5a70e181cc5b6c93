//! Finds L and `step`: a bound on the number of steps for each unit of some income.

use super::answer::Answer;
use super::ratio::Ratio;
use super::vocabulary::Generator;
use super::vocabulary::Shape::{self, Capped, Piecewise, Polynomial};
use crate::synth::balance::Method::{self, Equations, Program};
use crate::synth::generator::Rates;
use crate::synth::linear::tidy;
use crate::term::Num;
use crate::wp::State;

pub const ATTEMPTS: [(Method, Shape); 8] = [
    (Program, Polynomial(0)),
    (Equations, Polynomial(1)),
    (Program, Polynomial(1)),
    (Program, Capped),
    (Program, Piecewise(1)),
    (Equations, Polynomial(2)),
    (Program, Polynomial(2)),
    (Program, Piecewise(2)),
];

/// L counts as `counts` says where a step ends. Without an income, L bounds the number of steps.
pub fn propose(
    generator: &Generator,
    income: Option<Rates>,
    counts: &dyn Fn(&State, Num) -> Num,
    (method, shape): (Method, Shape),
) -> Option<Answer> {
    let (words, has_income) = (generator.words, income.is_some());
    let step = words.claim.witness("step").map(|step| words.constant(step));
    let base = income.unwrap_or_else(|| generator.zero());
    if let Some(given) = words.claim.witness("L") {
        // The greatest step that the user's L allows.
        let cost = generator.stopped_drift(words.quote("allowance", given), counts) - &base;
        let ratio = Ratio { is_least: true, ..Ratio::new(generator, cost, generator.steps()) };
        let found = ratio.solve(None, &[], method, false)?;
        return Some(Answer::default().with(words, "step", -found.multiple));
    }
    let most = step.map(|step| Num::from(1) / step);
    let ratio = Ratio { most, counts, ..Ratio::new(generator, generator.steps(), base) };
    let found = ratio.solve(None, &words.terms(shape, &[])?, method, true).filter(|found| found.is_signed)?;
    let is_paid = has_income && words.ws.points.positive(found.multiple) == words.ws.points.all;
    let step = step.unwrap_or_else(|| if is_paid { tidy(Num::from(1) / found.multiple) } else { 1.into() });
    let answer = match found.term * step {
        l if l.is_zero() && has_income => Answer::default(),
        l => Answer::default().with(words, "L", l),
    };
    Some(answer.with(words, "step", step))
}
