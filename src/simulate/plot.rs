//! A picture in SVG: variables over time in a few runs, beside the distribution of the time to the goal.

use super::batch::{Plan, Summary};
use super::trace::Column;
use crate::interpret::Scalar;
use crate::number::decimal;

/// The colours of the runs that are drawn.
const RUN_COLOURS: [&str; 4] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"];
const BAR_COLOUR: &str = "#9ecae9";
const BOUND_COLOUR: &str = "#d55e00";
const INK: &str = "#24292f";
const GRID: &str = "#e3e6ea";

const WIDTH: f64 = 960.0;
/// The room around a chart: for its title above, and for its labels to the left and below.
const TOP: f64 = 44.0;
const LEFT: f64 = 64.0;
const BOTTOM: f64 = 48.0;
const RIGHT: f64 = 24.0;
/// A run's curve keeps its first, least, greatest and last value in each of this many spans of time.
const SPANS: f64 = 800.0;

/// A range of values with round ticks, and the pixels that it maps to.
struct Axis {
    low: f64,
    high: f64,
    step: f64,
    pixels: [f64; 2],
}

/// The least of 1, 2 and 5 times a power of ten that is at least `size`.
fn round_up(size: f64) -> f64 {
    let power = 10f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= size * 0.999).unwrap_or(10.0) * power
}

impl Axis {
    /// An axis that shows zero and the range, with at most about `ticks` steps of at least `unit`.
    fn new([low, high]: [f64; 2], ticks: f64, unit: f64, pixels: [f64; 2]) -> Self {
        let (low, high) = (low.clamp(-1e300, 0.0), high.clamp(0.0, 1e300));
        let high = if high - low > 1e-300 { high } else { 1.0 };
        let step = round_up((high - low) / ticks).max(unit);
        Self { low: (low / step).floor() * step, high: (high / step).ceil() * step, step, pixels }
    }

    fn at(&self, value: f64) -> f64 {
        let share = ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let first = (self.low / self.step).round();
        (0..=((self.high - self.low) / self.step).round() as u32)
            .map(move |n| (first + f64::from(n)) * self.step)
    }
}

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn text(&mut self, [x, y]: [f64; 2], anchor: &str, style: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{style}>{text}</text>\n");
    }

    fn path(&mut self, colour: &str, style: &str, steps: &str) {
        self.0 += &format!("<path d=\"{steps}\" fill=\"none\" stroke=\"{colour}\"{style}/>\n");
    }

    /// A chart's title, grid and labels. The label of the x axis is left out where another chart follows below.
    fn chart(&mut self, title: &str, x: &Axis, y: &Axis, suffix: &str, label: Option<&str>) {
        let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
        self.text([left, top - 16.0], "start", " font-weight=\"bold\"", title);
        for tick in y.ticks() {
            self.path(GRID, "", &format!("M{left:.1} {:.1}H{right:.1}", y.at(tick)));
            self.text([left - 8.0, y.at(tick) + 4.0], "end", "", &format!("{}{suffix}", decimal(tick, 6)));
        }
        let marks: String = x.ticks().map(|tick| format!("M{:.1} {bottom:.1}v4", x.at(tick))).collect();
        self.path(INK, "", &format!("M{left:.1} {bottom:.1}H{right:.1}{marks}"));
        if let Some(label) = label {
            for tick in x.ticks() {
                self.text([x.at(tick), bottom + 18.0], "middle", "", &decimal(tick, 6));
            }
            self.text([left.midpoint(right), bottom + 38.0], "middle", "", label);
        }
    }

    /// A chart of one column. Each curve is a list of times with the value from then on.
    fn curves(&mut self, title: &str, curves: &[Vec<[f64; 2]>], x: &Axis, pixels: [f64; 2], last: bool) {
        let values = || curves.iter().flatten().map(|[_, value]| *value);
        let range = [values().fold(0.0, f64::min), values().fold(0.0, f64::max)];
        let unit = f64::from(values().all(|value| value.fract() == 0.0));
        let y = Axis::new(range, ((pixels[0] - pixels[1]) / 36.0).max(2.0), unit, pixels);
        self.chart(title, x, &y, "", last.then_some("time"));
        for (curve, colour) in curves.iter().zip(RUN_COLOURS).rev() {
            let (Some([start, first]), Some([end, last])) = (curve.first(), curve.last()) else { continue };
            let steps: String = curve
                .iter()
                .map(|[time, value]| format!("H{:.1}V{:.1}", x.at(*time), y.at(*value)))
                .collect();
            let style = " stroke-width=\"1.5\" stroke-opacity=\"0.85\" stroke-linejoin=\"round\"";
            self.path(colour, style, &format!("M{:.1} {:.1}{steps}", x.at(*start), y.at(*first)));
            self.0 += &format!(
                "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"3\" fill=\"{colour}\"/>\n",
                x.at(*end),
                y.at(*last)
            );
        }
    }

    fn histogram(&mut self, summary: &Summary, bound: Option<(&str, f64)>, across: [f64; 2], up: [f64; 2]) {
        let mut times = summary.kept.clone();
        times.sort_by(f64::total_cmp);
        // The longest hundredth would squeeze the rest, so it may fall off the chart.
        let reach = times[(times.len() - 1) - times.len() / 100]
            .max(summary.time.mean)
            .max(bound.map_or(0.0, |(_, at)| at));
        let x = Axis::new([0.0, reach * 1.02], 7.0, 0.0, across);
        let width = x.step / if times.len() < 1000 { 2.0 } else { 5.0 };
        let mut shares = vec![0.0; (x.high / width).round() as usize];
        for time in &times {
            if let Some(share) = shares.get_mut((time / width + 1e-9) as usize) {
                *share += 100.0 / times.len() as f64;
            }
        }
        let y = Axis::new(
            [0.0, shares.iter().fold(0.0, |most: f64, share| most.max(share * 1.15))],
            6.0,
            0.0,
            up,
        );
        let title = match summary.runs - summary.time.count {
            0 => format!("Time to the goal in {} runs", summary.runs),
            _ => format!(
                "Time to the goal in the {} of {} runs that reached it",
                summary.time.count, summary.runs
            ),
        };
        let label = match times.iter().filter(|time| **time >= x.high).count() {
            0 => "time".to_owned(),
            beyond => {
                format!("time ({}% took longer)", decimal(100.0 * beyond as f64 / times.len() as f64, 2))
            }
        };
        self.chart(&title, &x, &y, "%", Some(&label));
        for (bin, share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            let (left, right, top) =
                (x.at(bin as f64 * width), x.at((bin + 1) as f64 * width) - 1.0, y.at(*share));
            self.0 += &format!(
                "<path d=\"M{left:.1} {:.1}V{top:.1}H{right:.1}V{0:.1}z\" fill=\"{BAR_COLOUR}\"/>\n",
                up[0] - 0.5
            );
        }
        let mean = ("simulated mean", summary.time.mean, INK, " stroke-width=\"1.5\"");
        let bound = bound
            .map(|(name, at)| (name, at, BOUND_COLOUR, " stroke-width=\"2.5\" stroke-dasharray=\"6 5\""));
        let lines: Vec<_> = [mean].into_iter().chain(bound).collect();
        // The labels stand to the side of both lines that has more room.
        let places = lines.iter().map(|(_, at, ..)| x.at(*at));
        let (first, last) = (places.clone().fold(f64::INFINITY, f64::min), places.fold(0.0, f64::max));
        let (side, anchor) =
            if across[1] - last > first - across[0] { (last + 8.0, "start") } else { (first - 8.0, "end") };
        for (row, (name, at, colour, style)) in lines.into_iter().enumerate() {
            self.path(colour, style, &format!("M{:.1} {:.1}V{:.1}", x.at(at), up[0], up[1]));
            let place = [side, up[1] + 15.0 + 17.0 * row as f64];
            self.text(place, anchor, &format!(" fill=\"{colour}\""), &format!("{name} {}", decimal(at, 4)));
        }
    }
}

