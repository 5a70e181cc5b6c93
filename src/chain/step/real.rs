//! The numbers on which the interpreter runs when it lists states.
//!
//! A number may be known only in part. The interpreter then goes on as long as nothing depends on the rest, and
//! stops at the first comparison that does. So leaving something out of a state can never change a result.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use super::timers::{Law, Timer};
use super::vague::{Cause, Vague};
use crate::chain::fresh::{Term, Value};
use crate::interpret::{Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::system::{Distribution, Unary};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Real {
    Whole(i64),
    /// Any other rational, a narrow enclosure of an irrational, or all that ranges of parameters allow.
    Known(Rc<Interval>),
    Vague(Rc<Vague>),
    /// A function of the continuous samples of the body that is running. No state keeps it.
    Fresh(Rc<Term>),
    /// Such a number as an observation of a body that has ended.
    Observed(Rc<Value>),
    /// The clock in the step that is running.
    Now,
    Stamp(Stamp),
    /// The fresh delay of a `post`. No expression has this value.
    Delay(Rc<Phases>),
    /// The due time of a timer. An expression can have this value, but can make nothing of it.
    Wait(Rc<Phases>),
    /// The same two, for a delay that has no phases.
    Law(Rc<Law>),
    Timer(Timer),
    /// This number plus the excess of a level.
    Level(i64),
}

/// What leads up to `now() - t`, where t is the one earlier time that is being followed: the **tag**.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stamp {
    Tag,
    MinusTag,
    MinusNow,
    /// The clock less the tag.
    Age,
}

/// What is left of a delay: so many exponential times in a row.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Phases {
    pub count: i64,
    pub rate: Real,
    /// Whether it has another law, with the same mean. That will do only while nothing races it, and no deadline looms.
    pub is_mean_only: bool,
}

impl Phases {
    pub fn exponential(rate: Real) -> Self {
        Self { count: 1, rate, is_mean_only: false }
    }

    /// Stands for a delay of which the mean is known, if that is positive.
    pub fn with_mean(mean: &Real, is_mean_only: bool) -> Option<Self> {
        mean.interval()?.sign().filter(|sign| sign.is_gt())?;
        Some(Self { is_mean_only, ..Self::exponential(Real::Whole(1).div(mean).ok()?) })
    }
}

impl From<Interval> for Real {
    fn from(interval: Interval) -> Self {
        match interval.exact().and_then(whole) {
            Some(number) => Self::Whole(number),
            None => Self::Known(Rc::new(interval)),
        }
    }
}

impl From<Vague> for Real {
    fn from(vague: Vague) -> Self {
        Self::Vague(Rc::new(vague))
    }
}

impl From<Term> for Real {
    fn from(term: Term) -> Self {
        match term {
            Term { constant, parts } if parts.is_empty() => constant.into(),
            term if term.is_small() => Self::Fresh(Rc::new(term)),
            _ => Vague::anything(Cause::Chance).into(),
        }
    }
}

fn whole(value: &Rat) -> Option<i64> {
    value.is_int().then(|| i64::try_from(value.numerator()).ok()).flatten()
}

impl Real {
    /// None unless it is known.
    pub fn interval(&self) -> Option<Interval> {
        match self {
            Self::Whole(number) => Some(Interval::point(Rat::from(*number))),
            Self::Known(interval) => Some((**interval).clone()),
            _ => None,
        }
    }

    /// As much as floats can say of it.
    pub fn vague(&self) -> Vague {
        match self {
            Self::Whole(number) => Vague::around(
                *number as f64,
                *number as f64,
                number.unsigned_abs() < 1 << f64::MANTISSA_DIGITS,
            ),
            Self::Known(interval) => {
                let [low, high] = [interval.lo(), interval.hi()].map(crate::number::to_f64);
                Vague::around(low, high, false)
            }
            Self::Fresh(_) | Self::Observed(_) => Vague::anything(Cause::Chance),
            Self::Vague(vague) => **vague,
            Self::Stamp(_) => Vague::anything(Cause::Chance),
            Self::Now | Self::Delay(_) | Self::Wait(_) | Self::Law(_) | Self::Timer(_) => {
                Vague::anything(Cause::Chance).not_negative()
            }
            Self::Level(written) => Vague::level(*written),
        }
    }

