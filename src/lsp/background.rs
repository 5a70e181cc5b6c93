//! Runs each job in a child process, which ends when its handle is dropped or the server dies.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;

use super::Event;
use super::job::Job;

/// Tells the jobs of one server apart.
pub type Ticket = u64;

pub struct Jobs<'a> {
    worker: &'a dyn Fn() -> Command,
    events: Sender<Event>,
    issued: Ticket,
}

pub struct Running {
    pub ticket: Ticket,
    child: Option<Child>,
}

impl<'a> Jobs<'a> {
    pub fn new(worker: &'a dyn Fn() -> Command, events: Sender<Event>) -> Self {
        Self { worker, events, issued: 0 }
    }

    /// Whatever happens to the job, an [`Event::Done`] with its ticket follows.
    pub fn start(&mut self, job: &Job) -> Running {
        self.issued += 1;
        let ticket = self.issued;
        let child = self.spawn(ticket, job).map_err(|error| {
            self.events.send(Event::Done(ticket, Err(format!("the prover does not start: {error}")))).ok()
        });
        Running { ticket, child: child.ok() }
    }

    fn spawn(&self, ticket: Ticket, job: &Job) -> io::Result<Child> {
        let question = serde_json::to_vec(job)?;
        let ((child_in, mut input), (mut output, child_out)) = (io::pipe()?, io::pipe()?);
        let mut command = (self.worker)();
        crate::workers::end_with_parent(&mut command);
        let child = command.stdin(child_in).stdout(child_out).stderr(Stdio::inherit()).spawn()?;
        let events = self.events.clone();
        std::thread::spawn(move || {
            let mut answer = Vec::new();
            let written = input.write_all(&question);
            drop(input);
            let answer = written
                .and_then(|()| output.read_to_end(&mut answer))
                .ok()
                .and_then(|_| serde_json::from_slice(&answer).ok());
            let answer = answer.unwrap_or_else(|| Err("the prover ended without an answer".to_owned()));
            events.send(Event::Done(ticket, answer)).ok()
        });
        Ok(child)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(mut child) = self.child.take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}
