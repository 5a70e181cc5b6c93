//! What the checker says beside the system that it builds: the wording of common errors, warnings, and the outline for
//! editors. It is not trusted, since none of it changes that system.

pub mod errors;
mod exp_function;
mod misreading;
pub mod outline;
mod outlining;
mod trend;
