//! Unknowns for tests.

use super::{Domain, Num, Role, Symbol};

pub fn unknown(name: &str, domain: Domain) -> Num {
    Symbol::new(format!("var.{name}"), name, domain, Role::State).num()
}

pub fn param(name: &str, domain: Domain) -> Num {
    Symbol::new(format!("param.{name}"), name, domain, Role::Param).num()
}
