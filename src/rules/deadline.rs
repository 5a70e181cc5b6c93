//! `total(e within T)` and `expected(e at T)`, with T ≥ 0. Both are sums that end once the clock is past T. A step adds
//! what it gathers up to T, or the value at T if it passes that time. Up to T they owe
//!
//! - what a [`total`](super::total) owes from that side, but for `progress`. The income of `growth` is the part of the
//!   step's duration up to T;
//! - `lasting`, with the duration for its income, so that a run makes finitely many steps before T;
//! - `progress`: where nothing is pending, G bounds what the state yields if it stays as it is. If e reads the clock or
//!   the pending events, something is always pending.

use rustc_hash::FxHashSet;

use super::lasting;
use super::notation::Owed;
use super::total::Sum;
use crate::system::Compare::{Ge, Gt, Le, Lt};
use crate::system::{
    Amount, Charge, Claim, Clause, Condition, ExprKind, Model, Operand, Region, Scope, Stop, Yield,
};

pub fn total(model: &Model, claim: &Claim, amount: &Amount, deadline: &Clause, owed: &mut Owed) {
    let span = claim.span;
    let (charge, rest) = match amount {
        Amount::Integral(e) => {
            let left = deadline.minus(&Clause::now(span));
            (integral("integral up to T", e, deadline), is_steady(model, e).then(|| e.times(&left)))
        }
        Amount::Observed(series, value) => {
            let per = Yield::ObservedBy { series: *series, value: value.clone(), deadline: deadline.clone() };
            (Charge::new("observed sum up to T", per, value.span), Some(Clause::number(0, span)))
        }
    };
    rule(claim, deadline, Gathered { read: amount, charge, rest }, owed);
}

pub fn at(model: &Model, claim: &Claim, value: &Clause, time: &Clause, owed: &mut Owed) {
    let per = Yield::ValueAt { value: value.clone(), time: time.clone() };
    let (charge, rest) =
        (Charge::new("value at T", per, value.span), is_steady(model, value).then(|| value.clone()));
    rule(claim, time, Gathered { read: &Amount::Integral(value.clone()), charge, rest }, owed);
}

/// What a run gathers up to the deadline.
struct Gathered<'a> {
    /// What must be defined and not negative.
    read: &'a Amount,
    /// In one step.
    charge: Charge,
    /// From a state in which nothing is pending, if that is known.
    rest: Option<Clause>,
}

fn rule(claim: &Claim, deadline: &Clause, gathered: Gathered, owed: &mut Owed) {
    let (parameters, time, span) = (Region::of(Scope::Parameters), Operand::new("T", deadline), claim.span);
    owed.reads(&parameters, &time);
    owed.readings.push(parameters.sign(&time, Ge, "the time must not be negative: say so in an `assume`"));
    let stops = [Stop::at("too late", &Clause::now(deadline.span).compared(Gt, deadline), 0)];
    let sum = Sum { running: owed.outside(&stops), stops, amount: gathered.charge };
    owed.measures(&sum.running, gathered.read);

    if claim.is_lower() {
        sum.bound_below(claim, &integral("duration up to T", &Clause::number(1, span), deadline), owed);
    } else {
        sum.bound_above(claim, owed);
    }
    lasting::rule(claim, &sum.stops, &sum.running, Some(Charge::duration(span)), owed);

    let Some(rest) = gathered.rest else {
        owed.owe(Condition::Progress, "up to T, something is pending", vec![sum.running.progress(span)]);
        return;
    };
    let (g, rest) =
        (Operand::or_zero("G", claim.witness("G"), span), Operand::new("what is still to come", &rest));
    owed.reads(&sum.running, &rest);
    owed.readings.push(sum.running.sign(&rest, Ge, "a measure must not be negative"));
    let is_wrong = g.compared(if claim.is_lower() { Gt } else { Lt }, &rest);
    let statement = "up to T, something is pending, or G bounds what the state yields if it stays as it is";
    owed.owe(Condition::Progress, statement, vec![sum.running.and(is_wrong).progress(span)]);
}

fn integral(name: &str, e: &Clause, deadline: &Clause) -> Charge {
    let is_in_time = Clause::now(e.span).compared(Le, deadline).indicator();
    Charge::new(name, Yield::Amount(Amount::Integral(e.times(&is_in_time))), e.span)
}

/// Whether a clause reads nothing but variables and parameters, so that it keeps its value as the clock runs.
fn is_steady(model: &Model, clause: &Clause) -> bool {
    let (mut open, mut called) = (vec![&clause.expr], FxHashSet::default());
    while let Some(expr) = open.pop() {
        match &expr.kind {
            ExprKind::Now | ExprKind::Peek | ExprKind::Observe(_) => return false,
            ExprKind::Call(def, _) if called.insert(*def) => open.push(&model.defs[*def].body.expr),
            _ => {}
        }
        open.extend(expr.operands());
    }
    true
}
