//! What the user reads: results and diagnostics as text and as JSON. Nothing here prints.

pub mod diagnostic;
mod excerpt;
pub mod proof;
pub mod simulation;
pub mod synthesis;
