//! Writes a Markovian model as a continuous-time chain in JANI. The transitions come from the prover's own transformer,
//! so a model checker that agrees with our bounds has checked that too.

mod expression;
mod jani;
mod markovian;
mod measures;
mod outcomes;
mod timing;
mod transitions;
mod variables;

use serde::{Deserialize, Serialize};

use crate::prove::Options;
use crate::solve::{Settings, Solver};
use crate::source::{Diagnostic, Span};
use crate::system::System;
use crate::workers;
use crate::wp::Context;

#[derive(Serialize, Deserialize)]
pub struct Export {
    pub text: String,
    /// Sentences on how the chain differs from the model.
    pub notes: Vec<String>,
}

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

fn refusal(message: impl Into<String>, span: Span, help: &str) -> Box<Diagnostic> {
    Box::new(
        Diagnostic::error("export::unsupported", message).label(span, "a chain cannot hold this").help(help),
    )
}

/// With a `cap`, no counter that has no bound of its own exceeds that.
pub fn export(system: &System, name: &str, cap: Option<i64>, options: &Options) -> Result<Export> {
    markovian::check(system)?;
    timing::check(system)?;
    let work = || {
        let (cx, solver) = (&Context::assuming(system), &mut Solver::new(Settings::default()));
        // The kinds of source are listed before the counters' own bounds are known, so the list may prove too short.
        let mut extents = transitions::Extents::new();
        loop {
            let chain = transitions::Chain::new(cx, cap, &extents, solver)?;
            let measures = measures::Measures::new(cx, &chain, solver)?;
            let variables = variables::Variables::new(cx, &chain, &measures, solver)?;
            let wider = variables.beyond_listed(&chain)?;
            if wider.is_empty() {
                return Ok(jani::write(cx, name, &chain, &measures, &variables));
            }
            extents.extend(wider);
        }
    };
    let help = "fix parameters with `--param`, lower `--cap`, or raise `--timeout`";
    workers::once(options.limits(), work).unwrap_or_else(|reason| {
        Err(Box::new(
            Diagnostic::error("export::limit", format!("the chain was not built: {reason}")).help(help),
        ))
    })
}
