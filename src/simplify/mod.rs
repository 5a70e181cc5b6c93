//! Simplification beyond the canonical form of terms.

mod factor;
mod fraction;

pub use fraction::{Fractions, lowest_terms};
