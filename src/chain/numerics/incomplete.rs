//! Poisson's equation, preconditioned from both sides by an incomplete factorisation.
//!
//! The negated generator is `D - L - U`, and the factors are `(E - L) E⁻¹ (E - U)` for a diagonal `E`.
//! They share `L` and `U` with the matrix, so a product with all three takes a single pass over the rates
//! (Eisenstat's trick). That pass is bound by memory, so the rates are kept in single precision: the
//! caller corrects the result with the true ones.

use super::Rates;
use super::bicgstab::{self, Operator};
use super::progress::Progress;
use super::tune;

/// The part of a matrix on one side of the diagonal, with each row divided by its entry of `E`.
struct Triangle {
    starts: Vec<u32>,
    entries: Vec<(u32, f32)>,
}

impl Triangle {
    fn with_capacity(states: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(states + 1);
        starts.push(0);
        Triangle { starts, entries: Vec::with_capacity(entries) }
    }

    /// `sum` plus the product of a row with `values`.
    #[inline]
    fn add_row(&self, state: usize, values: &[f64], sum: f64) -> f64 {
        let row = &self.entries[self.starts[state] as usize..self.starts[state + 1] as usize];
        row.iter().fold(sum, |sum, &(target, rate)| sum + f64::from(rate) * values[target as usize])
    }
}

pub struct Incomplete {
    lower: Triangle,
    upper: Triangle,
    /// `D / E`. It is the sum of the rounded rates, so that they are still those of a chain.
    diagonal: Vec<f64>,
    /// `1 / E`.
    scales: Vec<f64>,
    /// The unknown mean is the sum of a vector over these states, times `mean_scale`. Any such choice makes
    /// the system regular, but typical states move its other eigenvalues least.
    samples: Vec<u32>,
    mean_scale: f64,
    scratch: Vec<f64>,
}

impl Incomplete {
    pub fn new(rates: Rates, samples: &[u32]) -> Self {
        let states = rates.states();
        let below = (0..states).map(|state| rates.row(state).filter(|&(to, _)| to < state).count()).sum();
        let mut lower = Triangle::with_capacity(states, below);
        let mut upper = Triangle::with_capacity(states, rates.targets.len() - below);
        let (mut diagonal, mut scales) = (Vec::with_capacity(states), Vec::with_capacity(states));
        let relaxation = tune("TH", 0.0);
        let omega = tune("OM", 1.0);
        // The sums of the rows of `U / E`.
        let mut onward = vec![0.0; states];
        for state in 0..states {
            let exit = rates.exit(state);
            let fill: f64 = rates.row(state).map(|(target, rate)| rate * onward[target]).sum();
            let pivot = (exit - relaxation * fill) / omega;
            let scale = if pivot > f64::MIN_POSITIVE { 1.0 / pivot } else { 1.0 };
            let mut total = 0.0;
            for (target, rate) in rates.row(state) {
                let rounded = (rate * scale) as f32;
                total += f64::from(rounded);
                if target < state {
                    lower.entries.push((target as u32, rounded));
                } else {
                    upper.entries.push((target as u32, rounded));
                    onward[state] += rate * scale;
                }
            }
            lower.starts.push(lower.entries.len() as u32);
            upper.starts.push(upper.entries.len() as u32);
            diagonal.push(total);
            scales.push(scale);
        }
        let mut scratch = onward;
        for state in 0..states {
            scratch[state] = lower.add_row(state, &scratch, scales[state]);
        }
        let mean_scale = 1.0 / samples.iter().map(|&state| scratch[state as usize]).sum::<f64>();
        Incomplete { lower, upper, diagonal, scales, samples: samples.to_vec(), mean_scale, scratch }
    }

    /// An approximate solution of Poisson's equation.
    pub fn solve(&mut self, reward: &[f64], progress: &mut Progress) -> Vec<f64> {
        let mut right = vec![0.0; reward.len()];
        for state in 0..reward.len() {
            right[state] = self.lower.add_row(state, &right, reward[state] * self.scales[state]);
        }
        let mut h = bicgstab::solve(self, right, progress);
        for state in (0..h.len()).rev() {
            h[state] = self.upper.add_row(state, &h, h[state]);
        }
        h
    }
}

impl Operator for Incomplete {
    fn apply(&mut self, vector: &[f64], product: &mut [f64]) {
        let states = vector.len();
        let mean = self.mean_scale * self.samples.iter().map(|&state| vector[state as usize]).sum::<f64>();
        for state in (0..states).rev() {
            product[state] = self.upper.add_row(state, product, vector[state]);
        }
        let (diagonal, scales) = (&self.diagonal[..states], &self.scales[..states]);
        let scratch = &mut self.scratch[..states];
        for state in 0..states {
            let own = vector[state] + (diagonal[state] - 2.0) * product[state] + mean * scales[state];
            scratch[state] = self.lower.add_row(state, scratch, own);
            product[state] += scratch[state];
        }
    }

    fn spread(&self, residual: &[f64]) -> f64 {
        // A sample of the states is enough to steer by, since the caller measures the result.
        let stride = if residual.len() < 10_000 { 1 } else { 7 };
        let values: Vec<f64> = (0..residual.len())
            .step_by(stride)
            .map(|state| (self.lower.add_row(state, residual, -residual[state])) / self.scales[state])
            .collect();
        super::vectors::spread(&values)
    }
}
