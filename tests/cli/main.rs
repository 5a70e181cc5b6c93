//! Runs the executable as a user does.

mod check;
mod common;
mod examples;
mod explain;
mod input;
mod lsp;
mod manual;
mod prove;
mod simulate;
mod solver;
mod synth;
mod usage;
