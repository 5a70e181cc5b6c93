//! The rules against the interpreter, on random models: an obligation that is violated at a state is not proved,
//! even if it is asked of little more than that state.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::generate::Writer;
use super::pins::{NO_ROOM, pinned};
use super::refute::{Refutation, refutations, requirements};
use super::{Check, Counts, in_worker, places, rounds};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::number::{Rat, from_f64};
use crate::prove::Point;
use crate::refute::{Finding, Question, before_step, estimate, examine};
use crate::rules::{Judgement, Place, Rules, obligations};
use crate::solve::{Settings, Solver};
use crate::system::{Condition, Form, Obligation, Probe, System, Value};

/// How far a mean is put on the wrong side of its bound, or on the right side.
const MARGIN: f64 = 1e-3;

/// Judges an obligation on the states around a probe. Most unknowns have their values there.
fn judge_near(
    system: &System,
    obligation: &Obligation,
    probe: &Probe,
    generator: &mut Generator,
) -> Result<Judgement, String> {
    let solver = &mut Solver::new(Settings::default());
    let mut rules = Rules::new(system, solver);
    let point = Point::under(&rules, probe).ok_or(NO_ROOM)?;
    let share = *[0.9, 1.0, 1.0].choose(generator).unwrap();
    let pins = pinned(&point, |_| share, generator);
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
    Ok(rules.judge(obligation, solver))
}

/// The interpreter tries a body with each source that may win, but the pins name the one source that runs it. So what
/// is owed of every run is proved at a state only if it is proved with each posted source in that place.
fn judge_with_any_winner(
    system: &System,
    obligation: &Obligation,
    probe: &Probe,
    generator: &mut Generator,
) -> Result<Judgement, String> {
    let mut judgement = judge_near(system, obligation, probe, generator)?;
    let is_about_runs = matches!(
        obligation.requirements[0].form,
        Form::BodyDefined(_) | Form::KeepsInvariant(_) | Form::Measurable(_)
    );
    let Some(state) = probe.state.as_ref().filter(|_| is_about_runs) else { return Ok(judgement) };
    for source in 0..state.sources.len() {
        if matches!(judgement, Judgement::Proved) {
            let named = Probe { winner: Some((source, state.now.clone())), ..probe.clone() };
            judgement = judge_near(system, obligation, &named, generator)?;
        }
    }
    Ok(judgement)
}

/// A random system, with its text.
fn random(clauses: usize, risky: bool, generator: &mut Generator) -> (System, String) {
    let mut writer = Writer::new(generator);
    writer.risky = risky;
    let (model, certs) = (writer.model(), writer.certificate(clauses));
    (system(&model, &certs), model + &certs)
}

/// Markov's inequality proves a descent only together with `A`.
fn has_positive_variant(system: &System) -> bool {
    let solver = &mut Solver::new(Settings::default());
    let rules = Rules::new(system, solver);
    let mut signs = obligations(system).into_iter().filter(|it| it.condition == Condition::A);
    signs.all(|it| !matches!(rules.judge(&it, solver), Judgement::Failed(_)))
}

fn is_not_proved(
    (system, text): &(System, String),
    found: &Refutation,
    generator: &mut Generator,
    counts: &mut Counts,
) -> Check {
    let (Refutation { obligation, probe, violation }, name) = (found, found.obligation.condition.name());
    let checked = in_worker(generator, counts, |generator, counts| {
        match judge_with_any_winner(system, obligation, probe, generator)? {
            Judgement::Proved if obligation.condition == Condition::Cb && !has_positive_variant(system) => {
                counts.add("violations of Cb that rest on one of A");
            }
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
        found.sort_by_key(|found| found.obligation.condition);
        let mut groups = found.chunk_by(|a, b| a.obligation.condition == b.obligation.condition);
        groups.try_for_each(|alike| is_not_proved(&case, alike.choose(generator).unwrap(), generator, counts))
    });
}

/// The probe with `lift` or `least` so set that the mean passes its bound by this much.
fn tightened(system: &System, form: &Form, probe: &Probe, excess: f64) -> Option<Probe> {
    let mut probe = probe.clone();
    probe.params[0] = Value::Number(Rat::ZERO);
    let (param, value) = match form {
        Form::Descent(descent) => {
            let chance = estimate(system, Question::Descent(descent), descent.variant.is_per_proc(), &probe)?;
            (1, chance.value + excess)
        }
        Form::Drift(drift) => {
            let witness = drift.witness.as_ref()?;
            let mean = estimate(system, Question::Drift(drift), witness.is_per_proc(), &probe)?;
            (0, mean.value - excess - before_step(system, witness, &probe)?)
        }
        _ => return None,
    };
    probe.params[param] = Value::Number(from_f64((value * 1e4).round())? / Rat::from(10_000));
    Some(probe)
}

#[test]
fn an_inequality_that_fails_by_a_hair_is_not_proved() {
    let wanted = [
        ("violations judged failed", 12),
        ("violations of bound", 3),
        ("twins that hold by a hair, proved", 4),
    ];
    rounds(&wanted, |generator, counts| {
        let case @ (system, _) = &random(0, false, generator);
        let start = places::start(system, generator).unwrap();
        let fresh = system.model.vars.iter().position(|var| var.name == "fresh").unwrap();
        for obligation in requirements(system) {
            let requirement = &obligation.requirements[0];
            let mut state = places::arbitrary(system, &start.params, generator);
            state.vars[fresh] = Value::Bool(true);
            let probe = places::at(system, &start, state, generator);
            let [Some(probe), Some(twin)] =
                [MARGIN, -MARGIN].map(|excess| tightened(system, &requirement.form, &probe, excess))
            else {
                continue;
            };
            let Finding::Violated(violation) = examine(system, requirement, &probe) else { continue };
            let found = Refutation { obligation, probe, violation };
            is_not_proved(case, &found, generator, counts)?;
            in_worker(generator, counts, |generator, counts| {
                if let Ok(Judgement::Proved) = judge_near(system, &found.obligation, &twin, generator) {
                    counts.add("twins that hold by a hair, proved");
                }
                Ok(())
            })?;
        }
        Ok(())
    });
}
