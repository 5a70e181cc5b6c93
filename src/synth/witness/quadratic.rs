//! Quadratic candidates for V whose coefficients are plain, which the least solution of a program seldom is.

use indexmap::IndexMap;

use super::drift::Drift;
use super::template::Template;
use crate::synth::linear::{Program, Row, is_coefficient, is_fixed};
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Mono, Num};

/// The sizes of a network of queues.
fn sizes(ws: &Workspace) -> Option<Vec<Num>> {
    let sizes = &ws.basis().sizes;
    (sizes.len() > 1).then(|| sizes.iter().map(|size| size.num()).collect())
}

pub fn plain(ws: &Workspace) -> Option<Num> {
    Some(Num::sum(sizes(ws)?.into_iter().map(|size| size.powi(2))))
}

/// From this many sizes on, the cells of a drift take long to list.
const CROWD: usize = 4;

/// For many sizes: their squares, and a generous level above which those should fall. It grows as the assumptions
/// come near to failing.
pub fn crowd(ws: &Workspace) -> Option<(Num, Num)> {
    let can_fall = ws.basis().sizes.iter().all(|size| !ws.features.serials.contains(size));
    let count = Some(sizes(ws)?.len()).filter(|count| *count >= CROWD && can_fall)? as i64;
    let margins = ws.cx.assumptions().0.conjuncts().into_iter().filter_map(Bool::as_inequality);
    let margins = margins.filter(|(margin, is_strict)| *is_strict && margin.terms().len() > 1);
    let levels: Vec<Num> = margins
        .map(|(margin, _)| {
            let terms = margin.terms().iter().map(|term| Num::new([term.clone()]));
            Num::sum(terms.filter(|term| ws.points.positive(*term) == ws.points.all)) / margin
        })
        .collect();
    let level = if levels.is_empty() { Num::from(10_000) } else { Num::sum(levels) };
    Some((plain(ws)?, level * (4 * count * count)))
}

/// The quadratic form whose drift depends on each size alike, whichever of the others are zero.
pub fn balanced(ws: &Workspace) -> Option<Num> {
    let (points, sizes) = (ws.points, sizes(ws)?);
    let template =
        Template::of(sizes.iter().enumerate().flat_map(|(at, a)| sizes[at..].iter().map(move |b| *a * *b)));
    let mut slopes: IndexMap<Mono, Num> = IndexMap::new();
    let mut rows = template.unknowns.clone();
    for motion in Drift::of(ws, template.term).motions() {
        let groups = motion.change.collect(|atom| !is_fixed(atom) && !is_coefficient(atom));
        for (size, slope) in groups.into_iter().filter(|(size, _)| !size.is_one()) {
            let first = *slopes.entry(size).or_insert(slope);
            rows.extend([slope - first, first - slope, -slope]);
        }
    }
    rows.push(-Num::sum(slopes.into_values()) - 1);
    let mut program = Program::new(points, template.unknowns.clone());
    program.require(rows.into_iter().map(|value| Row { value, mask: points.all, is_far: true }));
    Some(ws.writer.content(template.with(&program.pieces(1).pop()?.values)).1)
}

/// The square of the total size, with twice as much of the balanced form as keeps it from rising.
pub fn total(ws: &Workspace) -> Option<Num> {
    let (points, square, balanced) = (ws.points, Num::sum(sizes(ws)?).powi(2), balanced(ws)?);
    let template = Template::of([balanced]);
    let mut program = Program::new(points, template.unknowns.clone());
    for motion in Drift::of(ws, square + template.term).motions() {
        program.require(motion.polyhedron.rows(-motion.change, points).into_iter().filter(|row| row.is_far));
    }
    Some(square + ws.writer.alias("weight", program.solve(points.all)?[0] * 2) * balanced)
}
