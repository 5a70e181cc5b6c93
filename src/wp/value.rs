//! Symbolic values of every type of the language.

use std::cell::LazyCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::extended::Extended;
use super::members::Members;
use super::shared::Shared;
use crate::system::{self, Type};
use crate::term::{Bool, Num, Rewrite, Symbol, give_up};

/// The most scalars of an array that is held entry by entry.
const CELL_LIMIT: usize = 1024;
/// The most entries among which a variable index chooses one by one. More are halved first.
const CHAIN_LIMIT: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    /// Also a value of an `enum`.
    Number(Extended),
    Bool(Bool),
    /// Also a tuple.
    Array(Rc<Vec<Value>>),
    /// An array of this size, of which only the entries that are read cost anything.
    Long(Table, usize),
    Map(Table),
    Queue(Fifo),
}

/// A FIFO holds the entries `head .. head + len` of a table.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fifo {
    pub head: Num,
    pub len: Num,
    pub items: Table,
    /// The entries `0 .. head + len` again, in order, in a form that can be added up.
    pub(super) parts: Shared<LazyParts>,
    /// No path has dequeued more often, so this bounds `head`.
    pub(super) dequeues: usize,
}

type LazyParts = LazyCell<Vec<Part>, Box<dyn FnOnce() -> Vec<Part>>>;

/// Neighbouring entries of a FIFO.
#[derive(Clone)]
pub(super) struct Part {
    pub entries: Stretch,
    /// Where the first of them stands, if there is one.
    pub position: Num,
    /// At most as many of them have been dequeued as the FIFO's `dequeues` exceeds this.
    pub spared: usize,
}

#[derive(Clone)]
pub(super) enum Stretch {
    /// It is there if the condition holds.
    One(Bool, Value),
    /// The table gives the entry for a member's number.
    Many(Members, Table),
}

/// A function from numbers to values.
pub type Table = Shared<Entries>;

pub enum Entries {
    Computed(Box<dyn Fn(Num) -> Value>),
    /// Arbitrary entries: these symbols, applied to the keys that lead to this table and then to its own.
    Unknown {
        entry: Box<dyn Fn(Num) -> Value>,
        symbols: Rc<[Symbol]>,
        keys: Vec<Num>,
    },
    Store(Table, Num, Value),
    Select(Bool, Table, Table),
}

/// The checker lets no such program through.
pub(super) fn ill_typed() -> ! {
    give_up("a value is used at another type than its own")
}

/// Whether values of this type are [`Value::Long`] from the start.
pub(super) fn is_long(ty: &Type) -> bool {
    fn cells(ty: &Type) -> usize {
        if let Type::Array(entry, size) = ty { cells(entry).saturating_mul(*size) } else { 1 }
    }
    cells(ty) > CELL_LIMIT
}

impl From<Num> for Value {
    fn from(value: Num) -> Self {
        Self::Number(Extended { infinite: Bool::truth(false), value })
    }
}

impl FromIterator<Self> for Value {
    fn from_iter<T: IntoIterator<Item = Self>>(entries: T) -> Self {
        Self::Array(Rc::new(entries.into_iter().collect()))
    }
}

impl Value {
    /// Zero, `false` or empty.
    pub fn empty(ty: &Type) -> Self {
        match ty {
            Type::Real | Type::Int | Type::Nat | Type::Enum(_) => Num::zero().into(),
            Type::Bool => Self::Bool(Bool::truth(false)),
            Type::Tuple(parts) => parts.iter().map(Self::empty).collect(),
            Type::Array(entry, size) => Self::empty(entry).repeated(*size, is_long(ty)),
            Type::Map(_, entry) => Self::Map(Table::constant(Self::empty(entry))),
            Type::Queue(entry) => {
                Self::Queue(Fifo::new(Num::zero(), Table::constant(Self::empty(entry)), Vec::new))
            }
        }
    }

    /// An array with this in each entry.
    pub(super) fn repeated(self, size: usize, is_long: bool) -> Self {
        if is_long { Self::Long(Table::constant(self), size) } else { Self::Array(Rc::new(vec![self; size])) }
    }

