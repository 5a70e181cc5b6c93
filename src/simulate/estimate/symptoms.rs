//! Tests of whether batches are fit for an interval.

use std::ops::Range;

use super::stage::{Batch, KEPT_SPANS};
use crate::simulate::statistics::{Moments, radius, ratio};

/// A difference between the early and the late spans is a trend if it is so many times its 95% radius.
const TREND_RADII: f64 = 1.7;
/// The correlation of neighbouring spans at which a run remembers for about as long as a span lasts. A walk that
/// never settles has 0.6.
const LONG_MEMORY: f64 = 0.3;
/// One in so many spans is taken for the tail, if that makes at least the second number of them.
const TAIL_SHARE: usize = 16;
const SHORTEST_TAIL: usize = 12;
/// The share of the whole amount below which the largest span does no harm.
const HARMLESS_SHARE: f64 = 0.005;
/// Runs differ in pace if their bases vary so many times as much as their spans explain, and by this share.
const PACE_VARIANCE: f64 = 4.0;
const PACE_SHARE: f64 = 0.02;

pub fn sum(pairs: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    pairs.fold([0.0; 2], |sum, pair| [sum[0] + pair[0], sum[1] + pair[1]])
}

/// The amount and the base of each batch over some spans.
pub fn by_batch(batches: &[Batch], spans: Range<usize>) -> Vec<[f64; 2]> {
    batches.iter().map(|batch| sum(batch.spans[spans.clone()].iter().copied())).collect()
}

/// The value in the first and in the last third of the kept spans.
#[derive(Clone, Copy)]
pub struct Trend {
    pub early: f64,
    pub late: f64,
    /// The 95% radius of their difference.
    noise: f64,
}

impl Trend {
    pub fn of(batches: &[Batch]) -> Self {
        let third = KEPT_SPANS / 3;
        let [(early, before), (late, after)] =
            [0..third, KEPT_SPANS - third..KEPT_SPANS].map(|spans| ratio(&by_batch(batches, spans)));
        Self { early, late, noise: radius(before.iter().zip(after).map(|(before, after)| after - before)) }
    }

    /// Whether they differ beyond chance, and by more than is `negligible`.
    pub fn is_clear(self, negligible: f64) -> bool {
        (self.late - self.early).abs() > (TREND_RADII * self.noise).max(negligible)
    }

    /// The part of the difference that chance does not explain.
    pub fn excess(self) -> f64 {
        ((self.late - self.early).abs() - self.noise).max(0.0)
    }
}

/// Whether a span says much of the next one, where their values vary by more than is `negligible`.
pub fn has_long_memory(batches: &[Batch], negligible: f64) -> bool {
    let (mut products, mut squares) = (0.0, 0.0);
    for (_, residuals) in batches.iter().map(|batch| ratio(&batch.spans)).filter(|(own, _)| own.is_finite()) {
        products += residuals.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>();
        squares += residuals.iter().map(|residual| residual * residual).sum::<f64>();
    }
    let spans = (batches.len() * KEPT_SPANS) as f64;
    (squares / spans).sqrt() > negligible && products / squares > LONG_MEMORY.max(2.0 / spans.sqrt())
}

/// Hill's estimate of 1/α, where the chance that a span exceeds the median one by x falls as x^−α. From 1/2 up the
/// variance is infinite. It is 0 where most spans have no amount, since what is rare is not heavy.
pub fn tail_weight(batches: &[Batch]) -> f64 {
    let spans: Vec<[f64; 2]> = batches.iter().flat_map(|batch| batch.spans).collect();
    let mut amounts: Vec<f64> = spans.iter().map(|[amount, _]| *amount).collect();
    amounts.sort_by(|a, b| b.total_cmp(a));
    let (tail, median) = (amounts.len() / TAIL_SHARE, amounts[amounts.len() / 2]);
    let threshold = amounts[tail] - median;
    let matters = amounts[0] - median > HARMLESS_SHARE * amounts.iter().sum::<f64>();
    if tail < SHORTEST_TAIL || median <= 0.0 || threshold <= 0.0 || !matters {
        return 0.0;
    }
    amounts[..tail].iter().map(|amount| ((amount - median) / threshold).ln()).sum::<f64>() / tail as f64
}

/// Whether equally many events take some runs further than others, as where each settles in a class of its own.
pub fn paces_differ(batches: &[Batch]) -> bool {
    let own: Vec<Moments> = batches.iter().map(|batch| Moments::of(batch.bases)).collect();
    let between = Moments::of(own.iter().map(|own| own.mean));
    let within = own.iter().map(|own| own.deviation().powi(2)).sum::<f64>() / (own.len() * KEPT_SPANS) as f64;
    between.deviation() > (PACE_VARIANCE * within).sqrt().max(PACE_SHARE * between.mean)
}
