//! Linear equations over the field of the parameters. Floating point finds which unknowns and equations matter, and
//! only those are solved symbolically.

use indexmap::IndexSet;

use super::MODERATE;
use crate::simplify::lowest_terms;
use crate::synth::linear::{Mask, Points, Row, Span, eliminate, is_coefficient, members, tidy};
use crate::term::Num;

/// A system with more unknowns than this, whose entries are polynomials, is solved without fractions.
const FEW: usize = 4;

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
    // The rows are those of the first point, and so is any point that has them all.
    let alike = rows.iter().filter(|row| row.mask & 1 == 1).fold(MODERATE, |alike, row| alike & row.mask);
    let rows: IndexSet<Num> = rows.iter().filter(|row| row.mask & 1 == 1).map(|row| row.value).collect();
    let mut rows: Vec<Vec<Num>> = rows.into_iter().map(|row| entries(row, unknowns)).collect();
    let point = most_even(&rows, alike, points);
    let value = |p: Num| points.table.num(p)[point];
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
    let (square, is_nonzero): (Vec<Vec<Num>>, _) = (square.collect(), |p| value(p) != 0.0);
    let without_fractions =
        || (used.len() > FEW && square.len() == used.len()).then(|| fraction_free(&square))?;
    let solved = without_fractions().or_else(|| eliminate(square.clone(), used.len(), &is_nonzero))?;
    let mut values = vec![Num::zero(); unknowns.len()];
    for (at, solved) in used.iter().zip(solved) {
        values[*at] = solved;
    }
    Some(values)
}

/// The point among some at which the entries lie closest to 1. The equations are best conditioned there.
fn most_even(rows: &[Vec<Num>], among: Mask, points: &Points) -> usize {
    let entries: IndexSet<Num> = rows.iter().flatten().copied().filter(|entry| !entry.is_zero()).collect();
    let columns: Vec<_> = entries.into_iter().map(|entry| points.table.num(entry)).collect();
    let spread =
        |point: usize| columns.iter().map(|column| column[point].abs().ln().abs().min(100.0)).sum::<f64>();
    members(among).min_by(|a, b| spread(*a).total_cmp(&spread(*b))).unwrap_or(0)
}

/// Bareiss's elimination, for a square system whose entries are rational in the parameters. Each of its divisions is
/// exact, so it needs no common divisors, whose search is what limits [`eliminate`].
fn fraction_free(square: &[Vec<Num>]) -> Option<Vec<Num>> {
    let mut rows: Vec<Vec<Num>> = square.iter().map(|row| polynomials(row)).collect::<Option<_>>()?;
    let (count, mut determinant) = (rows.len(), Num::from(1));
    for at in 0..count {
        let size = |row: &usize| rows[*row].iter().map(|entry| entry.terms().len()).sum::<usize>();
        let shortest = (at..count).filter(|row| !rows[*row][at].is_zero()).min_by_key(size)?;
        rows.swap(at, shortest);
        let pivot = rows[at].clone();
        for row in &mut rows[at + 1..] {
            let share = row[at];
            for (entry, own) in row.iter_mut().zip(&pivot) {
                *entry = (*entry * pivot[at] - share * *own).divided_exactly(determinant)?;
            }
        }
        determinant = pivot[at];
    }
    let mut numerators = vec![Num::zero(); count];
    for (at, row) in rows.iter().enumerate().rev() {
        let known = Num::sum((at + 1..count).map(|later| row[later] * numerators[later]));
        numerators[at] = (-known - row[count] * determinant).divided_exactly(row[at])?;
    }
    Some(numerators.into_iter().map(|numerator| tidy(numerator / determinant)).collect())
}

/// A multiple of a row without denominators, if that has nothing but plain parameters.
fn polynomials(row: &[Num]) -> Option<Vec<Num>> {
    let mut row = row.to_vec();
    for at in 0..row.len() {
        let denominator = lowest_terms(row[at]).1;
        row.iter_mut().for_each(|entry| *entry = tidy(*entry * denominator));
    }
    row.iter().flat_map(|entry| entry.atoms()).all(|atom| atom.as_symbol().is_some()).then_some(row)
}
