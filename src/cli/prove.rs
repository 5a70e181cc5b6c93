//! `desvc prove`, and the arguments of every subcommand that runs the prover.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueHint;

use super::input::Inputs;
use super::progress::Progress;
use super::{Exit, Outcome, Refusal, output};
use crate::prove::{DEFAULT_TIMEOUT, Options, Verdict, prove};
use crate::report::proof;
use crate::solve::{Settings, self_test, test_external};
use crate::source::Diagnostic;

/// Prove a certificate's claims about a model, for all parameter values
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc prove model.des certs.des --param mu=3/2")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
    /// Write the queries that decided each obligation into this folder, as SMT-LIB
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    dump_smt: Option<PathBuf>,
    /// Solve with this program, which reads SMT-LIB on standard input. No shell is involved
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
    /// Put every query of the proof to this second solver too. A contradiction withdraws the proof
    #[arg(long, value_name = "COMMAND")]
    recheck: Option<String>,
    /// Let the interpreter try the proof this many times as long as usual. 0 turns that off
    #[arg(long, value_name = "EFFORT", default_value_t = 1)]
    second_look: u32,
    /// Send formulas to the solver without the e-graph's simplification
    #[arg(long)]
    no_simplify: bool,
}

#[derive(clap::Args)]
pub struct Budget {
    /// Stop after this long, and answer unknown for what is left
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIMEOUT.as_secs_f64(), value_parser = seconds)]
    timeout: f64,
    /// The most solver processes at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds > 0.0)
        .ok_or("write a positive number of seconds, as in 60 or 0.5")
}

impl Budget {
    /// The clock starts now.
    pub fn options(&self) -> Options<'static> {
        let options = Options::within(Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX));
        Options { jobs: self.jobs.map_or(options.jobs, usize::from), ..options }
    }
}

/// Refuses a solver that cannot be run or trusted.
pub fn trusted(settings: Settings) -> Result<Settings, Refusal> {
    self_test(&settings).map_err(|reason| Diagnostic::error("usage::solver", reason))?;
    Ok(settings)
}

impl Args {
    pub fn run(&self) -> Outcome {
        let options = self.budget.options();
        let loaded = self.inputs.load_complete()?;
        let vetted = |flag, text: &Option<String>| {
            text.as_deref().map(|text| external(flag, text, options.deadline)).transpose()
        };
        let solver = Settings {
            external: vetted("--solver", &self.solver)?,
            simplify: !self.no_simplify,
            record: self.dump_smt.is_some(),
            ..Settings::default()
        };
        let solver = if solver.external.is_some() { solver } else { trusted(solver)? };
        let recheck = vetted("--recheck", &self.recheck)?;
        self.dump_smt.as_deref().map(output::make_folder).transpose()?;
        let bar = Progress::new("proving");
        let progress = |done: usize, total: usize| bar.set(done as u64, total as u64);
        let listing = |doing: &str, states: usize| bar.count(doing, states);
        let mut report = prove(
            &loaded.system,
            &loaded.sources,
            &Options {
                solver,
                recheck,
                second_look: self.second_look,
                progress: &progress,
                listing: &listing,
                ..options
            },
        );
        drop(bar);
        if let Some(folder) = &self.dump_smt {
            report
                .scripts
                .iter()
                .try_for_each(|script| loaded.output(&folder.join(&script.name))?.write(&script.text))?;
        }
        report.diagnostics.splice(..0, loaded.warnings);
        if self.json {
            output::print_json(&proof::json(&report, &loaded.sources))?;
        } else {
            output::show_diagnostics(&report.diagnostics, Some(&loaded.sources));
            output::print(&proof::text(&report))?;
        }
        Ok(match report.verdict {
            Verdict::Proved => Exit::Success,
            Verdict::Failed => Exit::Failed,
            Verdict::Error => Exit::Error,
            Verdict::Unknown => Exit::Unknown,
        })
    }
}

/// The words of a solver's command, if that solver can be run and trusted.
fn external(flag: &str, text: &str, deadline: Instant) -> Result<Vec<String>, Refusal> {
    let command = shlex::split(text).filter(|words| !words.is_empty()).ok_or_else(|| {
        Diagnostic::error(
            "usage::solver",
            format!("`{flag}` needs a program and its arguments, with every quote closed"),
        )
        .help(format!("as in `{flag} 'cvc5 --lang smt2'`"))
    })?;
    test_external(&command, deadline).map_err(|reason| Diagnostic::error("usage::solver", reason))?;
    Ok(command)
}
