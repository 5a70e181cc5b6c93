//! Samples of each distribution, as floats.

use rand::RngExt;
use rand_distr::{Beta, Binomial, Exp1, Gamma, Open01, Poisson, StandardNormal};

use crate::system::Distribution;

pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// The greatest mean that the library's Poisson law is asked for.
const COUNT_LIMIT: f64 = 1e15;
/// The most trials that its binomial law is asked for. It raises a rounded 1 − p to that power.
const TRIAL_LIMIT: f64 = 1e6;

/// A position, with a probability in proportion to its weight. The weights add up to `total`.
pub fn pick(weights: impl Iterator<Item = f64>, total: f64, generator: &mut Generator) -> usize {
    let mark = total * generator.random::<f64>();
    let (mut sum, mut chosen) = (0.0, 0);
    for (position, weight) in weights.enumerate().filter(|(_, weight)| *weight > 0.0) {
        (sum, chosen) = (sum + weight, position);
        if sum > mark {
            break;
        }
    }
    chosen
}

/// The parameters must be valid. A sample beyond the range of floats is infinite.
#[inline(always)]
pub fn sample(distribution: Distribution<f64>, generator: &mut Generator) -> f64 {
    match distribution {
        Distribution::Exp(rate) => generator.sample::<f64, _>(Exp1) / rate,
        other => sample_any(other, generator),
    }
}

fn sample_any(distribution: Distribution<f64>, generator: &mut Generator) -> f64 {
    let exponential = |generator: &mut Generator| generator.sample::<f64, _>(Exp1);
    let normal = |generator: &mut Generator| generator.sample::<f64, _>(StandardNormal);
    // A law on the positive numbers does not underflow to zero.
    let positive = |value: f64| value.max(f64::MIN_POSITIVE);
    match distribution {
        Distribution::Dirac(value) => value,
        Distribution::Exp(rate) => exponential(generator) / rate,
        Distribution::Uniform(a, b) => a + (b - a) * generator.sample::<f64, _>(Open01),
        Distribution::Normal(mean, sd) => mean + sd * normal(generator),
        Distribution::Bernoulli(p) => f64::from(generator.random::<f64>() < p),
        Distribution::Erlang(shape, rate) | Distribution::Gamma(shape, rate) => {
            positive(Gamma::new(shape, 1.0).map_or(shape, |gamma| generator.sample(gamma)) / rate)
        }
        Distribution::UniformInt(a, b) => (a + ((b - a + 1.0) * generator.random::<f64>()).floor()).min(b),
        Distribution::Geometric(p) if p >= 1.0 => 1.0,
        Distribution::Geometric(p) => (exponential(generator) / -libm::log1p(-p)).floor() + 1.0,
        Distribution::Categorical(weights) => {
            pick(weights.iter().copied(), weights.iter().sum(), generator) as f64
        }
        Distribution::Binomial(trials, p) => binomial(trials.round(), p.clamp(0.0, 1.0), generator),
        // So far out, the two laws differ by less than any simulation can show.
        Distribution::Poisson(mean) if mean > COUNT_LIMIT => (mean + mean.sqrt() * normal(generator)).round(),
        Distribution::Poisson(mean) => Poisson::new(mean).map_or(0.0, |law| generator.sample(law)),
        Distribution::LogNormal(mean, sd) => positive(libm::exp(mean + sd * normal(generator))),
        Distribution::Weibull(shape, scale) => {
            positive(scale * libm::pow(exponential(generator), 1.0 / shape))
        }
        Distribution::Pareto(shape, scale) => scale * libm::exp(exponential(generator) / shape),
        Distribution::Triangular(low, mode, high) => {
            let (share, rising) = (generator.sample::<f64, _>(Open01), (mode - low) / (high - low));
            if share < rising {
                low + (high - low) * (share * rising).sqrt()
            } else {
                high - (high - low) * ((1.0 - share) * (1.0 - rising)).sqrt()
            }
        }
    }
}

/// Too many trials are halved at the median of their uniform marks, which has a beta law.
fn binomial(mut trials: f64, mut p: f64, generator: &mut Generator) -> f64 {
    let mut successes = 0.0;
    while trials > TRIAL_LIMIT && trials.is_finite() {
        let rank = (trials / 2.0).floor();
        let mark = Beta::new(rank, trials + 1.0 - rank).map_or(0.5, |law| generator.sample(law));
        if mark < p {
            (successes, trials, p) = (successes + rank, trials - rank, (p - mark) / (1.0 - mark));
        } else {
            (trials, p) = (rank - 1.0, p / mark);
        }
    }
    match Binomial::new(trials as u64, p) {
        Ok(law) if trials.is_finite() => successes + generator.sample(law) as f64,
        _ => f64::INFINITY,
    }
}
