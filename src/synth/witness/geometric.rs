//! Finds a W where no template has one: a multiple of V far from the goal, and a power of U for the rest.

use std::cmp::Ordering;

use super::drift::{Drift, Motion, Movement};
use crate::rules::{Quantity, exempt};
use crate::synth::attempt::{Attempt, Miss, OrMiss, Tried};
use crate::synth::linear::{Mask, Polyhedron, operands, tidy};
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;
use crate::term::{AtomKind, Func, Num};

pub fn attempts<'a>() -> Vec<Attempt<'a>> {
    vec![
        Attempt::new("a power of U and its tangent", by_tangent),
        Attempt::new("a power of the odds of descent", by_descent),
    ]
}

/// For a V whose drift falls in proportion to U, under sources alone. Let b^(−U) rise at a relative rate between 1/A and
/// C. Then A·b^(N − U) rises at least as fast as its tangent at N says, which is linear in U with a slope of at most
/// A·C·ln(b). A multiple of V makes up for that slope, and N for what is left, so one inequality serves all states.
fn by_tangent(ws: &Workspace) -> Tried<()> {
    let (writer, v) = (&ws.writer, ws.features.witness(Quantity::V));
    let d = ws.certificate().d.as_ref().and_then(|d| ws.assistant(d).as_constant());
    let u = ws.features.witness(Quantity::U) / d.or_inapplicable("d is no number")?;
    let motions = Drift { lasting: v, extents: &[u], ..Drift::of(ws, Num::zero()) }.motions();
    Miss::unless(motions.iter().all(is_flow), "the model has timed events")?;
    let parts: Vec<_> = motions.iter().map(|(cell, flow)| (cell, flow.extents[0], -flow.change)).collect();
    let bound = ws.affine_bound(&parts, "ratio").filter(|(slope, _)| !slope.is_zero());
    let (slope, offset) = bound.or_inapplicable("V does not fall in proportion to U")?;
    let rising = (1..=4).find_map(|bits| Some((bits, growth(ws, Num::from(1 << bits).pow(-u))?)));
    let (bits, (pause, haste)) = rising.or_inapplicable("no small power of U rises everywhere")?;
    // As one fraction, the exponent has no whole part that the prover would take out, and so move the tangent.
    let near = writer.define("near", writer.quotient((pause * haste * bits * offset + 1) * 2));
    let pause = writer.define("pause", writer.constant(pause));
    let steep = writer.define("steep", format!("{pause} * {}", tight(writer.constant(haste * bits))));
    let drain = writer.scaled(Some(format!("{steep} * {}", tight(ws.text(v)))), slope);
    let climb =
        format!("{pause} * ({base}^{near} - {base}^({near} - {}))", tight(ws.text(u)), base = 1 << bits);
    ws.add(Kind::W, || format!("now() + {drain} + {climb}"));
    Ok(())
}

fn is_flow((_, motion): &(Polyhedron, Motion)) -> bool {
    motion.movement == Movement::Flow
}

/// If a positive term rises everywhere: the reciprocal of a lower bound on its relative rate, and an upper bound.
fn growth(ws: &Workspace, term: Num) -> Option<(Num, Num)> {
    let points = ws.points;
    let motions = Drift { lasting: term, extents: &[term], ..Drift::of(ws, Num::zero()) }.motions();
    let rates = motions.iter().map(|(cell, flow)| (cell, flow.change / flow.extents[0], Num::zero()));
    let rates: Vec<_> = rates.collect();
    let corners: Vec<(Num, Mask)> =
        rates.iter().flat_map(|(cell, rate, _)| cell.corners(*rate, None, points)).collect();
    let is_above =
        |least: Num| corners.iter().all(|(rate, mask)| mask & !points.positive(*rate - least) == 0);
    let shares = [2, 8, 32].into_iter().flat_map(|parts| points.symbols.iter().map(move |x| x.num() / parts));
    let plain = shares.filter(|share| points.positive(*share) == points.all).find(|share| is_above(*share));
    let least = plain.or_else(|| points.least(&corners).filter(|_| is_above(Num::zero())))?;
    Some((reciprocal(least), ws.affine_bound(&rates, "ratio")?.1))
}

