//! Integration of a piecewise smooth function against a density. The function reports the decisions that it
//! took, so its jumps and kinks are found where those change. Gauss–Kronrod rules take the pieces between.

use super::density::Density;
use super::tally::Tally;
use crate::interpret::{Run, Scalar, Stop};
use crate::refute::script::Mark;

/// The 15-point rule on [−1, 1]: each node that is not negative, its weight, and its weight in the 7-point rule.
const RULE: [(f64, f64, f64); 8] = [
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0),
    (0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9),
    (0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0),
    (0.0, 0.209_482_141_084_727_82, 0.417_959_183_673_469_4),
];
/// How closely a jump is located, relative to the range.
const GAP: f64 = 1e-10;
/// An exponential density is integrated in e^(−x / (STRETCH·mean)), where it is a polynomial.
const STRETCH: f64 = 8.0;
/// How often the range is halved where the function cannot be computed at its far end.
const RETREATS: usize = 4;

struct Node<N> {
    x: f64,
    tally: Tally<N>,
    value: f64,
}

struct Integral<'d, N, F> {
    density: &'d Density,
    function: F,
    gap: f64,
    tolerance: f64,
    /// Roughly the integral of the function's magnitude.
    size: f64,
    sum: Tally<N>,
    /// The decisions on the latest piece.
    latest: Vec<Mark>,
}

pub fn integrate<N: Scalar>(
    density: &Density,
    tolerance: f64,
    function: impl FnMut(f64) -> Run<Tally<N>>,
) -> Run<Tally<N>> {
    let mut cuts = density.cuts.clone();
    let last = cuts.len() - 1;
    let width = cuts[last] - cuts[0];
    let magnitude = cuts[0].abs().max(cuts[last].abs());
    let gap = (GAP * density.spread.min(width)).max(16.0 * f64::EPSILON * magnitude);
    if !(gap > 0.0 && gap < 1e-4 * width) {
        return Err(Stop::Undecided);
    }
    // The ends move in by unequal amounts, which keeps every node off the round numbers where null sets lie.
    let insets = [0.618 * gap, 1.414 * gap];
    cuts[0] += insets[0];
    cuts[last] -= insets[1];
    let mut integral =
        Integral { density, function, gap, tolerance, size: 0.0, sum: Tally::new(), latest: Vec::new() };
    let mut nodes = cuts[..last].iter().map(|x| integral.node(*x)).collect::<Run<Vec<_>>>()?;
    // A function that outgrows floats in the upper tail has that tail cut off earlier.
    let mut end = integral.node(cuts[last]);
    for _ in 0..RETREATS {
        if density.tails[1] && matches!(end, Err(Stop::Undecided)) {
            cuts[last] = cuts[last - 1].midpoint(cuts[last]);
            end = integral.node(cuts[last]);
        }
    }
    nodes.push(end?);
    for ((end, inset), cut_off) in [&nodes[0], &nodes[last]].into_iter().zip(insets).zip(density.tails) {
        let height = (density.at)(end.x);
        integral.sum.add(&N::from_f64(height * inset), &end.tally)?;
        integral.sum.error += height * inset * end.value.abs();
        if cut_off {
            integral.sum.cut_off(height * width, end.value);
        }
        integral.sum.trail.extend(&end.tally.trail);
    }
    let heights = nodes.iter().map(|node| (density.at)(node.x) * node.value.abs());
    integral.size = heights.fold(0.0, f64::max) * density.spread.min(width) / 16.0;
    for pair in nodes.windows(2) {
        integral.between(&pair[0], &pair[1], false)?;
    }
    Ok(integral.sum)
}

/// The first decision on which two runs part, if they do.
fn parting(a: &[Mark], b: &[Mark]) -> Option<usize> {
    a.iter().zip(b).position(|(a, b)| a.side != b.side).or((a.len() != b.len()).then_some(usize::MAX))
}

