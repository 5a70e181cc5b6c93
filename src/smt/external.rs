//! Another solver, run without a shell, that reads a script on its standard input.

use std::io::{Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::script::Text;
use super::{Answer, Problem};
use crate::number::Rat;
use crate::term::Valuation;

/// The most bytes of an answer that are read.
const OUTPUT_LIMIT: usize = 1 << 22;
/// Patience is counted in these, so that time during which the worker is paused does not use it up.
const TICK: Duration = Duration::from_millis(10);
/// The deepest value that is read.
const DEPTH_LIMIT: usize = 16;

/// A program and its arguments.
pub struct External<'a>(pub &'a [String]);

impl External<'_> {
    /// An error, in a user's words, means that the program does not work as a solver.
    pub fn check(&self, problem: &Problem, patience: Duration, wants_model: bool) -> Result<Answer, String> {
        let text = Text::of(problem);
        let script = format!("(set-logic {})\n{}(check-sat)\n", problem.logic(), text.body);
        let Some(output) = self.run(&format!("{script}(exit)\n"), patience)? else {
            return Ok(Answer::Unknown);
        };
        match output.trim() {
            "unsat" => return Ok(Answer::Unsat),
            "unknown" | "timeout" => return Ok(Answer::Unknown),
            "sat" => {}
            other => {
                return Err(
                    self.fault(&format!("printed {} instead of sat, unsat or unknown", excerpt(other)))
                );
            }
        }
        let mut valuation = Valuation::default();
        let names: Vec<&str> = problem.unknowns().map(|(at, _)| text.terms[at].as_str()).collect();
        if wants_model && !names.is_empty() {
            let script =
                format!("(set-option :produce-models true)\n{script}(get-value ({}))\n", names.join(" "));
            let output = self.run(&script, patience).ok().flatten().unwrap_or_default();
            for ((_, symbol), value) in problem.unknowns().zip(values(&output).unwrap_or_default()) {
                value.into_iter().for_each(|value| valuation.set(symbol, value));
            }
        }
        Ok(Answer::Sat(valuation))
    }

    /// Whether the program can be started at all.
    pub fn starts(&self) -> Result<(), String> {
        self.start("(exit)\n").map(|mut child| drop((child.kill(), child.wait())))
    }

    fn fault(&self, what: &str) -> String {
        format!("the solver `{}` {what}", self.0.join(" "))
    }

    fn start(&self, script: &str) -> Result<Child, String> {
        let (program, arguments) = self.0.split_first().ok_or("the solver's command is empty")?;
        let started = tempfile::tempfile().and_then(|mut input| {
            input.write_all(script.as_bytes())?;
            input.rewind()?;
            Command::new(program)
                .args(arguments)
                .stdin(input)
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
        });
        started.map_err(|error| self.fault(&format!("does not start: {error}")))
    }

    /// What it printed, or None if it took too long.
    fn run(&self, script: &str, patience: Duration) -> Result<Option<String>, String> {
        let mut child = self.start(script)?;
        let output = finish(&mut child, patience);
        let _ = child.kill();
        let status = child.wait().map_err(|error| self.fault(&format!("was lost: {error}")))?;
        match output.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()) {
            Some(text) if text.len() > OUTPUT_LIMIT => Err(self.fault("printed without end")),
            Some(text) if !status.success() => Err(self.fault(&format!(
                "failed ({status}) after printing {}; it must read SMT-LIB on its standard input, as `z3 -in` does",
                excerpt(text.trim())
            ))),
            output => Ok(output),
        }
    }
}

/// Reads until the child has ended or has said too much. None if patience runs out first.
fn finish(child: &mut Child, patience: Duration) -> Option<Vec<u8>> {
    let (mut pipe, mut output, mut chunk) = (child.stdout.take()?, Vec::new(), [0; 1 << 14]);
    let (mut is_open, mut left) = (true, patience);
    while output.len() <= OUTPUT_LIMIT {
        let has_ended = !matches!(child.try_wait(), Ok(None));
        let mut watched = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        let wait = if has_ended { 0 } else { TICK.as_millis() as i32 };
        // SAFETY: `watched` is one valid entry.
        if is_open && unsafe { libc::poll(&mut watched, 1, wait) } > 0 {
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
        format!("{:?}", text.chars().take(60).collect::<String>())
    }
}

enum Tree<'a> {
    Word(&'a str),
    List(Vec<Tree<'a>>),
}

/// The values in an answer to `check-sat` and `get-value`. Those that are not rational are None.
pub(super) fn values(output: &str) -> Option<Vec<Option<Rat>>> {
    let spaced = output.trim_start().strip_prefix("sat")?.replace('(', " ( ").replace(')', " ) ");
    let mut open: Vec<Vec<Tree>> = vec![Vec::new()];
    for word in spaced.split_whitespace() {
        let tree = match word {
            "(" if open.len() > DEPTH_LIMIT => return None,
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Tree::List(open.pop()?),
            _ => Tree::Word(word),
        };
        open.last_mut()?.push(tree);
    }
    let [top] = &open[..] else { return None };
    let [Tree::List(pairs)] = &top[..] else { return None };
    let second = |pair: &Tree| if let Tree::List(pair) = pair { value(pair.get(1)?) } else { None };
    Some(pairs.iter().map(second).collect())
}

fn value(tree: &Tree) -> Option<Rat> {
    match tree {
        Tree::Word("true") => Some(Rat::ONE),
        Tree::Word("false") => Some(Rat::ZERO),
        Tree::Word(word) => decimal(word),
        Tree::List(list) => match &list[..] {
            [Tree::Word("-"), size] => Some(-value(size)?),
            [Tree::Word("/"), top, bottom] => Some(value(top)? / value(bottom).filter(|b| !b.is_zero())?),
            _ => None,
        },
    }
}

/// A number such as `-12.5`.
pub(super) fn decimal(text: &str) -> Option<Rat> {
    const LENGTH_LIMIT: usize = 2000;
    if text.len() > LENGTH_LIMIT {
        return None;
    }
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{places}").parse().ok()?;
    Some(Rat::from_parts(digits, dashu_int::UBig::from(10u8).pow(places.len())))
}
