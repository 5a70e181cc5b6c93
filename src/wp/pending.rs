//! What is pending for one procedure.
//!
//! Its first few events have names. Whether one is present is a condition. Any number of others lie in a pool, which
//! is known through sums over it. Sources that are alike are a count, and others are named or pooled in the same way.

use std::rc::Rc;

use super::members::Members;
use super::unknown::Unknown;
use super::value::Value;
use crate::system::ProcId;
use crate::term::{Bool, Num, Rewrite, Symbol, give_up};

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
    /// Of two old events of one procedure, that with the lower rank fires first.
    pub rank: usize,
    pub args: Vec<Value>,
}

impl Event {
    fn entry(&self) -> Entry {
        Entry { measure: self.time, args: self.args.clone() }
    }

    /// That it fires before `other`, if both are present.
    pub(super) fn precedes(&self, other: &Self) -> Bool {
        let wins_tie = match (self.order, other.order) {
            (Order::Old(a), Order::Old(b)) if (self.proc, self.rank) < (other.proc, other.rank) => a.le(b),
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
    fn entry(&self) -> Entry {
        Entry { measure: self.rate, args: self.args.clone() }
    }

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
    pub members: Members,
    pub timed: bool,
    /// The measure of an entry is this, plus its value of `extra`.
    pub base: Num,
    pub extra: Option<Symbol>,
    /// For events, the order and the rank of the last named one, and by how much a member's order exceeds that.
    pub order: Option<(Num, usize, Symbol)>,
    pub args: Rc<Vec<Unknown>>,
    /// The member that has fired.
    pub fired: Option<Num>,
    /// Whether it may have members although a named event or source that stood for them is gone.
    pub is_exposed: bool,
}

impl Pool {
    pub fn entry(&self, member: Num) -> Entry {
        let extra = self.extra.map_or_else(Num::zero, |extra| Num::apply(extra, vec![member]));
        Entry { measure: self.base + extra, args: self.args.iter().map(|arg| arg.at(&[member])).collect() }
    }

    pub fn size(&self) -> Num {
        self.members.size() - self.fired_but_kept()
    }

    /// 1 if `members` still has the one that has fired, and else 0.
    fn fired_but_kept(&self) -> Num {
        self.fired.map_or_else(Num::zero, |member| self.members.keeps(member).indicator())
    }

    /// The sums of some functions over its members.
    pub fn sums<const N: usize>(&self, mut of: impl FnMut(&Entry) -> [Num; N]) -> [Num; N] {
        let sums = self.members.sums(|member| of(&self.entry(member)));
        let gone = self.fired.map_or([Num::zero(); N], |member| of(&self.entry(member)));
        std::array::from_fn(|at| sums[at] - self.fired_but_kept() * gone[at])
    }

    /// A step takes at most one member from a pool.
    pub(super) fn fire(&mut self, member: Num) {
        if self.fired.replace(member).is_some() {
            give_up("a step takes two of the unnamed events");
        }
    }

    /// The earliest of its events, if it is one of events and no named one is sure to come before them.
    fn first_event(&self, proc: ProcId) -> Option<Event> {
        let (order, rank, later) = self.order.filter(|_| self.is_exposed)?;
        let member = self.members.nth(self.fired_but_kept());
        let (Entry { measure, args }, order) = (self.entry(member), order + Num::apply(later, vec![member]));
        let present = self.size().ge(1);
        Some(Event { proc, present, time: measure, order: Order::Old(order), rank: rank + 1, args })
    }
}

#[derive(Clone, Default)]
pub struct Pending {
    /// The earliest of the events that were there from the first, in firing order. Until their pool is exposed, one is
    /// present only if those before it are, and the pool has events only if all are. Steps never use up the last.
    pub named: Vec<Event>,
    pub posted: Vec<Event>,
    pub sources: Vec<Sources>,
    pub pools: Vec<Pool>,
    /// The earliest event of an exposed pool. It still counts as one of the pool.
    successor: Option<Event>,
}

/// Where an event is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seat {
    Named(usize),
    Successor,
    Posted(usize),
}

impl Pending {
    pub fn events(&self) -> impl Iterator<Item = &Event> {
        self.named.iter().chain(&self.posted).filter(|event| !event.present.is_false())
    }

    pub fn pools(&self) -> impl Iterator<Item = &Pool> {
        self.pools.iter().filter(|pool| !pool.members.count.is_zero())
    }

    pub fn count(&self) -> Num {
        let events = self.events().map(|event| event.present.indicator());
        let sources = self.sources.iter().map(|sources| sources.count);
        Num::sum(events.chain(sources).chain(self.pools().map(Pool::size)))
    }

