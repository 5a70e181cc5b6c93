//! Completes a candidate for V: exempts the states where it rises, and finds H.

use super::drift::Drift;
use crate::rules::{Quantity, exempt};
use crate::synth::linear::{Cell, Polyhedron};
use crate::synth::miss::{Miss, OrMiss, Tried};
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Num, Rewrite};

/// A bound on a term in features. The exempt states are those within all of some such bounds.
#[derive(Clone, Copy)]
pub struct Cap {
    extent: Num,
    most: Num,
}

/// Adds the exempt set, as a bound on each of some extents, if the term rises anywhere.
pub fn exempt_rises(drift: Drift, may_exempt: bool) -> Tried<Vec<Cap>> {
    let (ws, mut rising) = (drift.ws, drift.motions());
    rising.retain(|(cell, motion)| !cell.is_nonnegative(-motion.change, ws.points));
    if rising.is_empty() {
        return Ok(Vec::new());
    }
    Miss::unless(may_exempt && !ws.has(Kind::Exempt), "V rises in some states")?;
    let mut caps = Vec::new();
    for (at, &extent) in drift.extents.iter().enumerate() {
        let parts: Vec<_> =
            rising.iter().map(|(cell, motion)| (cell, motion.extents[at], -motion.change)).collect();
        let (_, most) = ws.affine_bound(&parts, "ratio").or_inapplicable("V rises however large U is")?;
        caps.push(Cap { extent, most: ws.writer.named("cap", most) });
    }
    let text = |cap: &Cap| format!("{} <= {}", ws.text(cap.extent), ws.writer.constant(cap.most));
    ws.add(Kind::Exempt, || caps.iter().map(text).collect::<Vec<_>>().join(" && "));
    Ok(caps)
}

/// Adds H, given terms in r whose sum bounds U outside the exempt set. The prover splits on a maximum, which is slow
/// where the cases compare long terms, so `prefers_sum` asks for a sum in its place.
pub fn add_h(ws: &Workspace, outside: [Num; 2], caps: &[Cap], prefers_sum: bool) -> Tried<()> {
    let inside = match caps {
        [] => None,
        [cap] if cap.extent == ws.features.witness(Quantity::U) => Some(cap.most),
        _ => Some(greatest_u(ws, Bool::all(caps.iter().map(|cap| cap.extent.le(cap.most))))?),
    };
    let texts = outside.into_iter().filter(|part| !part.is_zero()).map(|part| ws.writer.constant(part));
    let outside = sum(texts.map(|text| if text.starts_with("if ") { format!("({text})") } else { text }));
    ws.add(Kind::H, || match inside {
        Some(most) if prefers_sum && ws.points.positive(most) == ws.points.all => {
            sum([outside.clone(), tight(ws.writer.constant(most))])
        }
        Some(most) => format!("max({outside}, {})", ws.writer.constant(most)),
        None => outside.clone(),
    });
    Ok(())
}

/// A bound on U among the live states that meet a formula in features.
pub fn greatest_u(ws: &Workspace, region: Bool) -> Tried<Num> {
    let regions = ws.readings().into_iter().filter_map(|place| {
        let at = place.reading();
        let facts = place.facts.and(ws.features.at(ws.cx, region.symbols(), &at).bool(region))?;
        Some(Cell { facts, terms: vec![ws.read(ws.features.witness(Quantity::U), &at), Num::zero()] })
    });
    Ok(affine_bound(ws, &regions.collect::<Vec<_>>()).or_inapplicable("U has no bound")?.1)
}

/// A slope and an offset that bound the first term of each region in terms of the second.
fn affine_bound(ws: &Workspace, regions: &[Cell]) -> Option<(Num, Num)> {
    let mut known = Vec::new();
    let bound = |cells: &[Vec<Polyhedron>]| {
        known.extend(cells.iter().flatten().cloned());
        let parts: Vec<_> = known.iter().map(|it| (it, it.terms[0], it.terms[1])).collect();
        ws.affine_bound(&parts, "slope")
    };
    let breach = |&(slope, offset): &(Num, Num), at: usize| {
        regions[at].terms[0].gt(slope * regions[at].terms[1] + offset)
    };
    ws.refined(regions, bound, breach)
}

/// A slope and an offset that bound U in terms of `v`, which counts as zero on the draft's exempt set.
pub fn comparison(ws: &Workspace, v: Num) -> Tried<(Num, Num)> {
    let regions = ws.readings().into_iter().map(|place| {
        let at = place.reading();
        let u = ws.read(ws.features.witness(Quantity::U), &at);
        let terms = [u, Num::ite(exempt(ws.cx, &at).0, 0, ws.read(v, &at))];
        Cell { terms: [&terms[..], &ws.bits(&place)].concat(), facts: place.facts }
    });
    affine_bound(ws, &regions.collect::<Vec<_>>()).or_no_formula("a bound on U in terms of V")
}
