//! Long-run ratios. Each step has an amount a and a base b. On the invariant's states,
//!
//! - `progress`: something is pending;
//! - `bound`: E[G′ + a] ≤ G + c·E[b] for `<= c`, E[G′ + c·b] ≤ G + E[a] for `>= c`, and the equation for `== c`;
//! - `growth`: G² ≤ M and E[M′] ≤ M + growth·E[b]. For an inequality, M ≥ 0, and G² ≤ M only where G < 0.
//!   Without an M, `bound` owes G ≥ 0;
//! - `lasting`, with the base for its income;
//! - `start`: G, M and L have finite means after `p0`.

use std::sync::Arc;

use super::lasting;
use super::notation::{Owed, start};
use crate::system::Compare::{Eq, Ge, Gt, Le, Lt};
use crate::system::{
    Amount, Charge, Claim, Clause, Condition, Drift, Form, Function, Measure, Operand, Region, Scope,
    SeriesId, Yield,
};

pub fn average(claim: &Claim, integrand: &Clause, owed: &mut Owed) {
    let (c, amount) = (owed.bound(claim), measured(Amount::Integral(integrand.clone()), owed));
    rule(claim, amount, Charge::duration(claim.span), &c, owed);
}

pub fn mean(claim: &Claim, series: SeriesId, value: &Clause, owed: &mut Owed) {
    let (c, amount) = (owed.bound(claim), measured(Amount::Observed(series, value.clone()), owed));
    rule(claim, amount, observations(claim, series), &c, owed);
}

pub fn frequency(claim: &Claim, series: SeriesId, owed: &mut Owed) {
    let c = owed.bound(claim);
    rule(claim, observations(claim, series), Charge::duration(claim.span), &c, owed);
}

/// `quantile(s, p) <= x` says `mean(s > x) <= 1 - p`.
pub fn quantile(claim: &Claim, series: SeriesId, level: &Clause, owed: &mut Owed) {
    let (parameters, span) = (Region::of(Scope::Parameters), level.span);
    let (x, p, one) = (owed.bound(claim), Operand::new("the level p", level), Operand::number(1, span));
    let help = "the level of a quantile lies strictly between 0 and 1, as in `quantile(wait, 0.99)`";
    owed.reads(&parameters, &p);
    owed.readings.extend([parameters.sign(&p, Gt, help), parameters.fact(&p, Lt, &one, help)]);
    let exceeds = Amount::Observed(series, Clause::argument(span).compared(Gt, &x.clause).indicator());
    let amount = Charge::new("exceedances", Yield::Amount(exceeds), span);
    rule(
        claim,
        amount,
        observations(claim, series),
        &Operand::new("(1 - p)", &one.clause.minus(level)),
        owed,
    );
}

/// What a step adds to the amount and to the base of a claim. `held` takes the place of a mean's amount.
/// The amount of a share or a quantile is at most its base, so one charge serves for both.
pub fn gathered(claim: &Claim, held: Option<Amount>, owed: &mut Owed) -> Vec<Charge> {
    let duration = Charge::duration(claim.span);
    match &claim.measure {
        Measure::Average(e) => vec![measured(Amount::Integral(e.clone()), owed), duration],
        Measure::Mean(series, e) => {
            let is_share = held.is_none() && e.is_indicator();
            let amount = measured(held.unwrap_or_else(|| Amount::Observed(*series, e.clone())), owed);
            (!is_share).then_some(amount).into_iter().chain([observations(claim, *series)]).collect()
        }
        Measure::Quantile(series, _) => vec![observations(claim, *series)],
        Measure::Frequency(series) => vec![observations(claim, *series), duration],
        _ => Vec::new(),
    }
}

fn measured(amount: Amount, owed: &mut Owed) -> Charge {
    owed.measures(&Region::of(Scope::Invariant), &amount);
    Charge::amount(&amount)
}

fn observations(claim: &Claim, series: SeriesId) -> Charge {
    Charge::new(
        "observations",
        Yield::Amount(Amount::Observed(series, Clause::number(1, claim.span))),
        claim.span,
    )
}

const BALANCE_G: &str =
    "weigh G so that the rows of the table balance, weaken the claim, or assume more of the parameters";

fn rule(claim: &Claim, amount: Charge, base: Charge, c: &Operand, owed: &mut Owed) {
    let (everywhere, relation) = (Region::of(Scope::Invariant), claim.relation());
    owed.owe(Condition::Progress, "something is always pending", vec![everywhere.progress(claim.span)]);

    let g_here = owed.witness(claim, "G", &everywhere);
    let g = Function::global("G", &[], &g_here);
    let (cost, income) = if relation == Some(Ge) { (base.times(c), amount) } else { (amount, base.times(c)) };
    let drift = Drift { is_equation: relation == Some(Eq), ..Drift::new(&g, Some(cost), Some(income)) };
    let has_envelope = drift.is_equation || claim.witness("M").is_some();
    let statement = format!("{}{}", if has_envelope { "" } else { "G >= 0, and " }, drift.statement());
    let help = "add a constant to G, or bound its negative part by `M` and `growth`";
    let mut requirements = Vec::from_iter((!has_envelope).then(|| everywhere.sign(&g_here, Ge, help)));
    requirements.push(everywhere.drift(drift, g_here.clause.span, BALANCE_G));
    owed.owe(Condition::Bound, statement, requirements);

    let m = has_envelope.then(|| growth(claim, &g_here, &base, owed));
    let l = lasting::rule(claim, &[], &everywhere, Some(base), owed);

    let finite = |witness: Arc<Function>| {
        start(&witness, None, claim.witness(witness.name).map_or(claim.span, |clause| clause.span))
    };
    let requirements = [Some(g), m, l].into_iter().flatten().map(finite).collect();
    owed.owe(Condition::Start, "the witnesses have finite means after p0", requirements);
}

/// M keeps the mean of |G|, or of its negative part, within a multiple of the base's square root.
fn growth(claim: &Claim, g: &Operand, base: &Charge, owed: &mut Owed) -> Arc<Function> {
    let everywhere = Region::of(Scope::Invariant);
    let (m_here, growth) = (owed.witness(claim, "M", &everywhere), owed.constant(claim, "growth"));
    let (m, span) = (Function::global("M", &[], &m_here), m_here.clause.span);
    let (square, help) = (Operand::new("G^2", &g.clause.times(&g.clause)), "raise M here");
    let covers = |region: &Region| region.requires(Form::Fact(square.compared(Le, &m_here)), span, help);
    let (envelope, mut requirements) = match claim.relation() {
        Some(Eq) => ("G^2 <= M", vec![covers(&everywhere)]),
        _ => {
            let negative = everywhere.and(g.compared(Lt, &Operand::number(0, span)));
            ("M >= 0, G^2 <= M where G < 0", vec![everywhere.sign(&m_here, Ge, help), covers(&negative)])
        }
    };
    let drift = Drift::new(&m, None, Some(base.times(&growth)));
    let statement = format!("{envelope}, and {}", drift.statement());
    requirements.push(everywhere.drift(
        drift,
        span,
        "raise `growth`, or give M a term that falls where M is large",
    ));
    owed.owe(Condition::Growth, statement, requirements);
    m
}
