//! One obligation at one concrete place: its premises, then its conclusion.

use std::cmp::Ordering;

use super::hunt::{Find, hunt};
use super::law::Law;
use super::mean::{Estimate, mean};
use super::script::{WAIT, WINNER};
use super::show::{self, short};
use super::trial::{Breach, Quantity, Question, Trial};
use super::{Fault, Run, Scalar, Stop, facts};
use crate::number::Interval;
use crate::source::Span;
use crate::system::{Clause, Condition, Probe, ProcId, System};

/// The operations that one method of averaging may take: about a tenth of a second.
pub const WORK: u64 = 8_000_000;
/// A violation that rests on quadrature must be this many times its error.
const CLEARANCE: f64 = 4.0;

#[derive(Clone, Debug)]
pub enum Finding {
    /// No violation shows here. That is no proof: a tight inequality holds only to within the error.
    Holds,
    /// The probe breaks the assumptions, the types, the built-in facts or the condition's premises.
    Outside,
    Unsure,
    Violated(Violation),
}

#[derive(Clone, Debug)]
pub struct Violation {
    /// Whether it was found in exact and interval arithmetic alone.
    pub rigorous: bool,
    /// The offending clause or operation.
    pub span: Span,
    /// The procedure to point at as well.
    pub proc: Option<ProcId>,
    pub message: String,
    pub details: Vec<String>,
    pub help: String,
}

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

struct Examiner<'a> {
    system: &'a System,
    proc: Option<ProcId>,
    probe: &'a Probe,
    work: u64,
}

