//! Takes a run through every outcome of its random choices, one after another.

use crate::interpret::{Chance, Float, Posted, Run, Scalar, Stop};
use crate::system::{Distribution, Site};

/// The most outcomes of one choice.
const OUTCOME_LIMIT: usize = 400;
/// The tail of a law without a last outcome is left out once it is this unlikely.
const NEGLIGIBLE: f64 = 1e-14;
const NUDGE: f64 = 1e-12;

/// Values with their probabilities.
type Outcomes = Vec<(f64, f64)>;

#[derive(Default)]
pub struct Choices {
    /// The choices of the present run, each with the position of the outcome that it takes.
    path: Vec<(Outcomes, usize)>,
    depth: usize,
    /// The mean wait of the present run's race.
    pub wait: f64,
}

impl Choices {
    pub fn probability(&self) -> f64 {
        self.path.iter().map(|(outcomes, taken)| outcomes[*taken].1).product()
    }

    /// Prepares the next run, and tells whether there is one.
    pub fn advance(&mut self) -> bool {
        (self.depth, self.wait) = (0, 0.0);
        while self.path.pop_if(|(outcomes, taken)| *taken + 1 == outcomes.len()).is_some() {}
        self.path.last_mut().map(|(_, taken)| *taken += 1).is_some()
    }

    fn choose(&mut self, list: impl FnOnce() -> Option<Outcomes>) -> Run<f64> {
        if self.depth == self.path.len() {
            let mut outcomes = list().ok_or(Stop::Undecided)?;
            outcomes.retain(|(_, probability)| *probability > 0.0);
            self.path.push((Some(outcomes).filter(|all| !all.is_empty()).ok_or(Stop::Undecided)?, 0));
        }
        let (outcomes, taken) = &self.path[self.depth];
        self.depth += 1;
        Ok(outcomes[*taken].0)
    }
}

/// The outcomes 0, 1, ... with probabilities in proportion to some weights.
fn weighted(weights: impl Iterator<Item = f64> + Clone) -> Outcomes {
    let total: f64 = weights.clone().sum();
    weights.enumerate().map(|(at, weight)| (at as f64, weight / total)).collect()
}

/// The outcomes from `first` on, until next to nothing is left.
fn counted(first: f64, probability: impl Fn(f64) -> f64) -> Option<Outcomes> {
    let (mut outcomes, mut left) = (Vec::new(), 1.0);
    for value in (0..OUTCOME_LIMIT).map(|offset| first + offset as f64) {
        outcomes.push((value, probability(value)));
        left -= probability(value);
        if left < NEGLIGIBLE * outcomes.len() as f64 {
            return Some(outcomes);
        }
    }
    None
}

/// A continuous law has its mean for its only outcome, which is all that matters of a delay.
fn outcomes(law: Distribution<f64>) -> Option<Outcomes> {
    use Distribution::*;
    let ln_factorial = |n: f64| libm::lgamma(n + 1.0);
    let mean = match law {
        Bernoulli(p) => return Some(vec![(1.0, p), (0.0, 1.0 - p)]),
        Categorical(weights) => return Some(weighted(weights.into_iter())),
        UniformInt(a, b) => return counted(a, |_| 1.0 / (b - a + 1.0)),
        Geometric(p) => return counted(1.0, |k| p * (1.0 - p).powf(k - 1.0)),
        Poisson(mean) => return counted(0.0, |k| mean.powf(k) * (-mean - ln_factorial(k)).exp()),
        Binomial(n, p) => {
            let ways = |k: f64| (ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)).exp();
            let all = (0..=n as usize).map(|k| k as f64).map(|k| ways(k) * p.powf(k) * (1.0 - p).powf(n - k));
            return (n < OUTCOME_LIMIT as f64).then(|| weighted(all));
        }
        Dirac(value) => return Some(vec![(value, 1.0)]),
        Exp(rate) => 1.0 / rate,
        Uniform(a, b) => a.midpoint(b),
        Erlang(shape, rate) | Gamma(shape, rate) => shape / rate,
        LogNormal(m, s) => (m + s * s / 2.0).exp(),
        Weibull(shape, scale) => scale * libm::tgamma(1.0 + 1.0 / shape),
        Pareto(shape, scale) if shape > 1.0 => scale * shape / (shape - 1.0),
        Triangular(low, mode, high) => (low + mode + high) / 3.0,
        Normal(..) | Pareto(..) => return None,
    };
    // A mean that is whole would pass for a coordinate of the state, where the sample is more than a delay.
    Some(vec![(if mean == 0.0 { NUDGE } else { mean * (1.0 + NUDGE) }, 1.0)])
}

impl Chance<Float> for Choices {
    fn draw(&mut self, _: Site, law: Distribution<Float>) -> Run<Float> {
        self.choose(|| outcomes(law.map(Float::to_f64))).map(Float::from_f64)
    }

    fn flip(&mut self, site: Site, probability: Float) -> Run<bool> {
        Ok(self.draw(site, Distribution::Bernoulli(probability))?.to_f64() > 0.0)
    }

    fn race(&mut self, sources: &[Posted<Float>], _: Option<Float>) -> Run<Option<(usize, Float)>> {
        let rates = sources.iter().map(|source| source.when.to_f64());
        self.wait = 1.0 / rates.clone().sum::<f64>();
        Ok(Some((self.choose(|| Some(weighted(rates)))? as usize, Float::zero())))
    }
}
