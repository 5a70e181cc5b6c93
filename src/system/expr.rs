//! Typed expressions.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{DefId, FamilyId, ParamId, Slot, VarId};
use crate::number::Rat;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Real,
    Int,
    Nat,
    Bool,
    Queue(Box<Type>),
    /// The key is a scalar.
    Map(Box<Type>, Box<Type>),
    Array(Box<Type>, usize),
    /// Held as a number: the position of the value in the declaration, counted from 0.
    Enum(Arc<Enum>),
    /// Two or more scalars. Only a queue's entry, and a local that holds one, has this type.
    Tuple(Vec<Type>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Enum {
    pub name: String,
    pub values: Vec<String>,
}

/// By name alone, so that the number of values costs nothing.
impl Hash for Enum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// An expression with a frame of its own.
#[derive(Clone, Debug)]
pub struct Clause {
    pub expr: Expr,
    /// The number of local slots.
    pub frame: usize,
    /// The whole clause, keyword included.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

/// A number may be +∞ only as the value of `Peek` or `Next`, passed on by `Local`, `Call`, `If` and
/// `Min`. `Compare` accepts it. Every other use of it is undefined.
#[derive(Clone, Debug)]
// A plain tag makes the simulator's `match` cheaper.
#[repr(u8)]
pub enum ExprKind {
    Number(Rat),
    Bool(bool),
    Param(ParamId),
    Var(VarId),
    Local(Slot),
    /// The arguments are read first, and fill the first slots of the `def`'s frame.
    Call(DefId, Vec<Expr>),
    /// An entry of an array or of a map.
    Index(Box<Expr>, Box<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// Zero or more terms. `a - b` is `a + (-b)`.
    Sum(Vec<Expr>),
    /// Two numbers, or two booleans under `Eq` and `Ne`.
    Compare(Compare, Box<Expr>, Box<Expr>),
    /// Read from the left, as far as needed.
    And(Vec<Expr>),
    /// Read from the left, as far as needed. `a => b` is `!a || b`.
    Or(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// The least of the values whose filter, if any, holds. A value is read only if its filter holds.
    Min(Vec<(Option<Expr>, Expr)>),
    /// Likewise the greatest.
    Max(Vec<(Option<Expr>, Expr)>),
    Now,
    Peek,
    /// Sees what was posted and is still pending, so not the event that is running. What the text asks of a
    /// standing source has been lowered to its rate. Models use `Count` and `Next` only.
    Observe(Observer),
    /// The entries of a constant array. Each is a `Number`, a `Bool` or a `Table`.
    Table(Arc<[Expr]>),
    Tuple(Vec<Expr>),
    /// A component of a tuple.
    Field(Box<Expr>, usize),
    /// `sum`, `all` or `any` over the entries of a queue. Certificates only.
    OverQueue(Quantifier, Box<Entries>),
    /// Only in `descent`: the operand, read on the state where U was read.
    Old(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Not,
    /// `[c]`
    Indicator,
    Abs,
    Floor,
    Ceil,
    Sqrt,
    Exp,
    Ln,
    NormalCdf,
    NormalPdf,
    Len,
    /// Defined for a queue that is not empty.
    Front,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Mul,
    Div,
    /// a − b·⌊a / b⌋, for b > 0.
    Mod,
    /// Defined for a positive base, for 0 with an exponent that is not negative, and for a negative
    /// base with a whole exponent.
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compare {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Compare {
    /// What holds exactly where this does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    /// What says the same with the two sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
        }
    }

    /// Whether it holds of two values that are in this order.
    #[inline(always)]
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        // One bit each for greater, equal and less. A table spares the processor a guess.
        let orders: u8 = match self {
            Self::Eq => 0b010,
            Self::Ne => 0b101,
            Self::Lt => 0b001,
            Self::Le => 0b011,
            Self::Gt => 0b100,
            Self::Ge => 0b110,
        };
        orders >> (order as i8 + 1) & 1 == 1
    }
}

/// A declared procedure, or some members of a family.
#[derive(Clone, Debug)]
pub struct Target {
    pub family: FamilyId,
    /// The value of the family's index. Without one, every member is meant.
    pub index: Option<Box<Expr>>,
}

#[derive(Clone, Debug)]
pub enum Observer {
    Count(Target),
    Rate(Target),
    Next(Target),
    /// The first target has a timed event, and its earliest fires before every one of the second.
    /// So this is false where that earliest event belongs to both.
    Before(Target, Target),
    Over(Quantifier, Box<Pending>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Sum,
    All,
    Any,
}

/// `body for P(args) @ time if filter`. Pending events have no order to stop early in, so the filter is
/// read at every one of them, and the body wherever the filter holds.
#[derive(Clone, Debug)]
pub struct Pending {
    pub target: Target,
    /// Receives the family's index.
    pub index: Option<Slot>,
    /// Receive the other arguments, in order. Empty where the text binds none.
    pub args: Vec<Slot>,
    pub time: Option<Slot>,
    pub filter: Option<Expr>,
    pub body: Expr,
}

/// `body for entry in queue if filter`. The filter is read at every entry, and the body wherever the filter holds.
#[derive(Clone, Debug)]
pub struct Entries {
    pub queue: Expr,
    pub entry: Slot,
    pub filter: Option<Expr>,
    pub body: Expr,
}
