//! One obligation at one concrete place: its premises, then its conclusion.

use super::facts;
use super::finding::{Finding, Violation, owner, undefined, violated, violation};
use super::mean::{Estimate, mean};
use super::outcome_search::{Find, hunt};
use super::replay::{Exact, Quantity, Question, Trial};
use super::script::{WAIT, WINNER};
use crate::interpret::law::Law;
use crate::interpret::show::{self, short};
use crate::interpret::{Breach, Run, Scalar, Stop};
use crate::number::Interval;
use crate::system::{Condition, Probe, ProcId, System};

/// The operations that one method of averaging may take: about a tenth of a second.
const WORK: u64 = 8_000_000;

/// Checks one obligation at one place. `proc` is the procedure whose witness is read or, for `invariant` and
/// `defined`, the one whose body is run. Without one, whichever the probe leads to is meant.
pub fn examine(system: &System, condition: Condition, proc: Option<ProcId>, probe: &Probe) -> Finding {
    examine_within(system, condition, proc, probe, WORK)
}

/// [`examine`] with another limit on the work.
pub fn examine_within(
    system: &System,
    condition: Condition,
    proc: Option<ProcId>,
    probe: &Probe,
    work: u64,
) -> Finding {
    if !facts::well_formed(&system.model, probe) {
        return Finding::Outside;
    }
    let examiner = Examiner { system, proc, probe, work };
    match examiner.examine(condition) {
        Ok(finding) => finding,
        Err(Stop::Undefined(fault)) if condition == Condition::Defined => undefined(*fault, None, Vec::new()),
        Err(Stop::Undefined(_)) => Finding::Outside,
        Err(_) => Finding::Unsure,
    }
}

/// The mean of a quantity over the step from the probe, whether or not the invariant holds there. `proc`, if
/// given, must be the procedure that the probe dequeues. None if it is undefined, or beyond the work allowed.
pub fn expectation(
    system: &System,
    quantity: Quantity,
    proc: Option<ProcId>,
    probe: &Probe,
) -> Option<Estimate> {
    facts::well_formed(&system.model, probe).then_some(())?;
    Examiner { system, proc, probe, work: WORK }.at_witness().filter(|trial| !trial.is_stuck())?;
    mean(system, quantity, probe, WORK).ok().map(|mean| mean.estimate)
}

/// V or W where the step from the probe starts.
#[cfg(test)]
pub fn before_step(system: &System, quantity: Quantity, probe: &Probe) -> Option<Interval> {
    let mut trial = Exact::at_witness(system, probe)?;
    let witness = trial.witness().ok()?;
    trial.read(if quantity == Quantity::V { &witness.v } else { &witness.w }.as_ref()?).ok()
}

pub(super) struct Examiner<'a> {
    pub system: &'a System,
    proc: Option<ProcId>,
    pub probe: &'a Probe,
    pub work: u64,
}

impl<'a> Examiner<'a> {
    fn examine(&self, condition: Condition) -> Run<Finding> {
        let certificate = &self.system.certificate;
        let mut trial = Exact::new(self.system, self.probe);
        if trial.machine.first_false(&self.system.model.assumptions)?.is_some() {
            return Ok(Finding::Outside);
        }
        if condition == Condition::Assumptions {
            return Ok(Finding::Holds);
        }
        if let Some(r) = self.probe.r.as_ref().map(Interval::from_rat) {
            if condition == Condition::Defined {
                for clause in [&certificate.h, &certificate.d, &certificate.eps].into_iter().flatten() {
                    trial.assistant(clause, &r)?;
                }
            } else if condition == Condition::Cb
                && let Some(finding) = self.positive_assistants(&mut trial, &r)?
            {
                return Ok(finding);
            }
        }
        let Some(state) = &self.probe.state else {
            return match condition {
                Condition::Init => self.outcomes(Question::Escapes(None)),
                Condition::Defined => self.outcomes(Question::Faults(None)),
                Condition::Cb if self.probe.r.is_some() => Ok(Finding::Holds),
                _ => Ok(Finding::Outside),
            };
        };
        // A state where the invariant is undefined is none of its states.
        let invariant = match trial.machine.first_false(&certificate.invariant) {
            Err(Stop::Undefined(_)) => false,
            broken => broken?.is_none(),
        };
        if !invariant || !facts::could_be_posted(&self.system.model, &self.probe.params, state)? {
            return Ok(Finding::Outside);
        }
        let live = !trial.in_goal()?;
        match condition {
            Condition::Invariant if live || certificate.always => self.outcomes(Question::Escapes(self.proc)),
            Condition::Defined if live || certificate.always => {
                if let Some(mut trial) = self.at_witness().filter(|_| live)
                    && let Err(Stop::Undefined(fault)) = read_witnesses(&mut trial)
                {
                    return Ok(undefined(*fault, owner(&trial), Vec::new()));
                }
                self.outcomes(Question::Faults(self.proc))
            }
            _ if !live => Ok(Finding::Outside),
            Condition::Progress => Ok(self.progress(&trial)),
            _ => self
                .at_witness()
                .map_or(Ok(Finding::Outside), |mut trial| self.witnesses(condition, &mut trial)),
        }
    }

