//! Finds W: the clock, plus a term that falls at least as fast as the clock runs.

use std::cmp::Ordering;

use super::drift::{self, Drift};
use super::supermartingale::{bound_below, overshoots};
use super::template::{Level, Template};
use crate::rules::{Quantity, exempt};
use crate::synth::linear::{Mask, Program, operands, tidy};
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;
use crate::term::{AtomKind, Func, Num};

#[derive(Clone, Copy)]
pub enum Attempt {
    /// The least term of a template. The flag asks for exact integrals at the goal's boundary.
    Template(Level, bool),
    /// A multiple of V where that falls, and a power of U for the rest.
    Geometric,
}

pub fn propose(ws: &Workspace, attempt: Attempt) -> Option<()> {
    match attempt {
        Attempt::Template(level, is_exact) => least(ws, level, is_exact),
        Attempt::Geometric => geometric(ws),
    }
}

fn least(ws: &Workspace, level: Level, is_exact: bool) -> Option<()> {
    let template = Template::new(ws, level, Quantity::W).filter(|_| !is_exact || overshoots(ws))?;
    let mut program = Program::new(ws.points, template.unknowns.clone());
    bound_below(ws, &mut program, template.term, true);
    for motion in (Drift { is_exact, ..Drift::of(ws, template.term) }).motions() {
        program.require(motion.polyhedron.rows(-motion.change - motion.time, ws.points));
    }
    let (scale, work) = ws.writer.content(template.with(&program.solve(ws.points.all)?));
    ws.add(Kind::W, || {
        let rest = match work.symbols().only_params() {
            true => ws.writer.constant(work * scale),
            false if ws.text(work) == "0" => return "now()".to_owned(),
            false if scale == 1.into() => ws.text(work),
            false => ws.writer.scaled(Some(ws.writer.abbreviated("work", ws.text(work))), scale),
        };
        sum(["now()".to_owned(), if rest.starts_with("if ") { tight(rest) } else { rest }])
    });
    Some(())
}

/// Let a multiple of V fall as fast as the clock runs wherever U > N, and lag by at most C elsewhere. With
/// b = 1 + 1/eps, a step lowers the mean of -b^((N - U) / d) by at least eps where U ≤ N, and never raises it.
fn geometric(ws: &Workspace) -> Option<()> {
    let (points, writer, certificate) = (ws.points, &ws.writer, ws.certificate());
    let [d, eps] =
        [&certificate.d, &certificate.eps].map(|clause| clause.as_ref().map(|clause| ws.assistant(clause)));
    let (d, eps) = d.zip(eps).filter(|(d, eps)| !(*d + *eps).symbols().meets(points.level.symbols()))?;
    let is_bounded = ws.live.iter().all(|place| exempt(ws.cx, &place.reading()).0.is_true());
    let v = if is_bounded { Num::zero() } else { ws.features.witness(Quantity::V) };
    let motions = Drift::of(ws, v).motions();
    let flows = || motions.iter().filter(|motion| motion.kind == drift::Kind::Flow);
    let steady = flows().filter(|flow| {
        !flow.polyhedron.is_bounded(flow.size, points) && flow.polyhedron.is_bounded(-flow.change, points)
    });
    let falls: Vec<(Num, Mask)> =
        steady.flat_map(|flow| flow.polyhedron.corners(-flow.change, None, points)).collect();
    let fall = if falls.is_empty() { 1.into() } else { points.least(&falls)? };
    let fall = writer.named("slack", Some(fall).filter(|fall| points.positive(*fall) == points.all)?);
    let lag = |motion: &drift::Motion| motion.change + motion.time * fall;
    let lagging: Vec<_> =
        motions.iter().filter(|motion| !motion.polyhedron.is_nonnegative(-lag(motion), points)).collect();
    if lagging.iter().any(|motion| motion.kind != drift::Kind::Flow) {
        return None;
    }
    let parts: Vec<_> =
        lagging.iter().map(|motion| (&motion.polyhedron, motion.size, -lag(motion))).collect();
    let reach = writer.named("near", ws.affine_bound(&parts, "ratio")?.1);
    let parts: Vec<_> = lagging.iter().map(|motion| (&motion.polyhedron, lag(motion), Num::zero())).collect();
    let excess = writer.named("lag", ws.affine_bound(&parts, "ratio")?.1);
    let pause = writer.named("pause", longest_pause(ws, &motions)?);
    let odds = writer.named("odds", reciprocal(eps));
    let base = writer.define("base", writer.constant(odds + 1));
    let power = |p: Num| format!("{base}^{}", tight(ws.text(p / d)));
    let powers = format!("{} - {}", power(reach), power(reach - ws.features.witness(Quantity::U)));
    let climb = writer.define("climb", powers);
    let climb = writer.scaled(Some(climb), writer.alias("cost", tidy(excess * pause * odds / fall)));
    let drain = (!is_bounded).then(|| writer.scaled(Some(ws.text(v)), Num::from(1) / fall));
    ws.add(Kind::W, || sum(["now()".to_owned()].into_iter().chain(drain.clone()).chain([climb.clone()])));
    Some(())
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
fn longest_pause(ws: &Workspace, motions: &[drift::Motion]) -> Option<Num> {
    let (points, mut pauses) = (ws.points, Vec::new());
    let rates = motions.iter().filter(|motion| motion.kind == drift::Kind::Flow);
    let rates: Vec<(Num, Mask)> =
        rates.flat_map(|flow| flow.polyhedron.corners(flow.steps, None, points)).collect();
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
