//! The variable of an integral or a sum: its weight, and the ranges that it runs over.

use crate::term::{Bool, Num, Symbol};

/// The most integers whose terms are written out one by one.
pub const ENUMERATED: i64 = 64;

#[derive(Clone, Copy)]
pub enum Density {
    /// One over this width.
    Flat(Num),
    Gamma {
        shape: Num,
        rate: Num,
    },
    StandardNormal,
    /// Of the logarithm of an exponential sample with rate 1.
    LogExponential,
}

#[derive(Clone, Copy)]
pub enum Mass {
    /// One over this number of values.
    Flat(Num),
    /// With a chance of success below 1.
    Geometric(Num),
}

/// A law on the natural numbers whose partial sums have no closed form.
#[derive(Clone, Copy)]
pub enum Count {
    Poisson {
        mean: Num,
    },
    /// With 0 < p < 1.
    Binomial {
        trials: Num,
        p: Num,
    },
}

#[derive(Clone, Copy)]
pub enum Weight {
    Density(Density),
    /// With this mode, between the two ends of the support.
    Triangle(Num),
    Mass(Mass),
    Count(Count),
}

pub struct Variable {
    pub x: Symbol,
    pub weight: Weight,
    pub support: Range,
}

impl Variable {
    pub fn is_discrete(&self) -> bool {
        matches!(self.weight, Weight::Mass(_) | Weight::Count(_))
    }
}

/// From the greatest low up to, but without, the least high. It may be empty.
#[derive(Clone)]
pub struct Range {
    pub lows: Vec<Num>,
    pub highs: Vec<Num>,
}

impl Range {
    /// That the sample lies in it, but for a set of probability zero.
    pub fn holds(&self, variable: &Variable) -> Bool {
        let x = variable.x.num();
        let lows = self.lows.iter().map(|low| if variable.is_discrete() { x.ge(*low) } else { x.gt(*low) });
        Bool::all(lows.chain(self.highs.iter().map(|high| x.lt(*high))))
    }
}
