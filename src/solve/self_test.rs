//! Refuses a solver that is known to give false proofs.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::Settings;
use crate::smt::{self, Answer, Encoding, External, Problem};
use crate::term::{Domain, Symbol};
use crate::workers::{self, Limits};

/// How long an external solver gets. One that is silent for longer has at least said nothing false.
const PATIENCE: Duration = Duration::from_millis(700);

/// Satisfied by v = 0, a = 1, b = −1, m = ½. Z3 4.8.12 answers `unsat` (its issue 6098).
pub(super) fn trap() -> Problem {
    let [m, v, a, b] = ["m", "v", "a", "b"].map(|name| Symbol::auxiliary(name, Domain::Real).num());
    let formula = m.gt(0) & (v * v + 1).equals(a * a) & (v * v + 1).equals(b * b) & (m * b + 1).equals(m * a);
    Problem::new(formula, Encoding { products: true, integers: false })
}

/// An error says, in a user's words, why the solver must not be used.
pub fn self_test(settings: &Settings) -> Result<(), String> {
    let Some(command) = &settings.external else {
        let version = smt::z3_version();
        let advice =
            "such releases have given false proofs; rebuild desvc, or set DESVC_Z3_DIR to a newer Z3";
        return if smt::z3_is_recent() { Ok(()) } else { Err(format!("Z3 {version} is too old: {advice}")) };
    };
    let test = || {
        External(command).starts()?;
        match External(command).check(&trap(), PATIENCE, false) {
            Ok(Answer::Unsat) => Err(format!(
                "the solver `{}` answers unsat to a formula that has a solution, so its proofs cannot be trusted",
                command.join(" ")
            )),
            _ => Ok(()),
        }
    };
    let limits = Limits { jobs: 1, deadline: Instant::now() + 2 * PATIENCE, cancel: &AtomicBool::new(false) };
    workers::once(limits, test).unwrap_or(Ok(()))
}
