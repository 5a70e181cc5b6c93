//! The concrete semantics: a machine that runs a model. It reads the typed system and shares nothing with the
//! transformer, so that each tests the other.

mod concrete_state;
mod eval;
mod exec;
pub mod law;
mod machine;
mod scalar;
pub mod show;

pub use concrete_state::{Data, Posted, World};
pub use law::{Generator, pick, sample};
pub use machine::{Chance, Fault, Machine, Run, Stop};
pub use scalar::{Float, Scalar};
