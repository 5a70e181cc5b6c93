//! The work that needs a solver, as the child process does it.

use serde::{Deserialize, Serialize};

use super::assist::markdown;
use super::marks::Marks;
use crate::check::check;
use crate::explain;
use crate::prove::{Options, prove};
use crate::solve::self_test;
use crate::source::{Sources, Span};
use crate::synth::{Inputs, Wishes, synthesize};
use crate::system::System;
use crate::term::Notation;

/// The most that a hover shows of a drift.
const HOVER_PROCEDURES: usize = 4;
const HOVER_LINES: usize = 40;

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub task: Task,
    pub sources: Sources,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    Prove,
    /// The drift of the `V` clause at this place.
    Drift(Span),
    Synth {
        time: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Marks(Marks),
    /// In Markdown.
    Drift(String),
    /// A proved certificate, and a sentence on what is new in it.
    Found {
        text: String,
        summary: String,
    },
}

/// Does the job that `question` holds, and gives the answer for the server.
pub fn work(question: impl std::io::Read, options: &Options) -> serde_json::Value {
    let job = serde_json::from_reader(question).map_err(|error| format!("the job is garbled: {error}"));
    serde_json::json!(job.and_then(|job| answer(&job, options)))
}

fn answer(Job { task, sources }: &Job, options: &Options) -> Result<Answer, String> {
    let system = check(sources, &[]).system.ok_or("the files have errors")?;
    self_test(&options.solver)?;
    match task {
        Task::Prove => Ok(Answer::Marks(Marks::new(&system, prove(&system, sources, options)))),
        Task::Drift(clause) => Ok(Answer::Drift(drift(&system, *clause, options))),
        Task::Synth { time } => search(sources, *time, options),
    }
}

fn drift(system: &System, clause: Span, options: &Options) -> String {
    let witnesses = &system.certificate.witnesses;
    let owners = witnesses
        .all()
        .iter()
        .enumerate()
        .filter(|(_, witness)| witness.v.as_ref().is_some_and(|v| v.span == clause));
    let procs = owners.map(|(proc, _)| witnesses.is_per_proc().then_some(proc));
    let sections: Vec<_> =
        procs.clone().take(HOVER_PROCEDURES).flat_map(|proc| explain::drift(system, proc, options)).collect();
    let page = explain::page(&sections, Notation::Des);
    let lines: Vec<_> = page.lines().take(HOVER_LINES).collect();
    let is_cut = procs.count() > HOVER_PROCEDURES || page.lines().count() > HOVER_LINES;
    markdown(&lines.join("\n"), if is_cut { "`desvc explain` shows the rest." } else { "" })
}

fn search(sources: &Sources, time: bool, options: &Options) -> Result<Answer, String> {
    let result =
        synthesize(Inputs { sources, params: &[] }, Wishes { time, ..Wishes::default() }, options, &|_| {});
    if let Some(disproof) = result.diagnosis.disproof {
        return Err(format!("The certificate is unchanged, as its claim is false. {disproof}"));
    } else if let Some(refutation) = result.diagnosis.refutation {
        let cause =
            refutation.diagnostics.iter().find(|each| each.is_error()).map_or("", |error| &error.message);
        return Err(format!("The clauses that are there cannot be completed: {cause}"));
    }
    let cause = if result.timed_out { " within the time limit" } else { "" };
    let lack = match result.missing.join(", ") {
        names if names.is_empty() => String::new(),
        names => format!(" Not found{cause}: {names}. {}", result.diagnosis.outlook.unwrap_or_default()),
    };
    if result.proof.is_none() || result.found.is_empty() {
        return Err(format!("The certificate is unchanged, as no addition was proved.{lack}"));
    }
    Ok(Answer::Found {
        text: result.text,
        summary: format!("Added {}, and proved the claim.{lack}", result.found.join(", ")),
    })
}
