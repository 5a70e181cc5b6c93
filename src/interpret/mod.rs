//! The concrete semantics: a machine that runs a model, and on top of it the check of one obligation at one
//! state. It reads the typed system and shares nothing with the transformer, so that each tests the other.

mod average;
mod eval;
mod examine;
mod exec;
mod facts;
mod finding;
mod hunt;
mod law;
mod machine;
mod mean;
mod quadrature;
mod scalar;
mod script;
pub mod show;
#[cfg(test)]
mod tests;
mod trial;
mod witnesses;
mod world;

pub use examine::{examine, examine_within, expectation};
pub use facts::postable;
pub use finding::{Finding, Violation};
pub use law::{Generator, pick, sample};
pub use machine::{Chance, Fault, Machine, Run, Stop};
pub use scalar::{Float, Scalar};
pub use trial::{Breach, Quantity};
pub use world::{Data, Posted, World};
#[cfg(test)]
pub use {examine::before_step, mean::Estimate};
