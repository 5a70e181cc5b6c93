//! Another solver, run without a shell, that reads a script on its standard input.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::numeral::values;
use super::script::Text;
use super::{Answer, Problem};
use crate::term::Valuation;

/// The most bytes of an answer that are read.
const OUTPUT_LIMIT: usize = 1 << 22;
/// Patience is counted in these, so that time during which the worker is paused does not use it up.
const TICK: Duration = Duration::from_millis(10);
/// The standard has a solver print `success` after each command, unless it is told not to.
const QUIET: &str = "(set-option :print-success false)\n";

/// A program and its arguments.
pub struct External<'a>(pub &'a [String]);

impl External<'_> {
    /// An error, in a user's words, means that the program does not work as a solver.
    pub fn check(&self, problem: &Problem, patience: Duration, wants_model: bool) -> Result<Answer, String> {
        let text = Text::of(problem);
        let script = format!("(set-logic {})\n{}(check-sat)\n", problem.logic(), text.body);
        let mut answer = self.answer(&format!("{script}(exit)\n"), patience)?.unwrap_or(Answer::Unknown);
        let names: Vec<&str> = problem.unknowns().map(|(at, _)| text.terms[at].as_str()).collect();
        if let Answer::Sat(valuation) = &mut answer
            && wants_model
            && !names.is_empty()
        {
            let script =
                format!("(set-option :produce-models true)\n{script}(get-value ({}))\n", names.join(" "));
            let output = self.run(&script, patience).ok().flatten().unwrap_or_default();
            for ((_, symbol), value) in problem.unknowns().zip(values(&output).unwrap_or_default()) {
                value.into_iter().for_each(|value| valuation.set(symbol, value));
            }
        }
        Ok(answer)
    }

    /// Its answer to a script with one `check-sat`, without values. None if it took too long.
    pub fn answer(&self, script: &str, patience: Duration) -> Result<Option<Answer>, String> {
        let Some(output) = self.run(script, patience)? else { return Ok(None) };
        match output.as_str() {
            "unsat" => Ok(Some(Answer::Unsat)),
            "sat" => Ok(Some(Answer::Sat(Valuation::default()))),
            "unknown" | "timeout" => Ok(Some(Answer::Unknown)),
            other => Err(self.fault(&format!("printed {} instead of sat, unsat or unknown", excerpt(other)))),
        }
    }

    /// A sentence about it, for a user.
    pub fn fault(&self, what: &str) -> String {
        format!("the solver `{}` {what}", self.0.join(" "))
    }

    /// The child, and the file that takes its standard error.
    fn start(&self, script: &str) -> Result<(Child, File), String> {
        let (program, arguments) = self.0.split_first().ok_or("the solver's command is empty")?;
        let files = || -> io::Result<[File; 3]> {
            let (mut input, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
            input.write_all([QUIET, script].concat().as_bytes())?;
            input.rewind()?;
            Ok([input, errors.try_clone()?, errors])
        };
        let [input, stderr, errors] = files().map_err(|error| {
            let (folder, kind) = (std::env::temp_dir(), error.kind());
            format!(
                "no temporary file for the solver can be written in {} ({kind}); set TMPDIR",
                folder.display()
            )
        })?;
        let child =
            Command::new(program).args(arguments).stdin(input).stdout(Stdio::piped()).stderr(stderr).spawn();
        Ok((child.map_err(|error| self.fault(&format!("does not start: {error}")))?, errors))
    }

    /// What it printed, or None if it took too long.
    fn run(&self, script: &str, patience: Duration) -> Result<Option<String>, String> {
        let (mut child, mut errors) = self.start(script)?;
        let output = finish(&mut child, patience);
        let _ = child.kill();
        let status = child.wait().map_err(|error| self.fault(&format!("was lost: {error}")))?;
        let Some(output) = output else { return Ok(None) };
        if output.len() > OUTPUT_LIMIT {
            return Err(self.fault("printed without end"));
        }
        if !status.success() {
            let mut said = output;
            let _ = errors.rewind().and_then(|()| errors.take(1 << 10).read_to_end(&mut said));
            let said = excerpt(String::from_utf8_lossy(&said).trim());
            let advice = "it must read SMT-LIB on its standard input, as `z3 -in` does";
            return Err(self.fault(&format!("failed ({status}) after printing {said}; {advice}")));
        }
        // Some solvers still acknowledge the command that makes them quiet.
        let text = String::from_utf8_lossy(&output);
        Ok(Some(text.trim().strip_prefix("success").unwrap_or(&text).trim().to_owned()))
    }
}

/// Reads until the child has ended or has said too much. None if patience runs out first.
fn finish(child: &mut Child, patience: Duration) -> Option<Vec<u8>> {
    let (mut pipe, mut output, mut chunk) = (child.stdout.take()?, Vec::new(), [0; 1 << 14]);
    let (mut is_open, mut left) = (true, patience);
    while output.len() <= OUTPUT_LIMIT {
        let has_ended = !matches!(child.try_wait(), Ok(None));
        let wait = Timespec::try_from(if has_ended { Duration::ZERO } else { TICK }).ok()?;
        let mut watched = [PollFd::new(&pipe, PollFlags::IN)];
        if is_open && rustix::io::retry_on_intr(|| poll(&mut watched, Some(&wait))).ok()? > 0 {
            let count = pipe.read(&mut chunk).unwrap_or(0);
            output.extend_from_slice(&chunk[..count]);
            is_open = count > 0;
            left = left.checked_sub(TICK / 10)?;
        } else if has_ended {
            break;
        } else if is_open {
            left = left.checked_sub(TICK)?;
        } else {
            std::thread::sleep(TICK / 20);
            left = left.checked_sub(TICK / 20)?;
        }
    }
    Some(output)
}

fn excerpt(text: &str) -> String {
    if text.is_empty() {
        "nothing".to_owned()
    } else {
        format!("{:?}", text.chars().take(160).collect::<String>())
    }
}
