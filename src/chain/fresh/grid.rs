//! Encloses the distribution function of a node. Only a sum needs a grid.
//!
//! Moving each operand's chance up to the next point of the grid makes a sum greater, and moving it down makes it less.
//! The two convolutions are done in whole numbers, so they round nothing.

use std::rc::Rc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::plan::{Node, NodeId, Plans};
use crate::chain::Budget;
use crate::number::Interval;

/// The chance 1 in a table. A sum of products of chances then fits into 128 bits.
const CERTAIN: u64 = 1 << 60;

/// No table is begun after this much work, counted in points of tables.
pub const WORK_LIMIT: usize = 3_000_000;

/// Points at the multiples of a power of two. Each node has its own run of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Grid {
    exponent: i32,
    points: usize,
}

/// What a number is compared with.
#[derive(Clone, Copy)]
pub struct Threshold<'a> {
    pub near: Bounds,
    /// The number itself, and whether a tie counts as below it. Without these, an enclosure holds for either way.
    pub exact: Option<(&'a Interval, bool)>,
}

/// At the point `first` + i: P(X < it) ≥ `low[i]` and P(X ≤ it) ≤ `high[i]`. Neither falls.
struct Table {
    first: f64,
    low: Vec<u64>,
    high: Vec<u64>,
}

pub struct Tables<'a> {
    pub plans: Plans,
    tables: FxHashMap<(NodeId, Grid), Option<Rc<Table>>>,
    pub work: usize,
    pub budget: &'a Budget<'a>,
}

impl Grid {
    fn step(self) -> f64 {
        libm::ldexp(1.0, self.exponent)
    }
}

impl Threshold<'_> {
    pub fn float(x: f64) -> Self {
        Self { near: Bounds::point(x), exact: None }
    }
}

impl<'a> Tables<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { plans: Plans::default(), tables: FxHashMap::default(), work: 0, budget }
    }

    pub fn forget(&mut self) {
        self.tables.clear();
        self.work = 0;
    }

    /// The chance that a node lies below x. A sum gets so many points up to x for each of its terms, or half as many.
    pub fn below(&mut self, node: NodeId, x: Threshold, points: usize) -> Bounds {
        let outline = self.plans.outlines[node];
        let reach = (x.near.high - outline.start).max(1e-6 * outline.start.abs()).clamp(1e-30, 1e100);
        let points = points * outline.summands;
        let exponent = (reach / points as f64).log2().ceil() as i32;
        // Each term's table begins up to two points early.
        self.on_grid(node, x, Grid { exponent, points: points + 2 * outline.summands + 2 })
    }

    fn on_grid(&mut self, node: NodeId, x: Threshold, grid: Grid) -> Bounds {
        match &self.plans.nodes[node] {
            Node::Constant(value, near) => {
                match x.exact.and_then(|(x, ties)| Some(((value - x).sign()?, ties))) {
                    Some((order, ties)) => Bounds::point(f64::from(order.is_lt() || order.is_eq() && ties)),
                    None => Bounds {
                        low: f64::from(near.high < x.near.low),
                        high: f64::from(near.low <= x.near.high),
                    },
                }
            }
            Node::Sample(sample) => sample.below(x.near),
            Node::Sum(..) => {
                self.table(node, grid).map_or(Bounds::ANY_CHANCE, |it| it.read(x.near, grid.step()))
            }
            Node::Extreme(operands, _) => {
                let mut events = Vec::with_capacity(operands.len());
                for run in operands.clone().chunk_by(NodeId::eq) {
                    events.extend(std::iter::repeat_n(self.on_grid(run[0], x, grid), run.len()));
                }
                let Node::Extreme(_, diagram) = &self.plans.nodes[node] else { unreachable!("nodes stay") };
                diagram.chance(&events)
            }
        }
    }

    /// None if there is no room or time for it.
    fn table(&mut self, node: NodeId, grid: Grid) -> Option<Rc<Table>> {
        if !self.tables.contains_key(&(node, grid)) {
            let table = self.tabulate(node, grid).map(Rc::new);
            self.tables.insert((node, grid), table);
        }
        self.tables[&(node, grid)].clone()
    }

    fn tabulate(&mut self, node: NodeId, grid: Grid) -> Option<Table> {
        let decisions =
            if let Node::Extreme(_, diagram) = &self.plans.nodes[node] { diagram.size() } else { 0 };
        self.work += grid.points * (1 + decisions / 100);
        if self.work > WORK_LIMIT || self.budget.is_over() {
            return None;
        }
        let table = match self.plans.nodes[node] {
            Node::Sum(a, b) => self.table(a, grid)?.plus(&*self.table(b, grid)?),
            _ => {
                let step = grid.step();
                let first = (self.plans.outlines[node].start / step).floor() - 1.0;
                let at = |i: usize| self.on_grid(node, Threshold::float((first + i as f64) * step), grid);
                Table::new(first, &Vec::from_iter((0..grid.points).map(at)))
            }
        };
        // Within this range, floats hold each point and its number exactly.
        (table.first.abs() < 1e15).then_some(table)
    }
}

