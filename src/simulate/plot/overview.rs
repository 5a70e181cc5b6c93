//! The picture of one simulation: variables over time, beside distributions.

use super::canvas::{BOTTOM, Canvas, LEFT, RIGHT, TOP};
use super::curves;
use super::distribution::{Distribution, Mark};
use crate::number::decimal;
use crate::simulate::batch::Plan;
use crate::simulate::histogram::Histogram;
use crate::simulate::params::value_of;
use crate::simulate::simulation::{Bound, Simulation};
use crate::simulate::trace::Column;
use crate::system::{Measure, SeriesId};

const WIDTH: f64 = 960.0;
const DISTRIBUTION_LIMIT: usize = 6;

impl Simulation<'_> {
    /// The curves are those of the first runs of `shown`.
    pub fn plot(&self, shown: Plan, columns: &[Column]) -> String {
        let series = (0..self.plan.system.model.series.len()).filter_map(|series| self.distribution(series));
        let times = self.times(columns.is_empty());
        let distributions: Vec<_> = times.into_iter().chain(series).take(DISTRIBUTION_LIMIT).collect();
        let height =
            (TOP + BOTTOM + 100.0 * columns.len() as f64).max(280.0 * distributions.len() as f64).max(360.0);
        let split = match (columns, &distributions[..]) {
            ([], _) => 0.0,
            (_, []) => WIDTH,
            _ => WIDTH / 2.0,
        };
        let mut canvas = Canvas::default();
        curves::draw(&mut canvas, shown, self.summary.runs, columns, [LEFT, split - RIGHT], height - BOTTOM);
        let pitch = height / distributions.len() as f64;
        for (row, distribution) in distributions.iter().enumerate() {
            let up = [pitch * (row + 1) as f64 - BOTTOM, pitch * row as f64 + TOP];
            distribution.draw(&mut canvas, [split + LEFT, WIDTH - RIGHT], up);
        }
        canvas.finish([WIDTH, height], "There is no variable or series to draw, and no run reached a goal.")
    }

    fn times(&self, even_if_zero: bool) -> Option<Distribution> {
        let summary = &self.summary;
        summary.kept.iter().find(|time| **time > 0.0 || even_if_zero)?;
        let title = match (summary.time.count, summary.runs) {
            (reached, runs) if reached == runs => format!("Time to the goal in {runs} runs"),
            (reached, runs) => format!("Time to the goal in the {reached} of {runs} runs that reached it"),
        };
        let marks = [measured("mean", summary.time.mean)]
            .into_iter()
            .chain(self.time_bound.map(|bound| claimed(bound, "")));
        let histogram = Histogram::of_values(&summary.kept);
        Some(Distribution { title, label: "time".to_owned(), histogram, marks: marks.collect() })
    }

    /// That of a series which takes more than one value, with the quantiles that are claimed of it or else its mean.
    fn distribution(&self, series: SeriesId) -> Option<Distribution> {
        let Plan { system, params, .. } = self.plan;
        let (mut marks, mut histogram) = (Vec::new(), None);
        for claim in &self.claims {
            if let Measure::Quantile(own, level) = &claim.claim.measure
                && *own == series
                && let Some(level) = value_of(&system.model, params, level)
            {
                let name = format!("p{}", decimal(100.0 * level, 6));
                marks.extend(claim.estimation.estimate.map(|estimate| measured(&name, estimate.mean)));
                marks.extend(claim.bounds().into_iter().map(|bound| claimed(bound, &format!(" on {name}"))));
                histogram = claim.estimation.histogram.as_ref().or(histogram);
            }
        }
        if let Some(summary) = self.series.iter().find(|summary| summary.series == series) {
            marks.extend(summary.estimation.estimate.map(|estimate| measured("mean", estimate.mean)));
            histogram = histogram.or(summary.estimation.histogram.as_ref());
        }
        let histogram =
            histogram.filter(|histogram| histogram.count > 0 && !histogram.is_all_ones())?.clone();
        let name = &system.model.series[series].name;
        let title = format!("{name} in {} observations", histogram.count);
        Some(Distribution { title, label: name.clone(), histogram, marks })
    }
}

fn measured(name: &str, value: f64) -> Mark {
    Mark { name: format!("simulated {name}"), value, is_bound: false }
}

fn claimed(bound: Bound, of: &str) -> Mark {
    let name = if of.is_empty() { bound.name().to_owned() } else { format!("{}{of}:", bound.name()) };
    Mark { name, value: bound.value, is_bound: true }
}
