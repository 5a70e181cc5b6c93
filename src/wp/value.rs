//! Symbolic values of every type of the language.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::unknown::Unknown;
use crate::system::{self, Type};
use crate::term::{Bool, Num, Rewrite, give_up};

/// A number, or +∞. Where it is infinite, `value` means nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extended {
    pub infinite: Bool,
    pub value: Num,
}

impl Extended {
    pub fn infinity() -> Self {
        Self { infinite: Bool::truth(true), value: Num::zero() }
    }

    pub fn select(condition: Bool, a: Self, b: Self) -> Self {
        let value = match (a.infinite.is_true(), b.infinite.is_true()) {
            (true, _) => b.value,
            (_, true) => a.value,
            _ => Num::ite(condition, a.value, b.value),
        };
        Self { infinite: condition.select(a.infinite, b.infinite), value }
    }

    pub fn at_most(self, other: Self) -> Bool {
        other.infinite | (!self.infinite & self.value.le(other.value))
    }

    pub fn equals(self, other: Self) -> Bool {
        self.infinite.select(other.infinite, !other.infinite & self.value.equals(other.value))
    }

    pub fn min(self, other: Self) -> Self {
        let value = Self::select(self.at_most(other), self, other).value;
        Self { infinite: self.infinite & other.infinite, value }
    }
}

/// A FIFO holds the entries `head .. head + len` of a table.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fifo {
    pub head: Num,
    pub len: Num,
    pub items: Table,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Number(Extended),
    Bool(Bool),
    Array(Rc<Vec<Value>>),
    Map(Table),
    Queue(Fifo),
}

/// The checker lets no such program through.
fn ill_typed() -> ! {
    give_up("a value is used at another type than its own")
}

impl From<Num> for Value {
    fn from(value: Num) -> Self {
        Self::Number(Extended { infinite: Bool::truth(false), value })
    }
}

impl Value {
    /// Zero, `false` or empty.
    pub fn empty(ty: &Type) -> Self {
        let table = |entry| Table::new(Entries::Constant(Self::empty(entry)));
        match ty {
            Type::Real | Type::Int | Type::Nat => Num::zero().into(),
            Type::Bool => Self::Bool(Bool::truth(false)),
            Type::Array(entry, size) => Self::Array(Rc::new(vec![Self::empty(entry); *size])),
            Type::Map(_, entry) => Self::Map(table(entry)),
            Type::Queue(entry) => {
                Self::Queue(Fifo { head: Num::zero(), len: Num::zero(), items: table(entry) })
            }
            _ => todo!(),
        }
    }

    /// A value that `--param` gave.
    pub fn known(value: &system::Value) -> Self {
        match value {
            system::Value::Number(number) => Num::from(number.clone()).into(),
            system::Value::Bool(truth) => Self::Bool(Bool::truth(*truth)),
            system::Value::List(entries) => Self::Array(Rc::new(entries.iter().map(Self::known).collect())),
            system::Value::Map { .. } => ill_typed(),
        }
    }

    pub fn extended(&self) -> Extended {
        if let Self::Number(number) = self { *number } else { ill_typed() }
    }

    pub fn bool(&self) -> Bool {
        if let Self::Bool(formula) = self { *formula } else { ill_typed() }
    }

    pub fn fifo(&self) -> &Fifo {
        if let Self::Queue(fifo) = self { fifo } else { ill_typed() }
    }

    /// Any value of a type, in unknowns that are written as `name`.
    pub fn arbitrary(name: &str, ty: &Type) -> Self {
        Unknown::new(name, name, ty, crate::term::Role::State).at(&[])
    }

    /// A scalar as a number: a boolean is 0 or 1.
    pub fn scalar(&self) -> Num {
        if let Self::Bool(formula) = self { formula.indicator() } else { self.extended().value }
    }

    /// The scalars of a scalar or of an array, in order.
    pub fn scalars(&self) -> Vec<Num> {
        match self {
            Self::Array(entries) => entries.iter().flat_map(Self::scalars).collect(),
            Self::Map(_) | Self::Queue(_) => Vec::new(),
            _ => vec![self.scalar()],
        }
    }