impl Table {
    fn new(first: f64, chances: &[Bounds]) -> Self {
        let low = chances.iter().map(|chance| (chance.low * CERTAIN as f64) as u64);
        let high = chances.iter().map(|chance| (chance.high * CERTAIN as f64).ceil() as u64);
        Self { first, low: never_falling(low), high: never_falling(high) }
    }

    fn read(&self, x: Bounds, step: f64) -> Bounds {
        // The quotients are exact unless they underflow, which the two tests mend.
        let (before, after) = ((x.low / step).floor(), (x.high / step).ceil());
        let before = before - f64::from(before * step > x.low) - self.first;
        let after = after + f64::from(after * step < x.high) - self.first;
        let low = if before < 0.0 { 0 } else { self.low[(before as usize).min(self.low.len() - 1)] };
        let high = self.high.get(after.max(0.0) as usize).copied().unwrap_or(CERTAIN);
        (Bounds { low: low as f64, high: high as f64 }.widened(f64::EPSILON) / Bounds::point(CERTAIN as f64))
            .clamped()
    }

    /// Of the sum of two independent numbers.
    fn plus(&self, other: &Self) -> Self {
        let rises = |chances: &[u64]| Vec::from_iter(chances.windows(2).map(|pair| pair[1] - pair[0]));
        // For the lower bound, each rise counts at the end of its cell, and what lies beyond the table is left out.
        let low = convolution(&[vec![self.low[0]], rises(&self.low)].concat(), &other.low);
        // For the upper one it counts at the start, and the rest at the last point. A number that lies before its table
        // may make the sum as small as it likes.
        let rest = CERTAIN - self.high[self.high.len() - 1];
        let high = convolution(&[rises(&self.high), vec![rest]].concat(), &other.high);
        let before = self.high[0] + other.high[0];
        let unit = u128::from(CERTAIN);
        Self {
            first: self.first + other.first,
            low: low.into_iter().map(|sum| (sum / unit) as u64).collect(),
            high: high.into_iter().map(|sum| CERTAIN.min(sum.div_ceil(unit) as u64 + before)).collect(),
        }
    }
}

/// The greatest so far. That keeps a lower bound on a rising function, and any upper bound.
fn never_falling(chances: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut greatest = 0;
    let raise = |chance: u64| {
        greatest = greatest.max(chance);
        greatest
    };
    chances.map(raise).collect()
}

/// For each position j, the sum of `weights[i]`·`values[j − i]`. The weights add up to [`CERTAIN`] at most.
///
/// These sums are the digits of a product in the base 2¹²⁸, as none carries. So fast multiplication finds them all.
fn convolution(weights: &[u64], values: &[u64]) -> Vec<u128> {
    const DIGIT: usize = size_of::<u128>();
    let number = |digits: &[u64]| {
        let bytes: Vec<[u8; DIGIT]> = digits.iter().map(|digit| u128::from(*digit).to_le_bytes()).collect();
        UBig::from_le_bytes(bytes.as_flattened())
    };
    let mut bytes = (number(weights) * number(values)).to_le_bytes().into_vec();
    bytes.resize(DIGIT * values.len(), 0);
    bytes.as_chunks::<DIGIT>().0.iter().map(|digit| u128::from_le_bytes(*digit)).collect()
}
