//! Interval arithmetic over the rationals.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Abs, UnsignedAbs};

use super::bound::{self, Side};
use super::{Rat, decimal, to_f64};

/// The most bits that a power may take to write.
const POWER_LIMIT: usize = 1 << 17;

/// A closed interval that holds a real number. A point stays a point wherever the result is plainly
/// rational. Other results are rounded outward to about 128 significant bits.
///
/// The derived order is one of ends, for sorting. It does not compare the numbers that are held.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Interval {
    lo: Rat,
    /// None for a point.
    hi: Option<Rat>,
}

impl Interval {
    pub fn point(value: Rat) -> Self {
        Self { lo: value, hi: None }
    }

    /// The interval between two ends, given in either order.
    pub fn new(lo: Rat, hi: Rat) -> Self {
        match lo.cmp(&hi) {
            Ordering::Less => Self { lo, hi: Some(hi) },
            Ordering::Equal => Self::point(lo),
            Ordering::Greater => Self { lo: hi, hi: Some(lo) },
        }
    }

    fn outward(lo: Rat, hi: Rat) -> Self {
        if lo == hi {
            return Self::point(lo);
        }
        Self { lo: bound::round(lo, Side::Below), hi: Some(bound::round(hi, Side::Above)) }
    }

    fn increasing(&self, function: fn(&Rat, Side) -> Rat) -> Self {
        Self::outward(function(self.lo(), Side::Below), function(self.hi(), Side::Above))
    }

    pub fn lo(&self) -> &Rat {
        &self.lo
    }

    pub fn hi(&self) -> &Rat {
        self.hi.as_ref().unwrap_or(&self.lo)
    }

    /// The value, if this is a point.
    pub fn exact(&self) -> Option<&Rat> {
        self.hi.is_none().then_some(&self.lo)
    }

    /// How the number compares with zero, if that is decided.
    pub fn sign(&self) -> Option<Ordering> {
        let (lo, hi) = (self.lo().numerator().cmp(&0.into()), self.hi().numerator().cmp(&0.into()));
        (lo == hi).then_some(lo)
    }

    /// The number of bits that it takes to write the longer end.
    pub fn size(&self) -> usize {
        bound::size(self.lo()).max(bound::size(self.hi()))
    }

    /// A float near the middle.
    pub fn to_f64(&self) -> f64 {
        match &self.hi {
            None => to_f64(&self.lo),
            Some(hi) => to_f64(&self.lo).midpoint(to_f64(hi)),
        }
    }

