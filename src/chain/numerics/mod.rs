//! Stationary laws and Poisson's equation for Markov chains, in floating point. Nothing here is trusted:
//! the checker measures whatever comes out.
//!
//! A small or narrow chain is solved by elimination. Any other starts with the cheapest iterative method,
//! and moves on to a stronger method whenever one stalls.

mod aggregation;
mod bicgstab;
mod blocks;
mod direct;
mod factors;
mod front;
mod gauss_seidel;
mod multigrid;
mod ordering;
mod progress;
mod rates;
mod search;
mod stationary;
#[cfg(test)]
mod tests;
mod vectors;
mod walk;

use blocks::Blocks;
use direct::Direct;
use gauss_seidel::GaussSeidel;
use multigrid::Multigrid;
use ordering::{Budget, Envelope};
use progress::Progress;
pub use rates::Rates;
use search::Search;
use vectors::argmax;
use walk::Walk;

/// How often one call of `flatten` may try a stage, or run a method anew.
const MOST_ROUNDS: usize = 24;

/// The methods, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, PartialOrd, Debug)]
enum Stage {
    /// For chains that are small or narrow.
    QuickElimination,
    GaussSeidel,
    /// For chains like a grid in two dimensions, up to some hundred thousand states.
    PlanarElimination,
    /// Weighted by a rough law, which serves better than the true one where the chain drifts.
    RoughMultigrid,
    /// Weighted by the true law, which gets the rates of rare passages right.
    StationaryMultigrid,
    CostlyElimination,
    /// Nothing stronger is left, so multigrid gets all the steps that it needs.
    PatientMultigrid,
}

impl Stage {
    fn next(self) -> Option<Stage> {
        match self {
            Stage::QuickElimination => Some(Stage::GaussSeidel),
            Stage::GaussSeidel => Some(Stage::PlanarElimination),
            Stage::PlanarElimination => Some(Stage::RoughMultigrid),
            Stage::RoughMultigrid => Some(Stage::StationaryMultigrid),
            Stage::StationaryMultigrid => Some(Stage::CostlyElimination),
            Stage::CostlyElimination => Some(Stage::PatientMultigrid),
            Stage::PatientMultigrid => None,
        }
    }
}

enum Method {
    Direct(Direct),
    GaussSeidel(GaussSeidel),
    Multigrid(Multigrid),
}

/// Solves one chain for any number of rewards. What it sets up for the first serves the others.
pub struct Solver<'a> {
    rates: Rates<'a>,
    blocks: Blocks,
    envelope: Envelope,
    /// Its mode is the most probable state that is known.
    walk: Walk,
    stage: Stage,
    /// The method of that stage, once it is set up.
    method: Option<Method>,
    /// The stationary law, once it is found without elimination.
    law: Option<Vec<f64>>,
}

impl<'a> Solver<'a> {
    /// The chain has exactly one closed class, which holds the state `recurrent`. Up to `jobs` threads are
    /// used, and no result depends on how many.
    pub fn new(rates: Rates<'a>, recurrent: u32, jobs: usize) -> Self {
        Solver {
            rates,
            blocks: Blocks::new(rates.states(), jobs),
            envelope: Envelope::new(rates),
            walk: Walk::new(rates, recurrent as usize),
            stage: Stage::QuickElimination,
            method: None,
            law: None,
        }
    }

    /// Looks for a good order of elimination, however wide the chain seems. A few rows with many edges make it seem so.
    pub fn try_elimination(&mut self, stop: &dyn Fn() -> bool) {
        self.method = self.eliminate(Budget::planar(self.rates, self.envelope).with_search(), stop);
    }

    /// The stationary law, with each entry right to within a small factor however tiny it is. It is 0 for
    /// transient states, and may be 0 where it is below 1e-250. Once it is stopped, it gives a guess.
    pub fn stationary(&mut self, stop: &dyn Fn() -> bool) -> &[f64] {
        // Where elimination is affordable, it gives the law sooner than aggregation does.
        let is_untried =
            self.stage <= Stage::PlanarElimination && self.law.is_none() && !self.is_eliminated();
        if is_untried && let Some(direct) = self.eliminate(Budget::planar(self.rates, self.envelope), stop) {
            self.method = Some(direct);
        }
        if !self.is_eliminated() {
            self.find_law(stop);
            self.law.get_or_insert_with(|| stationary::rough_law(self.rates, self.walk.mode));
        }
        match &self.method {
            Some(Method::Direct(direct)) => &direct.law,
            _ => self.law.as_deref().unwrap_or_default(),
        }
    }

