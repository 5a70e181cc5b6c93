//! The parameters of a distribution, read and held against its domain.

use super::agenda::Agenda;
use super::chance::Chance;
use super::machine::Machine;
use super::scalar::Scalar;
use super::stop::{Run, undefined};
use crate::source::Span;
use crate::system::{Distribution, Draw};

impl<N: Scalar, C: Chance<N>, A: Agenda<N>> Machine<'_, N, C, A> {
    #[inline(always)]
    pub fn parameters(&mut self, draw: &Draw) -> Run<Distribution<N>> {
        // The commonest are spelt out, so that they are inlined.
        Ok(match &draw.distribution {
            Distribution::Dirac(value) => Distribution::Dirac(self.number(value)?),
            Distribution::Exp(rate) => {
                let rate = self.number(rate)?;
                self.check_positive(&rate, "rate", draw.span)?;
                Distribution::Exp(rate)
            }
            other => {
                let distribution = other.try_map(|expr| self.number(expr))?;
                self.check_domain(&distribution, draw.span)?;
                distribution
            }
        })
    }

    fn check_domain(&mut self, distribution: &Distribution<N>, span: Span) -> Run<()> {
        match distribution {
            Distribution::Dirac(_) => Ok(()),
            Distribution::Exp(rate) => self.check_positive(rate, "rate", span),
            Distribution::Normal(_, deviation) | Distribution::LogNormal(_, deviation) => {
                self.check_positive(deviation, "standard deviation", span)
            }
            Distribution::Bernoulli(probability) => self.check_probability(probability, span),
            Distribution::Erlang(phases, rate) => {
                self.check_positive(phases, "number of phases", span)?;
                self.check_positive(rate, "rate", span)
            }
            Distribution::Geometric(probability) => {
                self.check_positive(probability, "probability", span)?;
                self.check_probability(probability, span)
            }
            Distribution::Uniform(a, b) => self.check_range(a, b, false, span),
            Distribution::UniformInt(a, b) => self.check_range(a, b, true, span),
            Distribution::Categorical(weights) => {
                weights.iter().try_for_each(|weight| self.check_not_negative(weight, "weight", span))?;
                let total = weights.iter().fold(N::zero(), |sum, weight| sum.add(weight));
                self.check_positive(&total, "sum of the weights", span)
            }
            Distribution::Binomial(trials, probability) => {
                self.check_not_negative(trials, "number of trials", span)?;
                self.check_probability(probability, span)
            }
            Distribution::Poisson(mean) => self.check_not_negative(mean, "mean", span),
            Distribution::Gamma(shape, rate) => {
                self.check_positive(shape, "shape", span)?;
                self.check_positive(rate, "rate", span)
            }
            Distribution::Weibull(shape, scale) | Distribution::Pareto(shape, scale) => {
                self.check_positive(shape, "shape", span)?;
                self.check_positive(scale, "scale", span)
            }
            Distribution::Triangular(low, mode, high) => {
                self.check_range(low, high, false, span)?;
                if self.order(low, mode)?.is_gt() || self.order(mode, high)?.is_gt() {
                    return undefined(span, format_args!("the mode is {mode}, outside [{low}, {high}]"));
                }
                Ok(())
            }
        }
    }

    fn check_range(&mut self, low: &N, high: &N, has_ends: bool, span: Span) -> Run<()> {
        let order = self.order(low, high)?;
        if order.is_lt() || (order.is_eq() && has_ends) {
            return Ok(());
        }
        undefined(span, format_args!("the range from {low} to {high} is empty"))
    }

    #[inline]
    pub(super) fn check_positive(&mut self, value: &N, what: &str, span: Span) -> Run<()> {
        if self.sign(value)?.is_gt() {
            return Ok(());
        }
        undefined(span, format_args!("the {what} is {value}, which is not positive"))
    }

    pub(super) fn check_probability(&mut self, value: &N, span: Span) -> Run<()> {
        if self.sign(value)?.is_ge() && self.order(value, &N::one())?.is_le() {
            return Ok(());
        }
        undefined(span, format_args!("the probability is {value}, outside [0, 1]"))
    }
}
