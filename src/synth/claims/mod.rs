//! Finds the witnesses of a claim, and the best bound for its `?`.
//!
//! Each witness is a template in the obligation that its rule states. Where Poisson's equation has a solution in the template, the
//! bound is the measure's very value. Otherwise a linear program gives the least bound that the template allows.

mod answer;
mod beyond;
mod bound;
mod climb;
mod growth;
mod lasting;
mod sides;
mod stages;
mod tails;
mod terms;
mod tilt;
mod upstream;
mod vocabulary;

pub use answer::write as write_witnesses;
pub use beyond::{cover, with_sources};
pub use stages::prove;
