//! Hash-consed symbolic terms: polynomials in canonical form over atoms, and formulas over them.
//!
//! Terms are total: `partial.rs` gives each operation one value outside its domain, and every constructor and pass
//! keeps a term's value at every point. A case split may thus make a hypothesis of `a / b >= 1` where b is 0.
//!
//! Nodes are never freed. Symbolic work runs in worker processes, whose end releases them.

mod atom;
mod display;
mod evaluate;
mod facts;
mod formula;
mod intern;
mod monomial;
mod num;
mod partial;
mod rewrite;
mod sum;
mod symbol;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod walk;
pub mod work;

pub use atom::{Atom, AtomKind, Func};
pub use display::{Notation, Shown};
pub use evaluate::{Evaluator, Valuation};
pub use facts::{Facts, Oracle};
pub use formula::{Bool, BoolKind, verbatim};
pub use intern::Table;
pub use monomial::{Mono, Sign};
pub use num::Num;
pub use rewrite::{Memo, Rewrite, Substitute};
pub use sum::PoolSum;
pub use symbol::{Domain, Role, Symbol, Symbols};
pub use walk::Parts;

/// Abandons the worker's task, whose obligation becomes `unknown` for this reason. The payload is a `Box<str>`,
/// which no panic has.
pub fn give_up(reason: &str) -> ! {
    std::panic::resume_unwind(Box::new(Box::<str>::from(reason)))
}
