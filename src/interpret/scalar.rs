//! What the interpreter asks of a kind of number, and the rigorous kind: intervals.

use std::cmp::Ordering;
use std::fmt;
use std::hash::Hash;

use super::stop::{Run, Stop};
use crate::number::{self, Interval, Rat};
use crate::system::Unary;

/// A finite real. The caller of an operation has checked its domain.
pub trait Scalar: Clone + PartialEq + fmt::Display {
    /// Whether comparisons that succeed are certain.
    const RIGOROUS: bool;
    /// What identifies the number as the key of a map.
    type Key: Clone + Eq + Hash;

    fn from_rat(value: &Rat) -> Self;
    fn from_f64(value: f64) -> Self;
    fn to_f64(&self) -> f64;
    fn key(&self) -> Run<Self::Key>;
    fn add(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn mul(&self, other: &Self) -> Run<Self>;
    fn div(&self, other: &Self) -> Run<Self>;
    fn modulo(&self, other: &Self) -> Run<Self>;
    fn pow(&self, exponent: &Self) -> Run<Self>;
    /// `Floor`, or one of the smooth functions.
    fn apply(&self, function: Unary) -> Run<Self>;
    fn order(&self, other: &Self) -> Run<Ordering>;

    /// How far the true number may lie from `to_f64`.
    fn radius(&self) -> f64;

    /// A number that stands for either of two whose order is undecided.
    fn hull(&self, _other: &Self) -> Run<Self> {
        Err(Stop::Undecided)
    }

    /// The same, where their order would need something that was left open. None if that must be known.
    fn either(&self, _other: &Self) -> Option<Self> {
        None
    }

    /// The one of two numbers that lies further in a direction, if that can be said without comparing them.
    fn further(&self, _other: &Self, _direction: Ordering) -> Option<Self> {
        None
    }

    /// Whether it is known not to be negative, although its sign may not be known.
    fn is_plainly_not_negative(&self) -> bool {
        false
    }

    /// When an event is due that is posted at this time.
    fn due(&self, delay: &Self) -> Self {
        self.add(delay)
    }

    /// The number as it is kept from one step to the next.
    fn stored(self) -> Run<Self> {
        Ok(self)
    }

    fn zero() -> Self {
        Self::from_f64(0.0)
    }

    fn one() -> Self {
        Self::from_f64(1.0)
    }

    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// How it compares with zero.
    fn signum(&self) -> Run<Ordering> {
        self.order(&Self::zero())
    }
}

/// The most bits that an exact product may take.
const SIZE_LIMIT: usize = 1 << 18;

impl Scalar for Interval {
    const RIGOROUS: bool = true;
    type Key = Rat;

    fn from_rat(value: &Rat) -> Self {
        Self::point(value.clone())
    }

    fn from_f64(value: f64) -> Self {
        Self::point(number::from_f64(value).unwrap_or_default())
    }

    fn to_f64(&self) -> f64 {
        self.to_f64()
    }

    fn key(&self) -> Run<Rat> {
        self.exact().cloned().ok_or(Stop::Undecided)
    }

    fn add(&self, other: &Self) -> Self {
        self + other
    }

    fn neg(&self) -> Self {
        -self
    }

    fn mul(&self, other: &Self) -> Run<Self> {
        if self.size() + other.size() > SIZE_LIMIT { Err(Stop::Undecided) } else { Ok(self * other) }
    }

    fn div(&self, other: &Self) -> Run<Self> {
        self.div(other).filter(|quotient| quotient.size() <= SIZE_LIMIT).ok_or(Stop::Undecided)
    }

    fn modulo(&self, other: &Self) -> Run<Self> {
        Ok(self - &(&Scalar::div(self, other)?.floor() * other))
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        self.pow(exponent).ok_or(Stop::Undecided)
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        match function {
            Unary::Floor => Some(self.floor()),
            Unary::Sqrt => self.sqrt(),
            Unary::Exp => self.exp(),
            Unary::Ln => self.ln(),
            Unary::NormalCdf => Some(self.normal_cdf()),
            Unary::NormalPdf => Some(self.normal_pdf()),
            _ => None,
        }
        .ok_or(Stop::Undecided)
    }

    fn order(&self, other: &Self) -> Run<Ordering> {
        match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => Ok(a.cmp(b)),
            _ => (self - other).sign().ok_or(Stop::Undecided),
        }
    }

    fn radius(&self) -> f64 {
        number::to_f64(&(self.hi() - self.lo()))
    }

    fn hull(&self, other: &Self) -> Run<Self> {
        Ok(self.hull(other))
    }

    fn zero() -> Self {
        Self::point(Rat::ZERO)
    }
}
