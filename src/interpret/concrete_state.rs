//! The state of a running model, in whichever kind of number the run uses.

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Run, Scalar};
use crate::number::{Interval, Rat};
use crate::system::{Event, ProcId, RateSource, State, Type, Value};

/// A value. Collections are shared until one of their holders writes.
#[derive(Clone)]
pub enum Data<N: Scalar> {
    Number(N),
    Infinite,
    Bool(bool),
    List(Rc<VecDeque<Data<N>>>),
    Map(Rc<Map<N>>),
}

#[derive(Clone)]
pub struct Map<N: Scalar> {
    /// Each key, and what it maps to.
    pub entries: IndexMap<N::Key, (Data<N>, Data<N>), FxBuildHasher>,
    pub default: Data<N>,
}

/// A timed event with its time, or a rate source with its rate.
#[derive(Clone)]
pub struct Posted<N: Scalar> {
    pub proc: ProcId,
    pub args: Vec<Data<N>>,
    pub when: N,
}

#[derive(Clone)]
pub struct World<N: Scalar> {
    pub vars: Vec<Data<N>>,
    pub now: N,
    /// Events at equal times stand in posting order.
    pub events: VecDeque<Posted<N>>,
    /// Whether `events` is in firing order. It is unless the place of some event could not be decided.
    pub sorted: bool,
    pub sources: Vec<Posted<N>>,
}

impl<N: Scalar> Data<N> {
    /// Zero, `false` or empty.
    pub fn blank(ty: &Type) -> Self {
        match ty {
            Type::Real | Type::Int | Type::Nat => Self::Number(N::zero()),
            Type::Bool => Self::Bool(false),
            Type::Queue(_) => Self::List(Rc::default()),
            Type::Map(_, entry) => {
                Self::Map(Rc::new(Map { entries: IndexMap::default(), default: Self::blank(entry) }))
            }
            Type::Array(entry, size) => Self::List(Rc::new(vec![Self::blank(entry); *size].into())),
            _ => todo!(),
        }
    }

    pub fn from_value(value: &Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(N::from_rat(number)),
            Value::Bool(truth) => Self::Bool(*truth),
            Value::List(items) => Self::List(Rc::new(items.iter().map(Self::from_value).collect())),
            Value::Map { entries, default } => {
                let pairs =
                    entries.iter().map(|(key, entry)| (Self::from_value(key), Self::from_value(entry)));
                let entries = pairs.filter_map(|pair| Some((pair.0.key().ok()?, pair))).collect();
                Self::Map(Rc::new(Map { entries, default: Self::from_value(default) }))
            }
        }
    }

    pub fn from_values(values: &[Value]) -> Vec<Self> {
        values.iter().map(Self::from_value).collect()
    }

    pub fn key(&self) -> Run<N::Key> {
        match self {
            Self::Number(number) => number.key(),
            Self::Bool(true) => N::one().key(),
            _ => N::zero().key(),
        }
    }

    /// Whether the two are plainly one value. Equal collections may not be recognised.
    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Infinite, Self::Infinite) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::List(a), Self::List(b)) => Rc::ptr_eq(a, b),
            (Self::Map(a), Self::Map(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl<N: Scalar> World<N> {
    /// The state in which `p0` starts.
    pub fn blank<'a>(types: impl Iterator<Item = &'a Type>) -> Self {
        let vars = types.map(Data::blank).collect();
        Self { vars, now: N::zero(), events: VecDeque::new(), sorted: true, sources: Vec::new() }
    }

    pub fn from_state(state: &State) -> Self {
        let posted = |proc, args: &[Value], when| Posted {
            proc,
            args: Data::from_values(args),
            when: N::from_rat(when),
        };
        Self {
            vars: Data::from_values(&state.vars),
            now: N::from_rat(&state.now),
            events: state.events.iter().map(|event| posted(event.proc, &event.args, &event.time)).collect(),
            sorted: true,
            sources: state
                .sources
                .iter()
                .map(|source| posted(source.proc, &source.args, &source.rate))
                .collect(),
        }
    }

    /// Becomes a copy of `other`, and keeps its own allocations.
    pub fn restore(&mut self, other: &Self) {
        self.vars.clone_from(&other.vars);
        self.now.clone_from(&other.now);
        self.events.clone_from(&other.events);
        self.sorted = other.sorted;
        self.sources.clone_from(&other.sources);
    }

    /// The number of timed events and rate sources.
    pub fn pending(&self) -> usize {
        self.events.len() + self.sources.len()
    }
}

impl World<Interval> {
    /// The state, with a rational next to each irrational number.
    pub fn to_state(&self) -> State {
        let near = |number: &Interval| -> Rat { number.lo().clone() };
        State {
            vars: values(&self.vars),
            now: near(&self.now),
            events: (self.events.iter())
                .map(|event| Event { proc: event.proc, args: values(&event.args), time: near(&event.when) })
                .collect(),
            sources: (self.sources.iter())
                .map(|source| RateSource {
                    proc: source.proc,
                    args: values(&source.args),
                    rate: near(&source.when),
                })
                .collect(),
        }
    }
}

fn values<'a>(items: impl IntoIterator<Item = &'a Data<Interval>>) -> Vec<Value> {
    items.into_iter().map(value).collect()
}

fn value(data: &Data<Interval>) -> Value {
    match data {
        Data::Number(number) => Value::Number(number.lo().clone()),
        Data::Infinite => unreachable!("only a local can be infinite"),
        Data::Bool(truth) => Value::Bool(*truth),
        Data::List(items) => Value::List(values(items.iter())),
        Data::Map(map) => Value::Map {
            entries: map.entries.values().map(|(key, entry)| (value(key), value(entry))).collect(),
            default: Box::new(value(&map.default)),
        },
    }
}
