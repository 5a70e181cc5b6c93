//! One simulation, with its trace, its plot and its report.

use std::time::Instant;

use super::against::Rival;
use super::args::{Args, Files};
use super::point::{Aim, Point};
use crate::cli::input::Loaded;
use crate::cli::{Exit, Outcome, Refusal, output};
use crate::report::diagnostic;
use crate::report::simulation::{self as report, comparison};
use crate::simulate::{Column, Simulation, columns, parameters};

/// The variables that a plot draws unasked.
const DEFAULT_CURVES: usize = 4;
/// The events that are shown of a run which starts in the goal, or is measured in the long run.
const IDLE_EVENTS: u64 = 200;

pub fn run(args: &Args, loaded: &Loaded, deadline: Option<Instant>) -> Outcome {
    let (system, sources) = (&loaded.system, &loaded.sources);
    let params = parameters(&system.model).map_err(|error| loaded.refuse(vec![*error]))?;
    let columns = columns(&system.model, &args.vars).map_err(|error| Refusal::from(*error))?;
    let files = args.files(loaded, &columns)?;
    let rival = Rival::load(args, loaded)?;

    let point = Point { args, system, sources, params: &params, known: &[], aim: Aim::of(args), deadline };
    let simulation = point.in_time(if rival.is_some() { 5 } else { 1 }).simulate();
    let compared = rival.map(|rival| rival.compare(&point, &simulation));
    let mut diagnostics = [loaded.warnings.clone(), report::diagnostics(&simulation)].concat();
    let (mut text, mut exit) = (report::text(&simulation, args.precision), args.exit(simulation.decision()));
    if let Some(compared) = &compared {
        diagnostics.extend(comparison::diagnostics(compared));
        text += &format!("\n{}", comparison::text(compared));
    }
    // A file that cannot be written does not cost the report.
    if let Err(refusal) = write_files(args, &simulation, &columns, files) {
        diagnostics.extend(refusal.diagnostics);
        exit = Exit::Error;
    }
    if args.json {
        let mut object = report::json(&simulation, diagnostic::json_list(&diagnostics, Some(sources)));
        object["against"] = compared.as_ref().map(comparison::json).into();
        object["summary"] = text.into();
        output::print_json(&object)?;
    } else {
        output::show_diagnostics(&diagnostics, Some(sources));
        if args.prints_file() { output::note(&text) } else { output::print(&text)? }
    }
    Ok(exit)
}

fn write_files(
    args: &Args,
    simulation: &Simulation,
    columns: &[Column],
    files: Files,
) -> Result<(), Refusal> {
    let plan = simulation.plan;
    let shown = if simulation.starts_in_goal() { plan.past_goal(IDLE_EVENTS) } else { plan };
    let (traced, run) = simulation.breach.as_ref().map_or((shown, 0), |(plan, run, _)| (*plan, *run));
    match (&args.trace, files.trace) {
        (_, Some(file)) => file.stream(|out| traced.write_csv(run, columns, out))?,
        (Some(None), _) => output::stream(|out| traced.write_csv(run, columns, out))?,
        _ => {}
    }
    let Some(file) = files.plot else { return Ok(()) };
    let is_measured = !simulation.claims.is_empty() || !simulation.series.is_empty();
    let has_end =
        plan.system.certificate.goal.is_some() || args.max_events.is_some() || args.max_time.is_some();
    let shown = if is_measured && !has_end { plan.past_goal(IDLE_EVENTS) } else { shown };
    let count = if args.vars.is_empty() { DEFAULT_CURVES.min(columns.len()) } else { columns.len() };
    file.write(&simulation.plot(shown, &columns[..count]))
}
