//! Finds L and `step`: a bound on the number of steps for each unit of the income that the claim's rule names.

use super::answer::Answer;
use super::terms::Family::{self, Plain, States};
use super::vocabulary::Shape::{Capped, Piecewise, Polynomial};
use super::vocabulary::Vocabulary;
use crate::synth::attempt::{Miss, OrMiss, Tried};
use crate::synth::balance::Method::{self, Equations, Program};
use crate::synth::generator::Generator;
use crate::synth::linear::tidy;
use crate::synth::owed::{Least, Owed};
use crate::synth::text::tight;
use crate::system::Condition;
use crate::term::Num;

/// A size at which a run is given up for lost.
const FAR: i64 = 64;
/// The most conditions that are tried for `unless`.
pub const TRAP_LIMIT: usize = 8;

pub const WAYS: [(Method, Family); 9] = [
    (Program, Plain(Polynomial(0))),
    (Equations, Plain(Polynomial(1))),
    (Program, Plain(Polynomial(1))),
    (Program, Plain(Capped)),
    (Equations, States),
    (Program, Plain(Piecewise(1))),
    (Equations, Plain(Polynomial(2))),
    (Program, Plain(Polynomial(2))),
    (Program, Plain(Piecewise(2))),
];

pub fn propose(words: &Vocabulary, method: Method, family: Family) -> Tried<Answer> {
    let (ws, claim) = (words.ws, words.claim);
    let owed = words.owed(claim.clone(), Condition::Lasting, "L", Some("step"))?;
    if let Some(given) = claim.witness("L") {
        // The greatest step that the user's L allows.
        let owed = Owed { least: Least::Multiple, is_signed: false, ..owed };
        let found = owed.solve(words.quote("allowance", given), &[], method)?;
        return Ok(Answer::default().with(words, "step", -found.value));
    }
    // A program cannot ask for a positive `step`, so the inequality is divided by it.
    let step = claim.witness("step").map(|step| ws.constant(step));
    let (cost, base) = (owed.base.clone(), &owed.cost * Num::from(-1));
    let has_income = base.0.iter().any(|income| !income.is_zero());
    let owed = Owed { cost, base, most: step.map(|step| Num::from(1) / step), ..owed };
    let found = owed.solve(Num::zero(), &family.timeless(words, &owed.generator, &[])?, method)?;
    Miss::unless(found.is_signed, "its L is not bounded below")?;
    let is_paid = has_income && ws.points.positive(found.value) == ws.points.all;
    let step = step.unwrap_or_else(|| if is_paid { tidy(Num::from(1) / found.value) } else { 1.into() });
    let answer = match found.term * step {
        l if l.is_zero() && has_income => Answer::default(),
        l => Answer::default().with(words, "L", l),
    };
    Ok(answer.with(words, "step", step))
}

/// Any positive `haste` serves as well as another, since `step` is chosen after it.
pub fn propose_haste(words: &Vocabulary) -> Tried<Answer> {
    Miss::unless(words.claim.witness("haste").is_none(), "it is written")?;
    Miss::unless(Generator::everywhere(words.ws).has_varying_pace(), "no rate grows")?;
    Ok(Answer::default().with(words, "haste", 1.into()))
}

/// One of the conditions that may serve as `unless`: states from which the event may never come.
pub fn propose_trap(words: &Vocabulary, number: usize) -> Tried<Answer> {
    let (ws, timers) = (words.ws, words.timers());
    let counts = ws.cx.system.model.families.iter().map(|family| format!("count({})", family.name));
    let mut traps = vec![format!("{} == 0", Vec::from_iter(counts).join(" + "))];
    for flag in words.flags() {
        traps.extend([1, 0].map(|value| format!("{} == {value}", tight(ws.text(flag)))));
    }
    for size in words.sizes.iter().filter(|size| !timers.contains(size)) {
        traps.push(format!("abs({}) >= {FAR}", ws.text(size.num())));
    }
    let trap = traps.get(number).or_inapplicable("the model suggests fewer conditions")?;
    Ok(Answer::default().with_line("unless", format!("unless {trap};")))
}
