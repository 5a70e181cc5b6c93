//! The interpreter's own search for a violated obligation, at random places.

use rand::RngExt;

use super::places;
use crate::interpret::Generator;
use crate::refute::{Finding, Violation, examine_within};
use crate::rules::obligations;
use crate::system::{Obligation, Probe, Scope, System};

/// The operations spent on one requirement at one place.
const WORK: u64 = 200_000;

pub struct Refutation {
    /// It has only the requirement that is violated.
    pub obligation: Obligation,
    pub probe: Probe,
    pub violation: Violation,
}

/// Each requirement of a system as an obligation by itself.
pub fn requirements(system: &System) -> Vec<Obligation> {
    let apart = |whole: &Obligation| {
        let alone = |requirement| Obligation { requirements: vec![requirement], ..whole.clone() };
        whole.requirements.iter().cloned().map(alone).collect::<Vec<_>>()
    };
    obligations(system).iter().flat_map(apart).collect()
}

/// The violations at one choice of parameters and `states` states, some reachable and some not.
pub fn refutations(system: &System, states: usize, generator: &mut Generator) -> Vec<Refutation> {
    let (all, mut found) = (requirements(system), Vec::new());
    let mut try_at = |probe: &Probe| {
        for obligation in &all {
            let requirement = &obligation.requirements[0];
            if (requirement.region.scope == Scope::Parameters) == probe.state.is_none()
                && let Finding::Violated(violation) = examine_within(system, requirement, probe, WORK)
            {
                found.push(Refutation { obligation: obligation.clone(), probe: probe.clone(), violation });
            }
        }
    };
    let Some(start) = places::start(system, generator) else { return found };
    try_at(&Probe { r: Some(generator.random_range(0..3u8).into()), ..start.clone() });
    for _ in 0..states {
        let reached =
            generator.random_ratio(2, 3).then(|| places::reachable(system, &start.params, generator));
        let state = reached.flatten().unwrap_or_else(|| places::arbitrary(system, &start.params, generator));
        let mut probe = places::at(system, &start, state, generator);
        // Without a value of r, the least that meets the premise is taken.
        probe.r = probe.r.filter(|_| generator.random_ratio(1, 4));
        try_at(&probe);
    }
    found
}