    /// Why nothing can be made of these two.
    fn stop(&self, other: &Self) -> Stop {
        self.vague().cause.max(other.vague().cause).stop()
    }

    fn both(&self, other: &Self) -> Option<(Interval, Interval)> {
        self.interval().zip(other.interval())
    }

    /// Both as terms, if one is fresh and the other is fresh or known.
    pub fn terms(&self, other: &Self) -> Option<(Rc<Term>, Rc<Term>)> {
        let known = |number: &Self| Some(Rc::new(Term::constant(number.interval()?)));
        match (self, other) {
            (Self::Fresh(a), Self::Fresh(b)) => Some((a.clone(), b.clone())),
            (Self::Fresh(a), b) => Some((a.clone(), known(b)?)),
            (a, Self::Fresh(b)) => Some((known(a)?, b.clone())),
            _ => None,
        }
    }

    /// The result of an operation of which nothing is tracked.
    fn lost(&self, other: &Self) -> Self {
        Vague::anything(self.vague().cause.max(other.vague().cause)).into()
    }
}

impl Scalar for Real {
    const RIGOROUS: bool = true;
    type Key = Self;

    fn from_rat(value: &Rat) -> Self {
        whole(value).map_or_else(|| Self::Known(Rc::new(Interval::point(value.clone()))), Self::Whole)
    }

    fn from_f64(value: f64) -> Self {
        match value.abs() < 1e15 && value.fract() == 0.0 {
            true => Self::Whole(value as i64),
            false => Interval::from_f64(value).into(),
        }
    }

    fn to_f64(&self) -> f64 {
        match self {
            Self::Whole(number) => *number as f64,
            Self::Known(interval) => interval.to_f64(),
            _ => f64::NAN,
        }
    }

    fn key(&self) -> Run<Self> {
        match self {
            Self::Whole(_) => Ok(self.clone()),
            Self::Known(interval) if interval.exact().is_some() => Ok(self.clone()),
            _ => Err(self.stop(self)),
        }
    }

