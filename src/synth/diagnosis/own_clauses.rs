//! Failures of what the user wrote, which no search can mend.

use crate::prove::{Judged, Report, Status};
use crate::rules::{Judgement, Rules, obligations};
use crate::solve::Solver;
use crate::synth::search::Search;
use crate::synth::text::{Draft, Kind, given};
use crate::system::{Certificate, Condition, Form, Obligation, System};
use crate::workers;

/// Every claim says that its runs are defined, and every run starts with `p0`. So a confirmed fault of `p0` itself
/// refutes them all. It is judged without the certificate, since an undefined clause refutes only that clause.
pub fn undefined_start(search: &Search, draft: &Draft) -> Option<String> {
    let model = search.system(draft)?.model;
    let system = System { model, certificate: Certificate { always: true, ..Certificate::default() } };
    let is_of_start = |form: &Form| matches!(form, Form::BodyDefined(None));
    let obligation = obligations(&system).into_iter().find_map(|mut obligation: Obligation| {
        obligation.requirements.retain(|requirement| is_of_start(&requirement.form));
        (!obligation.requirements.is_empty()).then_some(obligation)
    })?;
    let has_failed = workers::once(search.options.limits(), || {
        let mut solver = Solver::new(search.options.solver.clone());
        let rules = Rules::new(&system, &mut solver);
        matches!(rules.judge(&obligation, &mut solver), Judgement::Failed(_))
    });
    has_failed.ok()?.then(|| "The start of a run is not defined: `p0` fails.".to_owned())
}

/// The prover's counterexamples to what the user wrote.
pub fn refutation(search: &Search, draft: &Draft) -> Option<Report> {
    let certificate = search.system(draft)?.certificate;
    let has = |kind: Kind| given(&certificate, kind);
    let is_users = |kind: Kind| has(kind) && !draft.kinds.contains(&kind);
    let conditions = [
        (Condition::Assumptions, true),
        (Condition::Defined, true),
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
    // Without an invariant, a body may be undefined in states that no run reaches.
    let is_fair = |judged: &Judged| has(Kind::Invariant) || judged.procedure.is_none();
    report.obligations.retain(|judged| judged.claim.is_none() && conditions.contains(&judged.condition));
    report
        .obligations
        .iter()
        .any(|judged| judged.status == Status::Failed && is_fair(judged))
        .then_some(())?;
    let codes: Vec<String> =
        conditions.iter().map(|condition| format!("prove::{}", condition.name())).collect();
    report.diagnostics.retain(|diagnostic| codes.contains(&diagnostic.code));
    Some(report)
}
