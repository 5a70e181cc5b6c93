//! Continuous laws as quadrature needs them.

use crate::interpret::Scalar;
use crate::refute::law::{Law, REACH};
use crate::system::Distribution;

/// A normal tail is cut after this many deviations.
const NORMAL_REACH: f64 = 13.0;

/// A continuous law without its far tails, as a function of a variable whose density is bounded and falls fast.
pub struct Density {
    /// The ends of the variable's range, with points between them that keep its bulk in view.
    pub cuts: Vec<f64>,
    /// The length over which the density changes.
    pub spread: f64,
    /// Whether the density falls exponentially, by a factor e over `spread`.
    pub decays: bool,
    /// Whether a tail was cut off below, and above.
    pub tails: [bool; 2],
    pub at: Box<dyn Fn(f64) -> f64>,
    pub outcome: Box<dyn Fn(f64) -> f64>,
}

impl Density {
    /// None for a discrete law.
    pub fn of<N: Scalar>(law: &Law<N>) -> Option<Self> {
        use Distribution::*;
        let distribution = match law {
            Law::Choice(_) => return None,
            Law::Wait { rate, limit } => {
                return Some(Self::exponential(
                    rate.to_f64(),
                    limit.as_ref().map_or(f64::INFINITY, N::to_f64),
                ));
            }
            Law::Draw(distribution) => distribution.map(N::to_f64),
        };
        let exponential = |rate| Self::exponential(rate, f64::INFINITY);
        Some(match distribution {
            Exp(rate) => exponential(rate),
            Uniform(a, b) => Self::plain(vec![a, b], b - a, [false; 2], move |_| 1.0 / (b - a)),
            Normal(mean, sd) => Self::normal(mean, sd),
            LogNormal(mean, sd) => Self::normal(mean, sd).through(f64::exp),
            Erlang(shape, rate) | Gamma(shape, rate) => Self::gamma(shape, rate),
            Weibull(shape, scale) => exponential(1.0).through(move |y| scale * y.powf(1.0 / shape)),
            Pareto(shape, scale) => exponential(shape).through(move |y| scale * y.exp()),
            Triangular(low, mode, high) => Self::triangular(low, mode, high),
            Dirac(_) | Bernoulli(_) | UniformInt(..) | Geometric(_) => return None,
            Categorical(_) | Binomial(..) | Poisson(_) => return None,
        })
    }

    /// The length over which most outcomes lie.
    pub fn breadth(&self) -> f64 {
        let middle = if self.tails[0] { self.cuts[self.cuts.len() / 2] } else { self.cuts[0] };
        let length = self.spread.min(self.cuts[self.cuts.len() - 1] - self.cuts[0]);
        (self.outcome)(middle + length) - (self.outcome)(middle)
    }

    fn plain(cuts: Vec<f64>, spread: f64, tails: [bool; 2], at: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { cuts, spread, decays: false, tails, at: Box::new(at), outcome: Box::new(|x| x) }
    }

    fn through(self, outcome: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { outcome: Box::new(outcome), ..self }
    }

    fn exponential(rate: f64, limit: f64) -> Self {
        let (end, mass) = (limit.min(REACH / rate), -(-rate * limit).exp_m1());
        let at = move |x: f64| rate * (-rate * x).exp() / mass;
        Self { decays: true, ..Self::plain(vec![0.0, end], 1.0 / rate, [false, end < limit], at) }
    }

    fn normal(mean: f64, sd: f64) -> Self {
        let cuts = [-NORMAL_REACH, -3.1, 0.13, 3.1, NORMAL_REACH].map(|z| mean + z * sd).to_vec();
        let peak = 1.0 / (sd * std::f64::consts::TAU.sqrt());
        Self::plain(cuts, sd, [true; 2], move |x| peak * (-((x - mean) / sd).powi(2) / 2.0).exp())
    }

    fn gamma(shape: f64, rate: f64) -> Self {
        if shape < 1.0 {
            // The density has a pole at 0, and that of (rate·x)^shape has none.
            let cuts = [0.0, 1.13, 9.1, REACH].map(|x: f64| x.powf(shape)).to_vec();
            let scale = libm::tgamma(shape + 1.0);
            let at = move |y: f64| (-y.powf(1.0 / shape)).exp() / scale;
            return Self::plain(cuts, 1.0, [false, true], at).through(move |y| y.powf(1.0 / shape) / rate);
        }
        let (mean, sd) = (shape / rate, shape.sqrt() / rate);
        let start = (mean - NORMAL_REACH * sd).max(0.0);
        let cuts = vec![start, mean + 0.13 * sd, mean + 5.1 * sd, mean + NORMAL_REACH * sd + REACH / rate];
        let scale = libm::lgamma(shape);
        let at = move |x: f64| rate * ((shape - 1.0) * (rate * x).ln() - rate * x - scale).exp();
        Self::plain(cuts, sd, [start > 0.0, true], at)
    }

    fn triangular(low: f64, mode: f64, high: f64) -> Self {
        let mut cuts = vec![low, mode, high];
        cuts.dedup();
        let share =
            move |x: f64| if x < mode { (x - low) / (mode - low) } else { (high - x) / (high - mode) };
        Self::plain(cuts, high - low, [false; 2], move |x| 2.0 * share(x) / (high - low))
    }
}