    fn add(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) if a.checked_add(*b).is_some() => Self::Whole(a + b),
            (Self::Now, Self::Stamp(Stamp::MinusNow)) | (Self::Stamp(Stamp::MinusNow), Self::Now) => {
                Self::Whole(0)
            }
            (Self::Now, Self::Stamp(Stamp::MinusTag)) | (Self::Stamp(Stamp::MinusTag), Self::Now) => {
                Self::Stamp(Stamp::Age)
            }
            (Self::Now, Self::Whole(0)) => Self::Now,
            (Self::Level(a), Self::Whole(b)) | (Self::Whole(b), Self::Level(a))
                if a.checked_add(*b).is_some() =>
            {
                Self::Level(a + b)
            }
            _ => match self.both(other) {
                Some((a, b)) => (&a + &b).into(),
                None => match self.terms(other) {
                    Some((a, b)) => a.plus(&b).into(),
                    None => self.vague().plus(other.vague()).into(),
                },
            },
        }
    }

    fn due(&self, delay: &Self) -> Self {
        match delay {
            Self::Delay(phases) => Self::Wait(phases.clone()),
            Self::Law(law) => Self::Timer(Timer::Fresh(law.clone())),
            _ => match delay.interval().filter(|delay| *delay.lo() > Rat::ZERO) {
                Some(delay) => Self::Timer(Timer::Fresh(Rc::new(Distribution::Dirac(delay)))),
                None => self.add(delay),
            },
        }
    }

    fn neg(&self) -> Self {
        match (self, self.vague_only()) {
            (Self::Whole(number), _) if *number != i64::MIN => Self::Whole(-number),
            (Self::Now, _) => Self::Stamp(Stamp::MinusNow),
            (Self::Stamp(Stamp::Tag), _) => Self::Stamp(Stamp::MinusTag),
            (Self::Fresh(term), _) => term.times(&Interval::point(-Rat::ONE)).into(),
            (_, Some(vague)) => vague.negated().into(),
            _ => self.interval().map_or_else(|| self.lost(self), |interval| (-&interval).into()),
        }
    }

    fn mul(&self, other: &Self) -> Run<Self> {
        Ok(match (self, other) {
            (Self::Whole(a), Self::Whole(b)) if a.checked_mul(*b).is_some() => Self::Whole(a * b),
            (Self::Whole(0), _) | (_, Self::Whole(0)) => Self::Whole(0),
            _ => match self.both(other) {
                Some((a, b)) => Scalar::mul(&a, &b)?.into(),
                None => match self.terms(other).and_then(|(a, b)| a.product(&b)) {
                    Some(product) => product.into(),
                    None => self.vague().times(other.vague()).into(),
                },
            },
        })
    }

    fn div(&self, other: &Self) -> Run<Self> {
        match (self.interval(), other.interval()) {
            (Some(a), Some(b)) => Ok(Scalar::div(&a, &b)?.into()),
            (None, Some(_)) => self.mul(&Self::Whole(1).div(other)?),
            (_, None) => Ok(self.lost(other)),
        }
    }

    fn modulo(&self, other: &Self) -> Run<Self> {
        if let (Self::Whole(a), Self::Whole(b @ 1..)) = (self, other) {
            return Ok(Self::Whole(a.rem_euclid(*b)));
        }
        match self.both(other) {
            Some((a, b)) => Ok(a.modulo(&b)?.into()),
            None => Ok(self.lost(other).vague().not_negative().into()),
        }
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        match (self.both(exponent), exponent) {
            (Some((a, b)), _) => Ok(Scalar::pow(&a, &b)?.into()),
            (None, Self::Whole(count @ 0..=8)) => {
                (0..*count).try_fold(Self::Whole(1), |power, _| power.mul(self))
            }
            (None, _) => Ok(self.lost(exponent)),
        }
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        if let (Self::Whole(_), Unary::Floor) = (self, function) {
            return Ok(self.clone());
        }
        self.interval().map_or_else(|| Ok(self.lost(self)), |interval| Ok(interval.apply(function)?.into()))
    }

    fn order(&self, other: &Self) -> Run<Ordering> {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) | (Self::Level(a), Self::Level(b)) => Ok(a.cmp(b)),
            (Self::Now, Self::Now) => Ok(Ordering::Equal),
            _ => match self.both(other) {
                Some((a, b)) => a.order(&b),
                None => self.vague().order(other.vague()).ok_or_else(|| self.stop(other)),
            },
        }
    }

    fn radius(&self) -> f64 {
        self.interval().map_or(f64::INFINITY, |interval| interval.radius())
    }

    fn hull(&self, other: &Self) -> Run<Self> {
        Ok(self
            .both(other)
            .map_or_else(|| self.vague().hull(other.vague()).into(), |(a, b)| a.hull(&b).into()))
    }

    fn either(&self, other: &Self) -> Option<Self> {
        let hull = self.vague().hull(other.vague());
        // A longer list of outcomes, or a higher level, may yet tell which of the two it is.
        (hull.cause < Cause::Tail).then(|| hull.into())
    }

    fn further(&self, other: &Self, direction: Ordering) -> Option<Self> {
        let (a, b) = self.terms(other)?;
        Some(a.further(&b, direction)?.into())
    }

    fn is_plainly_not_negative(&self) -> bool {
        match self {
            Self::Known(interval) => *interval.lo() >= Rat::ZERO,
            _ => self.vague_only().is_some_and(|vague| vague.low >= 0.0),
        }
    }

    fn zero() -> Self {
        Self::Whole(0)
    }

    fn one() -> Self {
        Self::Whole(1)
    }
}

impl Real {
    fn vague_only(&self) -> Option<Vague> {
        (!matches!(self, Self::Whole(_) | Self::Known(_))).then(|| self.vague())
    }
}

impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.interval() {
            Some(interval) => interval.fmt(out),
            None => out.write_str("any"),
        }
    }
}
