//! The mean of a sum of amounts a, until a condition holds. There G counts as 0. Elsewhere,
//!
//! - `progress`: something is pending;
//! - `bound`: G ≥ 0, and E[G′ + a] ≤ G;
//!
//! and `start`: E[G after `p0`] ≤ c, or < c.

use super::notation::{Owed, start};
use crate::system::{Amount, Charge, Claim, Clause, Compare, Condition, Drift, Function, Stop};

const RAISE_G: &str =
    "G must fall by as much as a step adds to the total: scale G up, or assume more of the parameters";

pub fn rule(claim: &Claim, amount: &Amount, until: &Clause, owed: &mut Owed) {
    let (c, stops) = (owed.bound(claim), [Stop::at("end", until, 0)]);
    let running = owed.outside(&stops);
    owed.measures(&running, amount);
    owed.owe(Condition::Progress, "until the end, something is pending", vec![running.progress(claim.span)]);

    let here = owed.witness(claim, "G", &running);
    let g = Function::global("G", &stops, &here);
    let drift = Drift::new(&g, Some(Charge::amount(amount)), None);
    let statement = format!("until the end, G >= 0, and {}", drift.statement());
    let requirements = vec![
        running.sign(&here, Compare::Ge, "raise G here, or exclude this state in the invariant"),
        running.drift(drift, here.clause.span, RAISE_G),
    ];
    owed.owe(Condition::Bound, statement, requirements);

    let relation = claim.relation().unwrap_or(Compare::Le);
    let statement = format!("E[G after p0] {} c", relation.symbol());
    owed.owe(Condition::Start, statement, vec![start(&g, Some((relation, c)), claim.span)]);
}
