//! The Markov chain of a model whose parameters are fixed, as far as a cut: its states, the linear systems on them,
//! and their solutions as tables in a certificate.
//!
//! A state is told by its variables and counts, which must be whole numbers. Either sources alone are pending, with at
//! most one event that is due at once, or else one timed event at a time, which is taken as it is about to fire.

mod choices;
mod exploration;
mod potential;
mod solution;
mod tabulation;

pub use exploration::Chain;
pub use potential::{DIGITS, Potential};
pub use solution::Equation;
pub use tabulation::Rounding;

/// The most states whose steps are taken.
pub const STATE_LIMIT: usize = 6_000;
/// The cuts that are tried, of which the smallest that is good enough is taken.
pub const CUTS: [usize; 4] = [STATE_LIMIT / 64, STATE_LIMIT / 16, STATE_LIMIT / 4, STATE_LIMIT];
