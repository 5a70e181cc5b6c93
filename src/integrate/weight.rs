//! The expectation over one sample: each distribution as a weight on a range.

use super::expose::exposed;
use super::pieces::Range;
use super::{Integrator, over};
use crate::system::Distribution;
use crate::term::{Num, Symbol};
use crate::wp::Sample;

/// The most integers whose terms are written out one by one.
const ENUMERATED: i64 = 64;

#[derive(Clone, Copy)]
pub enum Density {
    /// One over this width.
    Flat(Num),
    /// The sum of `shape` exponentials.
    Gamma {
        shape: Num,
        rate: Num,
    },
    StandardNormal,
}

#[derive(Clone, Copy)]
pub enum Mass {
    /// One over this number of values.
    Flat(Num),
    /// With a chance of success below 1.
    Geometric(Num),
}

#[derive(Clone, Copy)]
pub enum Weight {
    Density(Density),
    Mass(Mass),
}

/// The variable of an integral or a sum.
pub struct Variable {
    pub x: Symbol,
    pub weight: Weight,
    pub support: Range,
}

impl Variable {
    pub fn is_discrete(&self) -> bool {
        matches!(self.weight, Weight::Mass(_))
    }
}

impl Integrator<'_> {
    /// The expectation of `f` over one sample.
    pub(super) fn draw(&mut self, sample: Sample, f: Num) -> Num {
        let x = sample.symbol;
        let (f, constant) = f.partition(|mono| mono.symbols().contains(x));
        constant
            + match *sample.law {
                _ if f.is_zero() => f,
                Distribution::Bernoulli(p) => p * f.with(x, 1) + (Num::from(1) - p) * f.with(x, 0),
                // Where its parameters are not valid, a defined step does not read the sample.
                _ => self.cases(sample.is_valid(), |this, is_valid| match is_valid {
                    true => this.integral(sample, f, None),
                    false => f.with(x, 1),
                }),
            }
    }

    /// The expectation of `f` times the indicator that the sample is below `end`. Its parameters are valid.
    pub(super) fn integral(&mut self, sample: Sample, f: Num, end: Option<Num>) -> Num {
        let x = sample.symbol;
        let sum = |this: &mut Self, sample: Sample, f: Num, weight, low, high: Option<Num>| {
            let support = Range { lows: Vec::from_iter(low), highs: Vec::from_iter(high.or(end)) };
            let variable = Variable { x: sample.symbol, weight, support };
            let value = this.piecewise(exposed(f, variable.x), &variable, &variable.support);
            this.leave(sample, value)
        };
        let gamma = |shape, rate| Weight::Density(Density::Gamma { shape, rate });
        match *sample.law {
            Distribution::Dirac(value) => f.with(x, value),
            Distribution::Bernoulli(_) => self.draw(sample, f),
            Distribution::Exp(rate) => sum(self, sample, f, gamma(1.into(), rate), Some(Num::zero()), None),
            Distribution::Erlang(k, rate) => sum(self, sample, f, gamma(k, rate), Some(Num::zero()), None),
            Distribution::Uniform(a, b) => {
                sum(self, sample, f, Weight::Density(Density::Flat(b - a)), Some(a), Some(b))
            }
            Distribution::Normal(mean, sd) => {
                let standard = Sample::new(sample.site, Distribution::Normal(Num::zero(), 1.into()));
                let f = f.with(x, mean + sd * standard.value());
                sum(self, standard, f, Weight::Density(Density::StandardNormal), None, None)
            }
            Distribution::UniformInt(a, b) => {
                match (b - a + 1).as_small().filter(|count| *count <= ENUMERATED) {
                    Some(count) => over(Num::sum((0..count).map(|at| f.with(x, a + at))), count.into(), 1),
                    None => sum(self, sample, f, Weight::Mass(Mass::Flat(b - a + 1)), Some(a), Some(b + 1)),
                }
            }
            Distribution::Geometric(p) => self.cases(p.lt(1), |this, can_fail| match can_fail {
                true => sum(this, sample, f, Weight::Mass(Mass::Geometric(p)), Some(1.into()), None),
                false => f.with(x, 1),
            }),
            _ => todo!(),
        }
    }
}
