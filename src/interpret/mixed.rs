//! The numbers of a simulation: an exact rational plus a float.
//!
//! Samples and irrational values go to the float, and everything else stays in the rational. So 2000 ticks of 0.1
//! tie with a delay of 200, even where both began at a random time.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::float::Float;
use super::fraction::Fraction;
use super::scalar::Scalar;
use super::stop::{Run, Stop};
use crate::number::{Rat, decimal};
use crate::system::Unary;

/// The most bits that a stored rational keeps in its numerator and its denominator. Then it is rounded.
const KEPT_BITS: [usize; 2] = [1280, 256];
/// The most bits in an exact power.
const POWER_BITS: usize = 1280;
/// The relative error of a rational as a float, and of one operation on floats.
const ERROR: f64 = 4.0 * f64::EPSILON;
/// The most places after the point that are written exactly.
const PLACES: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub struct Mixed {
    exact: Fraction,
    /// Zero only if the number is exact.
    rough: Float,
    /// Not zero where `rough` stands for a rational that had to be rounded. It is a hash of how that came about,
    /// so that copies cancel. Any other tie with such a number is undecided, where random numbers would be equal.
    origin: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Whole(i64),
    Exact(Box<Rat>),
    Rough(u64),
}

impl Mixed {
    #[inline(always)]
    fn exactly(exact: Fraction) -> Self {
        Self { exact, rough: Float::ZERO, origin: 0 }
    }

    #[inline(always)]
    fn roughly(rough: Float) -> Self {
        if rough.slack == 0.0 && rough.value.abs() < Float::WHOLE && rough.value == rough.value as i64 as f64
        {
            return Self::exactly(Fraction::whole(rough.value as i64));
        }
        Self { exact: Fraction::ZERO, rough, origin: 0 }
    }

    /// A rational that is known only as `rough`, which may have one more rounding error.
    fn rounded(rough: Float, origin: impl std::hash::Hash) -> Self {
        let value = if rough.value == 0.0 { f64::MIN_POSITIVE.copysign(rough.value) } else { rough.value };
        let rough = Float { value, slack: rough.slack + value.abs() * ERROR };
        Self { exact: Fraction::ZERO, rough, origin: FxBuildHasher.hash_one(origin).rotate_left(29) | 1 }
    }

    #[inline(always)]
    fn is_exact(&self) -> bool {
        self.rough.value == 0.0
    }

    /// Whether it is a rational that has lost digits, so that a comparison may be undecided.
    #[inline(always)]
    pub fn is_rounded(&self) -> bool {
        self.origin != 0
    }

    fn is_random(&self) -> bool {
        !self.is_exact() && self.origin == 0
    }