impl<N: Scalar, F: FnMut(f64) -> Run<Tally<N>>> Integral<'_, N, F> {
    fn node(&mut self, x: f64) -> Run<Node<N>> {
        let tally = (self.function)((self.density.outcome)(x))?;
        Ok(Node { x, value: tally.total().to_f64(), tally })
    }

    /// Adds the integral from `a` to `b`. Guesses at a jump alternate with halving, which `halve` asks for.
    fn between(&mut self, a: &Node<N>, b: &Node<N>, halve: bool) -> Run<()> {
        let width = b.x - a.x;
        if width <= 4.0 * self.gap {
            let mass = width * (self.density.at)(a.x.midpoint(b.x));
            self.sum.error += mass * (a.value - b.value).abs();
            return [a, b].into_iter().try_for_each(|end| self.sum.add(&N::from_f64(mass / 2.0), &end.tally));
        }
        let Some(decision) = parting(&a.tally.trail, &b.tally.trail) else { return self.smooth(a, b) };
        // Where the quantity that was decided on is linear, the secant hits the jump at once.
        let share = a.tally.trail.get(decision).zip(b.tally.trail.get(decision)).map(|(from, to)| {
            let level = from.side.midpoint(to.side).max(from.side.min(to.side) + 1) as f64;
            (level - from.value) / (to.value - from.value)
        });
        let Some(share) = share.filter(|share| !halve && (0.0..=1.0).contains(share)) else {
            let middle = self.node(a.x + 0.4987 * width)?;
            self.between(a, &middle, false)?;
            return self.between(&middle, b, false);
        };
        let guess = a.x + (share * width).clamp(1.5 * self.gap, width - 1.5 * self.gap);
        let (left, right) = (self.node(guess - self.gap)?, self.node(guess + self.gap)?);
        let missed = parting(&left.tally.trail, &right.tally.trail).is_none();
        self.between(a, &left, missed && share > 0.5)?;
        self.between(&left, &right, false)?;
        self.between(&right, b, missed && share <= 0.5)
    }

    /// Adds a piece whose ends took the same decisions.
    fn smooth(&mut self, a: &Node<N>, b: &Node<N>) -> Run<()> {
        let (mut piece, mut coarse, mut fine, mut size) = (Tally::new(), 0.0, 0.0, 0.0);
        let (mut centre, mut highest) = (None, 0f64);
        let offsets =
            RULE.iter().flat_map(|&(offset, fine, coarse)| [(-offset, fine, coarse), (offset, fine, coarse)]);
        for (offset, fine_weight, coarse_weight) in offsets.take(15) {
            let (x, slope) = self.place(a.x, b.x, offset);
            let node = self.node(x)?;
            let inside = x - a.x > self.gap && b.x - x > self.gap;
            if inside && parting(&a.tally.trail, &node.tally.trail).is_some() {
                self.between(a, &node, false)?;
                return self.between(&node, b, false);
            }
            let mass = slope * (self.density.at)(x);
            piece.add(&N::from_f64(fine_weight * mass), &node.tally)?;
            fine += fine_weight * mass * node.value;
            coarse += coarse_weight * mass * node.value;
            size += fine_weight * mass * node.value.abs();
            highest = highest.max(mass * node.value.abs());
            centre = Some(node);
        }
        // Both rules miss a spike at an end, which lies beyond their outermost nodes.
        let height = |end: &Node<N>, offset| {
            self.place(a.x, b.x, offset).1 * (self.density.at)(end.x) * end.value.abs()
        };
        let spike = (height(a, -1.0).max(height(b, 1.0)) - 2.0 * highest).max(0.0);
        let error = (fine - coarse).abs() + spike * (1.0 - RULE[0].0);
        self.size = self.size.max(size);
        if let Some(centre) = centre.filter(|_| error > self.tolerance * self.size + piece.error) {
            self.between(a, &centre, false)?;
            return self.between(&centre, b, false);
        }
        if parting(&self.latest, &a.tally.trail).is_some() {
            self.latest.clone_from(&a.tally.trail);
            self.sum.trail.extend(&self.latest);
        }
        piece.error += error;
        self.sum.add(&N::one(), &piece)
    }

    /// The point between `a` and `b` that stands for an offset in [−1, 1], and how fast it moves with that.
    fn place(&self, a: f64, b: f64, offset: f64) -> (f64, f64) {
        let share = (offset + 1.0) / 2.0;
        if !self.density.decays {
            return (a + share * (b - a), (b - a) / 2.0);
        }
        let scale = STRETCH * self.density.spread;
        let fall = -((a - b) / scale).exp_m1();
        (a - scale * (-share * fall).ln_1p(), scale * fall / (2.0 * (1.0 - share * fall)))
    }
}
