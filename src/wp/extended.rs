//! Numbers that may be +∞, as the time of an event that is not pending is.

use crate::term::{Bool, Num};

/// A number, or +∞. Where it is infinite, `value` means nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extended {
    pub infinite: Bool,
    pub value: Num,
}

impl Extended {
    pub fn infinity() -> Self {
        Self { infinite: Bool::truth(true), value: Num::zero() }
    }

    pub fn select(condition: Bool, a: Self, b: Self) -> Self {
        let value = match (a.infinite.is_true(), b.infinite.is_true()) {
            (true, _) => b.value,
            (_, true) => a.value,
            _ => Num::ite(condition, a.value, b.value),
        };
        Self { infinite: condition.select(a.infinite, b.infinite), value }
    }

    pub fn at_most(self, other: Self) -> Bool {
        other.infinite | (!self.infinite & self.value.le(other.value))
    }

    pub fn equals(self, other: Self) -> Bool {
        self.infinite.select(other.infinite, !other.infinite & self.value.equals(other.value))
    }

    pub fn min(self, other: Self) -> Self {
        let value = Self::select(self.at_most(other), self, other).value;
        Self { infinite: self.infinite & other.infinite, value }
    }
}
