//! What a run of the prover found, as data.

use serde::{Deserialize, Serialize};

use super::{Theorem, TimeBound};
use crate::solve::Counters;
use crate::source::{Diagnostic, Span};
use crate::system::Condition;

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

/// An obligation, and what became of it.
#[derive(Clone, Debug)]
pub struct Judged {
    pub id: String,
    pub condition: Condition,
    pub procedure: Option<String>,
    pub status: Status,
    pub counterexample: Option<serde_json::Value>,
    /// Why it is unknown.
    pub reason: Option<String>,
    /// The clause or procedure that it is about.
    pub span: Span,
}

/// A query in SMT-LIB, with a name for its file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Script {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub obligations: Vec<Judged>,
    pub diagnostics: Vec<Diagnostic>,
    /// These two are there only with a proof.
    pub theorem: Option<Theorem>,
    pub time_bound: Option<TimeBound>,
    /// Empty unless the solver's settings ask to record.
    pub scripts: Vec<Script>,
    pub statistics: Counters,
}

impl Report {
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            obligations: Vec::new(),
            diagnostics: Vec::new(),
            theorem: None,
            time_bound: None,
            scripts: Vec::new(),
            statistics: Counters::default(),
        }
    }
}
