//! `--least` and `--greatest`: a test of all claims at one value after another.

use std::time::Instant;

use serde_json::Value;

use super::args::Args;
use super::point::{Aim, Point};
use crate::cli::input::Loaded;
use crate::cli::sizing::{Search, Words};
use crate::cli::{Outcome, output};
use crate::report::{diagnostic, simulation as report};
use crate::simulate::Decision;
use crate::source::Diagnostic;

const WORDS: Words = Words {
    holds: "the runs decide that all claims hold",
    violated: "a claim or an assumption is violated",
    undecided: "the runs leave a claim undecided",
};

/// The report of the simulation at one value.
struct Shown {
    value: String,
    text: String,
    json: Value,
    diagnostics: Vec<Diagnostic>,
}

pub fn run(args: &Args, loaded: &Loaded, search: &Search, deadline: Option<Instant>) -> Outcome {
    let sources = &loaded.sources;
    let (mut shown, mut excluded, mut breaches) = (Vec::new(), None, Vec::new());
    let findings = search.run(&args.inputs, deadline, |trial| {
        let place = format!("{} = {}", search.name, trial.value.text);
        let (system, params) = match super::instance(loaded, &trial.params, &place) {
            Err(refusal) if refusal.diagnostics.iter().all(|error| error.code == "simulate::assumption") => {
                excluded = Some(refusal);
                return Ok(Decision::Violated);
            }
            instance => instance?,
        };
        let (system, params, deadline) = (&system, &params[..], trial.deadline);
        let simulation =
            Point { args, system, sources, params, known: &[], aim: Aim::Trial, deadline }.simulate();
        let diagnostics: Vec<_> =
            report::diagnostics(&simulation).into_iter().map(|each| super::placed(each, &place)).collect();
        if simulation.breach.is_some() && breaches.is_empty() {
            breaches.extend(diagnostics.last().cloned());
        }
        shown.push(Shown {
            value: trial.value.text.clone(),
            text: format!("At {place}:\n\n{}", report::text(&simulation, args.precision)),
            json: report::json(&simulation, Value::Null),
            diagnostics: if simulation.breach.is_some() { Vec::new() } else { diagnostics },
        });
        Ok(simulation.decision())
    })?;
    let solution =
        findings.solution().and_then(|value| shown.iter().position(|each| each.value == value.text));
    if shown.is_empty() {
        return Err(excluded.unwrap_or_else(|| loaded.refuse(Vec::new())));
    }
    // Without a solution, one of the first values stands for the others.
    let Shown { text, mut json, diagnostics, .. } =
        shown.swap_remove(solution.unwrap_or(1.min(shown.len() - 1)));
    let diagnostics = [loaded.warnings.clone(), breaches, diagnostics].concat();
    let text = format!("{}\n{text}", findings.text(&WORDS));
    if args.json {
        json["diagnostics"] = diagnostic::json_list(&diagnostics, Some(sources));
        json["decision"] = findings.decision().name().into();
        json["timed_out"] = (findings.timed_out || json["timed_out"] == true).into();
        json["solution"] = findings.json();
        json["summary"] = text.into();
        output::print_json(&json)?;
    } else {
        output::show_diagnostics(&diagnostics, Some(sources));
        output::print(&text)?;
    }
    Ok(args.exit(findings.decision()))
}
