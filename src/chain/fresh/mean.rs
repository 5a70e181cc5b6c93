//! Encloses the mean of a value. A sum's is the sum of its parts', whether or not they are independent.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::grid::{Tables, Threshold};
use super::plan::{Node, NodeId, Plans};
use super::samples::Value;
use super::term::{Atom, Part, Term};
use crate::number::Interval;

/// The points of a grid that only has to show where the chance lies.
const ROUGH: usize = 16;

/// The means of the nodes so far, each with the points that it was given.
pub type Integrals = FxHashMap<(NodeId, usize), Bounds>;

/// A stretch of the line, with the chances of lying above each of its ends. The loosest is the greatest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    looseness: u64,
    stretch: Bounds,
    above: [Bounds; 2],
}

impl Piece {
    fn new(stretch: Bounds, above: [Bounds; 2]) -> Self {
        let looseness = (stretch.high - stretch.low) * (above[0].high - above[1].low);
        Self { looseness: looseness.abs().to_bits(), stretch, above }
    }

    /// The integral over it of the chance of lying above, which falls.
    fn area(&self) -> Bounds {
        let width = Bounds::point(self.stretch.high) - Bounds::point(self.stretch.low);
        width * Bounds { low: self.above[1].low, high: self.above[0].high }
    }
}

pub fn mean(value: &Value, tables: &mut Tables, integrals: &mut Integrals, points: usize) -> Option<Bounds> {
    let mut sum = Bounds::of(&value.term.constant);
    for Part { atom, factor } in &value.term.parts {
        let mean = match atom {
            Atom::Sample(id) if value.samples.get(*id).is_whole => value.samples.get(*id).law.mean(),
            _ => {
                let term = Term::atom(atom.clone());
                let node = tables.plans.add(&term, &value.samples)?;
                let least = Bounds::of(&Interval::point(value.samples.end(&term, Ordering::Less)?)).low;
                *integrals.entry((node, points)).or_insert_with(|| integral(tables, node, least, points))
            }
        };
        sum = sum + Bounds::of(factor) * mean;
    }
    Some(sum)
}

/// The mean of a node that is at least `least` is that, plus the integral from there on of the chance of lying above.
fn integral(tables: &mut Tables, node: NodeId, least: f64, points: usize) -> Bounds {
    let above = |tables: &mut Tables, x, points| {
        (Bounds::ONE - tables.below(node, Threshold::float(x), points)).clamped()
    };
    let (mut pieces, mut size) = (BinaryHeap::new(), 0.0);
    let (mut end, mut at_end, mut rest) = (least, Bounds::ANY_CHANCE, f64::INFINITY);
    for length in (-40..200).map(|doublings| libm::ldexp(1.0, doublings)) {
        let stretch = Bounds { low: end, high: least + length };
        let piece = Piece::new(stretch, [at_end, above(tables, stretch.high, ROUGH)]);
        (end, at_end, size) = (stretch.high, piece.above[1], size + piece.area().low);
        pieces.push(piece);
        rest = excess(&tables.plans, node, end);
        // Further out, the rounding of the chances would cost more than the rest.
        if rest <= (size / (16 * points) as f64).max(1e-14 * length) {
            break;
        }
    }
    for _ in 0..4 * points {
        let Some(Piece { stretch, above: [first, last], .. }) = pieces.pop() else { break };
        let middle = stretch.low.midpoint(stretch.high);
        let between = above(tables, middle, points);
        pieces.push(Piece::new(Bounds { high: middle, ..stretch }, [first, between]));
        pieces.push(Piece::new(Bounds { low: middle, ..stretch }, [between, last]));
    }
    // A split costs about as much as a point of a table.
    tables.work += 4 * points;
    pieces
        .iter()
        .fold(Bounds::point(least) + Bounds { low: 0.0, high: rest }, |sum, piece| sum + piece.area())
}

/// A bound on the mean of max(node − x, 0).
fn excess(plans: &Plans, node: NodeId, x: f64) -> f64 {
    let bound = match &plans.nodes[node] {
        Node::Constant(_, value) => (*value - Bounds::point(x)).high.max(0.0),
        Node::Sample(sample) => sample.excess(x),
        Node::Sum(a, b) => {
            excess(plans, *a, (x / 2.0).next_down()) + excess(plans, *b, (x / 2.0).next_down())
        }
        Node::Extreme(operands, _) => {
            operands.iter().fold(0.0_f64, |sum, operand| (sum + excess(plans, *operand, x)).next_up())
        }
    };
    bound.next_up()
}
