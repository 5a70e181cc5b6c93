//! The witnesses of reachability and expected time, and the templates and drifts that they are found with.

mod descent_probability;
pub mod drift;
pub mod quadratic;
pub mod supermartingale;
pub mod template;
pub mod time;
pub mod variant;
