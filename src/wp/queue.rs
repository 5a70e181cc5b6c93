//! A symbolic state, and its event queue: how it is observed and how an event leaves it.
//!
//! The first few pending events of each procedure have names. Whether one is present is a condition.
//! Any number of others lie in a pool, which is known only through sums over it.

use std::rc::Rc;

use super::unknown::Unknown;
use super::value::{Extended, Value};
use crate::system::{Model, ProcId};
use crate::term::{Bool, Domain, Num, Rewrite, Role, Symbol};

/// What decides between events at one time.
#[derive(Clone, Copy)]
pub enum Order {
    /// It was pending from the first. Smaller numbers fire earlier, and so do earlier procedures on a tie.
    Old(Num),
    /// It was posted since, after this many others.
    Posted(usize),
}

#[derive(Clone)]
pub struct Event {
    pub proc: ProcId,
    pub present: Bool,
    pub time: Num,
    pub order: Order,
    pub args: Vec<Value>,
}

impl Event {
    /// That it fires before `other`, if both are present.
    fn precedes(&self, other: &Self) -> Bool {
        let wins_tie = match (self.order, other.order) {
            (Order::Old(a), Order::Old(b)) if self.proc < other.proc => a.le(b),
            (Order::Old(a), Order::Old(b)) => a.lt(b),
            (Order::Old(_), Order::Posted(_)) => Bool::truth(true),
            (Order::Posted(_), Order::Old(_)) => Bool::truth(false),
            (Order::Posted(a), Order::Posted(b)) => Bool::truth(a < b),
        };
        wins_tie.select(self.time.le(other.time), self.time.lt(other.time))
    }
}

/// `count` rate sources that are all alike.
#[derive(Clone)]
pub struct Sources {
    pub count: Num,
    pub rate: Num,
    pub args: Vec<Value>,
    /// The `when` of a standing source. Its count is 1 where that holds and the rate is positive, and else 0.
    pub standing: Option<Bool>,
}

impl Sources {
    /// The sum of their rates. That of a standing source is owed not to be negative, so its sign needs no test.
    pub fn total(&self) -> Num {
        self.standing.map_or(self.count, Bool::indicator) * self.rate
    }
}

/// A pending event or source, as an observer sees it.
#[derive(Clone)]
pub struct Entry {
    /// The time of an event, or the rate of a source.
    pub measure: Num,
    pub args: Vec<Value>,
}

/// The unnamed events of one procedure, or some of its sources.
#[derive(Clone)]
pub struct Pool {
    pub symbol: Symbol,
    pub timed: bool,
    pub count: Num,
    /// The measure of an entry is this, plus its value of `extra`.
    pub base: Num,
    pub extra: Option<Symbol>,
    pub args: Rc<Vec<Unknown>>,
    /// The member that has left it.
    pub removed: Option<Entry>,
}

impl Pool {
    pub fn entry(&self, member: Num) -> Entry {
        let extra = self.extra.map_or_else(Num::zero, |extra| Num::apply(extra, vec![member]));
        Entry { measure: self.base + extra, args: self.args.iter().map(|arg| arg.at(&[member])).collect() }
    }

    /// A name for an arbitrary member.
    pub fn binder() -> Symbol {
        Symbol::new("event", "e", Domain::Real, Role::Bound)
    }

    /// The sums of some functions over its members.
    pub fn sums<const N: usize>(&self, mut of: impl FnMut(&Entry) -> [Num; N]) -> [Num; N] {
        let binder = Self::binder();
        let sums =
            of(&self.entry(binder.num())).map(|body| Num::pool_sum(self.symbol, self.count, binder, body));
        let gone = self.removed.as_ref().map_or([Num::zero(); N], of);
        std::array::from_fn(|at| sums[at] - gone[at])
    }
}

/// What is pending for one procedure.
#[derive(Clone, Default)]
pub struct Pending {
    /// The earliest of the events that were there from the first, in firing order. One is present only if
    /// those before it are, and the pool has events only if all are. Steps never use up the last.
    pub named: Vec<Event>,
    pub posted: Vec<Event>,
    pub sources: Vec<Sources>,
    pub pools: Vec<Pool>,
}

