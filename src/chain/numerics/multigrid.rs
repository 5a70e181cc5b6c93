//! Poisson's equation, preconditioned by aggregation multigrid. A smaller chain of aggregates gives what
//! varies slowly, and Gauss-Seidel sweeps fill in the differences between neighbours.

use super::Rates;
use super::aggregation::{Coarse, Effort};
use super::bicgstab::{self, Operator};
use super::blocks::Blocks;
use super::direct::Direct;
use super::ordering::{self, Budget, Envelope};
use super::progress::Progress;
use super::stationary::FLOOR;
use super::vectors::{add_scaled, scale, spread};

/// A chain with at most this many states is solved by elimination.
const COARSEST: usize = 400;
/// So is one with this many times fewer states than the finest, if it has small separators.
const SHRINKAGE_FOR_ELIMINATION: usize = 12;
/// A correction that is constant on each aggregate falls short, so it is stretched.
const OVERCORRECTION: f64 = 1.4;

pub enum Multigrid {
    Coarsest(Direct),
    Level(Box<Level>),
}

pub struct Level {
    /// The mean time of a stay in each state.
    stays: Vec<f64>,
    /// Each state's part of its aggregate's weight.
    shares: Vec<f64>,
    coarse: Coarse,
    coarser: Multigrid,
    /// The right-hand side of the smaller chain, its solution, and the solution of one cycle.
    coarse_reward: Vec<f64>,
    correction: Vec<f64>,
    update: Vec<f64>,
}

impl Multigrid {
    /// `law` says how much each state counts within its aggregate.
    pub fn new(rates: Rates, recurrent: usize, law: &[f64]) -> Self {
        let weights = law.iter().map(|law| law.max(FLOOR)).collect();
        Self::level(rates, recurrent, weights, rates.states(), Effort::finest(rates))
    }

    fn level(
        rates: Rates,
        recurrent: usize,
        mut weights: Vec<f64>,
        finest_states: usize,
        effort: Effort,
    ) -> Self {
        if rates.states() <= COARSEST {
            return Multigrid::Coarsest(Direct::small(rates, recurrent));
        }
        // Each level loses some accuracy, so the first whose factors are affordable is the last.
        if rates.states() <= finest_states / SHRINKAGE_FOR_ELIMINATION {
            let envelope = Envelope::new(rates);
            let order = ordering::order(rates, envelope, Budget::planar(rates, envelope));
            if let Some(direct) = order.and_then(|order| Direct::new(rates, &order, recurrent, &|| false)) {
                return Multigrid::Coarsest(direct);
            }
        }
        let stays = rates.stays();
        let (coarse, totals) = Coarse::new(rates, &mut weights, effort);
        let [coarse_reward, correction, update] = [(); 3].map(|()| vec![0.0; totals.len()]);
        let recurrent = coarse.aggregate_of[recurrent] as usize;
        let coarser = Self::level(coarse.chain.view(), recurrent, totals, finest_states, coarse.effort);
        let level = Level { stays, shares: weights, coarse, coarser, coarse_reward, correction, update };
        Multigrid::Level(Box::new(level))
    }

    /// An approximate solution of Poisson's equation.
    pub fn solve(
        &mut self,
        rates: Rates,
        reward: &[f64],
        blocks: Blocks,
        progress: &mut Progress,
    ) -> Vec<f64> {
        let mut system = Preconditioned { multigrid: self, rates, blocks, h: vec![0.0; reward.len()] };
        bicgstab::solve(&mut system, reward.to_vec(), blocks, progress)
    }

    /// Puts a rough solution in `h`, and gives the mean that goes with it.
    fn cycle(&mut self, rates: Rates, reward: &[f64], h: &mut [f64]) -> f64 {
        let level = match self {
            Multigrid::Coarsest(direct) => return direct.solve(reward, h),
            Multigrid::Level(level) => level,
        };
        // No sweep comes first, since sweeps need the mean and only the coarsest chain can tell it.
        let mean = level.correct(reward, h);
        let mut relax = |state: usize| {
            let onward = rates.row(state).fold(reward[state] - mean, |sum, (to, rate)| sum + rate * h[to]);
            h[state] = onward * level.stays[state];
        };
        (0..reward.len()).for_each(&mut relax);
        (0..reward.len()).rev().for_each(&mut relax);
        mean
    }
}

impl Level {
    /// Puts the smaller chain's solution in `h`, and gives its mean.
    fn correct(&mut self, reward: &[f64], h: &mut [f64]) -> f64 {
        let chain = self.coarse.chain.view();
        self.coarse_reward.fill(0.0);
        for ((&aggregate, share), reward) in self.coarse.aggregate_of.iter().zip(&self.shares).zip(reward) {
            self.coarse_reward[aggregate as usize] += share * reward;
        }
        let mut mean = self.coarser.cycle(chain, &self.coarse_reward, &mut self.correction);
        if self.coarse.is_visited_twice && matches!(self.coarser, Multigrid::Level(_)) {
            for (aggregate, reward) in self.coarse_reward.iter_mut().enumerate() {
                *reward += chain.drift(&self.correction, aggregate) - mean;
            }
            mean += self.coarser.cycle(chain, &self.coarse_reward, &mut self.update);
            add_scaled(&mut self.correction, 1.0, &self.update);
        }
        for (h, &aggregate) in h.iter_mut().zip(&self.coarse.aggregate_of) {
            *h = OVERCORRECTION * self.correction[aggregate as usize];
        }
        mean
    }
}

struct Preconditioned<'a> {
    multigrid: &'a mut Multigrid,
    rates: Rates<'a>,
    blocks: Blocks,
    /// The result of the last cycle.
    h: Vec<f64>,
}

impl Operator for Preconditioned<'_> {
    fn apply(&mut self, vector: &[f64], product: &mut [f64]) {
        let mean = self.multigrid.cycle(self.rates, vector, &mut self.h);
        product.fill(-mean);
        self.rates.add_drift(&self.h, product, self.blocks);
        scale(product, -1.0);
    }

    fn step<'a>(&'a self, _vector: &'a [f64]) -> &'a [f64] {
        &self.h
    }

    fn spread(&self, residual: &[f64], _goal: f64) -> f64 {
        spread(residual)
    }
}
