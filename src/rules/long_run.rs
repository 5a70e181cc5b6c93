//! Long-run ratios. Each step has an amount a and a base b. On the invariant's states,
//!
//! - `progress`: something is pending;
//! - `bound`: E[G′ + a] ≤ G + c·E[b] for `<= c`, E[G′ + c·b] ≤ G + E[a] for `>= c`, and the equation for `== c`;
//! - `growth`, with the base for its income. An inequality needs no M if `bound` owes G ≥ 0;
//! - `lasting`, with the base for its income;
//! - `start`: G, M and L have finite means after `p0`.

use std::sync::Arc;

use super::notation::{Owed, start};
use super::{growth, lasting};
use crate::system::Compare::{Eq, Ge, Gt, Lt};
use crate::system::{
    Amount, Charge, Claim, Clause, Condition, Drift, Function, Measure, Operand, Region, Scope, SeriesId,
    Yield,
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
///
/// `quantile(s, p) >= x` follows from `mean(s >= x) >= 1 - p + margin` with margin > 0, since then more than 1 − p of
/// the observations exceed every lower level. Without the margin, they might all leave a gap below x.
pub fn quantile(claim: &Claim, series: SeriesId, level: &Clause, owed: &mut Owed) {
    let (parameters, span) = (Region::of(Scope::Parameters), level.span);
    let (x, p, one) = (owed.bound(claim), Operand::new("the level p", level), Operand::number(1, span));
    let help = "the level of a quantile lies strictly between 0 and 1, as in `quantile(wait, 0.99)`";
    owed.reads(&parameters, &p);
    owed.readings.extend([parameters.sign(&p, Gt, help), parameters.fact(&p, Lt, &one, help)]);
    let rest = one.clause.minus(level);
    let (beyond, share) = if claim.is_lower() {
        let margin = owed.constant(claim, "margin");
        owed.readings.push(parameters.sign(&margin, Gt, "`margin` must be positive for all parameters"));
        (Ge, Operand::new("(1 - p + margin)", &rest.plus(&margin.clause)))
    } else {
        (Gt, Operand::new("(1 - p)", &rest))
    };
    let exceeds = Amount::Observed(series, Clause::argument(span).compared(beyond, &x.clause).indicator());
    let amount = Charge::new("exceedances", Yield::Amount(exceeds), span);
    rule(claim, amount, observations(claim, series), &share, owed);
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

    let m = has_envelope.then(|| growth::rule(claim, &g_here, &[], &everywhere, &base, owed));
    let l = lasting::rule(claim, &[], &everywhere, Some(base), owed);

    let finite = |witness: Arc<Function>| {
        start(&witness, None, claim.witness(witness.name).map_or(claim.span, |clause| clause.span))
    };
    let requirements = [Some(g), m, l].into_iter().flatten().map(finite).collect();
    owed.owe(Condition::Start, "the witnesses have finite means after p0", requirements);
}
