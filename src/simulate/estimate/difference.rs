//! How a measure differs between two designs that are run on common random numbers.

use super::estimation::{Budget, Estimate, Estimation, Replay};
use super::measure::Quantity;
use crate::simulate::statistics::radius;
use crate::system::{Model, Value};

/// Keeps the paired runs apart from those that chose their size.
const SEED_SHIFT: u64 = 0x5851_f42d_4c95_7f2d;

#[derive(Clone, Copy)]
pub struct Design<'a> {
    pub model: &'a Model,
    pub params: &'a [Value],
    pub quantity: Quantity<'a>,
}

pub struct Difference {
    /// Of each design.
    pub estimations: [Estimation; 2],
    /// The second less the first, if both have an estimate.
    pub estimate: Option<Estimate>,
}

/// Each design first shows how many runs it needs and how long, and both then make as many as the needier one.
pub fn compare(designs: [Design; 2], budget: &Budget) -> Difference {
    let estimate =
        |design: Design, budget: &Budget| design.quantity.estimate(design.model, design.params, budget);
    // Paired runs are slower, and are made for both designs.
    let pilots =
        [(designs[0], 8), (designs[1], 7)].map(|(design, shares)| estimate(design, &budget.in_time(shares)));
    if pilots.iter().any(|pilot| pilot.estimate.is_none()) {
        return Difference { estimations: pilots, estimate: None };
    }
    let (runs, length) = (pilots[0].runs.max(pilots[1].runs), pilots[0].length.max(pilots[1].length));
    let estimations = [0, 1].map(|side| {
        let replay = Some(Replay { runs, length, is_levelled: pilots[side].is_levelled });
        let seed = budget.seed.wrapping_add(SEED_SHIFT);
        estimate(designs[side], &Budget { replay, seed, work: budget.work.saturating_mul(16), ..*budget })
    });
    match paired(&estimations) {
        Some(estimate) => Difference { estimations, estimate: Some(estimate) },
        None => Difference { estimate: unpaired(&pilots), estimations: pilots },
    }
}

fn around(mean: f64, radius: f64) -> Estimate {
    Estimate { mean, ci95: [mean - radius, mean + radius] }
}

fn paired([first, second]: &[Estimation; 2]) -> Option<Estimate> {
    let (before, after) = (first.estimate?.mean, second.estimate?.mean);
    let spread = radius(first.residuals.iter().zip(&second.residuals).map(|(before, after)| after - before));
    // The designs may differ at a step that is too rare to have been seen.
    let unseen = 3.0 * before.abs().max(after.abs()) / first.events.max(first.runs) as f64;
    let is_paired = first.residuals.len() == second.residuals.len() && spread.is_finite();
    is_paired.then(|| around(after - before, spread.max(unseen)))
}

/// Where the paired runs failed. It holds however the two estimates are correlated.
fn unpaired([first, second]: &[Estimation; 2]) -> Option<Estimate> {
    let (before, after) = (first.estimate?, second.estimate?);
    Some(around(after.mean - before.mean, before.radius() + after.radius()))
}
