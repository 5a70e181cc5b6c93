//! Observations that a step computes from its own continuous samples, such as the slowest of ten replies.
//!
//! The interpreter carries such a number as a `term` over the `samples` of its path. No state keeps a term, so a sample
//! is **fresh** only in the step that draws it. `plan` checks that the operands of an observed term are independent, and
//! `grid` encloses its distribution function. The step is then charged with its chance of being early, or late.

mod bounds;
mod diagram;
mod grid;
mod law;
mod mean;
mod plan;
mod samples;
mod term;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use bounds::Bounds;
use grid::{Tables, Threshold, WORK_LIMIT};
use indexmap::IndexSet;
use plan::{Node, NodeId};
use rustc_hash::FxBuildHasher;
pub use samples::{Samples, Value};
pub use term::Term;

use super::Budget;
use super::listing::{Fate, Listing};
use super::obstacle::{Halt, Obstacle};
use super::step::{Cause, Real};
use crate::number::{Interval, Rat};
use crate::system::{Compare, Distribution, Model, Proc, StmtKind};

/// The points of a grid for each term of a sum: at first, and for the rarest observations.
const FIRST_POINTS: usize = 64;
const LEAST_POINTS: usize = 16;

/// Whether a body draws a continuous sample, other than as a delay.
pub fn is_drawn_in(model: &Model) -> bool {
    use Distribution::*;
    let is_discrete = |law: &Distribution<_>| {
        matches!(
            law,
            Dirac(_)
                | Bernoulli(_)
                | UniformInt(..)
                | Geometric(_)
                | Categorical(_)
                | Binomial(..)
                | Poisson(_)
        )
    };
    let mut statements = model.procs.iter().flat_map(Proc::statements);
    statements.any(|it| matches!(&it.kind, StmtKind::Sample(_, draw) if !is_discrete(&draw.distribution)))
}

/// One observation of one outcome of a row.
struct Observation {
    row: usize,
    rate: Bounds,
    /// A position in [`Fresh::values`].
    value: usize,
}

/// What the listed steps observe. Each gain here bounds, for each row, a sum over its observations times their rates.
pub struct Fresh<'a> {
    rows: usize,
    observations: Vec<Observation>,
    values: IndexSet<Real, FxBuildHasher>,
    /// For each value: its node, if it is fresh and has one.
    nodes: Vec<Option<NodeId>>,
    /// For each value: about how often it is observed, beside the commonest.
    shares: Vec<f64>,
    tables: Tables<'a>,
    points: usize,
}

impl<'a> Fresh<'a> {
    /// `occupancy` has an entry for each row of the listing.
    pub fn new(listing: &mut Listing, occupancy: &[f64], budget: &'a Budget<'a>) -> Result<Self, Halt> {
        let (mut observations, mut values) = (Vec::new(), IndexSet::<Real, _>::default());
        let has_samples = is_drawn_in(listing.stepper.store.machine.model);
        for (id, fate) in (0..).zip(&listing.fates).filter(|_| has_samples) {
            let Fate::Listed(row) = *fate else { continue };
            if id % 1024 == 0 && budget.is_over() {
                return Err(Obstacle::stopped().into());
            }
            listing.stepper.step(listing.states.get(id), |_, outcome| {
                let rate = Bounds { low: outcome.rate.value, high: outcome.rate.top };
                observations.extend(outcome.values.iter().map(|value| Observation {
                    row: row as usize,
                    rate: rate.widened(outcome.rate.error + f64::EPSILON),
                    value: values.insert_full(value.clone()).0,
                }));
            })?;
        }
        let mut causes = values.iter().map(|value| value.vague().cause);
        if let Some(erased) = causes.find(|cause| matches!(cause, Cause::Erased(_))) {
            return Err(Halt::Needs(erased, listing.question.span));
        }
        let mut tables = Tables::new(budget);
        let plan = |value: &Real| match value {
            Real::Observed(value) if !budget.is_over() => tables.plans.add(&value.term, &value.samples),
            _ => None,
        };
        let nodes = values.iter().map(plan).collect();
        let mut shares = vec![0.0; values.len()];
        observations.iter().for_each(|it| shares[it.value] += it.rate.high * occupancy[it.row]);
        let commonest = shares.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        shares.iter_mut().for_each(|share| *share /= commonest);
        Ok(Self { rows: occupancy.len(), observations, values, nodes, shares, tables, points: FIRST_POINTS })
    }

