//! Poisson's equation, preconditioned by symmetric Gauss-Seidel sweeps within each block of states.
//!
//! With each row divided by its exit rate, the matrix is `I - L - U - C`. `L` and `U` hold the jumps to
//! earlier and later states of the same block, and `C` those to other blocks. It is multiplied by
//! `(I - L)⁻¹` on the left and `(I - U)⁻¹` on the right, and a product with all three takes a single pass
//! over the jumps (Eisenstat's trick). They are kept in single precision, which makes that pass faster.
//! The caller corrects the result with the true rates.

use std::ops::Range;

use super::Rates;
use super::bicgstab::{self, Operator};
use super::blocks::Blocks;
use super::progress::Progress;
use super::vectors::Extremes;

/// The spread is estimated from one run of `RUN` states in every `SAMPLED_EVERY`.
const RUN: usize = 64;
const SAMPLED_EVERY: usize = 1024;

/// The jumps to one side of the diagonal, with states counted from the start of their block.
struct Triangle {
    starts: Vec<u32>,
    jumps: Vec<(u32, f32)>,
}

impl Triangle {
    fn with_capacity(states: usize, jumps: usize) -> Self {
        let mut starts = Vec::with_capacity(states + 1);
        starts.push(0);
        Triangle { starts, jumps: Vec::with_capacity(jumps) }
    }

    /// `sum` plus the product of a row with `values`.
    #[inline]
    fn add_row(&self, state: usize, values: &[f64], sum: f64) -> f64 {
        let row = &self.jumps[self.starts[state] as usize..self.starts[state + 1] as usize];
        row.iter().fold(sum, |sum, &(target, chance)| sum + f64::from(chance) * values[target as usize])
    }
}

/// A jump to another block. Only its source is counted from the start of its block.
struct Crossing {
    source: u32,
    target: u32,
    chance: f32,
}

struct Block {
    lower: Triangle,
    upper: Triangle,
    crossings: Vec<Crossing>,
    /// By how much each row's rounded chances exceed 1. The diagonal gets the same, so that nothing leaks.
    excess: Vec<f32>,
    /// The mean time of a stay in each state.
    stays: Vec<f64>,
}

impl Block {
    fn new(rates: Rates, states: Range<usize>) -> Self {
        // Room that stays unused is never touched, so it takes no memory.
        let room = (rates.starts[states.end] - rates.starts[states.start]) as usize;
        let triangle = || Triangle::with_capacity(states.len(), room);
        let (mut lower, mut upper, mut crossings) = (triangle(), triangle(), Vec::new());
        let (mut excess, mut stays) = (Vec::with_capacity(states.len()), Vec::with_capacity(states.len()));
        for state in states.clone() {
            let stay = rates.stay(state);
            let mut total = 0.0;
            for (target, rate) in rates.row(state) {
                let chance = (rate * stay) as f32;
                total += f64::from(chance);
                if states.contains(&target) {
                    let side = if target < state { &mut lower } else { &mut upper };
                    side.jumps.push(((target - states.start) as u32, chance));
                } else {
                    let source = (state - states.start) as u32;
                    crossings.push(Crossing { source, target: target as u32, chance });
                }
            }
            lower.starts.push(lower.jumps.len() as u32);
            upper.starts.push(upper.jumps.len() as u32);
            excess.push((total - 1.0) as f32);
            stays.push(stay);
        }
        Block { lower, upper, crossings, excess, stays }
    }

    /// Turns a reward into the right-hand side of the preconditioned system.
    fn precondition(&self, values: &mut [f64]) {
        for (state, stay) in self.stays.iter().enumerate() {
            values[state] = self.lower.add_row(state, values, values[state] * stay);
        }
    }
}

pub struct GaussSeidel {
    blocks: Blocks,
    parts: Vec<Block>,
    /// The unknown mean is the sum of a vector over these states, times `mean_scale`. Any such choice makes
    /// the system regular, but typical states move its other eigenvalues least.
    samples: Vec<u32>,
    mean_scale: f64,
    /// The results of the last backward and forward sweep.
    backward: Vec<f64>,
    forward: Vec<f64>,
}

