//! Stationary laws and Poisson's equation for large Markov chains, in floating point.

mod aggregation;
mod bicgstab;
mod direct;
mod factors;
mod front;
mod incomplete;
mod multigrid;
mod ordering;
mod progress;
mod rates;
mod stationary;
mod vectors;
mod walk;

use direct::Direct;
use incomplete::Incomplete;
use ordering::{Budget, Envelope};
use progress::Progress;
pub use rates::Rates;
use vectors::{add_scaled, normalize, spread, subtract};
use walk::Walk;

pub static STEPS: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

enum Method {
    Direct(Direct),
    Incomplete(Incomplete),
    Multigrid(multigrid::Multigrid),
}

pub struct Solver<'a> {
    rates: Rates<'a>,
    walk: Walk,
    method: Method,
    law: Vec<f64>,
}

impl<'a> Solver<'a> {
    pub fn new(rates: Rates<'a>, recurrent: u32, _jobs: usize) -> Self {
        let walk = Walk::new(rates, recurrent as usize);
        let envelope = Envelope::new(rates);
        let states = rates.states() as f64;
        let is_narrow = (states < 3000.0 || envelope.width.powi(2) <= 8.0 * states) && tune("DIR", 1.0) > 0.0;
        let budget = Budget { work: 3e10, entries: 1.5e8 };
        let order = is_narrow.then(|| ordering::order(rates, envelope, budget)).flatten();
        let method = match order.and_then(|order| Direct::new(rates, &order, walk.mode, &|| false)) {
            Some(direct) => Method::Direct(direct),
            None if tune("MG", 0.0) > 0.0 => {
                let exact = tune("MG", 0.0) > 1.0;
                let w = if exact { stationary::law(rates, walk.mode) } else { stationary::stays(rates) };
                Method::Multigrid(multigrid::Multigrid::new(rates, walk.mode, w, exact, 1.0))
            }
            None => Method::Incomplete(Incomplete::new(rates, &walk.samples)),
        };
        Solver { rates, walk, method, law: Vec::new() }
    }

    pub fn stationary(&mut self) -> &[f64] {
        if let Method::Direct(direct) = &self.method {
            return &direct.law;
        }
        self.law = stationary::law(self.rates, self.walk.mode);
        &self.law
    }

    pub fn flatten(&mut self, r: &[f64], reduction: f64, stop: &dyn Fn() -> bool) -> Vec<f64> {
        let mut h = vec![0.0; r.len()];
        match &mut self.method {
            Method::Direct(direct) => {
                direct.solve(r, &mut h);
            }
            method => {
                let mut residual = r.to_vec();
                let goal = reduction.max(1e-15) * spread(r);
                for _ in 0..10 {
                    let before = spread(&residual);
                    if before <= goal || stop() {
                        break;
                    }
                    let center = residual[self.walk.mode];
                    subtract(&mut residual, center);
                    let mut progress = Progress::new(before, (0.5 * goal).max(1e-6 * before), 300, stop);
                    let mut step = match method {
                        Method::Incomplete(i) => i.solve(&residual, &mut progress),
                        Method::Multigrid(m) => m.solve(self.rates, &residual, &mut progress),
                        _ => unreachable!(),
                    };
                    let center = step[self.walk.mode];
                    subtract(&mut step, center);
                    let next: Vec<f64> =
                        (0..r.len()).map(|s| residual[s] + self.rates.drift(&step, s)).collect();
                    if tune("V", 0.0) > 0.0 {
                        eprintln!("round {before:.1e} -> {:.1e}", spread(&next));
                    }
                    if spread(&next) >= before {
                        break;
                    }
                    residual = next;
                    add_scaled(&mut h, 1.0, &step);
                }
            }
        }
        if !spread(&h).is_finite() {
            h.fill(0.0);
        }
        h
    }
}
