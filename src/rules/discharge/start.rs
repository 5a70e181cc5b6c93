//! Means after `p0`, and the ways in which a claim can be empty.

use std::ops::ControlFlow::Continue;

use super::judge::{Flow, Judge, Question};
use super::space::Rules;
use super::witness::{self, After};
use crate::integrate::{Mean, integrable, mean};
use crate::solve::Solver;
use crate::source::Span;
use crate::system::{Function, Measure, Start};
use crate::term::{Bool, Num, Oracle};
use crate::wp::{Outcomes, Reading, Run};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vacuity {
    /// Under plain `reach`, the goal surely holds after `p0`.
    StartsInGoal,
    /// The invariant has no state outside the goal.
    NoLiveState,
}

impl Judge<'_> {
    pub fn start(&mut self, Start { witness, bound }: &Start) -> Flow {
        let (rules, cx) = (self.rules, &self.rules.cx);
        let Some(place) = &rules.start else { return Continue(()) };
        let values = rules.after_start(witness);
        let mut oracle = self.solver.oracle(place.facts.formula());
        let mean = mean(&values, &mut oracle);
        let holds = match bound {
            Some((relation, bound)) => {
                let bound = witness::number(cx, &place.reading(), bound).0;
                mean.converges & witness::compare(mean.top, *relation, bound * mean.bottom)
            }
            None if mean.free.is_empty() => mean.converges,
            // What is finite at each value of a sample need not have a finite mean.
            None => integrable(&values, &mut oracle),
        };
        drop(oracle);
        let violation = mean.possible() & !holds;
        self.refute(Question {
            exact: mean.free.is_empty().then_some(mean.converges & violation),
            ..self.question(place, violation)
        })
    }
}

impl Rules<'_> {
    fn after_start(&self, witness: &Function) -> Outcomes<Num> {
        let (cx, run) = (&self.cx, self.cx.run_start());
        let outcomes = if witness.is_per_proc() { cx.finish(run) } else { cx.finish_between(run) };
        outcomes.map(&mut |arrival, _| After::of(cx, witness, arrival).value())
    }

    /// E[witness after `p0`], as the very term that a `start` obligation is judged by.
    pub fn mean_after_start(&self, witness: &Function, solver: &mut Solver) -> Option<Mean> {
        let mut oracle = solver.oracle(self.start.as_ref()?.facts.formula());
        let mean = mean(&self.after_start(witness), &mut oracle);
        let converges = mean.converges | Bool::truth(oracle.refutes(!mean.converges));
        Some(Mean { converges, ..mean })
    }

    pub fn vacuity(&self, solver: &mut Solver) -> Option<Vacuity> {
        let certificate = &self.cx.system.certificate;
        certificate.goal.as_ref()?;
        if self.live.iter().all(|place| solver.refutes(place.facts.formula())) {
            return Some(Vacuity::NoLiveState);
        }
        let run = self.cx.run_start();
        let is_there = !certificate.always && self.is_sure(&run, self.cx.goal(&run.state).0, solver);
        is_there.then_some(Vacuity::StartsInGoal)
    }

    /// A condition that ends what a measure looks at, and surely holds after `p0`.
    pub fn decided_at_start(&self, measure: &Measure, solver: &mut Solver) -> Option<Span> {
        let ends = match measure {
            Measure::Probability(event, horizon) => [Some(event), horizon.before.as_ref()],
            Measure::Total { until, .. } => [Some(until), None],
            _ => return None,
        };
        let run = self.cx.run_start();
        let after = Reading::between(run.state.clone());
        let mut ends = ends.into_iter().flatten();
        ends.find(|end| self.is_sure(&run, after.all(&self.cx, [*end]).0, solver)).map(|end| end.span)
    }

    /// Whether something is known to hold of almost every run of `p0`.
    fn is_sure(&self, run: &Run, holds: Bool, solver: &mut Solver) -> bool {
        let misses = Bool::all(run.samples.iter().map(|sample| sample.support())) & !holds;
        self.start.as_ref().is_some_and(|start| solver.oracle(start.facts.formula()).refutes(misses))
    }
}
