//! The clauses and claims of a certificate.

mod claims;
mod clauses;
mod misreading;
mod missing;
mod trend;

pub use missing::missing_clauses;
