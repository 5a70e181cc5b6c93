//! The bounds that a certificate gives at a simulation's parameters, and whether they are proved.

use std::time::{Duration, Instant};

use crate::check::missing_clauses;
use crate::cli::prove::trusted;
use crate::prove::{Options, Report, Verdict, prove};
use crate::refute::expectation;
use crate::rules::obligations;
use crate::simulate::{Bound, value_of};
use crate::solve::Settings;
use crate::source::Sources;
use crate::system::{Certificate, Claim, Probe, System, Value, Witnesses};

/// How long the prover may take over one bound.
const PROOF_TIME: Duration = Duration::from_secs(10);

/// The proof of another certificate for the same model, if it is complete and holds.
fn proof(
    system: &System,
    sources: &Sources,
    certificate: Certificate,
    deadline: Option<Instant>,
) -> Option<Report> {
    let half_left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()) / 2);
    let system = System { model: system.model.clone(), certificate };
    let options = Options {
        traces: false,
        ..Options::within(half_left.map_or(PROOF_TIME, |time| time.min(PROOF_TIME)))
    };
    (missing_clauses(&system).is_empty() && trusted(Settings::default()).is_ok())
        .then(|| prove(&system, sources, &options))
        .filter(|report| report.verdict == Verdict::Proved)
}

/// Whether the prover accepts a claim, whatever else the file says.
pub fn is_proved(system: &System, sources: &Sources, claim: &Claim, deadline: Option<Instant>) -> bool {
    let (claims, witnesses) = (vec![claim.clone()], Witnesses::Global(Box::default()));
    let alone = Certificate {
        goal: None,
        claims,
        witnesses,
        h: None,
        d: None,
        eps: None,
        ..system.certificate.clone()
    };
    proof(system, sources, alone, deadline).is_some()
}

/// The value of a claim's bound, if one is written and it is defined.
pub fn claimed_value(system: &System, params: &[Value], claim: &Claim) -> Option<f64> {
    value_of(&system.model, params, claim.given_bound()?)
}

/// The bound that W gives, if the certificate has one.
pub fn time_bound(
    system: &System,
    sources: &Sources,
    params: &[Value],
    deadline: Option<Instant>,
) -> Option<Bound> {
    system.certificate.witnesses.all().iter().find_map(|witness| witness.w.as_ref())?;
    let start = Probe::at_start(params.to_vec());
    let report =
        proof(system, sources, Certificate { claims: Vec::new(), ..system.certificate.clone() }, deadline);
    let proved = report.is_some();
    let value = report.and_then(|report| report.time_bound?.value).or_else(|| {
        expectation(system, &obligations(system), "W", &start)
            .filter(|mean| !mean.is_open_ended())
            .map(|mean| mean.value)
    })?;
    Some(Bound { value, proved })
}
