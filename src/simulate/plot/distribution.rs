//! A histogram, with lines at the values that matter.

use super::canvas::{Axis, BOUND_COLOUR, Canvas, INK};
use crate::number::decimal;
use crate::simulate::histogram::Histogram;

const BAR_COLOUR: &str = "#9ecae9";

pub struct Distribution {
    pub title: String,
    /// What the values are.
    pub label: String,
    pub histogram: Histogram,
    pub marks: Vec<Mark>,
}

pub struct Mark {
    pub name: String,
    pub value: f64,
    /// Whether it was claimed, and not measured.
    pub is_bound: bool,
}

impl Distribution {
    pub fn draw(&self, canvas: &mut Canvas, across: [f64; 2], up: [f64; 2]) {
        let histogram = &self.histogram;
        // The outermost hundredths would squeeze the rest, so they may fall off the chart.
        let ends = [0.01, 0.99].into_iter().filter_map(|level| histogram.quantile(level));
        let shown = ends.chain(self.marks.iter().map(|mark| mark.value));
        let [low, high] =
            shown.fold([0.0; 2], |[low, high]: [f64; 2], value| [low.min(value), high.max(value)]);
        let unit =
            f64::from(histogram.bins.iter().all(|bin| bin.least.fract() == 0.0 && bin.most.fract() == 0.0));
        let x = Axis::new([low, (high * 1.02).max(high + unit)], 7.0, unit, across);
        let width = x.step / if histogram.count < 1000 { 2.0 } else { 5.0 };
        let width = if unit > 0.0 { width.ceil() } else { width };
        let (shares, beyond) = self.shares(&x, width);
        let y = Axis::new(
            [0.0, 1.15 * shares.iter().copied().fold(0.0, f64::max)],
            (up[0] - up[1]) / 44.0,
            0.0,
            up,
        );
        let label = match beyond {
            0.0 => self.label.clone(),
            _ => format!("{} ({}% lie off the chart)", self.label, decimal(beyond, 2)),
        };
        canvas.chart(&self.title, &x, &y, "%", Some(&label));
        for (bar, share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            let [left, right] = [bar, bar + 1].map(|edge| x.at(x.low + edge as f64 * width));
            canvas.bar([left, right - 1.0], [up[0] - 0.5, y.at(*share)], BAR_COLOUR);
        }
        self.draw_marks(canvas, &x, up);
    }

    /// The percentage of the observations in each bar, and of those outside the axis.
    fn shares(&self, x: &Axis, width: f64) -> (Vec<f64>, f64) {
        let (mut shares, mut beyond) = (vec![0.0; ((x.high - x.low) / width - 1e-9).ceil() as usize], 0.0);
        for bin in &self.histogram.bins {
            let bar = (bin.least.midpoint(bin.most) - x.low) / width + 1e-9;
            let share = shares.get_mut(bar as usize).filter(|_| bar >= 0.0).unwrap_or(&mut beyond);
            *share += 100.0 * bin.weight / self.histogram.weight;
        }
        (shares, beyond)
    }

    /// Each line begins at its label, and the labels descend to the right, so that no line crosses one.
    fn draw_marks(&self, canvas: &mut Canvas, x: &Axis, [bottom, top]: [f64; 2]) {
        let mut marks: Vec<&Mark> = self.marks.iter().collect();
        marks.sort_by(|a, b| a.value.total_cmp(&b.value));
        let middle = x.pixels[0].midpoint(x.pixels[1]);
        let turn = marks.partition_point(|mark| x.at(mark.value) <= middle);
        // On the right half the labels stand to the left, and descend that way.
        marks[turn..].reverse();
        marks.rotate_left(turn);
        for (row, mark) in marks.into_iter().enumerate() {
            let (at, height) = (x.at(mark.value), top + 4.0 + 17.0 * row as f64);
            let (colour, style) = match mark.is_bound {
                true => (BOUND_COLOUR, " stroke-width=\"2.5\" stroke-dasharray=\"6 5\""),
                false => (INK, " stroke-width=\"1.5\""),
            };
            canvas.path(colour, style, &format!("M{at:.1} {bottom:.1}V{height:.1}"));
            let (side, anchor) = if at <= middle { (at + 8.0, "start") } else { (at - 8.0, "end") };
            let text = format!("{} {}", mark.name, decimal(mark.value, 4));
            canvas.text([side, height + 11.0], anchor, &format!(" fill=\"{colour}\""), &text);
        }
    }
}
