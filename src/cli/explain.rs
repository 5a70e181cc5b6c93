//! `desvc explain`.

use super::input::Inputs;
use super::progress::Progress;
use super::prove::{Budget, trusted};
use super::{Exit, Outcome, output};
use crate::explain::{explain, page};
use crate::prove::Options;
use crate::solve::Settings;
use crate::term::Notation;

/// Print each obligation as mathematics. A V alone is enough to see its drift
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc explain model.des certs.des")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Print a LaTeX document
    #[arg(long)]
    latex: bool,
    #[command(flatten)]
    budget: Budget,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let options = self.budget.options();
        let loaded = self.inputs.load_with_certificate()?;
        let (solver, notation) =
            (trusted(Settings::default())?, if self.latex { Notation::Latex } else { Notation::Des });
        let bar = Progress::new("integrating");
        let progress = |done: usize, total: usize| bar.set(done as u64, total as u64);
        let sections = explain(&loaded.system, notation, &Options { solver, progress: &progress, ..options });
        drop(bar);
        output::show_diagnostics(&loaded.warnings, Some(&loaded.sources));
        output::print(&page(&sections, notation))?;
        Ok(if sections.iter().all(|section| section.cases.is_ok()) { Exit::Success } else { Exit::Unknown })
    }
}
