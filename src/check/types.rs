//! How types combine, and how they are shown.

use std::fmt;

use crate::system::Type;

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
