//! The mean of a sum of amounts a, until a condition holds. There the witnesses count as 0. Elsewhere,
//!
//! - `progress`: something is pending.
//!
//! **From above,**
//!
//! - `bound`: G ≥ 0, and E[G′ + a] ≤ G;
//! - `start`: E[G after `p0`] ≤ c, or < c.
//!
//! **From below,**
//!
//! - `bound`: E[G′ + a] ≥ G;
//! - `growth` for −G, and `lasting`, both with a for their income;
//! - `start`: E[G after `p0`] ≥ c, or > c, and M has a finite mean after `p0`.
//!
//! An infinite total meets any lower bound. If it is finite, the run ends by `lasting`, and by `growth` the mean of G²
//! stays bounded. So the runs that have not yet ended carry ever less of G's mean.

use super::notation::{Owed, start};
use super::{growth, lasting};
use crate::system::Compare::{Ge, Gt, Le, Lt};
use crate::system::{Amount, Charge, Claim, Clause, Condition, Drift, Function, Region, Requirement, Stop};

const RAISE_G: &str =
    "G must fall by as much as a step adds to the total: scale G up, or assume more of the parameters";
const LOWER_G: &str =
    "G must fall by no more than a step adds to the total: scale G down, or assume more of the parameters";

/// What is summed, and how far.
pub struct Sum {
    /// The witnesses count as 0 here.
    pub stops: [Stop; 1],
    /// The states before the stop.
    pub running: Region,
    pub amount: Charge,
}

pub fn rule(claim: &Claim, amount: &Amount, until: &Clause, owed: &mut Owed) {
    let stops = [Stop::at("end", until, 0)];
    let running = owed.outside(&stops);
    owed.measures(&running, amount);
    owed.owe(Condition::Progress, "until the end, something is pending", vec![running.progress(claim.span)]);

    let sum = Sum { stops, running, amount: Charge::amount(amount) };
    if claim.is_lower() {
        sum.bound_below(claim, &sum.amount, owed);
        lasting::rule(claim, &sum.stops, &sum.running, Some(sum.amount.clone()), owed);
    } else {
        sum.bound_above(claim, owed);
    }
}

impl Sum {
    pub fn bound_above(&self, claim: &Claim, owed: &mut Owed) {
        let (c, here) = (owed.bound(claim), owed.witness(claim, "G", &self.running));
        let g = Function::global("G", &self.stops, &here);
        let drift = Drift::new(&g, Some(self.amount.clone()), None);
        let statement = format!("until the end, G >= 0, and {}", drift.statement());
        let requirements = vec![
            self.running.sign(&here, Ge, "raise G here, or exclude this state in the invariant"),
            self.running.drift(drift, here.clause.span, RAISE_G),
        ];
        owed.owe(Condition::Bound, statement, requirements);

        let relation = claim.relation().unwrap_or(Le);
        let statement = format!("E[G after p0] {} c", relation.symbol());
        owed.owe(Condition::Start, statement, vec![start(&g, Some((relation, c)), claim.span)]);
    }

    /// The caller shows that a run ends, and that the sum of `income` has a finite mean, if the total is finite. The
    /// forms bound means from above, so they speak of −G.
    pub fn bound_below(&self, claim: &Claim, income: &Charge, owed: &mut Owed) {
        let (c, here) = (owed.bound(claim), owed.witness(claim, "G", &self.running).negated());
        let g = Function::global("-G", &self.stops, &here);
        let drift = Drift::new(&g, None, Some(self.amount.clone()));
        let statement = format!("until the end, {}", drift.statement());
        owed.owe(Condition::Bound, statement, vec![self.running.drift(drift, here.clause.span, LOWER_G)]);
        let m = growth::rule(claim, &here, &self.stops, &self.running, income, owed);

        let (relation, opposite) = if claim.relation() == Some(Gt) { (Gt, Lt) } else { (Ge, Le) };
        let help = "the claim is only as good as G at the start: raise G, or weaken the claim";
        let reaches = Requirement { help, ..start(&g, Some((opposite, c.negated())), claim.span) };
        let statement = format!("E[G after p0] {} c, and M has a finite mean after p0", relation.symbol());
        owed.owe(Condition::Start, statement, vec![reaches, start(&m, None, claim.span)]);
    }
}
