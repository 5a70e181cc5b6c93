//! The weakest-preexpectation transformer: what one step does to an arbitrary state, whose event queue is
//! unbounded. Its result, [`Outcomes`], is an expectation whose integrals are still to be done.
//!
//! Bodies run forwards on symbolic values, and the two sides of a branch are merged, so the work
//! grows with the text and not with the number of paths.

mod aggregate;
mod amount;
mod arbitrary;
mod assumptions;
mod body;
mod concrete;
mod context;
mod extended;
mod fifo;
mod members;
mod outcomes;
mod pending;
mod read;
mod sample;
mod shared;
mod standing;
mod state;
mod step;
mod survey;
mod unknown;
mod value;

pub use arbitrary::Arbitrary;
pub use body::{Observation, Run};
pub use concrete::Concrete;
pub use context::Context;
pub use outcomes::{Outcomes, Race, Rate};
pub use pending::{Order, Pending, Pool, Sources};
pub use read::Reading;
pub use sample::{Sample, generic};
pub use state::{Dequeued, EventId, State};
pub use step::Arrival;
pub use value::Value;
