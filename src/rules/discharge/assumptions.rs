//! The forms about the assumptions themselves. They are read with nothing assumed.

use super::judge::{Flow, Judge, Judgement, Question, Refutation};
use super::place::Place;
use crate::refute::{Finding, Violation, examine};
use crate::solve::{Decision, Solver};
use crate::system::{Requirement, System};
use crate::wp::Context;

/// Proved by parameters at which the interpreter finds the assumptions true.
pub fn satisfiable(system: &System, requirement: &Requirement, solver: &mut Solver) -> Judgement {
    let (cx, clauses) = (Context::plain(system), &system.model.assumptions);
    let start = Place::start(&cx);
    let first = |count: usize| {
        let (holds, defined) = start.reading().all(&cx, &clauses[..count]);
        holds & defined
    };
    let decision = solver.decide(first(clauses.len()), &mut |valuation| {
        let finding = start.probe(&cx, valuation).map(|probe| examine(system, requirement, &probe));
        matches!(finding, Some(Finding::Holds))
    });
    match decision {
        Decision::Sat(_) => Judgement::Proved,
        Decision::Unknown(reason) => Judgement::unknown(reason),
        Decision::Unsat => {
            let culprit =
                (1..clauses.len()).find(|count| solver.quickly(first(*count))).unwrap_or(clauses.len());
            let is_fixed = system.model.params.iter().any(|param| param.value.is_some());
            let violation = Violation {
                span: clauses
                    .get(culprit.wrapping_sub(1))
                    .map_or(system.model.start.span, |clause| clause.span),
                proc: None,
                message: "no parameters meet this assumption together with those before it".to_owned(),
                details: Vec::new(),
                help: format!(
                    "{}{}",
                    requirement.help,
                    if is_fixed { ", or change the values given with `--param`" } else { "" }
                ),
            };
            Judgement::Failed(Box::new(Refutation {
                requirement: requirement.clone(),
                probe: None,
                violation,
            }))
        }
    }
}

impl Judge<'_> {
    pub fn assumptions_defined(&mut self) -> Flow {
        let plain = Context::plain(self.rules.cx.system);
        let unassumed = Place::start(&plain);
        self.refute(Question { cx: &plain, ..self.question(&unassumed, !plain.assumptions().1) })
    }
}
