//! One requirement at one concrete place: its region, and then its form.

use super::enclosure::Enclosure;
use super::examiner::Examiner;
use super::facts::well_formed;
use super::finding::{Finding, Violation};
use super::inequality;
use super::law::Law;
use super::numeric::{Estimate, mean};
use super::outcome_search::Find;
use super::place::Place;
use super::posts::{could_be_posted, postable};
use super::script::{Lazy, Script, Scripted, WAIT, WINNER};
use super::step::Question;
use crate::interpret::show::{self, short};
use crate::interpret::{Breach, Run, Scalar, Stop};
use crate::system::{
    Amount, Compare, ExprKind, Form, Obligation, Operand, Probe, Requirement, Scope, System, Test,
};

/// The operations that one method of averaging may take: about a tenth of a second.
const WORK: u64 = 8_000_000;

/// Checks one requirement at one place.
pub fn examine(system: &System, requirement: &Requirement, probe: &Probe) -> Finding {
    examine_within(system, requirement, probe, WORK)
}

/// [`examine`] with another limit on the work.
pub fn examine_within(system: &System, requirement: &Requirement, probe: &Probe, work: u64) -> Finding {
    if !well_formed(&system.model, probe) {
        return Finding::Outside;
    }
    let check = || {
        let postable = &postable(&system.model, &probe.params)?;
        let exact = Place::new(system, probe, postable, Script::new());
        let mut examiner = Examiner { requirement, exact, postable, work };
        let is_inside = match examiner.exact.machine.first_false(&system.model.assumptions) {
            Err(Stop::Undefined(fault)) if matches!(requirement.form, Form::AssumptionsDefined) => {
                return Ok(Finding::Violated(examiner.undefined(*fault)));
            }
            broken => {
                broken?.is_none() && probe.state.as_ref().is_none_or(|state| could_be_posted(postable, state))
            }
        };
        if is_inside && examiner.exact.enter(&requirement.region)? {
            form(&mut examiner)
        } else {
            Ok(Finding::Outside)
        }
    };
    match check() {
        Ok(finding) => finding,
        Err(Stop::Undefined(_)) => Finding::Outside,
        Err(_) => Finding::Unsure,
    }
}

/// The mean after the step from the probe of the first witness with this name that owes a drift, whether or not the
/// invariant holds there. None if there is no step, or the mean is undefined or beyond the work allowed.
pub fn expectation(
    system: &System,
    obligations: &[Obligation],
    name: &str,
    probe: &Probe,
) -> Option<Estimate> {
    let mut requirements = obligations.iter().flat_map(|obligation| &obligation.requirements);
    let witness = requirements.find_map(|requirement| match &requirement.form {
        Form::Drift(drift) => drift.witness.as_ref().filter(|witness| witness.name == name),
        _ => None,
    })?;
    estimate(system, Question::After(witness), witness.is_per_proc(), probe)
}

/// Likewise for any quantity. The step may start as the probe's next event is about to run.
pub fn estimate(system: &System, question: Question, is_per_proc: bool, probe: &Probe) -> Option<Estimate> {
    well_formed(&system.model, probe).then_some(())?;
    let (mut exact, mut rough) = (ready(system, is_per_proc, probe)?, ready(system, is_per_proc, probe)?);
    mean(&mut exact, &mut rough, question, WORK).ok().map(|mean| mean.estimate)
}

/// The value of a witness where that step starts.
#[cfg(test)]
pub fn before_step(system: &System, witness: &crate::system::Function, probe: &Probe) -> Option<f64> {
    Some(ready::<Enclosure>(system, witness.is_per_proc(), probe)?.before_step(witness).ok()?.to_f64())
}

/// The place from which a step starts, if there is a step.
fn ready<'a, N: Scalar>(system: &'a System, is_per_proc: bool, probe: &'a Probe) -> Option<Scripted<'a, N>> {
    let mut place = Place::new(system, probe, &postable(&system.model, &probe.params).ok()?, Script::new());
    let next = if is_per_proc && !place.is_start { Some(place.next_proc()?) } else { None };
    (place.move_before(next).ok()? && !place.is_stuck().ok()?).then_some(place)
}

