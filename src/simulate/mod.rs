//! Random runs of a model on the interpreter's machine: estimates, traces and pictures for users, and samples of
//! reachable states for the other stages.

mod batch;
mod engine;
mod estimate;
mod histogram;
mod parallel;
mod params;
pub mod plot;
mod random;
mod record;
mod simulation;
mod statistics;
mod survey;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod walk;

pub use batch::{Batch, Plan, Summary};
pub use engine::Excess;
pub use estimate::{
    Budget, Decision, Design, Estimate, Estimation, Lag, Objective, Outcome, Quantity, compare, decide,
    estimate, summarise,
};
pub use params::{parameters, value_of};
pub use random::Random;
pub use record::record;
pub use simulation::{Bound, ClaimEstimate, Comparison, Contrast, SeriesSummary, Simulation, is_stated};
pub use survey::{Survey, survey};
pub use sweep::{Setting, Sweep};
pub use trace::{Column, columns};
pub use walk::Limits;
