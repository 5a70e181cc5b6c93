//! The search for an inductive invariant.

mod candidates;
mod guesser;
mod inference;

use std::collections::HashSet;

use super::attempt::{Attempt, Stage};
use super::chain::{Chain, STATE_LIMIT};
use super::search::Search;
use super::text::{Draft, Kind, given};
use super::workspace::Workspace;
use crate::system::Condition;
pub use inference::Depth;
use inference::infer;

pub fn attempt<'a>(depth: Depth) -> Attempt<'a> {
    let name = match depth {
        Depth::Linear => "linear guesses",
        Depth::Plain => "plain guesses",
        Depth::Rich => "rich guesses",
    };
    Attempt::new(name, move |ws| infer(ws, depth))
}

/// What `then` makes of the first invariant that it accepts: the user's own, a plain or linear one, a rich one, or a
/// table of the reachable states. Each is proved inductive, to keep the bodies defined, and to meet the further conditions.
pub fn search<T>(
    search: &Search,
    draft: &Draft,
    further: &[Condition],
    then: &mut dyn FnMut(Draft) -> Option<T>,
) -> Option<T> {
    // All later stages rest on this one, so a slow attempt is worth a longer wait.
    let search = search.scaled(2.0);
    let conditions = &[&[Condition::Init, Condition::Invariant, Condition::Defined], further].concat();
    let stage = |attempts| Stage { sought: "the invariant", conditions, attempts };
    let is_given = given(&search.system(draft)?.certificate, Kind::Invariant);
    let own = stage(Vec::from_iter(is_given.then(|| Attempt::new("the given clauses", |_| Ok(())))));
    let plain = stage([Depth::Plain, Depth::Linear].map(|depth| attempt(depth).among("plain")).into());
    let table = |ws: &Workspace| {
        let certificate = ws.certificate();
        let stop = certificate.goal.as_ref().filter(|_| !certificate.always);
        Chain::explore(ws, stop, STATE_LIMIT)?.confine(ws)?;
        infer(ws, Depth::Plain)
    };
    let rich = stage(vec![attempt(Depth::Rich), Attempt::new("a table", table)]);
    let mut tried = HashSet::new();
    let mut once = |draft: Draft| tried.insert(draft.text()).then(|| then(draft))?;
    // Nothing comes after the rich guesses, so to pass them over would only make them begin again.
    let last = search.with_more_work(6);
    let stages = [(&search, own), (&search, plain), (&last, rich)];
    stages.iter().find_map(|(search, stage)| search.run(stage, draft, &mut once))
}
