//! The clauses and claims of a certificate.

mod claims;
mod clauses;
mod missing;

pub use missing::missing_clauses;
