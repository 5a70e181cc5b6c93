//! The declarations and statements of a model.

mod declare;
mod dists;
mod draws;
pub mod laws;
mod memoryless;
mod overrides;
mod procs;
mod series;
mod stmt;
mod subroutines;
