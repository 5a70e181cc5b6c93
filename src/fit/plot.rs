//! The tails of the target and of the fit, in SVG.

use super::Fit;
use crate::simulate::plot::canvas::{Axis, BOTTOM, COLOURS, Canvas, LEFT, RIGHT, TOP};

const CHART: [f64; 2] = [460.0, 340.0];
const STEPS: u32 = 200;

/// One way to look at the tails.
struct View {
    title: &'static str,
    /// The level up to which it shows them.
    level: f64,
    /// From the chance to exceed a time to the height on the chart.
    height: fn(f64) -> f64,
    suffix: &'static str,
}

impl Fit {
    /// Two charts: the bulk on a linear scale, and the far tail on a logarithmic one.
    pub fn picture(&self) -> String {
        let rarest = self.target.count.map_or(1e-4, |count| (1.0 / count as f64).clamp(1e-4, 0.1));
        let views = [
            View { title: "Share that takes longer", level: 0.95, height: |tail| 100.0 * tail, suffix: "%" },
            View {
                title: "The same, as a power of ten",
                level: 1.0 - rarest,
                height: f64::log10,
                suffix: "",
            },
        ];
        let mut canvas = Canvas::default();
        for (view, left) in views.iter().zip([0.0, CHART[0]]) {
            self.draw(&mut canvas, view, left);
        }
        canvas.finish([2.0 * CHART[0], CHART[1]], "")
    }

    fn draw(&self, canvas: &mut Canvas, view: &View, left: f64) {
        let points = self.target.curve.iter().filter(|point| point.level <= view.level);
        let target: Vec<[f64; 2]> = points.map(|point| [point.time, 1.0 - point.level]).collect();
        let end = self.mixture.quantile(view.level, self.target.mean);
        let times = (0..=STEPS).map(|step| end * (f64::from(step) / f64::from(STEPS)).powi(2));
        let fit: Vec<[f64; 2]> = times.map(|time| [time, self.mixture.tail(time)]).collect();

        let longest = target.last().map_or(end, |[time, _]| time.max(end));
        let right = left + CHART[0] - RIGHT;
        let x = Axis::new([0.0, longest], 6.0, 0.0, [left + LEFT, right]);
        let heights = [1.0 - view.level, 1.0].map(|tail| ((view.height)(tail) * 1e6).round() / 1e6);
        let y = Axis::new(heights, 5.0, 1.0, [CHART[1] - BOTTOM, TOP]);
        canvas.chart(view.title, &x, &y, view.suffix, Some("time"));
        let curves = [(self.target.label, target, ""), ("fit", fit, " stroke-dasharray=\"6 4\"")];
        for (row, (name, curve, dashes)) in curves.into_iter().enumerate() {
            let pixel =
                |&[time, tail]: &[f64; 2]| format!("{:.1} {:.1}", x.at(time), y.at((view.height)(tail)));
            let steps: Vec<String> = curve.iter().map(pixel).collect();
            let style = format!(" stroke-width=\"2\"{dashes}");
            canvas.path(COLOURS[row], &style, &format!("M{}", steps.join("L")));
            let line = TOP + 16.0 + 18.0 * row as f64;
            canvas.path(COLOURS[row], &style, &format!("M{:.1} {line:.1}h26", right - 70.0));
            canvas.text([right - 36.0, line + 4.0], "start", "", name);
        }
    }
}
