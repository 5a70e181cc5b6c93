//! Finds V, the exempt set and H, for the draft's U.

use super::drift::Drift;
use super::exemption::{Cap, add_h, comparison, exempt_rises, greatest_u};
use super::falling::{self, Pace};
use super::{network, quadratic};
use crate::rules::Quantity;
use crate::synth::attempt::{Attempt, Miss, Tried};
use crate::synth::balance::Balance;
use crate::synth::features;
use crate::synth::grammar::{self, LINEAR, LOGARITHM_OF_U, Template};
use crate::synth::linear::Merge;
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Num};

/// A number of events that is taken as large.
const CROWD: i64 = 256;

/// What is asked of the drift of a template.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Criterion {
    /// V bounds the mean time. The least such V tends to serve for all the parameters.
    Time,
    /// V bounds the mean number of steps.
    Steps,
    /// The drift is nowhere positive, and V is at least U.
    Level,
    /// The drift is not positive where U is unbounded, and V is at least U.
    Far,
    /// The mean falls in each step where U is large enough, and V is at least U.
    Eventual,
    /// The drift falls in proportion to U, and V is at least U.
    Foster,
    /// Foster's criterion, with no negative coefficient.
    Convex,
}

impl Criterion {
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "bound the time",
            Self::Steps => "bound the steps",
            Self::Level => "never rise",
            Self::Far => "do not rise far out",
            Self::Eventual => "fall once the rates have grown",
            Self::Foster => "meet Foster's criterion",
            Self::Convex => "meet Foster's criterion with positive weights",
        }
    }
}

fn of<'a>(template: &'static Template, criterion: Criterion) -> Attempt<'a> {
    let name = format!("{} that {}", template.name, criterion.name());
    Attempt::new(name, move |ws| solved(ws, template, criterion, false))
}

/// The attempts that are quick, and give plain witnesses. `has` tells which clauses the draft has.
pub fn plain_attempts<'a>(has: impl Fn(Kind) -> bool) -> Vec<Attempt<'a>> {
    let copy =
        |name: &str, quantity, may_exempt| Attempt::new(name, move |ws| copied(ws, quantity, may_exempt));
    if has(Kind::V) {
        return vec![
            copy("the given V", Quantity::V, false),
            copy("the given V, but for its rises", Quantity::V, true),
        ];
    }
    vec![
        Attempt::new("exempting every state", bounded),
        Attempt::new("the squares of many sizes", quadratic::crowd),
        Attempt::new("the squared loads of many stations", network::propose),
        copy("U itself", Quantity::U, false),
        of(&LINEAR, Criterion::Time),
        of(&LINEAR, Criterion::Steps),
        copy("U itself, but for its rises", Quantity::U, true),
        of(&LINEAR, Criterion::Level),
        of(&LINEAR, Criterion::Far),
    ]
}

pub fn costly_attempts<'a>() -> Vec<Attempt<'a>> {
    use grammar::{MODAL, PHASED, PIECEWISE, QUADRATIC, TRANSIENTS};
    vec![
        of(&LINEAR, Criterion::Eventual),
        Attempt::new("plain squares", |ws| squares(ws, quadratic::plain(ws)?)),
        Attempt::new("the square of the total", |ws| squares(ws, quadratic::total(ws)?)),
        of(&TRANSIENTS[0], Criterion::Steps),
        of(&QUADRATIC, Criterion::Convex),
        of(&QUADRATIC, Criterion::Foster),
        of(&PHASED, Criterion::Foster),
        of(&MODAL, Criterion::Steps),
        of(&PIECEWISE, Criterion::Far),
        of(&MODAL, Criterion::Far),
        of(&TRANSIENTS[1], Criterion::Steps),
        of(&TRANSIENTS[2], Criterion::Steps),
        of(&QUADRATIC, Criterion::Steps),
        of(&PIECEWISE, Criterion::Steps),
        Attempt::new("exact steps", |ws| solved(ws, &LINEAR, Criterion::Steps, true)),
        Attempt::new("exact far", |ws| solved(ws, &LINEAR, Criterion::Far, true)),
        Attempt::new("a logarithm of U that never rises", |ws| {
            logarithmic(ws, Pace::Steady { per_time: 0, per_step: Num::zero() })
        }),
        Attempt::new("a logarithm of U that does not rise far out", |ws| logarithmic(ws, Pace::Far)),
    ]
}

