//! Quadratic candidates for V whose coefficients are plain, which the least solution of a program seldom is.

use indexmap::IndexMap;

use super::drift::Drift;
use crate::rules::Quantity;
use crate::synth::balance::Balance;
use crate::synth::linear::{is_coefficient, is_fixed};
use crate::synth::miss::{Miss, Tried};
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Mono, Num};

/// The sizes of a network of queues.
fn sizes(ws: &Workspace) -> Tried<Vec<Num>> {
    let sizes = &ws.basis().sizes;
    Miss::unless(sizes.len() > 1, "the model has at most one size")?;
    Ok(sizes.iter().map(|size| size.num()).collect())
}

pub fn plain(ws: &Workspace) -> Tried<Num> {
    Ok(Num::sum(sizes(ws)?.into_iter().map(|size| size.powi(2))))
}

/// From this many sizes on, the cells of a drift take long to list.
const CROWD: i64 = 4;

/// Adds V, the exempt set and H for many sizes: their squares, and a generous level above which those should fall.
/// It grows as the assumptions come near to failing.
pub fn crowd(ws: &Workspace) -> Tried<()> {
    let count = sizes(ws)?.len() as i64;
    let can_fall = ws.basis().sizes.iter().all(|size| !ws.features.serials.contains(size));
    Miss::unless(count >= CROWD && can_fall, "the sizes are few, or one never falls")?;
    Miss::unless(!ws.has(Kind::Exempt) && !ws.has(Kind::H), "the exempt set or H is given")?;
    let margins = ws.cx.assumptions().0.conjuncts().into_iter().filter_map(Bool::as_inequality);
    let margins = margins.filter(|(margin, is_strict)| *is_strict && margin.terms().len() > 1);
    let levels: Vec<Num> = margins
        .map(|(margin, _)| {
            let terms = margin.terms().iter().map(|term| Num::new([term.clone()]));
            Num::sum(terms.filter(|term| ws.points.positive(*term) == ws.points.all)) / margin
        })
        .collect();
    let level = if levels.is_empty() { Num::from(10_000) } else { Num::sum(levels) };
    let (v, cap) = (plain(ws)?, ws.writer.named("cap", level * (4 * count * count)));
    let u = ws.features.witness(Quantity::U);
    ws.add(Kind::Exempt, || format!("{} <= {}", ws.text(u), ws.writer.constant(cap)));
    ws.add(Kind::V, || ws.text(v));
    ws.add(Kind::H, || ws.writer.constant((ws.points.level + 1) * cap));
    Ok(())
}

/// The quadratic form whose drift depends on each size alike, whichever of the others are zero.
fn balanced(ws: &Workspace) -> Tried<Num> {
    let (sizes, mut balance) = (sizes(ws)?, Balance::new(ws));
    let products = sizes.iter().enumerate().flat_map(|(at, a)| sizes[at..].iter().map(move |b| *a * *b));
    let form = balance.template(&products.collect::<Vec<_>>());
    balance.unknowns.clone().into_iter().for_each(|weight| balance.limit(weight));
    let mut slopes: IndexMap<Mono, Num> = IndexMap::new();
    for (_, motion) in Drift::of(ws, form).motions() {
        let groups = motion.change.collect(|atom| !is_fixed(atom) && !is_coefficient(atom));
        for (size, slope) in groups.into_iter().filter(|(size, _)| !size.is_one()) {
            let first = *slopes.entry(size).or_insert(slope);
            [slope - first, first - slope, -slope].into_iter().for_each(|room| balance.limit(room));
        }
    }
    balance.limit(-Num::sum(slopes.into_values()) - 1);
    let piece = balance.program().pieces(1).pop().ok_or(Miss::Infeasible)?;
    Ok(ws.writer.content(balance.solution(piece.values).of(form)).1)
}

/// The square of the total size, with twice as much of the balanced form as keeps it from rising.
pub fn total(ws: &Workspace) -> Tried<Num> {
    let (points, square, balanced) = (ws.points, Num::sum(sizes(ws)?).powi(2), balanced(ws)?);
    let mut balance = Balance::new(ws);
    let form = square + balance.unknown() * balanced;
    let mut program = balance.program();
    for (cell, motion) in Drift::of(ws, form).motions() {
        program.require(cell.rows(-motion.change, points).into_iter().filter(|row| row.is_far));
    }
    let weight = program.solve(points.all).ok_or(Miss::Infeasible)?[0];
    Ok(square + ws.writer.alias("weight", weight * 2) * balanced)
}
