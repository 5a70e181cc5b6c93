//! What a random choice can give, and how likely: lists of outcomes, supports, and samples.

use rand::RngExt;
use rand_distr::Open01;

use crate::interpret::{Generator, Run, Scalar, Stop, pick, sample};
use crate::system::{Distribution, Unary};

/// The most outcomes of one choice that are listed.
const OUTCOME_LIMIT: usize = 20_000;
/// In floats, a tail is cut where its probability is about e to the minus this.
pub const REACH: f64 = 80.0;

#[derive(Clone)]
pub enum Law<N> {
    Draw(Distribution<N>),
    /// One of 0, 1, ..., each with its probability.
    Choice(Vec<N>),
    /// An exponential wait, given that it ends before the limit.
    Wait {
        rate: N,
        limit: Option<N>,
    },
}

fn whole<N: Scalar>(value: usize) -> N {
    N::from_f64(value as f64)
}

fn listable(size: f64) -> Run<usize> {
    if size <= OUTCOME_LIMIT as f64 { Ok(size as usize) } else { Err(Stop::Undecided) }
}

impl<N: Scalar> Law<N> {
    /// Each outcome of a discrete law that has positive probability, with that probability. In floats, an endless
    /// list stops where the rest is negligible.
    pub fn outcomes(&self) -> Run<Vec<(N, N)>> {
        let numbered = |weights: Vec<N>| (0..).map(whole).zip(weights).collect();
        let mut outcomes: Vec<(N, N)> = match self {
            Self::Choice(weights) => numbered(weights.clone()),
            Self::Draw(Distribution::Bernoulli(p)) => {
                vec![(N::one(), p.clone()), (N::zero(), N::one().sub(p))]
            }
            Self::Draw(Distribution::Categorical(weights)) => {
                let total = weights.iter().fold(N::zero(), |sum, weight| sum.add(weight));
                numbered(weights.iter().map(|weight| weight.div(&total)).collect::<Run<_>>()?)
            }
            Self::Draw(Distribution::UniformInt(a, b)) => {
                let size = listable(b.sub(a).key().map(|_| b.sub(a).to_f64() + 1.0)?)?;
                let weight = N::one().div(&whole(size))?;
                (0..size).map(|offset| (a.add(&whole(offset)), weight.clone())).collect()
            }
            Self::Draw(Distribution::Binomial(trials, p)) => {
                numbered(binomial(listable(trials.key().map(|_| trials.to_f64())?)?, p)?)
            }
            Self::Draw(Distribution::Geometric(_) | Distribution::Poisson(_)) => match self.length(REACH)? {
                Some(_) if N::RIGOROUS => return Err(Stop::Undecided),
                length => self.head(listable(length.unwrap_or(1.0))?)?,
            },
            _ => return Err(Stop::Undecided),
        };
        outcomes.retain(|(_, weight)| !is_nil(weight));
        Ok(outcomes)
    }

    /// If the outcomes are discrete and have no end, after how many the rest has a probability of about e^−reach.
    pub fn length(&self, reach: f64) -> Run<Option<f64>> {
        Ok(match self {
            Self::Draw(Distribution::Geometric(p)) if p.order(&N::one())?.is_lt() => {
                Some(1.0 - reach / (-p.to_f64()).ln_1p())
            }
            Self::Draw(Distribution::Poisson(mean)) if mean.signum()?.is_gt() => {
                Some(mean.to_f64() + (2.0 * reach * mean.to_f64()).sqrt() + reach / 2.0)
            }
            _ => None,
        })
    }

    /// The first outcomes of a geometric or a Poisson law.
    pub fn head(&self, count: usize) -> Run<Vec<(N, N)>> {
        let weight = |n: usize, previous: Option<&N>| match (self, previous) {
            (Self::Draw(Distribution::Geometric(p)), None) => Ok(p.clone()),
            (Self::Draw(Distribution::Geometric(p)), Some(previous)) => previous.mul(&N::one().sub(p)),
            (Self::Draw(Distribution::Poisson(mean)), _) if !N::RIGOROUS && n > 0 => {
                let (n, mean) = (n as f64, mean.to_f64());
                Ok(N::from_f64((n * mean.ln() - mean - libm::lgamma(n + 1.0)).exp()))
            }
            (Self::Draw(Distribution::Poisson(mean)), None) => mean.neg().apply(Unary::Exp),
            (Self::Draw(Distribution::Poisson(mean)), Some(previous)) => previous.mul(mean)?.div(&whole(n)),
            _ => Err(Stop::Undecided),
        };
        let first = usize::from(matches!(self, Self::Draw(Distribution::Geometric(_))));
        let mut outcomes: Vec<(N, N)> = Vec::with_capacity(count);
        for n in 0..count {
            outcomes.push((whole(first + n), weight(n, outcomes.last().map(|(_, weight)| weight))?));
        }
        Ok(outcomes)
    }

