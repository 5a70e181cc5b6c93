//! Proves that discrete-event models reach a goal with probability 1, and bounds the expected time.
#![allow(dead_code, unused_imports)]

mod check;
mod cli;
mod explain;
mod integrate;
mod interpret;
mod lsp;
mod number;
mod prove;
mod report;
mod rules;
mod simplify;
mod simulate;
mod smt;
mod solve;
#[cfg(test)]
mod soundness;
mod source;
mod syntax;
mod synth;
mod system;
mod term;
mod wp;

pub use cli::run_command_line;
