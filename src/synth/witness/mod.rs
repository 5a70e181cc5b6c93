//! The witnesses of reachability and expected time, and the attempts at each.

mod credit;
mod descent_probability;
mod drift;
mod exemption;
mod falling;
pub mod geometric;
mod network;
mod quadratic;
pub mod ranking;
pub mod region;
pub mod supermartingale;
pub mod tables;
pub mod time;
pub mod variant;
mod ways;