/// Where U is bounded, every state can be exempt.
fn bounded(ws: &Workspace) -> Tried<()> {
    Miss::unless(!ws.has(Kind::Exempt), "the exempt set is given")?;
    let most = greatest_u(ws, Bool::truth(true))?;
    ws.add(Kind::H, || ws.writer.constant(most));
    ws.add(Kind::Exempt, || "true".to_owned());
    Ok(())
}

/// The drift where V must not rise.
fn drift<'a>(ws: &'a Workspace, v: Num) -> Drift<'a> {
    Drift { skips_exempt: true, ..Drift::of(ws, v) }
}

/// Exempts the states below some level of U.
fn exempt_by_level(drift: Drift, may_exempt: bool) -> Tried<Vec<Cap>> {
    exempt_rises(Drift { extents: &[drift.ws.features.witness(Quantity::U)], ..drift }, may_exempt)
}

/// Exempts a box, with a bound on each size, or else by level.
fn exempt_by_sizes(drift: Drift, may_exempt: bool) -> Tried<Vec<Cap>> {
    let sizes: Vec<Num> = drift.ws.basis().sizes.iter().map(|size| size.num()).collect();
    exempt_rises(Drift { extents: &sizes, ..drift }, may_exempt)
        .or_else(|_| exempt_by_level(drift, may_exempt))
}

/// Adds the H that is linear in r, with a multiple of the least slope.
fn add_linear_h(ws: &Workspace, v: Num, caps: &[Cap], multiple: i64) -> Tried<()> {
    if ws.has(Kind::H) {
        return Ok(());
    }
    let (slope, offset) = comparison(ws, v)?;
    add_h(ws, [slope * multiple * ws.points.level, offset], caps, false)
}

/// Takes the draft's own V or U.
fn copied(ws: &Workspace, quantity: Quantity, may_exempt: bool) -> Tried<()> {
    let v = ws.features.witness(quantity);
    let is_users = quantity == Quantity::V || !ws.writer.draft.borrow().kinds.contains(&Kind::U);
    let caps = match quantity {
        // The prover alone judges what the user wrote.
        _ if is_users && !may_exempt => Vec::new(),
        Quantity::V if ws.basis().sizes.len() > 1 => exempt_by_sizes(drift(ws, v), may_exempt)?,
        _ => exempt_by_level(drift(ws, v), may_exempt)?,
    };
    ws.add(Kind::V, || ws.text(v));
    add_linear_h(ws, v, &caps, 1)
}

fn squares(ws: &Workspace, v: Num) -> Tried<()> {
    let caps = exempt_by_sizes(drift(ws, v), true)?;
    ws.add(Kind::V, || ws.text(v));
    // A tight bound on U by a quadratic V holds only at whole numbers, which makes it hard to prove.
    add_linear_h(ws, v, &caps, 2)
}

/// For a walk whose drift away from the goal fades with the distance. V is at least ln(U / d), so H is d·exp(r).
fn logarithmic(ws: &Workspace, pace: Pace) -> Tried<()> {
    let mut balance = Balance::new(ws);
    let v = falling::unknown(ws, &mut balance, &LOGARITHM_OF_U, Quantity::V)?;
    let floor = Num::sum(LOGARITHM_OF_U.terms(ws)?);
    let drift = |v| Drift { is_cubic: true, ..drift(ws, v) };
    falling::require(&mut balance, drift(v), floor, pace);
    let v = balance.refined(|program| program.solve(ws.points.all))?.of(v);
    let caps = exempt_by_level(drift(v), true)?;
    ws.add(Kind::V, || ws.text(v));
    let d = Num::sum(ws.certificate().d.iter().map(|d| ws.assistant(d)));
    add_h(ws, [d * ws.points.level.exp(), Num::zero()], &caps, true)
}

