//! What the check of one requirement at one place can find.

use crate::source::Span;
use crate::system::ProcId;

#[derive(Clone, Debug)]
pub enum Finding {
    /// No violation shows here. That is no proof: a tight inequality holds only to within the error.
    Holds,
    /// The probe breaks the assumptions, the types, the built-in facts or the region's premises.
    Outside,
    Unsure,
    /// Floats put a mean on the wrong side, and intervals could not decide.
    Suspected(Violation),
    /// Shown in exact and interval arithmetic, and on outcomes of positive probability.
    Violated(Violation),
}

#[derive(Clone, Debug)]
pub struct Violation {
    /// The offending clause or operation.
    pub span: Span,
    /// The procedure to point at as well.
    pub proc: Option<ProcId>,
    pub message: String,
    pub details: Vec<String>,
    pub help: String,
}
