//! An iterative solution of Poisson's equation as it improves, and how far it has to be taken.
//!
//! A rare reward needs more than a flat residual. The checker's rounding errors are proportional to `h`, and
//! those in probable states count in full towards the mean. So noise of 1e-10 there would hide a mean of
//! 1e-25 from all later refinement. Such a solution is taken as far as doubles go, and its noise is set to 0.

use super::Rates;
use super::blocks::Blocks;
use super::vectors::{Extremes, add_scaled, power_of_two_below, scale, spread, subtract};
use super::walk::Walk;

/// Doubles hold no more digits than this.
const LEAST_REDUCTION: f64 = 1e-14;
/// A reward is rare if only this part of its spread shows among typical states.
const RARE: f64 = 1e-12;
/// By how much the spread is reduced before a rare reward's mean is looked for again.
const RARE_REDUCTION: f64 = 1e-5;
/// The noise in `h` is taken to be at most this many times that in typical states.
const NOISE_MARGIN: f64 = 100.0;
/// Removing the noise may bring back at most this part of the first spread.
const MOST_ROUGHNESS: f64 = 1e-3;

/// All its numbers are multiples of `unit`, since inner products would underflow on a tiny reward.
pub struct Search {
    unit: f64,
    h: Vec<f64>,
    /// The reward and the drift of `h`, less their value at the mode.
    residual: Vec<f64>,
    /// The drift of `h` at the mode. It tends to the mean less the reward there.
    drift_at_mode: f64,
    first_spread: f64,
    spread: f64,
    wanted_spread: f64,
    is_rare: bool,
}

impl Search {
    /// Gives nothing for a reward that is constant or not finite.
    pub fn new(reward: &[f64], reduction: f64, walk: &Walk) -> Option<Self> {
        let size = Some(spread(reward)).filter(|size| size.is_normal())?;
        let unit = power_of_two_below(size);
        let mut typical = Extremes::NONE;
        walk.samples.iter().for_each(|&state| typical.include(reward[state as usize]));
        Some(Search {
            unit,
            h: vec![0.0; reward.len()],
            residual: reward.iter().map(|entry| (entry - reward[walk.mode]) / unit).collect(),
            drift_at_mode: 0.0,
            first_spread: size / unit,
            spread: size / unit,
            wanted_spread: reduction.max(LEAST_REDUCTION) * (size / unit),
            is_rare: typical.spread() <= RARE * size,
        })
    }

    pub fn residual(&self) -> &[f64] {
        &self.residual
    }

    pub fn spread(&self) -> f64 {
        self.spread
    }

    /// Whether the reward is rare, and no digit of its mean is known yet.
    fn hides_mean(&self) -> bool {
        self.is_rare && self.drift_at_mode.abs() <= 2.0 * self.spread
    }

    /// The spread to aim at next.
    pub fn goal(&self) -> f64 {
        if !self.hides_mean() {
            return self.wanted_spread;
        }
        self.wanted_spread.min(RARE_REDUCTION * self.spread).max(LEAST_REDUCTION * self.first_spread)
    }

    pub fn is_done(&self) -> bool {
        self.spread <= self.goal()
    }

    /// Adds `step` to the solution if the spread that it leaves is below `limit`, and says whether it was.
    pub fn take_if_below(
        &mut self,
        limit: f64,
        mut step: Vec<f64>,
        rates: Rates,
        blocks: Blocks,
        mode: usize,
    ) -> bool {
        let step_at_mode = step[mode];
        subtract(&mut step, step_at_mode);
        let mut residual = self.residual.clone();
        rates.add_drift(&step, &mut residual, blocks);
        let spread = spread(&residual);
        if spread >= limit {
            return false;
        }
        let at_mode = residual[mode];
        subtract(&mut residual, at_mode);
        add_scaled(&mut self.h, 1.0, &step);
        self.drift_at_mode += at_mode;
        (self.residual, self.spread) = (residual, spread);
        true
    }

    /// The solution, which is 0 at the mode.
    pub fn finish(mut self, rates: Rates, walk: &Walk) -> Vec<f64> {
        if self.spread > self.first_spread {
            self.h.fill(0.0);
        }
        let at_mode = self.h[walk.mode];
        subtract(&mut self.h, at_mode);
        if self.is_done() && self.hides_mean() {
            self.remove_noise(rates, walk);
        }
        scale(&mut self.h, self.unit);
        self.h
    }

    /// In typical states the true solution is about as tiny as the mean, so all that is there is noise.
    fn remove_noise(&mut self, rates: Rates, walk: &Walk) {
        let typical = walk.samples.iter().map(|&state| self.h[state as usize].abs()).fold(0.0, f64::max);
        let fastest = (0..rates.states()).map(|state| rates.exit(state)).fold(0.0, f64::max);
        let noise = NOISE_MARGIN * typical.max(self.spread / fastest);
        if noise * fastest <= MOST_ROUGHNESS * self.first_spread {
            self.h.iter_mut().filter(|entry| entry.abs() <= noise).for_each(|entry| *entry = 0.0);
        }
    }
}
