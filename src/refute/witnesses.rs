//! The conditions on the witnesses at one live state: `A`, `B`, `Ca`, `Cb` and `time`.

use std::cmp::Ordering;

use super::examine::Examiner;
use super::finding::{Finding, Violation, owner, violated, violation};
use super::mean::{Estimate, mean};
use super::outcome_search::hunt;
use super::replay::{Exact, Quantity, Question, Trial};
use crate::interpret::show::short;
use crate::interpret::{Run, Scalar, Stop};
use crate::number::Interval;
use crate::system::{Clause, Condition};

/// A violation that rests on quadrature must be this many times its error.
const CLEARANCE: f64 = 4.0;

impl<'a> Examiner<'a> {
    pub fn positive_assistants(&self, trial: &mut Exact, r: &Interval) -> Run<Option<Finding>> {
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

    pub fn witnesses(&self, condition: Condition, trial: &mut Exact<'a>) -> Run<Finding> {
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
