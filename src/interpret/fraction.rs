//! Exact rationals that cost little more than machine integers while they are small.

use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::rc::Rc;

use dashu_base::{BitTest, Sign, Signed};
use dashu_int::{IBig, UBig};

use crate::number::{self, Rat};

const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

#[derive(Clone, Debug)]
pub enum Fraction {
    /// A numerator and a positive denominator. They are reduced only when they would overflow.
    Small(i64, NonZeroI64),
    /// One that does not fit in the other form.
    Big(Rc<Rat>),
}

impl Fraction {
    pub const ZERO: Self = Self::whole(0);

    pub const fn whole(value: i64) -> Self {
        Self::Small(value, ONE)
    }

    #[inline(always)]
    pub fn new(value: &Rat) -> Self {
        let (sign, above) = value.numerator().as_sign_words();
        let small = match (above, value.denominator().as_words()) {
            ([], _) => Some(Self::ZERO),
            (&[above], &[below]) => {
                let above = i64::try_from(above).ok();
                Self::small(
                    above.map(|size| if sign == Sign::Negative { -size } else { size }),
                    below.try_into().ok(),
                )
            }
            _ => None,
        };
        small.unwrap_or_else(|| Self::big(value))
    }

    #[cold]
    fn big(value: &Rat) -> Self {
        Self::Big(Rc::new(value.clone()))
    }

    #[inline(always)]
    fn small(above: Option<i64>, below: Option<i64>) -> Option<Self> {
        Some(Self::Small(above?, NonZeroI64::new(below?)?))
    }

    pub fn to_rat(&self) -> Rat {
        match self {
            Self::Small(above, below) => {
                Rat::from_parts(IBig::from(*above), UBig::from(below.unsigned_abs().get()))
            }
            Self::Big(value) => Rat::clone(value),
        }
    }

    /// Within two units in the last place.
    #[inline(always)]
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Small(above, ONE) => *above as f64,
            Self::Small(above, below) => *above as f64 / below.get() as f64,
            Self::Big(value) => number::to_f64(value),
        }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0, _))
    }

    /// The bits in its numerator and in its denominator.
    pub fn bits(&self) -> [usize; 2] {
        let value = self.to_rat();
        [value.numerator().bit_len(), value.denominator().bit_len()]
    }

    /// Tries `quick` on the four integers of two small fractions, and falls back on `general`.
    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        quick: impl FnOnce(i64, i64, i64, i64) -> Option<Self>,
        general: fn(Rat, Rat) -> Rat,
    ) -> Self {
        if let (Self::Small(a, b), Self::Small(c, d)) = (self, other)
            && let Some(result) = quick(*a, b.get(), *c, d.get())
        {
            return result;
        }
        self.combine_big(other, general)
    }

    #[cold]
    fn combine_big(&self, other: &Self, general: fn(Rat, Rat) -> Rat) -> Self {
        Self::new(&general(self.to_rat(), other.to_rat()))
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        let quick = |a: i64, b, c, d| {
            if b == d { Self::small(a.checked_add(c), Some(b)) } else { Self::add_unlike(a, b, c, d) }
        };
        self.combine(other, quick, |a, b| a + b)
    }

    fn add_unlike(a: i64, b: i64, c: i64, d: i64) -> Option<Self> {
        let ((a, b), (c, d)) = if b > d { ((a, b), (c, d)) } else { ((c, d), (a, b)) };
        if b % d == 0 {
            return Self::small(a.checked_add(c.checked_mul(b / d)?), Some(b));
        }
        Self::small(a.checked_mul(d)?.checked_add(c.checked_mul(b)?), b.checked_mul(d))
    }

    #[inline(always)]
    pub fn neg(&self) -> Self {
        self.combine(self, |a, b, _, _| Self::small(a.checked_neg(), Some(b)), |a, _| -a)
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        self.combine(other, |a, b, c, d| Self::small(a.checked_mul(c), b.checked_mul(d)), |a, b| a * b)
    }

    /// The divisor is not zero.
    pub fn div(&self, other: &Self) -> Self {
        let quick = |a: i64, b: i64, c: i64, d: i64| {
            Self::small(a.checked_mul(d * c.signum()), b.checked_mul(c.checked_abs()?))
        };
        self.combine(other, quick, |a, b| a / b)
    }

    pub fn floor(&self) -> Self {
        self.combine(self, |a, b, _, _| Some(Self::whole(a.div_euclid(b))), |a, _| a.floor().into())
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if let Self::Small(above, below) = self
            && let Some(power) = Self::small(above.checked_pow(exponent), below.get().checked_pow(exponent))
        {
            return power;
        }
        let (above, below) = self.to_rat().into_parts();
        Self::new(&Rat::from_parts(above.pow(exponent as usize), below.pow(exponent as usize)))
    }

    #[inline(always)]
    pub fn signum(&self) -> Ordering {
        match self {
            Self::Small(above, _) => above.cmp(&0),
            Self::Big(value) if value.is_negative() => Ordering::Less,
            Self::Big(_) => Ordering::Greater,
        }
    }

    #[inline(always)]
    pub fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a, b), Self::Small(c, d)) => {
                (i128::from(*a) * i128::from(d.get())).cmp(&(i128::from(*c) * i128::from(b.get())))
            }
            _ => self.combine_big(other, |a, b| a - b).signum(),
        }
    }

    /// All its decimal digits, unless there are more than `places` after the point.
    pub fn decimal(&self, places: usize) -> Option<String> {
        if let Self::Small(whole, ONE) = self {
            return Some(whole.to_string());
        }
        let scaled = self.to_rat() * Rat::from(UBig::from(10u8).pow(places));
        let text = scaled.is_int().then(|| scaled.numerator().to_string())?;
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        let digits = format!("{digits:0>0$}", places + 1);
        let (whole, rest) = digits.split_at(digits.len() - places);
        Some(format!("{sign}{whole}.{rest}").trim_end_matches('0').trim_end_matches('.').to_owned())
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.order(other).is_eq()
    }
}
