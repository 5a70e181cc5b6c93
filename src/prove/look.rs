//! Puts a proof to the interpreter's second look, whose objection overrides the solver.

use serde::{Deserialize, Serialize};

use super::advice::REPORT_A_BUG;
use super::answer::Answer;
use super::counterexample;
use super::point::Point;
use super::report::Status;
use crate::refute::{Objection, Review, second_look};
use crate::rules::{Refutation, Rules, time_witness};
use crate::solve::Solver;
use crate::source::Diagnostic;
use crate::system::{Obligation, Probe, Value};

/// What the second look made of a proof.
#[derive(Serialize, Deserialize)]
pub enum Look {
    Clear,
    /// The obligation at this position is false.
    Violated(usize, Box<Answer>),
    /// Runs contradict something that the prover added, or the look did not end.
    Doubted(Box<Diagnostic>),
}

impl Look {
    pub fn take(rules: &Rules, obligations: &[Obligation], solver: &mut Solver, effort: u32) -> Self {
        let system = rules.cx.system;
        let mean = time_witness(system).and_then(|w| rules.mean_after_start(&w, solver));
        let time_bound = |params: &[Value]| {
            let (mean, point) = (mean.as_ref()?, Point::under(rules, &Probe::at_start(params.to_vec()))?);
            (mean.free.is_empty() && point.truth(mean.converges)?).then_some(())?;
            Some(point.number(mean.value())?.to_f64())
        };
        let review =
            Review { effort, hypotheses: &|probe| broken_hypothesis(rules, probe), time_bound: &time_bound };
        match second_look(system, obligations, &review) {
            None => Self::Clear,
            Some(Objection::Violated { obligation: at, requirement, probe, violation }) => {
                let requirement = obligations[at].requirements[requirement].clone();
                let refutation = Refutation { requirement, probe: Some(probe), violation };
                Self::Violated(at, Box::new(Answer::failed(system, &obligations[at], refutation, false)))
            }
            Some(Objection::Doubted { probe, message }) => Self::Doubted(Box::new(Diagnostic {
                details: counterexample::described("Seen at:", &system.model, &obligations[0], &probe),
                ..objection(&message).help(format!("the solver and the interpreter disagree: {REPORT_A_BUG}"))
            })),
        }
    }

    pub fn unfinished(reason: &str) -> Self {
        let help = "raise `--timeout`, or do without it by `--second-look 0`";
        Self::Doubted(Box::new(objection(&format!("it did not end, as {reason}")).help(help)))
    }

    /// The hypotheses and the bound rest on all the obligations, so a doubt matters only where something would be
    /// reported as proved: the whole, or one claim beside another that is not.
    pub fn overrule(self, answers: &mut [Answer], has_claims: bool) {
        match self {
            Self::Violated(at, mut failure) if answers[at].status != Status::Failed => {
                // The solver may rely on the other obligations, so it has erred only if it proved them all.
                if let Some(diagnostic) = failure.diagnostic.as_mut().filter(|_| are_proved(answers)) {
                    let note =
                        format!("The solver accepted this, and the second look did not: {REPORT_A_BUG}.");
                    diagnostic.details.push(note);
                }
                answers[at] = *failure;
            }
            Self::Doubted(objection) if are_proved(answers) || has_claims => {
                answers.iter_mut().skip(1).for_each(|answer| answer.withdraw(&objection));
            }
            _ => {}
        }
    }
}

fn are_proved(answers: &[Answer]) -> bool {
    answers.iter().all(|answer| answer.status == Status::Proved)
}

fn objection(message: &str) -> Diagnostic {
    Diagnostic::warning("prove::second_look", format!("the second look withdraws the proof: {message}"))
}

/// What the prover takes to hold of all the invariant's states, if it is false of this one.
fn broken_hypothesis(rules: &Rules, probe: &Probe) -> Option<String> {
    let places = if rules.cx.system.certificate.always { &rules.shapes } else { &rules.live };
    let Some(point) = Point::under(rules, probe) else {
        return Some("a run reaches a state that the prover takes to be impossible".to_owned());
    };
    let is_missed = places.iter().all(|place| point.lies_in(place) == Some(false));
    is_missed
        .then(|| "a run reaches a state of the invariant that none of the prover's cases covers".to_owned())
}
