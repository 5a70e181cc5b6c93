//! Variables over time in a few runs.

use super::canvas::{Axis, COLOURS, Canvas, TOP};
use crate::interpret::Scalar;
use crate::simulate::batch::Plan;
use crate::simulate::trace::Column;

/// A run's curve keeps its first, least, greatest and last value in each of this many spans of time.
const SPANS: f64 = 800.0;

/// Draws a chart for each column, one below the other down to `bottom`.
pub fn draw(canvas: &mut Canvas, plan: Plan, runs: u64, columns: &[Column], across: [f64; 2], bottom: f64) {
    let runs = runs.min(COLOURS.len() as u64);
    let mut end: f64 = 0.0;
    for run in 0..runs {
        plan.walker().walk(plan.seed, run, |engine| end = end.max(engine.machine.world.now.to_f64()));
    }
    let x = Axis::new([0.0, end], ((across[1] - across[0]) / 60.0).max(2.0), 0.0, across);
    let pitch = bottom / columns.len() as f64;
    for (row, column) in columns.iter().enumerate() {
        let curves: Vec<_> = (0..runs).map(|run| curve(plan, run, column, x.high / SPANS)).collect();
        let title = if row == 0 && runs > 1 {
            format!("{} in the first {runs} runs", column.name)
        } else {
            column.name.clone()
        };
        let pixels = [pitch * (row + 1) as f64, pitch * row as f64 + TOP];
        chart(canvas, &title, &curves, &x, pixels, row + 1 == columns.len());
    }
}

/// A chart of one column. Each curve is a list of times with the value from then on.
fn chart(canvas: &mut Canvas, title: &str, curves: &[Vec<[f64; 2]>], x: &Axis, pixels: [f64; 2], last: bool) {
    let values = || curves.iter().flatten().map(|[_, value]| *value);
    let range = [values().fold(0.0, f64::min), values().fold(0.0, f64::max)];
    let unit = f64::from(values().all(|value| value.fract() == 0.0));
    let y = Axis::new(range, ((pixels[0] - pixels[1]) / 36.0).max(2.0), unit, pixels);
    canvas.chart(title, x, &y, "", last.then_some("time"));
    for (curve, colour) in curves.iter().zip(COLOURS).rev() {
        let (Some([start, first]), Some([end, last])) = (curve.first(), curve.last()) else { continue };
        let steps: String =
            curve.iter().map(|[time, value]| format!("H{:.1}V{:.1}", x.at(*time), y.at(*value))).collect();
        let style = " stroke-width=\"1.5\" stroke-opacity=\"0.85\" stroke-linejoin=\"round\"";
        canvas.path(colour, style, &format!("M{:.1} {:.1}{steps}", x.at(*start), y.at(*first)));
        canvas.dot([x.at(*end), y.at(*last)], 3.0, colour);
    }
}

/// A column over one run, with at most four points in each `span` of time.
fn curve(plan: Plan, run: u64, column: &Column, span: f64) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    let (mut current, mut first) = (f64::NAN, 0);
    plan.walker().walk(plan.seed, run, |engine| {
        let (time, value) = (engine.machine.world.now.to_f64(), column.read(engine).to_f64());
        if (time / span).floor() != current {
            (current, first) = ((time / span).floor(), points.len());
        }
        if let [_, least, most, last] = &mut points[first..] {
            let between = [least[1], most[1], last[1]];
            least[1] = between.into_iter().fold(value, f64::min);
            most[1] = between.into_iter().fold(value, f64::max);
            *last = [time, value];
        } else {
            points.push([time, value]);
        }
    });
    points
}
