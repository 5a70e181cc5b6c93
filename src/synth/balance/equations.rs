//! Linear equations over the field of the parameters. Floating point finds which unknowns and equations matter, and
//! only those are solved symbolically.

use indexmap::IndexSet;

use crate::synth::linear::{Points, Row, Span, eliminate, is_coefficient};
use crate::term::Num;

/// The entries of an affine term: one for each unknown, and then its constant.
pub fn entries(p: Num, unknowns: &[Num]) -> Vec<Num> {
    let mut entries = vec![Num::zero(); unknowns.len() + 1];
    for (mono, scale) in p.collect(is_coefficient) {
        entries[unknowns.iter().position(|unknown| *unknown == Num::from(mono)).unwrap_or(unknowns.len())] =
            scale;
    }
    entries
}

/// Values at which the rows vanish. An unknown is zero if earlier ones can do its work.
pub fn solve(rows: Vec<Row>, unknowns: &[Num], points: &Points) -> Option<Vec<Num>> {
    let value = |p: Num| points.table.num(p)[0];
    let rows: IndexSet<Num> = rows.iter().filter(|row| row.mask & 1 == 1).map(|row| row.value).collect();
    let mut rows: Vec<Vec<Num>> = rows.into_iter().map(|row| entries(row, unknowns)).collect();
    rows.sort_by_key(|row| row.iter().map(|entry| entry.terms().len()).sum::<usize>());
    let column = |at: usize| rows.iter().map(|row| value(row[at])).collect::<Vec<f64>>();

    let mut span = Span::default();
    let independent: Vec<usize> = (0..unknowns.len()).filter(|at| span.add(column(*at)).is_none()).collect();
    let weights = span.add(column(unknowns.len()))?;
    let size =
        |at: usize, weight: f64| column(at).iter().fold(0.0, |most: f64, x| most.max((x * weight).abs()));
    let floor = 1e-11 * size(unknowns.len(), 1.0);
    let used = independent.into_iter().zip(weights).filter(|(at, weight)| size(*at, *weight) > floor);
    let used: Vec<usize> = used.map(|(at, _)| at).collect();

    let mut span = Span::default();
    rows.retain(|row| span.add(used.iter().map(|at| value(row[*at])).collect()).is_none());
    let square = rows.iter().map(|row| used.iter().chain([&unknowns.len()]).map(|at| row[*at]).collect());
    let mut values = vec![Num::zero(); unknowns.len()];
    for (at, solved) in used.iter().zip(eliminate(square.collect(), used.len(), &|p| value(p) != 0.0)?) {
        values[*at] = solved;
    }
    Some(values)
}
