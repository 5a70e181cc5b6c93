//! Bounds on means over a continuous law, from both sides.
//!
//! With u = ln x, each law's density is the exponential of a concave function of u, in one or two pieces. So is each
//! weight that is asked for. On any cell, such a function lies above its chord, and below its chord plus twice the gap
//! at the middle. Those two are integrated exactly, and cells are halved until they agree.

use super::Law;
use crate::chain::enclosure::Range;
use crate::system::Distribution::{self, *};

/// The share by which each result is widened. With parameters in the ranges that [`Density::new`] accepts, that is far
/// more than the rounding of the parameters and of the logarithms, none of whose terms exceeds about 1e7.
pub const MARGIN: f64 = 1e-7;

/// The share of a triangle's side that is left out at its tip, where the logarithm is infinite.
const TIP: f64 = 1e-6;

/// How far a logarithm must have fallen before the rest of an infinite range is bounded in one piece.
const DEPTH: f64 = 60.0;
const ROUND_LIMIT: usize = 60;

pub struct Density(Distribution<f64>);

/// A range of u, with the logarithm of the density of u there.
struct Piece<'a> {
    from: f64,
    to: f64,
    ln_density: Box<dyn Fn(f64) -> f64 + 'a>,
}

impl Density {
    /// None unless the parameters are narrow, and far from the extremes at which rounding matters.
    pub fn new(law: &Law) -> Option<Self> {
        let narrow = |it: &crate::number::Interval| {
            let (low, high) = (crate::number::to_f64(it.lo()), crate::number::to_f64(it.hi()));
            (high - low <= 1e-15 * high.abs() && high.abs() < 1e30).then_some(high).ok_or(())
        };
        let law = law.try_map(narrow).ok()?;
        let is_shape = |shape: f64| (0.05..=1000.0).contains(&shape);
        // A side of a triangle is 0, or long enough for its tip to be told from its end.
        let is_side = |length: f64, end: f64| length == 0.0 || length >= 1e-3 * end;
        let is_tame = match law {
            Dirac(delay) => delay > 1e-30,
            Uniform(a, b) => b > 1e-30 && b - a >= 1e-4 * b,
            Triangular(a, mode, b) => b > 1e-30 && a < b && is_side(mode - a, b) && is_side(b - mode, b),
            LogNormal(mean, deviation) => mean.abs() <= 70.0 && (1e-3..=6.0).contains(&deviation),
            Gamma(shape, other) | Weibull(shape, other) | Pareto(shape, other) => {
                is_shape(shape) && other > 1e-30
            }
            _ => false,
        };
        is_tame.then_some(Self(law))
    }

    /// A bound on all outcomes, if there is one.
    pub fn greatest(&self) -> Option<f64> {
        match self.0 {
            Dirac(most) | Uniform(_, most) | Triangular(.., most) => Some(most.next_up() * (1.0 + 1e-15)),
            _ => None,
        }
    }

    /// A typical value of u.
    pub fn centre(&self) -> f64 {
        match self.0 {
            LogNormal(mean, _) => mean,
            Gamma(shape, rate) => (shape / rate).ln(),
            Dirac(x) | Uniform(_, x) | Triangular(.., x) | Weibull(_, x) | Pareto(_, x) => x.ln(),
            _ => unreachable!("it is not tame"),
        }
    }

    /// A distance in u over which the density changes little.
    fn stride(&self) -> f64 {
        match self.0 {
            LogNormal(_, deviation) => deviation.min(1.0),
            Gamma(shape, _) | Weibull(shape, _) | Pareto(shape, _) => (1.0 / shape).min(1.0),
            _ => 1.0,
        }
    }

