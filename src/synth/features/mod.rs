//! The features of a model: the quantities that invariants and witnesses are made of.

mod basis;
mod catalog;
mod events;
mod kind;
mod leads;
mod ranges;
mod scan;
mod space;
mod terms;
mod vocabulary;

pub use basis::{Basis, minima, value};
pub use kind::Kind;
pub use space::StateSpace;
pub use vocabulary::{CLOCK, Feature, Features, spread};
