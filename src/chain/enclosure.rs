//! Two numbers between which a measure lies.

use crate::number::{Rat, from_f64, to_f64};

/// Floats between which a number lies that is not negative. The upper one may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ANY: Self = Self { low: 0.0, high: f64::INFINITY };
    pub const ZERO: Self = Self { low: 0.0, high: 0.0 };

    pub fn exactly(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn plus(self, other: Self) -> Self {
        let high = self.high + other.high;
        Self {
            low: (self.low + other.low).next_down().max(0.0),
            high: if high == 0.0 { 0.0 } else { high.next_up() },
        }
    }

    /// Nothing is known of a quotient unless its divisor is known to be positive.
    pub fn over(self, divisor: Self) -> Self {
        if divisor.low <= 0.0 {
            return Self::ANY;
        }
        let high = if self.high == 0.0 { 0.0 } else { (self.high / divisor.low).next_up() };
        Self { low: (self.low / divisor.high).next_down().max(0.0), high }
    }
}

/// What the checker has shown of a measure. Only this module's parent makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    low: Option<Rat>,
    high: Option<Rat>,
    is_share: bool,
}

impl Enclosure {
    pub(super) fn new(Range { low, high }: Range, is_share: bool) -> Self {
        assert!(low <= high, "an enclosure is not empty");
        Self { low: from_f64(low), high: from_f64(if is_share { high.min(1.0) } else { high }), is_share }
    }

    /// Of a share that lacks so much of 1.
    pub(super) fn of_rest(Range { low, high }: Range) -> Self {
        let complement = |rest: f64| from_f64(rest.min(1.0)).map(|rest| Rat::ONE - rest);
        Self { low: complement(high), high: complement(low), is_share: true }
    }

    pub(super) fn between(low: Rat, high: Option<Rat>) -> Self {
        assert!(high.as_ref().is_none_or(|high| low <= *high), "an enclosure is not empty");
        Self { low: Some(low), high, is_share: false }
    }

    /// Of a measure that is not negative, and is at most this one.
    pub(super) fn upper_only(self) -> Self {
        Self { low: Some(Rat::ZERO), ..self }
    }

    /// Without its upper bound.
    pub(super) fn unbounded(self, is_infinite: bool) -> Self {
        Self { low: self.low.filter(|_| !is_infinite), high: None, ..self }
    }

    /// What two enclosures of one measure say together.
    pub(super) fn meet(self, other: Self) -> Self {
        let low = self.low.zip(other.low).map(|(a, b)| a.max(b));
        let high = [self.high, other.high].into_iter().flatten().min();
        assert!(low.as_ref().zip(high.as_ref()).is_none_or(|(low, high)| low <= high), "two enclosures meet");
        Self { low, high, ..self }
    }

    /// None if the measure is infinite.
    pub fn low(&self) -> Option<&Rat> {
        self.low.as_ref()
    }

    /// None if the measure may be infinite.
    pub fn high(&self) -> Option<&Rat> {
        self.high.as_ref()
    }

    /// What its width is measured against: the value or, for a share near 1, the rest.
    pub fn scale(&self) -> f64 {
        let rest = self.high.as_ref().filter(|_| self.is_share).map(|high| to_f64(&(Rat::ONE - high)));
        self.low.as_ref().map_or(f64::INFINITY, |low| to_f64(low).abs()).min(rest.unwrap_or(f64::INFINITY))
    }

    pub fn width(&self) -> f64 {
        match (&self.low, &self.high) {
            (None, _) => 0.0,
            (_, None) => f64::INFINITY,
            (Some(low), Some(high)) => to_f64(&(high - low)),
        }
    }

    /// Its width as a share of its scale. Floats cannot tell a width below 1e-200 from none.
    pub fn spread(&self) -> f64 {
        if self.width() <= 1e-200 { 0.0 } else { self.width() / self.scale() }
    }
}
