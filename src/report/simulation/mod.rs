//! The result of a simulation, as text, diagnostics, JSON and CSV.

pub mod comparison;
mod data;
mod text;
mod warnings;
mod words;

pub use data::{csv_heading, csv_rows, json};
pub use text::text;
pub use warnings::diagnostics;
