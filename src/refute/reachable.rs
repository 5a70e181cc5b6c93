//! Looks for a run that leads to a violation, so that a report can tell a weak invariant from a wrong witness.

use super::examine::examine_within;
use super::finding::Finding;
use super::walk::{Visit, walk};
use crate::interpret::show;
use crate::system::{Probe, Requirement, System};

/// The runs of a search, the steps of each, the states that it examines, and the operations spent on each of those.
const SEARCH_RUNS: u64 = 16;
const SEARCH_STEPS: usize = 20;
const SEARCH_STATES: usize = 80;
const SEARCH_WORK: u64 = 60_000;
/// Where that leaves it open, a few states get a closer look. After those, the search ends.
const CLOSER_LOOKS: usize = 4;
const CLOSER_WORK: u64 = 1_500_000;

/// Looks for a run at the probe's parameters that leads to a state where the requirement is violated too.
/// Gives a line for each event up to that state.
pub fn reachable(system: &System, requirement: &Requirement, probe: &Probe) -> Option<Vec<String>> {
    probe.state.as_ref()?;
    let mut looks = 0..CLOSER_LOOKS;
    let mut violated = |place: &Probe| {
        let mut finding = examine_within(system, requirement, place, SEARCH_WORK);
        if matches!(finding, Finding::Unsure | Finding::Suspected(_)) {
            looks.next()?;
            finding = examine_within(system, requirement, place, CLOSER_WORK);
        }
        Some(matches!(finding, Finding::Violated(_) | Finding::Suspected(_)))
    };
    let runs: Vec<_> =
        (0..SEARCH_RUNS).map(|run| walk(system, &probe.params, run, SEARCH_STEPS, true).0).collect();
    // Earlier steps come first, so that the trace is short. States that differ only in the clock count once.
    let mut seen = Vec::new();
    for step in 0..=SEARCH_STEPS {
        for run in &runs {
            let Some(Visit { probe: place @ Probe { state: Some(state), .. }, .. }) = run.get(step) else {
                continue;
            };
            let winner = requirement.region.before.and(place.winner.as_ref()).map(|(source, _)| *source);
            let key = (&state.vars, &state.events, &state.sources, winner);
            if seen.len() == SEARCH_STATES || seen.contains(&key) {
                continue;
            }
            seen.push(key);
            let at_level = || Probe { r: probe.r.clone(), ..place.clone() };
            if violated(place)? || (probe.r.is_some() && violated(&at_level())?) {
                let lines: Vec<_> = run[..=step].iter().map(|visit| visit.cells.clone()).collect();
                return Some(show::table(&lines));
            }
        }
    }
    None
}
