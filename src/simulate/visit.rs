//! Short runs in exact arithmetic, which show what states a model reaches.

use super::random::Random;
use crate::interpret::{Machine, Run, show};
use crate::number::Interval;
use crate::system::{State, System, Value};

/// A state between events, and the way there.
pub struct Station {
    pub state: State,
    /// The position among the racers of the source that led to it, if one did.
    pub source: Option<usize>,
    /// Its line in a trace.
    pub cells: Vec<String>,
}

/// The states between events of one seeded run of at most `events` events, starting with the one after `p0`. The
/// run ends in the goal under plain `reach`, and goes on under `always reach`. The invariant is not read.
pub fn visit(system: &System, params: &[Value], run: u64, events: u64) -> Vec<State> {
    stations(system, params, run, events, 12).into_iter().map(|station| station.state).collect()
}

/// The states between events of one seeded run, in which samples keep so many significant digits. The run ends
/// after `events` events, or in the goal under plain `reach`.
pub fn stations(system: &System, params: &[Value], run: u64, events: u64, digits: i32) -> Vec<Station> {
    let System { model, certificate } = system;
    let mut machine = Machine::<Interval, _>::new(model, params, Random::new());
    machine.chance.reseed(0, run);
    machine.chance.digits = digits;
    let mut stations = Vec::new();
    let mut walk = || -> Run<()> {
        machine.run(&model.start, &[])?;
        let (mut source, mut fired) = (None, "p0".to_owned());
        for _ in 0..=events {
            let cells = show::moment(model, fired, &machine.world);
            stations.push(Station { state: machine.world.to_state(), source, cells });
            let goal = certificate.goal.as_ref().filter(|_| !certificate.always);
            if goal.map_or(Ok(false), |goal| machine.holds(goal, &[]))? {
                break;
            }
            let Some(winner) = machine.race()? else { break };
            source = winner.source;
            let event = machine.take(winner)?;
            machine.run(&model.procs[event.proc], &event.args)?;
            fired = show::call(model, &event);
        }
        Ok(())
    };
    // A run that cannot go on has still shown the states before.
    walk().ok();
    stations
}