    /// A vector `h` that makes `r[s] + Σ rate(s, t) * (h[t] - h[s])` nearly the same for all states `s`. The
    /// spread of that is at most `reduction` times the spread of `r`, or as near as doubles allow.
    ///
    /// `r` is best given as it is: subtracting a constant would round away its tiny entries.
    /// `h` is finite, and 0 at a state that seems the most probable. `stop` is polled, and ends the search
    /// early with the best that was found.
    pub fn flatten(&mut self, r: &[f64], reduction: f64, stop: &dyn Fn() -> bool) -> Vec<f64> {
        let Some(mut search) = Search::new(r, reduction, &self.walk) else { return vec![0.0; r.len()] };
        for _ in 0..MOST_ROUNDS {
            if self.method.is_none() {
                self.method = self.set_up(stop);
            }
            if let Some(Method::Direct(direct)) = &self.method {
                return finite_or_zero(direct.flatten(r));
            }
            let is_working = self.method.is_some() && self.iterate(&mut search, stop);
            if search.is_done() || stop() || !(is_working || self.escalate()) {
                break;
            }
        }
        finite_or_zero(search.finish(self.rates, &self.walk))
    }

    /// Runs the current iterative method once, from the true residual. Says whether it serves.
    fn iterate(&mut self, search: &mut Search, stop: &dyn Fn() -> bool) -> bool {
        let before = search.spread();
        // A method gets about as many steps as the next one would cost.
        let patience = match self.stage {
            Stage::GaussSeidel if self.envelope.is_planar(self.rates) => 40.0,
            Stage::GaussSeidel => 60.0,
            Stage::PatientMultigrid => 1000.0,
            _ => 100.0,
        };
        // Beyond some digits, the residual that a method keeps parts from the true one.
        let is_multigrid = matches!(self.method, Some(Method::Multigrid(_)));
        let reach = before * if is_multigrid { 1e-11 } else { 1e-7 };
        let mut progress = Progress::new(before, reach.max(0.8 * search.goal()), patience, stop);
        let residual = search.residual();
        let step = match &mut self.method {
            Some(Method::GaussSeidel(sweeps)) => sweeps.solve(residual, &mut progress),
            Some(Method::Multigrid(levels)) => levels.solve(self.rates, residual, self.blocks, &mut progress),
            _ => return false,
        };
        // Between two wells `h` can be so large that rounding hides the gain. The next round removes that.
        let is_sound = is_multigrid && progress.has_arrived();
        let limit = if is_sound { f64::INFINITY } else { before };
        let is_taken = search.take_if_below(limit, step, self.rates, self.blocks, self.walk.mode);
        let has_gained = search.spread() <= (before / 10.0).max(2.0 * progress.goal);
        is_taken && (is_sound || has_gained) && !progress.has_stalled()
    }

    fn is_eliminated(&self) -> bool {
        matches!(self.method, Some(Method::Direct(_)))
    }

    /// Moves on to the next stage, if there is one.
    fn escalate(&mut self) -> bool {
        let Some(next) = self.stage.next() else { return false };
        self.stage = next;
        self.method = None;
        true
    }

    /// The method of the current stage, unless it does not suit the chain or is stopped.
    fn set_up(&mut self, stop: &dyn Fn() -> bool) -> Option<Method> {
        let rates = self.rates;
        match self.stage {
            Stage::QuickElimination => self.eliminate(Budget::quick(rates, self.envelope), stop),
            Stage::PlanarElimination => self.eliminate(Budget::planar(rates, self.envelope), stop),
            Stage::CostlyElimination => self.eliminate(Budget::costly(rates, self.envelope), stop),
            Stage::GaussSeidel => {
                Some(Method::GaussSeidel(GaussSeidel::new(rates, &self.walk.samples, self.blocks)))
            }
            Stage::RoughMultigrid => {
                let law = stationary::rough_law(rates, self.walk.mode);
                (!stop()).then(|| Method::Multigrid(Multigrid::new(rates, self.walk.mode, &law)))
            }
            Stage::StationaryMultigrid | Stage::PatientMultigrid => {
                self.find_law(stop);
                Some(Method::Multigrid(Multigrid::new(rates, self.walk.mode, self.law.as_ref()?)))
            }
        }
    }

    fn eliminate(&mut self, budget: Budget, stop: &dyn Fn() -> bool) -> Option<Method> {
        let order = ordering::order(self.rates, self.envelope, budget)?;
        let direct = Direct::new(self.rates, &order, self.walk.mode, stop)?;
        self.walk.mode = direct.mode;
        Some(Method::Direct(direct))
    }

    /// Finds the law without elimination, unless it is known or the search is stopped.
    fn find_law(&mut self, stop: &dyn Fn() -> bool) {
        if self.law.is_none() {
            let law = stationary::law(self.rates, self.walk.mode, stop);
            if !stop() {
                self.walk.mode = argmax(&law);
                self.law = Some(law);
            }
        }
    }
}

fn finite_or_zero(mut h: Vec<f64>) -> Vec<f64> {
    if !h.iter().all(|entry| entry.is_finite()) {
        h.fill(0.0);
    }
    h
}
