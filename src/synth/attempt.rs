//! The attempts of a stage: the ways in which it looks for its clauses.

use std::fmt::Display;

pub use super::miss::{Miss, OrMiss, Tried};
use super::workspace::Workspace;
use crate::system::Condition;

pub struct Stage<'a> {
    /// What it looks for.
    pub sought: &'a str,
    /// What its clauses must meet.
    pub conditions: &'a [Condition],
    /// The most wanted first.
    pub attempts: Vec<Attempt<'a>>,
}

type Propose<'a> = dyn Fn(&Workspace) -> Tried<()> + 'a;

pub struct Attempt<'a> {
    /// Its result is remembered under this, so the name and the draft must settle what it does.
    pub name: String,
    /// Attempts of one group are variants: once one is proved, the others have nothing to add.
    pub group: String,
    /// Adds clauses to the workspace's draft.
    pub propose: Box<Propose<'a>>,
}

impl<'a> Attempt<'a> {
    pub fn new(name: impl Display, propose: impl Fn(&Workspace) -> Tried<()> + 'a) -> Self {
        Self { name: name.to_string(), group: name.to_string(), propose: Box::new(propose) }
    }

    pub fn among(self, group: impl Display) -> Self {
        Self { group: group.to_string(), ..self }
    }
}
