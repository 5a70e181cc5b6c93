//! The picture of a sweep: each measure's estimates against the parameter, with the curve of its bound.

use super::canvas::{Axis, BOTTOM, BOUND_COLOUR, COLOURS, Canvas, LEFT, RIGHT, TOP};
use crate::simulate::sweep::{Curve, Sweep};

const WIDTH: f64 = 720.0;
const CHART_LIMIT: usize = 12;
/// A bound may leave the chart where it is so many times the greatest estimate.
const HEADROOM: f64 = 4.0;

impl Sweep {
    pub fn plot(&self) -> String {
        let curves: Vec<_> =
            self.curves.iter().filter(|curve| curve.range().is_some()).take(CHART_LIMIT).collect();
        let pitch = if curves.len() > 1 { 300.0 } else { 400.0 };
        let ends = |pick: fn(f64, f64) -> f64| {
            self.values.iter().map(|value| value.number).reduce(pick).unwrap_or(0.0)
        };
        let x = Axis::over([ends(f64::min), ends(f64::max)], 10.0, 0.0, [LEFT, WIDTH - RIGHT]);
        let mut canvas = Canvas::default();
        for (row, curve) in curves.iter().enumerate() {
            let up = [pitch * (row + 1) as f64 - BOTTOM, pitch * row as f64 + TOP];
            let y = Axis::new(curve.range().unwrap_or_default(), (up[0] - up[1]) / 44.0, 0.0, up);
            canvas.chart(&curve.title, &x, &y, "", Some(&self.parameter));
            self.draw(&mut canvas, curve, &x, &y);
        }
        canvas.finish([WIDTH, pitch * curves.len().max(1) as f64], "There is no estimate to draw.")
    }

    fn draw(&self, canvas: &mut Canvas, curve: &Curve, x: &Axis, y: &Axis) {
        let at_points =
            self.values.iter().zip(&curve.points).filter_map(|(at, point)| Some((at.number, point.bound?)));
        let mut bounds: Vec<_> = at_points.chain(curve.bounds_between.iter().copied()).collect();
        bounds.sort_by(|a, b| a.0.total_cmp(&b.0));
        let style = |proved| {
            if proved { " stroke-width=\"2\"" } else { " stroke-width=\"2\" stroke-dasharray=\"6 5\"" }
        };
        let is_shown = |value: f64| (y.low..=y.high).contains(&value);
        let pieces: Vec<_> =
            bounds.windows(2).filter(|ends| ends.iter().all(|(_, bound)| is_shown(bound.value))).collect();
        let mut keys = 0;
        for proved in [true, false] {
            let (mut steps, mut pen) = (String::new(), None);
            for ends in pieces.iter().filter(|ends| ends.iter().all(|(_, bound)| bound.proved) == proved) {
                let [from, to] =
                    [ends[0], ends[1]].map(|(at, bound)| format!("{:.1} {:.1}", x.at(at), y.at(bound.value)));
                steps +=
                    &if pen.as_ref() == Some(&from) { format!("L{to}") } else { format!("M{from}L{to}") };
                pen = Some(to);
            }
            if !steps.is_empty() {
                let [left, height] =
                    key(canvas, x, y, &mut keys, if proved { "proved bound" } else { "unproved bound" });
                canvas.path(
                    BOUND_COLOUR,
                    style(proved),
                    &format!("{steps}M{:.1} {height:.1}h24", left - 12.0),
                );
            }
        }
        let [left, height] = key(canvas, x, y, &mut keys, "simulated, with 95% interval");
        error_bar(canvas, left, height, [height - 6.0, height + 6.0]);
        for (at, estimate) in
            self.values.iter().zip(&curve.points).filter_map(|(at, point)| Some((at, point.estimate?)))
        {
            error_bar(canvas, x.at(at.number), y.at(estimate.mean), estimate.ci95.map(|end| y.at(end)));
        }
    }
}

/// Writes the next line of the legend, and gives the place of its symbol.
fn key(canvas: &mut Canvas, x: &Axis, y: &Axis, row: &mut u32, text: &str) -> [f64; 2] {
    let [left, height] =
        [x.pixels[0].midpoint(x.pixels[1]) - 90.0, y.pixels[1] + 14.0 + 18.0 * f64::from(*row)];
    canvas.text([left + 20.0, height + 4.5], "start", "", text);
    *row += 1;
    [left, height]
}

fn error_bar(canvas: &mut Canvas, x: f64, y: f64, [low, high]: [f64; 2]) {
    let steps = format!("M{:.1} {low:.1}h8m-4 0V{high:.1}m-4 0h8", x - 4.0);
    canvas.path(COLOURS[0], " stroke-width=\"1.5\"", &steps);
    canvas.dot([x, y], 3.0, COLOURS[0]);
}

impl Curve {
    /// The values that its chart shows, if it has any.
    fn range(&self) -> Option<[f64; 2]> {
        let estimates =
            || self.points.iter().filter_map(|point| point.estimate).flat_map(|estimate| estimate.ci95);
        let reach = estimates().map(f64::abs).reduce(f64::max).map_or(f64::INFINITY, |most| HEADROOM * most);
        let bounds = || self.points.iter().filter_map(|point| Some(point.bound?.value));
        // A bound that is loose everywhere is still shown where it is nearest.
        let reach = reach.max(2.0 * bounds().map(f64::abs).reduce(f64::min).unwrap_or(0.0));
        let values = || estimates().chain(bounds().map(|bound| bound.clamp(-reach, reach)));
        Some([values().reduce(f64::min)?, values().reduce(f64::max)?])
    }
}
