//! What a fit aims at, in one form for measured times and for named laws.

use super::erlangs::Mixture;

/// The percentiles that are shown, each with the relative error that a good fit stays within. The lowest matter
/// little to a queue, and cost many phases, so they only break ties.
const PERCENTILES: [(&str, f64, Option<f64>); 7] = [
    ("p10", 0.1, None),
    ("p25", 0.25, None),
    ("p50", 0.5, Some(0.1)),
    ("p90", 0.9, Some(0.05)),
    ("p95", 0.95, Some(0.05)),
    ("p99", 0.99, Some(0.05)),
    ("p99.9", 0.999, Some(0.1)),
];
const DEVIATION_TOLERANCE: f64 = 0.05;

/// Times below this share of the mean count as that share, since no rate fits a time of 0.
pub const SHORTEST: f64 = 1e-4;

/// The means for which squares and rates stay well within the range of floats.
pub const MEANS: std::ops::Range<f64> = 1e-100..1e100;

pub struct Target {
    /// What it is called in a heading, and in a sentence.
    pub label: &'static str,
    pub description: String,
    /// How many times were measured. A law has no count.
    pub count: Option<usize>,
    pub mean: f64,
    /// The standard deviation comes first.
    pub statistics: Vec<Statistic>,
    /// The quantiles at levels that crowd towards both ends, in rising order.
    pub curve: Vec<Point>,
    /// What the user should know of how the input was read.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub level: f64,
    pub time: f64,
}

/// The standard deviation, or a percentile.
pub struct Statistic {
    pub name: &'static str,
    /// That of a percentile.
    pub level: Option<f64>,
    pub value: f64,
    /// The error that a good fit stays within, as the logarithm of a ratio. None if it is not judged.
    pub tolerance: Option<f64>,
}

impl Statistic {
    /// Its value for a mixture.
    pub fn of(&self, mixture: &Mixture) -> f64 {
        match self.level {
            Some(level) => mixture.quantile(level, self.value.max(SHORTEST * mixture.mean())),
            None => mixture.deviation(),
        }
    }
}

impl Target {
    /// For times that are not negative, and whose mean is in [`MEANS`]. Their order does not matter.
    pub(super) fn of_times(mut times: Vec<f64>, description: String) -> Self {
        times.sort_unstable_by(f64::total_cmp);
        let count = times.len() as f64;
        let mean = times.iter().sum::<f64>() / count;
        let moment = |power| times.iter().map(|time| (time / mean - 1.0).powi(power)).sum::<f64>() / count;
        let quantile = |level: f64| times[((level * count - 1e-9).ceil() as usize).clamp(1, times.len()) - 1];
        let variance = moment(2);
        let mut target = Self::new(mean, mean * variance.sqrt(), quantile, description);
        (target.label, target.count) = ("data", Some(times.len()));

        // Phases are not spent on noise: each tolerance widens by the statistic's own standard error.
        let floor = SHORTEST * mean;
        for statistic in &mut target.statistics {
            let noise = match statistic.level {
                // So few values lie beyond it that it says nothing.
                Some(level) if level > 0.5 && (1.0 - level) * count < 4.5 => None,
                Some(level) => {
                    let step = (level * (1.0 - level) / count).sqrt();
                    Some((quantile(level + step).max(floor) / quantile(level - step).max(floor)).ln() / 2.0)
                }
                None if variance < SHORTEST.powi(2) => Some(0.0),
                None => Some(((moment(4) / variance.powi(2) - 1.0).max(0.0) / count).sqrt() / 2.0),
            };
            statistic.tolerance = statistic.tolerance.zip(noise).map(|(own, noise)| own.hypot(noise));
        }
        target
    }

    /// For a law, whose standard deviation may be infinite.
    pub(super) fn new(mean: f64, deviation: f64, quantile: impl Fn(f64) -> f64, description: String) -> Self {
        let tolerance = deviation.is_finite().then_some(DEVIATION_TOLERANCE);
        let mut statistics = vec![Statistic { name: "sd", level: None, value: deviation, tolerance }];
        for (name, level, tolerance) in PERCENTILES {
            statistics.push(Statistic { name, level: Some(level), value: quantile(level), tolerance });
        }
        // Even steps in the logarithm of the odds, from 1 in 400 to all but 1 in 100,000.
        let levels = (-24..=46).map(|step| 1.0 / (1.0 + (-f64::from(step) / 4.0).exp()));
        let curve = levels.map(|level| Point { level, time: quantile(level) }).collect();
        Self { label: "law", description, count: None, mean, statistics, curve, notes: Vec::new() }
    }

    pub(super) fn deviation(&self) -> f64 {
        self.statistics[0].value
    }

    /// How far a mixture is from one statistic, as the logarithm of a ratio.
    fn error(&self, statistic: &Statistic, mixture: &Mixture) -> f64 {
        let floor = SHORTEST * self.mean;
        (statistic.of(mixture).max(floor) / statistic.value.max(floor)).ln()
    }

    /// The statistics at which a mixture is outside the tolerance.
    pub(super) fn misses(&self, mixture: &Mixture) -> Vec<&'static str> {
        let is_missed =
            |it: &&Statistic| it.tolerance.is_some_and(|most| self.error(it, mixture).abs() > most);
        self.statistics.iter().filter(is_missed).map(|statistic| statistic.name).collect()
    }

    /// What the search makes small: the sum of the squared errors, each in units of its tolerance.
    pub(super) fn distance(&self, mixture: &Mixture) -> f64 {
        let term = |statistic: &Statistic| {
            let error = self.error(statistic, mixture);
            match statistic.tolerance {
                Some(tolerance) => (error / tolerance).powi(2),
                None if error.is_finite() => error.powi(2) / 2.0,
                None => 0.0,
            }
        };
        self.statistics.iter().map(term).sum()
    }
}
