//! The values that some expressions take along runs.

use super::engine::Ending;
use super::walk::{Limits, Walker};
use crate::interpret::Scalar;
use crate::system::{Clause, System, Value};

/// The values of numeric `clauses` at each state of one seeded run where the invariant is owed and all are defined.
pub fn record(
    system: &System,
    params: &[Value],
    clauses: &[&Clause],
    run: u64,
    events: u64,
) -> Vec<Vec<f64>> {
    let certificate = &system.certificate;
    let limits = Limits { events, time: f64::INFINITY, past_goal: certificate.always };
    let mut walker = Walker::new(system, params, limits);
    walker.checks = false;
    let mut rows: Vec<Option<Vec<f64>>> = Vec::new();
    let walk = walker.walk(0, run, |engine| {
        rows.push(
            clauses.iter().map(|clause| Some(engine.machine.read(clause, &[]).ok()?.to_f64())).collect(),
        );
    });
    if matches!(walk.ending, Ending::Goal | Ending::Breach(_) | Ending::Outgrown(_)) {
        rows.pop();
    }
    rows.into_iter().flatten().collect()
}
