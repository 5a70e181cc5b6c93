//! The interpreter's own search for a violated obligation, at random places.

use rand::RngExt;

use super::places;
use crate::interpret::Generator;
use crate::refute::{Finding, Violation, examine_within};
use crate::system::{Condition, Probe, System};

/// The operations spent on one obligation at one place.
const WORK: u64 = 200_000;

const BEFORE_ANY_STATE: [Condition; 3] = [Condition::Defined, Condition::Init, Condition::Cb];
const AT_A_STATE: [Condition; 8] = {
    use Condition::*;
    [Defined, Invariant, Progress, A, B, Ca, Cb, Time]
};

#[derive(Debug)]
pub struct Refutation {
    pub condition: Condition,
    pub probe: Probe,
    pub violation: Violation,
}

/// The violations at one choice of parameters and `states` states, some reachable and some not.
pub fn refutations(system: &System, states: usize, generator: &mut Generator) -> Vec<Refutation> {
    let mut found = Vec::new();
    let mut try_at = |probe: &Probe, conditions: &[Condition]| {
        for &condition in conditions {
            if let Finding::Violated(violation) = examine_within(system, condition, None, probe, WORK) {
                found.push(Refutation { condition, probe: probe.clone(), violation });
            }
        }
    };
    let Some(start) = places::start(system, generator) else { return found };
    try_at(&Probe { r: Some(generator.random_range(0..3u8).into()), ..start.clone() }, &BEFORE_ANY_STATE);
    for _ in 0..states {
        let reached =
            generator.random_ratio(2, 3).then(|| places::reachable(system, &start.params, generator));
        let state = reached.flatten().unwrap_or_else(|| places::arbitrary(system, &start.params, generator));
        let mut probe = places::at(&start, state, generator);
        // Without a value of r, the least that meets the premise is taken.
        probe.r = probe.r.filter(|_| generator.random_ratio(1, 4));
        try_at(&probe, &AT_A_STATE);
    }
    found
}
