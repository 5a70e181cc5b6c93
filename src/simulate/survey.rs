//! A quick look at how a model behaves, for the search's advice.

use super::engine::{Ending, Engine};
use super::walk::{Limits, Walker};
use crate::interpret::{Data, Mixed, Scalar};
use crate::system::{System, Value, VarId};

/// The runs of a survey, and the events of each.
const SURVEY_RUNS: u64 = 32;
const SURVEY_EVENTS: u64 = 4_000;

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
    let mut walker = Walker::new(system, params, limits);
    walker.checks = false;
    let mut survey = Survey::default();
    // The sizes after a quarter of the events and after all of them, summed over the runs that last.
    let mut totals = vec![[0.0; 2]; system.model.vars.len() + 1];
    let mut lasting = 0.0;
    for run in 0..SURVEY_RUNS {
        let mut early = Vec::new();
        let walk = walker.walk(0, run, |engine| {
            if engine.events == SURVEY_EVENTS / 4 {
                early = sizes(engine);
            }
        });
        survey.reached += f64::from(walk.reached.is_some()) / SURVEY_RUNS as f64;
        survey.stuck +=
            f64::from(walk.reached.is_none() && matches!(walk.ending, Ending::Stuck)) / SURVEY_RUNS as f64;
        if matches!(walk.ending, Ending::MaxEvents | Ending::StandsStill(_)) {
            lasting += 1.0;
            for ((total, early), late) in totals.iter_mut().zip(early).zip(sizes(&walker.engine)) {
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
fn sizes(engine: &Engine) -> Vec<f64> {
    fn size(data: &Data<Mixed>) -> f64 {
        match data {
            Data::Number(number) => number.to_f64().abs(),
            Data::Infinite | Data::Bool(_) => 0.0,
            Data::List(items) => items.len() as f64 + items.iter().map(size).fold(0.0, f64::max),
            Data::Map(map) => map.entries.len() as f64,
        }
    }
    let world = &engine.machine.world;
    world.vars.iter().map(size).chain([world.pending as f64]).collect()
}
