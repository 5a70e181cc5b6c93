//! `desvc simulate`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint;

use super::input::{Inputs, Loaded};
use super::output::OutputFile;
use super::progress::Progress;
use super::prove::trusted;
use super::{Exit, Outcome, Refusal, output};
use crate::check::missing_clauses;
use crate::prove::{Options, Verdict, prove};
use crate::refute::expectation;
use crate::report::diagnostic;
use crate::report::simulation::{Bound, Simulation};
use crate::simulate::{Batch, Column, Limits, Plan, Summary, columns, parameters};
use crate::solve::Settings;
use crate::source::Diagnostic;
use crate::system::{Probe, Value};

/// Without `--runs` there are this many, unless they take more operations than this: a few seconds' worth.
const DEFAULT_RUNS: u64 = 10_000;
const DEFAULT_WORK: u64 = 300_000_000;
/// The times that a plot's histogram is made of, and the variables that it draws unasked and at most.
const PLOTTED_TIMES: usize = 100_000;
const DEFAULT_CURVES: usize = 4;
const CURVE_LIMIT: usize = 64;
/// Under `always reach`, this many runs go on past the goal for this many events, to try the invariant there.
const FURTHER_RUNS: u64 = 20;
const FURTHER_EVENTS: u64 = 5_000;
/// The events that a trace or a plot shows of a run that starts in the goal.
const IDLE_EVENTS: u64 = 200;
/// How long the prover may take over the bound.
const PROOF_TIME: Duration = Duration::from_secs(10);

/// Run a model many times, estimate the time to the goal, and try the invariant
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  desvc simulate model.des certs.des --param lambda=1 --param mu=2 --plot queue.svg"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object on standard output
    #[arg(long)]
    json: bool,
    /// The number of runs [default: 10000, or fewer if they are long]
    #[arg(long, value_name = "N")]
    runs: Option<NonZeroU64>,
    /// Chooses the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The number of threads, which does not change the result [default: the number of cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Cut a run off after this many events
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    max_events: u64,
    /// Cut a run off when its clock would pass this time
    #[arg(long, value_name = "T", value_parser = time)]
    max_time: Option<f64>,
    /// Let each run go on to those limits after it has reached the goal
    #[arg(long)]
    past_goal: bool,
    /// Print the events of one run as CSV, or write them to a file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    trace: Option<Option<PathBuf>>,
    /// Draw variables over time, and the distribution of the time to the goal
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
    /// The variables to trace and plot, such as n,load[2],len(q) [default: all, and the first four]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    vars: Vec<String>,
}

fn time(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|time| *time >= 0.0)
        .ok_or("write a number that is not negative, as in 100 or 0.5")
}

impl Args {
    pub fn run(&self) -> Outcome {
        let loaded = self.inputs.load()?;
        let (system, certificate) = (&loaded.system, &loaded.system.certificate);
        let params = parameters(&system.model).map_err(|error| loaded.refuse(vec![*error]))?;
        let columns = columns(&system.model, &self.vars).map_err(|error| Refusal::from(*error))?;
        let files = self.files(&loaded, &columns)?;

        let time = self.max_time.unwrap_or(f64::INFINITY);
        let limits = Limits { events: self.max_events, time, past_goal: self.past_goal };
        let plan = Plan { system, params: &params, limits, seed: self.seed };
        let default_runs =
            if certificate.goal.is_some() || !certificate.invariant.is_empty() { DEFAULT_RUNS } else { 1 };
        let summary = self.batch(plan, self.runs.map_or(default_runs, u64::from))?;
        let starts_in_goal = summary.events == 0 && summary.time.count == summary.runs && !self.past_goal;

        let mut breach = summary.breach.clone().map(|breach| (plan, breach));
        if breach.is_none() && certificate.always && !certificate.invariant.is_empty() && !self.past_goal {
            let further = plan.past_goal(FURTHER_EVENTS);
            breach =
                self.batch(further, summary.runs.min(FURTHER_RUNS))?.breach.map(|breach| (further, breach));
        }
        let mut diagnostics = loaded.warnings.clone();
        diagnostics.extend(certificate.goal.iter().filter(|_| starts_in_goal).map(|goal| {
            Diagnostic::warning("simulate::starts_in_goal", "every run is in the goal as soon as `p0` has run")
                .label(goal.span, "")
                .help("start the model outside the goal to measure the time to it, or watch it run on with `--past-goal`")
        }));
        diagnostics.extend(breach.as_ref().map(|(plan, (run, breach))| plan.explain(*run, breach)));

        let kept_invariant = breach.is_none() && !certificate.invariant.is_empty();
        let bound = if breach.is_none() { bound(&loaded, &params) } else { None };
        let simulation = Simulation { plan, summary, bound, kept_invariant };
        let shown = if starts_in_goal { plan.past_goal(IDLE_EVENTS) } else { plan };
        let (traced, run) = breach.as_ref().map_or((shown, 0), |(plan, (run, _))| (*plan, *run));
        match (&self.trace, files.trace) {
            (_, Some(file)) => file.stream(|out| traced.write_csv(run, &columns, out))?,
            (Some(None), _) => output::stream(|out| traced.write_csv(run, &columns, out))?,
            _ => {}
        }
        if let Some(file) = files.plot {
            let count = if self.vars.is_empty() { DEFAULT_CURVES.min(columns.len()) } else { columns.len() };
            let bound = simulation.bound.map(|bound| (bound.name(), bound.value));
            file.write(&shown.plot(&columns[..count], &simulation.summary, bound))?;
        }
        self.show(&simulation, &diagnostics, &loaded)?;
        Ok(if breach.is_some() { Exit::Failed } else { Exit::Success })
    }

