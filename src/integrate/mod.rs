//! Closed forms for expectations. Samples are integrated out from the last to the first.
//!
//! Coefficients are symbolic, so a rate that may be zero and an integral that may diverge are case splits.
//! What has no closed form keeps its sample as an unknown, and a bound at every value of it bounds the mean.

mod accrual;
mod continuous;
mod counts;
mod discrete;
mod expectation;
mod factor_out;
mod guards;
mod integrable;
mod integrand;
mod integrator;
mod laws;
mod log_scale;
mod on_path;
mod pieces;
mod pooling;
mod remainder;
mod slices;
#[cfg(test)]
mod tests;
mod triangular;
mod variable;

pub use expectation::{Flow, Mean, flow, mean};
pub use integrable::integrable;
