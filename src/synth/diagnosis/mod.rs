//! What can be said beside the search's result: whether a claim that it did not prove is false, how good a bound that
//! it proved is, and what holds outside the region that it assumed.

mod evidence;
mod opposite;
mod own_clauses;
mod quality;
mod sample;

use std::time::Instant;

use super::search::Search;
use super::text::Draft;
use super::workspace::Workspace;
use crate::prove::{Claimed, Options, Report};
use crate::simulate::parameters;
use crate::system::{Claim, ClaimId};
pub use evidence::Evidence;
pub use opposite::divergence;
pub use quality::{Quality, Subject};
use sample::Trials;
pub use sample::{Simulated, backlog};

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
    /// What it shows of each claim that has no proof.
    pub evidence: Vec<Evidence>,
    /// The one thing to try next.
    pub advice: Option<String>,
}

impl Diagnosis {
    /// Whether a proof or simulation speaks against what was asked.
    pub fn is_adverse(&self) -> bool {
        self.disproof.is_some() || self.refutation.is_some() || self.evidence.iter().any(Evidence::is_adverse)
    }
}

/// Does something with a draft's workspace, in a worker.
pub fn observe<T: serde::Serialize + serde::de::DeserializeOwned>(
    search: &Search,
    draft: &Draft,
    work: impl Fn(&Workspace) -> Option<T>,
) -> Option<T> {
    let system = search.system(draft)?;
    search.in_worker("a look at the model", || search.in_workspace(&system, draft, &work))?
}

/// Simulates at the values of the parameters or, where some are free, at a few that meet the assumptions.
fn simulating<T: serde::Serialize + serde::de::DeserializeOwned>(
    search: &Search,
    draft: &Draft,
    work: impl Fn(&Trials) -> Option<T>,
) -> Option<T> {
    (search.progress)("simulating");
    // The runs end in time to be reported.
    let now = Instant::now();
    let deadline = now + search.limits().deadline.saturating_duration_since(now) * 3 / 4;
    let system = search.system(draft)?;
    if let Ok(params) = parameters(&system.model) {
        let trials = Trials { system: &system, points: vec![params], wider: Vec::new(), deadline };
        return search.in_worker("a simulation", || work(&trials))?;
    }
    observe(search, draft, |ws| work(&Trials::of(ws, deadline)))
}

/// Whether short runs speak against a claim.
pub fn looks_false(search: &Search, draft: &Draft, id: ClaimId) -> bool {
    simulating(search, draft, |trials| evidence::of_claim(trials, id, evidence::WORK))
        .is_some_and(|evidence| evidence.is_adverse())
}

/// `open` are the claims without a proof. If there is none, the goal lacks one.
pub fn diagnose(search: &Search, draft: &Draft, open: &[ClaimId]) -> Diagnosis {
    let refutation = own_clauses::refutation(search, draft);
    let mut diagnosis = Diagnosis {
        disproof: refutation.as_ref().and_then(|_| own_clauses::undefined_start(search, draft)),
        refutation,
        ..Diagnosis::default()
    };
    if diagnosis.disproof.is_some() {
        return diagnosis;
    }
    let all: Vec<Evidence> = match open {
        [] => Vec::from_iter(observe(search, draft, evidence::of_goal)),
        _ => simulating(search, draft, |trials| Some(evidence::of_claims(trials, open))).unwrap_or_default(),
    };
    let Some(evidence) = all.iter().find(|it| it.is_adverse()).or(all.first()) else { return diagnosis };
    diagnosis.culprit = evidence.claim;
    // Short runs cannot see that a rare event, or a close bound, is off. With all parameters fixed, numbers may.
    let is_fixed = evidence.suspect.as_ref().is_some_and(|setting| setting.0.is_empty());
    let time = match (evidence.is_adverse(), is_fixed) {
        (true, _) => 3 * search.patience,
        (false, true) => search.patience,
        (false, false) => search.patience / 3,
    };
    let options =
        Options { deadline: search.options.deadline.min(Instant::now() + time), ..search.options.clone() };
    let disproof = evidence.suspect.as_ref().and_then(|suspect| {
        opposite::disproof(&search.with(search.focus, &options), evidence.claim, suspect)
    });
    let sentences: Vec<&str> = all.iter().map(|evidence| evidence.sentence.as_str()).collect();
    let (outlook, advice) = (disproof.is_none().then(|| sentences.join("\n")), evidence.advice.clone());
    Diagnosis { disproof, outlook, advice, evidence: all, ..diagnosis }
}

/// For a goal that is proved, but has no time bound.
pub fn without_time(search: &Search, draft: &Draft) -> Option<String> {
    observe(search, draft, evidence::on_time)
}

/// How good each of some proved bounds is. Runs are made only for those of which the proof says too little.
pub fn qualities(
    search: &Search,
    draft: &Draft,
    subjects: &[Subject],
    (claims, claimed): (&[Claim], &[Claimed]),
) -> Vec<Quality> {
    let by_proof = |subject| match subject {
        Subject::Claim(id) => Quality::by_proof(id, &claims[id], &claimed[id]),
        Subject::Time => None,
    };
    let unsettled =
        || subjects.iter().filter(|subject| !by_proof(**subject).is_some_and(|it| it.is_settled()));
    let by_runs = |trials: &Trials| {
        Some(Vec::from_iter(unsettled().filter_map(|it| quality::by_simulation(trials, *it))))
    };
    let simulated = unsettled().next().and_then(|_| simulating(search, draft, by_runs)).unwrap_or_default();
    let quality = |subject: &Subject| {
        let simulated = simulated.iter().find(|quality| quality.subject == *subject).cloned();
        simulated.or_else(|| by_proof(*subject)).unwrap_or_else(|| Quality::unknown(*subject))
    };
    subjects.iter().map(quality).collect()
}
