//! Branch and bound: which piece to split and where, and at which points to look for the worst case.
//!
//! Only this is trusted here: an [`Extreme`] is what the checker has found at a point that meets the assumptions.
//! No choice depends on the clock or on the claim's bound, which only end the work. So `prove` repeats it.

use std::collections::BTreeSet;

use super::cover::Cover;
use super::region::Region;
use super::{Extreme, at_point};
use crate::chain::recipe::Recipe;
use crate::chain::residual::Side;
use crate::chain::{self, Budget, Enclosed, Enclosure, Obstacle};
use crate::number::{Decimal, Direction, Interval, Rat, from_f64, to_f64};
use crate::source::File;
use crate::system::{Bound, Compare, System, Type};

const SPLIT_LIMIT: usize = 30_000;

/// How often each range is halved, on average, before a piece that has no bound is given up.
const BLIND_SPLITS: usize = 7;

/// After so much work, counted in states, a `?` is filled in although the bound is so far from the worst case found.
const GOOD_ENOUGH: [(usize, f64); 3] = [(5_000, 0.01), (30_000, 0.04), (100_000, 0.08)];

pub struct Search<'a> {
    recipe: &'a Recipe<'a>,
    whole: &'a Region,
    budget: &'a Budget<'a>,
    tried: BTreeSet<Region>,
    /// What is known so far. Its extremes are the greatest and the least, and its enclosure means nothing.
    found: Option<Enclosed>,
    /// The most states that a point has needed.
    states: usize,
    sides: Vec<Side>,
}

/// What is remembered of a piece, to choose the next axis.
#[derive(Clone)]
struct History {
    /// For each axis: how much the last split improved the bound, for each unit of width.
    slopes: Vec<f64>,
    depth: usize,
}

/// The system at some point of the ranges. None if there are none, or if a formula would serve the claim better.
pub fn typical(recipe: &Recipe) -> Option<System> {
    let (system, claim) = (recipe.system, recipe.claim);
    let whole = Region::assumed(system)?;
    // Where the model itself says that a chance lies between 0 and 1, that is no question about a range.
    let is_domain = whole.ranges.iter().all(|(_, range)| *range.lo() == Rat::ZERO && *range.hi() <= Rat::ONE)
        && system.model.assumptions.iter().all(|assumption| assumption.span.file != File::Certs);
    let is_numeric =
        claim.inequalities().into_iter().all(|(_, bound)| chain::number(system, bound).is_some());
    let points = if is_numeric && !is_domain { first_points(system, &whole) } else { Vec::new() };
    points.iter().find_map(|point| at_point(system, point))
}

/// The middle and the corners, or a grid if none of those meets the assumptions.
fn first_points(system: &System, whole: &Region) -> Vec<Region> {
    let grid = |values: &dyn Fn(usize) -> Vec<Rat>| {
        (0..whole.ranges.len()).fold(vec![whole.clone()], |points, axis| {
            let each = points
                .iter()
                .flat_map(|point| values(axis).into_iter().map(|value| fixed(point, axis, value)));
            each.take(256).collect()
        })
    };
    let ends = |axis: usize| vec![whole.ranges[axis].1.lo().clone(), whole.ranges[axis].1.hi().clone()];
    let inner =
        |axis: usize| Vec::from([0.5, 0.1, 0.9, 0.3, 0.7].map(|share| inside(system, whole, axis, share)));
    let first_inner = grid(&inner).into_iter().find(|point| at_point(system, point).is_some());
    first_inner.into_iter().chain(grid(&ends).into_iter().take(16)).collect()
}

fn fixed(region: &Region, axis: usize, value: Rat) -> Region {
    let mut region = region.clone();
    region.ranges[axis].1 = Interval::point(value);
    region
}

/// A short number about so far along a range, on a logarithmic scale if that is positive. It is below the high end,
/// unless the range is a point.
fn inside(system: &System, region: &Region, axis: usize, share: f64) -> Rat {
    let (param, range) = &region.ranges[axis];
    let (low, high) = (to_f64(range.lo()), to_f64(range.hi()));
    let aim = if low > 0.0 { low * (high / low).powf(share) } else { low + share * (high - low) };
    let exact = from_f64(aim).unwrap_or_default();
    let short = (1..17).map(|digits| Decimal::new(&exact, digits, Direction::Down).value());
    let mut near =
        short.filter(|it| aim - to_f64(it) <= 0.1 * (aim - low) && range.lo() <= it && it < range.hi());
    let value = near.next().unwrap_or_else(|| range.lo().clone());
    if system.model.params[*param].ty == Type::Real { value } else { value.floor().into() }
}

