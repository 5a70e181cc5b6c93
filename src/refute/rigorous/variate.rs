//! The standard laws that all continuous samples are made from, and their moments over a cell of outcomes.

use crate::interpret::{Run, Scalar, Stop};
use crate::number::{Interval, Rat};

/// The largest whole shape for which a gamma law is cut into cells.
const SHAPE_LIMIT: u32 = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Variate {
    /// The greatest of this many uniform samples between 0 and 1.
    Greatest(u32),
    /// With this shape, and rate 1.
    Gamma(Rat),
    /// The distance of a standard normal sample from 0.
    HalfNormal,
    /// With this shape, and scale 1.
    Pareto(Rat),
}

/// The outcomes between two ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cell {
    pub variate: Variate,
    pub start: Rat,
    pub end: Option<Rat>,
}

fn number(value: impl Into<Rat>) -> Interval {
    Interval::point(value.into())
}

impl Cell {
    pub fn whole(variate: Variate) -> Self {
        let start = if matches!(variate, Variate::Pareto(_)) { Rat::ONE } else { Rat::ZERO };
        Self { end: matches!(variate, Variate::Greatest(_)).then_some(Rat::ONE), start, variate }
    }

    /// An outcome is `start + width * offset`.
    pub fn width(&self) -> Rat {
        self.end.as_ref().map_or(Rat::ONE, |end| end - &self.start)
    }

    /// The two cells on either side of an offset, or of a middling one.
    pub fn split(&self, offset: Option<Rat>) -> [Self; 2] {
        let middling = || if self.end.is_some() { Rat::ONE / Rat::from(2) } else { &self.start + Rat::ONE };
        let cut = &self.start + self.width() * offset.unwrap_or_else(middling);
        [Self { end: Some(cut.clone()), ..self.clone() }, Self { start: cut, ..self.clone() }]
    }

    /// The integral of a power of the offset over the cell. None if it is infinite.
    pub fn moment(&self, power: u32) -> Run<Option<Interval>> {
        let (mut sum, mut ways) = (Interval::zero(), Rat::ONE);
        for own in 0..=power {
            let Some(raw) = self.raw_moment(own)? else { return Ok(None) };
            sum = &sum + &(&raw * &(&number(-&self.start).powi(power - own) * &number(ways.clone())));
            ways = ways * Rat::from(power - own) / Rat::from(own + 1);
        }
        Ok(Some(&sum * &number(Rat::ONE / self.width()).powi(power)))
    }

    /// Likewise for a power of the outcome.
    fn raw_moment(&self, power: u32) -> Run<Option<Interval>> {
        if self.end.is_none() && matches!(&self.variate, Variate::Pareto(shape) if *shape <= Rat::from(power))
        {
            return Ok(None);
        }
        let beyond = |x: &Rat| self.variate.beyond(&number(x.clone()), power).ok_or(Stop::Undecided);
        Ok(Some(&beyond(&self.start)? - &self.end.as_ref().map_or(Ok(Interval::zero()), beyond)?))
    }
}

impl Variate {
    /// The integral of x^power against the density from x on. Where that is infinite, a function with its slope.
    fn beyond(&self, x: &Interval, power: u32) -> Option<Interval> {
        match self {
            Self::Greatest(count) => Some(
                &(&Interval::one() - &x.powi(power + count))
                    * &number(Rat::from(*count) / Rat::from(power + count)),
            ),
            // Γ(k + j, x) / Γ(k), which for a whole k is k·…·(k + j − 1) times a Poisson law's first k + j terms.
            Self::Gamma(shape) => {
                let rising =
                    number((0..power).fold(Rat::ONE, |product, at| product * (shape + Rat::from(at))));
                if *x == Interval::zero() {
                    return Some(rising);
                }
                let count = (1..=SHAPE_LIMIT).find(|count| Rat::from(*count) == *shape)? + power;
                let series = (1..count).rev().fold(Interval::one(), |sum, at| {
                    &Interval::one() + &(&(&sum * x) * &number(Rat::ONE / Rat::from(at)))
                });
                Some(&(&rising * &series) * &(-x).exp()?)
            }
            Self::HalfNormal if power == 0 && *x == Interval::zero() => Some(Interval::one()),
            Self::HalfNormal if power == 0 => Some(&(-x).normal_cdf() * &number(2)),
            // By parts.
            Self::HalfNormal => {
                let rest = if power == 1 { Interval::zero() } else { self.beyond(x, power - 2)? };
                Some(&(&(&x.powi(power - 1) * &x.normal_pdf()) * &number(2)) + &(&rest * &number(power - 1)))
            }
            Self::Pareto(shape) => match shape - Rat::from(power) {
                spare if spare.is_zero() => Some(&x.ln()? * &number(-shape)),
                spare if *x == Interval::one() => Some(number(shape / spare)),
                spare => Some(&x.pow(&number(-&spare))? * &number(shape / spare)),
            },
        }
    }
}
