//! Random runs of a model on the interpreter's machine: statistics, traces and pictures for users, and samples
//! of reachable states for the other stages.

mod batch;
mod params;
mod plot;
mod random;
mod record;
mod survey;
#[cfg(test)]
mod tests;
mod trace;
mod visit;
mod walk;

pub use batch::{Batch, Plan, Summary};
pub use params::parameters;
pub use random::Random;
pub use record::record;
pub use survey::{Survey, survey};
pub use trace::{Column, columns};
pub use visit::visit;
pub use walk::Limits;
