//! Decides formulas: refutes them on a ladder of ever more exact SMT queries, or finds a counterexample.
//!
//! Each way in skolemizes its formula first, so that no fact about one member of a pool reaches under a sum.

mod abstraction;
mod bounds;
mod case;
mod contradiction;
mod decide;
mod denominators;
mod distance;
mod eliminate;
mod enclosure;
mod enumerate;
mod ladder;
mod lemmas;
mod local_search;
mod oracle;
mod pointwise;
mod products;
#[cfg(test)]
mod property_tests;
mod recheck;
mod record;
mod rungs;
mod self_test;
mod solver;
mod sums;
mod test_points;
#[cfg(test)]
mod tests;
mod units;

pub use crate::smt::{Query, z3_version};
pub use recheck::{Opinion, recheck};
pub use self_test::{self_test, test_external};
pub use solver::{Counters, Decision, Settings, Solver};
