//! The kinds of quantity that the search knows.

use crate::system::ProcId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A numeric variable, or the length of a FIFO.
    Number,
    Flag,
    Count(ProcId),
    Rate(ProcId),
    /// The time until a procedure's first event, or zero if it has none.
    Wait(ProcId),
    /// The same, where it always has one.
    Due(ProcId),
    /// The sum of the times until its events.
    Waits(ProcId),
    /// A sum over the arguments of pending events.
    Load,
    /// The number of pending events whose arguments pass a test.
    Tally,
    /// A condition on the event queue that may be invariant.
    Fact,
    /// The same, but seldom needed, and a burden where it is not.
    Detail,
}
