//! Looks for a run that leads to a violation, so that a report can tell a weak invariant from a wrong witness.

use super::examine::examine_within;
use super::finding::Finding;
use crate::interpret::show;
use crate::simulate::stations;
use crate::system::{Condition, Probe, ProcId, System};

/// The runs of a search, the steps of each, the states that it examines, and the operations spent on each of those.
const SEARCH_RUNS: u64 = 16;
const SEARCH_STEPS: u64 = 20;
const SEARCH_STATES: usize = 80;
const SEARCH_WORK: u64 = 60_000;
/// Where that leaves it open, a few states get a closer look. After those, the search ends.
const CLOSER_LOOKS: usize = 4;
const CLOSER_WORK: u64 = 1_500_000;

/// Looks for a run at the probe's parameters that leads to a state where the obligation is violated too.
/// Gives a line for each event up to that state.
pub fn search(
    system: &System,
    probe: &Probe,
    condition: Condition,
    proc: Option<ProcId>,
) -> Option<Vec<String>> {
    probe.state.as_ref()?;
    let mut looks = 0..CLOSER_LOOKS;
    let mut violated = |mut place: Probe| {
        let examine = |place: &Probe, work| examine_within(system, condition, proc, place, work);
        let mut finding = examine(&place, SEARCH_WORK);
        if matches!(finding, Finding::Outside) && place.r.take().is_some() {
            finding = examine(&place, SEARCH_WORK);
        }
        if matches!(finding, Finding::Unsure) {
            looks.next()?;
            finding = examine(&place, CLOSER_WORK);
        }
        Some(matches!(finding, Finding::Violated(_)))
    };
    let runs: Vec<_> = (0..SEARCH_RUNS).map(|run| places(system, probe, run)).collect();
    // Earlier steps come first, so that the trace is short. States that differ only in the clock count once.
    let mut seen = Vec::new();
    for step in 0..=SEARCH_STEPS as usize {
        for run in &runs {
            let Some((place @ Probe { state: Some(state), .. }, _)) = run.get(step) else { continue };
            let winner = place.winner.as_ref().map(|(source, _)| *source);
            let key = (&state.vars, &state.events, &state.sources, winner);
            if seen.len() < SEARCH_STATES && !seen.contains(&key) {
                seen.push(key);
                if violated(place.clone())? {
                    return Some(show::table(
                        &run[..=step].iter().map(|(_, cells)| cells.clone()).collect::<Vec<_>>(),
                    ));
                }
            }
        }
    }
    None
}

/// Each state of a run as a probe that names the next winner, with its line in the trace.
fn places(system: &System, like: &Probe, run: u64) -> Vec<(Probe, Vec<String>)> {
    let mut places: Vec<(Probe, Vec<String>)> = Vec::new();
    for station in stations(system, &like.params, run, SEARCH_STEPS, 3) {
        if let Some((before, _)) = places.last_mut().filter(|_| system.certificate.witnesses.is_per_proc()) {
            before.winner = station.source.map(|source| (source, station.state.now.clone()));
        }
        let probe = Probe { state: Some(station.state), winner: None, draws: Vec::new(), ..like.clone() };
        places.push((probe, station.cells));
    }
    places
}
