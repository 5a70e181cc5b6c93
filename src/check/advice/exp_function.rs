//! Warns where the function `exp` looks meant as a sample: its value is used as a time or an amount would be, and
//! its argument looks like a rate.

use crate::check::advice::errors::error;
use crate::check::state::checker::Checker;
use crate::check::state::symbols::Defs;
use crate::number::Rat;
use crate::source::Span;
use crate::system::{Binary, Distribution, Expr, ExprKind, StmtKind, Type, Unary};

/// The nodes that are looked at for one expression, since `def`s can make it vast.
const PATIENCE: usize = 200;

impl Checker<'_> {
    pub fn lint(&mut self, stmt: &StmtKind) {
        let (values, delay) = match stmt {
            _ if self.dead => return,
            StmtKind::Assign(_, value)
            | StmtKind::Enqueue(_, value)
            | StmtKind::Record(_, value)
            | StmtKind::If(value, ..) => (std::slice::from_ref(value), None),
            StmtKind::Sample(_, draw) => match &draw.distribution {
                Distribution::Dirac(value) => (std::slice::from_ref(value), None),
                _ => return,
            },
            StmtKind::Post { args, delay, .. } => match &delay.distribution {
                Distribution::Dirac(value) => (&args[..], Some(value)),
                _ => (&args[..], None),
            },
            StmtKind::PostRate { args, rate, .. } => {
                let is_bare = matches!(rate.kind, ExprKind::Unary(Unary::Exp, _));
                (&args[..], Some(rate).filter(|_| is_bare))
            }
            _ => return,
        };
        for (value, is_delay) in values.iter().map(|value| (value, false)).chain(delay.map(|it| (it, true))) {
            let mut search = Search { defs: &self.defs, is_delay, patience: PATIENCE };
            if let Some(span) = search.suspect(value) {
                let message = "`exp` is the exponential function here, and draws no sample";
                let help = "for a sample, write `let x ~ exp(rate);` first and use `x`; \
                    to keep the power without this warning, write `e^y` after `const e = exp(1);`";
                self.warn(error("exp_function", message, span, "a power of e", help));
            }
        }
    }
}

struct Search<'a> {
    defs: &'a Defs<'a>,
    /// In a delay, any real variable passes for a rate.
    is_delay: bool,
    patience: usize,
}

impl Search<'_> {
    fn suspect(&mut self, expr: &Expr) -> Option<Span> {
        self.patience = self.patience.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Unary(Unary::Exp, rate) => self.is_rate(rate).then_some(expr.span),
            ExprKind::Unary(Unary::Neg | Unary::Floor | Unary::Ceil, part) => self.suspect(part),
            ExprKind::Binary(Binary::Mul, a, b) | ExprKind::Compare(_, a, b) | ExprKind::If(_, a, b) => {
                self.suspect(a).or_else(|| self.suspect(b))
            }
            ExprKind::Sum(parts) | ExprKind::Tuple(parts) | ExprKind::And(parts) | ExprKind::Or(parts) => {
                parts.iter().take(PATIENCE).find_map(|part| self.suspect(part))
            }
            ExprKind::Min(parts) | ExprKind::Max(parts) => {
                parts.iter().take(PATIENCE).find_map(|(_, part)| self.suspect(part))
            }
            ExprKind::Call(def, _) if !self.defs.constants.contains(def) => {
                self.suspect(&self.defs.copies[*def].body.expr)
            }
            _ => None,
        }
    }

    fn is_rate(&mut self, expr: &Expr) -> bool {
        let Some(patience) = self.patience.checked_sub(1) else { return false };
        self.patience = patience;
        match &expr.kind {
            ExprKind::Number(value) => *value > Rat::ZERO,
            ExprKind::Param(_) | ExprKind::Table(_) => true,
            ExprKind::Var(_) => self.is_delay && *expr.ty.cells().0 == Type::Real,
            ExprKind::Index(array, _) => self.is_rate(array),
            ExprKind::Binary(Binary::Mul | Binary::Div, a, b) => match (self.is_rate(a), self.is_rate(b)) {
                (true, true) => true,
                (true, false) => self.is_delay && b.ty == Type::Nat,
                (false, is_rate) => is_rate && self.is_delay && a.ty == Type::Nat,
            },
            ExprKind::Sum(terms) => terms.iter().all(|term| self.is_rate(term)),
            ExprKind::Call(def, _) => self.is_rate(&self.defs.copies[*def].body.expr),
            _ => false,
        }
    }
}
