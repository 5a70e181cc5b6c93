//! What the batches of one stage say about a long-run measure.

use std::ops::Range;

use super::estimation::{Estimate, Estimation, Outcome};
use super::meter::Meter;
use super::stage::{Batch, KEPT_SPANS, Stage, Subject};
use crate::simulate::engine::Excess;
use crate::simulate::histogram::Histogram;
use crate::simulate::statistics::{SURE_RADII, radius, ratio};

/// A difference between the early and the late spans is a trend if it is so many times its 95% radius.
const TREND_RADII: f64 = 1.7;
/// The share of its value by which a long-run estimate may be off for what its warm-up has not cured.
const BIAS: f64 = 0.01;
/// The observations that a quantile needs on each side.
const TAIL_COUNT: f64 = 20.0;
/// One batch carries the mean if it has this share of it, and eight times its due.
const CARRIED_SHARE: f64 = 0.25;

pub struct Analysis {
    pub estimation: Estimation,
    /// Whether runs differ far more than the spans of one do, as where each settles in a regime of its own.
    pub runs_differ: bool,
}

fn sum(pairs: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    pairs.fold([0.0; 2], |sum, pair| [sum[0] + pair[0], sum[1] + pair[1]])
}

/// The amount and the base of each batch over some spans.
fn by_batch(batches: &[Batch], spans: Range<usize>) -> Vec<[f64; 2]> {
    batches.iter().map(|batch| sum(batch.spans[spans.clone()].iter().copied())).collect()
}

/// `level` asks for a quantile in place of the mean.
pub fn analyse(
    batches: &[Batch],
    stage: Stage,
    subject: Subject,
    level: Option<f64>,
    precision: f64,
) -> Analysis {
    let mut estimation = Estimation {
        runs: stage.runs,
        events: batches.iter().map(|batch| batch.events).sum(),
        warm_up: stage.warm_up(),
        length: stage.length,
        lost_delays: batches.iter().map(|batch| batch.lost_delays).sum(),
        histogram: subject.tallies.then(|| Histogram::of(batches.iter().map(|batch| &batch.tallies))),
        ..Estimation::without_value(Outcome::Limit)
    };
    let pairs = by_batch(batches, 0..KEPT_SPANS);
    let (mean, residuals) = ratio(&pairs);
    let between = radius(residuals);
    let spans: Vec<_> =
        (0..KEPT_SPANS).map(|span| sum(by_batch(batches, span..span + 1).into_iter())).collect();
    let within = if stage.whole_runs { 0.0 } else { radius(ratio(&spans).1) };
    let [amount, base] = sum(pairs.iter().copied());
    if base == 0.0 || (level.is_none() && pairs.iter().all(|[amount, _]| *amount == 0.0)) {
        estimation.outcome = Outcome::Unseen(None);
    } else if !amount.is_finite() || !base.is_finite() {
        estimation.outcome = Outcome::Outgrown(Excess::Digits);
    } else if let Some(ends) = trend(batches, mean, precision).filter(|_| !stage.whole_runs) {
        estimation.outcome = Outcome::Drifting(ends);
    } else if let Some(level) = level {
        set_quantile(&mut estimation, batches, level);
    } else if between.is_finite() {
        // Runs without chance are all alike, and only their spans show what a part of a period adds. And a kind of
        // step that makes up less than 3 in all of them may never have been seen.
        let steps =
            if matches!(subject.meter, Meter::Observed(..)) { base } else { estimation.events as f64 };
        set_mean(&mut estimation, &pairs, mean, between.max(within / 2.0).max(3.0 * mean.abs() / steps));
    }
    if estimation.estimate.is_some_and(|estimate| estimate.precision() <= precision) {
        (estimation.outcome, estimation.carriers) = (Outcome::Precise, None);
    }
    Analysis { estimation, runs_differ: between > 4.0 * within }
}

/// The value in the first and in the last third of the kept spans, if they differ beyond chance and enough to matter.
fn trend(batches: &[Batch], mean: f64, precision: f64) -> Option<[f64; 2]> {
    let third = KEPT_SPANS / 3;
    let [(early, before), (late, after)] =
        [0..third, KEPT_SPANS - third..KEPT_SPANS].map(|spans| ratio(&by_batch(batches, spans)));
    let noise = radius(before.iter().zip(after).map(|(before, after)| after - before));
    let least = (TREND_RADII * noise).max(precision.min(BIAS) * mean.abs() / 2.0);
    ((late - early).abs() > least).then_some([early, late])
}

fn set_mean(estimation: &mut Estimation, pairs: &[[f64; 2]], mean: f64, radius: f64) {
    let amounts = || pairs.iter().map(|[amount, _]| *amount);
    let floor = if amounts().all(|amount| amount >= 0.0) { 0.0 } else { f64::NEG_INFINITY };
    estimation.estimate = Some(Estimate { mean, ci95: [(mean - radius).max(floor), mean + radius] });
    let share = amounts().fold(0.0, f64::max) / amounts().map(f64::abs).sum::<f64>();
    estimation.carriers = (share > CARRIED_SHARE.max(8.0 / pairs.len() as f64)).then_some((1, share));
    if radius < 0.1 * mean.abs() {
        let doubt = SURE_RADII * radius + BIAS * mean.abs();
        estimation.sure_range = [mean - doubt, mean + doubt];
    }
}

/// Woodruff's interval: that of the share of observations up to the quantile, read back through their distribution.
fn set_quantile(estimation: &mut Estimation, batches: &[Batch], level: f64) {
    let Some(histogram) = &estimation.histogram else { return };
    let (count, tail) = (histogram.count as f64, level.min(1.0 - level));
    let Some((bin, quantile)) = histogram.locate(level).filter(|_| count * tail >= TAIL_COUNT) else {
        return;
    };
    let spread =
        |value| radius(ratio(&batches.iter().map(|batch| batch.tallies.up_to(value)).collect::<Vec<_>>()).1);
    // Where one value takes a whole stretch of levels, the shares below it and up to it vary differently.
    let radii = [spread(bin.least.next_down()), spread(bin.most)];
    let range = |times: f64| {
        let levels = [level - times * radii[0], level + times * radii[1]];
        let [low, high] = levels.map(|level| histogram.locate(level).filter(|_| 0.0 < level && level < 1.0));
        Some([low?.0.least, high?.0.most])
    };
    estimation.estimate = range(1.0).map(|ci95| Estimate { mean: quantile, ci95 });
    if let Some([low, high]) = range(SURE_RADII) {
        estimation.sure_range = [low - BIAS * low.abs(), high + BIAS * high.abs()];
    }
}
