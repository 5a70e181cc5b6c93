//! Timers: events whose delay is neither exponential, nor Erlang, nor 0.
//!
//! The interpreter knows nothing of a timer's due time, and stops if anything reads it. This module keeps a count in its
//! place, and decides when the timer becomes due. `spans` does that exactly, where it can. `grid` always can, but leaves
//! some choices to an opponent. `docs/delays.md` has the argument.

mod counts;
mod density;
mod grid;
mod spans;

use std::iter::repeat_n;
use std::rc::Rc;

pub use counts::{Counts, Race};

use super::moves::{Move, Moves, Shift};
use super::{Cell, Packed, Real, Slot, SlotId, Store};
use crate::chain::obstacle::{Halt, Obstacle};
use crate::chain::weight::Weight;
use crate::number::{Interval, Rat};
use crate::system::Distribution;

/// The most timers that may be pending at once.
const TIMER_LIMIT: usize = 8;

/// The law of a delay. It has no negative outcomes, and 0 has no chance unless it is a deadline.
pub type Law = Distribution<Interval>;

/// What becomes of timers.
#[derive(Clone, Debug, PartialEq)]
pub enum Timing {
    /// Each is replaced by an exponential delay with its mean, which is exact while nothing races it.
    Means,
    /// The same whatever races it. That is another model, which serves only for guesses.
    Pretend,
    /// Their lengths are counted in the ticks of a Poisson clock with this rate.
    Spans { pace: f64 },
    /// Their lengths are counted in slots of this length.
    Grid { slot: Rat },
}

/// A number of ticks or of slots that are still to pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Count {
    Exactly(u32),
    /// So many, and a **backlog** of any number more.
    AtLeast(u32),
    /// The same, just after one has passed. The next move tells whether the backlog is empty.
    Shortened(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Timer {
    /// It was posted at this instant.
    Fresh(Rc<Law>),
    /// It is due so long after the end of the present span.
    After(Rc<Rat>),
    /// It has lost a race, so it is due at some unknown time after the end of the span in which it ran.
    Beaten,
    /// It is due in the slot that begins after so many more have ended.
    InSlot(Count),
    /// The same, or one slot later.
    InSlotOrNext(u32),
    /// It was posted at this instant, with a delay that is uniform within each slot. Its slot is drawn next.
    Even(Rc<Law>, grid::Corner),
}

/// What a state says about time, beside its timers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Clock {
    pub stage: Stage,
    /// The measure's deadline, where it is treated as one more timer.
    pub deadline: Option<Timer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    /// No span and no slot has begun.
    Free,
    /// So many ticks are left of a span.
    Span(Count),
    /// In a slot, where the opponent says what comes next.
    InSlot(grid::Side),
    /// In a slot, where the first event that is due at once comes next.
    HandingOver(grid::Side),
    /// Time passes in a slot, with the sources' outcomes valued at this side of it.
    Passing(grid::Side),
    /// The measure is read for the last time.
    AtDeadline,
    Over,
}

impl Count {
    /// After one more has passed. It is not 0.
    fn less_one(self) -> Self {
        match self {
            Self::Exactly(count) => Self::Exactly(count - 1),
            Self::AtLeast(least) => Self::Shortened(least - 1),
            Self::Shortened(_) => unreachable!("that is settled before time passes"),
        }
    }

    /// What a shortened count can be: with a backlog, of which a unit is now part of the count, or without one.
    fn cases(least: u32) -> [(Self, Shift); 2] {
        [(Self::AtLeast(least + 1), Shift::BACKLOG_FALLS), (Self::Exactly(least), Shift::NONE)]
    }
}

/// The timers of a state, taken out of it to be changed.
#[derive(Clone)]
struct Agenda {
    stage: Stage,
    timers: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    timer: Timer,
    /// The slot of the state that holds it, and its event. None for the deadline.
    event: Option<(SlotId, Rc<Cell>)>,
}

impl Agenda {
    fn position(&self, is_wanted: impl Fn(&Timer) -> bool) -> Option<usize> {
        self.timers.iter().position(|entry| is_wanted(&entry.timer))
    }

    fn with(&self, at: usize, timer: Timer) -> Self {
        let mut agenda = self.clone();
        agenda.timers[at].timer = timer;
        agenda
    }

    fn in_stage(&self, stage: Stage) -> Self {
        Self { stage, timers: self.timers.clone() }
    }
}

fn timer_of(event: &Cell) -> Option<&Timer> {
    if let Cell::Event { when: Real::Timer(timer), .. } = event { Some(timer) } else { None }
}

fn due_at(event: &Cell, when: Real) -> Cell {
    let Cell::Event { proc, args, .. } = event else { unreachable!("only events have timers") };
    Cell::Event { proc: *proc, args: args.clone(), when, is_timed: true }
}

