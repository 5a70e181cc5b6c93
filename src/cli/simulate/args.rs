//! The options of `desvc simulate`, and the files that they name.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint;

use crate::cli::Refusal;
use crate::cli::input::{Inputs, Loaded};
use crate::cli::output::{OutputFile, is_standard_output};
use crate::cli::sizing::Sizing;
use crate::simulate::{Column, Setting};
use crate::source::Diagnostic;

/// The most variables in a plot.
const CURVE_LIMIT: usize = 64;

/// Run a model many times, estimate each claim's measure and the time to the goal, and try the invariant
#[derive(clap::Args)]
#[command(after_help = "Examples:
  desvc simulate model.des certs.des --param lambda=1 --param mu=2 --plot queue.svg
  desvc simulate model.des certs.des --param mu=1 --sweep lambda=0.1..0.95 --plot load.svg
  desvc simulate model.des objective.des --param lambda=2 --param c=18 --decide
  desvc simulate model.des objective.des --param lambda=2 --least c=1..64")]
pub struct Args {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Print one JSON object on standard output
    #[arg(long)]
    pub(super) json: bool,
    /// The number of runs [default: 10000 to a goal, or fewer if they are long; for a measure, as many as it needs]
    #[arg(long, value_name = "N")]
    pub(super) runs: Option<NonZeroU64>,
    /// Chooses the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// The number of threads, which does not change the result [default: the number of cores]
    #[arg(long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,
    /// The half-width to aim at for each measure, as a share of its value: 0.01 or 1%
    #[arg(long, value_name = "SHARE", default_value = "2%", value_parser = share)]
    pub(super) precision: f64,
    /// Multiplies the work allowed for each estimate, which is some seconds' worth
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = factor)]
    pub(super) effort: f64,
    /// Cut a run off after this many events [default: 100000; for a long-run measure, as many as it needs]
    #[arg(long, value_name = "N")]
    pub(super) max_events: Option<u64>,
    /// Cut a run off when its clock would pass this time
    #[arg(long, value_name = "T", value_parser = time)]
    pub(super) max_time: Option<f64>,
    /// Let each run go on to those limits after it has reached the goal
    #[arg(long)]
    pub(super) past_goal: bool,
    /// Print the events of one run as CSV, or write them to a file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = ["least", "greatest"])]
    pub(super) trace: Option<Option<PathBuf>>,
    /// Draw variables over time, and the distributions of the series and the time to the goal; or draw a sweep
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, conflicts_with_all = ["least", "greatest"])]
    pub(super) plot: Option<PathBuf>,
    /// The variables to trace and plot, such as n,load[2],len(q) [default: all, and the first four]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub(super) vars: Vec<String>,
    /// Simulate at several values of a parameter or constant, and print a table as CSV: lambda=0.1..0.95 or c=1,2,5
    #[arg(long, value_name = "NAME=LOW..HIGH", value_parser = swept, conflicts_with_all = ["trace", "vars", "least", "greatest"])]
    pub(super) sweep: Option<Swept>,
    /// The number of values in a sweep's range, both ends included [default: 10 to 20 round ones]
    #[arg(long, value_name = "N", requires = "sweep", value_parser = clap::value_parser!(u16).range(2..=1000))]
    pub(super) points: Option<u16>,
    /// Run until each claim is decided. Exit status 0: all hold. 1: one is violated. 3: undecided
    #[arg(long)]
    pub(super) decide: bool,
    /// The least chance that the decisions of --decide, --least and --greatest are right: 0.99 or 99%
    #[arg(long, value_name = "SHARE", default_value = "99%", value_parser = confidence)]
    pub(super) confidence: f64,
    #[command(flatten)]
    pub(super) sizing: Box<Sizing>,
    /// Estimate the difference that this setting makes to each measure: c=18
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting, conflicts_with_all = ["sweep", "least", "greatest"])]
    pub(super) against: Vec<(String, String)>,
    /// End after this long, with what the runs have shown by then
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
}

