//! Interval arithmetic in floats, for the many points at which a distribution function is read.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::number::{Interval, from_f64, to_f64};

/// How far a function of `libm` may be off, as a share of its result. That is 32 units in the last place or more, where
/// its algorithms lose one or two. A result that underflows may be off by [`TINY`].
const LIBRARY_ERROR: f64 = 32.0 * f64::EPSILON;
const TINY: f64 = 1e-300;

/// Floats between which a number lies. They may be infinite, and neither is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const ANY: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const ANY_CHANCE: Self = Self { low: 0.0, high: 1.0 };
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);

    pub const fn point(x: f64) -> Self {
        Self { low: x, high: x }
    }

    pub fn of(interval: &Interval) -> Self {
        let (low, high) = (to_f64(interval.lo()), to_f64(interval.hi()));
        let is_float = interval.exact().is_some() && from_f64(low).as_ref() == interval.exact();
        if is_float { Self::point(low) } else { Self::rounded(low, high) }
    }

    /// None unless both ends are finite.
    pub fn interval(self) -> Option<Interval> {
        Some(Interval::new(from_f64(self.low)?, from_f64(self.high)?))
    }

    /// From two results that were rounded to the nearest float.
    fn rounded(low: f64, high: f64) -> Self {
        if low.is_nan() || high.is_nan() {
            return Self::ANY;
        }
        Self { low: low.next_down(), high: high.next_up() }
    }

    /// The least and the greatest result of an operation on the ends.
    fn corners(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let [a, b] = [self.low, self.high].map(|x| operation(x, other.low));
        let [c, d] = [self.low, self.high].map(|x| operation(x, other.high));
        if a.is_nan() || b.is_nan() || c.is_nan() || d.is_nan() {
            return Self::ANY;
        }
        Self::rounded(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }

    /// With each end moved outward by a share of itself.
    pub fn widened(self, share: f64) -> Self {
        self * Self { low: 1.0 - share, high: 1.0 + share } + Self { low: -TINY, high: TINY }
    }

    fn rising(self, function: fn(f64) -> f64) -> Self {
        Self::rounded(function(self.low), function(self.high)).widened(LIBRARY_ERROR)
    }

    /// The greater of the number and a float.
    pub fn at_least(self, least: f64) -> Self {
        Self { low: self.low.max(least), high: self.high.max(least) }
    }

    /// The nearest number from 0 to 1.
    pub fn clamped(self) -> Self {
        Self { low: self.low.clamp(0.0, 1.0), high: self.high.clamp(0.0, 1.0) }
    }

    /// What two enclosures of one number say together.
    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn squared(self) -> Self {
        (self * self).at_least(0.0)
    }

    pub fn exp(self) -> Self {
        self.rising(libm::exp).at_least(0.0)
    }

    /// e^x − 1.
    pub fn exp_m1(self) -> Self {
        self.rising(libm::expm1)
    }

    /// It is −∞ for a number that is not positive.
    pub fn ln(self) -> Self {
        self.at_least(0.0).rising(libm::log)
    }

    /// ln Γ(x), for x > 0.
    pub fn ln_gamma(self) -> Self {
        if self.low <= 0.0 {
            return Self::ANY;
        }
        // The slope lies between ln x − 1/x and ln x. Near the zeros at 1 and 2, the error is an absolute one.
        let slope = self.ln() - Self { low: 0.0, high: 1.0 } / self;
        let step = (self - Self::point(self.low)).at_least(0.0);
        let error = Self { low: -LIBRARY_ERROR, high: LIBRARY_ERROR };
        Self::point(libm::lgamma(self.low)).widened(LIBRARY_ERROR) + error + slope * step
    }

    pub fn normal_cdf(self) -> Self {
        let root = Self::rounded(std::f64::consts::SQRT_2, std::f64::consts::SQRT_2);
        (self / root).rising(|x| 0.5 * libm::erfc(-x)).clamped()
    }

    /// What tells it from others in a dictionary.
    fn key(&self) -> [u64; 2] {
        [self.low, self.high].map(f64::to_bits)
    }
}

impl Add for Bounds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::rounded(self.low + other.low, self.high + other.high)
    }
}

impl Neg for Bounds {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Bounds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::rounded(self.low - other.high, self.high - other.low)
    }
}

impl Mul for Bounds {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.corners(other, |a, b| a * b)
    }
}

impl Div for Bounds {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.low > 0.0 || other.high < 0.0 { self.corners(other, |a, b| a / b) } else { Self::ANY }
    }
}

impl PartialEq for Bounds {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Bounds {}

impl PartialOrd for Bounds {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Bounds {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for Bounds {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
