//! The proof rules. Each is one module, which writes down what its witnesses owe in the forms of
//! [`crate::system::Form`]. `discharge` puts those forms to the solver, and knows nothing of the rules.
//!
//! `docs/soundness.md` proves each rule.

mod deadline;
mod discharge;
mod diverges;
mod growth;
mod lasting;
mod long_run;
mod notation;
mod probability;
mod reach;
mod recipe;
mod safety;
mod time;
mod total;

pub use discharge::*;
pub use time::witness as time_witness;

use crate::system::{Claim, Measure, Model, Obligation, System};
use notation::Owed;

/// All that a system's certificate owes, in the order of a report. What every claim shares comes first.
pub fn obligations(system: &System) -> Vec<Obligation> {
    let certificate = &system.certificate;
    let mut goal = Owed::default();
    if certificate.goal.is_some() || certificate.claims.is_empty() {
        reach::goal(system, &mut goal);
        time::rule(system, &mut goal);
    }
    let mut all = safety::rule(system, goal.readings);
    // A recipe without F or `held` needs no invariant. The listed states show for themselves that their steps are defined,
    // and its bound holds whatever happens in any others.
    let stands_alone =
        |claim: &Claim| claim.has_recipe() && ["F", "held"].iter().all(|name| claim.witness(name).is_none());
    if goal.obligations.is_empty()
        && certificate.invariant.is_empty()
        && certificate.claims.iter().all(stands_alone)
    {
        all.truncate(1);
    }
    all.extend(goal.obligations);
    for (index, claim) in certificate.claims.iter().enumerate() {
        all.extend(rule_of(&system.model, claim).of_claim(index, claim));
    }
    all
}

fn rule_of(model: &Model, claim: &Claim) -> Owed {
    if let Some([lower, upper]) = claim.sides().filter(|_| !claim.has_recipe() && !claim.is_equation()) {
        return Owed::of_sides(rule_of(model, &lower), rule_of(model, &upper));
    }
    let mut owed = Owed::default();
    match &claim.measure {
        _ if claim.has_recipe() => recipe::rule(claim, &mut owed),
        Measure::TotalWithin { amount, deadline } => {
            deadline::total(model, claim, amount, deadline, &mut owed)
        }
        Measure::At { value, time, .. } => deadline::at(model, claim, value, time, &mut owed),
        Measure::Average(integrand) => long_run::average(claim, integrand, &mut owed),
        Measure::Mean(series, value) => long_run::mean(claim, *series, value, &mut owed),
        Measure::Quantile(series, level) => long_run::quantile(claim, *series, level, &mut owed),
        Measure::Frequency(series) => long_run::frequency(claim, *series, &mut owed),
        Measure::Probability(event, horizon) => probability::rule(claim, event, horizon, &mut owed),
        Measure::Total { amount, until } => total::rule(claim, amount, until, &mut owed),
        Measure::Diverges(quantity) => diverges::rule(claim, quantity, &mut owed),
    }
    owed
}
