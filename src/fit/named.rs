//! The target for a law that is written as in a model.

use std::f64::consts::SQRT_2;

use super::target::{MEANS, Target};
use crate::check::{self, Law, LoneLaw};
use crate::simulate::value_of;
use crate::source::{Diagnostic, Sources, Span};
use crate::syntax;
use crate::system::{Clause, Distribution, Draw, Expr, Type};

/// A law of times without branches, and its share of the whole.
struct Part {
    weight: f64,
    mean: f64,
    variance: f64,
    /// The chance to exceed a positive time.
    tail: Box<dyn Fn(f64) -> f64>,
}

impl Target {
    /// For the law that stands in the model's place.
    pub fn of_law(sources: &Sources) -> Result<Self, Vec<Diagnostic>> {
        let lone = check::lone_law(sources)?;
        let mut parts = Vec::new();
        collect(&lone, &lone.law, 1.0, &mut parts).map_err(|error| vec![*error])?;
        let mean: f64 = parts.iter().map(|part| part.weight * part.mean).sum();
        if !MEANS.contains(&mean) {
            let (Law::Plain(draw, _) | Law::Mixture { choice: draw, .. }) = &lone.law;
            let help = "a fit keeps the mean, which must lie between 1e-100 and 1e100";
            return Err(vec![*refusal(
                "the mean of this law is zero, infinite or out of range",
                draw.span,
                help,
            )]);
        }
        let variance: f64 = parts.iter().map(|it| it.weight * (it.variance + (it.mean - mean).powi(2))).sum();
        let quantile = |level: f64| {
            // Markov's inequality gives the upper end.
            let (mut low, mut high) = (0.0_f64, mean / (1.0 - level));
            for _ in 0..80 {
                let middle = low.midpoint(high);
                let tail: f64 = parts.iter().map(|part| part.weight * (part.tail)(middle)).sum();
                *(if tail > 1.0 - level + 1e-14 { &mut low } else { &mut high }) = middle;
            }
            low
        };
        Ok(Self::new(mean, variance.sqrt(), quantile, syntax::on_one_line(sources.model.text())))
    }
}

fn refusal(message: &str, span: Span, help: &str) -> Box<Diagnostic> {
    Diagnostic::error("fit::law", message).label(span, "this law").help(help).into()
}

fn collect(lone: &LoneLaw, law: &Law, weight: f64, parts: &mut Vec<Part>) -> Result<(), Box<Diagnostic>> {
    let (draw, branches) = match law {
        Law::Plain(draw, _) => (draw, None),
        Law::Mixture { choice, branches, .. } => (choice, Some(branches)),
    };
    let (weights, branches) = match (parameters(lone, draw)?, branches) {
        (Distribution::Categorical(weights), Some(branches)) => (weights, branches),
        (distribution, _) => {
            let help = "fit `exp`, `erlang`, `gamma`, `lognormal`, `weibull`, `pareto`, `uniform`, `triangular`, \
                `dirac`, `histogram` or a `mixture` of these, with valid parameters and no negative outcome";
            let part = part(&distribution, weight);
            parts.push(part.ok_or_else(|| refusal("this is not a law of times", draw.span, help))?);
            return Ok(());
        }
    };
    let total: f64 = weights.iter().sum();
    if total <= 0.0 || weights.iter().any(|share| *share < 0.0) {
        return Err(refusal(
            "these are not weights",
            draw.span,
            "none may be negative, and one must be positive",
        ));
    }
    for (share, branch) in weights.iter().zip(branches).filter(|(share, _)| **share > 0.0) {
        collect(lone, branch, weight * share / total, parts)?;
    }
    Ok(())
}

fn parameters(lone: &LoneLaw, draw: &Draw) -> Result<Distribution<f64>, Box<Diagnostic>> {
    draw.distribution.try_map(|expr: &Expr| {
        let clause = Clause { expr: expr.clone(), frame: lone.frame, span: expr.span };
        matches!(expr.ty, Type::Real | Type::Int | Type::Nat)
            .then(|| value_of(&lone.model, &[], &clause))
            .flatten()
            .ok_or_else(|| {
                refusal("a parameter is not a finite number", draw.span, "write numbers, as in `exp(1/2)`")
            })
    })
}

/// None unless the parameters are valid, and the outcomes are times.
fn part(distribution: &Distribution<f64>, weight: f64) -> Option<Part> {
    use Distribution::*;
    let part = |mean, variance, tail| Some(Part { weight, mean, variance, tail });
    match *distribution {
        Dirac(value) if value >= 0.0 => part(value, 0.0, Box::new(move |x| f64::from(x < value))),
        Exp(rate) => self::part(&Gamma(1.0, rate), weight),
        Erlang(shape, rate) | Gamma(shape, rate) if shape > 0.0 && rate > 0.0 => {
            part(shape / rate, shape / rate / rate, Box::new(move |x| gamma_tail(shape, rate * x)))
        }
        Uniform(low, high) if 0.0 <= low && low < high => {
            let tail = move |x: f64| ((high - x) / (high - low)).clamp(0.0, 1.0);
            part(low.midpoint(high), (high - low).powi(2) / 12.0, Box::new(tail))
        }
        LogNormal(centre, spread) if spread > 0.0 => {
            let mean = (centre + spread * spread / 2.0).exp();
            let tail = move |x: f64| normal_tail((x.ln() - centre) / spread);
            part(mean, mean * mean * (spread * spread).exp_m1(), Box::new(tail))
        }
        Weibull(shape, scale) if shape > 0.0 && scale > 0.0 => {
            let moment = |power: f64| scale.powf(power) * libm::tgamma(1.0 + power / shape);
            let variance = (moment(2.0) - moment(1.0).powi(2)).max(0.0);
            part(moment(1.0), variance, Box::new(move |x| (-(x / scale).powf(shape)).exp()))
        }
        Pareto(shape, scale) if shape > 0.0 && scale > 0.0 => {
            // A division by 0 makes a moment that does not exist infinite.
            let mean = shape * scale / (shape - 1.0).max(0.0);
            let variance = mean * mean / (shape * (shape - 2.0).max(0.0));
            part(mean, variance, Box::new(move |x| (scale / x).powf(shape).min(1.0)))
        }
        Triangular(low, mode, high) if 0.0 <= low && low <= mode && mode <= high && low < high => {
            let (rise, fall, width) = (mode - low, high - mode, high - low);
            let tail = move |x: f64| match x {
                _ if x <= low || x >= high => f64::from(x <= low),
                _ if x < mode => 1.0 - (x - low).powi(2) / (width * rise),
                _ => (high - x).powi(2) / (width * fall),
            };
            part((low + mode + high) / 3.0, (width * width - rise * fall) / 18.0, Box::new(tail))
        }
        _ => None,
    }
}

fn normal_tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// The chance that a gamma law of rate 1 exceeds x.
fn gamma_tail(shape: f64, x: f64) -> f64 {
    if shape > 1e4 {
        // The cube root is nearly normal (Wilson and Hilferty).
        return normal_tail(((x / shape).cbrt() - 1.0 + 1.0 / (9.0 * shape)) * 3.0 * shape.sqrt());
    }
    if x > shape + 10.0 * shape.sqrt() + 40.0 {
        return 0.0;
    }
    // The power series of the lower incomplete gamma function.
    let mut term = (shape * x.ln() - x - libm::lgamma(shape + 1.0)).exp();
    let (mut sum, mut divisor) = (0.0, shape);
    while term > 1e-17 * sum {
        sum += term;
        divisor += 1.0;
        term *= x / divisor;
    }
    1.0 - sum
}
