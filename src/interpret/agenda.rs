//! What was posted and is still pending, and the plain way to keep it.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::Range;

use super::chance::{Chance, decide};
use super::data::Posted;
use super::scalar::Scalar;
use super::stop::Run;
use crate::system::{ProcId, VarId};

/// Finds a timed event or a source again, until the agenda changes. Each agenda counts positions in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticket {
    pub proc: ProcId,
    pub is_timed: bool,
    pub position: usize,
}

/// The timed events and posted sources of a run. A range is one procedure, one family, or all procedures.
pub trait Agenda<N: Scalar> {
    /// Queues a timed event behind every one that is not later.
    fn schedule(&mut self, event: Posted<N>, chance: &mut impl Chance<N>);

    fn add_source(&mut self, source: Posted<N>);

    /// The number of timed events and sources.
    fn count(&self, procs: Range<ProcId>) -> usize;

    /// All of those.
    fn tickets(&self, procs: Range<ProcId>) -> Vec<Ticket>;

    fn get(&self, ticket: Ticket) -> &Posted<N>;

    /// The timed event that fires first.
    fn earliest(&self, procs: Range<ProcId>, chance: &mut impl Chance<N>) -> Run<Option<Ticket>>;

    fn fires_before(&self, a: Ticket, b: Ticket, chance: &mut impl Chance<N>) -> Run<bool>;

    /// Removes some of those that `tickets` gave, which are still in its order.
    fn cancel(&mut self, tickets: &[Ticket]);

    /// The operations that it takes to count or to find the earliest.
    fn effort(&self) -> u64;

    /// Hears that a variable changes: all of it, or an entry whose first index or key has this whole part.
    fn written(&mut self, _var: VarId, _entry: Option<i64>) {}
}

/// An agenda for any kind of number, even one that cannot always be ordered. Most operations read all of it.
#[derive(Clone)]
pub struct Lists<N: Scalar> {
    /// Events at equal times stand in posting order.
    pub events: VecDeque<Posted<N>>,
    /// Whether `events` is in firing order. It is unless the place of some event could not be decided.
    pub sorted: bool,
    pub sources: Vec<Posted<N>>,
}

impl<N: Scalar> Default for Lists<N> {
    fn default() -> Self {
        Self { events: VecDeque::new(), sorted: true, sources: Vec::new() }
    }
}

impl<N: Scalar> Lists<N> {
    /// The number of timed events and posted sources.
    pub fn pending(&self) -> usize {
        self.events.len() + self.sources.len()
    }

    /// The timed events, and then the sources.
    fn each(&self, procs: Range<ProcId>) -> impl Iterator<Item = Ticket> {
        let ticket = |is_timed| {
            move |(position, posted): (usize, &Posted<N>)| Ticket { proc: posted.proc, is_timed, position }
        };
        let events = self.events.iter().enumerate().map(ticket(true));
        let sources = self.sources.iter().enumerate().map(ticket(false));
        events.chain(sources).filter(move |ticket| procs.contains(&ticket.proc))
    }
}

impl<N: Scalar> Agenda<N> for Lists<N> {
    fn schedule(&mut self, event: Posted<N>, chance: &mut impl Chance<N>) {
        let (mut low, mut high) = (0, self.events.len());
        while self.sorted && low < high {
            let middle = low.midpoint(high);
            match decide(chance, &event.when, &self.events[middle].when) {
                Ok(Ordering::Less) => high = middle,
                Ok(_) => low = middle + 1,
                Err(_) => self.sorted = false,
            }
        }
        self.events.insert(if self.sorted { low } else { self.events.len() }, event);
    }

    fn add_source(&mut self, source: Posted<N>) {
        self.sources.push(source);
    }

    fn count(&self, procs: Range<ProcId>) -> usize {
        self.each(procs).count()
    }

    fn tickets(&self, procs: Range<ProcId>) -> Vec<Ticket> {
        self.each(procs).collect()
    }

    fn get(&self, ticket: Ticket) -> &Posted<N> {
        if ticket.is_timed { &self.events[ticket.position] } else { &self.sources[ticket.position] }
    }

    fn earliest(&self, procs: Range<ProcId>, chance: &mut impl Chance<N>) -> Run<Option<Ticket>> {
        let mut events = self.each(procs).take_while(|ticket| ticket.is_timed);
        let Some(mut best) = events.next() else { return Ok(None) };
        if !self.sorted {
            for other in events {
                if !self.fires_before(best, other, chance)? {
                    best = other;
                }
            }
        }
        Ok(Some(best))
    }

    fn fires_before(&self, a: Ticket, b: Ticket, chance: &mut impl Chance<N>) -> Run<bool> {
        if self.sorted || a == b {
            return Ok(a.position < b.position);
        }
        let order = decide(chance, &self.get(a).when, &self.get(b).when)?;
        Ok(order.then(a.position.cmp(&b.position)).is_lt())
    }

    fn cancel(&mut self, tickets: &[Ticket]) {
        for ticket in tickets.iter().rev() {
            if ticket.is_timed {
                self.events.remove(ticket.position);
            } else {
                self.sources.remove(ticket.position);
            }
        }
    }

    fn effort(&self) -> u64 {
        self.pending() as u64 / 8
    }
}