    /// A value that `--param` gave.
    pub fn known(value: &system::Value) -> Self {
        match value {
            system::Value::Number(number) => Num::from(number.clone()).into(),
            system::Value::Bool(truth) => Self::Bool(Bool::truth(*truth)),
            system::Value::List(entries) => entries.iter().map(Self::known).collect(),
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

    /// A scalar as a number: a boolean is 0 or 1.
    pub fn scalar(&self) -> Num {
        if let Self::Bool(formula) = self { formula.indicator() } else { self.extended().value }
    }

    /// The scalars of a scalar or of an array that is not long, in order.
    pub fn scalars(&self) -> Vec<Num> {
        match self {
            Self::Array(entries) => entries.iter().flat_map(Self::scalars).collect(),
            Self::Long(..) | Self::Map(_) | Self::Queue(_) => Vec::new(),
            Self::Number(_) | Self::Bool(_) => vec![self.scalar()],
        }
    }

    /// `if condition then a else b`
    pub fn select(condition: Bool, a: &Self, b: &Self) -> Self {
        if let Some(taken) = condition.as_constant() {
            return if taken { a } else { b }.clone();
        }
        match (a, b) {
            _ if a == b => a.clone(),
            (Self::Number(a), Self::Number(b)) => Self::Number(Extended::select(condition, *a, *b)),
            (Self::Bool(a), Self::Bool(b)) => Self::Bool(condition.select(*a, *b)),
            (Self::Array(a), Self::Array(b)) => {
                a.iter().zip(b.iter()).map(|(a, b)| Self::select(condition, a, b)).collect()
            }
            (Self::Long(_, size), _) | (_, Self::Long(_, size)) => {
                Self::Long(Table::select(condition, &a.table(), &b.table()), *size)
            }
            (Self::Map(a), Self::Map(b)) => Self::Map(Table::select(condition, a, b)),
            (Self::Queue(a), Self::Queue(b)) => Self::Queue(Fifo::select(condition, a, b)),
            _ => ill_typed(),
        }
    }

    fn table(&self) -> Table {
        match self.clone() {
            Self::Long(table, _) => table,
            array => Table::computed(move |key| array.entry(key)),
        }
    }

    /// An entry of an array or a map, or a component of a tuple. Outside an array it is any of the entries.
    pub fn entry(&self, key: Num) -> Self {
        match self {
            Self::Array(entries) => choose(entries, 0, key),
            Self::Long(table, _) | Self::Map(table) => table.get(key),
            _ => ill_typed(),
        }
    }

    /// Itself with a change at the end of a path of indices and keys. A variable index tries it on each entry.
    pub(super) fn updated(&self, path: &[Num], change: &mut impl FnMut(&Self) -> Self) -> Self {
        let Some((&key, rest)) = path.split_first() else { return change(self) };
        let mut stored = |table: &Table| table.with(key, table.get(key).updated(rest, change));
        match self {
            Self::Array(entries) => {
                let known = key.as_small();
                let updated = entries.iter().zip(0..).map(|(entry, at)| match known {
                    Some(other) if other != at => entry.clone(),
                    _ => Self::select(key.equals(at), &entry.updated(rest, change), entry),
                });
                updated.collect()
            }
            Self::Long(table, size) => Self::Long(stored(table), *size),
            Self::Map(table) => Self::Map(stored(table)),
            _ => ill_typed(),
        }
    }

    /// The same value in other terms. Tables and the entries of a FIFO stay as they are.
    pub fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        match self {
            Self::Number(x) => {
                Self::Number(Extended { infinite: pass.bool(x.infinite), value: pass.num(x.value) })
            }
            Self::Bool(formula) => Self::Bool(pass.bool(*formula)),
            Self::Array(entries) => entries.iter().map(|entry| entry.rewritten(pass)).collect(),
            Self::Long(..) | Self::Map(_) => self.clone(),
            Self::Queue(fifo) => Self::Queue(fifo.rewritten(pass)),
        }
    }
}

/// The entry at `key` among some whose first has the index `first`. By halving, a term in which the key becomes
/// known is simplified in logarithmic time.
fn choose(entries: &[Value], first: i64, key: Num) -> Value {
    if let Some(entry) = key.as_small().and_then(|at| entries.get(usize::try_from(at - first).ok()?)) {
        return entry.clone();
    }
    if entries.len() > CHAIN_LIMIT {
        let (low, high) = entries.split_at(entries.len() / 2);
        let middle = first + low.len() as i64;
        return Value::select(key.lt(middle), &choose(low, first, key), &choose(high, middle, key));
    }
    let Some((last, others)) = entries.split_last() else { give_up("an array has no entries") };
    let others = others.iter().enumerate();
    others.rfold(last.clone(), |rest, (at, entry)| Value::select(key.equals(first + at as i64), entry, &rest))
}

impl Fifo {
    /// One from which nothing has been dequeued. Its parts are worked out if they are ever needed.
    pub(super) fn new(len: Num, items: Table, parts: impl FnOnce() -> Vec<Part> + 'static) -> Self {
        Self {
            head: Num::zero(),
            len,
            items,
            parts: Shared::new(LazyCell::new(Box::new(parts))),
            dequeues: 0,
        }
    }