impl GaussSeidel {
    pub fn new(rates: Rates, samples: &[u32], blocks: Blocks) -> Self {
        let states = rates.states();
        let firsts = (0..states).step_by(blocks.length);
        let parts = blocks.map(firsts, |first| Block::new(rates, first..states.min(first + blocks.length)));
        let mut forward = vec![1.0; states];
        blocks
            .map(parts.iter().zip(blocks.split_mut(&mut forward)), |(block, ones)| block.precondition(ones));
        let mean_scale = 1.0 / samples.iter().map(|&state| forward[state as usize]).sum::<f64>();
        let samples = samples.to_vec();
        GaussSeidel { blocks, parts, samples, mean_scale, backward: vec![0.0; states], forward }
    }

    /// An approximate solution of Poisson's equation.
    pub fn solve(&mut self, reward: &[f64], progress: &mut Progress) -> Vec<f64> {
        let blocks = self.blocks;
        let mut right = reward.to_vec();
        let parts = self.parts.iter().zip(blocks.split_mut(&mut right));
        blocks.map(parts, |(block, right)| block.precondition(right));
        let mut h = bicgstab::solve(self, right, blocks, progress);
        blocks.map(self.parts.iter().zip(blocks.split_mut(&mut h)), |(block, h)| {
            for state in (0..h.len()).rev() {
                h[state] = block.upper.add_row(state, h, h[state]);
            }
        });
        h
    }

    /// The spread of the true residual over one run of states in `every`.
    fn sampled_spread(&self, residual: &[f64], every: usize) -> f64 {
        let mut extremes = Extremes::NONE;
        for (block, residual) in self.parts.iter().zip(self.blocks.split(residual)) {
            for first in (0..residual.len()).step_by(every) {
                for state in first..residual.len().min(first + RUN) {
                    extremes
                        .include(block.lower.add_row(state, residual, -residual[state]) / block.stays[state]);
                }
            }
        }
        extremes.spread()
    }
}

impl Operator for GaussSeidel {
    fn apply(&mut self, vector: &[f64], product: &mut [f64]) {
        let blocks = self.blocks;
        let mean = self.mean_scale * self.samples.iter().map(|&state| vector[state as usize]).sum::<f64>();
        let outputs = blocks.split_mut(&mut self.backward).zip(blocks.split_mut(&mut self.forward));
        let parts = self.parts.iter().zip(blocks.split(vector)).zip(outputs);
        blocks.map(parts, |((block, vector), (backward, forward))| {
            for state in (0..vector.len()).rev() {
                let value = block.upper.add_row(state, backward, vector[state]);
                backward[state] = value;
                let diagonal = f64::from(block.excess[state]) - 1.0;
                forward[state] = vector[state] + diagonal * value + mean * block.stays[state];
            }
        });
        let outputs = blocks.split_mut(&mut self.forward).zip(blocks.split_mut(product));
        let parts = self.parts.iter().zip(blocks.split(&self.backward)).zip(outputs);
        blocks.map(parts, |((block, backward), (forward, product))| {
            for jump in &block.crossings {
                forward[jump.source as usize] -= f64::from(jump.chance) * self.backward[jump.target as usize];
            }
            for state in 0..forward.len() {
                let value = block.lower.add_row(state, forward, forward[state]);
                forward[state] = value;
                product[state] = backward[state] + value;
            }
        });
    }

    fn step<'a>(&'a self, vector: &'a [f64]) -> &'a [f64] {
        vector
    }

    fn spread(&self, residual: &[f64], goal: f64) -> f64 {
        let estimate = self.sampled_spread(residual, SAMPLED_EVERY);
        if estimate > goal { estimate } else { self.sampled_spread(residual, RUN) }
    }
}
