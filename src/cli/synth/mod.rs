//! `desvc synth`.

mod solve;

use std::path::PathBuf;

use clap::ValueHint;
use serde_json::Value;
use tracing::Level;
use tracing::subscriber::DefaultGuard;
use tracing_subscriber::fmt::time::uptime;

use super::input::{Inputs, Loaded};
use super::output::OutputFile;
use super::progress::Progress;
use super::prove::{Budget, trusted};
use super::sizing::Sizing;
use super::{Exit, Outcome, output};
use crate::chain::DEFAULT_PRECISION;
use crate::check::missing_clauses;
use crate::prove::{Options, Report, Verdict};
use crate::report::synthesis;
use crate::source::Diagnostic;
use crate::synth::{self, Synthesis, Wishes, synthesize};

/// Find the witnesses that a certificate lacks and the best bound for each `?`, and prove the result
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  desvc synth model.des claim.des --time -o certs.des\n  desvc synth model.des objective.des --least workers=1..64"
)]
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
    #[command(flatten)]
    sizing: Sizing,
    /// Where a bound or a parameter is computed from numbers, aim at this share of its value [default: 0.001]
    #[arg(long, value_name = "SHARE", value_parser = precision)]
    precision: Option<f64>,
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
    /// Print each attempt on standard error, with its work and its outcome. Twice, also print each proposal
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbose: u8,
    #[command(flatten)]
    budget: Budget,
}

fn precision(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (1e-12..1.0).contains(share));
    share.ok_or("write a share from 1e-12 up to 1, as in 0.01 or 1e-6")
}

/// What there is to report.
struct Conclusion {
    result: Synthesis,
    verdict: Verdict,
    /// For `--least` and `--greatest`: what was shown at the values that were tried.
    account: Option<String>,
    /// The field of that name.
    solution: Value,
}

impl Args {
    fn wishes(&self) -> Wishes {
        Wishes { time: self.time, region: self.region, precision: self.precision }
    }

    /// Prints the search's log for as long as the result is kept.
    fn log(&self) -> Option<DefaultGuard> {
        let level = match self.verbose {
            0 => return None,
            1 => Level::INFO,
            _ => Level::DEBUG,
        };
        let lines = tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level);
        let lines =
            lines.with_timer(uptime()).with_level(false).with_target(false).log_internal_errors(false);
        Some(tracing::subscriber::set_default(lines.finish()))
    }

    pub fn run(&self) -> Outcome {
        let options = self.budget.options();
        let loaded = self.inputs.load_with_certificate()?;
        if loaded.system.certificate.goal.is_none() && loaded.system.certificate.claims.is_empty() {
            return Err(loaded.refuse(missing_clauses(&loaded.system).into_iter().take(1).collect()));
        }
        if self.json && self.output.as_deref().is_some_and(output::is_standard_output) {
            let error = Diagnostic::error("usage", "`--json` and `-o -` both ask for standard output");
            return Err(error.help("leave out `-o -`: the field `certificate` has the text").into());
        }
        let file = self.output.as_deref().map(|path| loaded.output(path)).transpose()?;
        let search = self.sizing.search(&loaded.system.model, self.precision.unwrap_or(DEFAULT_PRECISION))?;
        let options = Options { solver: trusted(options.solver.clone())?, ..options };

        let progress = if self.verbose > 0 { Progress::hidden() } else { Progress::line() };
        let _log = self.log();
        let listing = |doing: &str, states: usize| progress.say(&format!("{doing} {states} states"));
        let (options, say) = (Options { listing: &listing, ..options }, |doing: &str| progress.say(doing));
        let conclusion = match search {
            Some(search) => solve::run(self, &loaded, &search, &options, &say)?,
            None => {
                let inputs = synth::Inputs { sources: &loaded.sources, params: &self.inputs.params };
                let result = synthesize(inputs, self.wishes(), &options, &say);
                Conclusion { verdict: result.verdict(), result, account: None, solution: Value::Null }
            }
        };
        drop(progress);
        self.deliver(conclusion, loaded, file)
    }

    fn deliver(&self, conclusion: Conclusion, loaded: Loaded, file: Option<OutputFile>) -> Outcome {
        let Conclusion { mut result, verdict, account, solution } = conclusion;
        let is_proved = verdict == Verdict::Proved;
        // The search may have been long, so a certificate that cannot be written is printed.
        let refusal = file.as_ref().filter(|_| is_proved).and_then(|file| file.write(&result.text).err());
        let is_written = file.is_some() && refusal.is_none();
        let exit = match verdict {
            _ if refusal.is_some() => Exit::Error,
            Verdict::Proved => Exit::Success,
            Verdict::Failed => Exit::Failed,
            _ => Exit::Unknown,
        };

        let known = result.diagnosis.refutation.take().or(result.proof.take());
        let mut report =
            Report { claims: result.claims.clone(), ..known.unwrap_or_else(|| Report::new(verdict)) };
        report.diagnostics.splice(..0, loaded.warnings);
        report.diagnostics.extend(refusal.into_iter().flat_map(|refusal| refusal.diagnostics));
        let inputs = synth::Inputs { sources: &loaded.sources, params: &self.inputs.params };
        let sources = inputs.with_certificate(result.text.clone());
        let has_params = loaded.system.model.params.iter().any(|param| param.value.is_none());
        let path = self.output.as_deref().filter(|path| is_written && !output::is_standard_output(path));
        let summary = match account {
            Some(account) if is_proved => {
                format!("{account}\n{}", synthesis::success(&result, &report, path))
            }
            Some(account) => account,
            None if is_proved => synthesis::success(&result, &report, path),
            None => synthesis::shortfall(&result, &report, has_params && !self.region),
        };
        if self.json {
            let mut json = synthesis::json(&result, &Report { verdict, ..report }, &sources, &summary);
            json["solution"] = solution;
            output::print_json(&json)?;
            return Ok(exit);
        }
        output::show_diagnostics(&report.diagnostics, Some(&sources));
        if is_proved && !is_written {
            output::print(&result.text)?;
        }
        output::note(&summary);
        Ok(exit)
    }
}
