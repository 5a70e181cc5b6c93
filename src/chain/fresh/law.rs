//! The distribution functions and the moments of the continuous laws.

use super::bounds::Bounds;
use crate::number::{Interval, Rat};
use crate::system::Distribution;

/// The most terms of a series.
const TERM_LIMIT: u32 = 100_000;

/// The parameters are those of [`Distribution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Law {
    Exp { rate: Bounds },
    Gamma { shape: Bounds, rate: Bounds },
    Weibull { shape: Bounds, scale: Bounds },
    Pareto { shape: Bounds, scale: Bounds },
    Normal { mean: Bounds, deviation: Bounds },
    LogNormal { mean: Bounds, deviation: Bounds },
    Uniform { low: Bounds, high: Bounds },
    Triangular { low: Bounds, mode: Bounds, high: Bounds },
}

/// The chances of the two sides of a point. Both are kept, so that a small one keeps its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sides {
    below: Bounds,
    above: Bounds,
}

/// A law, given that its sample lies between two ends. An end that is None is infinite.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Truncated {
    pub law: Law,
    pub least: Option<Interval>,
    pub most: Option<Interval>,
    /// Whether the ends are still those of the law's support.
    pub is_whole: bool,
}

impl Truncated {
    /// None for a discrete law. The parameters are valid.
    pub fn whole(distribution: &Distribution<Interval>) -> Option<Self> {
        use Distribution::*;
        let (of, zero) = (Bounds::of, &Interval::point(Rat::ZERO));
        let (law, least, most) = match distribution {
            Exp(rate) => (Law::Exp { rate: of(rate) }, Some(zero), None),
            Erlang(a, b) | Gamma(a, b) => (Law::Gamma { shape: of(a), rate: of(b) }, Some(zero), None),
            Weibull(a, b) => (Law::Weibull { shape: of(a), scale: of(b) }, Some(zero), None),
            Pareto(a, b) => (Law::Pareto { shape: of(a), scale: of(b) }, Some(b), None),
            Normal(a, b) => (Law::Normal { mean: of(a), deviation: of(b) }, None, None),
            LogNormal(a, b) => (Law::LogNormal { mean: of(a), deviation: of(b) }, Some(zero), None),
            Uniform(a, b) => (Law::Uniform { low: of(a), high: of(b) }, Some(a), Some(b)),
            Triangular(a, b, c) => {
                (Law::Triangular { low: of(a), mode: of(b), high: of(c) }, Some(a), Some(c))
            }
            _ => return None,
        };
        Some(Self { law, least: least.cloned(), most: most.cloned(), is_whole: true })
    }

    /// What the law without the condition gives to the sides of each end.
    pub fn ends(&self) -> [Sides; 2] {
        let at = |end: &Option<Interval>, infinite| match end {
            Some(end) if !self.is_whole => self.law.at(Bounds::of(end)),
            _ => infinite,
        };
        [at(&self.least, Sides::FIRST), at(&self.most, Sides::FIRST.mirrored())]
    }
}

impl Sides {
    const FIRST: Self = Self { below: Bounds::ZERO, above: Bounds::ONE };

    /// The chance from this point up to another. It is negative if that lies lower.
    pub fn up_to(self, other: Self) -> Bounds {
        (other.below - self.below).meet(self.above - other.above)
    }

    fn mirrored(self) -> Self {
        Self { below: self.above, above: self.below }
    }

    fn with_below(below: Bounds) -> Self {
        Self { below, above: Bounds::ONE - below }
    }

    /// Of an exponential law with mean 1.
    fn exponential(x: Bounds) -> Self {
        let exponent = -x.at_least(0.0);
        Self { below: -exponent.exp_m1(), above: exponent.exp() }
    }

    fn normal(x: Bounds) -> Self {
        Self { below: x.normal_cdf(), above: (-x).normal_cdf() }
    }
}

impl Law {
    pub fn at(&self, x: Bounds) -> Sides {
        let Sides { below, above } = match *self {
            Self::Exp { rate } => Sides::exponential(rate * x),
            Self::Gamma { shape, rate } => {
                // The chance below a point rises with the point, and falls with the shape.
                let x = rate * x;
                let (least, most) = (gamma(shape.high, x.low), gamma(shape.low, x.high));
                Sides {
                    below: Bounds { low: least.below.low, high: most.below.high },
                    above: Bounds { low: most.above.low, high: least.above.high },
                }
            }
            Self::Weibull { shape, scale } => Sides::exponential((shape * (x / scale).ln()).exp()),
            Self::Pareto { shape, scale } => Sides::exponential(shape * (x / scale).ln()),
            Self::Normal { mean, deviation } => Sides::normal((x - mean) / deviation),
            Self::LogNormal { mean, deviation } => Sides::normal((x.ln() - mean) / deviation),
            Self::Uniform { low, high } => {
                Sides { below: (x - low) / (high - low), above: (high - x) / (high - low) }
            }
            Self::Triangular { low, mode, high } => {
                // It is a mixture of a rising and a falling density. One that has no width has no weight.
                let [rising, falling] = [mode - low, high - mode].map(|width| width / (high - low));
                let passed = ((x - low) / (mode - low)).clamped().squared();
                let left = ((high - x) / (high - mode)).clamped().squared();
                Sides {
                    below: rising * passed + falling * (Bounds::ONE - left),
                    above: rising * (Bounds::ONE - passed) + falling * left,
                }
            }
        };
        Sides { below: below.clamped(), above: above.clamped() }
    }