    pub(super) fn parts(&self) -> &[Part] {
        &self.parts.0
    }

    /// The parts that both start with are merged. Each of the others is there on its own side only.
    fn select(condition: Bool, a: &Self, b: &Self) -> Self {
        let (head, len) = (Num::ite(condition, a.head, b.head), Num::ite(condition, a.len, b.len));
        let (items, dequeues) = (Table::select(condition, &a.items, &b.items), a.dequeues.max(b.dequeues));
        if a.parts == b.parts {
            return Self { head, len, items, dequeues, parts: a.parts.clone() };
        }
        let (a, b) = (a.clone(), b.clone());
        let parts = move || {
            let pairs = a.parts().iter().zip(b.parts());
            let mut parts: Vec<Part> = pairs.map_while(|(a, b)| Part::merged(condition, a, b)).collect();
            let shared = parts.len();
            parts.extend(a.parts()[shared..].iter().map(|part| part.only_if(condition)));
            parts.extend(b.parts()[shared..].iter().map(|part| part.only_if(!condition)));
            parts
        };
        Self { head, dequeues, ..Self::new(len, items, parts) }
    }

    fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        let parts = self.parts().iter().map(|part| {
            let entries = match &part.entries {
                Stretch::One(present, value) => Stretch::One(pass.bool(*present), value.clone()),
                Stretch::Many(members, table) => Stretch::Many(members.rewritten(pass), table.clone()),
            };
            Part { entries, position: pass.num(part.position), ..*part }
        });
        let parts: Vec<Part> = parts.collect();
        let fifo = Self::new(pass.num(self.len), self.items.clone(), || parts);
        Self { head: pass.num(self.head), dequeues: self.dequeues, ..fifo }
    }
}

impl Part {
    /// `if condition then a else b`, if they are of the same entries.
    fn merged(condition: Bool, a: &Self, b: &Self) -> Option<Self> {
        let entries = match (&a.entries, &b.entries) {
            (Stretch::One(a, value), Stretch::One(b, same)) if value == same => {
                Stretch::One(condition.select(*a, *b), value.clone())
            }
            (Stretch::Many(a, table), Stretch::Many(b, same)) if table == same => {
                Stretch::Many(a.select(condition, b), table.clone())
            }
            _ => return None,
        };
        let position = Num::ite(condition, a.position, b.position);
        Some(Self { entries, position, spared: a.spared.min(b.spared) })
    }

    fn only_if(&self, condition: Bool) -> Self {
        let entries = match &self.entries {
            Stretch::One(present, value) => Stretch::One(condition & *present, value.clone()),
            Stretch::Many(members, table) => Stretch::Many(members.retained(|_| condition), table.clone()),
        };
        Self { entries, ..*self }
    }
}

impl Table {
    pub(super) fn computed(entry: impl Fn(Num) -> Value + 'static) -> Self {
        Self::new(Entries::Computed(Box::new(entry)))
    }

    fn constant(value: Value) -> Self {
        Self::computed(move |_| value.clone())
    }

    fn select(condition: Bool, a: &Self, b: &Self) -> Self {
        if a == b { a.clone() } else { Self::new(Entries::Select(condition, a.clone(), b.clone())) }
    }

    pub(super) fn with(&self, key: Num, value: Value) -> Self {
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
            Entries::Computed(entry) | Entries::Unknown { entry, .. } => entry(key),
            Entries::Store(_, at, value) if key == *at => value.clone(),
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
