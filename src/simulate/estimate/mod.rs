//! Estimates of the measures that claims are about, with intervals, and the decisions that they allow.

mod analysis;
mod decision;
mod difference;
mod estimation;
mod lag;
mod long_run;
mod measure;
mod meter;
mod stage;
mod symptoms;
#[cfg(test)]
mod tests;
mod transient;

pub use decision::{Decision, Objective};
pub use difference::{Design, Difference, compare};
pub use estimation::{Budget, Estimate, Estimation, Outcome, RunId};
pub use lag::Lag;
pub use measure::{Quantity, decide, estimate, summarise};
