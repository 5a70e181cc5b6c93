//! `desvc synth`.

use std::path::PathBuf;

use clap::ValueHint;
use serde_json::json;

use super::input::Inputs;
use super::progress::Progress;
use super::prove::{Budget, trusted};
use super::{Exit, Outcome, output};
use crate::check::missing_clauses;
use crate::prove::{Options, Report, Verdict};
use crate::report::proof;
use crate::source::Sources;
use crate::synth::{self, Synthesis, Wishes, synthesize};

/// Search for the clauses that a certificate lacks, and prove the result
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
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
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
        let wishes = Wishes { time: self.time, region: self.region };
        let mut result = synthesize(inputs, wishes, &options, &|doing| progress.say(doing));
        drop(progress);
        let is_done = result.proof.is_some() && result.missing.is_empty();
        let (verdict, exit) =
            if is_done { (Verdict::Proved, Exit::Success) } else { (Verdict::Unknown, Exit::Unknown) };
        if let (Some(file), Exit::Success) = (&file, exit) {
            file.write(&result.text)?;
        }
        let mut report =
            result.refutation.take().or(result.proof.take()).unwrap_or_else(|| Report::new(verdict));
        report.diagnostics.splice(..0, loaded.warnings);
        let sources = inputs.with_certificate(result.text.clone());
        if self.json {
            output::print_json(&as_json(&result, Report { verdict, ..report }, &sources))?;
            return Ok(exit);
        }
        output::show_diagnostics(&report.diagnostics, Some(&sources));
        if exit == Exit::Success && file.is_none() {
            output::print(&result.text)?;
        }
        let has_params = loaded.system.model.params.iter().any(|param| param.value.is_none());
        output::note(&self.summary(&result, &report, exit, has_params));
        Ok(exit)
    }

    fn summary(&self, result: &Synthesis, report: &Report, exit: Exit, has_params: bool) -> String {
        let mut text = String::new();
        if let Some(assumption) = &result.assumption {
            text += &format!("Added an assumption: {assumption}\n");
        }
        if exit != Exit::Unknown {
            let added = if result.found.is_empty() { "nothing".to_owned() } else { result.found.join(", ") };
            let place =
                self.output.as_ref().map_or(String::new(), |path| format!(", and wrote {}", path.display()));
            return text + &format!("Added {added}{place}.\n") + &proof::text(report);
        }
        let cause = match report.verdict {
            Verdict::Proved => "the claim is proved, but no time bound was found",
            _ if result.timed_out => "the time limit was reached",
            Verdict::Failed => "the search found nothing that mends the failure above",
            _ => "the search found no certificate",
        };
        text += &format!("Unknown: {cause}.\n");
        for (title, kinds) in [("Found", &result.found), ("Not found", &result.missing)] {
            text +=
                &if kinds.is_empty() { String::new() } else { format!("  {title}: {}\n", kinds.join(", ")) };
        }
        if result.missing.is_empty() && report.verdict != Verdict::Failed {
            text += "  The given clauses are not proved: `desvc prove` on the text below says why.\n";
        }
        text += &result.outlook.as_ref().map_or(String::new(), |outlook| format!("  {outlook}\n"));
        if !self.region && has_params && result.missing.contains(&"H") {
            text += "  If the claim needs a condition on the parameters, `--region` looks for one.\n";
        }
        text + "\nSo far:\n"
            + &result
                .text
                .lines()
                .map(|line| format!("  {line}").trim_end().to_owned() + "\n")
                .collect::<String>()
    }
}

/// The object of `prove --json`, with the search's own fields.
fn as_json(result: &Synthesis, report: Report, sources: &Sources) -> serde_json::Value {
    let mut object = proof::json(&report, sources);
    object["certificate"] = json!(result.text);
    object["found"] = json!(result.found);
    object["missing"] = json!(result.missing);
    object["assumption"] = json!(result.assumption);
    object["simulation"] = json!(result.outlook);
    object
}
