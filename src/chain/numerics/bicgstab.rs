//! The stabilised biconjugate gradient method of van der Vorst.

use super::progress::Progress;
use super::tune;
use super::vectors::{add_scaled, dot, noise};

pub trait Operator {
    fn apply(&mut self, vector: &[f64], product: &mut [f64]);
    /// About the spread that a residual of this system leaves in Poisson's equation.
    fn spread(&self, residual: &[f64]) -> f64;
}

/// Iterates from 0 until `progress` ends it. `residual` is the right-hand side.
pub fn solve(operator: &mut impl Operator, mut residual: Vec<f64>, progress: &mut Progress) -> Vec<f64> {
    let size = residual.len();
    let least_cosine = tune("COS", 0.3);
    // The usual choice, the first residual, breaks down when the reward is 0 in nearly all states.
    let shadow: Vec<f64> = (0..size).map(|at| noise(at) - tune_shift()).collect();
    let mut solution = vec![0.0; size];
    let mut direction = residual.clone();
    let (mut image, mut smoothed) = (vec![0.0; size], vec![0.0; size]);
    let mut rho = dot(&shadow, &residual);
    loop {
        operator.apply(&direction, &mut image);
        let alpha = rho / dot(&shadow, &image);
        if !alpha.is_finite() {
            return solution;
        }
        add_scaled(&mut residual, -alpha, &image);
        operator.apply(&residual, &mut smoothed);
        let (across, square) = (dot(&smoothed, &residual), dot(&smoothed, &smoothed));
        let ratio = (dot(&residual, &residual) / square).sqrt();
        // A short step would spoil the next coefficients, so it is lengthened (Sleijpen and van der Vorst).
        let omega = (across / square).abs().max(least_cosine * ratio).copysign(across);
        if !omega.is_finite() {
            add_scaled(&mut solution, alpha, &direction);
            return solution;
        }
        for at in 0..size {
            solution[at] += alpha * direction[at] + omega * residual[at];
            residual[at] -= omega * smoothed[at];
        }
        if !progress.goes_on(operator.spread(&residual)) {
            return solution;
        }
        let next_rho = dot(&shadow, &residual);
        let beta = next_rho / rho * alpha / omega;
        rho = next_rho;
        for at in 0..size {
            direction[at] = residual[at] + beta * (direction[at] - omega * image[at]);
        }
    }
}
fn tune_shift() -> f64 {
    static S: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
    *S.get_or_init(|| tune("SH", 0.5))
}
