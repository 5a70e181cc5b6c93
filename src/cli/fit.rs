//! `desvc fit`.

use std::path::PathBuf;

use clap::ValueHint;

use super::output::{self, OutputFile};
use super::{Exit, Outcome, Refusal};
use crate::fit::{self, DecimalMark, Fit, MOST_PHASES, Target};
use crate::source::{Source, Sources};
use crate::syntax::{self, ast};

/// Fit a few exponential phases to measured times, and print them as a `dist`
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  desvc fit times.csv --column seconds\n  desvc fit --law 'lognormal(1.6, 1)'"
)]
pub struct Args {
    /// A CSV file of times, or a file with one on each line
    #[arg(value_hint = ValueHint::FilePath, required_unless_present = "law")]
    file: Option<PathBuf>,
    /// Fit this distribution, and not a file
    #[arg(long, conflicts_with_all = ["file", "column", "decimal"])]
    law: Option<String>,
    /// The column of the times, by its heading or by its number from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The decimal mark, where the numbers leave it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The name of the `dist`
    #[arg(long, default_value = "service", value_parser = name)]
    name: String,
    /// Find the best fit with at most this many phases, and not the smallest good one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_PHASES)))]
    phases: Option<u32>,
    /// Draw both tails to this SVG file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn name(text: &str) -> Result<String, &'static str> {
    match syntax::parse_expr(text).map(|expr| expr.kind) {
        Some(ast::ExprKind::Name(name)) => Ok(name.text.to_string()),
        _ => Err("a name has letters, digits and `_`, starts with no digit, and is no keyword"),
    }
}

impl Args {
    pub fn run(&self) -> Outcome {
        let plot =
            self.plot.as_deref().map(|path| OutputFile::new(path, self.file.as_slice())).transpose()?;
        let fit = Fit::new(self.target()?, self.phases);
        if let Some(file) = plot {
            file.write(&fit.picture())?;
        }
        if self.json {
            output::print_json(&fit.json(&self.name))?;
        } else {
            output::print(&fit.text(&self.name))?;
        }
        Ok(Exit::Success)
    }

    fn target(&self) -> Result<Target, Refusal> {
        let Some(path) = &self.file else {
            let model = Source::new("--law", self.law.clone().unwrap_or_default());
            let sources = Sources { model, certs: None };
            return Target::of_law(&sources).map_err(|errors| Refusal::new(errors, &sources));
        };
        let sources = Sources { model: fit::read_file(path).map_err(|error| *error)?, certs: None };
        Target::of_table(&sources.model, self.column.as_deref(), self.decimal)
            .map_err(|error| Refusal::new(vec![*error], &sources))
    }
}
