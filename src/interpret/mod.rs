//! The concrete semantics: a machine that runs a model. It reads the typed system and shares nothing with the
//! transformer, so that each tests the other.

mod agenda;
mod chance;
mod data;
mod draw;
mod eval;
mod exec;
mod float;
mod fraction;
mod machine;
mod mixed;
mod observe;
mod race;
mod sample;
mod scalar;
pub mod show;
mod stop;
#[cfg(test)]
mod tests;
mod world;

pub use agenda::{Agenda, Ticket};
pub use chance::Chance;
pub use data::{Data, Map, Posted};
pub use float::Float;
pub use machine::Machine;
pub use mixed::Mixed;
pub use sample::{Generator, pick, sample};
pub use scalar::Scalar;
pub use stop::{Breach, Fault, Run, Stop};
pub use world::World;
