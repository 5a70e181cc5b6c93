//! What the check of one obligation at one place can find.

use super::replay::Exact;
use crate::interpret::Fault;
use crate::source::Span;
use crate::system::ProcId;

#[derive(Clone, Debug)]
pub enum Finding {
    /// No violation shows here. That is no proof: a tight inequality holds only to within the error.
    Holds,
    /// The probe breaks the assumptions, the types, the built-in facts or the condition's premises.
    Outside,
    Unsure,
    Violated(Violation),
}

#[derive(Clone, Debug)]
pub struct Violation {
    /// Whether it was found in exact and interval arithmetic alone.
    pub rigorous: bool,
    /// The offending clause or operation.
    pub span: Span,
    /// The procedure to point at as well.
    pub proc: Option<ProcId>,
    pub message: String,
    pub details: Vec<String>,
    pub help: String,
}

/// The procedure whose witness the trial reads.
pub fn owner(trial: &Exact) -> Option<ProcId> {
    trial.dequeued.as_ref().map(|event| event.proc)
}

pub fn violation(trial: &Exact, span: Span, message: String, help: &str) -> Violation {
    Violation {
        rigorous: true,
        span,
        proc: owner(trial),
        message,
        details: Vec::new(),
        help: help.to_owned(),
    }
}

pub fn violated(trial: &Exact, span: Span, message: String, help: &str) -> Finding {
    Finding::Violated(violation(trial, span, message, help))
}

pub fn undefined(fault: Fault, proc: Option<ProcId>, details: Vec<String>) -> Finding {
    let help = "rule this out with an `assume` or in the invariant, or guard it with an `if`".to_owned();
    Finding::Violated(Violation {
        rigorous: true,
        span: fault.span,
        proc,
        message: fault.message,
        details,
        help,
    })
}
