//! What a proof is worth: the time bound from the start, and the ways in which a claim can be empty.

use super::{Quantity, Rules, Settle};
use crate::integrate::{Mean, mean};
use crate::solve::Solver;
use crate::term::{Bool, Oracle, Rewrite};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vacuity {
    /// Under plain `reach`, the goal surely holds after `p0`.
    StartsInGoal,
    /// The invariant has no state outside the goal.
    NoLiveState,
}

impl Rules<'_> {
    /// E[W after `p0`].
    pub fn time_from_start(&self, solver: &mut Solver) -> Option<Mean> {
        let (cx, start) = (&self.cx, self.start.as_ref()?);
        let mut oracle = solver.oracle(start.facts.formula());
        let bounds = cx.finish(cx.run_start()).map(&mut |arrival, _| Quantity::W.after(cx, arrival).value());
        let mean = mean(&bounds, &mut oracle);
        let mut settle = Settle::new(&mut oracle);
        Some(Mean { top: settle.num(mean.top), converges: settle.bool(mean.converges), ..mean })
    }

    pub fn vacuity(&self, solver: &mut Solver) -> Option<Vacuity> {
        if self.live.iter().all(|place| solver.refutes(place.facts.formula())) {
            return Some(Vacuity::NoLiveState);
        }
        let (run, start) = (self.cx.run_start(), self.start.as_ref()?);
        let misses =
            Bool::all(run.samples.iter().map(|sample| sample.support())) & !self.cx.goal(&run.state).0;
        let is_there =
            !self.cx.system.certificate.always && solver.oracle(start.facts.formula()).refutes(misses);
        is_there.then_some(Vacuity::StartsInGoal)
    }
}
