//! Puts a proof to the interpreter's second look, whose objection overrides the solver.

use serde::{Deserialize, Serialize};

use super::Done;
use super::advice::{REPORT_A_BUG, counterexample};
use super::answer::Answer;
use super::point::Point;
use super::report::Status;
use crate::refute::{Objection, Review, second_look};
use crate::rules::{Refutation, Rules, time_witness};
use crate::solve::Solver;
use crate::source::Diagnostic;
use crate::system::{Obligation, Part, Probe, System, Value};
use crate::workers::{self, TIMED_OUT};

/// What the second look made of a proof.
#[derive(Default, Serialize, Deserialize)]
pub struct Look(Vec<Objected>);

#[derive(Serialize, Deserialize)]
enum Objected {
    /// The obligation at this position is false.
    Violated(usize, Box<Answer>),
    /// Runs contradict the time bound or something that the prover added, or the look did not end.
    Doubted(Part, Box<Diagnostic>),
}

impl Look {
    /// An objection to one part of a certificate ends the look at that part only, since the others may still be proved.
    pub fn take(rules: &Rules, obligations: &[Obligation], solver: &mut Solver, effort: u32) -> Self {
        let system = rules.cx.system;
        let mut mean = time_witness(system).and_then(|w| rules.mean_after_start(&w, solver));
        let (mut left, mut objections) = (obligations.to_vec(), Vec::new());
        while objections.is_empty() || left.iter().any(|it| it.part() != Part::Shared && it.is_complete) {
            let time_bound = |params: &[Value]| {
                let (mean, point) = (mean.as_ref()?, Point::under(rules, &Probe::at_start(params.to_vec()))?);
                (mean.free.is_empty() && point.truth(mean.converges)?).then_some(())?;
                Some(point.number(mean.value())?.to_f64())
            };
            let review = Review {
                effort,
                hypotheses: &|probe| broken_hypothesis(rules, probe),
                time_bound: &time_bound,
            };
            let Some(objection) = second_look(system, &left, &review) else { break };
            let objected = Objected::new(system, obligations, objection);
            let part = match objected {
                Objected::Violated(at, _) => obligations[at].part(),
                Objected::Doubted(part, _) => part,
            };
            objections.push(objected);
            objections = Self(objections).secured().0;
            left.iter_mut().filter(|it| it.falls_with(part)).for_each(|it| it.is_complete = false);
            mean = mean.filter(|_| part != Part::Reach);
        }
        Self(objections)
    }

    /// Hands in what has been found, so that it stands even if the look at the other parts does not end.
    fn secured(mut self) -> Self {
        let found = self.0.len();
        self.0.extend(Self::unfinished(TIMED_OUT).0);
        let so_far = Done::Looked(self);
        workers::interim(&so_far);
        let Done::Looked(mut look) = so_far else { unreachable!("it was made just above") };
        look.0.truncate(found);
        look
    }

    pub fn unfinished(reason: &str) -> Self {
        let help = "raise `--timeout`, or do without it by `--second-look 0`";
        let objection = objection(&format!("it did not end, as {reason}")).help(help);
        Self(vec![Objected::Doubted(Part::Shared, Box::new(objection))])
    }

    pub fn has_violation(&self) -> bool {
        self.0.iter().any(|objected| matches!(objected, Objected::Violated(..)))
    }

    /// The hypotheses and the bound rest on the obligations, so a doubt matters only if its part is otherwise proved.
    /// It then withdraws everything, since the error may lie in what all parts share.
    pub fn overrule(self, obligations: &[Obligation], answers: &mut [Answer]) {
        let is_proved = |part: Part, answers: &[Answer]| {
            let mut owed = obligations.iter().zip(answers).filter(|(it, _)| it.serves(part));
            owed.all(|(_, answer)| answer.status == Status::Proved)
        };
        for objected in self.0 {
            match objected {
                Objected::Violated(at, mut failure) if answers[at].status != Status::Failed => {
                    // The solver may rely on the other obligations, so it has erred only if it proved them all.
                    if let Some(diagnostic) = failure.diagnostic.as_mut().filter(|_| are_proved(answers)) {
                        let note =
                            format!("The solver accepted this, and the second look did not: {REPORT_A_BUG}.");
                        diagnostic.details.push(note);
                    }
                    answers[at] = *failure;
                }
                Objected::Violated(..) => {}
                Objected::Doubted(part, objection) => {
                    let mut parts = obligations.iter().filter(|it| it.falls_with(part)).map(Obligation::part);
                    if are_proved(answers) || parts.any(|own| own != Part::Shared && is_proved(own, answers))
                    {
                        answers.iter_mut().skip(1).for_each(|answer| answer.withdraw(&objection));
                    }
                }
            }
        }
    }
}

impl Objected {
    fn new(system: &System, obligations: &[Obligation], found: Objection) -> Self {
        let (part, probe, message) = match found {
            Objection::Violated { obligation: at, requirement, probe, violation } => {
                let requirement = obligations[at].requirements[requirement].clone();
                let refutation = Refutation { requirement, probe: Some(probe), violation };
                return Self::Violated(
                    at,
                    Box::new(Answer::failed(system, &obligations[at], refutation, false)),
                );
            }
            Objection::Doubted { part, probe, message } => (part, probe, message),
        };
        let details = counterexample::described("Seen at:", &system.model, &obligations[0], &probe);
        let help = format!("the solver and the interpreter disagree: {REPORT_A_BUG}");
        Self::Doubted(part, Box::new(Diagnostic { details, ..objection(&message).help(help) }))
    }
}

fn are_proved(answers: &[Answer]) -> bool {
    answers.iter().all(|answer| answer.status == Status::Proved)
}

/// The code of a diagnostic that withdraws a proof.
pub const WITHDRAWN: &str = "prove::second_look";

fn objection(message: &str) -> Diagnostic {
    Diagnostic::warning(WITHDRAWN, format!("the second look withdraws the proof: {message}"))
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
