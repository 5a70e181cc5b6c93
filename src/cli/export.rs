//! `desvc export`.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::input::Inputs;
use super::prove::{Budget, trusted};
use super::{Exit, Outcome, output};
use crate::export::export;
use crate::simulate::parameters;
use crate::solve::Settings;

/// Write a Markovian model and its claims as a chain, for Storm and the Modest Toolset
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  desvc export model.des certs.des --jani --cap 50 --param mu=2 -o queue.jani"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write JANI, which is the one format
    #[arg(long, required = true)]
    jani: bool,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Cut the counters that have no bound of their own at this value
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i64).range(1..=1_000_000_000))]
    cap: Option<i64>,
    #[command(flatten)]
    budget: Budget,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (options, loaded) = (self.budget.options(), self.inputs.load()?);
        let (model, refuse) = (&loaded.system.model, |error: Box<_>| loaded.refuse(vec![*error]));
        if model.params.iter().all(|param| param.value.is_some()) {
            parameters(model).map_err(refuse)?;
        }
        let file = self.output.as_deref().map(|path| loaded.output(path)).transpose()?;
        trusted(Settings::default())?;
        let name = Path::new(loaded.sources.model.name()).file_stem().unwrap_or_default().to_string_lossy();
        let exported = export(&loaded.system, &name, self.cap, &options).map_err(refuse)?;
        output::show_diagnostics(&loaded.warnings, Some(&loaded.sources));
        match file {
            Some(file) => file.write(&exported.text)?,
            None => output::print(&exported.text)?,
        }
        exported.notes.iter().for_each(|note| output::note(&format!("{note}\n")));
        Ok(Exit::Success)
    }
}
