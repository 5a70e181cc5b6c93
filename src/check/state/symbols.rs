//! What is known of each declaration while the check goes on.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Local;
use super::reads::Reads;
use crate::number::Rat;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Def, DefId, Family, FamilyId, Param, ParamId, Type, Value, Var, VarId};

/// What a name outside the procedures stands for. Procedures have names of their own.
#[derive(Clone, Copy, Debug)]
pub enum Global {
    Param(ParamId),
    Var(VarId),
    /// A `def` or a `const`, by its position among those declared.
    Def(usize),
    /// A value of an `enum`, by the position of that among those declared and by its own.
    Variant(usize, usize),
}

/// A parameter or a variable.
pub struct Declared<'a> {
    pub name: &'a ast::Name,
    pub written: &'a ast::Type,
    pub ty: Option<Type>,
    /// The value that `--param` gave it.
    pub value: Option<Value>,
}

impl Declared<'_> {
    pub fn param(&self) -> Option<Param> {
        let Var { name, ty, span } = self.var()?;
        Some(Param { name, ty, value: self.value.clone(), span })
    }

    pub fn var(&self) -> Option<Var> {
        Some(Var { name: self.name.text.to_string(), ty: self.ty.clone()?, span: self.name.span })
    }
}

/// A `def` or a `const`, as written.
pub struct DeclaredDef<'a> {
    pub name: &'a ast::Name,
    pub params: &'a [ast::Name],
    pub body: &'a ast::Expr,
    pub span: Span,
    pub is_const: bool,
    /// The value that `--param` gave a `const`, with its text.
    pub fixed: Option<(Local, String)>,
    pub is_used: bool,
}

/// One way in which a `def` is called.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Use {
    pub def: usize,
    pub args: Vec<Local>,
    pub dead: bool,
}

/// What the body of a `def` comes to under one [`Use`].
#[derive(Clone)]
pub struct Instance {
    pub result: Option<Outcome>,
    pub reads: Reads,
    pub height: usize,
}

#[derive(Clone)]
pub enum Outcome {
    Constant(Local),
    Copy(DefId, Type),
}

#[derive(Default)]
pub struct Defs<'a> {
    pub declared: Vec<DeclaredDef<'a>>,
    /// What the system receives.
    pub copies: Vec<Def>,
    /// The copies that are those of a `const`.
    pub constants: FxHashSet<DefId>,
    pub instances: FxHashMap<Use, Instance>,
    /// The `def`s whose bodies are being checked, outermost first.
    pub active: IndexSet<usize>,
}

pub struct DeclaredFamily<'a> {
    pub written: &'a ast::Proc,
    pub family: Family,
    /// The name of a family's index.
    pub index: Option<&'a ast::Name>,
    /// The values of that index, unless they have an error.
    pub range: Option<Range<i64>>,
    /// The other parameters.
    pub params: Vec<(&'a ast::Name, Option<Type>)>,
    /// The `post_rate`s that name it, by their index if that is constant.
    pub armed: BTreeMap<Option<Rat>, Span>,
    /// Those of a standing source, once they are worked out.
    pub rates: Option<Rates>,
}

impl DeclaredFamily<'_> {
    /// What one copy of its parameters counts towards the limit on unrolling.
    pub fn weight(&self) -> usize {
        self.params.iter().map(|(_, ty)| 1 + ty.as_ref().map_or(0, Type::height)).sum()
    }

    /// A rate or a `post_rate` that can arm the member with this index or, without one, any member.
    pub fn armed_at(&self, index: Option<&Rat>) -> Option<Span> {
        if let Some(standing) = &self.written.standing {
            return Some(standing.rate.span);
        }
        let for_member = |index: &Rat| self.armed.get(&None).or_else(|| self.armed.get(&Some(index.clone())));
        index.map_or(self.armed.values().next(), for_member).copied()
    }

    /// The names of all parameters, the index included.
    pub fn param_names(&self) -> Vec<&str> {
        self.written.params.iter().map(|(name, _)| &*name.text).collect()
    }
}

/// The rates of a family's members, each as a `def` without parameters.
#[derive(Default)]
pub struct Rates {
    pub members: Vec<DefId>,
    pub reads: Reads,
    pub height: usize,
}

pub struct DeclaredSubroutine<'a> {
    pub written: &'a ast::Subroutine,
    pub types: Vec<Option<Type>>,
    /// Whether its body is being checked.
    pub is_active: bool,
    pub is_called: bool,
}

pub struct DeclaredDist<'a> {
    pub name: &'a ast::Name,
    pub law: &'a ast::Expr,
    pub span: Span,
    /// Whether its law is being checked.
    pub is_active: bool,
    pub is_used: bool,
}

/// What bears on the clause `memoryless;`.
#[derive(Default)]
pub struct Memoryless {
    /// Where the certificate has the clause.
    pub clause: Option<Span>,
    /// The families that have such a post, each with the first.
    pub posted: IndexMap<FamilyId, Span>,
    /// What could tell a timed event from a source: of one family, or of any.
    pub readers: IndexMap<Option<FamilyId>, Span>,
}
