//! Runs the executable as a user does.

mod case;
mod cases;
mod check;
mod common;
mod examples;
mod explain;
mod export;
mod fit;
mod import;
mod input;
mod lsp;
mod manual;
mod prove;
mod ranges;
mod reports;
mod simulate;
mod solver;
mod synth;
mod usage;
