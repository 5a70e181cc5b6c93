//! The address of one number within a point, and the values that it can take.

use smallvec::SmallVec;

use crate::system::{ProcId, Site, VarId};

/// Floats hold the whole numbers up to here, and their neighbours.
pub const LARGEST: f64 = 1e15;

#[derive(Clone, Copy, PartialEq)]
pub enum Root {
    Param(usize),
    Var(VarId),
    /// The pending events and sources of a procedure are counted from 0.
    Argument {
        proc: ProcId,
        nth: usize,
        position: usize,
    },
    /// The delay of such an event, or the rate of such a source.
    When {
        proc: ProcId,
        nth: usize,
    },
    Count {
        proc: ProcId,
        is_timed: bool,
    },
    /// Pending events move along with it.
    Clock,
    Wait,
    Level,
    Draw(Site),
}

/// One step from a value to a part of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    Position(usize),
    Key(f64),
    /// What a map gives for all the keys that it does not list.
    Default,
    Length,
}

/// The values that a coordinate can take. A boolean is 0 or 1.
#[derive(Clone, Copy)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    pub is_whole: bool,
}

impl Range {
    pub fn whole(low: f64, high: f64) -> Self {
        Self { low, high: high.min(LARGEST), is_whole: true }
    }

    pub fn real(low: f64, high: f64) -> Self {
        Self { low: low.max(-LARGEST), high: high.min(LARGEST), is_whole: false }
    }

    /// The real numbers between two, without those.
    pub fn open(low: f64, high: f64) -> Self {
        let inset = 1e-9 * (high - low).min(1.0);
        Self::real(low + inset, high - inset)
    }

    pub fn nearest(self, value: f64) -> f64 {
        (if self.is_whole { value.round() } else { value }).max(self.low).min(self.high)
    }
}

#[derive(Clone)]
pub struct Coordinate {
    pub root: Root,
    pub path: SmallVec<[Turn; 2]>,
    pub range: Range,
}

impl PartialEq for Coordinate {
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && self.path == other.path
    }
}
