//! One run of a model, from `p0` until it reaches the goal, ends or is cut off.

use std::convert::Infallible;

use super::engine::{Condition, Ending, Engine};
use crate::interpret::{Breach, Scalar};
use crate::system::{Certificate, System, Value};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub events: u64,
    pub time: f64,
    /// Whether a run goes on after it has reached the goal.
    pub past_goal: bool,
}

pub struct Walk {
    pub ending: Ending,
    /// When the goal first held.
    pub reached: Option<f64>,
    /// The events that fired, `p0` aside.
    pub events: u64,
    pub work: u64,
    pub lost_delays: u64,
}

pub struct Walker<'a> {
    certificate: &'a Certificate,
    goal: Option<Condition<'a>>,
    past_goal: bool,
    pub engine: Engine<'a>,
    /// Whether a run ends where the invariant is false.
    pub checks: bool,
}

impl<'a> Walker<'a> {
    pub fn new(System { model, certificate }: &'a System, params: &[Value], limits: Limits) -> Self {
        let mut engine = Engine::new(model, params, limits.events, limits.time);
        let goal = certificate.goal.as_ref().map(|goal| engine.condition(goal));
        Self { certificate, goal, past_goal: limits.past_goal, engine, checks: true }
    }

    /// Makes run number `run` of a seed. `watch` sees what each body left, even one that was undefined.
    pub fn walk(&mut self, seed: u64, run: u64, mut watch: impl FnMut(&mut Engine)) -> Walk {
        let mut reached = None;
        let Err(ending) = self.steps(seed, run, &mut reached, &mut watch);
        let engine = &self.engine;
        Walk {
            ending,
            reached,
            events: engine.events,
            work: engine.work(),
            lost_delays: engine.machine.lost_delays,
        }
    }

    fn steps(
        &mut self,
        seed: u64,
        run: u64,
        reached: &mut Option<f64>,
        watch: &mut impl FnMut(&mut Engine),
    ) -> Result<Infallible, Ending> {
        let (certificate, engine, mut goal) = (self.certificate, &mut self.engine, self.goal.as_ref());
        let mut checks = self.checks && !certificate.invariant.is_empty();
        let check = |engine: &mut Engine| match engine.machine.first_false(&certificate.invariant)? {
            Some(clause) => Err(Ending::Breach(Breach::Invariant(clause.span))),
            None => Ok(()),
        };
        let mut ran = engine.start(seed, run);
        loop {
            watch(engine);
            ran?;
            // Under `always reach` the invariant is read first. Under `reach` it is owed only until the goal.
            if checks && certificate.always {
                check(engine)?;
            }
            if goal.map_or(Ok(false), |goal| engine.holds(goal))? {
                (*reached, goal) = (Some(engine.machine.world.now.to_f64()), None);
                checks &= certificate.always;
                if !self.past_goal {
                    return Err(Ending::Goal);
                }
            }
            if checks && !certificate.always {
                check(engine)?;
            }
            let winner = engine.race()?;
            ran = engine.fire(winner);
        }
    }
}
