//! Claims about a measure of the run, and the witnesses that each takes.

use super::{Clause, Compare, SeriesId, Type};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Claim {
    /// As written, without the keyword and the witnesses: `mean(wait) <= 2`.
    pub text: String,
    pub measure: Measure,
    /// The relation is never `Ne`. Only `diverges` has none.
    pub bound: Option<(Compare, Bound)>,
    /// Those that are written, each under a name from [`Measure::signatures`].
    pub witnesses: Vec<(&'static str, Clause)>,
    /// From the keyword to the end of the bound, or of the measure if there is none.
    pub span: Span,
    /// What ends the claim: its `;`, or its witnesses with their braces.
    pub end: Span,
}

#[derive(Clone, Debug)]
pub enum Bound {
    /// It reads parameters only.
    Given(Clause),
    /// A `?`.
    Wanted(Span),
}

/// Where a measure takes a number, a boolean has been made an indicator.
#[derive(Clone, Debug)]
pub enum Measure {
    Average(Clause),
    /// The observed value is slot 0.
    Mean(SeriesId, Clause),
    /// The level p reads parameters only.
    Quantile(SeriesId, Clause),
    Frequency(SeriesId),
    Probability(Clause, Horizon),
    Total {
        amount: Amount,
        until: Clause,
    },
    Diverges(Clause),
}

/// How long an event may take to happen.
#[derive(Clone, Debug)]
pub enum Horizon {
    Ever,
    Before(Clause),
    /// It reads parameters only.
    Within(Clause),
}

/// What a step adds to a sum.
#[derive(Clone, Debug)]
pub enum Amount {
    /// The integral of the clause over the step's duration.
    Integral(Clause),
    /// The sum of the clause over the step's observations. The observed value is slot 0.
    Observed(SeriesId, Clause),
}

/// What a witness may be called, and what it is.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: &'static str,
    /// `Real` or `Bool`.
    pub ty: Type,
    pub reads: Reads,
    /// Whether it is written `name(r) = ...`. Then r is slot 0.
    pub takes_level: bool,
    /// Whether `prove` needs it.
    pub is_required: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Parameters,
    /// The state between events.
    State,
}

impl Claim {
    pub fn witness(&self, name: &str) -> Option<&Clause> {
        self.witnesses.iter().find(|(each, _)| *each == name).map(|(_, clause)| clause)
    }
}

impl Measure {
    /// The witnesses that a claim about it takes under a relation.
    pub fn signatures(&self, relation: Option<Compare>) -> Vec<Signature> {
        let number = |name, reads, is_required| Signature {
            name,
            ty: Type::Real,
            reads,
            takes_level: false,
            is_required,
        };
        let g = number("G", Reads::State, true);
        match self {
            Self::Average(_) | Self::Mean(..) | Self::Quantile(..) | Self::Frequency(_) => {
                let is_exact = relation == Some(Compare::Eq);
                vec![
                    g,
                    number("M", Reads::State, is_exact),
                    number("growth", Reads::Parameters, is_exact),
                    number("L", Reads::State, false),
                    number("step", Reads::Parameters, true),
                ]
            }
            Self::Probability(..) | Self::Total { .. } => vec![g],
            Self::Diverges(_) => vec![number("X", Reads::State, true)],
        }
    }
}