#[derive(Clone)]
pub struct Swept {
    pub name: String,
    /// At least one.
    pub values: Vec<Setting>,
    /// Whether those are the two ends of a range.
    pub is_range: bool,
}

pub struct Files {
    pub trace: Option<OutputFile>,
    pub plot: Option<OutputFile>,
}

fn swept(text: &str) -> Result<Swept, &'static str> {
    const FORM: &str = "write a range or a list of numbers, as in lambda=0.1..0.95 or servers=1,2,5";
    let (name, values) = text.split_once('=').ok_or(FORM)?;
    let range = values.split_once("..");
    let values: Vec<&str> = range.map_or_else(|| values.split(',').collect(), |(low, high)| vec![low, high]);
    let values: Vec<Setting> = values.into_iter().map(Setting::parse).collect::<Option<_>>().ok_or(FORM)?;
    if range.is_some() && values[0].number >= values[1].number {
        return Err("the range must go from a lower to a higher number");
    }
    Ok(Swept { name: name.trim().to_owned(), values, is_range: range.is_some() })
}

fn share(text: &str) -> Result<f64, &'static str> {
    let (number, unit) = text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    let share = number.parse().ok().map(|number: f64| number / unit);
    share
        .filter(|share| 0.0 < *share && *share < 1.0)
        .ok_or("write a share between 0 and 1, as in 0.01 or 1%")
}

fn confidence(text: &str) -> Result<f64, &'static str> {
    share(text)
        .ok()
        .filter(|share| *share >= 0.5)
        .ok_or("write a share from 0.5 to below 1, as in 0.99 or 99%")
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE without spaces, as in c=18")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = time(text).ok().filter(|seconds| *seconds > 0.0);
    let duration = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or("write a positive number of seconds, as in 60 or 0.5")
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|factor| (1e-6..=1e6).contains(factor))
        .ok_or("write a positive number, as in 10 or 0.1")
}

fn time(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|time| *time >= 0.0)
        .ok_or("write a number that is not negative, as in 100 or 0.5")
}

impl Args {
    /// Whether a trace or a plot goes to standard output.
    pub(super) fn prints_file(&self) -> bool {
        let files = self.trace.iter().flatten().chain(&self.plot);
        self.trace == Some(None) || files.into_iter().any(|path| is_standard_output(path))
    }

    pub(super) fn files(&self, loaded: &Loaded, columns: &[Column]) -> Result<Files, Refusal> {
        let refuse = |message: &str, help: &str| Err(Diagnostic::error("usage", message).help(help).into());
        let (trace, plot) = (self.trace.as_ref().and_then(Option::as_deref), self.plot.as_deref());
        let ends_in =
            |path: &Path, ending: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        let whole = |path: Option<&Path>| std::path::absolute(path?).ok();
        let prints_twice = self.trace == Some(None) && plot.is_some_and(is_standard_output);
        if prints_twice || (self.prints_file() && (self.json || self.sweep.is_some())) {
            return refuse(
                "two outputs cannot share standard output",
                "name a file, as in `--trace run.csv` or `--plot run.svg`",
            );
        } else if trace.is_some_and(|path| ends_in(path, "des")) {
            return refuse(
                "the trace would be written over a `.des` file",
                "put `--trace` last, or name a file for it",
            );
        } else if plot.is_some_and(|path| path.extension().is_some() && !ends_in(path, "svg")) {
            return refuse("a plot is written as SVG", "give it a name that ends in `.svg`");
        } else if trace.is_some() && whole(trace) == whole(plot) {
            return refuse("`--trace` and `--plot` name one file", "give each its own");
        } else if plot.is_some() && !self.vars.is_empty() && columns.len() > CURVE_LIMIT {
            let message =
                format!("a plot has room for {CURVE_LIMIT} variables, and `--vars` names {}", columns.len());
            return refuse(&message, "name single entries of an array, as in `--vars n[0],n[1]`");
        }
        let open = |path: Option<&Path>| path.map(|path| loaded.output(path)).transpose();
        Ok(Files { trace: open(trace)?, plot: open(plot)? })
    }
}
