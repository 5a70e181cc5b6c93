//! Has a solver propose one correction after another, until a long-run mean is enclosed tightly.

use crate::chain::Budget;
use crate::chain::graph::{Chain, END};
use crate::chain::numerics::Solver;
use crate::chain::residual::{Residual, Side};

/// The most corrections for one side. Each gains about twelve digits at best.
const LAYER_LIMIT: usize = 40;

/// How far to shrink the spread while the size of the mean is not known yet. It begins gently, since most means are
/// not small, and an iterative solver pays for each digit.
const BLIND_REDUCTIONS: [f64; 3] = [1e-5, 1e-7, 1e-11];

/// When a residual is flat enough: its spread is at most this share of its least entry, plus a slack.
#[derive(Clone, Copy)]
pub struct Goal {
    pub precision: f64,
    pub slack: f64,
}

pub struct Refiner<'a> {
    chain: &'a Chain,
    pub solver: Solver<'a>,
    budget: &'a Budget<'a>,
    /// The correction for a gain of 1 at each exit, once one has been needed.
    per_exit: Option<Vec<f64>>,
    /// The first gain that was solved for, if it has only two values: where it has the greater one, by how much that is
    /// greater, and its correction.
    first: Option<(Vec<bool>, f64, Vec<f64>)>,
}

impl<'a> Refiner<'a> {
    pub fn new(chain: &'a Chain, recurrent: usize, budget: &'a Budget) -> Self {
        Self {
            chain,
            solver: Solver::new(chain.rates(), recurrent as u32, budget.jobs),
            budget,
            per_exit: None,
            first: None,
        }
    }

    /// Flattens some residuals of one gain in turn. What serves the first mostly serves the others too.
    pub fn flatten(&mut self, sides: &mut [&mut Residual], goal: Goal) {
        for side in 0..sides.len() {
            let mut stalls = 0;
            for layer in 0..LAYER_LIMIT {
                let (least, greatest) = sides[side].extremes();
                let (spread, allowed) = (greatest - least, goal.precision * least.max(0.0) + goal.slack);
                if !spread.is_finite()
                    || spread <= allowed.max(1e-250)
                    || stalls == 2
                    || self.budget.is_over()
                {
                    break;
                }
                let reduction = match least > spread * 1e-3 || goal.slack > 0.0 {
                    true => (0.5 * allowed / spread).clamp(1e-12, 0.1),
                    false => BLIND_REDUCTIONS[layer.min(2)],
                };
                let counted = sides[side].entries().iter().map(|entry| entry.clamp(least, greatest));
                let counted: Vec<f64> = counted.collect();
                let h = if layer == 0 && side == 0 {
                    self.solve_anew(&counted, reduction)
                } else {
                    self.solve(&counted, reduction)
                };
                for residual in &mut sides[side..] {
                    let own = self.for_worst_return(&h, residual.side(), allowed.max(reduction * spread));
                    residual.apply(self.chain, own.as_ref().unwrap_or(&h));
                }
                let (least, greatest) = sides[side].extremes();
                stalls = if greatest - least < 0.7 * spread { 0 } else { stalls + 1 };
            }
        }
    }

    /// A share and its rest, or the time and the number of ends, are the same gain up to a factor and a constant. One
    /// solution then serves both.
    fn solve_anew(&mut self, gain: &[f64], reduction: f64) -> Vec<f64> {
        let (least, greatest) =
            gain.iter().fold((f64::INFINITY, 0.0f64), |(low, high), x| (low.min(*x), high.max(*x)));
        if gain.iter().any(|entry| *entry != least && *entry != greatest) {
            return self.solve(gain, reduction);
        }
        let is_high: Vec<bool> = gain.iter().map(|entry| *entry == greatest).collect();
        if let Some((was_high, height, h)) = &self.first
            && was_high.iter().zip(&is_high).all(|(was, is)| was != is)
        {
            return h.iter().map(|entry| -entry * (greatest - least) / height).collect();
        }
        let h = self.solve(gain, reduction);
        self.first.get_or_insert_with(|| (is_high, greatest - least, h.clone()));
        h
    }

    fn solve(&mut self, gain: &[f64], reduction: f64) -> Vec<f64> {
        self.solver.flatten(gain, reduction, &|| self.budget.is_over())
    }

    /// The solver takes each exit to lead to the end, and the checker to the worst row of the cut. The difference is a
    /// gain at each exit, whose own correction may make another row the worst. This adds as much of it as that settles on.
    fn for_worst_return(&mut self, h: &[f64], side: Side, allowed: f64) -> Option<Vec<f64>> {
        let (chain, sign) = (self.chain, side.sign());
        let detour = |value: &dyn Fn(usize) -> f64| {
            sign * chain.returns.iter().map(|row| sign * value(*row)).fold(f64::NEG_INFINITY, f64::max)
                - value(END)
        };
        let fastest = chain.exits.iter().map(|exit| exit.rate).fold(0.0, f64::max);
        let mut cost = detour(&|row| h[row]);
        if chain.exits.is_empty() || !cost.is_finite() || cost.abs() * fastest < 0.01 * allowed {
            return None;
        }
        if self.per_exit.is_none() {
            let mut rates = vec![0.0; chain.len()];
            chain.exits.iter().for_each(|exit| rates[exit.row] += exit.rate);
            self.per_exit =
                Some(self.solve(&rates, (0.1 * allowed / (cost.abs() * fastest)).clamp(1e-11, 1e-6)));
        }
        let per_exit = self.per_exit.as_ref()?;
        for _ in 0..1000 {
            let before = cost;
            cost = detour(&|row| h[row] + before * per_exit[row]);
            if (cost - before).abs() <= 1e-13 * cost.abs() {
                break;
            }
        }
        let h: Vec<f64> = h.iter().zip(per_exit).map(|(h, per_exit)| h + cost * per_exit).collect();
        h.iter().all(|entry| entry.is_finite()).then_some(h)
    }
}
