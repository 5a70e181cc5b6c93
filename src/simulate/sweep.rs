//! Simulations at several values of one parameter, as a curve for each measure.

use super::estimate::{Decision, Estimate, Estimation};
use super::simulation::{Bound, Simulation};
use crate::number::decimal;

/// The points of a range, unless round steps give between the other two numbers of them.
const POINTS: usize = 10;
const ROUND_STEPS: std::ops::RangeInclusive<f64> = 8.0..=20.0;

/// A value of the parameter, as `--param` takes it and as a float.
#[derive(Clone, Debug)]
pub struct Setting {
    pub text: String,
    pub number: f64,
}

pub struct Point {
    pub estimate: Option<Estimate>,
    pub bound: Option<Bound>,
    /// The name of its outcome.
    pub outcome: &'static str,
    /// Of a claim.
    pub decision: Option<Decision>,
}

pub struct Curve {
    pub title: String,
    /// One for each value.
    pub points: Vec<Point>,
    /// The bound at further values of the parameter, so that it is drawn smoothly.
    pub bounds_between: Vec<(f64, Bound)>,
}

pub struct Sweep {
    pub parameter: String,
    pub values: Vec<Setting>,
    /// The claims in order, then the series, then the time to the goal.
    pub curves: Vec<Curve>,
}

impl Setting {
    /// From a decimal or a fraction.
    pub fn parse(text: &str) -> Option<Self> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let [above, below] = [above, below].map(|part| part.trim().replace('_', "").parse::<f64>().ok());
        let number = above? / below?;
        number.is_finite().then(|| Self { text: text.trim().to_owned(), number })
    }

    /// Evenly spaced values from `low` to `high`, both included.
    pub fn range(low: &Self, high: &Self, points: Option<usize>, is_whole: bool) -> Vec<Self> {
        let width = high.number - low.number;
        let power = 10f64.powf(width.log10().floor());
        let factors = [1.0, 0.5, 0.2, 0.1, 0.05].into_iter();
        let round = factors
            .map(|factor| width / (factor * power))
            .find(|steps| (steps - steps.round()).abs() < 1e-9 && ROUND_STEPS.contains(&steps.round()));
        let steps = match (points, round) {
            (Some(points), _) => points - 1,
            _ if is_whole && width <= *ROUND_STEPS.end() => width as usize,
            (_, Some(steps)) => steps.round() as usize,
            _ => POINTS - 1,
        };
        // Four digits of the width, and those that the ends add.
        let unit = if is_whole { 1.0 } else { power / 1e4 };
        let between = (1..steps).filter_map(|step| {
            let value = ((low.number + width * step as f64 / steps as f64) / unit).round() * unit;
            Self::parse(&decimal(value, 14))
        });
        let mut values: Vec<Self> = [low.clone()].into_iter().chain(between).chain([high.clone()]).collect();
        values.dedup_by(|a, b| a.number == b.number);
        values
    }
}

impl Sweep {
    /// Adds the simulation at the next value.
    pub fn push(&mut self, value: Setting, simulation: &Simulation) {
        let point = |estimation: &Estimation, bound| Point {
            estimate: estimation.estimate,
            bound,
            outcome: estimation.outcome.name(),
            decision: None,
        };
        let system = simulation.plan.system;
        let mut points: Vec<(String, Point)> = Vec::new();
        points.extend(simulation.claims.iter().map(|each| {
            (each.title(), Point { decision: Some(each.decision()), ..point(&each.estimation, each.bound()) })
        }));
        for summary in &simulation.series {
            let (name, mean) = (&system.model.series[summary.series].name, point(&summary.estimation, None));
            points.push(match summary.frequency {
                None => (format!("mean({name})"), mean),
                estimate => (format!("frequency({name})"), Point { estimate, ..mean }),
            });
        }
        if system.certificate.goal.is_some() {
            let (summary, time) = (&simulation.summary, simulation.summary.time);
            let is_whole = time.count == summary.runs;
            let estimate =
                time.interval().filter(|_| is_whole).map(|ci95| Estimate { mean: time.mean, ci95 });
            let outcome = if is_whole { "reached" } else { "cut_off" };
            points.push((
                "mean time to the goal".to_owned(),
                Point { estimate, bound: simulation.time_bound, outcome, decision: None },
            ));
        }
        self.values.push(value);
        for (title, point) in points {
            self.add(title, point);
        }
        let count = self.values.len();
        self.curves.iter_mut().for_each(|curve| curve.points.resize_with(count, Point::absent));
    }

    /// A constant can decide what a model records, so a curve may begin late.
    fn add(&mut self, title: String, point: Point) {
        let earlier = self.values.len() - 1;
        match self.curves.iter_mut().find(|curve| curve.title == title && curve.points.len() == earlier) {
            Some(curve) => curve.points.push(point),
            None => {
                let points = std::iter::repeat_with(Point::absent).take(earlier).chain([point]).collect();
                self.curves.push(Curve { title, points, bounds_between: Vec::new() });
            }
        }
    }
}

impl Point {
    fn absent() -> Self {
        Self { estimate: None, bound: None, outcome: "unseen", decision: None }
    }
}
