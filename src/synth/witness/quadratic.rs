//! Quadratic candidates for V whose coefficients are plain, which the least solution of a program seldom is.

use indexmap::IndexMap;

use super::drift::Drift;
use super::template::Template;
use crate::synth::linear::{Program, Row, is_coefficient, is_fixed};
use crate::synth::workspace::Workspace;
use crate::term::{Mono, Num};

/// The sizes of a network of queues.
fn sizes(ws: &Workspace) -> Option<Vec<Num>> {
    let sizes = &ws.basis().sizes;
    (sizes.len() > 1).then(|| sizes.iter().map(|size| size.num()).collect())
}

pub fn plain(ws: &Workspace) -> Option<Num> {
    Some(Num::sum(sizes(ws)?.into_iter().map(|size| size.powi(2))))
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
