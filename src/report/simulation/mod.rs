//! The result of a simulation, as text, diagnostics, JSON and CSV.

mod data;
mod text;
mod warnings;
mod words;

pub use data::{csv, json};
pub use text::text;
pub use warnings::diagnostics;
