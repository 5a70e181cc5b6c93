//! The decisions that are taken at a point, each with its distance from going another way.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::coordinate::Range;
use crate::system::{Compare, Site, VarId};

/// Some of the three signs.
#[derive(Clone, Copy, PartialEq)]
pub struct Signs(u8);

impl Signs {
    pub fn only(sign: i8) -> Self {
        Self(1 << (sign + 1))
    }

    /// Those of `a - b` at which a comparison of a with b has this value.
    pub fn making(relation: Compare, truth: bool) -> Self {
        let signs = (-1..=1).filter(|sign: &i8| relation.accepts(sign.cmp(&0)) == truth);
        Self(signs.map(|sign| Self::only(sign).0).sum())
    }

    pub fn has(self, sign: i8) -> bool {
        self.0 & Self::only(sign).0 != 0
    }

    pub fn others(self) -> Self {
        Self(!self.0 & 0b111)
    }
}

/// Names a decision, so that it is known again at another point.
pub type Branch = u64;

pub fn name(parts: impl Hash) -> Branch {
    FxBuildHasher.hash_one(parts)
}

/// One decision: a number that was compared with 0. A boolean is -1/2 or 1/2.
#[derive(Clone, Copy)]
pub struct Mark {
    pub branch: Branch,
    pub value: f64,
    pub sign: i8,
    /// The signs that lead to the same decision.
    pub alike: Signs,
    /// The value of the condition. None for a decision inside an operation, such as `min` or a division.
    pub truth: Option<bool>,
    pub is_boolean: bool,
    /// Whether another decision here would leave the assumptions or the invariant.
    pub is_binding: bool,
}

/// What seems wrong at a point.
#[derive(Clone, Copy, PartialEq)]
pub enum Suspicion {
    /// A fact about the state is false, or a clause undefined.
    Fact,
    /// The step is undefined.
    Fault,
    /// The step leaves the invariant.
    Escape,
}

#[derive(Default)]
pub struct Trace {
    pub marks: Vec<Mark>,
    /// The marks of each conjunct of the assumptions and the invariant that is false.
    pub broken: Vec<std::ops::Range<usize>>,
    pub suspicion: Option<Suspicion>,
    /// Whether floats could not follow it to the end.
    pub is_cut_short: bool,
    /// The random choices that were made.
    pub draws: Vec<(Site, Range)>,
    /// The entries of arrays and maps that were read.
    pub indices: Vec<(VarId, f64)>,
    /// Whether it ends with the invariant.
    pub is_head: bool,
    /// The operations that it took.
    pub work: u64,
    pub reads_level: bool,
    /// If a source has fired, the time that it had to do so.
    pub room: Option<f64>,
}

impl Trace {
    /// The part of it up to the last false conjunct. It guides traces that need not take the step.
    pub fn head(&self) -> Self {
        let marks = self.marks[..self.broken.last().map_or(0, |last| last.end)].to_vec();
        Self { marks, indices: self.indices.clone(), is_head: true, ..Self::default() }
    }

    /// The position of a branch's mark. Traces are much alike, so the search starts from a guess.
    pub fn find(&self, branch: Branch, guess: usize) -> Option<usize> {
        let guess = guess.min(self.marks.len());
        (guess..self.marks.len()).chain(0..guess).find(|at| self.marks[*at].branch == branch)
    }

    pub fn mark(&self, branch: Branch) -> Option<&Mark> {
        self.find(branch, 0).map(|at| &self.marks[at])
    }
}
