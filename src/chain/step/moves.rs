//! Steps together with the book-keeping of timers and of levels, which takes no time and changes no variable's value.

use std::rc::Rc;

use super::timers::{Counts, Law, Stage, Timing};
use super::{Packed, Stepper, Tally};
use crate::chain::obstacle::{Halt, Shortfall};
use crate::chain::weight::Weight;
use crate::number::Rat;

/// How a listing makes do with finitely many states. Any choice is safe.
#[derive(Clone, Debug)]
pub struct Abstraction {
    pub timing: Timing,
    /// The value from which a number or the length of a FIFO is a level: see [`super::level`].
    pub level: Option<usize>,
    /// A timer that starts with each run, and ends it.
    pub deadline: Option<Rat>,
    /// The mean square of a count, over the tail of its law, is to be about this small.
    pub tail: f64,
    /// The chance of a count is enclosed to about this share of it.
    pub tolerance: f64,
}

impl Abstraction {
    pub const NONE: Self =
        Self { timing: Timing::Means, level: None, deadline: None, tail: 0.0, tolerance: 0.0 };

    pub fn counts_time(&self) -> bool {
        matches!(self.timing, Timing::Spans { .. } | Timing::Grid { .. })
    }
}

/// How the next move from a state is picked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// In a race, which takes time.
    Timed,
    /// At once, by chances that add up to 1.
    Chance,
    /// At once, by an opponent.
    Opponent,
    /// The one move ends the run, at its deadline.
    Deadline,
}

/// What a move does to the two numbers that a state leaves open.
#[derive(Clone, Copy)]
pub struct Shift {
    /// The change of the level's excess.
    pub excess: i8,
    /// The change of the sum of the counts' backlogs.
    pub backlog: i8,
    /// For the tail of a law: it adds a backlog. Over this move only, that backlog's mean is at most the greatest
    /// chance of the move times this number, and its mean square at most that times this number again.
    pub overshoot: u32,
}

impl Shift {
    pub const NONE: Self = Self { excess: 0, backlog: 0, overshoot: 0 };
    pub const BACKLOG_FALLS: Self = Self { backlog: -1, ..Self::NONE };
}

pub struct Move {
    pub after: Packed,
    pub rate: Weight,
    pub tally: Tally,
    pub observations: usize,
    pub has_tail: bool,
    pub shift: Shift,
}

impl Move {
    pub fn new(after: Packed, rate: Weight) -> Self {
        Self { after, rate, tally: Tally::default(), observations: 0, has_tail: false, shift: Shift::NONE }
    }

    pub fn sure(after: Packed) -> Self {
        Self::new(after, Weight::ONE)
    }
}

pub struct Moves {
    pub pace: Pace,
    pub all: Vec<Move>,
}

impl Moves {
    pub fn sure(after: Packed) -> Self {
        Self::by_chance(vec![Move::sure(after)])
    }

    pub fn by_chance(all: Vec<Move>) -> Self {
        Self { pace: Pace::Chance, all }
    }

    pub fn by_opponent(all: Vec<Move>) -> Self {
        Self { pace: Pace::Opponent, all }
    }
}

impl Stepper<'_> {
    pub fn moves(&mut self, state: &[u64]) -> Result<Moves, Halt> {
        if let Some(moves) = self.store.level_moves(state)? {
            return Ok(moves);
        }
        if self.store.clock(state).stage == Stage::AtDeadline {
            return Ok(Moves { pace: Pace::Deadline, all: vec![self.store.end(state)?] });
        }
        match self.store.detail.abstraction.timing.clone() {
            Timing::Means | Timing::Pretend => self.plain_moves(state),
            Timing::Spans { pace } => self.span_moves(state, pace),
            Timing::Grid { slot } => self.grid_moves(state, &slot),
        }
    }

    /// The first hand-over, or else the race of all but the timers.
    pub(super) fn plain_moves(&mut self, state: &[u64]) -> Result<Moves, Halt> {
        let mut all = Vec::new();
        let is_timed = self.step(state, |after, outcome| {
            let (tally, observations, has_tail) = (outcome.tally, outcome.values.len(), outcome.has_tail);
            all.push(Move { tally, observations, has_tail, ..Move::new(after.into(), outcome.rate) });
        })?;
        Ok(Moves { pace: if is_timed { Pace::Timed } else { Pace::Chance }, all })
    }

    /// The counts of a law, which are worked out once.
    pub(super) fn counts(
        &mut self,
        law: &Law,
        work_out: impl FnOnce(&Law, &Abstraction) -> Option<Counts>,
    ) -> Result<Rc<Counts>, Halt> {
        if !self.counts.contains_key(law) {
            let counts =
                work_out(law, &self.store.detail.abstraction).ok_or(Halt::Short(Shortfall::Counts))?;
            self.counts.insert(law.clone(), Rc::new(counts));
        }
        Ok(self.counts[law].clone())
    }
}
