//! One step, from one place where the witnesses are read to the next.

use std::rc::Rc;

use super::body::{Observation, Run};
use super::context::Context;
use super::outcomes::{Contender, Outcomes, Race, Rate};
use super::read::Reading;
use super::state::{Dequeued, EventId, State};
use crate::term::{Bool, Domain, Num, PoolSum, Role, Symbol};

/// Where a step ends.
#[derive(Clone)]
pub struct Arrival {
    /// The state that its body left.
    pub left: State,
    /// That the goal holds there.
    pub goal: Bool,
    /// Where the witnesses are read next, unless the goal holds.
    pub at: Reading,
    pub observations: Rc<[Observation]>,
}

impl Context<'_> {
    /// That the goal holds, and that reading it is defined. With no goal, it never holds.
    pub fn goal(&self, state: &State) -> (Bool, Bool) {
        match &self.system.certificate.goal {
            Some(goal) => Reading::between(state.clone()).all(self, [goal]),
            None => (Bool::truth(false), Bool::truth(true)),
        }
    }

    /// That the invariant holds, and that reading it is defined.
    pub fn invariant(&self, state: &State) -> (Bool, Bool) {
        Reading::between(state.clone()).all(self, &self.system.certificate.invariant)
    }

    /// The end of a step at a state between events.
    pub fn arrival(&self, left: State, observations: Rc<[Observation]>) -> Arrival {
        Arrival { goal: self.goal(&left).0, at: Reading::between(left.clone()), left, observations }
    }

    pub fn run_start(&self) -> Run {
        self.run(&self.system.model.start, &[], State::initial(&self.system.model))
    }

    /// A step from a state between events whose earliest timed event is `leader`: the race, then a body.
    pub fn step_between(&self, state: &State, leader: Option<EventId>) -> Outcomes<Arrival> {
        race(state, leader, &mut |Dequeued { proc, args, state }| {
            self.finish_between(self.run(&self.system.model.procs[proc], &args, state))
        })
    }

    /// The rest of a step that ends with this run of a body.
    pub fn finish_between(&self, Run { state, samples, observations, .. }: Run) -> Outcomes<Arrival> {
        Outcomes::Draws(samples, Box::new(Outcomes::Done(self.arrival(state, observations))))
    }

    /// The rest of a step of `reach` that starts with this run of a body. With `at` blocks, the next race follows.
    pub fn finish(&self, run: Run) -> Outcomes<Arrival> {
        if !self.system.certificate.witnesses.is_per_proc() {
            return self.finish_between(run);
        }
        let end = self.arrival(run.state, run.observations);
        let arrive = |goal, at| Outcomes::Done(Arrival { goal: Bool::truth(goal), at, ..end.clone() });
        let mut then = arrive(true, end.at.clone());
        if !end.goal.is_true() {
            let mut next = |dequeued: Dequeued| arrive(false, dequeued.into());
            let races = end.left.leaders().map(|(leader, leads)| (leads, race(&end.left, leader, &mut next)));
            then = Outcomes::Cases(vec![(end.goal, then), (!end.goal, Outcomes::Cases(races.collect()))]);
        }
        Outcomes::Draws(run.samples, Box::new(then))
    }
}

fn race<T>(
    state: &State,
    leader: Option<EventId>,
    then: &mut impl FnMut(Dequeued) -> Outcomes<T>,
) -> Outcomes<T> {
    let delay = Symbol::new("race.delay", "delay", Domain::Positive, Role::Sample);
    let mut sources = Vec::new();
    for (proc, pending) in state.pending.iter().enumerate() {
        for (at, alike) in pending.sources.iter().enumerate().filter(|(_, alike)| !alike.count.is_zero()) {
            let then = then(state.fire_source(proc, at, delay.num()));
            sources.push(Contender { present: alike.count.ge(1), rate: Rate::Total(alike.total()), then });
        }
        let pools = pending.pools.iter().enumerate();
        for (at, pool) in pools.filter(|(_, pool)| !pool.timed && !pool.size().is_zero()) {
            let (binder, members) = (Symbol::member(), pool.members);
            let body = members.keeps(binder.num()).indicator() * pool.entry(binder.num()).measure;
            let rate = Rate::Pool(PoolSum { pool: members.symbol, count: members.count, binder, body });
            let then = then(state.fire_pooled(proc, at, binder.num(), delay.num()));
            sources.push(Contender { present: pool.size().ge(1), rate, then });
        }
    }
    let total = Num::sum(sources.iter().map(|source| source.rate.weigh(1.into())));
    let timed = leader.map(|id| (state.event(id).time - state.now, then(state.fire_event(id))));
    Outcomes::Race(Box::new(Race { delay, total, accrual: Num::zero(), sources, timed }))
}
