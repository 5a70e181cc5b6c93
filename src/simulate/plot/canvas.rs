//! Axes, text and lines in SVG.

use crate::number::decimal;

/// Colours that those who are colour-blind can tell apart.
pub const COLOURS: [&str; 4] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"];
pub const BOUND_COLOUR: &str = "#d55e00";
pub const INK: &str = "#24292f";
const GRID: &str = "#e3e6ea";

/// The room around a chart: for its title above, and for its labels to the left and below.
pub const TOP: f64 = 44.0;
pub const LEFT: f64 = 64.0;
pub const BOTTOM: f64 = 48.0;
pub const RIGHT: f64 = 24.0;

/// A range of values with round ticks, and the pixels that it maps to.
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub step: f64,
    pub pixels: [f64; 2],
}

/// The least of 1, 2 and 5 times a power of ten that is at least `size`.
fn round_up(size: f64) -> f64 {
    let power = 10f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= size * 0.999).unwrap_or(10.0) * power
}

impl Axis {
    /// An axis that shows zero and the range, with at most about `ticks` steps of at least `unit`.
    pub fn new([low, high]: [f64; 2], ticks: f64, unit: f64, pixels: [f64; 2]) -> Self {
        Self::over([low.min(0.0), high.max(0.0)], ticks, unit, pixels)
    }

    /// The same, where zero need not be shown.
    pub fn over([low, high]: [f64; 2], ticks: f64, unit: f64, pixels: [f64; 2]) -> Self {
        let (low, high) = (low.clamp(-1e300, 1e300), high.clamp(-1e300, 1e300));
        let high = if high - low > 1e-300 + 1e-9 * low.abs() { high } else { low + low.abs().max(1.0) };
        let step = round_up((high - low) / ticks).max(unit);
        Self { low: (low / step).floor() * step, high: (high / step).ceil() * step, step, pixels }
    }

    pub fn at(&self, value: f64) -> f64 {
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
pub struct Canvas(String);

impl Canvas {
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, style: &str, text: &str) {
        let text = text
            .replace(|sign: char| sign.is_control() || matches!(sign, '\u{fffe}' | '\u{ffff}'), " ")
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{style}>{text}</text>\n");
    }

    pub fn path(&mut self, colour: &str, style: &str, steps: &str) {
        self.0 += &format!("<path d=\"{steps}\" fill=\"none\" stroke=\"{colour}\"{style}/>\n");
    }

    /// A chart's title, grid and labels. The label of the x axis is left out where another chart follows below.
    pub fn chart(&mut self, title: &str, x: &Axis, y: &Axis, suffix: &str, label: Option<&str>) {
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

    pub fn dot(&mut self, [x, y]: [f64; 2], radius: f64, colour: &str) {
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n");
    }

    pub fn bar(&mut self, [left, right]: [f64; 2], [bottom, top]: [f64; 2], colour: &str) {
        self.0 += &format!(
            "<path d=\"M{left:.1} {bottom:.1}V{top:.1}H{right:.1}V{bottom:.1}z\" fill=\"{colour}\"/>\n"
        );
    }

    /// The whole file. An empty picture says `otherwise`.
    pub fn finish(mut self, [width, height]: [f64; 2], otherwise: &str) -> String {
        if self.0.is_empty() {
            self.text([width / 2.0, height / 2.0], "middle", "", otherwise);
        }
        let size = format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"");
        let font = format!("font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"{INK}\"");
        let paper = "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>";
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {font}>\n{paper}\n{}</svg>\n", self.0)
    }
}