    pub fn rate(&self) -> Num {
        let pools = self.pools().filter(|pool| !pool.timed).map(|pool| pool.sums(|entry| [entry.measure])[0]);
        Num::sum(self.sources.iter().map(Sources::total).chain(pools))
    }

    pub(super) fn has_sources(&self) -> Bool {
        let pools = self.pools().filter(|pool| !pool.timed && pool.is_exposed).map(Pool::size);
        Bool::any(self.sources.iter().map(|sources| sources.count).chain(pools).map(|count| count.ge(1)))
    }

    /// The terms of some sums over all that is pending, each with its multiplicity.
    pub(super) fn terms<const N: usize>(
        &self,
        mut of: impl FnMut(&Entry) -> [Num; N],
    ) -> Vec<(Num, [Num; N])> {
        let events = self.events().map(|event| (event.present.indicator(), event.entry()));
        let sources = self.sources.iter().map(|sources| (sources.count, sources.entry()));
        let mut terms: Vec<_> = events.chain(sources).map(|(count, entry)| (count, of(&entry))).collect();
        terms.extend(self.pools().map(|pool| (1.into(), pool.sums(&mut of))));
        terms
    }

    /// The events among which is the earliest.
    pub(super) fn heads(&self) -> impl Iterator<Item = (Seat, &Event)> {
        let contenders = if self.successor.is_some() { self.named.len() } else { 1 };
        let named =
            self.named.iter().take(contenders).enumerate().map(|(at, event)| (Seat::Named(at), event));
        let posted = self.posted.iter().enumerate().map(|(at, event)| (Seat::Posted(at), event));
        let all = named.chain(self.successor.iter().map(|event| (Seat::Successor, event))).chain(posted);
        all.filter(|(_, event)| !event.present.is_false())
    }

    pub(super) fn event(&self, seat: Seat) -> &Event {
        match (seat, &self.successor) {
            (Seat::Named(at), _) => &self.named[at],
            (Seat::Posted(at), _) => &self.posted[at],
            (Seat::Successor, Some(event)) => event,
            (Seat::Successor, None) => give_up("an event is sought in another state than its own"),
        }
    }

    pub(super) fn fire(&mut self, seat: Seat) -> Event {
        let event = self.event(seat).clone();
        match seat {
            Seat::Named(at) => drop(self.named.remove(at)),
            Seat::Posted(at) => drop(self.posted.remove(at)),
            Seat::Successor => {
                for pool in self.pools.iter_mut().filter(|pool| pool.timed) {
                    pool.fire(pool.members.nth(Num::zero()));
                }
                self.find_successor(event.proc);
            }
        }
        event
    }

    /// What is left of it once the events and sources of `proc` that fail a condition are cancelled.
    pub(super) fn retained(&self, proc: ProcId, mut keep: impl FnMut(&Entry) -> Bool) -> Self {
        let mut left = self.clone();
        // Where all meet one fate, the named ones go on standing for the pools.
        let mut fates = Vec::new();
        let mut decide = |entry: &Entry| {
            fates.push(keep(entry));
            fates[fates.len() - 1]
        };
        for event in left.named.iter_mut().chain(&mut left.posted) {
            event.present = event.present & decide(&event.entry());
        }
        for sources in &mut left.sources {
            sources.count = sources.count * decide(&sources.entry()).indicator();
        }
        for pool in &mut left.pools {
            pool.members = pool.members.retained(|member| decide(&pool.entry(member)));
        }
        let is_uneven = fates.windows(2).any(|pair| pair[0] != pair[1]);
        left.pools.iter_mut().for_each(|pool| pool.is_exposed |= is_uneven);
        left.find_successor(proc);
        left
    }

    fn find_successor(&mut self, proc: ProcId) {
        self.successor = self.pools.iter().find_map(|pool| pool.first_event(proc));
    }

    /// Puts it in other terms. Every event keeps its seat.
    pub(super) fn rewrite(&mut self, pass: &mut impl Rewrite) {
        for event in self.named.iter_mut().chain(&mut self.successor).chain(&mut self.posted) {
            (event.present, event.time) = (pass.bool(event.present), pass.num(event.time));
            if let Order::Old(order) = &mut event.order {
                *order = pass.num(*order);
            }
            rewrite_all(&mut event.args, pass);
        }
        for sources in &mut self.sources {
            (sources.count, sources.rate) = (pass.num(sources.count), pass.num(sources.rate));
            sources.standing = sources.standing.map(|when| pass.bool(when));
            rewrite_all(&mut sources.args, pass);
        }
        for pool in &mut self.pools {
            (pool.members, pool.base) = (pool.members.rewritten(pass), pass.num(pool.base));
        }
    }
}

pub(super) fn rewrite_all(values: &mut [Value], pass: &mut impl Rewrite) {
    values.iter_mut().for_each(|value| *value = value.rewritten(pass));
}
