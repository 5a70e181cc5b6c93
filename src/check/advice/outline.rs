//! What the names in the text stand for, as far as that can be told in spite of errors. Editors use it.

use std::collections::BTreeMap;

use crate::source::Span;
use crate::system::Type;

#[derive(Debug, Default)]
pub struct Outline {
    /// What the two files declare outside the procedures, by the place of the name.
    pub declarations: BTreeMap<Span, Declaration>,
    /// The name in a declaration or binding, for each place that uses it.
    pub uses: BTreeMap<Span, Span>,
    /// The types of the values of names, by the place that declares or binds them.
    pub types: BTreeMap<Span, Type>,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: String,
    pub kind: Kind,
    /// The names of the parameters of a `def`, a `fn` or a procedure.
    pub params: Vec<String>,
    /// The text that describes it: a whole `def` or `const`, a procedure's heading, or the name.
    pub text: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Param,
    Var,
    Const,
    /// A `def` or a `dist`.
    Def,
    Proc,
    Fn,
    Enum,
    Variant,
    Series,
}
