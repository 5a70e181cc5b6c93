//! Proves bounds on the latency, the tails and the stability of discrete-event models, for all parameter values.
//!
//! The library is a thin face on the `desvc` command. See the README for the language.
//!
//! ```
//! use desvc::{Prover, Verdict};
//!
//! let model = "
//!     param p: real;
//!     assume 0 < p <= 1;
//!     var goal: nat;
//!     proc p0() { post(Try, dirac(1)); }
//!     proc Try() { prob p { goal := 1; } else { post(Try, dirac(1)); } }";
//! let certs = "
//!     invariant count(Try) == 1;
//!     exempt true;
//!     U = 1; H(r) = 1; d(r) = 1; eps(r) = p;
//!     W = next(Try) + (1 - p) / p;";
//!
//! let proof = Prover::new().param("p", "1/4").prove(model, certs);
//! assert_eq!(proof.verdict(), Verdict::Proved);
//! assert_eq!(proof.time_bound(), Some(4.0));
//!
//! let too_bold = certs.replace("eps(r) = p", "eps(r) = 1/2");
//! assert_eq!(Prover::new().prove(model, &too_bold).verdict(), Verdict::Failed);
//! ```
//!
//! The solver runs in forked processes, so that a timeout holds whatever it does. That needs a Unix system, and
//! panics that unwind. Z3 is loaded at the first proof, from where the build put it or from `DESVC_Z3_DIR`.
#![warn(missing_docs)]

mod api;
mod chain;
mod check;
mod cli;
mod explain;
mod export;
mod fit;
mod import;
mod integrate;
mod interpret;
mod lsp;
mod number;
mod prove;
mod refute;
mod report;
mod rules;
mod simplify;
mod simulate;
mod smt;
mod solve;
#[cfg(test)]
mod soundness;
mod source;
mod syntax;
mod synth;
mod system;
mod term;
mod workers;
mod wp;

pub use api::{ClaimOutcome, Outcome, Prover};
pub use cli::run_command_line;
pub use prove::Verdict;
