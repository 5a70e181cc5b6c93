//! The rules against the interpreter, on random models: an obligation that is violated at a state is not proved,
//! even if it is asked of little more than that state.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::generate::Writer;
use super::point::Point;
use super::refute::{Refutation, refutations};
use super::{Check, Counts, in_worker, places, rounds};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::number::{Rat, from_f64};
use crate::refute::{Finding, Quantity, before_step, examine, expectation};
use crate::rules::{Judgement, Place, Rules, obligations};
use crate::solve::{Settings, Solver};
use crate::system::{Condition, Obligation, Probe, ProcId, System, Value};

/// How far a mean is put on the wrong side of its bound, or on the right side.
const MARGIN: f64 = 1e-3;

/// Judges a condition on the states around a probe. Most unknowns have their values there.
fn judge_near(
    system: &System,
    condition: Condition,
    proc: Option<ProcId>,
    probe: &Probe,
    generator: &mut Generator,
) -> Result<Judgement, String> {
    let solver = &mut Solver::new(Settings::default());
    let mut rules = Rules::new(system, solver);
    let point = Point::under(&rules, probe)?;
    let share = *[0.9, 1.0, 1.0].choose(generator).unwrap();
    let pins = point.pinned(|_| share, generator);
    let around = |places: &[Place]| -> Vec<Place> {
        places
            .iter()
            .filter(|place| point.lies_in(place) != Some(false))
            .filter_map(|place| place.narrowed(pins))
            .collect()
    };
    if probe.state.is_some() {
        (rules.start, rules.shapes, rules.live) = (None, around(&rules.shapes), around(&rules.live));
    } else {
        (rules.start, rules.shapes, rules.live) =
            (around(rules.start.as_slice()).pop(), Vec::new(), Vec::new());
    }
    let is_concerned = |obligation: &Obligation| {
        obligation.condition == condition && obligation.proc.zip(proc).is_none_or(|(a, b)| a == b)
    };
    let mut judged = obligations(system)
        .into_iter()
        .filter(is_concerned)
        .map(|obligation| rules.judge(&obligation, solver));
    Ok(judged.find(|judged| !matches!(judged, Judgement::Proved)).unwrap_or(Judgement::Proved))
}

/// A random system, with its text.
fn random(claims: usize, risky: bool, generator: &mut Generator) -> (System, String) {
    let mut writer = Writer::new(generator);
    writer.risky = risky;
    let (model, certs) = (writer.model(), writer.certificate(claims));
    (system(&model, &certs), model + &certs)
}

fn is_not_proved(
    (system, text): &(System, String),
    found: &Refutation,
    generator: &mut Generator,
    counts: &mut Counts,
) -> Check {
    let (Refutation { condition, probe, violation }, name) = (found, found.condition.name());
    let checked = in_worker(generator, counts, |generator, counts| {
        match judge_near(system, *condition, violation.proc, probe, generator)? {
            Judgement::Proved => return Err(format!("{name} is proved, although {violation:#?}")),
            Judgement::Failed(_) => counts.add("violations judged failed"),
            Judgement::Unknown(_) => counts.add("violations judged unknown"),
        }
        counts.add(format!("violations of {name}"));
        Ok(())
    });
    checked.map_err(|error| format!("{error}\n{text}\n{}", places::show(system, probe)))
}

#[test]
fn no_violated_obligation_is_proved() {
    let wanted = [("violations judged failed", 15)];
    rounds(&wanted, |generator, counts| {
        let case = random(generator.random_range(1..=2), generator.random(), generator);
        let mut found = refutations(&case.0, 16, generator);
        found.sort_by_key(|found| found.condition);
        let mut groups = found.chunk_by(|a, b| a.condition == b.condition);
        groups.try_for_each(|alike| is_not_proved(&case, alike.choose(generator).unwrap(), generator, counts))
    });
}

/// The probe with `lift` or `least` so set that the mean passes its bound by this much.
fn tightened(system: &System, quantity: Quantity, probe: &Probe, excess: f64) -> Option<Probe> {
    let mean = expectation(system, quantity, None, probe)?.value;
    let mut probe = probe.clone();
    let (param, value) = if quantity == Quantity::Descent {
        (1, mean + excess)
    } else {
        probe.params[0] = Value::Number(Rat::ZERO);
        (0, mean - excess - before_step(system, quantity, &probe)?.to_f64())
    };
    probe.params[param] = Value::Number(from_f64((value * 1e4).round())? / Rat::from(10_000));
    Some(probe)
}

#[test]
fn an_inequality_that_fails_by_a_hair_is_not_proved() {
    let wanted = [("violations judged failed", 12), ("twins that hold by a hair, proved", 4)];
    rounds(&wanted, |generator, counts| {
        let case @ (system, _) = &random(0, false, generator);
        let start = places::start(system, generator).unwrap();
        for (condition, quantity) in
            [(Condition::B, Quantity::V), (Condition::Cb, Quantity::Descent), (Condition::Time, Quantity::W)]
        {
            let mut state = places::arbitrary(system, &start.params, generator);
            let fresh = system.model.vars.iter().position(|var| var.name == "fresh").unwrap();
            state.vars[fresh] = Value::Bool(true);
            let probe = places::at(&start, state, generator);
            let [Some(probe), Some(twin)] =
                [MARGIN, -MARGIN].map(|excess| tightened(system, quantity, &probe, excess))
            else {
                continue;
            };
            let Finding::Violated(violation) = examine(system, condition, None, &probe) else { continue };
            let proc = violation.proc;
            is_not_proved(case, &Refutation { condition, probe, violation }, generator, counts)?;
            in_worker(generator, counts, |generator, counts| {
                if let Ok(Judgement::Proved) = judge_near(system, condition, proc, &twin, generator) {
                    counts.add("twins that hold by a hair, proved");
                }
                Ok(())
            })?;
        }
        Ok(())
    });
}
