//! What to list and what to try. Nothing here is trusted: a bad choice costs time or precision, and nothing else.

pub mod classes;
pub mod descent;
pub mod growth;
pub mod holders;
pub mod likely;
pub mod plan;
pub mod quantile;
pub mod refine;
pub mod views;
