//! The condition that keeps a run from idling for ever, which several rules share:
//!
//! - `lasting`: L ≥ 0, step > 0, and E[L′ + step] ≤ L + E[income].
//!
//! L can pay for finitely many steps only, so a run that stays in the region has an infinite mean income.

use std::sync::Arc;

use super::notation::Owed;
use crate::system::Compare::{Ge, Gt};
use crate::system::{Charge, Claim, Condition, Drift, Function, Region, Scope, Stop};

const LOWER_STEP: &str =
    "lower `step`, or let L count the steps that may pass without gain; a run that can stall has no such L";

/// L counts as 0 at the stops, outside which the region lies. Gives L, if it is written.
pub fn rule(
    claim: &Claim,
    stops: &[Stop],
    region: &Region,
    income: Option<Charge>,
    owed: &mut Owed,
) -> Option<Arc<Function>> {
    let (l, step) = (owed.witness(claim, "L", region), owed.constant(claim, "step"));
    let stops: Vec<Stop> = stops.iter().map(Stop::at_zero).collect();
    let witness = claim.witness("L").map(|_| Function::global("L", &stops, &l));
    let (cost, income) = (vec![Charge::each_step(&step)], Vec::from_iter(income));
    let drift = Drift { witness: witness.clone(), cost, income, is_equation: false };
    let statement =
        format!("{}step > 0, and {}", if witness.is_some() { "L >= 0, " } else { "" }, drift.statement());
    let requirements = vec![
        Region::of(Scope::Parameters).sign(&step, Gt, "`step` must be positive for all parameters"),
        region.sign(&l, Ge, "raise L here, or exclude this state in the invariant"),
        region.drift(drift, step.clause.span, LOWER_STEP),
    ];
    owed.owe(Condition::Lasting, statement, requirements);
    witness
}
