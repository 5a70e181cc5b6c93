//! The search for an inductive invariant.

mod candidates;
mod guesser;
mod inference;

use std::collections::HashSet;

use super::search::{Search, Stage};
use super::text::{Draft, Kind, given};
use super::witness::tables;
use crate::system::Condition;
pub use inference::{Depth, infer};

/// What `then` makes of the first invariant that it accepts: the user's own, a plain or linear one, a rich one, or a
/// table of the reachable states. Each is proved inductive, to keep the bodies defined, and to meet the further conditions.
pub fn search<T>(
    search: &Search,
    draft: &Draft,
    further: &[Condition],
    then: &mut dyn FnMut(Draft) -> Option<T>,
) -> Option<T> {
    // All later stages rest on this one, so a slow attempt is worth a longer wait.
    let search = search.waiting(search.patience * 2);
    let own = Stage {
        sought: "the invariant",
        conditions: &[&[Condition::Init, Condition::Invariant, Condition::Defined], further].concat(),
        attempts: usize::from(given(&search.system(draft)?.certificate, Kind::Invariant)),
        variants: 1,
        propose: &|_, _| Some(()),
    };
    let plain = Stage {
        attempts: 2,
        variants: 2,
        propose: &|ws, at| infer(ws, [Depth::Plain, Depth::Linear][at]),
        ..own
    };
    let rich = Stage {
        attempts: 2,
        propose: &|ws, attempt| match attempt {
            0 => infer(ws, Depth::Rich),
            _ => tables::reachable(ws).and_then(|()| infer(ws, Depth::Plain)),
        },
        ..own
    };
    let mut tried = HashSet::new();
    let mut once = |draft: Draft| tried.insert(draft.text()).then(|| then(draft))?;
    [&own, &plain, &rich].into_iter().find_map(|stage| search.run(stage, draft, &mut once))
}
