//! Random runs of a model on the interpreter's machine: statistics, traces and pictures for users, and samples
//! of reachable states for the other stages.

mod batch;
mod explore;
mod params;
mod plot;
mod random;
mod record;
#[cfg(test)]
mod tests;
mod trace;
mod walk;

pub use batch::{Batch, Plan, Summary};
#[cfg(test)]
pub use explore::visit;
pub use explore::{Survey, search, survey};
pub use params::parameters;
pub use record::record;
pub use trace::{Column, columns};
pub use walk::Limits;
