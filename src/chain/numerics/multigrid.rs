//! Aggregation multigrid for Poisson's equation. Sweeps level the differences between neighbours, and a
//! smaller chain of aggregates corrects what varies slowly.

use super::aggregation::Aggregates;
use super::direct::Direct;
use super::progress::Progress;
use super::rates::Chain;
use super::vectors::{add_scaled, dot, scale, spread, subtract};
use super::{Rates, stationary, tune};

pub enum Multigrid {
    Coarsest(Direct),
    Level(Box<Level>),
}

pub struct Level {
    /// The mean time of a stay in each state.
    stays: Vec<f64>,
    aggregates: Aggregates,
    shares: Vec<f64>,
    chain: Chain,
    coarser: Multigrid,
    /// How many cycles the smaller chain gets in each cycle of this one.
    visits: usize,
    sweeps: usize,
    kind: usize,
    over: f64,
}

impl Multigrid {
    pub fn new(rates: Rates, recurrent: usize, mut weights: Vec<f64>, exact: bool, credit: f64) -> Self {
        if tune("V", 0.0) > 0.0 {
            eprintln!("level {} {}", rates.states(), rates.targets.len());
        }
        if let Some(direct) = stationary::coarsest(rates, recurrent, tune("CO", 400.0) as usize) {
            return Multigrid::Coarsest(direct);
        }
        let stays = stationary::stays(rates);
        if !exact {
            let mut inflow = vec![0.0; weights.len()];
            for _ in 0..tune("WS", 2.0) as usize {
                inflow.fill(0.0);
                for state in 0..weights.len() {
                    rates.row(state).for_each(|(t, q)| inflow[t] += weights[state] * q);
                }
                for state in 0..weights.len() {
                    weights[state] = (weights[state] * inflow[state] * stays[state]).sqrt().max(1e-100);
                }
            }
        }
        let aggregates = Aggregates::new(rates, &weights);
        let totals = aggregates.share(&mut weights);
        let chain = aggregates.chain(rates, &weights);
        let shrink = credit * rates.targets.len() as f64 / chain.view().targets.len().max(1) as f64;
        let visits = if shrink >= tune("SHR", 2.5) { 2 } else { 1 };
        let credit = if visits == 2 { 1.0 } else { shrink };
        let coarser = Multigrid::new(chain.view(), aggregates.of[recurrent] as usize, totals, exact, credit);
        Multigrid::Level(Box::new(Level {
            stays,
            aggregates,
            shares: weights,
            chain,
            coarser,
            visits,
            sweeps: tune("SW", 1.0) as usize,
            kind: tune("K", 1.0) as usize,
            over: tune("OV", 1.0),
        }))
    }

    /// Approximates `h` and the mean.
    fn cycle(&self, rates: Rates, reward: &[f64], h: &mut [f64]) -> f64 {
        let level = match self {
            Multigrid::Coarsest(direct) => return direct.solve(reward, h),
            Multigrid::Level(level) => level,
        };
        let states = reward.len();
        let relax = |h: &mut [f64], state: usize, mean: f64| {
            let onward: f64 = rates.row(state).map(|(target, rate)| rate * h[target]).sum();
            h[state] = (reward[state] - mean + onward) * level.stays[state];
        };
        h.fill(0.0);
        if level.sweeps == 2 {
            (0..states).for_each(|state| relax(h, state, 0.0));
        }
        if level.sweeps == 3 {
            (0..states).for_each(|state| relax(h, state, 0.0));
        } else if level.sweeps != 4 {
            (0..states).rev().for_each(|state| relax(h, state, 0.0));
        }
        let mut coarse = vec![0.0; level.aggregates.count];
        for (state, &aggregate) in level.aggregates.of.iter().enumerate() {
            coarse[aggregate as usize] += level.shares[state]
                * (reward[state] + if level.sweeps == 4 { 0.0 } else { rates.drift(h, state) });
        }
        let chain = level.chain.view();
        let mut correction = vec![0.0; coarse.len()];
        let mut mean;
        if level.visits == 1 || matches!(level.coarser, Multigrid::Coarsest(_)) {
            mean = level.coarser.cycle(chain, &coarse, &mut correction);
        } else if level.kind == 0 {
            mean = level.coarser.cycle(chain, &coarse, &mut correction);
            for s in 0..coarse.len() {
                coarse[s] += chain.drift(&correction, s) - mean;
            }
            let mut second = vec![0.0; coarse.len()];
            mean += level.coarser.cycle(chain, &coarse, &mut second);
            add_scaled(&mut correction, 1.0, &second);
        } else {
            let mut left = 2;
            mean =
                level.coarser.minimize(chain, &mut coarse, &mut correction, 2, level.kind == 2, &mut |_| {
                    left -= 1;
                    left > 0
                });
        }
        for (h, &aggregate) in h.iter_mut().zip(&level.aggregates.of) {
            *h += level.over * correction[aggregate as usize];
        }
        if level.sweeps != 3 {
            (0..states).for_each(|state| relax(h, state, mean));
        }
        if level.sweeps >= 2 {
            (0..states).rev().for_each(|state| relax(h, state, mean));
        }
        mean
    }

