//! A chain as a sparse matrix of rates, and the plain passes over it.

use std::ops::Range;

/// Off-diagonal rates by row. There are no self-loops, a target may repeat in a row, and all rates are
/// positive and finite.
#[derive(Clone, Copy)]
pub struct Rates<'a> {
    /// Where each state's row begins, and at last where the final row ends.
    pub starts: &'a [u32],
    pub targets: &'a [u32],
    pub rates: &'a [f64],
}

impl<'a> Rates<'a> {
    pub(super) fn states(self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn span(self, state: usize) -> Range<usize> {
        self.starts[state] as usize..self.starts[state + 1] as usize
    }

    /// The targets and rates of the transitions from a state.
    #[inline]
    pub(super) fn row(self, state: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
        let span = self.span(state);
        let targets = self.targets[span.clone()].iter();
        targets.zip(&self.rates[span]).map(|(&target, &rate)| (target as usize, rate))
    }

    /// The total rate at which a state is left.
    #[inline]
    pub(super) fn exit(self, state: usize) -> f64 {
        self.rates[self.span(state)].iter().sum()
    }

    /// The generator applied to `h`. Differences come first, so a large common part of `h` costs no digits.
    #[inline]
    pub(super) fn drift(self, h: &[f64], state: usize) -> f64 {
        let here = h[state];
        self.row(state).map(|(target, rate)| rate * (h[target] - here)).sum()
    }
}

/// A matrix of rates that owns its arrays. It is built row by row.
pub(super) struct Chain {
    starts: Vec<u32>,
    targets: Vec<u32>,
    rates: Vec<f64>,
}

impl Chain {
    pub fn new() -> Self {
        Chain { starts: vec![0], targets: Vec::new(), rates: Vec::new() }
    }

    pub fn push(&mut self, target: usize, rate: f64) {
        self.targets.push(target as u32);
        self.rates.push(rate);
    }

    pub fn end_row(&mut self) {
        self.starts.push(self.targets.len() as u32);
    }

    pub fn view(&self) -> Rates<'_> {
        Rates { starts: &self.starts, targets: &self.targets, rates: &self.rates }
    }
}
