//! An arbitrary value of a given type.

use std::rc::Rc;

use super::value::{Entries, Fifo, Table, Value, is_long};
use crate::system::Type;
use crate::term::{Bool, Domain, Num, Role, Symbol};

/// One symbol for each scalar place. Below a map, a long array, a FIFO or a pool of events, the symbols are
/// functions of the keys that lead there.
pub enum Unknown {
    Scalar(Symbol),
    /// With the last of its values.
    Enum(Symbol, i64),
    Array(Vec<Unknown>),
    Long(Keyed, usize),
    Map(Keyed),
    Queue {
        len: Symbol,
        pool: Symbol,
        item: Keyed,
        named: usize,
    },
}

/// The entries of a table.
pub struct Keyed {
    entry: Rc<Unknown>,
    symbols: Rc<[Symbol]>,
}

/// How an arbitrary value is held. No choice changes which values it can have.
#[derive(Clone, Copy)]
pub struct Layout {
    pub role: Role,
    /// How many entries at the front of a FIFO are told apart from the rest.
    pub named: usize,
}

impl From<Role> for Layout {
    fn from(role: Role) -> Self {
        Self { role, named: 1 }
    }
}

impl Value {
    /// Any value of a type, in unknowns that are written as `name`.
    pub fn arbitrary(name: &str, ty: &Type) -> Self {
        Unknown::new(name, name, ty, Role::State.into()).at(&[])
    }
}

impl Unknown {
    /// `name` is for solvers and `label` for people.
    pub fn new(name: &str, label: &str, ty: &Type, layout: Layout) -> Self {
        let symbol = |domain| Symbol::new(name, label, domain, layout.role);
        let part = |(at, ty)| Self::new(&format!("{name}.{at}"), &format!("{label}[{at}]"), ty, layout);
        let keyed = |name: &str, ty| Keyed::new(Self::new(name, label, ty, layout));
        match ty {
            Type::Real => Self::Scalar(symbol(Domain::Real)),
            Type::Int => Self::Scalar(symbol(Domain::Int)),
            Type::Nat => Self::Scalar(symbol(Domain::Nat)),
            Type::Bool => Self::Scalar(symbol(Domain::Bit)),
            Type::Enum(declared) => Self::Enum(symbol(Domain::Nat), declared.values.len() as i64 - 1),
            Type::Tuple(parts) => Self::Array(parts.iter().enumerate().map(part).collect()),
            Type::Array(entry, size) if is_long(ty) => Self::Long(keyed(name, entry), *size),
            Type::Array(entry, size) => Self::Array((0..*size).map(|at| part((at, entry))).collect()),
            Type::Map(_, entry) => Self::Map(keyed(name, entry)),
            Type::Queue(entry) => Self::Queue {
                len: Symbol::new(format!("{name}.len"), format!("len({label})"), Domain::Nat, layout.role),
                item: keyed(&format!("{name}.item"), entry),
                pool: Symbol::new(
                    format!("{name}.rest"),
                    format!("other {label}"),
                    Domain::Real,
                    Role::Auxiliary,
                ),
                named: layout.named,
            },
        }
    }

    /// The value under these keys.
    pub fn at(&self, keys: &[Num]) -> Value {
        let read = |symbol: &Symbol| Num::apply(*symbol, keys.to_vec());
        match self {
            Self::Scalar(symbol) if symbol.domain() == Domain::Bit => Value::Bool(read(symbol).as_bool()),
            Self::Scalar(symbol) => read(symbol).into(),
            Self::Enum(symbol, _) if keys.is_empty() => read(symbol).into(),
            // No hypothesis can speak of every key, so the value is cut down to its range instead.
            Self::Enum(symbol, last) => (read(symbol) - (read(symbol) - *last).max(0)).into(),
            Self::Array(entries) => entries.iter().map(|entry| entry.at(keys)).collect(),
            Self::Long(entry, size) => Value::Long(entry.table(keys), *size),
            Self::Map(entry) => Value::Map(entry.table(keys)),
            Self::Queue { len, pool, item, named } => {
                Value::Queue(Fifo::of_table(read(len), item.table(keys), *named, *pool))
            }
        }
    }

    /// That each `enum` under no keys has one of its values. The checker lets no other number become one, and the
    /// first value meets this whatever the other unknowns are.
    pub fn is_in_range(&self) -> Bool {
        match self {
            Self::Enum(symbol, last) => symbol.num().le(*last),
            Self::Array(entries) => Bool::all(entries.iter().map(Self::is_in_range)),
            _ => Bool::truth(true),
        }
    }

    fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Scalar(symbol) | Self::Enum(symbol, _) => vec![*symbol],
            Self::Array(entries) => entries.iter().flat_map(Self::symbols).collect(),
            Self::Long(entry, _) | Self::Map(entry) => entry.symbols.to_vec(),
            Self::Queue { len, item, .. } => [&[*len], &*item.symbols].concat(),
        }
    }
}

impl Keyed {
    fn new(entry: Unknown) -> Self {
        Self { symbols: entry.symbols().into(), entry: Rc::new(entry) }
    }

    fn table(&self, keys: &[Num]) -> Table {
        let (unknown, path) = (self.entry.clone(), keys.to_vec());
        let entry = Box::new(move |key| unknown.at(&[path.as_slice(), &[key]].concat()));
        Table::new(Entries::Unknown { entry, symbols: self.symbols.clone(), keys: keys.to_vec() })
    }
}
