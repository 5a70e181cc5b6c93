//! The reasons for which an attempt can miss.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::term::work::EXHAUSTED;
use crate::workers::{CRASHED, INTERNAL_ERROR, TIMED_OUT};

/// Why an attempt proposed nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Miss {
    /// The model or the claim is not of its kind.
    NotApplicable(String),
    /// What there is too much of.
    TooLarge(String),
    /// No values of the unknowns meet the conditions.
    Infeasible,
    /// What exists, perhaps, but has no formula that was found.
    NoClosedForm(String),
    /// The reason of [`crate::term::give_up`], or that memory ran out.
    GaveUp(String),
    OutOfWork,
    OutOfTime,
    /// A panic or a crash.
    Bug(String),
}

pub type Tried<T> = Result<T, Miss>;

impl Miss {
    /// An attempt applies only if something holds. `why` says what is the case otherwise.
    pub fn unless(holds: bool, why: &str) -> Tried<()> {
        holds.then_some(()).or_inapplicable(why)
    }

    /// From the reason for which a worker has no result.
    pub fn of_worker(reason: String) -> Self {
        match reason.as_str() {
            EXHAUSTED => Self::OutOfWork,
            TIMED_OUT => Self::OutOfTime,
            _ if reason.starts_with(INTERNAL_ERROR) || reason.starts_with(CRASHED) => Self::Bug(reason),
            _ => Self::GaveUp(reason),
        }
    }
}

impl Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotApplicable(why) => write!(f, "does not apply: {why}"),
            Self::TooLarge(what) => write!(f, "too large: {what}"),
            Self::Infeasible => write!(f, "no solution"),
            Self::NoClosedForm(what) => write!(f, "no formula for {what}"),
            Self::GaveUp(why) => write!(f, "gave up: {why}"),
            Self::OutOfWork => write!(f, "passed over: out of work"),
            Self::OutOfTime => write!(f, "passed over: out of time"),
            Self::Bug(what) => write!(f, "{what}"),
        }
    }
}

/// Gives the reason for a missing value.
pub trait OrMiss<T> {
    fn or_inapplicable(self, why: &str) -> Tried<T>;
    fn or_no_formula(self, what: &str) -> Tried<T>;
}

impl<T> OrMiss<T> for Option<T> {
    fn or_inapplicable(self, why: &str) -> Tried<T> {
        self.ok_or_else(|| Miss::NotApplicable(why.to_owned()))
    }

    fn or_no_formula(self, what: &str) -> Tried<T> {
        self.ok_or_else(|| Miss::NoClosedForm(what.to_owned()))
    }
}
