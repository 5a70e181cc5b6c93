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
    /// A delay that has no phases races something, so that its mean is not enough.
    Timers,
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
    Short(Shortfall),
    Obstacle(Obstacle),
}

/// Why an abstraction does not serve. Another may.
#[derive(Debug)]
pub enum Shortfall {
    /// The mean of this procedure's timer is not enough.
    Racing(Span),
    /// Two timers are pending whose distance is not known.
    Overlap,
    /// The sources fire at this rate, which is too fast for the ticks or the slots.
    Pace(f64),
    /// The counts of some law could not be worked out.
    Counts,
    /// The large numbers of the state are not one level.
    Levels,
    /// No function was found that shows that runs come back.
    Drift,
    /// None was found that shows a bound.
    Bound,
    /// The states are too many.
    States,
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

    pub fn many_timers(span: Span) -> Self {
        let message = "no proof is known for so many timers at once: \
            `desvc fit --law` gives exponential phases that can take the place of a delay's law";
        Self::unsuited(message, span)
    }

    pub fn percentile_of_timers(span: Span) -> Self {
        let message = "beside timers, only the mean of a latency can be bounded: \
            `desvc fit --law` gives exponential phases that can take the place of a delay's law";
        Self::unsuited(message, span)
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

    /// Where nothing more can be tried. The measure is blamed for what lies in no one place.
    pub fn into_obstacle(self, measure: Span) -> Obstacle {
        let not_one_queue =
            "the states do not end, and they are not those of one queue that behaves alike at all lengths";
        let message = match self {
            Self::Obstacle(obstacle) => return obstacle,
            Self::Narrow => unreachable!("whatever packs a state widens the layout"),
            Self::Needs(Cause::Level, span) => return Obstacle::unsuited(not_one_queue, span),
            Self::Needs(_, span) => {
                return Obstacle::unsuited(
                    "what happens here depends on samples that are too many to list",
                    span,
                );
            }
            Self::Short(Shortfall::Racing(span)) => {
                let message = "a delay that is neither exponential, nor Erlang, nor 0 races other events, a deadline or a time stamp";
                return Obstacle { kind: ObstacleKind::Timers, ..Obstacle::unsuited(message, span) };
            }
            Self::Short(Shortfall::Overlap | Shortfall::Pace(_) | Shortfall::Counts) => {
                "a delay is too long beside the other events, or its tail too heavy"
            }
            Self::Short(Shortfall::Levels) => not_one_queue,
            Self::Short(Shortfall::Drift) => {
                "it was not shown that the queue drains: the model may be unstable"
            }
            Self::Short(Shortfall::Bound) => {
                "no bound was found: runs may settle in several classes, or never end"
            }
            Self::Short(Shortfall::States) => "the states are too many",
        };
        Obstacle::unsuited(message, measure)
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
