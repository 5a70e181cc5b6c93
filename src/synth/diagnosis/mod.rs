//! What can be said beside the search's result: whether a claim that it did not prove is false, whether a bound that
//! it proved is loose, and what holds outside the region that it assumed.

mod evidence;
mod opposite;
mod own_clauses;
mod sample;
mod slack;

use std::time::Instant;

use super::search::Search;
use super::text::Draft;
use super::workspace::Workspace;
use crate::prove::{Options, Report};
use crate::workers;
pub use opposite::divergence;
pub use sample::backlog;

/// Why there is no proof, as far as that is known.
#[derive(Default)]
pub struct Diagnosis {
    /// What shows a claim to be false, in a sentence. It rests on the prover: on a confirmed fault of `p0`, or on a
    /// proof of the opposite. A simulated run never gives one, since it computes in floats.
    pub disproof: Option<String>,
    /// The position of that claim, unless all are false or it is the goal.
    pub culprit: Option<usize>,
    /// The prover's counterexamples to the user's own clauses.
    pub refutation: Option<Report>,
    /// What simulation suggests.
    pub outlook: Option<String>,
    /// The one thing to try next.
    pub advice: Option<String>,
}

/// Does something with a draft's workspace, in a worker.
pub fn observe<T: serde::Serialize + serde::de::DeserializeOwned>(
    search: &Search,
    draft: &Draft,
    work: impl Fn(&Workspace) -> Option<T>,
) -> Option<T> {
    let system = search.system(draft)?;
    workers::once(search.options.limits(), || search.in_workspace(&system, draft, &work)).ok()?
}

/// `open` is the first claim without a proof, or none for the goal.
pub fn diagnose(search: &Search, draft: &Draft, open: Option<usize>) -> Diagnosis {
    (search.progress)("simulating");
    let (refutation, evidence) =
        (own_clauses::refutation(search, draft), observe(search, draft, |ws| evidence::gather(ws, open)));
    let mut diagnosis = Diagnosis {
        disproof: refutation.as_ref().and_then(|_| own_clauses::undefined_start(search, draft)),
        refutation,
        ..Diagnosis::default()
    };
    let Some(evidence) = evidence.filter(|_| diagnosis.disproof.is_none()) else { return diagnosis };
    diagnosis.culprit = open;
    // Short runs cannot see that a rare event, or a close bound, is off. With all parameters fixed, numbers may.
    let is_fixed = evidence.suspect.as_ref().is_some_and(|setting| setting.0.is_empty());
    let time = match (evidence.is_adverse(), is_fixed) {
        (true, _) => 3 * search.patience,
        (false, true) => search.patience,
        (false, false) => search.patience / 3,
    };
    let options =
        Options { deadline: search.options.deadline.min(Instant::now() + time), ..search.options.clone() };
    let disproof = evidence
        .suspect
        .as_ref()
        .and_then(|suspect| opposite::disproof(&search.with(search.focus, &options), open, suspect));
    let outlook = disproof.is_none().then_some(evidence.sentence);
    Diagnosis { disproof, outlook, advice: evidence.advice, ..diagnosis }
}

/// For a goal that is proved, but has no time bound.
pub fn without_time(search: &Search, draft: &Draft) -> Option<String> {
    observe(search, draft, evidence::on_time)
}

/// A sentence for each bound that was found, and lies far from the simulated value.
pub fn loose_bounds(search: &Search, draft: &Draft, claims: &[usize], has_time: bool) -> Vec<String> {
    let is_needed = has_time || !claims.is_empty();
    is_needed
        .then(|| observe(search, draft, |ws| slack::remarks(ws, claims, has_time)))
        .flatten()
        .unwrap_or_default()
}
