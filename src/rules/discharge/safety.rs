//! The obligations that keep a run where the witnesses speak: `assumptions`, `defined`, `init`, `invariant`
//! and `progress`.

use std::ops::ControlFlow::Continue;

use super::judge::{Flow, Judge, Question};
use super::{Judgement, Place, Quantity, Refutation, exempt, witness};
use crate::refute::{Finding, Violation, examine};
use crate::solve::{Decision, Solver};
use crate::system::{Condition, ProcId, System};
use crate::term::{Bool, Domain, Role, Symbol};
use crate::wp::{Context, Dequeued, Run, generic};

/// Proved by parameters at which the interpreter finds the assumptions true.
pub fn assumptions(system: &System, solver: &mut Solver) -> Judgement {
    let (cx, clauses) = (Context::plain(system), &system.model.assumptions);
    let start = Place::start(&cx);
    let first = |count: usize| {
        let (holds, defined) = start.reading().all(&cx, &clauses[..count]);
        holds & defined
    };
    let decision = solver.decide(first(clauses.len()), &mut |valuation| {
        let finding =
            start.probe(&cx, valuation).map(|probe| examine(system, Condition::Assumptions, None, &probe));
        matches!(finding, Some(Finding::Holds))
    });
    match decision {
        Decision::Sat(_) => Judgement::Proved,
        Decision::Unknown(reason) => Judgement::Unknown(reason),
        Decision::Unsat => {
            let culprit =
                (1..clauses.len()).find(|count| solver.quickly(first(*count))).unwrap_or(clauses.len());
            let is_fixed = system.model.params.iter().any(|param| param.value.is_some());
            let violation = Violation {
                rigorous: true,
                span: clauses
                    .get(culprit.wrapping_sub(1))
                    .map_or(system.model.start.span, |clause| clause.span),
                proc: None,
                message: "no parameters meet this assumption together with those before it".to_owned(),
                details: Vec::new(),
                help: format!(
                    "anything follows from a contradiction, so drop or weaken an assumption{}",
                    if is_fixed { ", or change the values given with `--param`" } else { "" }
                ),
            };
            Judgement::Failed(Box::new(Refutation { probe: None, violation }))
        }
    }
}

impl Judge<'_> {
    pub fn defined(&mut self) -> Flow {
        let (rules, proc) = (self.rules, self.obligation.proc);
        if proc.is_none() {
            self.defined_before_any_state()?;
            rules.shapes.iter().try_for_each(|shape| self.require(shape, rules.cx.goal(&shape.origin).1))?;
        }
        if rules.cx.system.certificate.witnesses.get(proc).is_some() {
            for place in rules.live.iter().flat_map(|live| live.readings(proc)) {
                let at = place.reading();
                let (is_exempt, defined) = exempt(&rules.cx, &at);
                let [v, u, w] = [Quantity::V, Quantity::U, Quantity::W].map(|quantity| {
                    quantity.read(&rules.cx, &at).map_or(Bool::truth(true), |(_, defined)| defined)
                });
                self.require(&place, Bool::all([defined, is_exempt | v, u, w]))?;
            }
        }
        self.after_each_run(proc, |cx, run| {
            let ((goal, goal_is_defined), (_, invariant_is_defined)) =
                (cx.goal(&run.state), cx.invariant(&run.state));
            let always = cx.system.certificate.always;
            run.defined
                & if always { invariant_is_defined } else { goal_is_defined & (goal | invariant_is_defined) }
        })
    }

    fn defined_before_any_state(&mut self) -> Flow {
        let (cx, plain) = (&self.rules.cx, Context::plain(self.rules.cx.system));
        let unassumed = Place::start(&plain);
        self.refute(Question { cx: &plain, ..self.question(&unassumed, !plain.assumptions().1) })?;
        let Some(start) = &self.rules.start else { return Continue(()) };
        let (certificate, r) = (&cx.system.certificate, witness::level());
        let defined = [&certificate.h, &certificate.d, &certificate.eps]
            .map(|clause| witness::assistant(cx, clause, r).1);
        self.refute(Question { r: Some(r), ..self.question(start, !Bool::all(defined)) })
    }

    pub fn init(&mut self) -> Flow {
        self.after_each_run(None, stays)
    }

    pub fn invariant(&mut self) -> Flow {
        self.after_each_run(self.obligation.proc, stays)
    }

    pub fn progress(&mut self) -> Flow {
        self.rules.live.iter().try_for_each(|place| self.require(place, place.origin.has_pending()))
    }

    /// That something holds almost surely of each run of `proc` that the claim covers or, with none, of `p0`.
    fn after_each_run(&mut self, proc: Option<ProcId>, holds: impl Fn(&Context, &Run) -> Bool) -> Flow {
        let (rules, cx) = (self.rules, &self.rules.cx);
        let delay = Symbol::new("dequeue.delay", "wait", Domain::Positive, Role::Sample);
        let origins = if cx.system.certificate.always { &rules.shapes } else { &rules.live };
        let places: Vec<Place> = match proc {
            Some(proc) => origins.iter().flat_map(|origin| origin.dequeues(proc, delay)).collect(),
            None => rules.start.iter().cloned().collect(),
        };
        for place in &places {
            let run = match place.dequeued() {
                Some(Dequeued { proc, args, state }) => cx.run(&cx.system.model.procs[proc], &args, state),
                None => cx.run_start(),
            };
            let broken = !holds(cx, &run);
            let continuous =
                run.samples.iter().filter(|sample| sample.is_continuous()).map(|sample| sample.symbol);
            let continuous: Vec<Symbol> = [delay].into_iter().chain(continuous).collect();
            let possible =
                Bool::all(run.samples.iter().map(|sample| sample.support())) & generic(broken, &continuous);
            self.refute(Question { draws: &run.samples, ..self.question(place, broken & possible) })?;
        }
        Continue(())
    }
}

/// Where a run is not defined, that is the failure to report.
fn stays(cx: &Context, run: &Run) -> Bool {
    let invariant = cx.invariant(&run.state).0;
    !run.defined | if cx.system.certificate.always { invariant } else { cx.goal(&run.state).0 | invariant }
}
