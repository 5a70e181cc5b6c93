//! Numbers of which only bounds are known.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::interpret::Stop;
use crate::system::VarId;

/// A number x with `low` ≤ x ≤ `high` and |x| ≤ `size`·z^`degree`. Any of these may be infinite.
///
/// z ≥ 1 says how far the samples of this step lie in their tails: see [`super::choices`].
#[derive(Clone, Copy, Debug)]
pub struct Vague {
    pub low: f64,
    pub high: f64,
    pub size: f64,
    pub degree: u32,
    pub cause: Cause,
}

/// Why a number is not known. All but the first and the last can be mended by listing the states anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    /// It depends on the clock, on a continuous sample, or on rounding.
    Chance,
    /// It depends on this variable, which is left out of the state.
    Erased(VarId),
    /// It depends on a sample in the tail of its law.
    Tail,
    /// It depends on the excess m of a level, and z is 1 + m.
    Level,
    /// It depends on a slot that a [lumped](super::lumped) state has forgotten.
    Forgotten,
}

impl Cause {
    /// How the interpreter stops where it needs the number after all.
    pub fn stop(self) -> Stop {
        match self {
            Self::Chance | Self::Forgotten => Stop::Undecided,
            Self::Erased(var) => Stop::Needs(var),
            Self::Tail => Stop::Needs(usize::MAX),
            Self::Level => Stop::Needs(usize::MAX - 1),
        }
    }

    /// The cause that [`Self::stop`] has given this number.
    pub fn needed(number: usize) -> Self {
        match usize::MAX - number {
            0 => Self::Tail,
            1 => Self::Level,
            _ => Self::Erased(number),
        }
    }
}

/// A rounded sum or product, moved outward. A 0 stays only where it is exact.
fn down(x: f64, is_exact: bool) -> f64 {
    if x.is_nan() {
        f64::NEG_INFINITY
    } else if is_exact {
        x
    } else {
        x.next_down()
    }
}

fn up(x: f64, is_exact: bool) -> f64 {
    -down(-x, is_exact)
}

impl Vague {
    pub fn anything(cause: Cause) -> Self {
        Self { low: f64::NEG_INFINITY, high: f64::INFINITY, size: f64::INFINITY, degree: 0, cause }
    }

    /// Between two numbers that were rounded to the nearest float.
    pub fn around(low: f64, high: f64, is_exact: bool) -> Self {
        let (low, high) = (down(low, is_exact), up(high, is_exact));
        Self { low, high, size: low.abs().max(high.abs()), degree: 0, cause: Cause::Chance }
    }

    /// A sample that is `least`·z at most, and `least` at least.
    pub fn tail(least: u32) -> Self {
        Self { low: least.into(), high: f64::INFINITY, size: least.into(), degree: 1, cause: Cause::Tail }
    }

    /// This number plus the excess of a level.
    pub fn level(written: i64) -> Self {
        let Self { low, size, .. } = Self::around(written as f64, written as f64, written == 0);
        Self { low, high: f64::INFINITY, size: size.max(1.0), degree: 1, cause: Cause::Level }
    }

    pub fn not_negative(self) -> Self {
        Self { low: self.low.max(0.0), ..self }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let (low, high) = (self.low + other.low, self.high + other.high);
        // Taking the greater term from a rounded sum is exact, so that gives the other term only if nothing was rounded.
        let is_exact = |sum: f64, a: f64, b: f64| sum - a == b && sum - b == a;
        Self {
            low: down(low, is_exact(low, self.low, other.low)),
            high: up(high, is_exact(high, self.high, other.high)),
            size: up(self.size + other.size, false),
            ..self.hull(other)
        }
    }

    pub fn times(self, other: Self) -> Self {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for a in [self.low, self.high] {
            for b in [other.low, other.high] {
                // An infinite end is never attained, so 0 times it is 0.
                let is_zero = a == 0.0 || b == 0.0;
                let product = if is_zero { 0.0 } else { a * b };
                (low, high) = (low.min(down(product, is_zero)), high.max(up(product, is_zero)));
            }
        }
        let (size, degree) = (up(self.size * other.size, false), self.degree.saturating_add(other.degree));
        Self { low, high, size, degree, cause: self.cause.max(other.cause) }
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            size: self.size.max(other.size),
            degree: self.degree.max(other.degree),
            cause: self.cause.max(other.cause),
        }
    }

    /// None unless the two lie apart.
    pub fn order(self, other: Self) -> Option<Ordering> {
        let is_less = (self.high < other.low).then_some(Ordering::Less);
        is_less.or((self.low > other.high).then_some(Ordering::Greater))
    }

    /// What tells it from others in a dictionary.
    fn key(&self) -> impl Ord + Hash {
        ([self.low, self.high, self.size].map(f64::to_bits), self.degree, self.cause)
    }
}

impl PartialEq for Vague {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Vague {}

impl PartialOrd for Vague {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Vague {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for Vague {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
