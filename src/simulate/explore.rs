//! Short runs in exact arithmetic, which show what states a model reaches.

use super::walk::{Ending, Limits, Moment, Walker};
use crate::interpret::{Data, Float, Scalar, World, show};
use crate::number::Interval;
use crate::refute::{Breach, Finding, examine_within};
use crate::system::{Condition, Probe, ProcId, System, Value, VarId};

/// The runs of a search, the steps of each, the states that it examines, and the operations spent on each of those.
const SEARCH_RUNS: u64 = 16;
const SEARCH_STEPS: u64 = 20;
const SEARCH_STATES: usize = 80;
const SEARCH_WORK: u64 = 60_000;
/// Where that leaves it open, a few states get a closer look. After those, the search ends.
const CLOSER_LOOKS: usize = 4;
const CLOSER_WORK: u64 = 1_500_000;

/// The runs of a survey, and the events of each.
const SURVEY_RUNS: u64 = 32;
const SURVEY_EVENTS: u64 = 4_000;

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
    let limits = Limits { events: SEARCH_STEPS, time: f64::INFINITY, past_goal: system.certificate.always };
    let mut walker = Walker::<Interval>::new(system, &probe.params, limits);
    walker.machine.chance.digits = 3;
    let runs: Vec<_> = (0..SEARCH_RUNS).map(|run| places(system, probe, &mut walker, run)).collect();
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
fn places(
    system: &System,
    like: &Probe,
    walker: &mut Walker<Interval>,
    run: u64,
) -> Vec<(Probe, Vec<String>)> {
    let mut places: Vec<(Probe, Vec<String>)> = Vec::new();
    let walk = walker.walk(0, run, |moment| {
        let state = moment.world.to_state();
        if let Some((before, _)) = places.last_mut().filter(|_| system.certificate.witnesses.is_per_proc()) {
            before.winner = moment.source.map(|source| (source, state.now.clone()));
        }
        let probe = Probe { state: Some(state), winner: None, draws: Vec::new(), ..like.clone() };
        places.push((probe, moment.cells(&system.model)));
    });
    places.truncate(places.len() - usize::from(is_unfinished(&walk.ending)));
    places
}

/// Whether the last moment of a run may be in the middle of a body.
fn is_unfinished(ending: &Ending) -> bool {
    matches!(ending, Ending::Breach(Breach::Fault(_)) | Ending::Outgrown)
}

/// The states between events of one seeded run of at most `events` events, starting with the one after `p0`. The
/// run ends in the goal under plain `reach`, and goes on under `always reach`. The invariant is not read.
#[cfg(test)]
pub fn visit(system: &System, params: &[Value], run: u64, events: u64) -> Vec<crate::system::State> {
    let limits = Limits { events, time: f64::INFINITY, past_goal: system.certificate.always };
    let mut walker = Walker::<Interval>::new(system, params, limits);
    walker.checks = false;
    let mut states = Vec::new();
    let walk = walker.walk(0, run, |moment| states.push(moment.world.to_state()));
    states.truncate(states.len() - usize::from(is_unfinished(&walk.ending)));
    states
}

/// What a few dozen runs suggest.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// The share of the runs that reached the goal.
    pub reached: f64,
    /// The share that stopped outside it with nothing pending.
    pub stuck: f64,
    /// The variables that grow about in proportion to the number of events.
    pub growing: Vec<VarId>,
    /// Whether the event queue does.
    pub queue_grows: bool,
}

pub fn survey(system: &System, params: &[Value]) -> Survey {
    let limits = Limits { events: SURVEY_EVENTS, time: f64::INFINITY, past_goal: system.certificate.always };
    let mut walker = Walker::<Float>::new(system, params, limits);
    walker.checks = false;
    let mut survey = Survey::default();
    // The sizes after a quarter of the events and after all of them, summed over the runs that last.
    let mut totals = vec![[0.0; 2]; system.model.vars.len() + 1];
    let mut lasting = 0.0;
    for run in 0..SURVEY_RUNS {
        let (mut events, mut early) = (0, Vec::new());
        let walk = walker.walk(0, run, |moment: Moment<Float>| {
            if events == SURVEY_EVENTS / 4 {
                early = sizes(moment.world);
            }
            events += 1;
        });
        survey.reached += f64::from(walk.reached.is_some()) / SURVEY_RUNS as f64;
        survey.stuck +=
            f64::from(walk.reached.is_none() && matches!(walk.ending, Ending::Stuck)) / SURVEY_RUNS as f64;
        if matches!(walk.ending, Ending::MaxEvents) {
            lasting += 1.0;
            for ((total, early), late) in totals.iter_mut().zip(early).zip(sizes(&walker.machine.world)) {
                *total = [total[0] + early, total[1] + late];
            }
        }
    }
    let mut grows = totals.iter().map(|[early, late]| *late > 2.8 * early && *late > 10.0 * lasting);
    survey.queue_grows = grows.next_back() == Some(true);
    survey.growing = grows.enumerate().filter_map(|(var, grows)| grows.then_some(var)).collect();
    survey
}

/// The size of each variable, and then of the event queue.
fn sizes(world: &World<Float>) -> Vec<f64> {
    fn size(data: &Data<Float>) -> f64 {
        match data {
            Data::Number(number) => number.to_f64().abs(),
            Data::Infinite | Data::Bool(_) => 0.0,
            Data::List(items) => items.len() as f64 + items.iter().map(size).fold(0.0, f64::max),
            Data::Map(map) => map.entries.len() as f64,
        }
    }
    world.vars.iter().map(size).chain([world.pending() as f64]).collect()
}
