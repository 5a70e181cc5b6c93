//! From the answers to a report.

use super::advice;
use super::answer::Answer;
use super::formula::Formula;
use super::look::WITHDRAWN;
use super::report::{Claimed, Judged, Report, Status, Verdict};
use super::summary::Summary;
use super::theorem::{self, Theorem, words};
use super::time::TimeBound;
use crate::source::{Diagnostic, Sources};
use crate::system::{ClaimId, Obligation, Part, System};

/// The most failed or open obligations that get a diagnostic.
const DIAGNOSTIC_LIMIT: usize = 6;

/// The one function that decides a verdict, of a file or of one claim.
///
/// An obligation is proved only if formulas that hold wherever it is violated have no solution, and no independent
/// check has objected. It has failed only on exact or interval evidence. Everything else, such as a timeout, a crash
/// or a suspicion, has left it unknown.
fn decide<'a>(obligations: impl IntoIterator<Item = &'a Judged>) -> Status {
    let statuses: Vec<Status> = obligations.into_iter().map(|judged| judged.status).collect();
    [Status::Failed, Status::Unknown]
        .into_iter()
        .find(|status| statuses.contains(status))
        .unwrap_or(Status::Proved)
}

/// Obligations that are all proved. A theorem and a time bound can be made from nothing else.
pub struct Proof<'a>(&'a [Obligation]);

impl<'a> Proof<'a> {
    fn new(obligations: &'a [Obligation], judged: &[Judged]) -> Option<Self> {
        (judged.len() == obligations.len() && decide(judged) == Status::Proved).then_some(Self(obligations))
    }

    pub fn obligations(&self) -> &'a [Obligation] {
        self.0
    }
}

pub fn gather(
    system: &System,
    sources: &Sources,
    obligations: &[Obligation],
    mut answers: Vec<Answer>,
    mut summary: Summary,
) -> Report {
    for (id, enclosed) in &summary.enclosed {
        if let Some(decided) = summary.decided.get_mut(*id) {
            *decided = decided.or(enclosed.decided_at_start);
        }
    }
    // If the assumptions contradict each other, the others hold of no parameters at all.
    if answers[0].status == Status::Failed {
        answers.truncate(1);
    }
    let judged: Vec<Judged> =
        obligations.iter().zip(&answers).map(|(it, answer)| judged(system, it, answer)).collect();
    let verdict = Verdict::from(decide(&judged));
    let claims = (0..system.certificate.claims.len()).map(|id| {
        let owed = obligations.iter().zip(&judged).filter(|(it, _)| it.serves(Part::Claim(id)));
        claimed(system, sources, id, decide(owed.map(|(_, judged)| judged)), &summary)
    });
    let mut report = Report {
        claims: claims.collect(),
        diagnostics: diagnostics(system, obligations, &answers, verdict),
        obligations: judged,
        scripts: summary.scripts,
        statistics: summary.counters,
        ..Report::new(verdict)
    };
    for answer in answers {
        report.scripts.extend(answer.scripts);
        report.statistics.queries += answer.counters.queries;
        report.statistics.size += answer.counters.size;
    }
    // Where no parameters meet the assumptions, every condition holds of every run.
    if report.obligations[0].status == Status::Proved {
        let decided = system.certificate.claims.iter().zip(&summary.decided);
        let warnings = decided.filter_map(|(claim, span)| Some(advice::decided_at_start(claim, (*span)?)));
        report.diagnostics.extend(warnings);
    }
    if let Some(proof) = Proof::new(obligations, &report.obligations) {
        report.diagnostics.extend(summary.vacuity);
        report.time_bound = TimeBound::new(&proof, system, sources, summary.time);
        report.theorem = Some(Theorem::new(&proof, system, sources, &summary.decided));
    }
    report
}

fn judged(system: &System, obligation: &Obligation, answer: &Answer) -> Judged {
    Judged {
        id: obligation.id(system),
        condition: obligation.condition,
        claim: obligation.claim,
        procedure: obligation.proc.map(|proc| system.model.procs[proc].name.clone()),
        status: answer.status,
        counterexample: answer.counterexample.clone(),
        reason: answer.reason.clone(),
        span: obligation.span,
    }
}

fn claimed(system: &System, sources: &Sources, id: ClaimId, status: Status, summary: &Summary) -> Claimed {
    let claim = &system.certificate.claims[id];
    let written = claim.given_bound().map(|bound| Formula::in_words(words(sources, bound)));
    Claimed {
        text: claim.text.clone(),
        status,
        bound: summary.bounds.get(id).cloned().flatten().or(written),
        statement: theorem::statement(system, sources, claim),
        enclosed: summary.enclosed.iter().find(|(own, _)| *own == id).map(|(_, enclosed)| enclosed.clone()),
    }
}

/// The first few that differ. Beside a failure, what is merely open gets none.
fn diagnostics(
    system: &System,
    obligations: &[Obligation],
    answers: &[Answer],
    verdict: Verdict,
) -> Vec<Diagnostic> {
    let mut shown: Vec<Diagnostic> = Vec::new();
    for (obligation, answer) in obligations.iter().zip(answers) {
        let open = || Some(advice::open(system, obligation, answer.reason.as_ref()?));
        let is_withdrawn = answer.diagnostic.as_ref().is_some_and(|it| it.code == WITHDRAWN);
        let is_relevant = answer.status == Status::Failed || is_withdrawn || verdict == Verdict::Unknown;
        let diagnostic = is_relevant.then(|| answer.diagnostic.clone().or_else(open)).flatten();
        let is_new = |new: &Diagnostic| {
            shown.iter().all(|old| (&old.message, old.labels.first()) != (&new.message, new.labels.first()))
        };
        let diagnostic = diagnostic.filter(|new| shown.len() < DIAGNOSTIC_LIMIT && is_new(new));
        shown.extend(diagnostic);
    }
    shown
}