fn form(examiner: &mut Examiner) -> Run<Finding> {
    match &examiner.requirement.form {
        Form::Satisfiable | Form::AssumptionsDefined | Form::Enclosed => Ok(Finding::Holds),
        Form::BodyDefined(proc) => outcomes(examiner, Question::Faults(*proc)),
        Form::KeepsInvariant(proc) => outcomes(examiner, Question::Escapes(*proc)),
        Form::Defined(operand) => match examiner.exact.value(operand) {
            Err(Stop::Undefined(fault)) => Ok(Finding::Violated(examiner.undefined(*fault))),
            value => value.map(|_| Finding::Holds),
        },
        Form::Fact(test) if examiner.exact.test(test)? => Ok(Finding::Holds),
        Form::Fact(test) => {
            denial(examiner, test).map(|message| Finding::Violated(examiner.violation(message)))
        }
        _ if examiner.exact.is_stuck()? => Ok(Finding::Outside),
        Form::Measurable(Amount::Observed(series, clause)) => {
            outcomes(examiner, Question::Mismeasures(*series, clause))
        }
        Form::Measurable(Amount::Integral(clause)) => {
            let Some(fault) = examiner.exact.misintegrates(clause)? else { return Ok(Finding::Holds) };
            let details =
                vec![format!("It is read as the clock runs, at time {}.", examiner.exact.machine.world.now)];
            Ok(Finding::Violated(Violation { details, ..examiner.undefined(fault) }))
        }
        Form::Drift(drift) => inequality::drift(examiner, drift),
        Form::Descent(descent) => inequality::descent(examiner, descent),
        Form::Start(start) => inequality::start(examiner, start),
    }
}

/// Says that a fact is false.
fn denial(examiner: &mut Examiner, test: &Test) -> Run<String> {
    let (place, region) = (&mut examiner.exact, &examiner.requirement.region);
    let outside = if region.scope == Scope::Live { " outside the goal" } else { "" };
    let (a, relation, b) = match test {
        Test::Pending => {
            return Ok(format!("the invariant admits a state{outside} where nothing is pending"));
        }
        Test::Is(condition, wanted) => {
            return Ok(format!("{} is {}, where it must be {wanted}", condition.name, !wanted));
        }
        Test::Compare(a, relation, b) => (a, *relation, b),
    };
    let value = place.operand(a)?;
    let level = place.level.as_ref().map(|level| format!("({level})"));
    if matches!(&b.clause.expr.kind, ExprKind::Number(number) if number.is_zero()) && b.name == "0" {
        let name =
            level.filter(|_| a.takes_level).map_or(a.name.clone(), |level| a.name.replace("(r)", &level));
        return Ok(match relation {
            Compare::Gt if !outside.is_empty() => {
                format!("{name} is {value}{outside}, where it must be positive")
            }
            Compare::Gt => format!("{name} is {value}, which is not positive"),
            Compare::Ge => format!("{name} is {value}, which is negative"),
            _ => format!("{name} is {value}, which {} 0", opposite(relation)),
        });
    }
    let fact = format!("{} {} {}", valued(place, a)?, opposite(relation), valued(place, b)?);
    Ok(match region.premises.last() {
        Some(Test::Compare(x, Compare::Le, r)) => {
            format!("{} is at most {}, but {fact}", valued(place, x)?, valued(place, r)?)
        }
        _ if test.takes_level() => {
            format!("at r = {}, {fact}", place.level.as_ref().unwrap_or(&Lazy::zero()))
        }
        _ => fact,
    })
}

fn valued(place: &mut Scripted<Enclosure>, operand: &Operand) -> Run<String> {
    let value = place.operand(operand)?.to_string();
    Ok(if value == operand.name { value } else { format!("{} = {value}", operand.name) })
}

fn opposite(relation: Compare) -> &'static str {
    match relation {
        Compare::Eq => "differs from",
        Compare::Ne => "equals",
        Compare::Lt => "is not below",
        Compare::Le => "exceeds",
        Compare::Gt => "is not above",
        Compare::Ge => "is below",
    }
}

/// What almost every outcome of a step must meet.
fn outcomes(examiner: &mut Examiner, question: Question) -> Run<Finding> {
    let Some(Find { breach, choices }) = examiner.search(question, examiner.work)? else {
        return Ok(Finding::Holds);
    };
    let place = &examiner.exact;
    let (model, world) = (&place.system.model, &place.machine.world);
    let name = place.winner.map_or("p0", |proc| &model.procs[proc].name);
    let time =
        world.now.known().map_or("at a random time".to_owned(), |now| format!("at time {}", short(now)));
    let mut rows = vec![vec![format!("{name} runs"), time]];
    for (_, law, outcome) in choices.iter().filter(|(choice, ..)| ![WINNER, WAIT].contains(choice)) {
        if let Law::Draw(distribution) = law {
            let drawn = format!("{} from {}", short(outcome), show::distribution(distribution));
            rows.push(vec!["and draws".to_owned(), drawn]);
        }
    }
    if !model.vars.is_empty() {
        rows.push(vec!["variables then".to_owned(), show::vars(model, world)]);
    }
    rows.push(vec!["pending then".to_owned(), show::pending(model, world)]);
    let violation = match breach {
        Breach::Fault(fault) => examiner.undefined(fault),
        Breach::Invariant(span) => {
            let message = format!("this clause of the invariant is false after `{name}`");
            Violation { span, ..examiner.violation(message) }
        }
    };
    Ok(Finding::Violated(Violation { proc: place.winner, details: show::table(&rows), ..violation }))
}
