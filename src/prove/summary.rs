//! What a proof would be worth: its bounds in closed form, and whether it says less than it seems to.

use serde::{Deserialize, Serialize};

use super::report::{Formula, Script};
use super::{advice, time};
use crate::rules::Rules;
use crate::solve::{Counters, Query, Solver};
use crate::source::Diagnostic;
use crate::system::Claim;

#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub vacuity: Option<Diagnostic>,
    /// E[W after `p0`].
    pub time: Option<Formula>,
    /// Each claim's bound.
    pub bounds: Vec<Option<Formula>>,
    /// The queries that all obligations rest on, and what they cost.
    pub scripts: Vec<Script>,
    pub counters: Counters,
}

impl Summary {
    pub fn new(rules: &Rules, solver: &mut Solver, shared: &[Query], counters: Counters) -> Self {
        let system = rules.cx.system;
        let comment = "No state of the invariant has this shape, so the obligations leave it out.";
        Self {
            vacuity: rules.vacuity(solver).map(|vacuity| advice::vacuous(system, vacuity)),
            time: time::from_start(rules, solver),
            bounds: system.certificate.claims.iter().map(|claim| bound(rules, claim)).collect(),
            scripts: Script::all("shapes", comment, shared),
            counters,
        }
    }
}

fn bound(rules: &Rules, claim: &Claim) -> Option<Formula> {
    let start = rules.start.as_ref()?;
    Some(Formula::new(start.reading().number(&rules.cx, claim.given_bound()?).0, start.facts.formula()))
}
