//! Finds the witnesses of a `total` from below, and of the measures that look at a run up to a time.

use super::answer::Answer;
use super::stopped::time_left;
use super::vocabulary::Generator;
use super::vocabulary::Shape::{self, Piecewise, Polynomial};
use super::vocabulary::{Vocabulary, products};
use super::{growth, lasting};
use crate::synth::balance::Balance;
use crate::synth::balance::Method::{self, Equations, Program};
use crate::synth::generator::Rates;
use crate::synth::linear::tidy;
use crate::system::{Claim, Clause, Measure};
use crate::term::{Bool, Num, Rewrite};
use crate::wp::{Reading, State};

pub const ATTEMPTS: [(Method, Shape); 10] = [
    (Equations, Polynomial(1)),
    (Equations, Polynomial(2)),
    (Equations, Piecewise(1)),
    (Equations, Piecewise(2)),
    (Equations, Polynomial(3)),
    (Program, Polynomial(0)),
    (Program, Polynomial(1)),
    (Program, Polynomial(2)),
    (Program, Piecewise(1)),
    (Program, Piecewise(2)),
];

pub fn serves(claim: &Claim) -> bool {
    match claim.measure {
        Measure::Total { .. } => claim.is_lower(),
        Measure::TotalWithin { .. } | Measure::At { .. } => true,
        _ => false,
    }
}

/// The steps of a run until its sum ends.
struct Sum<'a> {
    words: &'a Vocabulary<'a>,
    generator: Generator<'a>,
    deadline: Option<&'a Clause>,
}

/// That the condition of a `total` holds.
fn has_ended(words: &Vocabulary, state: &State) -> Bool {
    match &words.claim.measure {
        Measure::Total { until, .. } => Reading::between(state.clone()).all(words.ws.cx, [until]).0,
        _ => Bool::truth(false),
    }
}

pub fn propose_lasting(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let sum = Sum::new(words);
    lasting::propose(
        &sum.generator,
        Some(sum.income()),
        &|state, l| sum.counts(state, l),
        lasting::ATTEMPTS[attempt],
    )
}

pub fn propose(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let (sum, claim) = (Sum::new(words), words.claim);
    let (g, is_exact) = match claim.witness("G") {
        Some(given) => (attempt == 0).then(|| (words.quote("potential", given), false))?,
        None => sum.best(ATTEMPTS[attempt])?,
    };
    let bound = tidy(sum.start(g)?);
    if let Some(given) = claim.given_bound() {
        let (points, excess) = (words.ws.points, (bound - words.constant(given)) * sum.sign());
        if points.generic & points.such_that(excess, |x| x > 1e-100) != 0 {
            return None;
        }
    }
    let answer = Answer::bounded(bound, is_exact).with(words, "G", g);
    match claim.is_lower() {
        true if g.is_zero() => Some(answer.with(words, "M", g).with(words, "growth", g)),
        true => growth::add(answer, &sum.generator, g, &sum.income()),
        false => Some(answer),
    }
}

impl<'a> Sum<'a> {
    fn new(words: &'a Vocabulary<'a>) -> Self {
        let deadline = words.claim.measure.deadline();
        let is_open = |state: &State| match deadline {
            Some(deadline) => state.now.le(words.constant(deadline)),
            None => !has_ended(words, state),
        };
        Self { words, generator: Generator::within(words, &is_open), deadline }
    }

    /// 1 for an upper bound, and −1 for a lower one.
    fn sign(&self) -> Num {
        Num::from(if self.words.claim.is_lower() { -1 } else { 1 })
    }

    /// What a witness counts as in a state that an event leaves.
    fn counts(&self, state: &State, written: Num) -> Num {
        Num::ite(has_ended(self.words, state), 0, written)
    }

    fn amount(&self) -> Rates {
        match &self.words.claim.measure {
            Measure::Total { amount, .. } | Measure::TotalWithin { amount, .. } => {
                self.generator.amount(amount)
            }
            _ => self.generator.zero(),
        }
    }

    /// What pays for `lasting` and `growth`.
    fn income(&self) -> Rates {
        if self.deadline.is_some() { self.generator.time() } else { self.amount() }
    }

    /// The mean of a term after `p0`.
    fn start(&self, g: Num) -> Option<Num> {
        self.generator.at_start(&|state| self.counts(state, self.words.ws.at(g, state)))
    }

    fn terms(&self, shape: Shape) -> Option<Vec<Num>> {
        let words = self.words;
        let mut terms = words.terms(shape, &[])?;
        if let Some(left) = self.deadline.map(|deadline| time_left(words, deadline)) {
            let degree = u32::from(!matches!(shape, Polynomial(0 | 1)));
            terms.extend(products(&[left], &words.terms(Polynomial(degree), &[])?.into_iter().collect()));
            terms.extend((degree > 0).then(|| left * left));
        }
        Some(terms)
    }

    /// The G of a template that gives the best bound, and whether that is exact.
    fn best(&self, (method, shape): (Method, Shape)) -> Option<(Num, bool)> {
        let (words, generator, mut balance) = (self.words, &self.generator, Balance::new(self.words.ws));
        let g = balance.template(&self.terms(shape)?);
        let gain = generator.stopped_drift(g, &|state, written| self.counts(state, written)) + &self.amount();
        balance.require(generator, &(&gain * -self.sign()), g);

        // As the clock passes the deadline, G gives way to the value at that time, or to 0.
        let flowing = generator.sites.iter().filter(|site| site.due().is_none()).map(|site| &site.place);
        for (place, deadline) in flowing.filter_map(|place| Some((place, self.deadline?))) {
            let Some(facts) = place.facts.and(place.origin.now.equals(words.constant(deadline))) else {
                continue;
            };
            let last = match &words.claim.measure {
                Measure::At { value, .. } => place.reading().number(words.ws.cx, value).0,
                _ => Num::zero(),
            };
            let slack = facts.reducer().num((words.ws.at(g, &place.origin) - last) * self.sign());
            balance.add(&facts, slack, Num::zero());
        }

        // Near a deadline, a lower bound often has to be negative.
        let is_signed = !words.claim.is_lower() || self.deadline.is_none();
        let solution = balance.solve(method, self.start(g)? * self.sign(), is_signed)?;
        Some((solution.of(g), method == Equations || balance.is_exact(&solution)))
    }
}
