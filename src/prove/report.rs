//! What a run of the prover found, as data.

use serde::{Deserialize, Serialize};

use super::formula::Formula;
use super::theorem::Theorem;
use super::time::TimeBound;
use crate::chain::Enclosed;
use crate::number::Direction;
use crate::solve::{Counters, Query};
use crate::source::{Diagnostic, Span};
use crate::system::{Claim, ClaimId, Condition};

/// The answer to a whole claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every obligation holds.
    Proved,
    /// An obligation is false at a state that was checked by evaluation, or the assumptions contradict each other.
    Failed,
    /// The input is not well formed.
    Error,
    /// An obligation is neither proved nor refuted.
    Unknown,
}

impl Verdict {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Failed => "failed",
            Self::Error => "error",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    Failed,
    #[default]
    Unknown,
}

impl From<Status> for Verdict {
    fn from(status: Status) -> Self {
        match status {
            Status::Proved => Self::Proved,
            Status::Failed => Self::Failed,
            Status::Unknown => Self::Unknown,
        }
    }
}

/// An obligation, and what became of it.
#[derive(Clone, Debug)]
pub struct Judged {
    pub id: String,
    pub condition: Condition,
    pub claim: Option<ClaimId>,
    pub procedure: Option<String>,
    pub status: Status,
    pub counterexample: Option<serde_json::Value>,
    /// Why it is unknown.
    pub reason: Option<String>,
    /// The clause or procedure that it is about.
    pub span: Span,
}

/// A claim, and what became of it.
#[derive(Clone, Debug)]
pub struct Claimed {
    /// As written, without its witnesses.
    pub text: String,
    pub status: Status,
    /// What it claims, which holds only if the status says so.
    pub bound: Option<Formula>,
    /// What it says, in a sentence without its full stop.
    pub statement: String,
    /// What the listed states show of its measure, if it has a recipe and its other obligations are proved.
    pub enclosed: Option<Enclosed>,
}

impl Claimed {
    /// One that the prover has not been asked about.
    pub fn open(claim: &Claim) -> Self {
        let text = claim.text.clone();
        Self { text, status: Status::Unknown, bound: None, statement: String::new(), enclosed: None }
    }

    /// A proved lower and a proved upper number for its measure.
    pub fn enclosure(&self) -> Option<[f64; 2]> {
        let listed = self.enclosed.as_ref().and_then(|Enclosed { enclosure, .. }| {
            Some([Direction::Down.float(enclosure.low()?)?, Direction::Up.float(enclosure.high()?)?])
        });
        listed.or_else(|| self.bound.as_ref().filter(|_| self.status == Status::Proved)?.ends)
    }
}

/// What a second solver made of the queries, which go by the names of their scripts.
#[derive(Clone, Debug, Default)]
pub struct Rechecked {
    pub queries: usize,
    pub confirmed: usize,
    pub contradicted: Vec<String>,
    /// Those that it did not decide, each with the reason.
    pub open: Vec<(String, String)>,
}

/// A query in SMT-LIB, with a name for its file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Script {
    pub name: String,
    pub text: String,
}

impl Script {
    pub(super) fn all(stem: &str, comment: &str, queries: &[Query]) -> Vec<Self> {
        let script = |(query, number): (&Query, usize)| Self {
            name: format!("{stem}.{number}.smt2"),
            text: query.script(comment),
        };
        queries.iter().zip(1..).map(script).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub obligations: Vec<Judged>,
    /// In the file's order.
    pub claims: Vec<Claimed>,
    pub diagnostics: Vec<Diagnostic>,
    /// Only a proof can make these two.
    pub theorem: Option<Theorem>,
    pub time_bound: Option<TimeBound>,
    /// Empty unless the solver's settings ask to record.
    pub scripts: Vec<Script>,
    pub statistics: Counters,
    pub rechecked: Option<Rechecked>,
}

impl Report {
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            obligations: Vec::new(),
            claims: Vec::new(),
            rechecked: None,
            diagnostics: Vec::new(),
            theorem: None,
            time_bound: None,
            scripts: Vec::new(),
            statistics: Counters::default(),
        }
    }
}
