//! The witnesses of reachability and expected time, and the templates and drifts that they are found with.

pub mod credit;
mod descent_probability;
pub mod drift;
pub mod falling;
pub mod geometric;
mod network;
pub mod quadratic;
pub mod ranking;
pub mod supermartingale;
pub mod tables;
pub mod template;
pub mod time;
pub mod variant;
mod ways;
