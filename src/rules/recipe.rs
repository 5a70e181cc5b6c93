//! A proof state by state. [`crate::chain`] checks the listed states, and owes `states`. Where runs can leave those, one
//! function F covers all the others, and its obligations are like those of any witness. F ≥ 0 on the invariant.
//!
//! **Without a deadline,** every state of the invariant in which `cut` holds is listed. In the others, up to the end of a
//! total,
//!
//! - `progress`: something is pending;
//! - `bound`: E[F′ + a + b + 1] ≤ F, for the amount a and the base b of the step. A total has no base.
//!
//! So a run comes back, and F bounds all that it gathers until then.
//!
//! **With a deadline,** in every state of the invariant,
//!
//! - `bound`: e ≤ F, growth ≥ 0, and E[F′ + 1] ≤ F + growth·E[duration]. The sum of a series is a further cost of the
//!   step, in the place of e ≤ F.
//!
//! So F + growth·T bounds the number of steps up to time T, the sum of the series, and the mean of e at any time until then.
//!
//! **A mean of ages** is bounded as in Little's law. Think of G as the sum of the ages of all time stamps in the state, and
//! of `held` as their number. In every state of the invariant,
//!
//! - `growth`: G ≥ 0, and E[G′ + a] ≤ G + E[∫ held dt];
//!
//! and `start`: G has a finite mean after `p0`. The integral of `held` then takes the place of the amount.

use super::long_run;
use super::notation::{Owed, start};
use crate::system::Compare::{Ge, Le};
use crate::system::{
    Amount, Charge, Claim, Clause, Condition, Drift, Form, Function, Measure, Operand, Region, Scope, Stop,
};

const RAISE_F: &str = "scale F up, or widen the cut";
const NOT_NEGATIVE: &str = "raise F here, or exclude this state in the invariant";

pub fn rule(claim: &Claim, owed: &mut Owed) {
    let parameters = Region::of(Scope::Parameters);
    let held = claim.witness("held").map(|held| Amount::Integral(held.clone()));
    if let (Measure::Mean(series, e), Some(held)) = (&claim.measure, &held) {
        by_little(claim, &Amount::Observed(*series, e.clone()), held, owed);
    }
    if claim.witness("F").is_some() {
        match &claim.measure {
            Measure::TotalWithin { amount, .. } => up_to_deadline(claim, amount, owed),
            Measure::At { value, .. } => up_to_deadline(claim, &Amount::Integral(value.clone()), owed),
            Measure::Total { amount, until } => {
                let stops = [Stop::at("end", until, 0)];
                let running = owed.outside(&stops);
                owed.measures(&running, amount);
                beyond_cut(claim, &stops, &running, vec![Charge::amount(amount)], owed);
            }
            _ => {
                let charges = long_run::gathered(claim, held, owed);
                beyond_cut(claim, &[], &Region::of(Scope::Invariant), charges, owed);
            }
        }
    }
    let help = "raise `states`, lower `precision`, or weaken the claim";
    let enclosed = parameters.requires(Form::Enclosed, claim.span, help);
    owed.owe(Condition::States, "state by state, the measure meets its bound", vec![enclosed]);
}

fn by_little(claim: &Claim, amount: &Amount, held: &Amount, owed: &mut Owed) {
    let everywhere = Region::of(Scope::Invariant);
    [amount, held].into_iter().for_each(|amount| owed.measures(&everywhere, amount));
    let here = owed.witness(claim, "G", &everywhere);
    let (g, span) = (Function::global("G", &[], &here), here.clause.span);
    let drift = Drift::new(&g, Some(Charge::amount(amount)), Some(Charge::amount(held)));
    let statement = format!("G >= 0, and {}", drift.statement());
    let help = "let G add up the age of each stamp that may yet be observed, and let `held` count those";
    owed.owe(
        Condition::Growth,
        statement,
        vec![everywhere.sign(&here, Ge, help), everywhere.drift(drift, span, help)],
    );
    owed.owe(Condition::Start, "G has a finite mean after p0", vec![start(&g, None, span)]);
}

fn beyond_cut(claim: &Claim, stops: &[Stop], running: &Region, mut cost: Vec<Charge>, owed: &mut Owed) {
    let cut = Operand::new("cut", claim.witness("cut").unwrap_or(&Clause::truth(false, claim.span)));
    owed.reads(running, &cut);
    let beyond = running.and(cut.is(false));
    owed.owe(Condition::Progress, "beyond the cut, something is pending", vec![beyond.progress(claim.span)]);

    let here = owed.witness(claim, "F", running);
    cost.push(Charge::each_step(&Operand::number(1, claim.span)));
    let drift = Drift { cost, ..Drift::new(&Function::global("F", stops, &here), None, None) };
    let statement = format!("F >= 0, and beyond the cut, {}", drift.statement());
    let requirements =
        vec![running.sign(&here, Ge, NOT_NEGATIVE), beyond.drift(drift, here.clause.span, RAISE_F)];
    owed.owe(Condition::Bound, statement, requirements);
}

fn up_to_deadline(claim: &Claim, amount: &Amount, owed: &mut Owed) {
    let everywhere = Region::of(Scope::Invariant);
    let (here, growth) = (owed.witness(claim, "F", &everywhere), owed.constant(claim, "growth"));
    let mut requirements = vec![
        Region::of(Scope::Parameters).sign(&growth, Ge, "`growth` must not be negative"),
        everywhere.sign(&here, Ge, NOT_NEGATIVE),
    ];
    let mut cost = vec![Charge::each_step(&Operand::number(1, claim.span))];
    let covers = match amount {
        Amount::Observed(..) => {
            owed.measures(&everywhere, amount);
            cost.push(Charge::amount(amount));
            "F >= 0"
        }
        // Read as a fact about every state, since a run that has stopped keeps its e.
        Amount::Integral(e) => {
            let e = Operand::new("e", e);
            owed.reads(&everywhere, &e);
            requirements.push(everywhere.sign(&e, Ge, "a measure must not be negative"));
            requirements.push(everywhere.fact(&e, Le, &here, NOT_NEGATIVE));
            "0 <= e <= F"
        }
    };
    let income = Charge::duration(claim.span).times(&growth);
    let drift = Drift { cost, ..Drift::new(&Function::global("F", &[], &here), None, Some(income)) };
    let statement = format!("{covers}, and {}", drift.statement());
    requirements.push(everywhere.drift(drift, here.clause.span, "raise `growth`, or scale F up"));
    owed.owe(Condition::Bound, statement, requirements);
}
