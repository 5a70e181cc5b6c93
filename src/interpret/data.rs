//! The values of a running model, in whichever kind of number the run uses.

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::scalar::Scalar;
use super::stop::Run;
use crate::system::{ProcId, Type, Value};

/// A value. Collections are shared until one of their holders writes.
#[derive(Clone)]
pub enum Data<N: Scalar> {
    Number(N),
    Infinite,
    Bool(bool),
    /// An array, a tuple, or a queue with its front first.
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

impl<N: Scalar> Data<N> {
    /// Zero, `false` or empty.
    pub fn blank(ty: &Type) -> Self {
        match ty {
            Type::Real | Type::Int | Type::Nat | Type::Enum(_) => Self::Number(N::zero()),
            Type::Bool => Self::Bool(false),
            Type::Queue(_) => Self::List(Rc::default()),
            Type::Map(_, entry) => {
                Self::Map(Rc::new(Map { entries: IndexMap::default(), default: Self::blank(entry) }))
            }
            Type::Array(entry, size) => Self::List(Rc::new(vec![Self::blank(entry); *size].into())),
            Type::Tuple(parts) => Self::List(Rc::new(parts.iter().map(Self::blank).collect())),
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

    /// Becomes a copy of another, which is quickest where both are numbers.
    #[inline(always)]
    pub fn set(&mut self, other: &Self) {
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => *own = other.clone(),
            (own, _) => *own = other.clone(),
        }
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
