//! What the batches of one stage say about a long-run measure.

use super::estimation::{Estimate, Estimation, Outcome};
use super::lag::Lag;
use super::meter::Meter;
use super::stage::{Batch, KEPT_SPANS, Sample, Stage, Subject};
use super::symptoms::{Trend, by_batch, has_long_memory, paces_differ, sum, tail_weight};
use crate::simulate::engine::Excess;
use crate::simulate::histogram::Histogram;
use crate::simulate::statistics::{Moments, Standard, radius, ratio};

/// The share of its value by which a long-run estimate may be off for what its warm-up has not cured.
const BIAS: f64 = 0.01;
/// The observations that a quantile needs on each side.
const TAIL_COUNT: f64 = 20.0;
/// One batch carries the mean if it has this share of it, and eight times its due.
const CARRIED_SHARE: f64 = 0.25;
/// The runs are too short if one in so many shows it.
const LAGGING_SHARE: u64 = 4;
/// The weight from which a tail is heavy, and that from which it is where the laws or the last stage suggest so.
const HEAVY_TAIL: [f64; 2] = [0.55, 0.33];

/// What a stage is asked.
#[derive(Clone, Copy)]
pub struct Inquiry<'a> {
    pub subject: Subject<'a>,
    /// Asks for a quantile in place of the mean.
    pub level: Option<f64>,
    pub precision: f64,
    pub standard: Standard,
    /// Whether the stage before had a heavy tail.
    pub was_heavy: bool,
}

pub struct Analysis {
    pub estimation: Estimation,
    /// Whether runs differ far more than the spans of one do, as where each settles in a regime of its own.
    pub runs_differ: bool,
    /// Whether the runs ought to weigh the same.
    pub needs_levelling: bool,
    /// What a value that is still rising has surely reached.
    pub risen_to: Option<f64>,
}