type Exact<'a> = Trial<'a, Interval>;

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

    fn positive_assistants(&self, trial: &mut Exact, r: &Interval) -> Run<Option<Finding>> {
        let certificate = &self.system.certificate;
        for (name, clause) in [("d", &certificate.d), ("eps", &certificate.eps)] {
            let Some(clause) = clause else { continue };
            let value = trial.assistant(clause, r)?;
            if is(&value, Ordering::is_le, &Interval::zero())? {
                let message = format!("{name}({}) is {}, which is not positive", short(r), short(&value));
                let help = format!(
                    "`{name}` must be positive for every r >= 0, and for all parameters that meet the assumptions"
                );
                return Ok(Some(violated(trial, clause.span, message, &help)));
            }
        }
        Ok(None)
    }

    /// The conditions on a live state.
    fn witnesses(&self, condition: Condition, trial: &mut Exact<'a>) -> Run<Finding> {
        let (certificate, witness, zero) = (&self.system.certificate, trial.witness()?, Interval::zero());
        let clauses = (&witness.v, &witness.u, &witness.w);
        match (condition, clauses) {
            (Condition::A, (v, u, _)) => {
                let v = if trial.is_exempt()? { &None } else { v };
                for (name, clause, help) in [
                    ("V", v, "raise V here, exempt this state, or exclude it in the invariant"),
                    ("U", u, "raise U here, or exclude this state in the invariant"),
                ] {
                    let Some(clause) = clause else { continue };
                    let value = trial.read(clause)?;
                    if is(&value, Ordering::is_le, &zero)? {
                        let message = format!(
                            "{name} is {} outside the goal, where it must be positive",
                            short(&value)
                        );
                        return Ok(violated(trial, clause.span, message, help));
                    }
                }
                Ok(Finding::Holds)
            }
            (Condition::B, (Some(v), ..)) if !trial.is_exempt()? => self.drift(trial, v, Quantity::V),
            (Condition::Ca, (v, Some(u), _)) => {
                let v = match v {
                    _ if trial.is_exempt()? => zero,
                    Some(v) => trial.read(v)?,
                    None => return Ok(Finding::Outside),
                };
                self.bounded(trial, &v, u)
            }
            (Condition::Cb, (_, Some(u), _)) => match (&certificate.d, &certificate.eps) {
                (Some(d), Some(eps)) => self.descent(trial, u, d, eps),
                _ => Ok(Finding::Outside),
            },
            (Condition::Time, (.., Some(w))) => {
                let value = trial.read(w)?;
                if value.order(&zero).is_ok_and(Ordering::is_lt) {
                    let message = format!("W is {}, which is negative", short(&value));
                    return Ok(violated(
                        trial,
                        w.span,
                        message,
                        "W bounds the clock at the goal: try `now() + ...`",
                    ));
                }
                self.drift(trial, w, Quantity::W)
            }
            _ => Ok(Finding::Outside),
        }
    }

    /// V ≤ r implies U ≤ H(r).
    fn bounded(&self, trial: &mut Exact, v: &Interval, u: &Clause) -> Run<Finding> {
        let r = trial.r_or(&v.max(&Interval::zero()));
        let Some(h) = &self.system.certificate.h else { return Ok(Finding::Outside) };
        if self.probe.r.is_some() && is(v, Ordering::is_gt, &r)? {
            return Ok(Finding::Outside);
        }
        let (u, bound) = (trial.read(u)?, trial.assistant(h, &r)?);
        if !is(&u, Ordering::is_gt, &bound)? {
            return Ok(Finding::Holds);
        }
        let [v, r, u, bound] = [v, &r, &u, &bound].map(short);
        let message = format!("V = {v} is at most r = {r}, but U = {u} exceeds H(r) = {bound}");
        let help = if trial.is_exempt()? {
            "V counts as 0 on the exempt set, so H(0) must bound U on all of it: raise H, or exempt less"
        } else {
            "raise H, or add to V what U has and V lacks"
        };
        Ok(violated(trial, h.span, message, help))
    }

    /// E[witness after a step] ≤ witness.
    fn drift(&self, trial: &mut Exact, clause: &Clause, quantity: Quantity) -> Run<Finding> {
        let (name, help) = match quantity {
            Quantity::V => (
                "V",
                "weigh V so that the rises and falls in the table balance, exempt this state, or assume more of the parameters",
            ),
            _ => (
                "W",
                "W must fall by as much as the clock advances: raise what it adds to `now()`, or assume more of the parameters",
            ),
        };
        let before = trial.read(clause)?;
        let mean = mean(self.system, quantity, self.probe, self.work)?;
        let excess = match excess(&mean.estimate, &before, Ordering::Greater) {
            Ok(excess) => excess,
            Err(finding) => return Ok(finding),
        };
        let (before, after) = (short(&before), mean.estimate.show());
        let mut details = vec![format!("{name} before the step: {before}")];
        details.extend(mean.table);
        details.push(format!("E[{name} after] = {after} > {before}"));
        let message = format!("{name} rises by {excess} on average in one step");
        self.unless_escaping(
            trial,
            Violation {
                rigorous: mean.estimate.exact.is_some(),
                proc: owner(trial).or(mean.worst),
                details,
                ..violation(trial, clause.span, message, help)
            },
        )
    }

    /// U ≤ r implies P(U after a step ≤ U − d(r)) ≥ eps(r).
    fn descent(&self, trial: &mut Exact, u: &Clause, d: &Clause, eps: &Clause) -> Run<Finding> {
        let level = trial.read(u)?;
        let r = trial.r_or(&level);
        if is(&r, Ordering::is_lt, &Interval::zero())?
            || (self.probe.r.is_some() && is(&level, Ordering::is_gt, &r)?)
        {
            return Ok(Finding::Outside);
        }
        if let Some(finding) = self.positive_assistants(trial, &r)? {
            return Ok(finding);
        }
        let (drop, least) = (trial.assistant(d, &r)?, trial.assistant(eps, &r)?);
        let mean = mean(self.system, Quantity::Descent, self.probe, self.work)?;
        if let Err(finding) = excess(&mean.estimate, &least, Ordering::Less) {
            return Ok(finding);
        }
        let [target, level, r, drop, least] = [&(&level - &drop), &level, &r, &drop, &least].map(short);
        let probability = mean.estimate.show();
        let mut details = vec![format!("U before the step: {level}, with r = {r} and d(r) = {drop}")];
        details.extend(mean.table);
        details.push(format!("P(U after <= {target}) = {probability} < {least} = eps(r)"));
        let (span, message, help) = if mean.estimate.value == 0.0 {
            let help = "lower d, or give U a term that some outcome of this step reduces";
            (u.span, format!("U does not drop by d(r) = {drop} in this step"), help)
        } else {
            let message =
                format!("U drops by d(r) with probability {probability}, which is below eps(r) = {least}");
            (eps.span, message, "lower eps or d; both may depend on r and on the parameters")
        };
        self.unless_escaping(
            trial,
            Violation {
                rigorous: mean.estimate.exact.is_some(),
                proc: owner(trial).or(mean.worst),
                details,
                ..violation(trial, span, message, help)
            },
        )
    }

    /// Conditions on a step are asked only where there is one, and it stays in the invariant or the goal.
    fn unless_escaping(&self, trial: &mut Exact, violation: Violation) -> Run<Finding> {
        let mut rough = Trial::at_witness(self.system, self.probe).ok_or(Stop::Undecided)?;
        if trial.is_stuck()
            || matches!(
                hunt(trial, &mut rough, Question::Escapes(None), self.probe, self.work / 4),
                Ok(Some(_))
            )
        {
            return Ok(Finding::Outside);
        }
        Ok(Finding::Violated(violation))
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

fn is(a: &Interval, relation: fn(Ordering) -> bool, b: &Interval) -> Run<bool> {
    a.order(b).map(relation)
}

/// By how much the estimate lies on the wrong side of the bound, or else what to conclude.
fn excess(estimate: &Estimate, bound: &Interval, wrong: Ordering) -> Result<String, Finding> {
    if let Some(exact) = &estimate.exact {
        let difference = exact - bound;
        return if difference.sign() == Some(wrong) {
            Ok(short(&difference.abs()))
        } else {
            Err(Finding::Holds)
        };
    }
    let bound = bound.to_f64();
    let excess = (estimate.value - bound) * f64::from(wrong as i8);
    let error = estimate.error + 4.0 * f64::EPSILON * bound.abs();
    if excess > CLEARANCE * (error + if wrong.is_lt() { estimate.tail } else { 0.0 }) {
        return Ok(Estimate { value: excess, error, ..estimate.clone() }.show());
    }
    let clear = excess <= -error || error <= 1e-6 * bound.abs();
    Err(if clear && !estimate.is_open_ended() { Finding::Holds } else { Finding::Unsure })
}

fn read_witnesses(trial: &mut Exact) -> Run<()> {
    let witness = trial.witness()?;
    let v = if trial.is_exempt()? { &None } else { &witness.v };
    [v, &witness.u, &witness.w].into_iter().flatten().try_for_each(|clause| trial.read(clause).map(drop))
}

/// The procedure whose witness the trial reads.
fn owner(trial: &Exact) -> Option<ProcId> {
    trial.dequeued.as_ref().map(|event| event.proc)
}

fn violation(trial: &Exact, span: Span, message: String, help: &str) -> Violation {
    Violation {
        rigorous: true,
        span,
        proc: owner(trial),
        message,
        details: Vec::new(),
        help: help.to_owned(),
    }
}

fn violated(trial: &Exact, span: Span, message: String, help: &str) -> Finding {
    Finding::Violated(violation(trial, span, message, help))
}

fn undefined(fault: Fault, proc: Option<ProcId>, details: Vec<String>) -> Finding {
    let help = "rule this out with an `assume` or in the invariant, or guard it with an `if`".to_owned();
    Finding::Violated(Violation {
        rigorous: true,
        span: fault.span,
        proc,
        message: fault.message,
        details,
        help,
    })
}
