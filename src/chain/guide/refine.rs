//! Has a solver propose one correction after another, until a long-run mean is enclosed tightly.

use crate::chain::numerics::Solver;
use crate::chain::residual::Residual;
use crate::chain::{Budget, graph::Chain};

/// The most corrections for one side. Each gains about twelve digits at best.
const LAYER_LIMIT: usize = 40;

/// How far to shrink the spread while the size of the mean is not known yet. It begins gently, since most means are
/// not small, and an iterative solver pays for each digit.
const BLIND_REDUCTIONS: [f64; 3] = [1e-5, 1e-7, 1e-11];

/// Flattens a lower residual and perhaps an upper one, until the spread of each is within a share of its size. What serves the lower one mostly
/// serves the upper one too.
pub fn flatten(
    chain: &Chain,
    solver: &mut Solver,
    sides: &mut [&mut Residual],
    precision: f64,
    budget: &Budget,
) {
    for side in 0..sides.len() {
        let mut stalls = 0;
        for layer in 0..LAYER_LIMIT {
            let (least, greatest) = sides[side].extremes();
            let spread = greatest - least;
            if !spread.is_finite()
                || spread <= precision * least
                || spread < 1e-250
                || stalls == 2
                || budget.is_over()
            {
                break;
            }
            let reduction = match least > spread * 1e-3 {
                true => (0.5 * precision * least / spread).clamp(1e-12, 0.1),
                false => BLIND_REDUCTIONS[layer.min(2)],
            };
            let counted: Vec<f64> =
                sides[side].entries().iter().map(|entry| entry.clamp(least, greatest)).collect();
            let h = solver.flatten(&counted, reduction, &|| budget.is_over());
            if !h.iter().all(|entry| entry.is_finite()) {
                break;
            }
            sides[side..].iter_mut().for_each(|residual| residual.apply(chain, &h));
            let (least, greatest) = sides[side].extremes();
            stalls = if greatest - least < 0.7 * spread { 0 } else { stalls + 1 };
        }
    }
}