impl Inquiry<'_> {
    pub fn analyse(&self, sample: &Sample, stage: Stage) -> Analysis {
        let batches = &sample.batches[..];
        let estimation = Estimation {
            runs: stage.runs,
            events: sample.events,
            warm_up: stage.warm_up(),
            length: stage.length,
            is_levelled: stage.is_levelled,
            lost_delays: sample.lost_delays,
            lag: sample.lag.filter(|_| sample.lagging * LAGGING_SHARE >= stage.runs),
            histogram: self
                .subject
                .tallies
                .then(|| Histogram::of(batches.iter().map(|batch| &batch.tallies))),
            ..Estimation::without_value(Outcome::Limit)
        };
        let mut analysis =
            Analysis { estimation, runs_differ: false, needs_levelling: false, risen_to: None };
        let pairs = by_batch(batches, 0..KEPT_SPANS);
        let [amount, base] = sum(pairs.iter().copied());
        if base == 0.0 || (self.level.is_none() && pairs.iter().all(|[amount, _]| *amount == 0.0)) {
            let estimation = &mut analysis.estimation;
            estimation.outcome = Outcome::Unseen(None);
            if estimation.lag.is_none() {
                estimation.sure_range[1] = self.standard.unseen(self.steps(sample));
            }
        } else if !amount.is_finite() || !base.is_finite() {
            analysis.estimation.outcome = Outcome::Outgrown(Excess::Digits);
        } else {
            self.estimate(sample, stage, &mut analysis);
        }
        analysis
    }

    /// The number of terms in the amount.
    fn steps(&self, sample: &Sample) -> f64 {
        match self.subject.meter {
            Meter::Observed(..) => sample.batches.iter().flat_map(|batch| batch.bases).sum(),
            _ => sample.events as f64,
        }
    }

    fn estimate(&self, sample: &Sample, stage: Stage, analysis: &mut Analysis) {
        let (batches, estimation) = (&sample.batches[..], &mut analysis.estimation);
        let pairs = by_batch(batches, 0..KEPT_SPANS);
        let (mean, residuals) = ratio(&pairs);
        let spans: Vec<_> =
            (0..KEPT_SPANS).map(|span| sum(by_batch(batches, span..span + 1).into_iter())).collect();
        let between = radius(residuals.iter().copied());
        let within = if stage.whole_runs { 0.0 } else { radius(ratio(&spans).1) };
        analysis.runs_differ = between > 4.0 * within;
        let trend = Some(Trend::of(batches)).filter(|_| !stage.whole_runs);
        let bias = match self.standard {
            Standard::Sure => BIAS,
            Standard::Risk(_) => trend.map_or(0.0, |trend| trend.excess() / mean.abs()),
        };
        if let Some(level) = self.level {
            self.set_quantile(estimation, batches, level, bias);
        } else if between.is_finite() {
            // Runs without chance are all alike, and only their spans show what a part of a period adds. And a kind
            // of step that makes up less than 3 in all of them may never have been seen.
            let radius = between.max(within / 2.0).max(3.0 * mean.abs() / self.steps(sample));
            estimation.residuals = residuals;
            self.set_mean(estimation, &pairs, [mean, radius], bias);
            estimation.is_heavy =
                tail_weight(batches) > HEAVY_TAIL[usize::from(self.was_heavy || sample.has_heavy_law)];
        }
        if let Some(trend) = trend {
            self.check_settled(batches, trend, mean, analysis);
        }
        let estimation = &mut analysis.estimation;
        let is_settled = matches!(estimation.outcome, Outcome::Limit);
        analysis.needs_levelling = is_settled && stage.runs > 1 && !stage.whole_runs && paces_differ(batches);
        estimation.is_heavy &= estimation.estimate.is_some();
        if !is_settled || analysis.needs_levelling != stage.is_levelled {
            estimation.sure_range = Estimation::ANYWHERE;
        } else if estimation.is_heavy {
            estimation.sure_range[1] = f64::INFINITY;
        } else if estimation.estimate.is_some_and(|estimate| estimate.precision() <= self.precision) {
            (estimation.outcome, estimation.carriers) = (Outcome::Precise, None);
        }
    }

    /// Withdraws the estimate of a value that still moves, and marks that of runs which were too short.
    fn check_settled(&self, batches: &[Batch], trend: Trend, mean: f64, analysis: &mut Analysis) {
        let estimation = &mut analysis.estimation;
        let negligible = self.precision.min(BIAS) * mean.abs() / 2.0;
        let is_drifting = trend.is_clear(negligible);
        // What has hardly fired may explain any movement.
        let is_explained = matches!(estimation.lag, Some(Lag::Rare(_)));
        if is_drifting || (!is_explained && has_long_memory(batches, negligible)) {
            let is_rising = trend.late > trend.early && !is_explained;
            analysis.risen_to = is_rising.then_some(estimation.sure_range[0]);
            (estimation.estimate, estimation.carriers) = (None, None);
            if !is_explained {
                estimation.lag = (!is_drifting).then_some(Lag::Memory);
            }
        }
        if is_drifting {
            estimation.outcome = Outcome::Drifting([trend.early, trend.late]);
        } else if estimation.lag.is_some() {
            estimation.outcome = Outcome::TooShort;
        }
    }

    fn set_mean(&self, estimation: &mut Estimation, pairs: &[[f64; 2]], [mean, radius]: [f64; 2], bias: f64) {
        let amounts = || pairs.iter().map(|[amount, _]| *amount);
        let is_signed = amounts().any(|amount| amount < 0.0);
        let floor = if is_signed { f64::NEG_INFINITY } else { 0.0 };
        estimation.estimate = Some(Estimate { mean, ci95: [(mean - radius).max(floor), mean + radius] });
        let share = amounts().fold(0.0, f64::max) / amounts().map(f64::abs).sum::<f64>();
        estimation.carriers = (share > CARRIED_SHARE.max(8.0 / pairs.len() as f64)).then_some((1, share));
        if self.standard != Standard::Sure || radius < 0.1 * mean.abs() {
            let doubt = self.standard.radii(pairs.len() as u64) * radius + bias * mean.abs();
            let high = if is_signed { mean + doubt } else { self.standard.above(mean, doubt) };
            estimation.sure_range = [mean - doubt, high];
        }
    }

    /// Woodruff's interval: that of the share of observations up to the quantile, read back through their distribution.
    fn set_quantile(&self, estimation: &mut Estimation, batches: &[Batch], level: f64, bias: f64) {
        let Some(histogram) = &estimation.histogram else { return };
        let (count, tail) = (histogram.count as f64, level.min(1.0 - level));
        let Some((bin, quantile)) = histogram.locate(level).filter(|_| count * tail >= TAIL_COUNT) else {
            return;
        };
        let shares =
            |value| ratio(&batches.iter().map(|batch| batch.tallies.up_to(value)).collect::<Vec<_>>()).1;
        // Where one value takes a whole stretch of levels, the shares below it and up to it vary differently.
        let residuals = [shares(bin.least.next_down()), shares(bin.most)];
        let radii = [0, 1].map(|side| radius(residuals[side].iter().copied()));
        let range = |times: f64| {
            let levels = [level - times * radii[0], level + times * radii[1]];
            let [low, high] =
                levels.map(|level| histogram.locate(level).filter(|_| 0.0 < level && level < 1.0));
            [low.map_or(f64::NEG_INFINITY, |low| low.0.least), high.map_or(f64::INFINITY, |high| high.0.most)]
        };
        let [low, high] = range(self.standard.radii(batches.len() as u64));
        let widened = |end: f64, sign: f64| if end.is_finite() { end + sign * bias * end.abs() } else { end };
        estimation.sure_range = [widened(low, -1.0), widened(high, 1.0)];
        let ci95 = range(1.0);
        if ci95.iter().all(|end| end.is_finite()) {
            estimation.estimate = Some(Estimate { mean: quantile, ci95 });
            // A batch with more observations below the quantile pulls it down.
            let spread = Moments::of(residuals[1].iter().copied()).radius().filter(|spread| *spread > 0.0);
            let slope = spread.map_or(0.0, |spread| (ci95[1] - ci95[0]) / 2.0 / spread);
            estimation.residuals = residuals[1].iter().map(|share| -slope * share).collect();
        }
    }
}
