//! Turns a term into a plan for its law. This is where independence is checked.

use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::bounds::Bounds;
use super::diagram::{Builder, Diagram, Formula};
use super::law::{Law, Sides};
use super::samples::Samples;
use super::term::{Atom, Extreme, Part, SampleId, Term};
use crate::number::{Interval, Rat};

/// A grid begins where about this chance lies below it.
const NEGLIGIBLE: f64 = 1e-16;

/// The position of a node among the [`Plans`].
pub type NodeId = usize;

/// A law. The nodes that it names stand for independent numbers, also where it names one twice.
#[derive(PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Interval, Bounds),
    Sample(Scaled),
    Sum(NodeId, NodeId),
    /// It lies below a point if the diagram holds, whose events are that these do.
    Extreme(Vec<NodeId>, Diagram),
}

/// `factor`·X + `offset`, for a sample X that lies between two ends. The sign of the factor is known.
#[derive(PartialEq, Eq, Hash)]
pub struct Scaled {
    law: Law,
    ends: [Sides; 2],
    factor: Bounds,
    offset: Bounds,
}

/// What guides the choice of a node's grid. Nothing rests on it.
#[derive(Clone, Copy)]
pub struct Outline {
    /// Hardly any chance of the node, or of an operand of it, lies below this.
    pub start: f64,
    /// The number of terms in its longest sum.
    pub summands: usize,
}

/// Equal laws share a node, and with it their work.
#[derive(Default)]
pub struct Plans {
    pub nodes: IndexSet<Node, FxBuildHasher>,
    pub outlines: Vec<Outline>,
}

impl Scaled {
    /// The chance that it lies below x.
    pub fn below(&self, x: Bounds) -> Bounds {
        let ([first, last], here) = (self.ends, self.law.at((x - self.offset) / self.factor));
        let part = if self.factor.low > 0.0 { first.up_to(here) } else { here.up_to(last) };
        (part / first.up_to(last)).clamped()
    }

    /// A bound on the mean of max(it − x, 0).
    pub fn excess(&self, x: f64) -> f64 {
        let size = if self.factor.low > 0.0 { self.factor } else { -self.factor };
        let ([first, last], x) = (self.ends, (Bounds::point(x) - self.offset) / size);
        let excess = if x.low > 0.0 { self.law.excess(x) } else { f64::INFINITY };
        (size * Bounds::point(excess) / first.up_to(last)).high
    }

    fn start(&self) -> f64 {
        let (mut low, mut high) = (-1e100_f64, 1e100_f64);
        // Halving in this scale finds the exponent first, and then the digits.
        for _ in 0..64 {
            let middle = (low * 1e30).asinh().midpoint((high * 1e30).asinh()).sinh() / 1e30;
            *(if self.below(Bounds::point(middle)).low <= NEGLIGIBLE { &mut low } else { &mut high }) =
                middle;
        }
        low
    }
}

impl Plans {
    /// None if two operands share a sample, other than as equal operands of `max` and `min`.
    pub fn add(&mut self, term: &Term, samples: &Samples) -> Option<NodeId> {
        let [one, zero] = [Rat::ONE, Rat::ZERO].map(Interval::point);
        Planner { plans: self, samples, used: FxHashSet::default() }.term(term, &one, &zero)
    }

    fn insert(&mut self, node: Node) -> NodeId {
        let (id, is_new) = self.nodes.insert_full(node);
        if is_new {
            let of = |id: &NodeId| self.outlines[*id];
            let outline = match &self.nodes[id] {
                Node::Constant(_, value) => Outline { start: value.low, summands: 1 },
                Node::Sample(sample) => Outline { start: sample.start(), summands: 1 },
                Node::Sum(a, b) => {
                    Outline { start: of(a).start + of(b).start, summands: of(a).summands + of(b).summands }
                }
                Node::Extreme(operands, _) => Outline {
                    start: operands.iter().map(|id| of(id).start).fold(f64::INFINITY, f64::min),
                    summands: operands.iter().map(|id| of(id).summands).fold(1, usize::max),
                },
            };
            self.outlines.push(outline);
        }
        id
    }

    /// By halves, so that a sum of many like terms takes few nodes.
    fn sum(&mut self, terms: &[NodeId]) -> NodeId {
        if let [only] = terms {
            return *only;
        }
        let (first, second) = terms.split_at(terms.len() / 2);
        let sum = Node::Sum(self.sum(first), self.sum(second));
        self.insert(sum)
    }
}

struct Planner<'a> {
    plans: &'a mut Plans,
    samples: &'a Samples,
    /// Each sample gets into one node only. So the operands of any node are functions of different samples.
    used: FxHashSet<SampleId>,
}

/// The operands of a nest of `max` and `min`. Equal ones count once.
#[derive(Default)]
struct Nest {
    builder: Builder,
    operands: Vec<Rc<Term>>,
    positions: FxHashMap<Rc<Term>, usize>,
}

impl Planner<'_> {
    /// The node of `scale`·term + `shift`.
    fn term(&mut self, term: &Term, scale: &Interval, shift: &Interval) -> Option<NodeId> {
        let mut offset = &(scale * &term.constant) + shift;
        if term.parts.is_empty() {
            return Some(self.plans.insert(Node::Constant(offset.clone(), Bounds::of(&offset))));
        }
        let mut nodes = Vec::new();
        for Part { atom, factor } in &term.parts {
            // The first part takes the constant along.
            let own = std::mem::replace(&mut offset, Interval::point(Rat::ZERO));
            nodes.push(self.atom(atom, &(scale * factor), &own)?);
        }
        nodes.sort_unstable();
        Some(self.plans.sum(&nodes))
    }

    fn atom(&mut self, atom: &Atom, scale: &Interval, shift: &Interval) -> Option<NodeId> {
        let factor = Some(Bounds::of(scale)).filter(|factor| factor.low > 0.0 || factor.high < 0.0)?;
        let node = match atom {
            Atom::Sample(id) => {
                let sample = self.used.insert(*id).then(|| self.samples.get(*id))?;
                Node::Sample(Scaled {
                    law: sample.law,
                    ends: sample.ends(),
                    factor,
                    offset: Bounds::of(shift),
                })
            }
            Atom::Extreme(extreme) => {
                // A negative factor turns each `max` into a `min`.
                let (mut nest, upward) = (Nest::default(), scale.sign()?);
                let root = nest.formula(extreme, upward)?;
                let operands = nest.operands.iter().map(|operand| self.term(operand, scale, shift));
                Node::Extreme(operands.collect::<Option<_>>()?, nest.builder.finish(root))
            }
        };
        Some(self.plans.insert(node))
    }
}

impl Nest {
    fn formula(&mut self, extreme: &Extreme, upward: Ordering) -> Option<Formula> {
        let mut formula = None;
        for operand in &extreme.operands {
            let own = match operand.extreme() {
                Some(inner) => self.formula(inner, upward)?,
                None => self.event(operand),
            };
            formula = Some(self.builder.join(extreme.direction == upward, formula.unwrap_or(own), own)?);
        }
        formula
    }

    fn event(&mut self, operand: &Rc<Term>) -> Formula {
        let next = self.operands.len();
        let position =
            if operand.is_exact() { *self.positions.entry(operand.clone()).or_insert(next) } else { next };
        if position == next {
            self.operands.push(operand.clone());
        }
        self.builder.event(position)
    }
}
