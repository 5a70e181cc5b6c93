//! The claim and its witnesses. Any clause may be missing: only `prove` needs them all.

use serde::{Deserialize, Serialize};

use super::{Claim, Clause, ProcId};

#[derive(Clone, Debug, Default)]
pub struct Certificate {
    /// The `reach` clause. Without one it is `goal == 1`, if the model has such a variable and the file has no
    /// `claim`.
    pub goal: Option<Clause>,
    /// Whether the invariant is owed in every state of every run: under `always reach`, and with any `claim`.
    pub always: bool,
    /// Conjoined in order.
    pub invariant: Vec<Clause>,
    pub witnesses: Witnesses,
    /// In these three, `r` is slot 0.
    pub h: Option<Clause>,
    pub d: Option<Clause>,
    pub eps: Option<Clause>,
    /// In the file's order.
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug)]
pub enum Witnesses {
    /// Read between events.
    Global(Box<Witness>),
    /// One for each of [`super::Model::procs`], read as its body is about to run. The procedure's
    /// parameters fill the first slots of each clause.
    PerProc(Vec<Witness>),
}

#[derive(Clone, Debug, Default)]
pub struct Witness {
    pub exempt: Option<Clause>,
    /// In a complete certificate, it is missing only where `exempt` is the literal `true`.
    pub v: Option<Clause>,
    pub u: Option<Clause>,
    pub w: Option<Clause>,
    pub descent: Option<Clause>,
}

impl Default for Witnesses {
    fn default() -> Self {
        Self::Global(Box::default())
    }
}

impl Witnesses {
    /// The witness that is read before `proc` runs or, with none, between events.
    pub fn get(&self, proc: Option<ProcId>) -> Option<&Witness> {
        match (self, proc) {
            (Self::Global(witness), None) => Some(witness),
            (Self::PerProc(witnesses), Some(proc)) => witnesses.get(proc),
            _ => None,
        }
    }

    pub fn all(&self) -> &[Witness] {
        match self {
            Self::Global(witness) => std::slice::from_ref(witness),
            Self::PerProc(witnesses) => witnesses,
        }
    }

    pub fn is_per_proc(&self) -> bool {
        matches!(self, Self::PerProc(_))
    }
}

/// The kinds of obligation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Condition {
    Assumptions,
    Defined,
    Init,
    Invariant,
    Progress,
    A,
    B,
    Ca,
    Cb,
    Time,
    Bound,
    Growth,
    Lasting,
    Start,
    States,
}

impl Condition {
    pub fn name(self) -> &'static str {
        match self {
            Self::Assumptions => "assumptions",
            Self::Defined => "defined",
            Self::Init => "init",
            Self::Invariant => "invariant",
            Self::Progress => "progress",
            Self::A => "A",
            Self::B => "B",
            Self::Ca => "Ca",
            Self::Cb => "Cb",
            Self::Time => "time",
            Self::Bound => "bound",
            Self::Growth => "growth",
            Self::Lasting => "lasting",
            Self::Start => "start",
            Self::States => "states",
        }
    }
}
