//! Polynomial formulas as SMT problems, and the two ways to answer one: the linked Z3, or another program.

mod external;
mod library;
mod linked;
mod names;
mod numeral;
mod problem;
mod script;
#[cfg(not(feature = "vendored"))]
mod search;
#[cfg(all(test, clippy))]
mod signatures;
#[cfg(test)]
mod tests;

pub use external::External;
pub use linked::{Engine, check, create_context, while_idle, z3_version};
pub use problem::{Encoding, Problem};
pub use script::{Query, Status};

use crate::term::Valuation;

/// What a solver said.
pub enum Answer {
    Unsat,
    /// With the values that it gave, if they were asked for. Those that are irrational are approximated.
    Sat(Valuation),
    Unknown,
}
