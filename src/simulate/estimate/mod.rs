//! Estimates of the measures that claims are about, with intervals.

mod analysis;
mod estimation;
mod long_run;
mod measure;
mod meter;
mod stage;
#[cfg(test)]
mod tests;
mod transient;

pub use estimation::{Budget, Estimate, Estimation, Outcome, RunId};
pub use measure::{estimate, summarise};
