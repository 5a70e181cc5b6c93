//! Finds the witnesses of a claim, and the best bound for its `?`.
//!
//! Each witness is a template whose drift must balance. Where Poisson's equation has a solution in the template, the
//! bound is the measure's very value. Otherwise a linear program gives the least bound that the template allows.

mod answer;
mod beyond;
mod escape;
mod growth;
mod lasting;
mod long_run;
mod ratio;
mod sides;
mod stages;
mod stopped;
mod sums;
mod tilt;
mod vocabulary;

pub use answer::write as write_witnesses;
pub use beyond::{cover, with_sources};
pub use stages::prove;
