//! One simulation, with its trace, its plot and its report.

use super::args::{Args, Files};
use super::point::Point;
use crate::cli::{Exit, Outcome, Refusal, output};
use crate::report::{diagnostic, simulation as report};
use crate::simulate::{Column, Simulation, columns, parameters};

/// The variables that a plot draws unasked.
const DEFAULT_CURVES: usize = 4;
/// The events that are shown of a run which starts in the goal, or is measured in the long run.
const IDLE_EVENTS: u64 = 200;

pub fn run(args: &Args) -> Outcome {
    let loaded = args.inputs.load()?;
    let (system, sources) = (&loaded.system, &loaded.sources);
    let params = parameters(&system.model).map_err(|error| loaded.refuse(vec![*error]))?;
    let columns = columns(&system.model, &args.vars).map_err(|error| Refusal::from(*error))?;
    let files = args.files(&loaded, &columns)?;

    let simulation = Point { args, system, sources, params: &params, known: &[] }.simulate();
    write_files(args, &simulation, &columns, files)?;
    let diagnostics = [loaded.warnings.clone(), report::diagnostics(&simulation)].concat();
    let text = report::text(&simulation, args.precision);
    if args.json {
        let mut object = report::json(&simulation, diagnostic::json_list(&diagnostics, Some(sources)));
        object["summary"] = text.into();
        output::print_json(&object)?;
    } else {
        output::show_diagnostics(&diagnostics, Some(sources));
        if args.trace == Some(None) { output::note(&text) } else { output::print(&text)? }
    }
    Ok(if simulation.has_failed() { Exit::Failed } else { Exit::Success })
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
