//! Clauses made of other clauses. Side by side, two can share a frame: both take the same arguments in their first
//! slots, and use the others only while they are being read.

use super::{Binary, Clause, Compare, Expr, ExprKind, Type, Unary};
use crate::number::Rat;
use crate::source::Span;

impl Clause {
    fn leaf(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { expr: Expr { kind, ty, span }, frame: 0, span }
    }

    pub fn number(value: i64, span: Span) -> Self {
        Self::leaf(ExprKind::Number(Rat::from(value)), Type::Real, span)
    }

    pub fn truth(value: bool, span: Span) -> Self {
        Self::leaf(ExprKind::Bool(value), Type::Bool, span)
    }

    pub fn now(span: Span) -> Self {
        Self::leaf(ExprKind::Now, Type::Real, span)
    }

    /// Slot 0: the level r, or an observed value.
    pub fn argument(span: Span) -> Self {
        Self { frame: 1, ..Self::leaf(ExprKind::Local(0), Type::Real, span) }
    }

    fn joined(&self, other: &Self, ty: Type, join: impl FnOnce(Expr, Expr) -> ExprKind) -> Self {
        let kind = join(self.expr.clone(), other.expr.clone());
        Self { frame: self.frame.max(other.frame), ..Self::leaf(kind, ty, self.span) }
    }

    fn under(&self, operator: Unary, ty: Type) -> Self {
        let kind = ExprKind::Unary(operator, Box::new(self.expr.clone()));
        Self { frame: self.frame, ..Self::leaf(kind, ty, self.span) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.joined(other, Type::Real, |a, b| ExprKind::Sum(vec![a, b]))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.under(Unary::Neg, Type::Real))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.joined(other, Type::Real, |a, b| ExprKind::Binary(Binary::Mul, Box::new(a), Box::new(b)))
    }

    pub fn compared(&self, relation: Compare, other: &Self) -> Self {
        self.joined(other, Type::Bool, |a, b| ExprKind::Compare(relation, Box::new(a), Box::new(b)))
    }

    /// Whether it is a condition that counts as 0 or 1.
    pub fn is_indicator(&self) -> bool {
        matches!(self.expr.kind, ExprKind::Unary(Unary::Indicator, _))
    }

    pub fn indicator(&self) -> Self {
        self.under(Unary::Indicator, Type::Nat)
    }
}