    /// Generalised conjugate residuals.
    fn minimize(
        &self,
        rates: Rates,
        residual: &mut [f64],
        h: &mut [f64],
        memory: usize,
        galerkin: bool,
        goes_on: &mut dyn FnMut(&[f64]) -> bool,
    ) -> f64 {
        let mut steps: Vec<(Vec<f64>, Vec<f64>, f64)> = Vec::new();
        let mut mean = 0.0;
        let Multigrid::Level(level) = self else { return self.cycle(rates, residual, h) };
        let ip = |a: &[f64], b: &[f64]| {
            if galerkin {
                a.iter().zip(b).zip(&level.stays).map(|((a, b), s)| a * b * s * s).sum()
            } else {
                dot(a, b)
            }
        };
        loop {
            let mut step = vec![0.0; h.len()];
            let mut shift = self.cycle(rates, residual, &mut step);
            let mut image: Vec<f64> = (0..h.len()).map(|state| shift - rates.drift(&step, state)).collect();
            for (old_step, old_image, old_shift) in &steps {
                let overlap = ip(&image, old_image);
                add_scaled(&mut image, -overlap, old_image);
                add_scaled(&mut step, -overlap, old_step);
                shift -= overlap * old_shift;
            }
            let factor = 1.0 / ip(&image, &image).sqrt();
            if !factor.is_normal() {
                return mean;
            }
            scale(&mut image, factor);
            scale(&mut step, factor);
            shift *= factor;
            let length = ip(&image, residual);
            add_scaled(h, length, &step);
            add_scaled(residual, -length, &image);
            mean += length * shift;
            if !goes_on(residual) {
                return mean;
            }
            if steps.len() + 1 >= memory {
                steps.remove(0);
            }
            steps.push((step, image, shift));
        }
    }

    pub fn solve(&self, rates: Rates, reward: &[f64], progress: &mut Progress) -> Vec<f64> {
        let mut h = vec![0.0; reward.len()];
        if tune("OUT", 1.0) == 0.0 {
            let mut op = Op(self, rates, h);
            let x = super::bicgstab::solve(&mut op, reward.to_vec(), progress);
            self.cycle(rates, &x, &mut op.2);
            return op.2;
        }
        self.minimize(
            rates,
            &mut reward.to_vec(),
            &mut h,
            tune("MEM", 5.0) as usize,
            tune("OUT", 1.0) == 2.0,
            &mut |r| progress.goes_on(spread(r)),
        );
        subtract(&mut h, 0.0);
        h
    }
}
struct Op<'a>(&'a Multigrid, Rates<'a>, Vec<f64>);
impl super::bicgstab::Operator for Op<'_> {
    fn apply(&mut self, v: &[f64], out: &mut [f64]) {
        let g = self.0.cycle(self.1, v, &mut self.2);
        for s in 0..v.len() {
            out[s] = g - self.1.drift(&self.2, s);
        }
    }
    fn spread(&self, r: &[f64]) -> f64 {
        spread(r)
    }
}
