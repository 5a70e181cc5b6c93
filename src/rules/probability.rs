//! The probability of an event a, perhaps before b or within T. A run is decided once the clock is past T, else once
//! a holds, else once b does.
//!
//! **From above.** G counts as 1 where a decides, and as 0 where something else does. Until then,
//!
//! - `bound`: G ≥ 0, and E[G′] ≤ G;
//!
//! and `start`: E[G after `p0`] ≤ c, or < c.
//!
//! **From below.** G bounds the opposite in the same way, by 1 − c. The witness `unless` decides against a too. Then
//! the run must be decided almost surely: by `progress`, and by `lasting` or the rule for reachability.
//!
//! **Below 1, by escape.** a implies X ≤ x0, and above x0 X climbs as in [`diverges`]. With positive probability
//! the run gets there before a holds.

use super::notation::{Owed, start};
use super::reach::{self, Levels, descent_statement};
use super::{diverges, lasting};
use crate::system::Compare::{self, Ge, Gt, Le, Lt};
use crate::system::{
    Charge, Claim, Clause, Condition, Drift, Function, Horizon, Operand, Region, Scope, Stop,
};

pub fn rule(claim: &Claim, event: &Clause, horizon: &Horizon, owed: &mut Owed) {
    let c = owed.bound(claim);
    if let Some(deadline) = &horizon.within {
        owed.reads(&Region::of(Scope::Parameters), &Operand::new("the deadline", deadline));
    }
    match claim.relation().unwrap_or(Le) {
        Ge => from_below(claim, event, horizon, (Le, c), owed),
        Gt => from_below(claim, event, horizon, (Lt, c), owed),
        Lt if claim.witness("X").is_some() => by_escape(claim, event, &c, owed),
        relation => drop(from_above(claim, &decisions(event, horizon, 1), (relation, c), owed)),
    }
}

/// G counts as `on_event` where the event decides, and as 1 − `on_event` where something else does.
fn decisions(event: &Clause, horizon: &Horizon, on_event: i64) -> Vec<Stop> {
    let too_late = horizon.within.as_ref().map(|deadline| {
        let is_late = Clause::now(deadline.span).compared(Gt, deadline);
        Stop::at("too late", &is_late, 1 - on_event)
    });
    let happens = Stop::at("event", event, on_event);
    let other = horizon.before.as_ref().map(|other| Stop::at("other event", other, 1 - on_event));
    [too_late, Some(happens), other].into_iter().flatten().collect()
}

const BALANCE_G: &str = "G must bound the chance from each state: weigh it so that the table balances, or assume more of the parameters";

/// Bounds the chance of ending at a stop whose value is 1, and gives the region where the run is undecided.
fn from_above(claim: &Claim, stops: &[Stop], bound: (Compare, Operand), owed: &mut Owed) -> Region {
    let undecided = owed.outside(stops);
    let here = owed.witness(claim, "G", &undecided);
    let g = Function::global("G", stops, &here);
    let requirements = vec![
        undecided.sign(&here, Ge, "raise G here, or exclude this state in the invariant"),
        undecided.drift(Drift::new(&g, None, None), here.clause.span, BALANCE_G),
    ];
    owed.owe(Condition::Bound, "until the run is decided, G >= 0, and E[G after] <= G", requirements);
    let statement = format!("E[G after p0] {} {}", bound.0.symbol(), bound.1.name);
    owed.owe(Condition::Start, statement, vec![start(&g, Some(bound), claim.span)]);
    undecided
}

fn from_below(claim: &Claim, event: &Clause, horizon: &Horizon, bound: (Compare, Operand), owed: &mut Owed) {
    let mut stops = decisions(event, horizon, 0);
    stops.extend(claim.witness("unless").map(|unless| Stop::at("unless", unless, 1)));
    let rest = Operand::new("1 - c", &Clause::number(1, claim.span).minus(&bound.1.clause));
    let undecided = from_above(claim, &stops, (bound.0, rest), owed);
    let progress = undecided.progress(claim.span);
    owed.owe(Condition::Progress, "until the run is decided, something is pending", vec![progress]);
    if claim.witness("U").is_some() {
        reach::target(claim, &stops, &undecided, "until the run is decided", owed);
    } else {
        // A clock that runs for ever passes any deadline.
        let income = horizon.within.is_some().then(|| Charge::duration(claim.span));
        lasting::rule(claim, &stops, &undecided, income, owed);
    }
}

/// It shows that the event may never happen, so it serves for every horizon. A run that stops has escaped too.
fn by_escape(claim: &Claim, event: &Clause, c: &Operand, owed: &mut Owed) {
    let (everywhere, span) = (Region::of(Scope::Invariant), claim.span);
    let (x, x0) = (owed.witness(claim, "X", &everywhere), owed.constant(claim, "x0"));
    let happens = Operand::new("event", event);
    owed.reads(&everywhere, &happens);
    let low =
        everywhere.and(happens.is(true)).fact(&x, Le, &x0, "raise x0, or lower X where the event holds");
    let (climb, requirements) = diverges::climbs(claim, &x, &everywhere.and(x.compared(Gt, &x0)), owed);
    let statement = format!("the event implies X <= x0, and where X > x0, {climb}");
    owed.owe(Condition::Bound, statement, [vec![low], requirements].concat());

    let is_lost = if claim.witness("U").is_some() {
        let stops = [Stop::at("above x0", &x.clause.compared(Gt, &x0.clause), 0)];
        let (below, place) = (owed.outside(&stops).and(happens.is(false)), "before the event, and up to x0");
        let u = owed.witness(claim, "U", &below);
        let positive = below.sign(&u, Gt, "raise U here, or exclude this state in the invariant");
        owed.owe(Condition::A, format!("{place}, U > 0"), vec![positive]);
        let variant = Function::global("U", &stops, &u);
        let descent = Levels::of(claim, owed).descent(&below, &variant, Some(event.clone()), None);
        owed.owe(Condition::Cb, descent_statement(place) + ", and avoids the event", descent);
        ("[event]", event.clone())
    } else {
        ("[X <= x0]", x.clause.compared(Le, &x0.clause))
    };
    let (name, one) = (is_lost.0, Operand::number(1, span));
    let lost = Function::global(name, &[], &Operand::new(name, &is_lost.1.indicator()));
    let help = "X shows only that the probability is below 1: for a lower bound than that, give a G";
    let requirements =
        vec![Region::of(Scope::Parameters).fact(c, Ge, &one, help), start(&lost, Some((Lt, one)), span)];
    owed.owe(Condition::Start, format!("c >= 1, and E[{name} after p0] < 1"), requirements);
}
