//! What one check knows as it goes: the declarations, the local names in sight, and what has been read.

pub mod checker;
mod clause;
pub mod frame;
pub mod reads;
mod scope;
pub mod symbols;
