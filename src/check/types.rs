//! Types: how they are written, how they combine, and which values fit where.

use std::fmt;

use super::checker::{Checker, error};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::ast;
use crate::system::{Expr, Type};

impl Type {
    pub(super) fn is_numeric(&self) -> bool {
        matches!(self, Self::Real | Self::Int | Self::Nat)
    }

    pub(super) fn is_integral(&self) -> bool {
        matches!(self, Self::Int | Self::Nat)
    }

    /// Whether it is a number or a boolean.
    pub(super) fn is_simple(&self) -> bool {
        self.is_numeric() || *self == Self::Bool
    }

    /// What an array holds under all its dimensions, and how many of those. Any other type is one of itself.
    pub(super) fn cells(&self) -> (&Self, usize) {
        match self {
            Self::Array(entry, size) => {
                let (cell, count) = entry.cells();
                (cell, count.saturating_mul(*size.max(&1)))
            }
            _ => (self, 1),
        }
    }

    /// The levels of the type.
    pub(super) fn height(&self) -> usize {
        match self {
            Self::Array(entry, _) | Self::Queue(entry) | Self::Map(_, entry) => 1 + entry.height(),
            _ => 0,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real => out.write_str("real"),
            Self::Int => out.write_str("int"),
            Self::Nat => out.write_str("nat"),
            Self::Bool => out.write_str("bool"),
            Self::Queue(entry) => write!(out, "queue<{entry}>"),
            Self::Map(key, entry) => write!(out, "map<{key}, {entry}>"),
            Self::Array(entry, size) => write!(out, "{entry}[{size}]"),
            _ => todo!(),
        }
    }
}

/// The least type of numbers that holds all of these.
pub fn widest<'t>(types: impl IntoIterator<Item = &'t Type>) -> Type {
    types.into_iter().fold(Type::Nat, |widest, ty| match (&widest, ty) {
        (Type::Real, _) | (_, Type::Nat) => widest,
        _ => ty.clone(),
    })
}

/// The least type that holds both, if there is one.
pub fn join(a: &Type, b: &Type) -> Option<Type> {
    match (a, b) {
        _ if a.is_numeric() && b.is_numeric() => Some(widest([a, b])),
        (Type::Array(a, size), Type::Array(b, same)) if size == same => {
            Some(Type::Array(join(a, b)?.into(), *size))
        }
        _ => (a == b).then(|| a.clone()),
    }
}

pub fn mismatch(wanted: &str, found: &Type, span: Span, help: &str) -> Diagnostic {
    error(
        "type",
        format!("expected {wanted}, found `{found}`"),
        span,
        format!("this has type `{found}`"),
        help,
    )
}

/// The advice for a value of type `found` in a place that takes a number, or else a boolean.
fn advice(found: &Type, takes_number: bool) -> &'static str {
    match found {
        Type::Bool if takes_number => "`[c]` is 1 where `c` holds and 0 elsewhere",
        Type::Queue(_) => "`len(q)` is the length of a queue, and `dequeue(q)` takes its front",
        Type::Array(..) | Type::Map(..) => "pick one entry, as in `a[i]`",
        _ => "compare it, as in `x > 0` or `x == 1`",
    }
}

impl Checker<'_> {
    /// Fails unless a value of type `from`, at `span`, may go where `to` is wanted. That an integer which
    /// goes to a `nat` is not negative is left to an obligation.
    pub fn admit(&mut self, from: &Type, to: &Type, span: Span) -> Option<()> {
        if (from.is_integral() && to.is_integral()) || join(from, to).as_ref() == Some(to) {
            return Some(());
        }
        if from.is_numeric() && to.is_numeric() {
            let help = "nothing truncates, and `/` is exact: use `floor` or `ceil`, or declare a `real`";
            return self.fail_if_live(mismatch("an integer", from, span, help));
        }
        let (wanted, help) = match to {
            Type::Real => ("a number".to_owned(), advice(from, true)),
            Type::Int | Type::Nat => ("an integer".to_owned(), advice(from, true)),
            Type::Bool => ("a condition".to_owned(), advice(from, false)),
            _ => (format!("`{to}`"), "a whole array, queue or map goes only where its own type is declared"),
        };
        self.fail(mismatch(&wanted, from, span, help))
    }

    /// An expression that may go where `ty` is wanted.
    pub fn typed(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Expr> {
        let checked = self.expr(expr)?;
        self.admit(&checked.ty, ty, expr.span)?;
        Some(checked)
    }

    pub fn number(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Real)
    }

    pub fn integer(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Int)
    }

    pub fn condition(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Bool)
    }

    /// The type that the text names.
    pub fn resolve_type(&mut self, written: &ast::Type) -> Option<Type> {
        let name = &written.name;
        self.spend(written.depth * written.sizes.len().max(1), name.span)?;
        let args = self.each(&written.args, Self::resolve_type);
        let sizes = self.each(&written.sizes, Self::array_size);
        let mut ty = match (&*name.text, args?.as_slice()) {
            ("real", []) => Type::Real,
            ("int", []) => Type::Int,
            ("nat", []) => Type::Nat,
            ("bool", []) => Type::Bool,
            ("queue", [entry]) => Type::Queue(entry.clone().into()),
            ("map", [key, entry]) if key.is_simple() => Type::Map(key.clone().into(), entry.clone().into()),
            ("map", [key, _]) => {
                let help = "nest the maps, as in `map<nat, map<nat, real>>`";
                return self.fail(mismatch(
                    "a number or a boolean as the key",
                    key,
                    written.args[0].name.span,
                    help,
                ));
            }
            (word, _) => {
                let all = "the types are `real`, `int`, `nat`, `bool`, `queue<T>`, `map<K, T>` and `T[N]`";
                let names = ["real", "int", "nat", "bool", "queue", "map"];
                let help = match crate::syntax::closest(word, names).filter(|_| !names.contains(&word)) {
                    Some(closest) => format!("did you mean `{closest}`?"),
                    None => all.to_owned(),
                };
                return self.fail(error("unknown_type", "this is not a type", name.span, "unknown", help));
            }
        };
        for (size, written) in sizes?.into_iter().zip(&written.sizes) {
            ty = Type::Array(ty.into(), size);
            if ty.cells().1 > limits::ARRAY {
                let error = limits::exceeded(
                    "array",
                    "this array is too large",
                    written.span,
                    limits::ARRAY,
                    "entries",
                );
                return self.fail(error.help("a `map<nat, T>` has no size"));
            }
        }
        Some(ty)
    }

    fn array_size(&mut self, size: &ast::Expr) -> Option<usize> {
        let value = self.whole_constant(size, "an array's size")?;
        if value < 0.into() {
            let help = "`T[N]` has the N entries `0..N`";
            return self.fail(error(
                "size",
                "an array's size is negative",
                size.span,
                format!("this is {value}"),
                help,
            ));
        }
        Some(value.try_into().unwrap_or(usize::MAX))
    }
}
