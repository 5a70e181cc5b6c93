//! A comparison of samples whose chance is not worked out, as in `if a + b > 5 then 5 else a + b`.
//!
//! The path is run once for each sign of the difference d of the two sides. It goes on only if the sign matters to nothing
//! but observed values, and to each of them as in a `max` or a `min`.

use std::cmp::Ordering;

use super::Packed;
use super::real::Real;
use crate::chain::fresh::{Samples, Term};
use crate::interpret::Scalar;
use crate::number::Rat;

/// The signs, in the order of their runs.
pub const SIGNS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];

/// What came of one of them.
pub struct Prong {
    pub after: (Packed, bool),
    pub samples: Samples,
    pub values: Vec<Real>,
}

/// The values that are observed whatever the sign of `difference` is, which is exact. None if there are none such.
pub fn join(difference: &Term, prongs: &[Prong]) -> Option<Vec<Real>> {
    let [less, equal, greater] = prongs else { return None };
    let is_alike = |other: &Prong| {
        other.after == less.after && other.samples == less.samples && other.values.len() == less.values.len()
    };
    let join_one = |at: usize| {
        let [less, equal, greater] = [less, equal, greater].map(|prong| &prong.values[at]);
        if !matches!(less, Real::Fresh(_)) && less == equal && less == greater {
            return Some(less.clone());
        }
        let slope = |other: &Real| other.terms(less).and_then(|(a, b)| a.minus(&b).ratio(difference));
        // Where d is 0, each value that differs from the first by a multiple of d is the first.
        if equal != less || matches!(less, Real::Fresh(term) if !term.is_exact()) {
            slope(equal)?;
        }
        // The value is less + slope·max(d, 0).
        match slope(greater)?.cmp(&Rat::ZERO) {
            Ordering::Equal => Some(less.clone()),
            direction => less.further(greater, direction),
        }
    };
    (is_alike(equal) && is_alike(greater)).then(|| (0..less.values.len()).map(join_one).collect())?
}
