//! Floats that keep track of their rounding.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::Sign;

use super::scalar::Scalar;
use super::stop::{Run, Stop};
use crate::number::{self, Rat};
use crate::system::Unary;

/// A float that knows how much rounding may have moved it. Two that lie closer than that are equal, so
/// that 0.1 + 0.2 ties with 0.3 as it does in the language. Whole numbers up to 2^53 are exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float {
    pub(super) value: f64,
    pub(super) slack: f64,
}

impl Float {
    pub(super) const ZERO: Self = Self { value: 0.0, slack: 0.0 };
    /// The slack that one operation brings, relative to its result: 64 units in the last place.
    pub(super) const ROUNDING: f64 = 64.0 * f64::EPSILON;
    /// Slack is a worst case, which a long run could inflate without end. So it is capped between steps.
    pub(super) const CAP: f64 = 1e-9;
    /// Floats hold every whole number up to this.
    pub(super) const WHOLE: f64 = (1u64 << 53) as f64;

    #[inline]
    fn new(value: f64, slack: f64) -> Self {
        // Adding 2^52 rounds a smaller number to a whole one, and costs less than a conversion.
        let (size, half) = (value.abs(), Self::WHOLE / 2.0);
        let is_exact = if size < half { size + half - half == size } else { size <= Self::WHOLE };
        let own = if is_exact { 0.0 } else { size * Self::ROUNDING };
        Self { value, slack: larger(own, slack) }
    }

    fn finite(value: f64, slack: f64) -> Run<Self> {
        if value.is_finite() { Ok(Self::new(value, slack)) } else { Err(Stop::Undecided) }
    }
}

/// A result that is not zero keeps its sign, however small it is.
#[inline]
fn signed(value: f64, is_zero: bool) -> f64 {
    if value.abs() < f64::MIN_POSITIVE && !is_zero { f64::MIN_POSITIVE.copysign(value) } else { value }
}

#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Scalar for Float {
    const RIGOROUS: bool = false;
    type Key = u64;

    #[inline(always)]
    fn from_rat(value: &Rat) -> Self {
        let (sign, above) = value.numerator().as_sign_words();
        let size = match (above, value.denominator().as_words()) {
            ([], _) => return Self::zero(),
            (&[whole], [1]) if whole < 1 << 53 => Self { value: whole as i64 as f64, slack: 0.0 },
            (&[above], &[below]) => Self::from_f64(above as f64 / below as f64),
            _ => return Self::from_f64(signed(number::to_f64(value), false)),
        };
        if sign == Sign::Negative { size.neg() } else { size }
    }

    #[inline]
    fn from_f64(value: f64) -> Self {
        Self::new(value, 0.0)
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        self.value
    }

    fn key(&self) -> Run<u64> {
        // The last bits are rounded away, unless the number is whole. Adding zero turns -0 into 0.
        let bits = (self.value + 0.0).to_bits();
        Ok(if self.slack == 0.0 { bits } else { (bits + 0x80) & !0xff })
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        let (sum, slack) = (self.value + other.value, larger(self.slack, other.slack));
        if slack == 0.0 && sum.abs() < Self::WHOLE {
            // Only whole numbers have no slack.
            Self { value: sum, slack }
        } else if sum.abs() < slack {
            Self::zero()
        } else {
            Self::new(sum, slack)
        }
    }

    #[inline]
    fn neg(&self) -> Self {
        Self { value: -self.value, slack: self.slack }
    }

    #[inline]
    fn mul(&self, other: &Self) -> Run<Self> {
        Self::finite(
            signed(self.value * other.value, self.value == 0.0 || other.value == 0.0),
            larger(self.slack * other.value.abs(), other.slack * self.value.abs()),
        )
    }

    fn div(&self, other: &Self) -> Run<Self> {
        let quotient = signed(self.value / other.value, self.value == 0.0);
        Self::finite(quotient, larger(self.slack, other.slack * quotient.abs()) / other.value.abs())
    }

    /// A remainder lies in the last digits, so those must be known.
    fn modulo(&self, other: &Self) -> Run<Self> {
        if self.slack == 0.0 && other.slack == 0.0 {
            return Self::finite(self.value.rem_euclid(other.value), 0.0);
        }
        let rest = self.sub(&self.div(other)?.apply(Unary::Floor)?.mul(other)?);
        if self.slack.max(rest.slack) < other.value / 1024.0 { Ok(rest) } else { Err(Stop::Undecided) }
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        let whole = exponent.value.round();
        let power = if (exponent.value - whole).abs() <= exponent.slack { whole } else { exponent.value };
        let result = signed(libm::pow(self.value, power), self.value == 0.0);
        let relative = if self.value == 0.0 { 0.0 } else { (power * self.slack / self.value).abs() };
        Self::finite(result, result.abs() * relative)
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        let x = self.value;
        let bell = || libm::exp(-x * x / 2.0) / std::f64::consts::TAU.sqrt();
        let (value, slope) = match function {
            Unary::Floor => ((x + self.slack).floor(), 0.0),
            Unary::Sqrt if x <= 0.0 => (0.0, 0.0),
            Unary::Sqrt => (x.sqrt(), 0.5 / x.sqrt()),
            Unary::Exp => {
                let power = libm::exp(x);
                (power, power)
            }
            Unary::Ln => (libm::log(x), 1.0 / x),
            Unary::NormalCdf => (libm::erfc(-x / std::f64::consts::SQRT_2) / 2.0, bell()),
            Unary::NormalPdf => (bell(), x.abs() * bell()),
            _ => return Err(Stop::Undecided),
        };
        let may_be_zero = matches!(function, Unary::Floor | Unary::Sqrt | Unary::Ln);
        Self::finite(signed(value, may_be_zero), slope * self.slack)
    }

    #[inline]
    fn order(&self, other: &Self) -> Run<Ordering> {
        let (difference, slack) = (self.value - other.value, larger(self.slack, other.slack));
        if difference.is_nan() {
            return Err(Stop::Undecided);
        }
        Ok((difference > slack).cmp(&(difference < -slack)))
    }

    fn radius(&self) -> f64 {
        self.slack
    }

    #[inline]
    fn stored(self) -> Run<Self> {
        if self.slack <= Self::CAP {
            return Ok(self);
        }
        let slack = self.slack.min(Self::CAP * (1.0 + self.value.abs()));
        if self.value.is_finite() { Ok(Self { slack, ..self }) } else { Err(Stop::Undecided) }
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&number::decimal(self.value, 12))
    }
}
