//! Tries what a proof owes at concrete states, on the interpreter's machine. It knows the forms of obligation, and
//! neither the rules nor the transformer.

mod enclosure;
mod examine;
mod examiner;
mod facts;
mod finding;
mod inequality;
mod law;
mod numeric;
mod operands;
mod outcome_search;
mod place;
mod posts;
mod reachable;
mod rigorous;
mod script;
mod second_look;
mod step;
#[cfg(test)]
mod tests;
mod walk;

pub use examine::{examine, expectation};
pub use finding::{Finding, Violation};
pub use posts::postable;
pub use reachable::reachable;
pub use second_look::{Objection, Review, second_look};
#[cfg(test)]
pub use {
    examine::{before_step, estimate, examine_within},
    numeric::Estimate,
    second_look::neighbour,
    step::Question,
    walk::walk,
};
