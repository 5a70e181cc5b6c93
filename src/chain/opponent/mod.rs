//! Bounds on a measure of a chain in which an opponent picks each rate from an interval, and makes some moves.
//!
//! `lifted` is such a chain, and `drift` checks a bound. `policy` and `contracted` only propose one.

mod contracted;
mod drift;
mod lifted;
mod policy;

pub use drift::Potential;
pub use lifted::{Base, Edge, Lifted, worst};

use super::Budget;
use super::residual::Side;

/// A bound on the long-run amount over the long-run base, which has been checked.
pub struct Bound {
    pub potential: Potential,
    /// Roughly the time that the worst run spends in each row, for each unit of the base.
    pub occupancy: Vec<f64>,
}

/// It gives away about the share `slack`. An upper bound also shows that the base grows for ever.
pub fn bound(chain: &Lifted, side: Side, is_share: bool, slack: f64, budget: &Budget) -> Option<Bound> {
    let bound = policy::propose(chain, side.sign(), is_share, slack, budget)?;
    (bound.potential.sign == side.sign() && bound.potential.holds(chain)).then_some(bound)
}
