//! That e tends to infinity almost surely. X is e unless it is written. On the invariant's states,
//!
//! - `progress`: something is pending;
//! - `growth`: e ≤ r implies X ≤ ceiling(r), which is r unless it is written;
//! - `bound`: s > 0, and E[(X′ − X)²] ≤ s·E[X′ − X] < ∞;
//! - `lasting`, with the rise of X + haste·X² for its income. `haste` is 0 unless it is written.
//!
//! With an x0, the last two are owed only where X > x0, and the rule for reachability must show that X gets to
//! x0 + 1. From there each climb has the same chance of going on for ever. From just above x0 it need not.
//!
//! By `bound`, the income has a finite mean, which is at most (1 + |haste|·(2·|X| + s))·E[X′ − X]. If the mean rises of X
//! had a finite sum, X would converge, and so those bounds would have a finite sum too. `lasting` rules that out.

use super::notation::Owed;
use super::{lasting, reach};
use crate::system::Compare::{Ge, Gt, Le};
use crate::system::{
    Charge, Claim, Clause, Condition, Drift, Operand, Region, Requirement, Scope, Stop, Yield,
};

pub fn rule(claim: &Claim, quantity: &Clause, owed: &mut Owed) {
    let (everywhere, span) = (Region::of(Scope::Invariant), claim.span);
    let (e, x) =
        (Operand::new("the quantity", quantity), Operand::new("X", claim.witness("X").unwrap_or(quantity)));
    let r = Operand::level(span);
    let ceiling = Operand::of_level("ceiling", Some(claim.witness("ceiling").unwrap_or(&r.clause)), span);
    owed.reads(&everywhere, &e);
    owed.reads(&everywhere, &x);
    owed.reads(&Region::of(Scope::Parameters), &ceiling);
    owed.owe(Condition::Progress, "something is always pending", vec![everywhere.progress(span)]);

    let help =
        "X must be bounded wherever the quantity is: raise `ceiling(r)`, or take from X what is unbounded";
    let bounded = everywhere.and(e.compared(Le, &r)).fact(&x, Le, &ceiling, help);
    owed.owe(Condition::Growth, "where the quantity is at most r, X <= ceiling(r)", vec![bounded]);

    let x0 = claim.witness("x0").map(|_| owed.constant(claim, "x0").clause);
    let low = Vec::from_iter(x0.as_ref().map(|x0| Stop::at("up to x0", &x.clause.compared(Le, x0), 0)));
    let high = owed.outside(&low);
    let (climb, requirements) = climbs(claim, &x, &high, owed);
    owed.owe(
        Condition::Bound,
        format!("{}{climb}", if x0.is_some() { "where X > x0, " } else { "" }),
        requirements,
    );
    let income = lasting_income(claim, &x, owed);
    lasting::rule(claim, &low, &high, Some(income), owed);

    if let Some(x0) = x0 {
        let target =
            [Stop::at("x0 + 1 reached", &x.clause.compared(Ge, &x0.plus(&Clause::number(1, span))), 0)];
        let below = owed.outside(&target);
        reach::target(claim, &target, &below, "where X < x0 + 1", owed);
    }
}

const RAISE_S: &str = "raise s, or leave the low states out with `x0`; if the drift is not positive or drops are large, change X";

/// The drift of X outweighs its spread throughout a region. Gives that in words too.
pub fn climbs(claim: &Claim, x: &Operand, region: &Region, owed: &mut Owed) -> (String, Vec<Requirement>) {
    let s = owed.constant(claim, "s");
    let spread = Charge::new("(rise of X)^2", Yield::SquaredChange(x.clause.clone()), x.clause.span);
    let drift =
        Drift { witness: None, cost: vec![spread], income: vec![rise(x).times(&s)], is_equation: false };
    let statement = format!("s > 0, and {}", drift.statement());
    let positive = Region::of(Scope::Parameters).sign(&s, Gt, "`s` must be positive for all parameters");
    (statement, vec![positive, region.drift(drift, s.clause.span, RAISE_S)])
}

/// The square pays for steps that come ever faster as X grows, and that do not move it.
fn lasting_income(claim: &Claim, x: &Operand, owed: &mut Owed) -> Charge {
    if claim.witness("haste").is_none() {
        return rise(x);
    }
    let (x, haste) = (&x.clause, owed.constant(claim, "haste").clause);
    Charge::new("rise of (X + haste * X^2)", Yield::Change(x.plus(&x.times(x).times(&haste))), x.span)
}

fn rise(x: &Operand) -> Charge {
    Charge::new("rise of X", Yield::Change(x.clause.clone()), x.clause.span)
}
