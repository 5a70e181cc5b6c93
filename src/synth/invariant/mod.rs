//! The search for an inductive invariant.

mod candidates;
mod guesser;
mod inference;

use super::search::{Search, Stage};
use super::text::{Draft, Kind};
use super::witness::tables;
use crate::system::Condition;
pub use inference::{Depth, infer};

/// What `then` makes of the first invariant that it accepts: the user's own, a plain, rich or linear one, or a table
/// of the reachable states. Each is proved inductive, to keep the bodies defined, and to meet the further conditions.
pub fn search<T>(
    search: &Search,
    draft: &Draft,
    further: &[Condition],
    then: &mut dyn FnMut(Draft) -> Option<T>,
) -> Option<T> {
    let stage = Stage {
        sought: "the invariant",
        conditions: &[&[Condition::Init, Condition::Invariant, Condition::Defined], further].concat(),
        attempts: 5,
        variants: 1,
        propose: &|ws, attempt| match attempt {
            0 => ws.has(Kind::Invariant).then_some(()),
            1 => infer(ws, Depth::Plain),
            2 => infer(ws, Depth::Rich),
            3 => infer(ws, Depth::Linear),
            _ => tables::reachable(ws).and_then(|()| infer(ws, Depth::Plain)),
        },
    };
    // All later stages rest on this one, so a slow attempt is worth a longer wait.
    Search { patience: search.patience * 2, ..search.with(search.focus, search.options) }
        .run(&stage, draft, then)
}
