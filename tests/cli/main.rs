//! Runs the executable as a user does.

mod bounds;
mod check;
mod claims;
mod common;
mod examples;
mod explain;
mod faults;
mod input;
mod language;
mod laws;
mod lsp;
mod manual;
mod prove;
mod simulate;
mod solver;
mod synth;
mod usage;
