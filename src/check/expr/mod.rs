//! Expressions: their types, their folding, and what they are lowered to.

mod defs;
pub mod fold;
mod functions;
pub mod observe;
pub mod operators;
mod queues;
mod ranges;
mod standing;
mod tables;
mod typing;