    /// Also gives the chance that they leave out.
    fn pieces(&self) -> (Vec<Piece<'_>>, f64) {
        fn piece<'a>(from: f64, to: f64, ln_density: impl Fn(f64) -> f64 + 'a) -> Piece<'a> {
            Piece { from: from.ln(), to: to.ln(), ln_density: Box::new(ln_density) }
        }
        let lone = match self.0 {
            Uniform(a, b) => piece(a, b, move |u| u - (b - a).ln()),
            LogNormal(mean, deviation) => {
                let norm = (deviation * std::f64::consts::TAU.sqrt()).ln();
                piece(0.0, f64::INFINITY, move |u| -((u - mean) / deviation).powi(2) / 2.0 - norm)
            }
            Gamma(shape, rate) => {
                let norm = libm::lgamma(shape);
                piece(0.0, f64::INFINITY, move |u| shape * (u + rate.ln()) - rate * u.exp() - norm)
            }
            Weibull(shape, scale) => piece(0.0, f64::INFINITY, move |u| {
                let power = shape * (u - scale.ln());
                shape.ln() + power - power.exp()
            }),
            Pareto(shape, scale) => {
                piece(scale, f64::INFINITY, move |u| shape.ln() - shape * (u - scale.ln()))
            }
            Triangular(a, mode, b) => {
                let side =
                    move |tip: f64| move |u: f64| u + (2.0 * (u.exp() - tip) / (mode - tip) / (b - a)).ln();
                let rising = (a < mode).then(|| piece(a + TIP * (mode - a), mode, side(a)));
                let falling = (mode < b).then(|| piece(mode, b - TIP * (b - mode), side(b)));
                return (rising.into_iter().chain(falling).collect(), 2.0 * TIP * TIP);
            }
            _ => unreachable!("it has no density"),
        };
        (vec![lone], 0.0)
    }

    /// The mean of a weight, over the delays whose logarithm lies in a range. The weight's logarithm is concave in that
    /// of the delay. For a law that has a greatest outcome, the weight is at most 1. None if the mean may be infinite.
    pub fn mean_of(
        &self,
        ln_weight: &dyn Fn(f64) -> f64,
        from: f64,
        to: f64,
        tolerance: f64,
    ) -> Option<Range> {
        let mut sum = Range::ZERO;
        if let Dirac(delay) = self.0 {
            assert!(from.is_infinite() && to.is_infinite());
            sum = Range::exactly(ln_weight(delay.ln()).exp());
        } else {
            let (pieces, left_out) = self.pieces();
            sum.high = left_out;
            for piece in pieces.iter().filter(|piece| piece.from.max(from) < piece.to.min(to)) {
                let curve = Curve(&|u| (piece.ln_density)(u) + ln_weight(u));
                let (from, to) = (piece.from.max(from), piece.to.min(to));
                sum = sum.plus(curve.integral(
                    from,
                    to,
                    self.centre().clamp(from, to),
                    self.stride(),
                    tolerance,
                )?);
            }
        }
        // The last term is more than all that has underflowed.
        let widened = Range { low: sum.low * (1.0 - MARGIN), high: sum.high * (1.0 + MARGIN) + 1e-100 };
        widened.high.is_finite().then_some(widened)
    }
}

/// A concave function, whose exponential is to be integrated.
struct Curve<'a>(&'a dyn Fn(f64) -> f64);

#[derive(Clone, Copy)]
struct Point {
    u: f64,
    y: f64,
}

#[derive(Clone, Copy)]
struct Cell {
    points: [Point; 3],
    area: Range,
}

/// The integral of the exponential of a chord that is raised by so much.
fn under_chord(a: Point, b: Point, raised: f64) -> f64 {
    let drop = (a.y - b.y).abs();
    let mean = if drop > 0.0 { -(-drop).exp_m1() / drop } else { 1.0 };
    (a.y.max(b.y) + raised).exp() * (b.u - a.u) * mean
}

impl Curve<'_> {
    fn point(&self, u: f64) -> Option<Point> {
        Some(Point { u, y: self.0(u) }).filter(|point| point.y.is_finite())
    }

    fn cell(&self, left: Point, right: Point) -> Option<Cell> {
        let middle = self.point(left.u.midpoint(right.u))?;
        // The values may be huge far out, and then their rounding counts.
        let rounding = 1e-13 * (left.y.abs() + right.y.abs());
        let gap = (middle.y - left.y.midpoint(right.y)).max(0.0);
        let low = under_chord(left, middle, -rounding) + under_chord(middle, right, -rounding);
        let area = Range { low, high: under_chord(left, right, 2.0 * (gap + rounding)) };
        Some(Cell { points: [left, middle, right], area })
    }

    /// Points from `start` to an end, and a bound on what lies past the last one.
    fn march(&self, start: Point, end: f64, mut stride: f64) -> Option<(Vec<Point>, f64)> {
        let (mut points, mut highest) = (vec![start], start.y);
        if end.is_finite() {
            points.extend((end != start.u).then_some(self.point(end)?));
            return Some((points, 0.0));
        }
        for _ in 0..ROUND_LIMIT {
            let last = points[points.len() - 1];
            let next = self.point(last.u + stride.copysign(end))?;
            points.push(next);
            if next.y < (highest - DEPTH).min(last.y - 1.0) {
                // It falls at least as fast from here on. The factor covers the rounding of the slope.
                return Some((points, 2.0 * next.y.exp() * stride / (last.y - next.y)));
            }
            (highest, stride) = (highest.max(next.y), 1.5 * stride);
        }
        None
    }

    fn integral(&self, from: f64, to: f64, centre: f64, stride: f64, tolerance: f64) -> Option<Range> {
        let start = self.point(centre)?;
        let ((mut points, before), (later, after)) =
            (self.march(start, from, stride)?, self.march(start, to, stride)?);
        points.reverse();
        points.extend(&later[1..]);
        let mut cells: Vec<Cell> =
            points.windows(2).map(|pair| self.cell(pair[0], pair[1])).collect::<Option<_>>()?;
        let total = |cells: &[Cell]| cells.iter().fold(Range::ZERO, |sum, cell| sum.plus(cell.area));
        for _ in 0..ROUND_LIMIT {
            let Range { low, high } = total(&cells);
            let allowed = tolerance * low + 1e-100;
            if high - low <= allowed {
                break;
            }
            let (share, mut finer) = (allowed / cells.len() as f64, Vec::new());
            for cell in cells {
                let [left, middle, right] = cell.points;
                match cell.area.high - cell.area.low > share {
                    true => finer.extend([self.cell(left, middle)?, self.cell(middle, right)?]),
                    false => finer.push(cell),
                }
            }
            cells = finer;
        }
        Some(total(&cells).plus(Range { low: 0.0, high: before + after }))
    }
}