/// Let a multiple of V fall as fast as the clock runs wherever U > N, and lag by at most C elsewhere. With
/// b = 1 + 1/eps, a step lowers the mean of -b^((N - U) / d) by at least eps where U ≤ N, and never raises it.
fn by_descent(ws: &Workspace) -> Tried<()> {
    let (points, writer, certificate) = (ws.points, &ws.writer, ws.certificate());
    let [d, eps] =
        [&certificate.d, &certificate.eps].map(|clause| clause.as_ref().map(|clause| ws.assistant(clause)));
    let (d, eps) = d
        .zip(eps)
        .filter(|(d, eps)| !(*d + *eps).symbols().meets(points.level.symbols()))
        .or_inapplicable("d or eps depends on r")?;
    let is_bounded = ws.live.iter().all(|place| exempt(ws.cx, &place.reading()).0.is_true());
    let v = if is_bounded { Num::zero() } else { ws.features.witness(Quantity::V) };
    let motions = Drift::of(ws, v).motions();
    let steady = motions
        .iter()
        .filter(|motion| is_flow(motion))
        .filter(|(cell, flow)| !cell.is_bounded(flow.size, points) && cell.is_bounded(-flow.change, points));
    let falls: Vec<(Num, Mask)> =
        steady.flat_map(|(cell, flow)| cell.corners(-flow.change, None, points)).collect();
    let fall = if falls.is_empty() { Some(1.into()) } else { points.least(&falls) };
    let fall = fall.filter(|fall| points.positive(*fall) == points.all);
    let fall = writer.named("slack", fall.or_inapplicable("V does not fall steadily")?);
    let lag = |motion: &Motion| motion.change + motion.time * fall;
    let lagging: Vec<_> =
        motions.iter().filter(|(cell, motion)| !cell.is_nonnegative(-lag(motion), points)).collect();
    Miss::unless(lagging.iter().copied().all(is_flow), "V lags at a timed event")?;
    let parts: Vec<_> = lagging.iter().map(|(cell, motion)| (cell, motion.size, -lag(motion))).collect();
    let reach = writer.named("near", ws.affine_bound(&parts, "ratio").or_no_formula("where V lags")?.1);
    let parts: Vec<_> = lagging.iter().map(|(cell, motion)| (cell, lag(motion), Num::zero())).collect();
    let excess = writer.named("lag", ws.affine_bound(&parts, "ratio").or_no_formula("how far V lags")?.1);
    let pause = writer.named("pause", longest_pause(ws, &motions).or_no_formula("the longest step")?);
    let odds = writer.named("odds", reciprocal(eps));
    let base = writer.define("base", writer.constant(odds + 1));
    let power = |p: Num| format!("{base}^{}", tight(ws.text(p / d)));
    let powers = format!("{} - {}", power(reach), power(reach - ws.features.witness(Quantity::U)));
    let climb = writer.define("climb", powers);
    let climb = writer.scaled(Some(climb), writer.alias("cost", tidy(excess * pause * odds / fall)));
    let drain = (!is_bounded).then(|| writer.scaled(Some(ws.text(v)), Num::from(1) / fall));
    ws.add(Kind::W, || sum(["now()".to_owned()].into_iter().chain(drain.clone()).chain([climb.clone()])));
    Ok(())
}

/// At least the reciprocal of a positive term, and without cases where that is a minimum.
fn reciprocal(p: Num) -> Num {
    Num::sum(operands(p, Ordering::Less).into_iter().map(|part| {
        let decay = part.common_factor().factors().iter().find_map(|(atom, _)| match atom.kind() {
            AtomKind::Func(Func::Exp, exponent) => Some(*exponent),
            _ => None,
        });
        let growth = decay.map_or_else(|| 1.into(), |exponent| (-exponent).exp());
        tidy(growth / (part * growth))
    }))
}

/// A bound on the mean time that a step takes.
fn longest_pause(ws: &Workspace, motions: &[(Polyhedron, Motion)]) -> Option<Num> {
    let (points, mut pauses) = (ws.points, Vec::new());
    let rates = motions.iter().filter(|motion| is_flow(motion));
    let rates: Vec<(Num, Mask)> =
        rates.flat_map(|(cell, flow)| cell.corners(flow.steps, None, points)).collect();
    if rates.iter().all(|(rate, mask)| mask & !points.positive(*rate) == 0) {
        return Some(reciprocal(points.least(&rates)?));
    }
    for place in &ws.live {
        let soonest = place.origin.peek();
        for polyhedron in ws.polyhedra(&place.facts, &[soonest.value - place.origin.now]) {
            pauses.extend(polyhedron.corners(polyhedron.terms[0], None, points));
        }
    }
    points.greatest(&pauses)
}