impl Store<'_> {
    pub fn clock(&self, state: &[u64]) -> &Clock {
        let Cell::Clock(clock) = self.cell(state, self.slots.clock) else { unreachable!("it is the clock") };
        clock
    }

    /// Whether some count of the state has a backlog.
    pub fn has_backlog(&self, state: &[u64]) -> bool {
        let is_open = |count: &Count| !matches!(count, Count::Exactly(_));
        let events = self.waiting_slots().flat_map(|slot| self.cell(state, slot).runs());
        let mut timers = events.filter_map(|(event, _)| timer_of(event));
        matches!(&self.clock(state).stage, Stage::Span(count) if is_open(count))
            || timers.any(|timer| matches!(timer, Timer::InSlot(count) if is_open(count)))
    }

    fn waiting_slots(&self) -> impl Iterator<Item = SlotId> + use<> {
        let is_waiting = |slot: &&Slot| matches!(slot, Slot::Waiting(_));
        let count = self.slots.all[..self.slots.due].iter().rev().take_while(is_waiting).count();
        self.slots.due - count..self.slots.due
    }

    fn has_hand_over(&self, state: &[u64]) -> bool {
        !self.cell(state, self.slots.due).runs().is_empty()
    }

    fn agenda(&self, state: &[u64]) -> Result<Agenda, Halt> {
        let (clock, mut timers) = (self.clock(state), Vec::new());
        for slot in self.waiting_slots() {
            for (event, alike) in self.cell(state, slot).runs() {
                let Some(timer) = timer_of(event) else { continue };
                timers.extend(repeat_n(
                    Entry { timer: timer.clone(), event: Some((slot, Rc::new(event.clone()))) },
                    *alike,
                ));
                if timers.len() > TIMER_LIMIT {
                    return Err(
                        Obstacle::many_timers(self.machine.model.procs[event.posted().0.proc].span).into()
                    );
                }
            }
        }
        timers.extend(clock.deadline.clone().map(|timer| Entry { timer, event: None }));
        Ok(Agenda { stage: clock.stage, timers })
    }

    /// The state with these timers in the place of its own.
    fn with_agenda(&mut self, state: &[u64], agenda: &Agenda) -> Result<Packed, Halt> {
        let mut state = Packed::from_slice(state);
        for slot in self.waiting_slots() {
            let old = self.cell(&state, slot).runs();
            if old.iter().all(|(event, _)| timer_of(event).is_none()) {
                continue;
            }
            let others = old.iter().filter(|(event, _)| timer_of(event).is_none());
            let mut events: Vec<Cell> =
                others.flat_map(|(event, alike)| repeat_n(event.clone(), *alike)).collect();
            for Entry { timer, event } in &agenda.timers {
                let own = event.iter().filter(|(own, _)| *own == slot);
                events.extend(own.map(|(_, event)| due_at(event, Real::Timer(timer.clone()))));
            }
            events.sort();
            self.replace(&mut state, slot, Cell::list(events))?;
        }
        let deadline =
            agenda.timers.iter().find(|entry| entry.event.is_none()).map(|entry| entry.timer.clone());
        self.replace(&mut state, self.slots.clock, Cell::Clock(Clock { stage: agenda.stage, deadline }))?;
        Ok(state)
    }

    /// The state in which one timer is the first event that is due at once, or in which the deadline has come.
    fn with_expired(&mut self, state: &[u64], mut agenda: Agenda, at: usize) -> Result<Packed, Halt> {
        let Some((_, event)) = agenda.timers.remove(at).event else {
            return self.with_agenda(state, &agenda.in_stage(Stage::AtDeadline));
        };
        let later = self.cell(state, self.slots.due).runs().iter();
        let later = later.flat_map(|(event, alike)| repeat_n(event.clone(), *alike));
        let due = Cell::list([due_at(&event, Real::Now)].into_iter().chain(later));
        let mut state = self.with_agenda(state, &agenda)?;
        self.replace(&mut state, self.slots.due, due)?;
        Ok(state)
    }

    /// One move for each count that a law can give.
    fn draw(
        &mut self,
        state: &[u64],
        counts: &Counts,
        with_count: impl Fn(Count) -> Agenda,
    ) -> Result<Vec<Move>, Halt> {
        let mut moves = Vec::new();
        for (count, chance) in &counts.chances {
            moves.push(Move::new(self.with_agenda(state, &with_count(Count::Exactly(*count)))?, *chance));
        }
        if let Some(tail) = &counts.tail {
            let after = self.with_agenda(state, &with_count(Count::AtLeast(tail.least)))?;
            let shift = Shift { overshoot: tail.least, ..Shift::NONE };
            moves.push(Move { shift, ..Move::new(after, Weight::between(0.0, tail.chance)) });
        }
        Ok(moves)
    }

    /// The opponent says whether a shortened count has a backlog.
    fn settle_backlog(
        &mut self,
        state: &[u64],
        least: u32,
        with_count: impl Fn(Count) -> Agenda,
    ) -> Result<Moves, Halt> {
        let case =
            |(count, shift)| Ok(Move { shift, ..Move::sure(self.with_agenda(state, &with_count(count))?) });
        Ok(Moves::by_opponent(Count::cases(least).into_iter().map(case).collect::<Result<_, Halt>>()?))
    }

    /// The move that ends a run at its deadline.
    pub(super) fn end(&mut self, state: &[u64]) -> Result<Move, Halt> {
        let agenda = self.agenda(state)?.in_stage(Stage::Over);
        Ok(Move::sure(self.with_agenda(state, &agenda)?))
    }
}

/// The sum of the rates of some moves, from below and from above.
fn total_rate(moves: &[Move]) -> (f64, f64) {
    let total = moves.iter().fold(Weight::ZERO, |total, it| total + it.rate);
    (total.value * (1.0 - 2.0 * total.error), total.top * (1.0 + 2.0 * total.error))
}