    fn at_witness(&self) -> Option<Exact<'a>> {
        Exact::at_witness(self.system, self.probe)
            .filter(|trial| owner(trial).zip(self.proc).is_none_or(|(owner, proc)| owner == proc))
    }

    fn progress(&self, trial: &Exact) -> Finding {
        let certificate = &self.system.certificate;
        if !trial.is_stuck() {
            return Finding::Holds;
        }
        let clause = certificate.invariant.first().or(certificate.goal.as_ref());
        violated(
            trial,
            clause.map_or(self.system.model.start.span, |clause| clause.span),
            "the invariant admits a state outside the goal where nothing is pending".to_owned(),
            "if the model cannot stop there, say in the invariant what is pending, as in `count(P) >= 1`",
        )
    }

    /// The conditions that almost every outcome of a step must meet.
    fn outcomes(&self, question: Question) -> Run<Finding> {
        let mut trial = Exact::new(self.system, self.probe);
        let mut rough = Trial::new(self.system, self.probe);
        let Some(Find { breach, choices }) = hunt(&mut trial, &mut rough, question, self.probe, self.work)?
        else {
            return Ok(Finding::Holds);
        };
        let (model, world) = (&self.system.model, &trial.machine.world);
        let name = trial.winner.map_or("p0", |proc| &model.procs[proc].name);
        let mut rows = vec![match world.now.known() {
            Ok(now) => vec![format!("{name} runs"), format!("at time {}", short(now))],
            Err(_) => vec![format!("{name} runs"), "at a random time".to_owned()],
        }];
        for (_, law, outcome) in choices.iter().filter(|(choice, ..)| ![WINNER, WAIT].contains(choice)) {
            if let Law::Draw(distribution) = law {
                rows.push(vec![
                    "and draws".to_owned(),
                    format!("{} from {}", short(outcome), show::distribution(distribution)),
                ]);
            }
        }
        if !model.vars.is_empty() {
            rows.push(vec!["variables then".to_owned(), show::vars(model, world)]);
        }
        rows.push(vec!["pending then".to_owned(), show::pending(model, world)]);
        let details = show::table(&rows);
        let span = match breach {
            Breach::Fault(fault) => return Ok(undefined(fault, trial.winner, details)),
            Breach::Invariant(span) => span,
        };
        let help = match trial.winner {
            Some(_) => {
                "if the state before the step cannot occur, exclude it in the invariant; otherwise weaken this clause"
            }
            None => "weaken this clause, so that it holds of the state that `p0` leaves",
        };
        let message = format!("this clause of the invariant is false after `{name}`");
        Ok(Finding::Violated(Violation {
            proc: trial.winner,
            details,
            ..violation(&trial, span, message, help)
        }))
    }
}

fn read_witnesses(trial: &mut Exact) -> Run<()> {
    let witness = trial.witness()?;
    let v = if trial.is_exempt()? { &None } else { &witness.v };
    [v, &witness.u, &witness.w].into_iter().flatten().try_for_each(|clause| trial.read(clause).map(drop))
}
