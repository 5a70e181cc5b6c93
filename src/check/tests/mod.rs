//! The checker against the rules of `docs/language.md`.

mod basics;
mod claims;
mod common;
mod laws;
mod lowering;
mod rules;
