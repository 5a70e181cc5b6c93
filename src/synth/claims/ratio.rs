//! The inequality behind every long-run witness: a term whose drift, with a cost, is at most a multiple of a base.

use crate::synth::balance::{Balance, Method};
use crate::synth::generator::{Generator, Rates};
use crate::term::Num;
use crate::wp::State;

/// drift + cost ≤ multiple · base
pub struct Ratio<'a> {
    pub generator: &'a Generator<'a>,
    pub cost: Rates,
    pub base: Rates,
    /// The multiple, if it is given.
    pub most: Option<Num>,
    /// Whether a multiple that is not given should be the least.
    pub is_least: bool,
    /// What the term counts as in a state that an event leaves.
    pub counts: &'a dyn Fn(&State, Num) -> Num,
}

pub struct Potential {
    pub term: Num,
    pub multiple: Num,
    /// Whether the term is known not to be negative.
    pub is_signed: bool,
    /// Whether the two sides are equal.
    pub is_exact: bool,
}

impl<'a> Ratio<'a> {
    pub fn new(generator: &'a Generator<'a>, cost: Rates, base: Rates) -> Self {
        Self { generator, cost, base, most: None, is_least: false, counts: &|_, written| written }
    }

    /// A combination of `terms`, plus `given`. `is_signed` asks a program for one that is not negative, and otherwise
    /// a constant is added if that makes it so.
    pub fn solve(
        &self,
        given: Option<Num>,
        terms: &[Num],
        method: Method,
        is_signed: bool,
    ) -> Option<Potential> {
        let (points, mut balance) = (self.generator.ws.points, Balance::new(self.generator.ws));
        let fixed = self.most.filter(|_| method != Method::Equations);
        let constant = balance.template(&terms[..terms.len().min(1)]);
        let multiple = fixed.unwrap_or_else(|| balance.unknown());
        let term =
            constant + balance.template(&terms[terms.len().min(1)..]) + given.unwrap_or_else(Num::zero);
        let slacks = &self.base * multiple - &self.cost - &self.generator.stopped_drift(term, self.counts);
        balance.require(self.generator, &slacks, term);

        let objective = if self.is_least && fixed.is_none() { multiple } else { Num::zero() };
        let solution = balance.solve(method, objective, is_signed)?;
        let (term, multiple) = (solution.of(term), solution.of(multiple));
        if self.most.is_some_and(|most| points.positive(multiple - most) != 0) {
            return None;
        }
        let deficit = if is_signed && method != Method::Equations {
            Some(Num::zero())
        } else {
            balance.deficit(&solution)
        };
        let shift = deficit.filter(|deficit| deficit.is_zero() || !terms.is_empty());
        let is_exact =
            method == Method::Equations || (method == Method::Program && balance.is_exact(&solution));
        Some(Potential {
            term: term + shift.unwrap_or_else(Num::zero),
            multiple,
            is_signed: shift.is_some(),
            is_exact,
        })
    }
}
