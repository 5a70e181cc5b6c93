//! Types: how they are written, how they combine, and which values fit where.

use std::fmt;

use super::checker::{Checker, error};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::ast;
use crate::system::{Expr, Type};

pub const TYPE_NAMES: [&str; 6] = ["real", "int", "nat", "bool", "queue", "map"];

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

    /// Whether it is a number, a boolean or an `enum`.
    pub(super) fn is_scalar(&self) -> bool {
        self.is_simple() || matches!(self, Self::Enum(_))
    }

    /// Whether each of its values is one of `wider`.
    pub(super) fn lies_in(&self, wider: &Self) -> bool {
        join(self, wider).as_ref() == Some(wider)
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

    /// The levels of the type, or the components of a tuple.
    pub(super) fn height(&self) -> usize {
        match self {
            Self::Array(entry, _) | Self::Queue(entry) | Self::Map(_, entry) => 1 + entry.height(),
            Self::Tuple(parts) => parts.len(),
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
            Self::Enum(declared) => out.write_str(&declared.name),
            Self::Tuple(parts) => {
                write!(out, "({})", parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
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
        (Type::Tuple(a), Type::Tuple(b)) if a.len() == b.len() => {
            a.iter().zip(b).map(|(a, b)| join(a, b)).collect::<Option<_>>().map(Type::Tuple)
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
        Type::Enum(_) => "the values of an `enum` are only compared, with `==` and `!=`",
        Type::Tuple(_) => "name its components, as in `let (a, b) = dequeue(q);`",
        _ => "compare it, as in `x > 0` or `x == 1`",
    }
}

impl Checker<'_> {
    /// Fails unless a value of type `from`, at `span`, may go where `to` is wanted. That an integer which
    /// goes to a `nat` is not negative is left to an obligation.
    pub fn admit(&mut self, from: &Type, to: &Type, span: Span) -> Option<()> {
        if (from.is_integral() && to.is_integral()) || from.lies_in(to) {
            return Some(());
        }
        if let (Type::Tuple(from), Type::Tuple(to)) = (from, to)
            && from.len() == to.len()
        {
            return from.iter().zip(to).try_for_each(|(from, to)| self.admit(from, to, span));
        }
        if from.is_numeric() && to.is_numeric() {
            let help = "nothing truncates, and `/` is exact: use `floor` or `ceil`, or declare a `real`";
            return self.fail_if_live(mismatch("an integer", from, span, help));
        }
        let (wanted, help) = match to {
            Type::Real => ("a number".to_owned(), advice(from, true)),
            Type::Int | Type::Nat => ("an integer".to_owned(), advice(from, true)),
            Type::Bool => ("a condition".to_owned(), advice(from, false)),
            Type::Enum(_) => (format!("`{to}`"), "write one of the values in its declaration"),
            Type::Tuple(_) => (format!("`{to}`"), "write one value for each component, as in `(a, b)`"),
            _ => (format!("`{to}`"), "a whole array, queue or map goes only where its own type is declared"),
        };
        self.fail(mismatch(&wanted, from, span, help))
    }

    /// An expression that may go where `ty` is wanted.
    pub fn typed(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Expr> {
        self.refuse_decimal_comma(expr)?;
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
        let is_queue = &*name.text == "queue";
        let args = self.each(&written.args, if is_queue { Self::resolve_entry } else { Self::resolve_type });
        let sizes = self.each(&written.sizes, Self::array_size);
        let mut ty = match (&*name.text, args?.as_slice()) {
            ("real", []) => Type::Real,
            ("int", []) => Type::Int,
            ("nat", []) => Type::Nat,
            ("bool", []) => Type::Bool,
            ("queue", [entry]) => Type::Queue(entry.clone().into()),
            ("map", [key, entry]) if key.is_scalar() => Type::Map(key.clone().into(), entry.clone().into()),
            ("map", [key, _]) => {
                let help = "nest the maps, as in `map<nat, map<nat, real>>`";
                return self.fail(mismatch(
                    "a single value as the key",
                    key,
                    written.args[0].name.span,
                    help,
                ));
            }
            (word, []) if self.enums.contains_key(word) => {
                let (declared, span) = self.enums[word].clone();
                self.note_use(name.span, span, None);
                Type::Enum(declared)
            }
            _ => return self.unknown_type(name),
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

    /// The type of a queue's entries, which alone may be a tuple.
    fn resolve_entry(&mut self, written: &ast::Type) -> Option<Type> {
        if &*written.name.text != ast::Type::TUPLE {
            return self.resolve_type(written);
        }
        let mut parts = self.each(&written.args, |this, part| {
            let ty = this.resolve_type(part)?;
            this.component(&ty, part.name.span).map(|()| ty)
        })?;
        if parts.len() == 1 { parts.pop() } else { Some(Type::Tuple(parts)) }
    }

    fn unknown_type<T>(&mut self, name: &ast::Name) -> Option<T> {
        let word = &*name.text;
        let names = TYPE_NAMES.into_iter().chain(self.enums.keys().map(|name| &**name));
        let help = match (word, crate::syntax::closest(word, names).filter(|_| !TYPE_NAMES.contains(&word))) {
            (ast::Type::TUPLE, _) => {
                "only a queue's entries are tuples, as in `queue<(real, nat)>`".to_owned()
            }
            (_, Some(closest)) => format!("did you mean `{closest}`?"),
            _ => "the types are `real`, `int`, `nat`, `bool`, `queue<T>`, `map<K, T>`, `T[N]` and `enum`s"
                .to_owned(),
        };
        self.fail(error("unknown_type", "this is not a type", name.span, "unknown", help))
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
