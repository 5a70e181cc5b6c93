//! The stabilised biconjugate gradient method of van der Vorst.
//!
//! Restarted methods that minimise the residual stall on chains with a drift, where it must grow before it
//! can fall.

use super::blocks::Blocks;
use super::progress::Progress;
use super::vectors::{dot, noise};

/// A short minimising step would spoil the next coefficients, so it is taken as if the angle between the
/// residual and its image had at least this cosine (Sleijpen and van der Vorst).
const LEAST_COSINE: f64 = 0.3;
/// The shadow vector repeats itself after this many entries, so that it stays in the cache.
const SHADOW_PERIOD: usize = 4099;

/// The matrix of a preconditioned system.
pub trait Operator {
    fn apply(&mut self, vector: &[f64], product: &mut [f64]);

    /// The change of the solution that has the product of the last call of `apply`, which was given `vector`.
    fn step<'a>(&'a self, vector: &'a [f64]) -> &'a [f64];

    /// The spread that a residual of this system leaves in Poisson's equation. It may be underestimated,
    /// but not so far that it seems to meet the goal.
    fn spread(&self, residual: &[f64], goal: f64) -> f64;
}

/// Iterates from 0 until `progress` ends it or the method breaks down. `residual` is the right-hand side.
pub fn solve(
    operator: &mut impl Operator,
    mut residual: Vec<f64>,
    blocks: Blocks,
    progress: &mut Progress,
) -> Vec<f64> {
    let size = residual.len();
    // The usual choice, the first residual, breaks down when the reward is 0 in nearly all states.
    let shadow: Vec<f64> = (0..SHADOW_PERIOD.min(size)).map(|at| noise(at) - 0.5).collect();
    let project = |vector: &[f64]| -> f64 {
        let sum = |block: &[f64]| {
            block.chunks(SHADOW_PERIOD).map(|run| dot(&shadow[..run.len()], run)).sum::<f64>()
        };
        blocks.map(blocks.split(vector), sum).iter().sum()
    };
    let mut solution = vec![0.0; size];
    let mut direction = residual.clone();
    let (mut image, mut residual_image) = (vec![0.0; size], vec![0.0; size]);
    let mut rho = project(&residual);
    loop {
        operator.apply(&direction, &mut image);
        let alpha = rho / project(&image);
        if !alpha.is_finite() {
            return solution;
        }
        blocks.add_scaled(&mut solution, alpha, operator.step(&direction));
        blocks.add_scaled(&mut residual, -alpha, &image);

        operator.apply(&residual, &mut residual_image);
        let omega = minimizing_step(&residual, &residual_image, blocks);
        if !omega.is_finite() {
            return solution;
        }
        blocks.add_scaled(&mut solution, omega, operator.step(&residual));
        blocks.add_scaled(&mut residual, -omega, &residual_image);
        if !progress.goes_on(operator.spread(&residual, progress.goal)) {
            return solution;
        }

        let previous_rho = std::mem::replace(&mut rho, project(&residual));
        let beta = rho / previous_rho * alpha / omega;
        let parts = blocks.split_mut(&mut direction).zip(blocks.split(&residual)).zip(blocks.split(&image));
        blocks.map(parts, |((direction, residual), image)| {
            for ((direction, residual), image) in direction.iter_mut().zip(residual).zip(image) {
                *direction = residual + beta * (*direction - omega * image);
            }
        });
    }
}

/// The multiple of `image` that is nearest to `residual`, unless that is very short.
fn minimizing_step(residual: &[f64], image: &[f64], blocks: Blocks) -> f64 {
    let parts = blocks.split(residual).zip(blocks.split(image));
    let sums = blocks
        .map(parts, |(residual, image)| [dot(residual, image), dot(image, image), dot(residual, residual)]);
    let [across, image_square, residual_square] =
        [0, 1, 2].map(|at| sums.iter().map(|sum| sum[at]).sum::<f64>());
    let shortest = LEAST_COSINE * (residual_square / image_square).sqrt();
    (across / image_square).abs().max(shortest).copysign(across)
}
