//! Concrete states, as counterexamples give them.

use super::{ProcId, Site};
use crate::number::Rat;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Rat),
    Bool(bool),
    /// An array, a tuple, or a queue with its front first.
    List(Vec<Value>),
    Map {
        entries: Vec<(Value, Value)>,
        default: Box<Value>,
    },
}

/// A timed event. `args` leave out a family's index, which `proc` implies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub proc: ProcId,
    pub args: Vec<Value>,
    pub time: Rat,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RateSource {
    pub proc: ProcId,
    pub args: Vec<Value>,
    pub rate: Rat,
}

/// A state between events.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub vars: Vec<Value>,
    pub now: Rat,
    /// In firing order.
    pub events: Vec<Event>,
    pub sources: Vec<RateSource>,
}

/// A place at which to test an obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Probe {
    pub params: Vec<Value>,
    /// None for what precedes the first state: the assumptions, `p0`, and `H`, `d` and `eps` by themselves.
    pub state: Option<State>,
    /// The index in `sources` of the source that wins the race, and the clock when it does. Without
    /// one, the first timed event wins. Per-procedure witnesses are read at the state that this
    /// dequeue gives. For `invariant` and `defined` it tells where to look first.
    pub winner: Option<(usize, Rat)>,
    pub r: Option<Rat>,
    /// For `init`, `invariant` and `defined`: outcomes of the body's random choices near which to look
    /// first. The first branch of a `prob` is 1.
    pub draws: Vec<(Site, Rat)>,
}

impl Probe {
    pub fn at_start(params: Vec<Value>) -> Self {
        Self { params, state: None, winner: None, r: None, draws: Vec::new() }
    }
}
