//! Puts the outcome of a proof on the clauses of its certificate.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::prove::{Claimed, Judged, Report, Status, Verdict};
use crate::report::proof;
use crate::source::{Diagnostic, File, Span};
use crate::system::{Clause, Condition, System, Witnesses};

#[derive(Serialize, Deserialize)]
pub struct Marks {
    pub diagnostics: Vec<Diagnostic>,
    /// The theorem in words, if all is proved.
    pub theorem: Option<String>,
    /// The clauses whose obligations all hold, each with the names of those.
    pub proved: Vec<(Span, String)>,
    /// Each claim, with its status and its bound.
    pub claims: Vec<(Span, String)>,
}

impl Marks {
    pub fn new(system: &System, report: Report) -> Self {
        let theorem = (report.verdict == Verdict::Proved).then(|| proof::text(&report).trim_end().to_owned());
        let claims = system
            .certificate
            .claims
            .iter()
            .map(|claim| claim.span)
            .zip(report.claims.iter().map(status))
            .collect();
        let mut diagnostics = report.diagnostics;
        for judged in &report.obligations {
            diagnostics.extend(unreported(system, judged, &diagnostics));
        }
        let is_blamed = |clause: Span| {
            let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
            errors.any(|error| error.labels.first().is_some_and(|label| clause.contains(label.span)))
        };
        let proved = proved(system, &report.obligations)
            .into_iter()
            .filter(|(clause, _)| !is_blamed(*clause))
            .collect();
        Self { diagnostics, theorem, proved, claims }
    }
}

fn status(claim: &Claimed) -> String {
    let value = claim.bound.as_ref().and_then(|bound| Some(format!(" ({})", bound.rounded.as_ref()?)));
    match claim.status {
        Status::Proved => format!(
            "proved: {}{}",
            claim.statement,
            value.filter(|_| !claim.statement.ends_with(char::is_numeric)).unwrap_or_default()
        ),
        other => Verdict::from(other).name().to_owned(),
    }
}

/// A report explains only its first few failures. The other `at` blocks that fail still get a mark.
fn unreported(system: &System, judged: &Judged, known: &[Diagnostic]) -> Option<Diagnostic> {
    let is_marked =
        known.iter().flat_map(|known| known.labels.first()).any(|label| judged.span.contains(label.span));
    let is_of_block = system.certificate.witnesses.is_per_proc()
        && judged.procedure.is_some()
        && matches!(judged.condition, Condition::B | Condition::Cb | Condition::Time);
    if judged.status == Status::Proved || is_marked || !is_of_block {
        return None;
    }
    let mut diagnostic = match &judged.reason {
        Some(reason) => {
            Diagnostic::warning("prove::unknown", format!("`{}` is undecided: {reason}", judged.id))
        }
        None => Diagnostic::error("prove::failed", format!("`{}` fails", judged.id)),
    };
    diagnostic.details.extend(judged.counterexample.iter().map(|state| format!("counterexample: {state}")));
    let proc = system.model.procs.iter().find(|proc| Some(&proc.name) == judged.procedure.as_ref());
    Some(proc.into_iter().fold(diagnostic.label(judged.span, ""), |diagnostic, proc| {
        diagnostic.label(proc.span, "at this procedure")
    }))
}

/// The clauses of the certificate file of which every obligation is proved.
fn proved(system: &System, obligations: &[Judged]) -> Vec<(Span, String)> {
    use Condition::*;
    let certificate = &system.certificate;
    let mut open: BTreeSet<(Condition, Option<&str>)> = BTreeSet::new();
    let mut asked = BTreeSet::new();
    for judged in obligations.iter().filter(|judged| judged.claim.is_none()) {
        asked.insert(judged.condition);
        if judged.status != Status::Proved {
            open.insert((judged.condition, judged.procedure.as_deref()));
        }
    }
    // The other obligations take these two for granted.
    if open.iter().any(|(condition, _)| matches!(condition, Assumptions | Defined)) {
        return Vec::new();
    }
    let mut marks: BTreeMap<Span, (&[Condition], bool)> = BTreeMap::new();
    let mut mark = |clause: Option<&Clause>, conditions: &'static [Condition], proc: Option<&str>| {
        let Some(clause) = clause.filter(|clause| clause.span.file == File::Certs) else { return };
        let concerns = |other: Option<&str>| proc.is_none() || other.is_none() || proc == other;
        let holds = !open.iter().any(|(condition, other)| conditions.contains(condition) && concerns(*other));
        marks.entry(clause.span).or_insert((conditions, true)).1 &= holds;
    };
    for clause in &system.model.assumptions {
        mark(Some(clause), &[Assumptions], None);
    }
    for clause in &certificate.invariant {
        mark(Some(clause), &[Init, Invariant, Progress], None);
    }
    for (position, witness) in certificate.witnesses.all().iter().enumerate() {
        let proc = matches!(certificate.witnesses, Witnesses::PerProc(_))
            .then(|| system.model.procs[position].name.as_str());
        mark(witness.v.as_ref(), &[A, B], proc);
        mark(witness.u.as_ref(), &[A, Cb], proc);
        mark(witness.w.as_ref(), &[Time], proc);
    }
    mark(certificate.h.as_ref(), &[Ca], None);
    mark(certificate.d.as_ref(), &[Cb], None);
    mark(certificate.eps.as_ref(), &[Cb], None);
    let names = |conditions: &[Condition]| -> Vec<_> {
        conditions
            .iter()
            .filter(|condition| asked.contains(condition))
            .map(|condition| condition.name())
            .collect()
    };
    let held = marks
        .into_iter()
        .filter(|(_, (_, holds))| *holds)
        .map(|(span, (conditions, _))| (span, names(conditions).join(", ")));
    held.filter(|(_, names)| !names.is_empty()).collect()
}
