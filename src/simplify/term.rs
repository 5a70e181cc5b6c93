//! A number or a formula: what a class of the e-graph stands for.

use crate::term::{Bool, Num};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Term {
    Num(Num),
    Bool(Bool),
}

impl Term {
    pub fn num(self) -> Option<Num> {
        if let Self::Num(p) = self { Some(p) } else { None }
    }

    pub fn bool(self) -> Option<Bool> {
        if let Self::Bool(formula) = self { Some(formula) } else { None }
    }
}