    /// Whether the law of some observed value is known here.
    pub fn has_laws(&self) -> bool {
        self.nodes.iter().any(Option::is_some)
    }

    /// Whether the operands of some observed value could not be shown independent.
    pub fn has_refused(&self) -> bool {
        self.values
            .iter()
            .zip(&self.nodes)
            .any(|(value, node)| matches!(value, Real::Observed(_)) && node.is_none())
    }

    /// The constants inside the values, at which their laws may jump.
    pub fn constants(&self) -> impl Iterator<Item = Rat> {
        let constant =
            |node: &Node| if let Node::Constant(value, _) = node { Some(value.hi().clone()) } else { None };
        self.tables.plans.nodes.iter().filter_map(constant)
    }

    /// Makes the grids finer by about this factor. False if that is of no use, or would take too long.
    pub fn refine(&mut self, factor: f64) -> bool {
        let room = WORK_LIMIT.checked_div(2 * self.tables.work).unwrap_or(0);
        let Some(most) = room.checked_ilog2().filter(|most| *most > 0) else { return false };
        self.points <<= (factor.log2().ceil() as u32).clamp(1, most.min(6));
        self.tables.forget();
        true
    }

    /// An error falls as the points grow in number, so the root of a value's share spends them best.
    fn points(&self, value: usize) -> usize {
        ((self.points as f64 * self.shares[value].sqrt()) as usize).next_power_of_two().max(LEAST_POINTS)
    }

    /// A lower bound on the number of fresh observations s with `s relation x`. The relation is an order.
    pub fn counted(&mut self, relation: Compare, x: &Interval) -> Vec<f64> {
        let is_early = matches!(relation, Compare::Le | Compare::Lt);
        let ties = matches!(relation, Compare::Le | Compare::Gt);
        let x = Threshold { near: Bounds::of(x), exact: Some((x, ties)) };
        let values = 0..self.values.len();
        let chance = |value: usize| {
            let Some(node) = self.nodes[value] else { return Bounds::ANY_CHANCE };
            let below = self.tables.below(node, x, self.points(value));
            if is_early { below } else { Bounds::ONE - below }
        };
        let chances: Vec<Bounds> = values.map(chance).collect();
        let [lower, _] = self.gains(&chances);
        lower
    }

    /// Lower and upper bounds on the sum of all observed values. None unless each has a mean, and is never negative.
    pub fn summed(&mut self) -> Option<[Vec<f64>; 2]> {
        let (mut integrals, mut means) = (mean::Integrals::default(), Vec::new());
        for at in 0..self.values.len() {
            let points = self.points(at);
            let (least, mean) = match &self.values[at] {
                _ if self.tables.budget.is_over() => return None,
                Real::Observed(value) => (
                    value.samples.end(&value.term, Ordering::Less)?,
                    mean::mean(value, &mut self.tables, &mut integrals, points)?,
                ),
                known => known.interval().map(|value| (value.lo().clone(), Bounds::of(&value)))?,
            };
            means.push((least >= Rat::ZERO && mean.high < 1e100).then_some(mean)?);
        }
        // Nothing was gone through in a model without samples.
        (!means.is_empty()).then(|| self.gains(&means))
    }

    /// From the amount of each value, which is not negative.
    fn gains(&self, amounts: &[Bounds]) -> [Vec<f64>; 2] {
        let mut gains = vec![Bounds::ZERO; self.rows];
        for Observation { row, rate, value } in &self.observations {
            gains[*row] = gains[*row] + *rate * amounts[*value];
        }
        // The checker takes no gain that may underflow.
        let lower = gains.iter().map(|gain| if gain.low < 1e-150 { 0.0 } else { gain.low });
        let upper = gains.iter().map(|gain| if gain.high == 0.0 { 0.0 } else { gain.high.max(1e-150) });
        [lower.collect(), upper.collect()]
    }
}
