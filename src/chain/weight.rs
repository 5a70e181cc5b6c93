//! Rates, chances and amounts as floats that carry a bound on their rounding.

use std::ops::{Add, Div, Mul};

use crate::number::{Interval, Rat, to_f64};

/// Twice the most that one operation on floats can be off, as a share of its result. The factor of two also covers
/// the products of errors, as long as those stay below [`LARGEST_ERROR`], and the rounding of the bounds themselves.
pub const ROUNDING: f64 = f64::EPSILON;
const LARGEST_ERROR: f64 = 1e-9;

/// Weights stay in this range, so that nothing underflows or overflows where two of them meet.
const SMALLEST: f64 = 1e-140;
const LARGEST: f64 = 1e140;

/// A number that is not negative, and differs from `value` by at most the share `error` of that. So a 0 is exact.
///
/// Where parameters have ranges, it lies between two such numbers, `value` and `top`. Only `top` says whether it is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weight {
    pub value: f64,
    pub top: f64,
    pub error: f64,
}

impl Weight {
    pub const ZERO: Self = Self { value: 0.0, top: 0.0, error: 0.0 };
    pub const ONE: Self = Self { value: 1.0, top: 1.0, error: 0.0 };
    const UNKNOWN: Self = Self { error: f64::INFINITY, ..Self::ONE };

    /// It is not [sound](Self::is_sound) if the interval reaches below 0.
    pub fn of(interval: &Interval) -> Self {
        if interval.exact() == Some(&Rat::ZERO) {
            return Self::ZERO;
        }
        let (low, high) = (to_f64(interval.lo()), to_f64(interval.hi()));
        match Self::rounded(low, low, (high - low) / low + ROUNDING) {
            narrow if narrow.is_sound() => narrow,
            _ if *interval.lo() < Rat::ZERO => Self::UNKNOWN,
            _ => Self::rounded(low, high, ROUNDING),
        }
    }

    /// Any number between two that have been rounded once at most. The greater one is positive.
    pub fn between(low: f64, high: f64) -> Self {
        Self::rounded(low, high.max(1e-100), ROUNDING)
    }

    pub fn whole(count: i64) -> Self {
        if count == 0 { Self::ZERO } else { Self::rounded(count as f64, count as f64, 0.0) }
    }

    /// A positive result. One that is out of range gets an infinite error, which it passes on.
    fn rounded(value: f64, top: f64, error: f64) -> Self {
        let value = if value < SMALLEST { 0.0 } else { value };
        match (SMALLEST..=LARGEST).contains(&top) {
            true => Self { value, top, error: error * (1.0 + 4.0 * LARGEST_ERROR) + ROUNDING },
            false => Self::UNKNOWN,
        }
    }

    /// Whether it stayed in range and precise. Nothing may rest on one that did not.
    pub fn is_sound(self) -> bool {
        self.is_bounded() && self.value == self.top
    }

    /// Whether its two ends are sound, however far apart they lie.
    pub fn is_bounded(self) -> bool {
        self.error <= LARGEST_ERROR
    }

    pub fn is_zero(self) -> bool {
        self.top == 0.0
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::rounded(self.value + other.value, self.top + other.top, self.error.max(other.error)),
        }
    }
}

impl Mul for Weight {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match self.is_zero() || other.is_zero() {
            true => Self::ZERO,
            false => Self::rounded(self.value * other.value, self.top * other.top, self.error + other.error),
        }
    }
}

impl Div for Weight {
    type Output = Self;

    /// By a weight that is not 0.
    fn div(self, other: Self) -> Self {
        if self.is_zero() {
            self
        } else {
            Self::rounded(self.value / other.top, self.top / other.value, self.error + other.error)
        }
    }
}
