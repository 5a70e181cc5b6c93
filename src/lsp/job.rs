//! The work that needs a solver, as the child process does it.

use serde::{Deserialize, Serialize};

use super::marks::Marks;
use crate::check::check;
use crate::prove::{Options, prove};
use crate::solve::self_test;
use crate::source::{Sources, Span};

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
    /// A drift in Markdown, or a whole certificate.
    Text(String),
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
        Task::Drift(_) | Task::Synth { .. } => Err("not in this build".to_owned()),
    }
}
