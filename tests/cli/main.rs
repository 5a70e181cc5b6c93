//! Runs the executable as a user does.

mod check;
mod common;
mod input;
mod simulate;
mod lsp;
mod usage;
