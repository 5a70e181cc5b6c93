//! What a machine asks of whoever settles its random choices.

use std::cmp::Ordering;
use std::ops::Range;

use super::data::Posted;
use super::scalar::Scalar;
use super::stop::Run;
use crate::system::{Distribution, ProcId, Site, VarId};

/// Settles the random choices of a run.
pub trait Chance<N: Scalar> {
    /// A sample. The parameters are valid, and the distribution is not `Dirac`.
    fn draw(&mut self, site: Site, distribution: Distribution<N>) -> Run<N>;

    /// Whether a `prob` takes its first branch.
    fn flip(&mut self, site: Site, probability: N) -> Run<bool>;

    /// The first of one or more sources to fire and the wait until then, unless `limit` passes first.
    fn race(&mut self, sources: &[Posted<N>], limit: Option<N>) -> Run<Option<(usize, N)>>;

    /// How many more entries a FIFO has than it shows. Of such a FIFO, an expression can read only `len` and `front`.
    #[inline(always)]
    fn unlisted(&self, _fifo: VarId) -> Option<N> {
        None
    }

    /// How many more events of some procedures are pending than the agenda shows.
    #[inline(always)]
    fn uncounted(&self, _procs: Range<ProcId>) -> Option<N> {
        None
    }

    /// Hears of each decision: `value` lay on this `side`, a sign or a floor.
    fn note(&mut self, _side: i64, _value: impl FnOnce() -> f64) {}

    /// Compares two numbers. Where they hold samples that were left open, that may be a random choice.
    /// Where they are not known, it may be a guess.
    #[inline(always)]
    fn compare(&mut self, a: &N, b: &N) -> Run<Ordering> {
        a.order(b)
    }

    /// A count that rises with each such choice or guess.
    #[inline(always)]
    fn choices(&self) -> usize {
        0
    }
}

/// Compares two numbers, and lets `chance` hear of it.
#[inline(always)]
pub fn decide<N: Scalar>(chance: &mut impl Chance<N>, a: &N, b: &N) -> Run<Ordering> {
    let order = chance.compare(a, b)?;
    chance.note(order as i64, || a.to_f64() - b.to_f64());
    Ok(order)
}
