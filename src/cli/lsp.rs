//! `desvc lsp`.

use std::process::Command;

use super::prove::Budget;
use super::{Exit, Outcome, output};
use crate::source::Diagnostic;

/// Run the language server on standard input and output, for an editor to start
#[derive(clap::Args)]
#[command(after_help = "Example, as the command in an editor's settings:\n  desvc lsp --timeout 20")]
pub struct Args {
    #[command(flatten)]
    budget: Budget,
    /// Some editors add this; it changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
    /// Do one of the server's jobs
    #[arg(long, hide = true)]
    worker: bool,
}

impl Args {
    pub fn run(&self) -> Outcome {
        if self.worker {
            output::print_json(&crate::lsp::work(std::io::stdin().lock(), &self.budget.options()))?;
            return Ok(Exit::Success);
        }
        let failure = |cause: String| Diagnostic::error("lsp", format!("the language server stops: {cause}"));
        let program = std::env::current_exe().map_err(|error| failure(error.to_string()))?;
        let worker = || {
            let mut command = Command::new(&program);
            command.args(std::env::args_os().skip(1)).arg("--worker");
            command
        };
        // The protocol asks for status 1 where the client leaves without `shutdown`.
        Ok(if crate::lsp::serve(&worker).map_err(failure)? { Exit::Success } else { Exit::Failed })
    }
}
