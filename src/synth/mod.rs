//! Searches for the clauses that a certificate lacks. Nothing here is trusted: it writes text, and `prove` judges it.
//!
//! The stages are the invariant, then U with d and eps, then V with the exempt set and H, then W. Each reads the
//! clauses of the earlier ones as it reads the user's, and a stage that fails sends the search back to the one before.

mod attempt;
mod balance;
mod by_states;
mod chain;
mod claims;
mod diagnosis;
mod features;
mod generator;
mod grammar;
mod invariant;
mod journal;
mod linear;
mod little;
mod miss;
mod owed;
mod race;
mod reach;
mod refinement;
mod search;
mod text;
mod witness;
mod workspace;

use std::time::{Duration, Instant};

use crate::prove::{Claimed, Options, Report, Status, Verdict};
use crate::source::{File, Span};
use crate::system::{Bound, Certificate, Claim, ClaimId, Measure};
pub use diagnosis::{Diagnosis, Quality, Simulated, Subject};
pub use reach::Wishes;
use search::{Focus, Search};
pub use text::Inputs;
use text::{Draft, Kind, given};

/// The most time that is kept back from the search, to say why it failed.
const LAST_WORDS: Duration = Duration::from_secs(3);
/// By how much each further pass multiplies the budgets.
const DEEPENING: f64 = 4.0;

#[derive(Default)]
pub struct Synthesis {
    /// The user's text, with the clauses that were found. Those are proved, as far as they go.
    pub text: String,
    /// The prover's acceptance of exactly that text. A wish may still be unmet.
    pub proof: Option<Report>,
    /// What became of each claim.
    pub claims: Vec<Claimed>,
    /// The kinds of clause and the claims that were completed, and those that were sought in vain.
    pub found: Vec<String>,
    pub missing: Vec<String>,
    /// The assumption that was added, as a clause.
    pub assumption: Option<String>,
    /// A quantity, and conditions outside that assumption under which it is proved to diverge.
    pub divergence: Option<(String, Vec<String>)>,
    pub diagnosis: Diagnosis,
    /// How good each bound is that was filled in.
    pub qualities: Vec<Quality>,
    /// A sentence for each open claim that listing states did not settle, and for each bug that was met.
    pub remarks: Vec<String>,
    /// Whether a clock ended any part of the search.
    pub timed_out: bool,
}

impl Synthesis {
    pub fn verdict(&self) -> Verdict {
        match (&self.proof, &self.diagnosis.disproof) {
            (Some(_), _) if self.missing.is_empty() => Verdict::Proved,
            (_, Some(_)) => Verdict::Failed,
            _ => Verdict::Unknown,
        }
    }
}

/// What is done about claims that resist.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    /// Every way is tried, and a failure is explained.
    Full,
    /// It gives up where a proof is unlikely, and does not say why.
    Brief,
}

/// How far the search has come.
struct Progress {
    draft: Draft,
    proof: Option<Report>,
    /// The claims that are not proved.
    open: Vec<usize>,
}

/// Orders results: the greater is the better.
#[derive(PartialEq, PartialOrd)]
struct Merit {
    is_proved: bool,
    meets_wishes: bool,
    open_claims: std::cmp::Reverse<usize>,
}

impl Merit {
    fn is_complete(&self) -> bool {
        self.is_proved && self.meets_wishes
    }
}

impl Progress {
    fn merit(&self, wishes: Wishes) -> Merit {
        Merit {
            is_proved: self.proof.is_some(),
            meets_wishes: self.proof.as_ref().is_some_and(|proof| !wishes.time || proof.time_bound.is_some()),
            open_claims: std::cmp::Reverse(self.open.len()),
        }
    }
}

/// Completes a certificate that has a claim. `progress` hears what is being tried.
pub fn synthesize(inputs: Inputs, wishes: Wishes, options: &Options, progress: &dyn Fn(&str)) -> Synthesis {
    run(inputs, wishes, options, progress, Effort::Full)
}

/// Like [`synthesize`], for one of many values of a parameter, of which some may make the model unstable.
pub fn try_briefly(inputs: Inputs, wishes: Wishes, options: &Options, progress: &dyn Fn(&str)) -> Synthesis {
    run(inputs, wishes, options, progress, Effort::Brief)
}

