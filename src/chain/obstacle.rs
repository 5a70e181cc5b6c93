//! Why states cannot be listed, or listed further.

use super::step::Cause;
use crate::interpret::Stop;
use crate::source::Span;

/// Why a claim gets no enclosure.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub kind: ObstacleKind,
    /// A sentence without its full stop.
    pub message: String,
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObstacleKind {
    /// The model or the claim is of another kind, or is undefined somewhere.
    Unsuited,
    /// Runs can leave the listed states, and the recipe has no F.
    Open,
    /// The time is up, or the run was cancelled.
    Stopped,
}

/// What interrupts the listing.
#[derive(Debug)]
pub enum Halt {
    /// A slot has outgrown its bits. The same step can be taken again in a wider layout.
    Narrow,
    /// Something that was left out of the state matters. The listing can begin anew with it.
    Needs(Cause, Span),
    Obstacle(Obstacle),
}

impl Obstacle {
    pub fn unsuited(message: impl Into<String>, span: Span) -> Self {
        Self { kind: ObstacleKind::Unsuited, message: message.into(), span: Some(span) }
    }

    pub fn open(states: usize, span: Span) -> Self {
        let message =
            format!("runs can leave the {states} states that were listed, and no F covers the others");
        Self { kind: ObstacleKind::Open, message, span: Some(span) }
    }

    pub fn stopped() -> Self {
        Self { kind: ObstacleKind::Stopped, message: crate::workers::TIMED_OUT.to_owned(), span: None }
    }
}

impl From<Obstacle> for Halt {
    fn from(obstacle: Obstacle) -> Self {
        Self::Obstacle(obstacle)
    }
}

impl Halt {
    /// The interpreter has stopped in the procedure or clause at this place.
    pub fn of(stop: Stop, span: Span) -> Self {
        match stop {
            Stop::Undefined(fault) => Obstacle::unsuited(fault.message, fault.span).into(),
            Stop::Needs(number) => Self::Needs(Cause::needed(number), span),
            Stop::Undecided => {
                let message = "what happens here depends on the clock, on a continuous sample, on a parameter that has no value, \
                    or on a number that is too large or not exact";
                Obstacle::unsuited(message, span).into()
            }
        }
    }

    /// Adds the values of the variables to the message.
    pub fn in_state(self, describe: impl FnOnce() -> String) -> Self {
        let Self::Obstacle(obstacle) = self else { return self };
        let state = describe();
        let message =
            if state.is_empty() { obstacle.message } else { format!("{} (where {state})", obstacle.message) };
        Self::Obstacle(Obstacle { message, ..obstacle })
    }
}
