//! Local names, and the frame of the procedure, `def` or clause that holds them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::{Checker, repeated};
use super::reads::Reads;
use crate::number::Rat;
use crate::source::{File, Span};
use crate::syntax::ast::Name;
use crate::system::{Expr, ExprKind, Site, Slot, Type};

/// What a local name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Local {
    Number(Rat),
    Bool(bool),
    Slot(Slot, Type),
    /// Its definition has an error, or it is a parameter of a `def` that nothing calls.
    Unknown,
}

impl Local {
    pub fn constant(expr: &Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::Number(value) => Some(Self::Number(value.clone())),
            ExprKind::Bool(truth) => Some(Self::Bool(*truth)),
            _ => None,
        }
    }
}

pub struct Frame {
    /// The file whose names are in sight. A certificate also sees those of the model.
    pub file: File,
    pub slots: usize,
    pub reads: Reads,
    sites: usize,
    /// The meanings of each name with their declarations, innermost last.
    names: FxHashMap<Rc<str>, Vec<(Local, Span)>>,
    order: Vec<Rc<str>>,
}

impl Frame {
    pub fn new(file: File) -> Self {
        Self {
            file,
            slots: 0,
            reads: Reads::default(),
            sites: 0,
            names: FxHashMap::default(),
            order: Vec::new(),
        }
    }

    pub fn slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    pub fn site(&mut self) -> Site {
        self.sites += 1;
        self.sites - 1
    }

    pub fn bind(&mut self, name: &Name, local: Local) {
        self.names.entry(name.text.clone()).or_default().push((local, name.span));
        self.order.push(name.text.clone());
    }

    /// Binds a name to a new slot.
    pub fn bind_slot(&mut self, name: &Name, ty: Option<Type>) -> Slot {
        let slot = self.slot();
        self.bind(name, ty.map_or(Local::Unknown, |ty| Local::Slot(slot, ty)));
        slot
    }

    pub fn get(&self, name: &str) -> Option<&(Local, Span)> {
        self.names.get(name)?.last()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(|name| &**name)
    }
}

impl Checker<'_> {
    /// Runs `work`, and then forgets the names that it bound.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.frame.order.len();
        let result = work(self);
        for name in self.frame.order.drain(known..) {
            self.frame.names.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    /// Runs `work` in a new frame, and gives that frame too.
    pub fn framed<T>(&mut self, file: File, work: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        let outer = std::mem::replace(&mut self.frame, Frame::new(file));
        let result = work(self);
        (result, std::mem::replace(&mut self.frame, outer))
    }

    /// Reports a name that one list binds twice. Only `_` may repeat.
    pub fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = FxHashMap::default();
        for name in names.into_iter().filter(|name| &*name.text != "_") {
            if let Some(first) = seen.insert(&name.text, name.span) {
                self.report(repeated(
                    &format!("the name `{}`", name.text),
                    name.span,
                    first,
                    "rename one of them",
                ));
            }
        }
    }
}
