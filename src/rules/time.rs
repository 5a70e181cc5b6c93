//! The expected time to the goal: the paper's Rule 4.3. W counts as the clock at the goal. Outside it,
//!
//! - `time`: W ≥ 0, and E[W′] ≤ W.

use std::sync::Arc;

use super::notation::Owed;
use super::reach::{Owner, function, owners};
use crate::system::{Clause, Compare, Condition, Drift, Function, Operand, Stop, System};

const RAISE_W: &str = "W must fall by as much as the clock advances: raise what it adds to `now()`, or assume more of the parameters";

/// W, if the certificate has one.
pub fn witness(system: &System) -> Option<Arc<Function>> {
    system.certificate.witnesses.all().iter().find(|witness| witness.w.is_some())?;
    let at_goal =
        |goal: &Clause| Stop { name: "goal", condition: goal.clone(), value: Clause::now(goal.span) };
    let stops = Vec::from_iter(system.certificate.goal.as_ref().map(at_goal));
    Some(function("W", &stops, &owners(system), |witness| (&None, &witness.w)))
}

pub fn rule(system: &System, owed: &mut Owed) {
    let Some(w) = witness(system) else { return };
    for Owner { witness, region, place, span } in &owners(system) {
        let here = Operand::or_zero("W", witness.w.as_ref(), *span);
        owed.reads(region, &here);
        let requirements = vec![
            region.sign(&here, Compare::Ge, "W bounds the clock at the goal: try `now() + ...`"),
            region.drift(Drift::new(&w, None, None), here.clause.span, RAISE_W),
        ];
        let time =
            owed.owe(Condition::Time, format!("{place}, W >= 0 and E[W after a step] <= W"), requirements);
        (time.proc, time.is_complete) = (region.before, witness.w.is_some());
    }
}
