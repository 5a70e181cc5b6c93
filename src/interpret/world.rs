//! The state of a running model.

use std::ops::{Deref, DerefMut};

use super::agenda::Lists;
use super::data::{Data, Posted};
use super::scalar::Scalar;
use crate::number::{Interval, Rat};
use crate::system::{Event, RateSource, State, Type, Value};

/// It gives direct access to its agenda. Standing sources are not part of it, since the variables imply them.
#[derive(Clone)]
pub struct World<N: Scalar, A = Lists<N>> {
    pub vars: Vec<Data<N>>,
    pub now: N,
    pub agenda: A,
}

impl<N: Scalar, A> Deref for World<N, A> {
    type Target = A;

    fn deref(&self) -> &A {
        &self.agenda
    }
}

impl<N: Scalar, A> DerefMut for World<N, A> {
    fn deref_mut(&mut self) -> &mut A {
        &mut self.agenda
    }
}

impl<N: Scalar> World<N> {
    /// The state in which `p0` starts.
    pub fn blank<'a>(types: impl Iterator<Item = &'a Type>) -> Self {
        Self { vars: types.map(Data::blank).collect(), now: N::zero(), agenda: Lists::default() }
    }

    pub fn from_state(state: &State) -> Self {
        let posted = |proc, args: &[Value], when| Posted {
            proc,
            args: Data::from_values(args),
            when: N::from_rat(when),
        };
        let events = state.events.iter().map(|event| posted(event.proc, &event.args, &event.time));
        let sources = state.sources.iter().map(|source| posted(source.proc, &source.args, &source.rate));
        let agenda = Lists { events: events.collect(), sorted: true, sources: sources.collect() };
        Self { vars: Data::from_values(&state.vars), now: N::from_rat(&state.now), agenda }
    }

    /// Becomes a copy of `other`, and keeps its own allocations.
    pub fn restore(&mut self, other: &Self) {
        self.vars.clone_from(&other.vars);
        self.now.clone_from(&other.now);
        self.events.clone_from(&other.events);
        self.sorted = other.sorted;
        self.sources.clone_from(&other.sources);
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
