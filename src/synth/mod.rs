//! Searches for the clauses that a certificate lacks. Nothing here is trusted: it writes text, and `prove` judges it.
//!
//! The stages are the invariant, then U with d and eps, then V with the exempt set and H, then W. Each reads the
//! clauses of the earlier ones as it reads the user's, and a stage that fails sends the search back to the one before.

mod chain;
mod claims;
mod evidence;
mod features;
mod invariant;
mod linear;
mod race;
mod reach;
mod region;
mod search;
mod text;
mod witness;
mod workspace;

use std::cell::RefCell;
use std::time::{Duration, Instant};

use crate::prove::{Options, Report, Status};
use crate::system::Condition;
use crate::workers;
pub use reach::Wishes;
use search::{Focus, Search};
pub use text::Inputs;
use text::{Draft, Kind, given};

/// The most time that is kept back from the search.
const LAST_WORDS: Duration = Duration::from_secs(1);

pub struct Synthesis {
    /// The user's text, with the clauses that were found. Those are proved, as far as they go.
    pub text: String,
    /// The prover's acceptance of exactly that text. A wish may still be unmet.
    pub proof: Option<Report>,
    /// The kinds of clause that were added, and those that were sought in vain.
    pub found: Vec<&'static str>,
    pub missing: Vec<&'static str>,
    /// The assumption that was added, as a clause.
    pub assumption: Option<String>,
    /// Without a proof: the prover's counterexamples to the user's own clauses, if it has any.
    pub refutation: Option<Report>,
    /// What simulation suggests, if something is missing.
    pub outlook: Option<String>,
    pub timed_out: bool,
}

/// Completes a certificate that has a claim. `progress` hears what is being tried.
pub fn synthesize(inputs: Inputs, wishes: Wishes, options: &Options, progress: &dyn Fn(&str)) -> Synthesis {
    let time = options.deadline.saturating_duration_since(Instant::now());
    let search = |options| Search {
        inputs,
        options,
        progress,
        patience: time / 6,
        extra: RefCell::default(),
        focus: Focus::All,
    };
    // A search that fails leaves a moment in which to say why.
    let sooner = Options { deadline: options.deadline - (time / 10).min(LAST_WORDS), ..options.clone() };
    let (searching, closing, start) = (search(&sooner), search(options), Draft::new(inputs));
    let (draft, proof) = complete(&searching, &closing, wishes, start);
    let (system, timed_out) = (closing.system(&draft), searching.is_over());
    let is_missing = |kind: &Kind| !system.as_ref().is_some_and(|system| given(&system.certificate, *kind));
    let needed = [Kind::Invariant, Kind::V, Kind::U, Kind::H, Kind::D, Kind::Eps]
        .into_iter()
        .filter(|_| proof.is_none());
    let missing: Vec<_> =
        needed.chain(wishes.time.then_some(Kind::W)).filter(is_missing).map(Kind::name).collect();
    let outlook = system.filter(|_| proof.is_none() || !missing.is_empty()).and_then(|system| {
        progress("simulating");
        workers::once(closing.limits(), || {
            closing.in_workspace(&system, &draft, |ws| Some(evidence::describe(ws)))
        })
        .ok()?
    });
    Synthesis {
        text: draft.text(),
        found: draft.kinds.iter().filter(|kind| **kind != Kind::Assume).map(|kind| kind.name()).collect(),
        assumption: draft.assumption().map(str::to_owned),
        refutation: proof.is_none().then(|| refutation(&closing, &draft)).flatten(),
        proof,
        missing,
        outlook,
        timed_out,
    }
}

/// A certificate with its proof, or else the draft that came farthest.
fn complete(searching: &Search, closing: &Search, wishes: Wishes, start: Draft) -> (Draft, Option<Report>) {
    let Some(certificate) = closing.system(&start).map(|system| system.certificate) else {
        return (start, None);
    };
    if certificate.claims.is_empty() {
        return reach::run(searching, wishes, &start);
    }
    let (mut draft, mut is_done) = (start, true);
    for id in 0..certificate.claims.len() {
        match claims::prove(searching, id, &draft) {
            Some(proved) => draft = proved,
            None => is_done = false,
        }
    }
    if certificate.goal.is_some() {
        let (reached, proof) = reach::run(&searching.with(Focus::Reach, searching.options), wishes, &draft);
        (draft, is_done) = (reached, is_done && proof.is_some());
    }
    let proof = is_done.then(|| closing.prove(&draft)).flatten();
    (draft, proof.filter(|report| report.verdict == crate::prove::Verdict::Proved))
}

/// The prover's counterexamples to what the user wrote.
fn refutation(search: &Search, draft: &Draft) -> Option<Report> {
    let certificate = search.system(draft)?.certificate;
    let has = |kind: Kind| given(&certificate, kind);
    let is_users = |kind: Kind| has(kind) && !draft.kinds.contains(&kind);
    let conditions = [
        (Condition::Assumptions, true),
        (Condition::Defined, has(Kind::Invariant)),
        (Condition::Init, is_users(Kind::Invariant)),
        (Condition::Invariant, is_users(Kind::Invariant)),
        (Condition::A, has(Kind::U) && is_users(Kind::V)),
        (Condition::B, has(Kind::Invariant) && is_users(Kind::V)),
        (Condition::Ca, has(Kind::U) && has(Kind::V) && is_users(Kind::H)),
        (Condition::Cb, [Kind::U, Kind::D, Kind::Eps].map(is_users) == [true; 3]),
        (Condition::Time, has(Kind::Invariant) && is_users(Kind::W)),
    ];
    let conditions: Vec<Condition> =
        conditions.into_iter().filter_map(|(condition, is_asked)| is_asked.then_some(condition)).collect();
    if search.judge(draft, &conditions, 0).status != Status::Failed {
        return None;
    }
    let mut report = search.prove(draft)?;
    report.obligations.retain(|judged| conditions.contains(&judged.condition));
    let codes: Vec<String> =
        conditions.iter().map(|condition| format!("prove::{}", condition.name())).collect();
    report.diagnostics.retain(|diagnostic| codes.contains(&diagnostic.code));
    Some(report)
}
