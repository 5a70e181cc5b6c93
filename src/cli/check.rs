//! `desvc check`.

use serde_json::json;

use super::input::Inputs;
use super::{Exit, Outcome, output};
use crate::check::missing_clauses;
use crate::report::diagnostic;
use crate::source::{Diagnostic, Severity};

/// Parse and type-check a model and its certificate, without proving anything
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc check model.des certs.des")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let loaded = self.inputs.load()?;
        let (sources, mut warnings) = (&loaded.sources, loaded.warnings);
        if sources.certs.is_some() {
            let missing = missing_clauses(&loaded.system).into_iter();
            warnings.extend(missing.map(|error| Diagnostic { severity: Severity::Warning, ..error }));
        }
        if self.json {
            output::print_json(
                &json!({"verdict": "ok", "diagnostics": diagnostic::json_list(&warnings, Some(sources))}),
            )?;
        } else {
            output::show_diagnostics(&warnings, Some(sources));
            let certs = sources.certs.as_ref().map_or(String::new(), |certs| format!(" or {}", certs.name()));
            output::print(&format!("No errors in {}{certs}.\n", sources.model.name()))?;
        }
        Ok(Exit::Success)
    }
}
