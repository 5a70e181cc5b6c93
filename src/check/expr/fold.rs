//! Builds typed nodes, and computes those whose operands are all constant. An operation outside its
//! domain is left standing, and no operand that would be read is dropped, so `defined` sees them all.

use dashu_base::{Abs, BitTest};

use crate::check::state::checker::Checker;
use crate::check::types::widest;
use crate::number::Rat;
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::large_exponent;
use crate::system::{Binary, Compare, Expr, ExprKind, Type, Unary};

pub fn boolean(truth: bool, span: Span) -> Expr {
    Expr { kind: ExprKind::Bool(truth), ty: Type::Bool, span }
}

pub fn truth_of(expr: &Expr) -> Option<bool> {
    if let ExprKind::Bool(truth) = expr.kind { Some(truth) } else { None }
}

pub fn value_of(expr: &Expr) -> Option<&Rat> {
    if let ExprKind::Number(value) = &expr.kind { Some(value) } else { None }
}

/// The least type that holds a number.
pub fn type_of(value: &Rat) -> Type {
    match value.denominator().is_one() {
        true if *value >= Rat::ZERO => Type::Nat,
        true => Type::Int,
        false => Type::Real,
    }
}

fn bits(value: &Rat) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

fn too_large(span: Span) -> Diagnostic {
    limits::exceeded("constant", "this constant is too large", span, limits::CONSTANT_BITS, "bits")
        .help("make it a `param`, and the proof holds for every value")
}

pub fn not(operand: Expr, span: Span) -> Expr {
    match truth_of(&operand) {
        Some(truth) => boolean(!truth, span),
        None => Expr { kind: ExprKind::Unary(Unary::Not, operand.into()), ty: Type::Bool, span },
    }
}

pub fn compare(relation: Compare, a: Expr, b: Expr, span: Span) -> Expr {
    let order = match (&a.kind, &b.kind) {
        (ExprKind::Number(a), ExprKind::Number(b)) => a.cmp(b),
        (ExprKind::Bool(a), ExprKind::Bool(b)) => a.cmp(b),
        _ => return Expr { kind: ExprKind::Compare(relation, a.into(), b.into()), ty: Type::Bool, span },
    };
    boolean(relation.accepts(order), span)
}

/// The disjunction of the operands if `decisive` is true, and otherwise their conjunction.
pub fn junction(decisive: bool, mut operands: Vec<Expr>, span: Span) -> Expr {
    operands.retain(|operand| truth_of(operand) != Some(!decisive));
    if let Some(last) = operands.iter().position(|operand| truth_of(operand) == Some(decisive)) {
        operands.truncate(last + 1);
    }
    let kind = match operands.len() {
        0 => ExprKind::Bool(!decisive),
        1 => return operands.remove(0),
        _ if decisive => ExprKind::Or(operands),
        _ => ExprKind::And(operands),
    };
    Expr { kind, ty: Type::Bool, span }
}

impl Checker<'_> {
    /// A number. A long one counts as many nodes, since arithmetic on it takes long.
    pub fn constant(&mut self, value: Rat, span: Span) -> Option<Expr> {
        if bits(&value) > limits::CONSTANT_BITS {
            return self.fail_if_live(too_large(span));
        }
        let blocks = bits(&value) / 1024;
        self.spend(blocks * blocks, span)?;
        Some(Expr { ty: type_of(&value), kind: ExprKind::Number(value), span })
    }

    pub fn unary(&mut self, function: Unary, operand: Expr, span: Span) -> Option<Expr> {
        let value = match (function, &operand.kind) {
            (Unary::Indicator, ExprKind::Bool(truth)) => Some(Rat::from(u8::from(*truth))),
            (Unary::Neg, ExprKind::Number(value)) => Some(-value),
            (Unary::Abs, ExprKind::Number(value)) => Some(value.clone().abs()),
            (Unary::Floor, ExprKind::Number(value)) => Some(value.floor().into()),
            (Unary::Ceil, ExprKind::Number(value)) => Some(value.ceil().into()),
            _ => None,
        };
        if let Some(value) = value {
            return self.constant(value, span);
        }
        let ty = match (function, &operand.ty) {
            (Unary::Indicator | Unary::Len, _) | (Unary::Abs, Type::Int) => Type::Nat,
            (Unary::Abs | Unary::Floor | Unary::Ceil, Type::Nat) => Type::Nat,
            (Unary::Floor | Unary::Ceil, _) | (Unary::Neg, Type::Int | Type::Nat) => Type::Int,
            _ => Type::Real,
        };
        Some(Expr { kind: ExprKind::Unary(function, operand.into()), ty, span })
    }

    pub fn binary(&mut self, operator: Binary, a: Expr, b: Expr, span: Span) -> Option<Expr> {
        let is_huge = |exponent: &Rat| exponent.clone().abs() > Rat::from(limits::EXPONENT);
        let value = match (operator, value_of(&a), value_of(&b)) {
            (Binary::Pow, _, Some(exponent)) if is_huge(exponent) => {
                return self.fail_if_live(large_exponent(b.span));
            }
            (Binary::Mul, Some(a), Some(b)) => Some(a * b),
            (Binary::Div, Some(a), Some(b)) if !b.is_zero() => Some(a / b),
            (Binary::Mod, Some(a), Some(b)) if *b > Rat::ZERO => Some(a - b * Rat::from((a / b).floor())),
            (Binary::Pow, Some(base), Some(exponent))
                if b.ty == Type::Nat || (b.ty == Type::Int && !base.is_zero()) =>
            {
                let exponent = isize::try_from(exponent.numerator()).unwrap_or(isize::MAX);
                if bits(base).saturating_sub(2).saturating_mul(exponent.unsigned_abs())
                    > limits::CONSTANT_BITS
                {
                    return self.fail_if_live(too_large(span));
                }
                Some(base.pow(exponent))
            }
            _ => None,
        };
        if let Some(value) = value {
            return self.constant(value, span);
        }
        let ty = match operator {
            Binary::Mul => widest([&a.ty, &b.ty]),
            Binary::Mod if a.ty.is_integral() && b.ty.is_integral() => Type::Nat,
            Binary::Pow if b.ty == Type::Nat => a.ty.clone(),
            Binary::Div | Binary::Mod | Binary::Pow => Type::Real,
        };
        Some(Expr { kind: ExprKind::Binary(operator, a.into(), b.into()), ty, span })
    }

    pub fn sum(&mut self, terms: Vec<Expr>, span: Span) -> Option<Expr> {
        let Some(values) = terms.iter().map(value_of).collect::<Option<Vec<_>>>() else {
            let ty = widest(terms.iter().map(|term| &term.ty));
            return Some(Expr { kind: ExprKind::Sum(terms), ty, span });
        };
        let mut total = self.constant(Rat::ZERO, span)?;
        for value in values {
            total = self.constant(value_of(&total)? + value, span)?;
        }
        Some(total)
    }

    /// The least or the greatest of the values whose filters hold.
    pub fn extreme(&mut self, least: bool, operands: Vec<(Option<Expr>, Expr)>, span: Span) -> Option<Expr> {
        let values = operands.iter().map(|(filter, value)| value_of(value).filter(|_| filter.is_none()));
        let values = values.collect::<Option<Vec<_>>>().unwrap_or_default().into_iter();
        if let Some(best) = if least { values.min() } else { values.max() } {
            return self.constant(best.clone(), span);
        }
        let ty = widest(operands.iter().map(|(_, value)| &value.ty));
        Some(Expr { kind: if least { ExprKind::Min(operands) } else { ExprKind::Max(operands) }, ty, span })
    }
}
