//! The rules against the interpreter, on random models: an obligation that is violated at a state is not proved,
//! even if it is asked of little more than that state.

use rand::seq::IndexedRandom;

use super::generate::Writer;
use super::point::Point;
use super::refute::{Refutation, refutations};
use super::{Check, Counts, ensure, in_worker, places, rounds};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::rules::{Judgement, Obligation, Place, Rules};
use crate::solve::{Settings, Solver};
use crate::system::System;

fn judge(system: &System, found: &Refutation, generator: &mut Generator, counts: &mut Counts) -> Check {
    let solver = &mut Solver::new(Settings::default());
    let mut rules = Rules::new(system, solver);
    let point = Point::of(&rules, &found.probe).ok_or("the arbitrary state does not cover this one")?;
    let share = *[0.9, 1.0, 1.0].choose(generator).unwrap();
    let pins = point.pinned(|_| share, generator);
    let around = |places: &[Place]| -> Vec<Place> {
        places.iter().filter(|place| point.lies_in(place) != Some(false)).filter_map(|place| place.narrowed(pins)).collect()
    };
    if found.probe.state.is_some() {
        (rules.shapes, rules.live) = (around(&rules.shapes), around(&rules.live));
        rules.start = None;
    } else {
        (rules.shapes, rules.live) = (Vec::new(), Vec::new());
        rules.start = around(rules.start.as_slice()).pop();
    }
    let name = found.condition.name();
    let is_concerned = |obligation: &Obligation| {
        obligation.condition == found.condition && obligation.proc.zip(found.violation.proc).is_none_or(|(a, b)| a == b)
    };
    let concerned = Obligation::all(system).into_iter().filter(is_concerned);
    let open = concerned.map(|obligation| rules.judge(obligation, solver)).find(|judged| !matches!(judged, Judgement::Proved));
    ensure(open.is_some(), || format!("{name} is proved, although {:#?}", found.violation))?;
    counts.add(format!("violations of {name}"));
    counts.add(if matches!(open, Some(Judgement::Failed(_))) { "judged failed" } else { "judged unknown" });
    Ok(())
}

#[test]
fn no_violated_obligation_is_proved() {
    let counts = rounds(10, |generator, counts| {
        let mut writer = Writer::new(generator);
        let (model, certs) = (writer.model(), writer.certificate(2));
        let system = system(&model, &certs);
        let mut found = refutations(&system, 8, generator);
        found.sort_by_key(|found| found.condition);
        for alike in found.chunk_by(|a, b| a.condition == b.condition) {
            let found = alike.choose(generator).unwrap();
            in_worker(generator, counts, |generator, counts| judge(&system, found, generator, counts))
                .map_err(|error| format!("{error}\n{model}\n{certs}\n{}", places::show(&system, &found.probe)))?;
        }
        Ok(())
    });
    counts.expect("judged failed", 10);
}