    /// Its upper end is infinite if the mean may be.
    pub fn mean(&self) -> Bounds {
        let number = Bounds::point;
        match *self {
            Self::Exp { rate } => Bounds::ONE / rate,
            Self::Gamma { shape, rate } => shape / rate,
            Self::Weibull { shape, scale } => scale * (Bounds::ONE + Bounds::ONE / shape).ln_gamma().exp(),
            Self::Pareto { shape, scale } if shape.low > 1.0 => shape * scale / (shape - Bounds::ONE),
            Self::Pareto { .. } => Bounds::ANY,
            Self::Normal { mean, .. } => mean,
            Self::LogNormal { mean, deviation } => (mean + deviation.squared() / number(2.0)).exp(),
            Self::Uniform { low, high } => (low + high) / number(2.0),
            Self::Triangular { low, mode, high } => (low + mode + high) / number(3.0),
        }
    }

    /// A bound on the mean of max(|X| − x, 0), for x > 0. That is at most the mean of X² / x.
    pub fn excess(&self, x: Bounds) -> f64 {
        let two = Bounds::point(2.0);
        let square = match *self {
            Self::Exp { rate } => two / rate.squared(),
            Self::Gamma { shape, rate } => shape * (shape + Bounds::ONE) / rate.squared(),
            Self::Weibull { shape, scale } => scale.squared() * (Bounds::ONE + two / shape).ln_gamma().exp(),
            // Its tail is at most (scale / x)^shape, whose integral is finite even where the mean square is not.
            Self::Pareto { shape, scale } if shape.low > 1.0 => {
                return (x * (shape * (scale / x).ln()).exp() / (shape - Bounds::ONE)).high;
            }
            Self::Pareto { .. } => return f64::INFINITY,
            Self::Normal { mean, deviation } => mean.squared() + deviation.squared(),
            Self::LogNormal { mean, deviation } => (two * (mean + deviation.squared())).exp(),
            Self::Uniform { low, high } | Self::Triangular { low, high, .. } => {
                low.squared() + high.squared()
            }
        };
        (square / x).high
    }
}

/// Of a gamma law with the rate 1.
fn gamma(shape: f64, x: f64) -> Sides {
    if x <= 0.0 {
        return Sides::FIRST;
    }
    let (a, at) = (Bounds::point(shape), Bounds::point(x));
    let density = ((a - Bounds::ONE) * at.ln() - at - a.ln_gamma()).exp();
    let by_tail = || Some(Sides::with_below(density * tail_over_density(shape, x)?).mirrored());
    let by_head = || Some(Sides::with_below(density * head_over_density(shape, x)?));
    by_tail().or_else(by_head).unwrap_or(Sides::with_below(Bounds::ANY_CHANCE))
}

/// The sum of xⁿ⁺¹ / (a·(a + 1)·…·(a + n)) over n ≥ 0.
fn head_over_density(shape: f64, x: f64) -> Option<Bounds> {
    let (mut term, mut sum) = (x / shape, 0.0);
    for n in (1..TERM_LIMIT).map(f64::from) {
        let ratio = x / (shape + n);
        (sum, term) = (sum + term, term * ratio);
        // The ratios fall, so a geometric series bounds the rest. Each term has taken four roundings.
        if term <= f64::EPSILON * sum * (1.0 - ratio) {
            return Some(Bounds::point(sum).widened(4.0 * (n + 1.0) * f64::EPSILON));
        }
    }
    None
}

/// The sum of (a − 1)·…·(a − n) / xⁿ, from integrating by parts. None unless its terms fade before they grow.
///
/// What is left after n terms lies between 0 and the next term times x / (x − b), where b is the greater of a − n and 0.
fn tail_over_density(shape: f64, x: f64) -> Option<Bounds> {
    let (mut term, mut sum, mut size) = (1.0_f64, 0.0, 0.0);
    for n in (1..TERM_LIMIT).map(f64::from).take_while(|n| x > shape && x > n - shape) {
        (sum, size, term) = (sum + term, size + term.abs(), term * (shape - n) / x);
        if term.abs() * x <= f64::EPSILON * size * (x - shape.max(n) + n) {
            let error = 4.0 * (n + 1.0) * f64::EPSILON * size;
            return Some(Bounds::point(sum) + Bounds { low: -error, high: error });
        }
    }
    None
}
