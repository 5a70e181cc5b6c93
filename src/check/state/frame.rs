//! Local names, and the frame of the procedure, `def` or clause that holds them.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::reads::Reads;
use crate::number::Rat;
use crate::source::{File, Span};
use crate::syntax::ast::Name;
use crate::system::{Expr, ExprKind, SeriesId, Site, Slot, Type};

/// What a local name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Local {
    Number(Rat),
    Bool(bool),
    /// A value of an `enum`, by its position.
    Variant(Rat, Type),
    Table(SharedTable, Type),
    Slot(Slot, Type),
    /// A component of the tuple in a slot, with the types of all components.
    Field(Slot, Rc<[Type]>, usize),
    /// Its definition has an error, or it is a parameter of a `def` that nothing calls.
    Unknown,
}

/// The entries of a table. Two are equal only if they are one, so that comparing takes no time.
#[derive(Clone, Debug)]
pub struct SharedTable(pub Arc<[Expr]>);

impl PartialEq for SharedTable {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedTable {}

impl Hash for SharedTable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}

impl Local {
    pub fn constant(expr: &Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::Number(value) if matches!(expr.ty, Type::Enum(_)) => {
                Some(Self::Variant(value.clone(), expr.ty.clone()))
            }
            ExprKind::Table(entries) => Some(Self::Table(SharedTable(entries.clone()), expr.ty.clone())),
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
    /// In a measure that may name a series: the one that it has named. Its value is slot 0.
    pub observed: Option<Option<SeriesId>>,
    sites: usize,
    /// The meanings of each name with their declarations, innermost last.
    pub(super) names: FxHashMap<Rc<str>, Vec<(Local, Span)>>,
    pub(super) order: Vec<Rc<str>>,
    /// Whether it is that of a claim's witness, and not of a `def` that one calls.
    pub is_witness: bool,
}

impl Frame {
    pub fn new(file: File) -> Self {
        Self {
            is_witness: false,
            file,
            slots: 0,
            reads: Reads::default(),
            observed: None,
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
