//! Whether runs bear a claim out.

use super::estimation::{Estimation, Outcome};
use crate::simulate::params::value_of;
use crate::system::{Claim, Compare, Model, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Holds,
    Violated,
    Undecided,
}

impl Decision {
    /// The word for it in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Violated => "violated",
            Self::Undecided => "undecided",
        }
    }

    /// That of several claims together.
    pub fn of_all(decisions: impl IntoIterator<Item = Self>) -> Self {
        decisions.into_iter().fold(Self::Holds, |all, next| match (all, next) {
            (Self::Violated, _) | (_, Self::Holds) => all,
            _ => next,
        })
    }
}

/// One inequality on a measure.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub relation: Compare,
    pub bound: f64,
}

/// What a claim says of its measure, in numbers.
#[derive(Clone, Copy, Debug)]
pub struct Objective {
    pub lower: Option<Side>,
    pub upper: Option<Side>,
}

impl Objective {
    /// None for a `?`, for `diverges`, and where a bound is undefined.
    pub fn of(model: &Model, params: &[Value], claim: &Claim) -> Option<Self> {
        let mut objective = Self { lower: None, upper: None };
        for (relation, bound) in claim.inequalities() {
            let is_lower = matches!(relation, Compare::Ge | Compare::Gt);
            let place = if is_lower { &mut objective.lower } else { &mut objective.upper };
            *place = Some(Side { relation, bound: value_of(model, params, bound)? });
        }
        objective.sides().next().map(|_| objective)
    }

    pub fn sides(self) -> impl Iterator<Item = Side> {
        self.lower.into_iter().chain(self.upper)
    }

    /// A side that the runs rule out.
    pub fn contradicted(self, estimation: &Estimation) -> Option<Side> {
        self.sides().find(|side| estimation.contradicts(side.relation, side.bound))
    }

    pub fn judge(self, estimation: &Estimation) -> Decision {
        // A long-run claim says that runs go on for ever, and an upper bound on a total that they reach its end.
        let stops_early =
            matches!(estimation.outcome, Outcome::Stuck) || (estimation.stuck > 0 && self.upper.is_some());
        let accepts = |side: Side| {
            let mut ends = estimation.sure_range.into_iter();
            ends.all(|end| end.partial_cmp(&side.bound).is_some_and(|order| side.relation.accepts(order)))
        };
        if stops_early || self.contradicted(estimation).is_some() {
            Decision::Violated
        } else if estimation.stuck == 0 && self.sides().all(accepts) {
            Decision::Holds
        } else {
            Decision::Undecided
        }
    }

    /// How many times the work would likely decide it, if the estimate stayed where it is.
    pub(super) fn growth(self, estimation: &Estimation) -> Option<f64> {
        let (mean, [low, high]) = (estimation.estimate?.mean, estimation.sure_range);
        let shortfall =
            |side: Side| (if side.bound < mean { low } else { high } - mean) / (side.bound - mean);
        Some(1.5 * self.sides().map(shortfall).fold(0.0, f64::max).powi(2))
    }
}

/// A sequential test: runs go on until the objective is decided.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub objective: Objective,
    /// The chance of a wrong decision that is allowed.
    pub risk: f64,
}

impl Test {
    /// The risk that one end of the range may take at the first look at the runs, the second and so on. These add up
    /// to the whole, so the test may stop at whichever look decides.
    pub(super) fn risk_at(self, look: u32) -> f64 {
        self.risk / self.objective.sides().count() as f64 / (f64::from(look) * f64::from(look + 1))
    }
}
