//! The typed system: a model and its certificate with names resolved, constants folded, and
//! families, loops and ranges unrolled. The interpreter and the transformer both read it.

mod certificate;
mod claim;
mod compose;
mod expr;
mod model;
mod obligation;
mod parts;
mod state;

pub use certificate::{Certificate, Condition, Witness, Witnesses};
pub use claim::{Amount, Bound, Claim, Horizon, Measure, Reads, Signature};
pub use expr::{
    Binary, Clause, Compare, Entries, Enum, Expr, ExprKind, Observer, Pending, Quantifier, Target, Type,
    Unary,
};
pub use model::{
    Def, Distribution, Draw, Family, Model, Param, Place, Proc, Root, Series, Stmt, StmtKind, Var,
};
pub use obligation::{
    Charge, Descent, Drift, Form, Function, Obligation, Operand, Part, Piece, Pieces, Region, Requirement,
    Scope, Start, Stop, Test, Yield,
};
pub use state::{Event, Probe, RateSource, State, Value};

/// An index into [`Model::params`].
pub type ParamId = usize;
/// An index into [`Model::vars`].
pub type VarId = usize;
/// An index into [`Model::defs`].
pub type DefId = usize;
/// An index into [`Model::procs`].
pub type ProcId = usize;
/// An index into [`Model::families`].
pub type FamilyId = usize;
/// An index into [`Model::series`].
pub type SeriesId = usize;
/// An index into [`Certificate::claims`].
pub type ClaimId = usize;
/// A local's index in the frame of the procedure, `def` or clause that binds it.
pub type Slot = usize;
/// Numbers the random choices of one procedure. A run of its body meets each at most once.
pub type Site = usize;

/// A model with what is claimed of it. Without a certificate file, every clause has its default.
#[derive(Clone, Debug)]
pub struct System {
    pub model: Model,
    pub certificate: Certificate,
}
