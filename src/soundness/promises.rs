//! What a proof promises of runs, held against the simulator.

use rand::RngExt;

use super::{Check, Counts, ensure, places};
use crate::interpret::Generator;
use crate::refute::expectation;
use crate::rules::obligations;
use crate::simulate::{Batch, Budget, Limits, Objective, Outcome, Plan, estimate};
use crate::system::{Claim, Probe, System};

/// The operations of one estimate.
const WORK: u64 = 1_000_000;

/// At some parameters: no run is stuck, undefined or outside the invariant, and no estimate contradicts a bound.
pub fn keeps_its_promises(system: &System, generator: &mut Generator, counts: &mut Counts) -> Check {
    let Some(start) = places::start(system, generator) else { return Ok(()) };
    let mut claims = system.certificate.claims.iter();
    let kept = reaches(system, &start, generator.random(), counts).and_then(|()| {
        claims.try_for_each(|claim| measures(system, claim, &start, generator.random(), counts))
    });
    kept.map_err(|error| format!("{error}\n{}", places::show(system, &start)))
}

fn reaches(system: &System, start: &Probe, seed: u64, counts: &mut Counts) -> Check {
    let limits = Limits { events: 500, time: f64::INFINITY, past_goal: false };
    let plan = Plan { system, params: &start.params, limits, seed };
    let summary = plan.run(Batch { runs: 300, work: WORK, jobs: 1, keep: 0 }, |_| {});
    let is_stuck = summary.stuck > 0 && system.certificate.goal.is_some();
    ensure(!is_stuck && summary.breach.is_none(), || format!("a run fails: {:?}", summary.breach))?;
    let Some(bound) = expectation(system, &obligations(system), "W", start) else { return Ok(()) };
    counts.add("time bounds that runs respect");
    let least = summary.least_time();
    ensure(least <= bound.value + bound.error + 1e-9, || format!("runs take {least}, above {}", bound.value))
}

fn measures(system: &System, claim: &Claim, start: &Probe, seed: u64, counts: &mut Counts) -> Check {
    let (model, params) = (&system.model, &start.params);
    let found = estimate(model, params, &claim.measure, &Budget { seed, ..Budget::of(WORK) });
    counts.add(format!("claims of {} that runs respect", claim.text.split('(').next().unwrap_or_default()));
    counts.add("claims that runs respect");
    let is_broken = match Objective::of(model, params, claim) {
        Some(objective) => objective.contradicted(&found).is_some(),
        None => matches!(found.outcome, Outcome::Stuck),
    };
    ensure(!is_broken, || format!("`{}` is proved, but runs give {found:?}", claim.text))
}