/// The width of a range, as a share of its size.
fn width(range: &Interval, whole: &Interval) -> f64 {
    let (low, high) = (to_f64(range.lo()), to_f64(range.hi()));
    match *whole.lo() > Rat::ZERO {
        true => (high / low).ln(),
        false => {
            (high - low) / (low.abs().max(high.abs()) + 0.1 * to_f64(&(whole.hi() - whole.lo())) + 1e-300)
        }
    }
}

/// The value that the measure is known to reach, towards a side.
fn reached(enclosure: &Enclosure, side: Side) -> f64 {
    if side == Side::Upper { enclosure.low() } else { enclosure.high() }.map_or(f64::INFINITY, to_f64)
}

impl<'a> Search<'a> {
    /// Fails unless the checker can enclose the measure at the first points that meet the assumptions.
    pub fn new(recipe: &'a Recipe<'a>, whole: &'a Region, budget: &'a Budget<'a>) -> Result<Self, Obstacle> {
        let mut search =
            Self { recipe, whole, budget, tried: BTreeSet::new(), found: None, states: 0, sides: Vec::new() };
        for point in first_points(recipe.system, whole) {
            search.look_at(point)?;
        }
        let none = "no values in the ranges were found that meet all assumptions";
        search.found.is_some().then_some(search).ok_or_else(|| Obstacle::unsuited(none, recipe.claim.span))
    }

    /// Says whether the point is new, and meets the assumptions.
    fn look_at(&mut self, point: Region) -> Result<bool, Obstacle> {
        let is_new = self.tried.insert(point.clone());
        let Some(system) = is_new.then(|| at_point(self.recipe.system, &point)).flatten() else {
            return Ok(false);
        };
        let setting = |(param, value): &(usize, Interval)| {
            let short = Decimal::new(value.lo(), 17, Direction::Down);
            let text = if short.value() == *value.lo() { short.to_string() } else { value.lo().to_string() };
            format!("{} = {text}", system.model.params[*param].name)
        };
        let point = point.ranges.iter().map(setting).collect::<Vec<_>>().join(", ");
        let here =
            chain::enclose(&system, self.recipe.claim, self.budget, &|_| false).map_err(|obstacle| {
                Obstacle { message: format!("{}, at {point}", obstacle.message), ..obstacle }
            })?;
        self.states = self.states.max(here.states);
        let extreme =
            |is_greatest| Extreme { is_greatest, point: point.clone(), enclosure: here.enclosure.clone() };
        let first = || Enclosed {
            extremes: vec![extreme(true), extreme(false)],
            decided_at_start: None,
            is_precise: true,
            is_closed: true,
            ..here.clone()
        };
        let found = self.found.get_or_insert_with(first);
        for (old, side) in found.extremes.iter_mut().zip([Side::Upper, Side::Lower]) {
            if side.sign() * (reached(&here.enclosure, side) - reached(&old.enclosure, side)) > 0.0 {
                *old = extreme(old.is_greatest);
            }
        }
        Ok(true)
    }

    fn found(&mut self) -> &mut Enclosed {
        self.found.as_mut().expect("a search begins with a point")
    }

    /// Splits the weakest piece until its bound is good enough. Gives what is in the way, if a piece has no bound.
    pub fn refine(&mut self, cover: &mut Cover) -> Obstacle {
        let (system, axes) = (self.recipe.system, self.whole.ranges.len());
        self.sides.push(cover.side());
        let mut histories = vec![History { slopes: vec![1e6; axes], depth: 0 }];
        let (mut obstacle, mut work) = (Obstacle::stopped(), 0);
        self.tighten(cover, 0, &mut obstacle);
        loop {
            let (piece, bound) = cover.weakest();
            let (gap, region) = (self.gap(cover.side(), bound), cover.pieces()[piece].region.clone());
            let widths: Vec<f64> = region
                .ranges
                .iter()
                .zip(&self.whole.ranges)
                .map(|(own, whole)| width(&own.1, &whole.1))
                .collect();
            let promise = |axis: &usize| widths[*axis] * histories[piece].slopes[*axis];
            let axis = (0..axes).max_by(|a, b| promise(a).total_cmp(&promise(b))).unwrap_or(0);
            let is_hopeless = widths[axis] < 1e-9
                || histories.len() > SPLIT_LIMIT
                || histories[piece].depth
                    > axes * if bound.is_finite() { 6 * BLIND_SPLITS } else { BLIND_SPLITS };
            if self.is_enough(cover.side(), bound, gap, work) || is_hopeless || self.budget.is_over() {
                self.found().is_precise &= gap <= 0.1;
                self.found().timed_out |= self.budget.is_over();
                return if self.budget.is_over() { Obstacle::stopped() } else { obstacle };
            }
            self.look_into(&region);
            cover.split(piece, axis, &inside(system, &region, axis, 0.5));
            let halves = [piece, histories.len()];
            let bounds = halves.map(|half| self.tighten(cover, half, &mut obstacle));
            let change: f64 = bounds.iter().flatten().map(|new| (new - bound).abs() / 2.0).sum();
            let slope = change / (bound - self.reached(cover.side())).abs() * gap.min(1.0) / widths[axis];
            histories[piece].slopes[axis] = if slope.is_finite() { slope.max(0.02) } else { 1.0 };
            histories[piece].depth += 1;
            histories.push(histories[piece].clone());
            work += 3 * (self.states + 30);
            self.budget.tell("splitting the ranges", self.states);
        }
    }

