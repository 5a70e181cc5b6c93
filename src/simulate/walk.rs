//! One run of a model, from `p0` until it ends or is cut off.

use super::random::Random;
use crate::interpret::{Breach, Machine, Posted, Run, Scalar, Stop, World, show};
use crate::system::{Model, System, Value};

/// The operations that an event may take on average before the run counts as having outgrown its limit.
const WORK_PER_EVENT: u64 = 2_000;
/// The most events and sources that may be pending.
const PENDING_LIMIT: usize = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub events: u64,
    pub time: f64,
    /// Whether a run goes on after it has reached the goal.
    pub past_goal: bool,
}

#[derive(Clone, Debug)]
pub enum Ending {
    Goal,
    /// Nothing is pending.
    Stuck,
    MaxEvents,
    MaxTime,
    /// A number, or the event queue, became too large.
    Outgrown,
    Breach(Breach),
}

pub struct Walk {
    pub ending: Ending,
    /// When the goal first held.
    pub reached: Option<f64>,
    /// The events that fired, `p0` aside.
    pub events: u64,
    pub work: u64,
}

/// A state between events, with the event whose body led to it. That is none after `p0`.
pub struct Moment<'a, N: Scalar> {
    pub fired: Option<&'a Posted<N>>,
    /// The position that the event had among the sources, if it was one.
    pub source: Option<usize>,
    pub world: &'a World<N>,
}

impl<N: Scalar> Moment<'_, N> {
    pub fn event(&self, model: &Model) -> String {
        self.fired.map_or_else(|| "p0".to_owned(), |fired| show::call(model, fired))
    }

    /// The cells of this moment's line in a trace.
    pub fn cells(&self, model: &Model) -> Vec<String> {
        vec![format!("at {}", show::short(&self.world.now)), self.event(model), show::vars(model, self.world)]
    }
}

pub struct Walker<'a, N: Scalar> {
    system: &'a System,
    limits: Limits,
    blank: World<N>,
    pub machine: Machine<'a, N, Random>,
    /// Whether a run ends where the invariant is false.
    pub checks: bool,
}

impl<'a, N: Scalar> Walker<'a, N> {
    pub fn new(system: &'a System, params: &[Value], limits: Limits) -> Self {
        let machine = Machine::new(&system.model, params, Random::new());
        Self { system, limits, blank: machine.world.clone(), machine, checks: true }
    }

    /// Makes run number `run` of a seed. `watch` sees each moment, and also what a body left that was undefined.
    pub fn walk(&mut self, seed: u64, run: u64, mut watch: impl FnMut(Moment<N>)) -> Walk {
        self.machine.chance.reseed(seed, run);
        self.machine.world.restore(&self.blank);
        let start = self.machine.work;
        let mut walk = Walk { ending: Ending::Goal, reached: None, events: 0, work: 0 };
        walk.ending = match self.steps(&mut walk, &mut watch) {
            Ok(ending) => ending,
            Err(Stop::Undefined(fault)) => Ending::Breach(Breach::Fault(*fault)),
            Err(_) => Ending::Outgrown,
        };
        walk.work = self.machine.work - start;
        walk
    }

    fn steps(&mut self, walk: &mut Walk, watch: &mut impl FnMut(Moment<N>)) -> Run<Ending> {
        let (System { model, certificate }, limits, machine) = (self.system, self.limits, &mut self.machine);
        let deadline = machine.work.saturating_add(limits.events.max(100_000).saturating_mul(WORK_PER_EVENT));
        let mut checks = self.checks && !certificate.invariant.is_empty();
        let ran = machine.run(&model.start, &[]);
        watch(Moment { fired: None, source: None, world: &machine.world });
        ran?;
        loop {
            // Under `always reach` the invariant is read first. Under `reach` it is owed only until the goal.
            if checks
                && certificate.always
                && let Some(clause) = machine.first_false(&certificate.invariant)?
            {
                return Ok(Ending::Breach(Breach::Invariant(clause.span)));
            }
            if let (None, Some(goal)) = (walk.reached, &certificate.goal)
                && machine.holds(goal, &[])?
            {
                walk.reached = Some(machine.world.now.to_f64());
                checks &= certificate.always;
                if !limits.past_goal {
                    return Ok(Ending::Goal);
                }
            }
            if checks
                && !certificate.always
                && let Some(clause) = machine.first_false(&certificate.invariant)?
            {
                return Ok(Ending::Breach(Breach::Invariant(clause.span)));
            }
            machine.work += machine.world.sources.len() as u64;
            let Some(winner) = machine.race()? else { return Ok(Ending::Stuck) };
            if walk.events >= limits.events {
                return Ok(Ending::MaxEvents);
            } else if machine.work > deadline || machine.world.pending() > PENDING_LIMIT {
                return Ok(Ending::Outgrown);
            }
            let source = winner.source;
            let event = machine.take(winner)?;
            if machine.world.now.to_f64() > limits.time
                && machine.world.now.order(&N::from_f64(limits.time))?.is_gt()
            {
                return Ok(Ending::MaxTime);
            }
            walk.events += 1;
            let ran = machine.run(&model.procs[event.proc], &event.args);
            watch(Moment { fired: Some(&event), source, world: &machine.world });
            ran?;
        }
    }
}
