//! The text of a certificate, and of the terms in it.

mod draft;
mod write;

pub use draft::{Block, Draft, Inputs, Kind, given, is_in};
pub use write::{Writer, relation, sum, tight};
