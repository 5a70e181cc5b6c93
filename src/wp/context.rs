//! A system with symbols for its parameters.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::unknown::Unknown;
use super::value::Value;
use crate::system::{DefId, Expr, System};
use crate::term::{Bool, Role};

/// The value of each call of a `def`, and that it is defined.
pub(super) type Calls = FxHashMap<(DefId, Vec<Value>), (Value, Bool)>;

/// The value of each table, by its address. Holding the table keeps that address its own.
type Tables = FxHashMap<*const Expr, (Arc<[Expr]>, Value)>;

#[derive(Clone)]
pub struct Context<'a> {
    pub system: &'a System,
    pub params: Vec<Value>,
    /// The calls that read no state.
    pub(super) constants: RefCell<Calls>,
    pub(super) tables: RefCell<Tables>,
}

impl<'a> Context<'a> {
    /// The parameters range over their whole types.
    pub fn plain(system: &'a System) -> Self {
        let params = system.model.params.iter().map(|param| match &param.value {
            Some(value) => Value::known(value),
            None => {
                let name = format!("param.{}", param.name);
                Unknown::new(&name, &param.name, &param.ty, Role::Param.into()).at(&[])
            }
        });
        Self::new(system, params.collect())
    }

    pub(super) fn new(system: &'a System, params: Vec<Value>) -> Self {
        Self { system, params, constants: RefCell::default(), tables: RefCell::default() }
    }
}
