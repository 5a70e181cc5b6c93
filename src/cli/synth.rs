//! `desvc synth`.

use std::path::PathBuf;

use clap::ValueHint;

use super::input::Inputs;
use super::progress::Progress;
use super::prove::{Budget, trusted};
use super::{Exit, Outcome, output};
use crate::check::missing_clauses;
use crate::prove::{Options, Report, Verdict};
use crate::report::synthesis;
use crate::synth::{self, Wishes, synthesize};

/// Find the witnesses that a certificate lacks and the best bound for each `?`, and prove the result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc synth model.des claim.des --time -o certs.des")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write the certificate to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Also find a W, which bounds the expected time
    #[arg(long)]
    time: bool,
    /// Add one assumption on the parameters if the claim needs it, as weak as can be found
    #[arg(long)]
    region: bool,
    /// Where a bound is computed from numbers, aim at this share of its value [default: 0.001]
    #[arg(long, value_name = "SHARE", value_parser = precision)]
    precision: Option<f64>,
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

fn precision(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (1e-12..1.0).contains(share));
    share.ok_or("write a share from 1e-12 up to 1, as in 0.01 or 1e-6")
}

impl Args {
    pub fn run(&self) -> Outcome {
        let options = self.budget.options();
        let loaded = self.inputs.load_with_certificate()?;
        if loaded.system.certificate.goal.is_none() && loaded.system.certificate.claims.is_empty() {
            return Err(loaded.refuse(missing_clauses(&loaded.system).into_iter().take(1).collect()));
        }
        let file = self.output.as_deref().map(|path| loaded.output(path)).transpose()?;
        let options = Options { solver: trusted(options.solver.clone())?, ..options };
        let inputs = synth::Inputs { sources: &loaded.sources, params: &self.inputs.params };
        let progress = Progress::line();
        let wishes = Wishes { time: self.time, region: self.region, precision: self.precision };
        let listing = |doing: &str, states: usize| progress.say(&format!("{doing} {states} states"));
        let options = Options { listing: &listing, ..options };
        let mut result = synthesize(inputs, wishes, &options, &|doing| progress.say(doing));
        drop(progress);
        let (verdict, exit) = match (&result.proof, &result.diagnosis.disproof) {
            (Some(_), _) if result.missing.is_empty() => (Verdict::Proved, Exit::Success),
            (_, Some(_)) => (Verdict::Failed, Exit::Failed),
            _ => (Verdict::Unknown, Exit::Unknown),
        };
        if let (Some(file), Exit::Success) = (&file, exit) {
            file.write(&result.text)?;
        }
        let known = result.diagnosis.refutation.take().or(result.proof.take());
        let mut report =
            Report { claims: result.claims.clone(), ..known.unwrap_or_else(|| Report::new(verdict)) };
        report.diagnostics.splice(..0, loaded.warnings);
        let sources = inputs.with_certificate(result.text.clone());
        let has_params = loaded.system.model.params.iter().any(|param| param.value.is_none());
        let summary = match exit {
            Exit::Success => synthesis::success(&result, &report, self.output.as_deref()),
            _ => synthesis::shortfall(&result, &report, has_params && !self.region),
        };
        if self.json {
            output::print_json(&synthesis::json(&result, &Report { verdict, ..report }, &sources, &summary))?;
            return Ok(exit);
        }
        output::show_diagnostics(&report.diagnostics, Some(&sources));
        if exit == Exit::Success && file.is_none() {
            output::print(&result.text)?;
        }
        output::note(&summary);
        Ok(exit)
    }
}