    /// Gives the piece's bound.
    fn tighten(&mut self, cover: &mut Cover, piece: usize, obstacle: &mut Obstacle) -> Option<f64> {
        cover.pieces()[piece].bound?;
        match cover.tighten(piece, (2 * self.states + 256).min(self.recipe.states)) {
            Ok(chain) => {
                let found = self.found();
                found.states = found.states.max(chain.rows.len() - 2);
                found.is_closed &= chain.rows.iter().flat_map(|row| &row.edges).all(|edge| !edge.is_exit);
            }
            Err(own) => *obstacle = own,
        }
        cover.pieces()[piece].bound
    }

    /// Tries a point of a piece: on the border of the ranges where the piece touches that, or else its middle.
    fn look_into(&mut self, region: &Region) {
        let (mut middle, mut outer) = (region.clone(), region.clone());
        for (axis, ((_, own), (_, whole))) in region.ranges.iter().zip(&self.whole.ranges).enumerate() {
            let value = inside(self.recipe.system, region, axis, 0.5);
            let end = match (own.lo() == whole.lo(), own.hi() == whole.hi()) {
                (true, false) => own.lo(),
                (false, true) => own.hi(),
                _ => &value,
            };
            outer = fixed(&outer, axis, end.clone());
            middle = fixed(&middle, axis, value);
        }
        // A point that cannot be enclosed is just no witness.
        let _ = [outer, middle].into_iter().any(|point| matches!(self.look_at(point), Ok(true)));
    }

    fn reached(&mut self, side: Side) -> f64 {
        reached(&self.found().extremes[usize::from(side == Side::Lower)].enclosure, side)
    }

    /// How far a bound is from the worst case found, as a share of that or of its rest.
    fn gap(&mut self, side: Side, bound: f64) -> f64 {
        let worst = &self.found().extremes[usize::from(side == Side::Lower)].enclosure;
        let excess = side.sign() * (bound - reached(worst, side)) - worst.width();
        match excess {
            _ if !bound.is_finite() => f64::INFINITY,
            _ if excess <= 1e-100 || worst.scale() == 0.0 && excess < 1e-9 => 0.0,
            _ => excess / worst.scale(),
        }
    }

    fn is_enough(&mut self, side: Side, bound: f64, gap: f64, work: usize) -> bool {
        let Recipe { system, claim, precision, .. } = *self.recipe;
        if matches!(claim.bound, Some((_, Bound::Wanted(_)))) {
            return gap <= precision
                || GOOD_ENOUGH.iter().any(|(least, most)| work >= *least && gap <= *most);
        }
        let is_met = |(relation, claimed): (Compare, &_)| {
            let is_own = matches!(relation, Compare::Le | Compare::Lt) == (side == Side::Upper);
            let order =
                chain::number(system, claimed).zip(from_f64(bound)).map(|(it, bound)| bound.cmp(it.lo()));
            !is_own || order.is_some_and(|order| relation.accepts(order))
        };
        let refutes = |extreme: &Extreme| chain::decide(system, claim, &extreme.enclosure) == Some(false);
        gap <= precision.min(1e-4)
            || claim.inequalities().into_iter().all(is_met)
            || self.found().extremes.iter().any(refutes)
    }

    pub fn finish(mut self, enclosure: Enclosure) -> Enclosed {
        let mut found = self.found().clone();
        found
            .extremes
            .retain(|it| self.sides.contains(&if it.is_greatest { Side::Upper } else { Side::Lower }));
        Enclosed { enclosure, states: found.states.max(self.states), ..found }
    }
}
