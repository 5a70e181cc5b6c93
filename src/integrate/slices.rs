//! A tighter bound on a mean that still has a sample: a Riemann sum over a few slices of its range.

use super::expectation::Mean;
use crate::system::Distribution;
use crate::term::{Func, Num};
use crate::wp::Sample;

type Cdf = fn(Num) -> Num;

impl Mean {
    /// The sum over the slices of their probability times the value at an arbitrary point of each. Some choice of
    /// points gives at least the mean, and some at most. None unless just one sample is left, and has such slices.
    pub fn sliced(&self) -> Option<Self> {
        let sample = *self.free.first()?;
        if self.free.iter().any(|other| other.symbol != sample.symbol) {
            return None;
        }
        let quarters = |count: i64| Num::from(count) / 4;
        let (offset, scale, cuts, below): (_, _, _, Cdf) = match *sample.law {
            Distribution::Uniform(a, b) => (a, b - a, [1, 2, 3].map(quarters), |z| z),
            Distribution::Exp(rate) => {
                (Num::zero(), Num::from(1) / rate, [2, 4, 8].map(quarters), |z| -(-z).exp() + 1)
            }
            Distribution::Normal(mean, sd) => {
                (mean, sd, [-4, 0, 4].map(quarters), |z| z.func(Func::NormalCdf))
            }
            _ => return None,
        };
        let low = (!matches!(*sample.law, Distribution::Normal(..))).then(Num::zero);
        let high = matches!(*sample.law, Distribution::Uniform(..)).then(|| Num::from(1));
        let ends: Vec<Option<Num>> = [low].into_iter().chain(cuts.map(Some)).chain([high]).collect();
        let (mut terms, mut free) = (Vec::new(), Vec::new());
        for slice in ends.windows(2) {
            // Only the support of these samples counts.
            let point = Sample::new(
                sample.site,
                slice[0]
                    .zip(slice[1])
                    .map_or(Distribution::Exp(1.into()), |(a, b)| Distribution::Uniform(a, b)),
            );
            let z = match (slice[0], slice[1]) {
                (Some(low), None) => low + point.value(),
                (None, Some(high)) => high - point.value(),
                _ => point.value(),
            };
            let chance = slice[1].map_or(1.into(), below) - slice[0].map_or_else(Num::zero, below);
            terms.push(chance * self.top.with(sample.symbol, offset + scale * z));
            free.push(point);
        }
        Some(Self { top: Num::sum(terms), free, ..*self })
    }
}