impl Plan<'_> {
    /// The picture. `bound` is a line to mark on the distribution, with its name.
    pub fn plot(&self, columns: &[Column], summary: &Summary, bound: Option<(&str, f64)>) -> String {
        let height = (TOP + BOTTOM + 100.0 * columns.len() as f64).max(360.0);
        let has_times = summary.kept.iter().any(|time| *time > 0.0 || columns.is_empty());
        let split = if columns.is_empty() {
            0.0
        } else if has_times {
            WIDTH / 2.0
        } else {
            WIDTH
        };
        let mut canvas = Canvas::default();
        let runs = summary.runs.min(RUN_COLOURS.len() as u64);
        let mut end: f64 = 0.0;
        for run in 0..runs {
            self.walker().walk(self.seed, run, |moment| end = end.max(moment.world.now.to_f64()));
        }
        let x = Axis::new([0.0, end], (split / 70.0).max(2.0), 0.0, [LEFT, split - RIGHT]);
        let pitch = (height - BOTTOM) / columns.len() as f64;
        for (row, column) in columns.iter().enumerate() {
            let curves: Vec<_> = (0..runs).map(|run| self.curve(run, column, x.high / SPANS)).collect();
            let title = if row == 0 && runs > 1 {
                format!("{} in the first {runs} runs", column.name)
            } else {
                column.name.clone()
            };
            let pixels = [pitch * (row + 1) as f64, pitch * row as f64 + TOP];
            canvas.curves(&title, &curves, &x, pixels, row + 1 == columns.len());
        }
        if has_times {
            canvas.histogram(summary, bound, [split + LEFT, WIDTH - RIGHT], [height - BOTTOM, TOP]);
        }
        if canvas.0.is_empty() {
            canvas.text(
                [WIDTH / 2.0, height / 2.0],
                "middle",
                "",
                "There is no variable to draw, and no run reached a goal.",
            );
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"{INK}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            canvas.0
        )
    }

    /// A column over one run, with at most four points in each `span` of time.
    fn curve(&self, run: u64, column: &Column, span: f64) -> Vec<[f64; 2]> {
        let mut points: Vec<[f64; 2]> = Vec::new();
        let (mut current, mut first) = (f64::NAN, 0);
        self.walker().walk(self.seed, run, |moment| {
            let (time, value) = (moment.world.now.to_f64(), column.read(moment.world));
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
}