/// Solves for the coefficients of a template. `is_exact` asks for exact integrals at the goal's boundary.
fn solved(ws: &Workspace, template: &Template, criterion: Criterion, is_exact: bool) -> Tried<()> {
    Miss::unless(!is_exact || Drift::overshoots(ws), "no step overshoots the goal")?;
    Miss::unless(criterion != Criterion::Eventual || ws.features.has_varying_chances, "no rate grows")?;
    let (v, balance) = conditions(ws, template, criterion, is_exact)?;
    let drift = |v| Drift { is_exact, ..drift(ws, v) };
    if matches!(criterion, Criterion::Time | Criterion::Steps) {
        // On a boundary of the assumptions the mean may be infinite, and a multiple of it still a supermartingale.
        let solution = balance
            .refined(|program| program.solve(ws.points.all).or_else(|| program.solve(ws.points.generic)))?;
        let v = plainest_multiple(ws, solution.of(v));
        exempt_by_level(drift(v), false)?;
        let is_work = criterion == Criterion::Time;
        ws.add(Kind::V, || if is_work { ws.writer.abbreviated("work", ws.text(v)) } else { ws.text(v) });
        return add_linear_h(ws, v, &[], 1);
    }
    let is_foster = matches!(criterion, Criterion::Foster | Criterion::Convex);
    let solution = balance.refined(|program| program.solve(ws.points.all))?;
    let v = solution.map(|value| if is_foster { ws.writer.alias("weight", value) } else { value }).of(v);
    let caps = exempt_by_level(drift(v), criterion != Criterion::Level)?;
    ws.add(Kind::V, || ws.text(v));
    add_h(ws, [ws.points.level, Num::zero()], &caps, is_foster)
}

/// A positive multiple of V with plain coefficients. A constant may be added, since V counts as zero at the goal.
fn plainest_multiple(ws: &Workspace, v: Num) -> Num {
    let v = ws.writer.content(v).1;
    let varying = v.partition(|mono| !mono.symbols().only_params()).0;
    let is_positive = |v: &Num| {
        ws.readings().iter().all(|place| {
            let polyhedra = ws.polyhedra(&place.facts, &[ws.read(*v, &place.reading())]);
            let mut corners = polyhedra
                .iter()
                .flat_map(|polyhedron| polyhedron.corners(polyhedron.terms[0], None, ws.points));
            corners.all(|(p, mask)| mask & !ws.points.positive(p) == 0)
        })
    };
    let raised = Some(varying).filter(|_| ws.points.positive(v - varying) == 0);
    raised.into_iter().chain([v]).find(is_positive).unwrap_or(v + 1)
}

/// A template in the place of V, and what a criterion asks of it.
pub fn conditions<'a>(
    ws: &'a Workspace,
    template: &Template,
    criterion: Criterion,
    is_exact: bool,
) -> Tried<(Num, Balance<'a>)> {
    let (u, mut balance) = (ws.features.witness(Quantity::U), Balance::new(ws));
    let mut v = falling::unknown(ws, &mut balance, template, Quantity::V)?;
    let steady = |per_time, per_step: i64| Pace::Steady { per_time, per_step: per_step.into() };
    let (floor, pace, merges): (_, _, &[Merge]) = match criterion {
        Criterion::Time => (Num::zero(), steady(1, 0), &[Merge::Extreme]),
        Criterion::Steps => (1.into(), steady(0, 1), &[Merge::Extreme]),
        Criterion::Level => (u, steady(0, 0), &[Merge::Sum, Merge::Extreme]),
        Criterion::Far => (u, Pace::Far, &[Merge::Sum, Merge::Extreme]),
        Criterion::Eventual => (u, Pace::Eventual, &[Merge::Sum, Merge::Extreme]),
        Criterion::Foster => (u, Pace::Foster, &[Merge::Sum]),
        Criterion::Convex => (u, Pace::Foster, &[Merge::Sum, Merge::Extreme]),
    };
    balance.merges = merges;
    if pace == Pace::Foster {
        v = v + u;
    }
    if criterion == Criterion::Convex {
        balance.unknowns.clone().into_iter().for_each(|weight| balance.limit(weight));
    }
    // A crowd of pending events may drain only once it is large.
    let counts = ws.features.of_kind(|kind| pace == Pace::Far && matches!(kind, features::Kind::Count(_)));
    let crowds = counts.filter(|count| ws.basis().sizes.contains(count));
    let crowds: Vec<Num> = crowds.map(|count| count.num().ge(CROWD).indicator()).collect();
    let has_sources =
        falling::require(&mut balance, Drift { is_exact, extents: &crowds, ..drift(ws, v) }, floor, pace);
    Miss::unless(criterion != Criterion::Time || has_sources, "the model has no sources")?;
    Ok((v, balance))
}