fn run(
    inputs: Inputs,
    wishes: Wishes,
    options: &Options,
    progress: &dyn Fn(&str),
    effort: Effort,
) -> Synthesis {
    let time = options.deadline.saturating_duration_since(Instant::now());
    let sooner = Options { deadline: options.deadline - (time / 10).min(LAST_WORDS), ..options.clone() };
    let closing = Search::new(inputs, options, progress);
    let (searching, mut start) = (closing.with(Focus::All, &sooner), Draft::new(inputs));
    let certificate = |draft: &Draft| closing.system(draft).map(|system| system.certificate);
    let asked = certificate(&start).unwrap_or_default();
    let wishes = Wishes { time: wishes.time && asked.goal.is_some(), ..wishes };
    let precision = wishes.precision.unwrap_or(crate::chain::DEFAULT_PRECISION);
    let settled = by_states::settle(&searching, &mut start, asked.claims.len(), precision);
    let left: Vec<usize> = (0..asked.claims.len()).filter(|id| !settled.proved.contains(id)).collect();
    let is_in_vain = |id: &usize| {
        let is_missed = settled.misses.iter().any(|(own, _)| own == id);
        (is_missed && suits_listing(&searching, &start, *id))
            || diagnosis::looks_false(&searching, &start, *id)
    };
    let gives_up = settled.refuted.is_some() || (effort == Effort::Brief && left.iter().any(is_in_vain));
    let pass = |search: &Search| complete_either(search, &closing, (&asked, &left), wishes, start.clone());
    let mut best = match gives_up {
        true => Progress { draft: start.clone(), proof: None, open: left.clone() },
        false => pass(&searching.scaled(1.0)),
    };
    let diagnose = |progress: &Progress| match (&progress.proof, &settled.refuted) {
        (None, Some((id, why))) => {
            Diagnosis { disproof: Some(why.clone()), culprit: Some(*id), ..Diagnosis::default() }
        }
        _ if effort == Effort::Brief || progress.merit(wishes).is_complete() => Diagnosis::default(),
        (None, None) => diagnosis::diagnose(&closing, &progress.draft, &progress.open),
        (Some(_), _) => {
            Diagnosis { outlook: diagnosis::without_time(&closing, &progress.draft), ..Diagnosis::default() }
        }
    };
    let mut diagnosis = diagnose(&best);
    // The time that is left goes to the attempts that were passed over, unless the claim looks false.
    let (journal, mut deeper) = (&closing.journal, searching.clone());
    while effort == Effort::Full
        && !best.merit(wishes).is_complete()
        && !diagnosis.is_adverse()
        && journal.has_passed_over.take()
        && !searching.is_over()
    {
        tracing::info!("another pass, with {DEEPENING} times the work for each attempt");
        deeper = deeper.scaled(DEEPENING);
        let next = pass(&deeper.clone());
        if next.merit(wishes) > best.merit(wishes) {
            diagnosis = diagnose(&next);
            best = next;
        }
    }
    let Progress { draft, proof, open } = best;
    draft.credits.iter().for_each(|credit| tracing::info!("the certificate has {credit}"));
    let reached = certificate(&draft).unwrap_or_default();
    let mut listed = proof.iter().flat_map(|proof| &proof.claims).flat_map(|claim| &claim.enclosed);
    let timed_out = journal.timed_out.get() || listed.any(|enclosed| enclosed.timed_out);
    let timed_out = timed_out || (proof.is_none() && searching.is_over());

    let name = |id: &usize| format!("claim{}", id + 1);
    // Witnesses are sought only once the invariant is settled, which may be that none is needed.
    let invariant = draft.kinds.iter().all(|kind| *kind <= Kind::Invariant).then_some(Kind::Invariant);
    let needed = [Kind::V, Kind::U, Kind::H, Kind::D, Kind::Eps];
    let needed = invariant
        .into_iter()
        .chain(needed)
        .filter(|_| proof.is_none() && asked.goal.is_some())
        .chain(wishes.time.then_some(Kind::W));
    let lacking = needed.filter(|kind| !given(&reached, *kind)).map(|kind| kind.name().to_owned());
    let missing: Vec<String> = lacking.chain(open.iter().map(name)).collect();
    let completed: Vec<usize> =
        (0..asked.claims.len()).filter(|id| !asked.claims[*id].is_complete() && !open.contains(id)).collect();
    let added = draft.kinds.iter().filter(|kind| **kind != Kind::Assume).map(|kind| kind.name().to_owned());
    let found = added.chain(completed.iter().map(name)).collect();

    let claims = match &proof {
        Some(proof) => proof.claims.clone(),
        None if effort == Effort::Brief => reached.claims.iter().map(Claimed::open).collect(),
        None => one_by_one(&closing, &draft, &reached, &open, &diagnosis),
    };
    let is_filled = |id: &usize| {
        matches!(asked.claims[*id].bound, Some((_, Bound::Wanted(_))))
            && claims.get(*id).is_some_and(|claim| claim.status == Status::Proved)
    };
    let has_time = proof.is_some() && draft.kinds.contains(&Kind::W);
    let filled = completed.into_iter().filter(is_filled).map(Subject::Claim);
    let filled: Vec<Subject> = filled.chain(has_time.then_some(Subject::Time)).collect();
    let qualities = diagnosis::qualities(&closing, &draft, &filled, (&reached.claims, &claims));
    let divergence = proof.as_ref().and_then(|_| diagnosis::divergence(&closing, &draft));
    let misses = settled.misses.iter().filter(|(id, _)| open.contains(id));
    let remarks = misses.map(|(id, why)| format!("Listing states did not settle claim {}: {why}.", id + 1));
    let remarks = remarks.chain(journal.bugs.take()).collect();
    let (text, assumption) = (draft.text(), draft.assumption());
    Synthesis {
        text,
        proof,
        claims,
        found,
        missing,
        assumption,
        divergence,
        diagnosis,
        qualities,
        remarks,
        timed_out,
    }
}

