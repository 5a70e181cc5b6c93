//! How each mark of a trace moves with each coordinate, by finite differences.

use rand::seq::SliceRandom;

use super::coordinate::Coordinate;
use super::movable::coordinates;
use super::point::Point;
use super::trace::Trace;
use super::tracer::Tracer;
use crate::interpret::Generator;

/// Of more coordinates than this, only some are measured.
const COORDINATE_LIMIT: usize = 64;
/// The step of a real coordinate, relative to its size. A power of two adds no rounding.
const REAL_STEP: f64 = 1.0 / 1024.0;

pub struct Slopes {
    pub coordinates: Vec<Coordinate>,
    /// For each coordinate, the slope of each mark.
    pub columns: Vec<Vec<f64>>,
}

impl Slopes {
    /// A `stride` above 1 sees across the flat stretches of a `floor`.
    pub fn at(
        tracer: &mut Tracer,
        point: &Point,
        trace: &Trace,
        stride: f64,
        generator: &mut Generator,
    ) -> Self {
        let mut coordinates = coordinates(&tracer.system.model, point, trace, generator);
        coordinates.shuffle(generator);
        coordinates.truncate(COORDINATE_LIMIT);
        let columns = coordinates.iter().map(|it| column(tracer, point, trace, it, stride)).collect();
        Self { coordinates, columns }
    }

    pub fn moves(&self, mark: usize) -> bool {
        self.columns.iter().any(|column| column[mark] != 0.0)
    }
}

/// The slope of each mark along one coordinate. It is 0 where a step to neither side shows it.
pub fn column(
    tracer: &mut Tracer,
    point: &Point,
    trace: &Trace,
    along: &Coordinate,
    stride: f64,
) -> Vec<f64> {
    let mut slopes = vec![None; trace.marks.len()];
    let start = point.get(along).unwrap_or(f64::NAN);
    let step =
        if along.range.is_whole { 1.0 } else { REAL_STEP * start.abs().max(1.0).log2().floor().exp2() };
    for step in [step * stride, -step * stride] {
        if tracer.is_spent() {
            break;
        }
        let mut moved = point.clone();
        let end = moved.set(&tracer.system.model, along, start + step).and_then(|()| moved.get(along));
        let Some(run) = end.map(|end| end - start).filter(|run| run.abs() > 0.0) else { continue };
        let (other, mut guess) = (tracer.trace(&mut moved, Some(trace)), 0);
        for (slope, mark) in slopes.iter_mut().zip(&trace.marks) {
            let Some(at) = other.find(mark.branch, guess) else { continue };
            let rise = other.marks[at].value - mark.value;
            let is_noise = !rise.is_finite() || rise.abs() <= 1e-14 * mark.value.abs() + 1e-12 * run.abs();
            slope.get_or_insert(if is_noise { 0.0 } else { rise / run });
            guess = at + 1;
        }
        // Otherwise the step has made something undefined.
        if slopes.last().is_none_or(Option::is_some) {
            break;
        }
    }
    slopes.into_iter().map(Option::unwrap_or_default).collect()
}
