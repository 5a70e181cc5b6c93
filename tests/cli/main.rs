//! Runs the executable as a user does.

mod check;
mod common;
mod input;
mod lsp;
mod simulate;
mod usage;
