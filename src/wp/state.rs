//! A symbolic state, and its event queue: how that is observed and how an event leaves it.

use std::rc::Rc;

use super::extended::Extended;
use super::pending::{Event, Pending, Seat, rewrite_all};
use super::value::Value;
use crate::system::{Model, ProcId};
use crate::term::{Bool, Num, Rewrite};

/// An event that may be the earliest of its procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EventId {
    pub proc: ProcId,
    seat: Seat,
}

/// A state as the body of `proc` is about to run.
#[derive(Clone)]
pub struct Dequeued {
    pub proc: ProcId,
    pub args: Vec<Value>,
    pub state: State,
}

#[derive(Clone)]
pub struct State {
    pub vars: Vec<Value>,
    pub now: Num,
    pub pending: Vec<Rc<Pending>>,
    /// The number of events that have been posted.
    pub posts: usize,
}

impl State {
    /// The state on which `p0` runs.
    pub fn initial(model: &Model) -> Self {
        Self {
            vars: model.vars.iter().map(|var| Value::empty(&var.ty)).collect(),
            now: Num::zero(),
            pending: vec![Rc::default(); model.procs.len()],
            posts: 0,
        }
    }

    pub fn edit(&mut self, proc: ProcId) -> &mut Pending {
        Rc::make_mut(&mut self.pending[proc])
    }

    /// The events among which is the earliest of a procedure.
    pub fn heads_of(&self, proc: ProcId) -> impl Iterator<Item = (EventId, &Event)> {
        self.pending[proc].heads().map(move |(seat, event)| (EventId { proc, seat }, event))
    }

    pub fn heads(&self) -> impl Iterator<Item = (EventId, &Event)> {
        (0..self.pending.len()).flat_map(|proc| self.heads_of(proc))
    }

    pub fn event(&self, id: EventId) -> &Event {
        self.pending[id.proc].event(id.seat)
    }

    /// The heads of those procedures whose condition holds, each with the condition that it counts.
    fn heads_among<'a>(&'a self, procs: &'a [(ProcId, Bool)]) -> impl Iterator<Item = (Bool, &'a Event)> {
        procs.iter().flat_map(|&(proc, meant)| {
            self.heads_of(proc).map(move |(_, event)| (meant & event.present, event))
        })
    }

    /// The time of the earliest event of these procedures.
    pub fn next(&self, procs: &[(ProcId, Bool)]) -> Extended {
        let times =
            self.heads_among(procs).map(|(counts, event)| Extended { infinite: !counts, value: event.time });
        times.reduce(Extended::min).unwrap_or_else(Extended::infinity)
    }

    pub fn peek(&self) -> Extended {
        self.next(&(0..self.pending.len()).map(|proc| (proc, Bool::truth(true))).collect::<Vec<_>>())
    }

    pub fn before(&self, first: &[(ProcId, Bool)], second: &[(ProcId, Bool)]) -> Bool {
        Bool::any(self.heads_among(first).map(|(counts, event)| {
            counts
                & Bool::all(
                    self.heads_among(second).map(|(rivals, other)| rivals.implies(event.precedes(other))),
                )
        }))
    }

    /// That this is the earliest timed event or, with none, that there is no timed event.
    pub fn leads(&self, leader: Option<EventId>) -> Bool {
        let Some(id) = leader else { return Bool::all(self.heads().map(|(_, event)| !event.present)) };
        let (event, others) = (self.event(id), self.heads().filter(|(other, _)| *other != id));
        event.present & Bool::all(others.map(|(_, other)| other.present.implies(event.precedes(other))))
    }

    /// The possible earliest timed events, and then none.
    pub fn leaders(&self) -> impl Iterator<Item = (Option<EventId>, Bool)> {
        let leaders = self.heads().map(|(id, _)| Some(id)).chain([None]);
        leaders.map(|leader| (leader, self.leads(leader))).filter(|(_, leads)| !leads.is_false())
    }

    /// That no timed event is due within this delay.
    pub fn is_quiet_for(&self, delay: Num) -> Bool {
        Bool::all(self.heads().map(|(_, event)| event.present.implies(event.time.gt(self.now + delay))))
    }

    pub fn has_pending(&self) -> Bool {
        !self.leads(None) | Bool::any(self.pending.iter().map(|pending| pending.has_sources()))
    }

    pub fn fire_event(&self, id: EventId) -> Dequeued {
        let mut state = self.clone();
        let event = state.edit(id.proc).fire(id.seat);
        state.now = event.time;
        Dequeued { proc: id.proc, args: event.args, state }
    }

    pub fn fire_source(&self, proc: ProcId, at: usize, delay: Num) -> Dequeued {
        let mut state = Self { now: self.now + delay, ..self.clone() };
        let sources = &self.pending[proc].sources[at];
        if sources.standing.is_none() {
            let pending = state.edit(proc);
            pending.sources[at].count = sources.count - 1;
            pending.pools.iter_mut().for_each(|pool| pool.is_exposed |= !pool.timed);
        }
        Dequeued { proc, args: sources.args.clone(), state }
    }

    pub(super) fn fire_pooled(&self, proc: ProcId, at: usize, member: Num, delay: Num) -> Dequeued {
        let mut state = Self { now: self.now + delay, ..self.clone() };
        let pool = &mut state.edit(proc).pools[at];
        pool.fire(member);
        Dequeued { proc, args: pool.entry(member).args, state }
    }

    /// The same state in other terms. Every event keeps its place.
    pub fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        let mut state = self.clone();
        state.now = pass.num(self.now);
        rewrite_all(&mut state.vars, pass);
        state.pending.iter_mut().for_each(|pending| Rc::make_mut(pending).rewrite(pass));
        state
    }
}