    /// `if condition then a else b`
    pub fn select(condition: Bool, a: &Self, b: &Self) -> Self {
        if let Some(taken) = condition.as_constant() {
            return if taken { a } else { b }.clone();
        }
        let table = |a: &Table, b: &Table| {
            if a == b { a.clone() } else { Table::new(Entries::Select(condition, a.clone(), b.clone())) }
        };
        match (a, b) {
            _ if a == b => a.clone(),
            (Self::Number(a), Self::Number(b)) => Self::Number(Extended::select(condition, *a, *b)),
            (Self::Bool(a), Self::Bool(b)) => Self::Bool(condition.select(*a, *b)),
            (Self::Array(a), Self::Array(b)) => Self::Array(Rc::new(
                a.iter().zip(b.iter()).map(|(a, b)| Self::select(condition, a, b)).collect(),
            )),
            (Self::Map(a), Self::Map(b)) => Self::Map(table(a, b)),
            (Self::Queue(a), Self::Queue(b)) => Self::Queue(Fifo {
                head: Num::ite(condition, a.head, b.head),
                len: Num::ite(condition, a.len, b.len),
                items: table(&a.items, &b.items),
            }),
            _ => ill_typed(),
        }
    }

    /// That `key` is an index of this array, or a key of this map.
    pub fn has(&self, key: Num) -> Bool {
        match self {
            Self::Array(entries) => key.ge(0) & key.lt(entries.len() as i64),
            _ => Bool::truth(true),
        }
    }

    /// An entry of an array or a map.
    pub fn entry(&self, key: Num) -> Self {
        match self {
            Self::Array(entries) => {
                if let Some(entry) = key.as_small().and_then(|at| entries.get(usize::try_from(at).ok()?)) {
                    return entry.clone();
                }
                let Some((last, others)) = entries.split_last() else { give_up("an array has no entries") };
                let others = others.iter().enumerate().rev();
                others
                    .fold(last.clone(), |rest, (at, entry)| Self::select(key.equals(at as i64), entry, &rest))
            }
            Self::Map(table) => table.get(key),
            _ => ill_typed(),
        }
    }

    /// Itself with `value` at the end of a path of indices and keys.
    pub fn stored(&self, path: &[Num], value: Self) -> Self {
        let Some((&key, rest)) = path.split_first() else { return value };
        match self {
            Self::Array(entries) => {
                let updated = entries.iter().enumerate().map(|(at, entry)| match key.as_small() {
                    Some(other) if other != at as i64 => entry.clone(),
                    _ => Self::select(key.equals(at as i64), &entry.stored(rest, value.clone()), entry),
                });
                Self::Array(Rc::new(updated.collect()))
            }
            Self::Map(table) => Self::Map(table.with(key, table.get(key).stored(rest, value))),
            _ => ill_typed(),
        }
    }

    /// The same value in other terms. Tables stay as they are.
    pub fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        match self {
            Self::Number(x) => {
                Self::Number(Extended { infinite: pass.bool(x.infinite), value: pass.num(x.value) })
            }
            Self::Bool(formula) => Self::Bool(pass.bool(*formula)),
            Self::Array(entries) => Self::Array(Rc::new(entries.iter().map(|x| x.rewritten(pass)).collect())),
            Self::Map(_) => self.clone(),
            Self::Queue(fifo) => Self::Queue(Fifo { len: pass.num(fifo.len), ..fifo.clone() }),
        }
    }
}

pub enum Entries {
    Constant(Value),
    /// Arbitrary entries, under the keys that lead to this table.
    Unknown(Rc<Unknown>, Vec<Num>),
    Store(Table, Num, Value),
    Select(Bool, Table, Table),
}

/// A function from numbers to values. Tables compare by identity.
#[derive(Clone)]
pub struct Table(pub Rc<Entries>);

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Table {}

impl Hash for Table {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl Table {
    pub fn new(entries: Entries) -> Self {
        Self(Rc::new(entries))
    }

    pub fn with(&self, key: Num, value: Value) -> Self {
        Self::new(Entries::Store(self.clone(), key, value))
    }

    pub fn get(&self, key: Num) -> Value {
        self.look_up(key, &mut FxHashMap::default())
    }

    fn look_up(&self, key: Num, seen: &mut FxHashMap<*const Entries, Value>) -> Value {
        if let Some(value) = seen.get(&Rc::as_ptr(&self.0)) {
            return value.clone();
        }
        let value = match &*self.0 {
            Entries::Constant(value) => value.clone(),
            Entries::Unknown(entry, keys) => entry.at(&[keys.as_slice(), &[key]].concat()),
            Entries::Store(rest, at, value) => {
                Value::select(key.equals(*at), value, &rest.look_up(key, seen))
            }
            Entries::Select(condition, a, b) => {
                Value::select(*condition, &a.look_up(key, seen), &b.look_up(key, seen))
            }
        };
        seen.insert(Rc::as_ptr(&self.0), value.clone());
        value
    }
}
