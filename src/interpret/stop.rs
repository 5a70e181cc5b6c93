//! The ways in which a run can end before its time.

use crate::source::Span;

/// Why a run did not finish.
#[derive(Debug)]
pub enum Stop {
    Undefined(Box<Fault>),
    /// The numbers are too coarse or too large to go on, or the work allowed is spent.
    Undecided,
    /// The outcome of a random choice that was left open matters after all.
    Needs(usize),
}

/// An operation outside its domain.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

/// What a step must never do.
#[derive(Clone, Debug)]
pub enum Breach {
    /// This clause of the invariant is false.
    Invariant(Span),
    Fault(Fault),
}

pub type Run<T> = Result<T, Stop>;

#[cold]
pub fn undefined<T>(span: Span, message: impl ToString) -> Run<T> {
    Err(Stop::Undefined(Box::new(Fault { span, message: message.to_string() })))
}
