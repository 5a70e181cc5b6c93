//! The expectation over one sample: each distribution as a finite sum, or as a weight on a range.

use super::factor_out::factored_out;
use super::integrator::{Integrator, over};
use super::log_scale::{has_fractional_power, on_log_scale};
use super::variable::{Count, Density, ENUMERATED, Mass, Range, Variable, Weight};
use crate::system::Distribution::{self, *};
use crate::term::{Bool, Domain, Func, Num, Role, Symbol};
use crate::wp::Sample;

impl Integrator<'_> {
    /// The expectation of `f` over one sample.
    ///
    /// `f` may read the sample off its path, as a smoothed witness does. There the sample is the constant 1 unless its
    /// law is a true distribution, so the result is always a mean under a probability measure.
    pub(super) fn draw(&mut self, sample: Sample, f: Num) -> Num {
        let x = sample.symbol;
        let (f, constant) = f.partition(|mono| mono.symbols().contains(x));
        if f.is_zero() {
            return constant;
        }
        let has_law = self.has_law(sample);
        constant
            + self.cases(has_law, |this, holds| if holds { this.integral(sample, f) } else { f.with(x, 1) })
    }

    /// A condition that holds on the sample's path, and under which its law is a distribution. On the path, `defined`
    /// makes its parameters valid, and their types make them whole where they must be.
    fn has_law(&mut self, sample: Sample) -> Bool {
        let is_valid = sample.is_valid();
        match *sample.law {
            // A path is far easier for a solver than the range of a chance.
            Bernoulli(_) if sample.path.is_true() || self.refutes(!is_valid) => Bool::truth(true),
            Bernoulli(_) => sample.path,
            UniformInt(a, b) if !a.is_integer() || !b.is_integer() => sample.path & is_valid,
            Binomial(trials, _) if !trials.is_integer() => sample.path & is_valid,
            _ => is_valid,
        }
    }

    /// The expectation of `f` times the indicator that an exponential sample is below `end`.
    pub(super) fn until(&mut self, sample: Sample, rate: Num, f: Num, end: Num) -> Num {
        self.weighed(sample, f, gamma(1.into(), rate), [Some(Num::zero()), Some(end)])
    }

    /// The sample's parameters are valid.
    fn integral(&mut self, sample: Sample, f: Num) -> Num {
        let (x, zero, one) = (sample.symbol, Num::zero(), Num::from(1));
        let standard = |law: Distribution<Num>| Sample::new(sample.site, law);
        match *sample.law {
            Dirac(value) => f.with(x, value),
            Bernoulli(p) => p * f.with(x, 1) + (one - p) * f.with(x, 0),
            Categorical(ref weights) => {
                let terms = weights.iter().zip(0i64..).map(|(weight, at)| *weight * f.with(x, at));
                over(Num::sum(terms), Num::sum(weights.iter().copied()), 1)
            }
            UniformInt(a, b) => match (b - a + 1).as_small().filter(|count| *count <= ENUMERATED) {
                Some(count) => Num::sum((0..count).map(|at| f.with(x, a + at))) / count,
                None => self.weighed(sample, f, Weight::Mass(Mass::Flat(b - a + 1)), [Some(a), Some(b + 1)]),
            },
            Geometric(p) => self.cases(p.lt(1), |this, can_fail| match can_fail {
                true => this.weighed(sample, f, Weight::Mass(Mass::Geometric(p)), [Some(one), None]),
                false => f.with(x, 1),
            }),
            Binomial(trials, p) => self.binomial(sample, f, trials, p),
            Poisson(mean) => self.weighed(sample, f, Weight::Count(Count::Poisson { mean }), [None; 2]),
            Exp(rate) => {
                let (powers, plain) = f.partition(|mono| has_fractional_power(mono.into(), x));
                let powers =
                    if powers.is_zero() { powers } else { self.stretched(sample, powers, one / rate, one) };
                powers + self.weighed(sample, plain, gamma(one, rate), [Some(zero), None])
            }
            Erlang(shape, rate) | Gamma(shape, rate) => {
                self.weighed(sample, f, gamma(shape, rate), [Some(zero), None])
            }
            Uniform(a, b) => {
                self.weighed(sample, f, Weight::Density(Density::Flat(b - a)), [Some(a), Some(b)])
            }
            Triangular(low, mode, high) => {
                self.weighed(sample, f, Weight::Triangle(mode), [Some(low), Some(high)])
            }
            Normal(mean, sd) | LogNormal(mean, sd) => {
                let z = standard(Normal(zero, one));
                let y = mean + sd * z.value();
                let f = if let Normal(..) = *sample.law { f.with(x, y) } else { on_log_scale(f, x, one, y) };
                self.weighed(z, f, Weight::Density(Density::StandardNormal), [None; 2])
            }
            Pareto(shape, scale) => {
                let y = standard(Exp(shape));
                self.integral(y, on_log_scale(f, x, scale, y.value()))
            }
            Weibull(shape, scale) if shape == one => {
                let u = standard(Exp(one));
                self.integral(u, f.with(x, scale * u.value()))
            }
            Weibull(shape, scale) => self.stretched(sample, f, scale, shape),
        }
    }

    /// The sample is scale · u^(1 / shape) for an exponential u with rate 1, whose logarithm is y.
    fn stretched(&mut self, sample: Sample, f: Num, scale: Num, shape: Num) -> Num {
        let (x, u) = (sample.symbol, Sample::new(sample.site, Exp(1.into())));
        let y = Symbol::new(x.name(), x.label(), Domain::Real, Role::Sample);
        let f = on_log_scale(f, x, scale, y.num() / shape);
        let value = self.over_support(y, f, Weight::Density(Density::LogExponential), [None; 2]);
        self.leave(u, value.with(y, u.value().func(Func::Ln)))
    }

    fn binomial(&mut self, sample: Sample, f: Num, trials: Num, p: Num) -> Num {
        let (x, count) = (sample.symbol, Count::Binomial { trials, p });
        if let Some(most) = trials.as_small().filter(|most| *most <= ENUMERATED) {
            return Num::sum((0..=most).map(|at| count.mass(at) * f.with(x, at)));
        }
        self.cases(p.gt(0), |this, can_succeed| match can_succeed {
            false => f.with(x, 0),
            true => this.cases(p.lt(1), |this, can_fail| match can_fail {
                false => f.with(x, trials),
                true => this.weighed(sample, f, Weight::Count(count), [None; 2]),
            }),
        })
    }

    fn weighed(&mut self, sample: Sample, f: Num, weight: Weight, ends: [Option<Num>; 2]) -> Num {
        let value = self.over_support(sample.symbol, f, weight, ends);
        self.leave(sample, value)
    }

    pub(super) fn over_support(
        &mut self,
        x: Symbol,
        f: Num,
        weight: Weight,
        [low, high]: [Option<Num>; 2],
    ) -> Num {
        let support = Range { lows: Vec::from_iter(low), highs: Vec::from_iter(high) };
        let variable = Variable { x, weight, support };
        self.piecewise(factored_out(f, x), &variable, &variable.support)
    }
}

fn gamma(shape: Num, rate: Num) -> Weight {
    Weight::Density(Density::Gamma { shape, rate })
}
