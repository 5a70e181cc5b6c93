//! The public face of the library.

use std::fmt;
use std::time::Duration;

use crate::check::{check, missing_clauses};
use crate::prove::{Claimed, DEFAULT_TIMEOUT, Options, Report, Verdict, prove};
use crate::report::{diagnostic, proof};
use crate::solve::self_test;
use crate::source::{Diagnostic, Source, Sources, limits};

/// Checks certificates, as `desvc prove` does.
#[derive(Clone, Debug)]
pub struct Prover {
    params: Vec<(String, String)>,
    timeout: Duration,
}

/// What came of a certificate. It displays as the text that `desvc prove` prints.
#[derive(Clone, Debug)]
pub struct Outcome {
    report: Report,
    sources: Sources,
}

/// What came of one `claim`.
#[derive(Clone, Debug)]
pub struct ClaimOutcome(Claimed);

impl Default for Prover {
    fn default() -> Self {
        Self::new()
    }
}

impl Prover {
    /// A prover for all values of the parameters, with a timeout of a minute.
    pub fn new() -> Self {
        Self { params: Vec::new(), timeout: DEFAULT_TIMEOUT }
    }

    /// Fixes a parameter or overrides a constant, with a value such as `3/2` or `[1, 2, 3]`.
    #[must_use]
    pub fn param(mut self, name: &str, value: &str) -> Self {
        self.params.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Bounds each call of [`Self::prove`]. What is still open then is unknown.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Judges the text of a certificate for the text of a model. Messages call them `model.des` and `certs.des`.
    pub fn prove(&self, model: &str, certs: &str) -> Outcome {
        let sources =
            Sources { model: Source::new("model.des", model), certs: Some(Source::new("certs.des", certs)) };
        let report = limits::on_large_stack(|| self.report(&sources))
            .unwrap_or_else(|error| Err(vec![Diagnostic::error("system::memory", error.to_string())]))
            .unwrap_or_else(|diagnostics| Report { diagnostics, ..Report::new(Verdict::Error) });
        Outcome { report, sources }
    }

    fn report(&self, sources: &Sources) -> Result<Report, Vec<Diagnostic>> {
        let (options, checked) = (Options::within(self.timeout), check(sources, &self.params));
        let Some(system) = checked.system else { return Err(checked.diagnostics) };
        let missing = missing_clauses(&system);
        if !missing.is_empty() {
            return Err(missing);
        }
        self_test(&options.solver).map_err(|reason| vec![Diagnostic::error("usage::solver", reason)])?;
        let mut report = prove(&system, sources, &options);
        report.diagnostics.splice(..0, checked.diagnostics);
        Ok(report)
    }
}

impl Outcome {
    /// Whether all that the certificate claims is proved.
    pub fn verdict(&self) -> Verdict {
        self.report.verdict
    }

    /// The proved bound on the expected time from the start, if there is a `W` and the bound needs no parameter.
    pub fn time_bound(&self) -> Option<f64> {
        self.report.time_bound.as_ref()?.value
    }

    /// What became of each `claim`, in the file's order. Empty if the input is not well formed.
    pub fn claims(&self) -> Vec<ClaimOutcome> {
        self.report.claims.iter().cloned().map(ClaimOutcome).collect()
    }

    /// The object that `desvc prove --json` prints, with each obligation and counterexample.
    pub fn to_json(&self) -> String {
        proof::json(&self.report, &self.sources).to_string()
    }
}

impl ClaimOutcome {
    /// The claim as written, without its witnesses: `mean(wait) <= 2`.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Whether it is proved, whatever became of the other claims.
    pub fn verdict(&self) -> Verdict {
        self.0.status.into()
    }

    /// Its bound, if it is proved and the bound needs no parameter.
    pub fn bound(&self) -> Option<f64> {
        self.0.bound.as_ref().filter(|_| self.verdict() == Verdict::Proved)?.value
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for each in &self.report.diagnostics {
            writeln!(out, "{}", diagnostic::render(each, Some(&self.sources), false))?;
        }
        out.write_str(&proof::text(&self.report))
    }
}
