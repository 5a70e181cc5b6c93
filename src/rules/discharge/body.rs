//! The forms about almost every run of a body, and about what a step measures.

use std::ops::ControlFlow::Continue;

use super::judge::{Flow, Judge, Question};
use super::place::Place;
use super::witness::level;
use crate::system::{Amount, ProcId};
use crate::term::{Bool, Domain, Num, Role, Symbol};
use crate::wp::{Context, Dequeued, Run, generic};

impl Judge<'_> {
    pub fn body_defined(&mut self, proc: Option<ProcId>) -> Flow {
        let is_total = self.rules.has_total_invariant;
        self.after_each_run([proc], |cx, run| {
            let (goal, goal_is_defined) = cx.goal(&run.state);
            // A run that is defined leaves a state with the built-in facts, and one that is not fails here anyway.
            let invariant_is_defined = if is_total { Bool::truth(true) } else { cx.invariant(&run.state).1 };
            let always = cx.system.certificate.always;
            run.defined
                & if always { invariant_is_defined } else { goal_is_defined & (goal | invariant_is_defined) }
        })
    }

    /// Where a run is not defined, that is the failure to report.
    pub fn keeps_invariant(&mut self, proc: Option<ProcId>) -> Flow {
        self.after_each_run([proc], |cx, run| {
            let invariant = cx.invariant(&run.state).0;
            !run.defined
                | if cx.system.certificate.always { invariant } else { cx.goal(&run.state).0 | invariant }
        })
    }

    pub fn measurable(&mut self, amount: &Amount) -> Flow {
        let (rules, cx) = (self.rules, &self.rules.cx);
        let is_fit = |(value, defined): (Num, Bool)| defined & value.ge(0);
        match amount {
            Amount::Integral(clause) => rules.within(&self.requirement.region).iter().try_for_each(|place| {
                let (origin, elapsed) = (&place.origin, level());
                let is_read = origin.has_pending() & origin.is_quiet_for(elapsed);
                let violation = is_read & !is_fit(cx.integrand(origin, clause, elapsed));
                self.refute(Question { r: Some(elapsed), ..self.question(place, violation) })
            }),
            Amount::Observed(series, clause) => {
                self.after_each_run((0..cx.system.model.procs.len()).map(Some), |cx, run| {
                    let own = run.observations.iter().filter(|observation| observation.series == *series);
                    !run.defined | Bool::all(own.map(|it| it.made.implies(is_fit(it.measure(cx, clause)))))
                })
            }
        }
    }

    /// That something holds almost surely of each run, from the region, of some procedures or of `p0`.
    fn after_each_run(
        &mut self,
        procs: impl IntoIterator<Item = Option<ProcId>>,
        holds: impl Fn(&Context, &Run) -> Bool,
    ) -> Flow {
        let (cx, origins) = (&self.rules.cx, self.rules.within(&self.requirement.region));
        let delay = Symbol::new("dequeue.delay", "wait", Domain::Positive, Role::Sample);
        let places = procs.into_iter().flat_map(|proc| -> Vec<Place> {
            proc.map_or_else(
                || origins.clone(),
                |proc| origins.iter().flat_map(|it| it.dequeues(proc, delay)).collect(),
            )
        });
        for place in places {
            let run = match place.dequeued() {
                Some(Dequeued { proc, args, state }) => cx.run(&cx.system.model.procs[proc], &args, state),
                None => cx.run_start(),
            };
            let broken = !holds(cx, &run);
            let continuous =
                run.samples.iter().filter(|sample| sample.is_continuous()).map(|sample| sample.symbol);
            let continuous: Vec<Symbol> = [delay].into_iter().chain(continuous).collect();
            // Neither hides a violation of positive probability: a support speaks only on the path that draws the
            // sample, where some value meets it, and `generic` takes away null sets alone.
            let possible =
                Bool::all(run.samples.iter().map(|sample| sample.support())) & generic(broken, &continuous);
            self.refute(Question { draws: &run.samples, ..self.question(&place, broken & possible) })?;
        }
        Continue(())
    }
}
