//! The parts of an expression.

use smallvec::{SmallVec, smallvec};

use crate::system::{Expr, ExprKind};

/// The expressions directly below one, without those under a binder and those of an observer.
pub fn operands(expr: &Expr) -> SmallVec<[&Expr; 4]> {
    use ExprKind::*;
    match &expr.kind {
        Number(_) | Bool(_) | Param(_) | Var(_) | Local(_) | Table(_) | Now | Peek => SmallVec::new(),
        Observe(_) | OverQueue(..) => SmallVec::new(),
        Unary(_, a) | Field(a, _) | Old(a) => smallvec![&**a],
        Index(a, b) | Binary(_, a, b) | Compare(_, a, b) => smallvec![&**a, &**b],
        If(condition, yes, no) => smallvec![&**condition, &**yes, &**no],
        Call(_, parts) | Sum(parts) | And(parts) | Or(parts) | Tuple(parts) => parts.iter().collect(),
        Min(entries) | Max(entries) => {
            entries.iter().flat_map(|(filter, value)| filter.iter().chain([value])).collect()
        }
    }
}
