//! The command line, one file for each subcommand. Only this layer prints.

mod check;
mod explain;
mod export;
mod fit;
mod import;
mod input;
mod lsp;
mod manual;
mod new;
mod output;
mod progress;
mod prove;
mod simulate;
mod sizing;
mod synth;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::source::{Diagnostic, Sources, limits};

const OVERVIEW: &str = "\
Example:
  desvc new queue
  desvc prove queue/model.des queue/certs.des

Exit status:
  0  proved, or done
  1  the certificate or the claim is false
  2  bad input or usage
  3  unknown";

#[derive(Parser)]
#[command(name = "desvc", about, version, after_help = OVERVIEW, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Args),
    Check(check::Args),
    Simulate(simulate::Args),
    Fit(fit::Args),
    Synth(synth::Args),
    Export(export::Args),
    Import(import::Args),
    Lsp(lsp::Args),
    Explain(explain::Args),
    New(new::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    fn run(&self) -> Outcome {
        match self {
            Self::Prove(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Simulate(args) => args.run(),
            Self::Fit(args) => args.run(),
            Self::Synth(args) => args.run(),
            Self::Export(args) => args.run(),
            Self::Import(args) => args.run(),
            Self::Lsp(args) => args.run(),
            Self::Explain(args) => args.run(),
            Self::New(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Man(args) => args.run(),
        }
    }
}

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    Failed = 1,
    Error = 2,
    Unknown = 3,
}

/// Bad input or usage. A subcommand returns it, and it is shown as text or as JSON with status 2.
#[derive(Debug)]
struct Refusal {
    diagnostics: Vec<Diagnostic>,
    /// The texts that the labels point into.
    sources: Option<Box<Sources>>,
}

type Outcome = Result<Exit, Refusal>;

impl Refusal {
    fn new(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        Self { diagnostics, sources: Some(Box::new(sources.clone())) }
    }

    fn show(&self, as_json: bool) {
        let sources = self.sources.as_deref();
        let printed = as_json
            && {
                let diagnostics = crate::report::diagnostic::json_list(&self.diagnostics, sources);
                let report = serde_json::json!({"verdict": "error", "obligations": [], "time_bound": null, "diagnostics": diagnostics});
                output::print_json(&report).is_ok()
            };
        if !printed {
            output::show_diagnostics(&self.diagnostics, sources);
        }
    }
}

impl From<Diagnostic> for Refusal {
    /// For an error that points at no text.
    fn from(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], sources: None }
    }
}

/// Does what the arguments of this process ask for, and gives its exit status.
pub fn run_command_line() -> ExitCode {
    let as_json = std::env::args_os().take_while(|arg| arg != "--").any(|arg| arg == "--json");
    let outcome = match Cli::try_parse() {
        Ok(cli) => limits::on_large_stack(|| cli.command.run()).unwrap_or_else(|error| {
            Err(Diagnostic::error("system::memory", format!("cannot start: {error}")).into())
        }),
        Err(error) if error.kind() == clap::error::ErrorKind::DisplayVersion => version(),
        Err(error) if as_json && error.use_stderr() => Err(usage_error(&error).into()),
        Err(error) => {
            let _ = error.print();
            Ok(if error.use_stderr() { Exit::Error } else { Exit::Success })
        }
    };
    let exit = outcome.unwrap_or_else(|refusal| {
        refusal.show(as_json);
        Exit::Error
    });
    ExitCode::from(exit as u8)
}

/// Loads Z3, which no other answer of the argument parser needs.
fn version() -> Outcome {
    let solver = crate::solve::z3_version().map_or_else(|reason| reason, |version| format!("Z3 {version}"));
    output::print(&format!("desvc {} ({solver})\n", env!("CARGO_PKG_VERSION"))).map(|()| Exit::Success)
}

fn usage_error(error: &clap::Error) -> Diagnostic {
    let text = error.to_string();
    let (message, help) = text.split_once("\n\n").unwrap_or((&text, "try `--help`"));
    let words: Vec<_> = message.trim_start_matches("error:").split_whitespace().collect();
    Diagnostic::error("usage", words.join(" ")).help(help.trim())
}
