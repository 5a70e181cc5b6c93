//! What became of one obligation, as its worker sends it back.

use serde::{Deserialize, Serialize};

use super::advice::{self, counterexample};
use super::report::{Script, Status};
use crate::rules::{Doubt, Judgement, Refutation, Rules};
use crate::solve::{Counters, Solver};
use crate::source::Diagnostic;
use crate::system::{Condition, Obligation, System};

#[derive(Default, Serialize, Deserialize)]
pub struct Answer {
    pub status: Status,
    pub counterexample: Option<serde_json::Value>,
    pub reason: Option<String>,
    pub diagnostic: Option<Diagnostic>,
    pub scripts: Vec<Script>,
    pub counters: Counters,
}

impl Answer {
    pub fn new(
        rules: &Rules,
        obligation: &Obligation,
        solver: &mut Solver,
        record: bool,
        traces: bool,
    ) -> Self {
        let system = rules.cx.system;
        let answer = match rules.judge(obligation, solver) {
            Judgement::Proved => Self { status: Status::Proved, ..Self::default() },
            Judgement::Failed(refutation) => Self::failed(system, obligation, *refutation, traces),
            Judgement::Unknown(Doubt { reason, suspicion }) => {
                let diagnostic = suspicion.map(|suspicion| Diagnostic {
                    details: counterexample::suspicion(system, obligation, *suspicion),
                    ..advice::open(system, obligation, &reason)
                });
                Self { diagnostic, ..Self::open(reason) }
            }
        };
        let mut queries = solver.take_queries();
        if record && queries.is_empty() && answer.status == Status::Proved {
            rules.restate(obligation, solver);
            queries = solver.take_queries();
        }
        let id = obligation.id(system);
        let asked = match obligation.condition {
            Condition::Assumptions => "This asks for parameters that meet them.",
            _ => "This asks for a violation of one part of it, or of a side condition that the part uses.",
        };
        let comment = format!("Obligation {id}: {}.\n{asked}", obligation.statement);
        Self { scripts: Script::all(&id, &comment, &queries), counters: solver.counters, ..answer }
    }

    pub fn open(reason: String) -> Self {
        Self { reason: Some(reason), ..Self::default() }
    }

    pub fn failed(system: &System, obligation: &Obligation, refutation: Refutation, traces: bool) -> Self {
        Self {
            status: Status::Failed,
            counterexample: refutation
                .probe
                .as_ref()
                .map(|probe| counterexample::json(system, obligation, probe)),
            diagnostic: Some(counterexample::diagnostic(system, obligation, refutation, traces)),
            ..Self::default()
        }
    }

    /// Takes a proof back, because an independent check disagrees with it.
    pub fn withdraw(&mut self, objection: &Diagnostic) {
        if self.status == Status::Proved {
            self.status = Status::Unknown;
            self.reason = Some(objection.message.clone());
            self.diagnostic = Some(objection.clone());
        }
    }
}
