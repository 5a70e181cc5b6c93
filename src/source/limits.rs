//! The limits on input. They lie far above real use, and keep time, memory and recursion bounded.

use super::{Diagnostic, Span};

/// The bytes of one file.
pub const FILE_BYTES: usize = 4 << 20;
/// The levels of an expression, a type or a statement, as written.
pub const NESTING: usize = 1_000;
/// The same, counted through the `def`s that are called.
pub const DEPTH: usize = 5_000;
/// The characters of a name.
pub const NAME: usize = 256;
/// The digits of a literal.
pub const DIGITS: usize = 10_000;
/// The size of a constant exponent, in a literal or after `^`.
pub const EXPONENT: usize = 10_000;
/// The bits of a computed constant, numerator and denominator together.
pub const CONSTANT_BITS: usize = 200_000;
/// The entries of an array, over all its dimensions.
pub const ARRAY: usize = 100_000;
/// The scalars of all variables and parameters together.
pub const CELLS: usize = 1_000_000;
/// The length of one range.
pub const RANGE: usize = 100_000;
/// The expressions and statements of both files, once unrolled.
pub const UNROLLED: usize = 2_000_000;
/// The errors that one stage reports.
pub const ERRORS: usize = 25;

/// A stack on which every pass can recurse [`DEPTH`] levels deep.
pub const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack of [`STACK_BYTES`], of which only the part in use takes memory.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// The refusal of input that passes a limit. `unit` is what the limit counts.
pub fn exceeded(code: &str, message: &str, span: Span, limit: usize, unit: &str) -> Diagnostic {
    Diagnostic::error(&format!("limit::{code}"), message).label(span, format!("the limit is {limit} {unit}"))
}
