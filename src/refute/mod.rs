//! Tries one obligation at one concrete state, on the interpreter's machine.

mod average;
mod examine;
mod facts;
mod finding;
mod mean;
mod outcome_search;
mod quadrature;
mod reachable;
mod replay;
mod script;
#[cfg(test)]
mod tests;
mod witnesses;

pub use examine::{examine, examine_within, expectation};
pub use facts::postable;
pub use finding::{Finding, Violation};
pub use reachable::search;
pub use replay::Quantity;
#[cfg(test)]
pub use {examine::before_step, mean::Estimate};
