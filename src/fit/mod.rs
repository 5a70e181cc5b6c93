//! Fits a mixture of Erlang laws to measured times or to a named law. Nothing here is trusted: the result is text
//! for a model, and proofs are about that model.

mod erlangs;
mod named;
mod numbers;
mod plot;
mod report;
mod search;
mod simplex;
mod table;
mod target;

pub use numbers::DecimalMark;
pub use table::read_file;
pub use target::Target;

use erlangs::Mixture;

/// The most phases that may be asked for.
pub const MOST_PHASES: u32 = 30;

pub struct Fit {
    target: Target,
    /// As it is printed, in the target's unit of time.
    mixture: Mixture,
}

impl Fit {
    /// The best fit with at most `phases` phases or, without that number, the smallest good one.
    pub fn new(target: Target, phases: Option<u32>) -> Self {
        let mixture = match phases {
            Some(phases) => search::best(&target, phases),
            None => search::smallest_good(&target),
        };
        Self { mixture: mixture.rounded(target.mean), target }
    }
}
