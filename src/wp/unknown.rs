//! An arbitrary value of a given type.

use std::rc::Rc;

use super::value::{Entries, Fifo, Table, Value};
use crate::system::Type;
use crate::term::{Domain, Num, Role, Symbol};

/// One symbol for each scalar place. Below a map, a FIFO or a pool of events, the symbols are
/// functions of the keys that lead there.
pub enum Unknown {
    Scalar(Symbol),
    Array(Vec<Unknown>),
    Map(Rc<Unknown>),
    Queue { len: Symbol, item: Rc<Unknown> },
}

impl Unknown {
    /// `name` is for solvers and `label` for people.
    pub fn new(name: &str, label: &str, ty: &Type, role: Role) -> Self {
        let scalar = |domain| Self::Scalar(Symbol::new(name, label, domain, role));
        match ty {
            Type::Real => scalar(Domain::Real),
            Type::Int => scalar(Domain::Int),
            Type::Nat => scalar(Domain::Nat),
            Type::Bool => scalar(Domain::Bit),
            Type::Array(entry, size) => {
                let at = |at| Self::new(&format!("{name}.{at}"), &format!("{label}[{at}]"), entry, role);
                Self::Array((0..*size).map(at).collect())
            }
            Type::Map(_, entry) => Self::Map(Rc::new(Self::new(name, label, entry, role))),
            Type::Queue(entry) => Self::Queue {
                len: Symbol::new(format!("{name}.len"), format!("len({label})"), Domain::Nat, role),
                item: Rc::new(Self::new(&format!("{name}.item"), label, entry, role)),
            },
            _ => todo!(),
        }
    }

    /// The value under these keys.
    pub fn at(&self, keys: &[Num]) -> Value {
        let read = |symbol: &Symbol| Num::apply(*symbol, keys.to_vec());
        let table = |entry: &Rc<Self>| Table::new(Entries::Unknown(entry.clone(), keys.to_vec()));
        match self {
            Self::Scalar(symbol) if symbol.domain() == Domain::Bit => Value::Bool(read(symbol).as_bool()),
            Self::Scalar(symbol) => read(symbol).into(),
            Self::Array(entries) => {
                Value::Array(Rc::new(entries.iter().map(|entry| entry.at(keys)).collect()))
            }
            Self::Map(entry) => Value::Map(table(entry)),
            Self::Queue { len, item } => {
                Value::Queue(Fifo { head: Num::zero(), len: read(len), items: table(item) })
            }
        }
    }

    pub fn owns(&self, symbol: Symbol) -> bool {
        match self {
            Self::Scalar(own) => *own == symbol,
            Self::Array(entries) => entries.iter().any(|entry| entry.owns(symbol)),
            Self::Map(entry) => entry.owns(symbol),
            Self::Queue { len, item } => *len == symbol || item.owns(symbol),
        }
    }
}