    /// The least interval that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        Self::new(self.lo().min(other.lo()).clone(), self.hi().max(other.hi()).clone())
    }

    pub fn min(&self, other: &Self) -> Self {
        Self::new(self.lo().min(other.lo()).clone(), self.hi().min(other.hi()).clone())
    }

    pub fn max(&self, other: &Self) -> Self {
        Self::new(self.lo().max(other.lo()).clone(), self.hi().max(other.hi()).clone())
    }

    pub fn abs(&self) -> Self {
        let (lo, hi) = (self.lo().clone().abs(), self.hi().clone().abs());
        if self.sign().is_some() { Self::new(lo, hi) } else { Self::new(Rat::ZERO, lo.max(hi)) }
    }

    pub fn floor(&self) -> Self {
        Self::new(self.lo().floor().into(), self.hi().floor().into())
    }

    /// None unless the divisor is known not to be zero.
    pub fn div(&self, other: &Self) -> Option<Self> {
        other.sign().filter(|sign| sign.is_ne())?;
        Some(match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => Self::point(a / b),
            _ => self * &Self::new(Rat::ONE / other.hi(), Rat::ONE / other.lo()),
        })
    }

    /// A whole power, whose size grows with the exponent. [`Self::pow`] refuses one that is too large.
    pub fn powi(&self, exponent: u32) -> Self {
        if let Some(base) = self.exact() {
            let exponent = exponent as usize;
            let (numerator, denominator) = (base.numerator().pow(exponent), base.denominator().pow(exponent));
            return Self::point(Rat::from_parts(numerator, denominator));
        }
        match exponent {
            0 => Self::point(Rat::ONE),
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => {
                let half = self.abs().powi(exponent / 2);
                &half * &half
            }
            _ => self * &self.powi(exponent - 1),
        }
    }

    /// Any power. None where it is undefined, undecided or too large.
    pub fn pow(&self, exponent: &Self) -> Option<Self> {
        let one = Self::point(Rat::ONE);
        if self.sign() == Some(Ordering::Equal) {
            return match exponent.sign()? {
                Ordering::Less => None,
                Ordering::Equal => Some(one),
                Ordering::Greater => Some(self.clone()),
            };
        }
        if let Some(exact) = exponent.exact() {
            let (numerator, denominator) = (exact.numerator(), exact.denominator());
            if *denominator == 2u8.into() {
                return self.sqrt()?.pow(&Self::point(numerator.clone().into()));
            }
            if denominator.is_one() {
                let count = u32::try_from(numerator.unsigned_abs()).ok();
                if let Some(count) = count.filter(|&n| n <= 1 || self.size() * n as usize <= POWER_LIMIT) {
                    let power = self.powi(count);
                    return if *exact < Rat::ZERO { one.div(&power) } else { Some(power) };
                }
                if self.sign()?.is_lt() {
                    let power = (-self).pow(exponent)?;
                    return Some(if numerator % 2i8 == 0 { power } else { -&power });
                }
            }
        }
        (&self.ln()? * exponent).exp()
    }

    /// None if the result is too large to write. One that is too small is enclosed from zero.
    pub fn exp(&self) -> Option<Self> {
        if self.sign() == Some(Ordering::Equal) {
            return Some(Self::point(Rat::ONE));
        }
        (*self.hi() <= Rat::from(bound::EXP_LIMIT)).then(|| self.increasing(bound::exp))
    }

    /// None unless the number is known to be positive.
    pub fn ln(&self) -> Option<Self> {
        (self.lo > Rat::ZERO).then(|| self.increasing(bound::ln))
    }

    /// None unless the number is known not to be negative.
    pub fn sqrt(&self) -> Option<Self> {
        (self.lo >= Rat::ZERO).then(|| self.increasing(bound::sqrt))
    }

    /// None unless the number is known to be positive, or if the result is too large to write.
    ///
    /// Γ(x) = Γ(x + n) / (x·…·(x + n − 1)), and at x + n the partial sums of Stirling's series enclose ln Γ in turn.
    pub fn gamma(&self) -> Option<Self> {
        const SHIFT: i64 = 24;
        const STIRLING: [(i64, i64); 6] =
            [(1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360_360)];
        let number = |top: i64, bottom: i64| Self::point(Rat::from(top) / Rat::from(bottom));
        self.sign().filter(|sign| sign.is_gt())?;
        if let Some(n) = self.exact().filter(|n| n.is_int()).and_then(|n| u8::try_from(n.numerator()).ok()) {
            return Some(Self::point((1..n).map(Rat::from).fold(Rat::ONE, |product, k| product * k)));
        }
        let x = self + &number(SHIFT, 1);
        let mut sum = &(&(&x - &number(1, 2)) * &x.ln()?) - &x;
        let mut before = sum.clone();
        for ((top, bottom), power) in STIRLING.into_iter().zip((1..).step_by(2)) {
            (before, sum) = (sum.clone(), &sum + &number(top, bottom).div(&x.powi(power))?);
        }
        // The series lacks the factor √(2π), which is 1 / φ(0).
        let divisor =
            (0..SHIFT).fold(number(0, 1).normal_pdf(), |product, k| &product * &(self + &number(k, 1)));
        sum.hull(&before).exp()?.div(&divisor)
    }

    pub fn normal_cdf(&self) -> Self {
        self.increasing(bound::normal_cdf)
    }

    pub fn normal_pdf(&self) -> Self {
        let distance = self.abs();
        let (near, far) = (distance.lo(), distance.hi());
        Self::outward(bound::normal_pdf(far, Side::Below), bound::normal_pdf(near, Side::Above))
    }
}

impl Add for &Interval {
    type Output = Interval;

    fn add(self, other: Self) -> Interval {
        match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => Interval::point(a + b),
            _ => Interval::outward(self.lo() + other.lo(), self.hi() + other.hi()),
        }
    }
}

impl Sub for &Interval {
    type Output = Interval;

    fn sub(self, other: Self) -> Interval {
        match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => Interval::point(a - b),
            _ => Interval::outward(self.lo() - other.hi(), self.hi() - other.lo()),
        }
    }
}

impl Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: Self) -> Interval {
        if let (Some(a), Some(b)) = (self.exact(), other.exact()) {
            return Interval::point(a * b);
        }
        if self.lo >= Rat::ZERO && other.lo >= Rat::ZERO {
            return Interval::outward(self.lo() * other.lo(), self.hi() * other.hi());
        }
        let mut corners =
            [self.lo() * other.lo(), self.lo() * other.hi(), self.hi() * other.lo(), self.hi() * other.hi()];
        corners.sort();
        let [lo, _, _, hi] = corners;
        Interval::outward(lo, hi)
    }
}

impl Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval { lo: -self.hi(), hi: self.hi.as_ref().map(|_| -&self.lo) }
    }
}

/// The exact rational, or a decimal that starts with `~`.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: usize = 10;
        if let Some(exact) = self.exact() {
            return write!(f, "{exact}");
        }
        let value = self.to_f64();
        if value.is_normal() || self.sign().is_none() {
            return write!(f, "~{}", decimal(value, DIGITS));
        }
        // Beyond the range of floats, take the power of ten out first.
        let tens = (bound::magnitude(&self.lo) as f64 * std::f64::consts::LOG10_2).floor() as isize;
        let scale = Self::point(Rat::from(10)).powi(tens.unsigned_abs() as u32).lo;
        let mantissa = if tens < 0 { &self.lo * scale } else { &self.lo / scale };
        write!(f, "~{}e{tens}", decimal(to_f64(&mantissa), DIGITS))
    }
}