/// Whether templates are unlikely to prove what listing states has missed. They may yet bound a probability, for
/// which no function covers the states beyond a cut.
fn suits_listing(search: &Search, draft: &Draft, id: ClaimId) -> bool {
    search.system(draft).is_some_and(|system| {
        let claim = &system.certificate.claims[id];
        let is_endless = crate::chain::seems_endless(&system, claim, &search.options.budget());
        is_endless.is_ok_and(|is_endless| !is_endless || !matches!(claim.measure, Measure::Probability(..)))
    })
}

/// Sources are easier than timers, so exponential delays are first taken as those, unless the user has written
/// witnesses for the model as it stands.
fn complete_either(
    searching: &Search,
    closing: &Search,
    (asked, left): (&Certificate, &[usize]),
    wishes: Wishes,
    start: Draft,
) -> Progress {
    let mut forgetful = start.clone();
    forgetful.add(Kind::Memoryless, "", None);
    let sources = |draft: &Draft| searching.system(draft).map_or(0, |system| system.model.memoryless.len());
    let has_witnesses =
        asked.witnesses.all().iter().any(|it| it.u.is_some()) || asked.claims.iter().any(Claim::is_complete);
    let is_done = left.is_empty() && asked.goal.is_none();
    if is_done || has_witnesses || sources(&forgetful) <= sources(&start) {
        return complete(searching, closing, (asked, left), wishes, start);
    }
    let time = searching.options.deadline.saturating_duration_since(Instant::now());
    let options = Options { deadline: searching.options.deadline - time / 3, ..searching.options.clone() };
    let first = complete(&searching.with(Focus::All, &options), closing, (asked, left), wishes, forgetful);
    if first.merit(wishes).is_complete() {
        return first;
    }
    let second = complete(searching, closing, (asked, left), wishes, start);
    if second.merit(wishes) > first.merit(wishes) { second } else { first }
}

/// A certificate with its proof, or else the draft that came farthest.
fn complete(
    searching: &Search,
    closing: &Search,
    (asked, left): (&Certificate, &[usize]),
    wishes: Wishes,
    start: Draft,
) -> Progress {
    if asked.claims.is_empty() {
        let (draft, proof) = reach::run(searching, wishes, &start);
        return Progress { draft, proof, open: Vec::new() };
    }
    let (mut draft, mut open, mut is_reached) = (start, Vec::new(), true);
    if asked.goal.is_some() {
        let (reached, proof) = reach::run(&searching.with(Focus::Reach, searching.options), wishes, &draft);
        (draft, is_reached) = (reached, proof.is_some());
    }
    for (at, &id) in left.iter().enumerate() {
        let options = searching.share(left.len() - at);
        let search = searching.with(Focus::All, &options);
        let assuming =
            || wishes.region.then(|| claims::prove(&search, id, &assuming_stability(&search, &draft)?))?;
        match claims::prove(&search, id, &draft).or_else(assuming) {
            Some(proved) => draft = proved,
            None => open.push(id),
        }
    }
    let proof = (is_reached && open.is_empty()).then(|| closing.prove(&draft)).flatten();
    if let Some(report) = proof.as_ref().filter(|report| report.verdict != Verdict::Proved) {
        open.extend((0..asked.claims.len()).filter(|id| report.claims[*id].status != Status::Proved));
    }
    Progress { draft, proof: proof.filter(|report| report.verdict == Verdict::Proved), open }
}

/// A draft of claims, with the assumption under which its counters keep coming back to zero.
fn assuming_stability(search: &Search, draft: &Draft) -> Option<Draft> {
    let search = search.with(Focus::Reach, search.options);
    (search.system(draft)?.certificate.goal.is_none() && draft.assumption().is_none()).then_some(())?;
    let backlog = diagnosis::observe(&search.with(Focus::All, search.options), draft, diagnosis::backlog)?;
    let mut asked = draft.clone();
    asked.replace(Span::start_of(File::Certs), &format!("always reach {backlog} == 0;\n"));
    let (found, proof) = reach::run(&search, Wishes { region: true, ..Wishes::default() }, &asked);
    let mut assuming = proof.map(|_| draft.clone())?;
    assuming.add(Kind::Assume, found.value(Kind::Assume)?, None);
    Some(assuming)
}

/// What the prover says of each claim by itself, where it has not accepted the whole.
fn one_by_one(
    search: &Search,
    draft: &Draft,
    reached: &Certificate,
    open: &[usize],
    diagnosis: &Diagnosis,
) -> Vec<Claimed> {
    let claimed = |(id, claim): (usize, &crate::system::Claim)| {
        let report = (!open.contains(&id))
            .then(|| search.with(Focus::Claim(id), search.options).prove(draft))
            .flatten();
        let is_false = diagnosis.disproof.is_some() && diagnosis.culprit == Some(id);
        let status = if is_false { Status::Failed } else { Status::Unknown };
        let proved =
            report.and_then(|mut report| report.claims.pop()).filter(|claim| claim.status == Status::Proved);
        proved.unwrap_or_else(|| Claimed { status, ..Claimed::open(claim) })
    };
    reached.claims.iter().enumerate().map(claimed).collect()
}
