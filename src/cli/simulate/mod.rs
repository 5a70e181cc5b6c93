//! `desvc simulate`.

mod against;
mod args;
mod bounds;
mod point;
mod single;
mod solve;
mod sweep;

use std::time::Instant;

pub use args::Args;

use super::input::Loaded;
use super::{Exit, Outcome, Refusal};
use crate::check::check;
use crate::simulate::{Decision, is_stated, parameters};
use crate::source::Diagnostic;
use crate::system::{System, Value};

impl Args {
    pub fn run(&self) -> Outcome {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let loaded = self.inputs.load()?;
        if self.decides() && !loaded.system.certificate.claims.iter().any(is_stated) {
            let help = "add a certificate file with a bound, such as `claim mean(wait) <= 2;`";
            return Err(Diagnostic::error("usage", "there is no claim to decide").help(help).into());
        }
        match (&self.sweep, self.sizing.search(&loaded.system.model, self.precision)?) {
            (Some(swept), _) => sweep::run(self, &loaded, swept, deadline),
            (_, Some(search)) => solve::run(self, &loaded, &search, deadline),
            _ => single::run(self, &loaded, deadline),
        }
    }

    fn decides(&self) -> bool {
        self.decide || self.sizing.is_asked()
    }

    fn exit(&self, decision: Decision) -> Exit {
        match decision {
            Decision::Violated => Exit::Failed,
            Decision::Undecided if self.decides() => Exit::Unknown,
            _ => Exit::Success,
        }
    }
}

/// The system with other values than the command line's, and all its parameters there. `place` names them.
fn instance(
    loaded: &Loaded,
    given: &[(String, String)],
    place: &str,
) -> Result<(System, Vec<Value>), Refusal> {
    let refuse =
        |errors: Vec<_>| loaded.refuse(errors.into_iter().map(|error| placed(error, place)).collect());
    let checked = check(&loaded.sources, given);
    let system = checked.system.ok_or_else(|| refuse(checked.diagnostics))?;
    let params = parameters(&system.model).map_err(|error| refuse(vec![*error]))?;
    Ok((system, params))
}

fn placed(diagnostic: Diagnostic, place: &str) -> Diagnostic {
    Diagnostic { message: format!("at {place}, {}", diagnostic.message), ..diagnostic }
}

fn require_measure(System { model, certificate }: &System) -> Result<(), Refusal> {
    if certificate.claims.is_empty() && model.series.is_empty() && certificate.goal.is_none() {
        let help = "add a `record` to the model, or a `claim` or a `reach` in a certificate file";
        return Err(Diagnostic::error("usage", "there is nothing to measure").help(help).into());
    }
    Ok(())
}
