//! The Markov chain of a model whose parameters are fixed, as far as a cut: its states, the linear systems on them,
//! and their solutions as tables in a certificate. It serves `reach`, which has no recipe.
//!
//! A state is told by its variables and counts, which must be whole numbers. Either sources alone are pending, with at
//! most one event that is due at once, or else one timed event at a time, which is taken as it is about to fire.

mod choices;
mod exploration;
mod solution;
mod tabulation;

pub use exploration::Chain;
pub use solution::Equation;

/// The most states whose steps are taken.
pub const STATE_LIMIT: usize = 6_000;
