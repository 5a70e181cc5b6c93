//! The kinds of quantity that the search knows.

use crate::system::ProcId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A numeric variable, or the length of a FIFO.
    Number,
    Flag,
    /// The entry of an array that a variable points at, such as the queue that a server visits. Only invariants read it.
    Entry,
    Count(ProcId),
    /// The number of events of the large family that has this member. Only invariants read it.
    Total(ProcId),
    Rate(ProcId),
    /// The time until a procedure's first event, or zero if it has none.
    Wait(ProcId),
    /// The same, where it always has one.
    Due(ProcId),
    /// The sum of the times until its events.
    Waits(ProcId),
    /// The sum of the squares of those times.
    Squares(ProcId),
    /// A sum over the arguments of pending events, or over the entries of a FIFO.
    Load,
    /// The number of pending events whose arguments pass a test.
    Tally,
    /// The number of those whose arguments match a variable, or of the true entries of a FIFO.
    Match,
    /// The number of a map's first keys that are set. Only invariants read it.
    Census,
    /// A condition on the event queue, or on a collection, that may be invariant.
    Fact,
    /// The same, but seldom needed, and a burden where it is not.
    Detail,
    /// A fact about each event of a procedure, which is a detail unless it can have several.
    Each(ProcId),
    /// A condition on the times of events, which may hold in some modes only.
    Timing,
}

impl Kind {
    pub fn is_condition(self) -> bool {
        matches!(self, Self::Flag | Self::Fact | Self::Each(_) | Self::Detail | Self::Timing)
    }
}
