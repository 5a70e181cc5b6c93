//! Exact rationals, and rigorous enclosures of the reals that are not rational.

/// An exact rational of any size.
pub type Rat = dashu_ratio::RBig;