    fn files(&self, loaded: &Loaded, columns: &[Column]) -> Result<Files, Refusal> {
        let refuse = |message: &str, help: &str| Err(Diagnostic::error("usage", message).help(help).into());
        let (trace, plot) = (self.trace.as_ref().and_then(Option::as_deref), self.plot.as_deref());
        let ends_in =
            |path: &Path, ending: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        let whole = |path: Option<&Path>| std::path::absolute(path?).ok();
        if self.json && self.trace == Some(None) {
            return refuse(
                "`--json` and `--trace` cannot share standard output",
                "name a file, as in `--trace run.csv`",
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

    fn batch(&self, plan: Plan, runs: u64) -> Result<Summary, Refusal> {
        let batch = Batch {
            runs,
            work: if self.runs.is_some() { u64::MAX } else { DEFAULT_WORK },
            jobs: self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from),
            keep: if self.plot.is_some() { PLOTTED_TIMES } else { 0 },
        };
        let progress = Progress::new("simulating");
        plan.run(batch, |done| progress.set(done, runs)).map_err(|error| {
            Diagnostic::error("system::memory", format!("cannot start a thread: {error}"))
                .help("lower `--jobs`")
                .into()
        })
    }

    fn show(
        &self,
        simulation: &Simulation,
        diagnostics: &[Diagnostic],
        loaded: &Loaded,
    ) -> Result<(), Refusal> {
        if self.json {
            return output::print_json(
                &simulation.json(diagnostic::json_list(diagnostics, Some(&loaded.sources))),
            );
        }
        output::show_diagnostics(diagnostics, Some(&loaded.sources));
        if self.trace == Some(None) {
            output::note(&simulation.text());
            return Ok(());
        }
        output::print(&simulation.text())
    }
}

struct Files {
    trace: Option<OutputFile>,
    plot: Option<OutputFile>,
}

/// The bound that W gives at these parameters, if the certificate has one.
fn bound(loaded: &Loaded, params: &[Value]) -> Option<Bound> {
    let system = &loaded.system;
    system.certificate.witnesses.all().iter().find_map(|witness| witness.w.as_ref())?;
    let start = Probe { params: params.to_vec(), state: None, winner: None, r: None, draws: Vec::new() };
    let options = Options { traces: false, ..Options::within(PROOF_TIME) };
    let report = (missing_clauses(system).is_empty() && trusted(Settings::default()).is_ok())
        .then(|| prove(system, &loaded.sources, &options))
        .filter(|report| report.verdict == Verdict::Proved);
    let proved = report.is_some();
    let value = report.and_then(|report| report.time_bound?.value).or_else(|| {
        expectation(system, &crate::rules::obligations(system), "W", &start)
            .filter(|mean| !mean.is_open_ended())
            .map(|mean| mean.value)
    })?;
    Some(Bound { value, proved })
}
