//! What a random choice can give, and how likely: lists of outcomes, densities, and samples.

use rand::RngExt;
use rand_distr::Open01;

pub use super::sample::Generator;
use super::{Run, Scalar, Stop, pick, sample};
use crate::system::Distribution;

/// The most outcomes of one choice that are listed.
const OUTCOME_LIMIT: usize = 20_000;
/// An exponential tail is cut after this many means, and a normal one after this many deviations.
const EXP_REACH: f64 = 80.0;
const NORMAL_REACH: f64 = 13.0;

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

/// A continuous law, without its far tails.
pub struct Density {
    /// The ends of the range, with points between them that keep its bulk in view.
    pub cuts: Vec<f64>,
    /// The length over which the density changes.
    pub spread: f64,
    /// Whether the density falls exponentially, by a factor e over `spread`.
    pub decays: bool,
    /// Whether a tail was cut off below, and above.
    pub tails: [bool; 2],
    pub at: Box<dyn Fn(f64) -> f64>,
}

impl<N: Scalar> Law<N> {
    /// Each outcome of a discrete law that has positive probability, with that probability. In floats, a
    /// geometric law stops where the rest is negligible.
    pub fn outcomes(&self) -> Run<Vec<(N, N)>> {
        let count =
            |size: f64| if size <= OUTCOME_LIMIT as f64 { Ok(size as usize) } else { Err(Stop::Undecided) };
        let whole = |value: usize| N::from_f64(value as f64);
        let mut outcomes: Vec<(N, N)> = match self {
            Self::Choice(weights) => {
                weights.iter().enumerate().map(|(at, weight)| (whole(at), weight.clone())).collect()
            }
            Self::Draw(Distribution::Bernoulli(p)) => {
                vec![(N::one(), p.clone()), (N::zero(), N::one().sub(p))]
            }
            Self::Draw(Distribution::UniformInt(a, b)) => {
                let size = count(b.sub(a).to_f64() + 1.0)?;
                let weight = N::one().div(&whole(size))?;
                (0..size).map(|offset| (a.add(&whole(offset)), weight.clone())).collect()
            }
            Self::Draw(Distribution::Geometric(p)) if p.order(&N::one())?.is_eq() => {
                vec![(N::one(), N::one())]
            }
            Self::Draw(Distribution::Geometric(p)) if !N::RIGOROUS => {
                let size = count(1.0 - EXP_REACH / (-p.to_f64()).ln_1p())?;
                let miss = N::one().sub(p);
                (0..size).map(|n| Ok((whole(n + 1), miss.pow(&whole(n))?.mul(p)?))).collect::<Run<_>>()?
            }
            _ => return Err(Stop::Undecided),
        };
        outcomes.retain(|(_, weight)| !matches!(weight.order(&N::zero()), Ok(order) if order.is_le()));
        Ok(outcomes)
    }

    /// Whether the outcomes go on past those that [`Self::outcomes`] lists.
    pub fn is_cut_short(&self) -> bool {
        matches!(self, Self::Draw(Distribution::Geometric(p)) if p.to_f64() < 1.0) && !N::RIGOROUS
    }

    /// Whether this outcome has positive probability or, under a continuous law, those around it have.
    pub fn admits(&self, value: &N) -> Run<bool> {
        let above = |least: &N| Ok::<_, Stop>(value.order(least)?.is_gt());
        let below = |most: &N| Ok::<_, Stop>(value.order(most)?.is_lt());
        let whole = || Ok::<_, Stop>(value.apply(crate::system::Unary::Floor)?.order(value)?.is_eq());
        Ok(match self {
            Self::Draw(Distribution::Normal(..)) => true,
            Self::Draw(Distribution::Exp(_) | Distribution::Erlang(..)) => above(&N::zero())?,
            Self::Draw(Distribution::Uniform(a, b)) => above(a)? && below(b)?,
            Self::Draw(Distribution::UniformInt(a, b)) => whole()? && !below(a)? && !above(b)?,
            Self::Draw(Distribution::Geometric(p)) if p.order(&N::one())?.is_lt() => {
                whole()? && above(&N::zero())?
            }
            Self::Wait { limit, .. } => above(&N::zero())? && limit.as_ref().map_or(Ok(true), below)?,
            _ => self.outcomes()?.iter().any(|(outcome, _)| outcome == value),
        })
    }

    /// None for a discrete law.
    pub fn density(&self) -> Option<Density> {
        let plain = |cuts, spread, tails, at| Density { cuts, spread, decays: false, tails, at };
        let exponential = |rate: f64, limit: f64| {
            let (end, mass) = (limit.min(EXP_REACH / rate), -(-rate * limit).exp_m1());
            let at = Box::new(move |x: f64| rate * (-rate * x).exp() / mass);
            Density {
                cuts: vec![0.0, end],
                spread: 1.0 / rate,
                decays: true,
                tails: [false, end < limit],
                at,
            }
        };
        let distribution = match self {
            Self::Choice(_) => return None,
            Self::Wait { rate, limit } => {
                return Some(exponential(rate.to_f64(), limit.as_ref().map_or(f64::INFINITY, N::to_f64)));
            }
            Self::Draw(distribution) => distribution.map(N::to_f64),
        };
        Some(match distribution {
            Distribution::Exp(rate) => exponential(rate, f64::INFINITY),
            Distribution::Uniform(a, b) => {
                plain(vec![a, b], b - a, [false; 2], Box::new(move |_| 1.0 / (b - a)))
            }
            Distribution::Normal(mean, sd) => {
                let cuts = [-NORMAL_REACH, -3.1, 0.13, 3.1, NORMAL_REACH].map(|z| mean + z * sd).to_vec();
                let peak = 1.0 / (sd * std::f64::consts::TAU.sqrt());
                plain(cuts, sd, [true; 2], Box::new(move |x| peak * (-((x - mean) / sd).powi(2) / 2.0).exp()))
            }
            Distribution::Erlang(k, rate) => {
                let (mean, sd) = (k / rate, k.sqrt() / rate);
                let start = (mean - NORMAL_REACH * sd).max(0.0);
                let cuts = vec![
                    start,
                    mean + 0.13 * sd,
                    mean + 5.1 * sd,
                    mean + NORMAL_REACH * sd + EXP_REACH / rate,
                ];
                let scale = libm::lgamma(k);
                let at =
                    Box::new(move |x: f64| rate * ((k - 1.0) * (rate * x).ln() - rate * x - scale).exp());
                plain(cuts, sd, [start > 0.0, true], at)
            }
            _ => return None,
        })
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
