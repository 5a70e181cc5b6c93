//! Refuses a solver that does not work, or that is known to give false proofs.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::Settings;
use crate::smt::{self, Answer, External};
use crate::workers::{self, Limits};

/// How long another solver gets for the test. Z3 and cvc5 need a few hundredths of a second.
const PATIENCE: Duration = Duration::from_secs(10);

/// Satisfied by v = 0, a = 1, b = −1, m = ½. Z3 4.8.12 answers `unsat` (its issue 6098). It is text, because small
/// changes to its form make that release answer rightly, or make cvc5 1.0 search without end.
const TRAP: &str = "(set-logic QF_NRA)
(declare-const aux.m Real)
(declare-const aux.v Real)
(declare-const aux.a Real)
(declare-const aux.b Real)
(assert (> aux.m 0.0))
(assert (= (* aux.a aux.a) (+ (* aux.v aux.v) 1.0)))
(assert (= (* aux.b aux.b) (+ (* aux.v aux.v) 1.0)))
(assert (= (* aux.m aux.a) (+ (* aux.m aux.b) 1.0)))
(assert (and (>= aux.v 0.0) (>= 0.0 aux.v)))
(check-sat)
(exit)
";

/// An error says, in a user's words, why the solver must not be used.
pub fn self_test(settings: &Settings) -> Result<(), String> {
    match &settings.external {
        None => smt::z3_version().map(drop),
        Some(command) => test_external(command, Instant::now() + PATIENCE),
    }
}

/// A solver passes only by answering the trap with `sat` or `unknown`. Silence is no pass, since it may lie later.
pub fn test_external(command: &[String], deadline: Instant) -> Result<(), String> {
    let solver = External(command);
    let lies = "answers unsat to a formula that has a solution, so its proofs cannot be trusted";
    let test = || match solver.answer(TRAP, Duration::MAX)? {
        Some(Answer::Sat(_) | Answer::Unknown) => Ok(()),
        Some(Answer::Unsat) | None => Err(solver.fault(lies)),
    };
    let limits = Limits {
        jobs: 1,
        deadline: deadline.min(Instant::now() + PATIENCE),
        cancel: &AtomicBool::new(false),
    };
    let is_silent =
        |reason| solver.fault(&format!("did not answer a small test, so it cannot be trusted: {reason}"));
    workers::once(limits, test).map_err(is_silent)?
}