    /// Whether this outcome has positive probability or, under a continuous law, lies inside its support.
    pub fn admits(&self, value: &N) -> Run<bool> {
        use Distribution::*;
        let above = |least: &N| Ok::<_, Stop>(value.order(least)?.is_gt());
        let below = |most: &N| Ok::<_, Stop>(value.order(most)?.is_lt());
        let is_whole = || Ok::<_, Stop>(value.apply(Unary::Floor)?.order(value)?.is_eq());
        let (zero, is_endless) = (N::zero(), self.length(REACH)?.is_some());
        Ok(match self {
            Self::Draw(Normal(..)) => true,
            Self::Draw(Exp(_) | Erlang(..) | Gamma(..) | LogNormal(..) | Weibull(..)) => above(&zero)?,
            Self::Draw(Pareto(_, scale)) => above(scale)?,
            Self::Draw(Uniform(a, b) | Triangular(a, _, b)) => above(a)? && below(b)?,
            Self::Draw(UniformInt(a, b)) => is_whole()? && !below(a)? && !above(b)?,
            Self::Draw(Geometric(_)) if is_endless => is_whole()? && above(&zero)?,
            Self::Draw(Poisson(_)) if is_endless => is_whole()? && !below(&zero)?,
            Self::Draw(Binomial(trials, p)) if p.signum()?.is_gt() && p.order(&N::one())?.is_lt() => {
                is_whole()? && !below(&zero)? && !above(trials)?
            }
            Self::Wait { limit, .. } => above(&zero)? && limit.as_ref().map_or(Ok(true), below)?,
            _ => match self.outcomes()?.iter().find(|(outcome, _)| outcome == value) {
                Some((_, weight)) => weight.signum()?.is_gt(),
                None => false,
            },
        })
    }

    /// The mean of a wait.
    pub fn mean_wait(&self) -> Run<N> {
        let Self::Wait { rate, limit } = self else { return Err(Stop::Undecided) };
        let free = N::one().div(rate)?;
        let Some(limit) = limit else { return Ok(free) };
        if !N::RIGOROUS {
            // 1/x − 1/(e^x − 1) cancels near 0.
            let x = rate.to_f64() * limit.to_f64();
            return limit.mul(&N::from_f64(if x < 1e-3 {
                0.5 - x / 12.0
            } else {
                1.0 / x - 1.0 / x.exp_m1()
            }));
        }
        let outlasts = rate.mul(limit)?.neg().apply(Unary::Exp)?;
        Ok(free.sub(&limit.mul(&outlasts)?.div(&N::one().sub(&outlasts))?))
    }

    pub fn sample(&self, generator: &mut Generator) -> f64 {
        match self {
            Self::Draw(distribution) => sample(distribution.map(N::to_f64), generator),
            Self::Choice(weights) => pick(weights.iter().map(N::to_f64), 1.0, generator) as f64,
            Self::Wait { rate, limit } => {
                let rate = rate.to_f64();
                let mass = limit.as_ref().map_or(1.0, |limit| -(-rate * limit.to_f64()).exp_m1());
                -(-mass * generator.sample::<f64, _>(Open01)).ln_1p() / rate
            }
        }
    }
}

/// Whether a probability is plainly zero.
fn is_nil<N: Scalar>(weight: &N) -> bool {
    if N::RIGOROUS { *weight == N::zero() } else { weight.signum().is_ok_and(|sign| sign.is_le()) }
}

/// The probabilities of 0 to `trials` successes.
fn binomial<N: Scalar>(trials: usize, p: &N) -> Run<Vec<N>> {
    let (miss, mut ways) = (N::one().sub(p), N::one());
    let weight = |hits: usize| {
        let weight = ways.mul(&p.pow(&whole(hits))?)?.mul(&miss.pow(&whole(trials - hits))?)?;
        ways = ways.mul(&whole(trials - hits))?.div(&whole(hits + 1))?;
        Ok(weight)
    };
    (0..=trials).map(weight).collect()
}
