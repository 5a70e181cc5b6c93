//! A chain as a sparse matrix of rates, and the plain passes over it.

use std::ops::Range;

use super::blocks::Blocks;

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

    /// The mean time of a stay in a state. An absorbing state gets 1, since sweeps need a finite number.
    #[inline]
    pub(super) fn stay(self, state: usize) -> f64 {
        let exit = self.exit(state);
        if exit > 0.0 { 1.0 / exit.max(1e-300) } else { 1.0 }
    }

    pub(super) fn stays(self) -> Vec<f64> {
        (0..self.states()).map(|state| self.stay(state)).collect()
    }

    /// Adds each state's drift to its sum.
    pub(super) fn add_drift(self, h: &[f64], sums: &mut [f64], blocks: Blocks) {
        blocks.map(blocks.split_mut(sums).enumerate(), |(block, sums)| {
            for (at, sum) in sums.iter_mut().enumerate() {
                *sum += self.drift(h, block * blocks.length + at);
            }
        });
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
    pub fn with_capacity(states: usize, transitions: usize) -> Self {
        let mut starts = Vec::with_capacity(states + 1);
        starts.push(0);
        Chain { starts, targets: Vec::with_capacity(transitions), rates: Vec::with_capacity(transitions) }
    }

    /// Adds a state with these targets and rates.
    pub fn push_row(&mut self, row: impl IntoIterator<Item = (usize, f64)>) {
        for (target, rate) in row {
            self.targets.push(target as u32);
            self.rates.push(rate);
        }
        self.starts.push(self.targets.len() as u32);
    }

    pub fn view(&self) -> Rates<'_> {
        Rates { starts: &self.starts, targets: &self.targets, rates: &self.rates }
    }
}
