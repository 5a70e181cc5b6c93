//! The direct solver: the stationary law and Poisson's equation from the factors of an elimination.

use super::Rates;
use super::factors::Factors;
use super::ordering::{self, Budget, Envelope};
use super::vectors::{argmax, normalize, subtract};

/// All rounding errors end up in the equation of the root, which is the state that is never eliminated,
/// and are divided by its probability. So no state may be more than this many times as probable.
const MOST_ODDS: f64 = 1e3;
/// How many roots are tried. The second is a most probable state unless rates have underflowed.
const MOST_ROOTS: usize = 4;

pub struct Direct {
    /// The states in the order of elimination. The root is the last.
    order: Vec<u32>,
    factors: Factors,
    pub law: Vec<f64>,
    /// A most probable state.
    pub mode: usize,
}

impl Direct {
    /// `root` is a recurrent state, and a probable one saves time. Gives nothing if it is stopped.
    pub fn new(rates: Rates, order: &[u32], mut root: usize, stop: &dyn Fn() -> bool) -> Option<Self> {
        let mut roots = 1;
        loop {
            let others = order.iter().copied().filter(|&state| state as usize != root);
            let order: Vec<u32> = others.chain([root as u32]).collect();
            let factors = Factors::new(rates, &order, stop)?;
            let mut odds = odds(&factors, order.len());
            if !odds.iter().sum::<f64>().is_finite() {
                odds = odds_by_logarithms(&factors, order.len());
            }
            let best = argmax(&odds);
            let mode = order[best] as usize;
            if odds[best] <= MOST_ODDS * odds[order.len() - 1] || roots == MOST_ROOTS {
                let mut law = vec![0.0; order.len()];
                order.iter().zip(odds).for_each(|(&state, odds)| law[state as usize] = odds);
                normalize(&mut law);
                return Some(Direct { order, factors, law, mode });
            }
            root = mode;
            roots += 1;
        }
    }

    /// Solves a chain that is so small that its cost does not matter.
    pub fn small(rates: Rates, root: usize) -> Self {
        let order = ordering::order(rates, Envelope::new(rates), Budget::UNLIMITED);
        let order = order.unwrap_or_else(|| ordering::backwards(rates));
        Self::new(rates, &order, root, &|| false).expect("nothing stops it")
    }

    /// The solution of Poisson's equation that is 0 at the mode.
    pub fn flatten(&self, reward: &[f64]) -> Vec<f64> {
        let mut h = vec![0.0; reward.len()];
        self.solve(reward, &mut h);
        h
    }

    /// Solves Poisson's equation into `h`, and gives the stationary mean of `reward`.
    pub fn solve(&self, reward: &[f64], h: &mut [f64]) -> f64 {
        // Without what is common to the probable states, a tiny mean keeps its digits.
        let base = reward[self.mode];
        let mean: f64 = self.law.iter().zip(reward).map(|(law, reward)| law * (reward - base)).sum();
        let mut values: Vec<f64> =
            self.order.iter().map(|&state| reward[state as usize] - base - mean).collect();
        let root = values.len() - 1;
        for state in 0..root {
            let pivot = self.factors.pivot(state);
            let per_visit = values[state] / pivot.exit;
            values[state] = per_visit;
            for (&neighbor, rate) in pivot.neighbors.iter().zip(pivot.inflows) {
                values[neighbor as usize] += rate * per_visit;
            }
        }
        values[root] = 0.0;
        for state in (0..root).rev() {
            let pivot = self.factors.pivot(state);
            values[state] += weighted_sum(pivot.neighbors, pivot.jumps, &values);
        }
        self.order.iter().zip(values).for_each(|(&state, value)| h[state as usize] = value);
        subtract(h, h[self.mode]);
        base + mean
    }
}

fn weighted_sum(states: &[u32], weights: &[f64], values: &[f64]) -> f64 {
    states.iter().zip(weights).map(|(&state, weight)| weight * values[state as usize]).sum()
}

/// Each state's probability over the root's, in the order of elimination.
fn odds(factors: &Factors, states: usize) -> Vec<f64> {
    let mut odds = vec![1.0; states];
    for state in (0..states - 1).rev() {
        let pivot = factors.pivot(state);
        odds[state] = weighted_sum(pivot.neighbors, pivot.inflows, &odds) / pivot.exit;
    }
    odds
}

/// Each state's probability over the largest, for a root so improbable that `odds` overflows.
fn odds_by_logarithms(factors: &Factors, states: usize) -> Vec<f64> {
    let mut logs = vec![0.0; states];
    for state in (0..states - 1).rev() {
        let pivot = factors.pivot(state);
        let sources = || {
            let all =
                pivot.neighbors.iter().zip(pivot.inflows).map(|(&from, &rate)| (logs[from as usize], rate));
            all.filter(|&(log, rate)| rate > 0.0 && log > f64::NEG_INFINITY)
        };
        let largest = sources().map(|(log, _)| log).fold(f64::NEG_INFINITY, f64::max);
        let inflow: f64 = sources().map(|(log, rate)| rate * (log - largest).exp()).sum();
        logs[state] = largest + inflow.min(f64::MAX).ln() - pivot.exit.min(f64::MAX).ln();
    }
    let largest = logs[argmax(&logs)];
    logs.iter().map(|log| (log - largest).exp()).collect()
}
