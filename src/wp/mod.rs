//! The weakest-preexpectation transformer: what one step does to an arbitrary state, whose event queue is
//! unbounded. Its result, [`Outcomes`], is an expectation whose integrals are still to be done.
//!
//! Bodies run forwards on symbolic values, and the two sides of a branch are merged, so the work
//! grows with the text and not with the number of paths.

mod amount;
mod arbitrary;
mod body;
mod concrete;
mod context;
mod outcomes;
mod queue;
mod read;
mod sample;
mod standing;
mod step;
mod unknown;
mod value;

pub use arbitrary::Arbitrary;
pub use body::{Observation, Run};
pub use concrete::Concrete;
pub use context::Context;
pub use outcomes::{Outcomes, Race};
pub use queue::{Dequeued, EventId, Pool, State};
#[cfg(test)]
pub use queue::{Order, Pending};
pub use read::Reading;
pub use sample::{Sample, generic};
pub use step::Arrival;
pub use value::Value;
