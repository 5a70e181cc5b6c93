//! The condition that lets a witness G be negative, which several rules share:
//!
//! - `growth`: M ≥ 0, G² ≤ M where G < 0, and E[M′] ≤ M + growth·E[income]. An equation owes G² ≤ M everywhere.
//!
//! So the mean square of G's negative part grows no faster than the income.

use std::sync::Arc;

use super::notation::Owed;
use crate::system::Compare::{Ge, Le, Lt};
use crate::system::{Charge, Claim, Condition, Drift, Form, Function, Operand, Region, Stop};

const RAISE_GROWTH: &str = "raise `growth`, or give M a term that falls where M is large";

/// M counts as 0 at the stops, outside which the region lies. Gives M.
pub fn rule(
    claim: &Claim,
    g: &Operand,
    stops: &[Stop],
    region: &Region,
    income: &Charge,
    owed: &mut Owed,
) -> Arc<Function> {
    let (m_here, growth) = (owed.witness(claim, "M", region), owed.constant(claim, "growth"));
    let stops: Vec<Stop> = stops.iter().map(Stop::at_zero).collect();
    let (m, span) = (Function::global("M", &stops, &m_here), m_here.clause.span);
    let (square, help) = (Operand::new("G^2", &g.clause.times(&g.clause)), "raise M here");
    let covers = |region: &Region| region.requires(Form::Fact(square.compared(Le, &m_here)), span, help);
    let (envelope, mut requirements) = if claim.is_equation() {
        ("G^2 <= M".to_owned(), vec![covers(region)])
    } else {
        let negative = region.and(g.compared(Lt, &Operand::number(0, span)));
        let envelope = format!("M >= 0, G^2 <= M where {} < 0", g.name);
        (envelope, vec![region.sign(&m_here, Ge, help), covers(&negative)])
    };
    let drift = Drift::new(&m, None, Some(income.times(&growth)));
    let statement = format!("{envelope}, and {}", drift.statement());
    requirements.push(region.drift(drift, span, RAISE_GROWTH));
    owed.owe(Condition::Growth, statement, requirements);
    m
}