impl Pending {
    pub fn events(&self) -> impl Iterator<Item = &Event> {
        self.named.iter().chain(&self.posted).filter(|event| !event.present.is_false())
    }

    pub fn pools(&self) -> impl Iterator<Item = &Pool> {
        self.pools.iter().filter(|pool| !pool.count.is_zero())
    }

    pub fn count(&self) -> Num {
        let events = self.events().map(|event| event.present.indicator());
        let pools = self.pools().map(|pool| pool.count - i64::from(pool.removed.is_some()));
        Num::sum(events.chain(self.sources.iter().map(|sources| sources.count)).chain(pools))
    }

    pub fn rate(&self) -> Num {
        let pools = self.pools().filter(|pool| !pool.timed).map(|pool| pool.sums(|entry| [entry.measure])[0]);
        Num::sum(self.sources.iter().map(Sources::total).chain(pools))
    }
}

/// An event that may be the earliest of its procedure: the first named one, or a posted one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EventId {
    pub proc: ProcId,
    posted: Option<usize>,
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
        let pending = &self.pending[proc];
        let first = pending.named.first().map(|event| (None, event));
        let all =
            first.into_iter().chain(pending.posted.iter().enumerate().map(|(at, event)| (Some(at), event)));
        all.filter(|(_, event)| !event.present.is_false())
            .map(move |(posted, event)| (EventId { proc, posted }, event))
    }

    pub fn heads(&self) -> impl Iterator<Item = (EventId, &Event)> {
        (0..self.pending.len()).flat_map(|proc| self.heads_of(proc))
    }

    pub fn event(&self, id: EventId) -> &Event {
        let pending = &self.pending[id.proc];
        id.posted.map_or_else(|| &pending.named[0], |at| &pending.posted[at])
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
        let sources = self.pending.iter().flat_map(|pending| &pending.sources);
        !self.leads(None) | Bool::any(sources.map(|sources| sources.count.ge(1)))
    }

    pub fn fire_event(&self, id: EventId) -> Dequeued {
        let mut state = self.clone();
        let pending = state.edit(id.proc);
        let event = match id.posted {
            Some(at) => pending.posted.remove(at),
            None => pending.named.remove(0),
        };
        state.now = event.time;
        Dequeued { proc: id.proc, args: event.args, state }
    }

    pub fn fire_source(&self, proc: ProcId, at: usize, delay: Num) -> Dequeued {
        let mut state = Self { now: self.now + delay, ..self.clone() };
        let sources = &self.pending[proc].sources[at];
        if sources.standing.is_none() {
            state.edit(proc).sources[at].count = sources.count - 1;
        }
        Dequeued { proc, args: sources.args.clone(), state }
    }

    /// Only the last race of a step takes a source from a pool, so a pool loses at most one.
    pub fn fire_pooled(&self, proc: ProcId, at: usize, entry: Entry, delay: Num) -> Dequeued {
        let mut state = Self { now: self.now + delay, ..self.clone() };
        state.edit(proc).pools[at].removed = Some(entry.clone());
        Dequeued { proc, args: entry.args, state }
    }

    /// The same state in other terms. Every event keeps its place.
    pub fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        let mut state = self.clone();
        state.now = pass.num(self.now);
        rewrite_all(&mut state.vars, pass);
        for pending in state.pending.iter_mut().map(Rc::make_mut) {
            for event in pending.named.iter_mut().chain(&mut pending.posted) {
                (event.present, event.time) = (pass.bool(event.present), pass.num(event.time));
                if let Order::Old(order) = &mut event.order {
                    *order = pass.num(*order);
                }
                rewrite_all(&mut event.args, pass);
            }
            for sources in &mut pending.sources {
                (sources.count, sources.rate) = (pass.num(sources.count), pass.num(sources.rate));
                sources.standing = sources.standing.map(|when| pass.bool(when));
                rewrite_all(&mut sources.args, pass);
            }
            for pool in &mut pending.pools {
                (pool.count, pool.base) = (pass.num(pool.count), pass.num(pool.base));
            }
        }
        state
    }
}

fn rewrite_all(values: &mut [Value], pass: &mut impl Rewrite) {
    values.iter_mut().for_each(|value| *value = value.rewritten(pass));
}