    /// The number, if it is plainly a small integer.
    #[inline(always)]
    pub fn as_whole(&self) -> Option<i64> {
        match self.exact {
            Fraction::Small(whole, below) if below.get() == 1 && self.is_exact() => Some(whole),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn whole(whole: i64) -> Self {
        Self::exactly(Fraction::whole(whole))
    }

    /// Whether `stored` would plainly leave it as it is.
    #[inline(always)]
    pub fn is_storable(&self) -> bool {
        let Float { value, slack } = self.rough;
        matches!(self.exact, Fraction::Small(..))
            && value.is_finite()
            && slack <= Float::CAP * (1.0 + value.abs())
    }

    /// Adds a random number.
    #[inline(always)]
    pub fn advance(&mut self, wait: f64) {
        let value = self.rough.value + wait;
        let own = value.abs() * Float::ROUNDING;
        self.rough = Float { value, slack: if own > self.rough.slack { own } else { self.rough.slack } };
        self.origin = 0;
    }

    /// How far `to_f64` may lie from any number that ties with this one.
    #[inline]
    pub fn margin(&self) -> f64 {
        self.rough.slack + (self.exact.to_f64().abs() + self.rough.value.abs()) * ERROR
    }

    /// All of it as a float, which is zero only if the number is.
    #[inline]
    fn float(&self) -> Float {
        if self.exact.is_zero() {
            return self.rough;
        }
        let value = self.to_f64();
        if self.as_whole().is_some() && value.abs() < Float::WHOLE {
            return Float { value, slack: 0.0 };
        }
        let vanishes = value == 0.0 && !self.is_random();
        let least = f64::MIN_POSITIVE * if self.exact.signum().is_lt() { -1.0 } else { 1.0 };
        Float { value: if vanishes { least } else { value }, slack: self.margin() }
    }

    fn fingerprint(&self) -> (u64, bool, Rat) {
        (self.origin, self.rough.value < 0.0, self.exact.to_rat())
    }

    /// An operation that cannot be exact, or would take too many bits.
    fn inexact(&self, other: &Self, name: char, operation: fn(&Float, &Float) -> Run<Float>) -> Run<Self> {
        let result = operation(&self.float(), &other.float())?;
        Ok(if self.is_random() || other.is_random() || result.value == 0.0 {
            Self::roughly(result)
        } else {
            Self::rounded(result, (name, self.fingerprint(), other.fingerprint()))
        })
    }

    /// The sum of the floats of two numbers that are not exact, and its origin.
    #[inline]
    fn add_floats(&self, other: &Self) -> (Float, u64) {
        let (a, b) = (self.rough, other.rough);
        if self.origin == 0 || other.origin == 0 {
            (a.add(&b), 0)
        } else if self.origin == other.origin && a.value == -b.value {
            (Float::ZERO, 0)
        } else {
            let origin = (self.origin, a.value < 0.0, other.origin, b.value < 0.0);
            let sum = Self::rounded(Float { value: a.value + b.value, slack: a.slack + b.slack }, origin);
            (sum.rough, sum.origin)
        }
    }

    fn floor(&self) -> Run<Self> {
        let whole = Self::exactly(self.exact.floor());
        if self.is_exact() {
            return Ok(whole);
        }
        let rest = self.sub(&whole);
        let floor = Self::roughly(rest.float().apply(Unary::Floor)?);
        // A rounded number may be too close to an integer to tell.
        if self.is_rounded() && !floor.is_exact() {
            return Err(Stop::Undecided);
        }
        rest.order(&floor)?;
        Ok(whole.add(&floor))
    }

    #[cold]
    fn shortened(self) -> Run<Self> {
        let [above, below] = self.exact.bits();
        let fits = above <= KEPT_BITS[0] && below <= KEPT_BITS[1];
        if !self.to_f64().is_finite() {
            Err(Stop::Undecided)
        } else if fits {
            Ok(self)
        } else {
            self.inexact(&Self::one(), '=', |own, _| Ok(*own))
        }
    }
}

impl Scalar for Mixed {
    const RIGOROUS: bool = false;
    type Key = Key;

    #[inline(always)]
    fn from_rat(value: &Rat) -> Self {
        Self::exactly(Fraction::new(value))
    }

    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        Self::roughly(Float::from_f64(value))
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.exact.to_f64() + self.rough.value
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline]
    fn key(&self) -> Run<Key> {
        if let Some(whole) = self.as_whole() {
            Ok(Key::Whole(whole))
        } else if self.is_exact() {
            let exact = self.exact.to_rat();
            Ok(Self::from_rat(&exact).as_whole().map_or_else(|| Key::Exact(Box::new(exact)), Key::Whole))
        } else if self.is_random() {
            self.float().key().map(Key::Rough)
        } else {
            Err(Stop::Undecided)
        }
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        let (rough, origin) = if other.is_exact() {
            (self.rough, self.origin)
        } else if self.is_exact() {
            (other.rough, other.origin)
        } else {
            self.add_floats(other)
        };
        Self { exact: self.exact.add(&other.exact), rough, origin }
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self { exact: self.exact.neg(), rough: self.rough.neg(), origin: self.origin }
    }

    fn mul(&self, other: &Self) -> Run<Self> {
        if self.is_exact() && other.is_exact() {
            return match self.exact.mul(&other.exact) {
                product @ Fraction::Big(_) if product.bits().iter().any(|bits| *bits > POWER_BITS) => {
                    self.inexact(other, '*', Float::mul)
                }
                product => Ok(Self::exactly(product)),
            };
        }
        self.inexact(other, '*', Float::mul)
    }

    fn div(&self, other: &Self) -> Run<Self> {
        if other.is_exact() && !other.exact.is_zero() && self.is_exact() {
            return self.mul(&Self::exactly(Fraction::whole(1).div(&other.exact)));
        }
        self.inexact(other, '/', Float::div)
    }

    /// A remainder lies in the last digits, so those must be known.
    fn modulo(&self, other: &Self) -> Run<Self> {
        let near = if other.is_exact() {
            let periods = self.exact.div(&other.exact).floor();
            self.sub(&Self::exactly(periods.mul(&other.exact)))
        } else {
            self.clone()
        };
        let rest = near.sub(&near.div(other)?.floor()?.mul(other)?);
        if self.radius().max(rest.radius()) <= other.to_f64() / 1024.0 {
            Ok(rest)
        } else {
            Err(Stop::Undecided)
        }
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        if !exponent.is_exact() || exponent.exact.floor() != exponent.exact {
            return self.float().pow(&exponent.float()).map(Self::roughly);
        }
        let times = exponent.to_f64().abs();
        if self.is_exact()
            && times * (self.exact.bits().into_iter().fold(2, usize::max) - 1) as f64 <= POWER_BITS as f64
        {
            let power = Self::exactly(self.exact.pow(times as u32));
            return if exponent.exact.signum().is_lt() { Self::one().div(&power) } else { Ok(power) };
        }
        if let Some(unit @ -1..=1) = self.as_whole() {
            let is_odd = !exponent.modulo(&Self::from_f64(2.0))?.exact.is_zero();
            return Ok(Self::from_f64(if is_odd { unit } else { unit.abs() } as f64));
        }
        self.inexact(exponent, '^', Float::pow)
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        if function == Unary::Floor { self.floor() } else { self.float().apply(function).map(Self::roughly) }
    }

    #[inline(always)]
    fn order(&self, other: &Self) -> Run<Ordering> {
        if self.is_exact() && other.is_exact() {
            return Ok(self.exact.order(&other.exact));
        }
        self.sub(other).signum()
    }

    #[inline(always)]
    fn signum(&self) -> Run<Ordering> {
        if self.is_exact() {
            return Ok(self.exact.signum());
        }
        match self.float().signum()? {
            Ordering::Equal if self.origin != 0 => Err(Stop::Undecided),
            sign => Ok(sign),
        }
    }

    #[inline(always)]
    fn radius(&self) -> f64 {
        self.rough.slack
    }

    fn hull(&self, other: &Self) -> Run<Self> {
        self.inexact(other, '|', |a, b| {
            Ok(Float {
                value: if a.value == 0.0 { b.value } else { a.value },
                slack: 2.0 * (a.slack + b.slack),
            })
        })
    }

    #[inline(always)]
    fn stored(mut self) -> Run<Self> {
        if matches!(self.exact, Fraction::Big(_)) {
            return self.shortened();
        } else if self.origin == 0 {
            self.rough = self.rough.stored()?;
        }
        if self.rough.value.is_finite() { Ok(self) } else { Err(Stop::Undecided) }
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::exactly(Fraction::ZERO)
    }
}

/// All the digits of an exact decimal. Otherwise twelve digits of the float, and those that the rational adds.
impl fmt::Display for Mixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.is_exact().then(|| self.exact.decimal(PLACES)).flatten() {
            return f.write_str(&text);
        }
        let value = self.to_f64();
        let more = (value / self.rough.value).abs().log10().clamp(0.0, 5.0);
        f.write_str(&decimal(value, 12 + more as usize))
    }
}
