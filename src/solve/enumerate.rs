//! Splits a formula that reads a large table by the values of the table's indices. Each case reads a few entries, which
//! the constructors fold, so the work grows in step with the table.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::solver::Solver;
use crate::term::{AtomKind, Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol};

/// An unknown indexes a large table if so many `if`s ask about it alone.
const MANY_CHOICES: usize = 24;
/// The widest gap between two numbers that an index is compared with, within one table.
const GAP: i64 = 16;
/// The most cases for each part of the formula.
const CASES_PER_PART: usize = 16;

type Index = (Symbol, RangeInclusive<i64>);

/// The whole unknown that a condition compares with a number, and that number.
fn threshold(condition: Bool) -> Option<(Symbol, i64)> {
    let (p, mut symbols) = (condition.compared()?, condition.symbols().iter());
    let x = symbols.next().filter(|x| x.domain().is_integer() && x.role() != Role::Bound)?;
    let [rest, scale] = p.in_powers_of(x).filter(|_| symbols.next().is_none())?[..] else { return None };
    Some((x, (-rest / scale.as_constant()?).as_small()?))
}

/// The indices of the formula's large tables, the outermost first, each with the values that it is split on.
fn indices(parts: &Parts) -> Vec<Index> {
    let choices = parts.atoms.iter().filter_map(|atom| match atom.kind() {
        AtomKind::Ite(condition, ..) => Some((*atom, threshold(*condition)?)),
        _ => None,
    });
    let mut asked: BTreeMap<Symbol, (Vec<_>, BTreeSet<i64>)> = BTreeMap::new();
    for (atom, (x, number)) in choices {
        let (atoms, numbers) = asked.entry(x).or_default();
        atoms.push(atom);
        numbers.insert(number);
    }
    let inner: Vec<Symbol> =
        asked.iter().filter(|(_, own)| own.0.len() >= MANY_CHOICES).map(|(x, _)| *x).collect();
    let mut all: Vec<_> = asked.into_iter().collect();
    all.retain(|(_, (atoms, _))| atoms.iter().any(|atom| inner.iter().any(|x| atom.symbols().contains(*x))));
    all.sort_by_key(|(_, (atoms, _))| atoms.len());
    let ranged = all.into_iter().filter_map(|(x, (_, numbers))| {
        let numbers = Vec::from_iter(numbers);
        let run = numbers.chunk_by(|a, b| b.saturating_sub(*a) <= GAP).max_by_key(|run| run.len())?;
        Some((x, if x.domain() == Domain::Bit { 0..=1 } else { run[0]..=run[run.len() - 1] }))
    });
    ranged.collect()
}

/// Terms that together take every value of an index: each of its range, and those on either side.
fn values((x, range): &Index) -> Vec<Num> {
    let beyond = || Symbol::auxiliary("aux.beyond", Domain::Nat).num() + 1;
    let sides =
        (x.domain() != Domain::Bit).then(|| [Num::from(*range.start()) - beyond(), beyond() + *range.end()]);
    range.clone().map(Num::from).chain(sides.into_iter().flatten()).collect()
}

/// Adds the cases that are not plainly false, each with its equations. None if there are too many.
fn split(
    formula: Bool,
    indices: &[Index],
    path: &mut Vec<(Symbol, Num)>,
    budget: &mut usize,
    cases: &mut Vec<Bool>,
) -> Option<()> {
    *budget = budget.checked_sub(1)?;
    let Some(at) = indices.iter().position(|(x, _)| formula.mentions(*x)) else {
        let equation = |&(x, value): &(Symbol, Num)| match x.domain() {
            Domain::Bit => x.num().as_bool().negated_if(value.is_zero()),
            _ => x.num().equals(value),
        };
        cases.extend((!formula.is_false()).then(|| formula & Bool::all(path.iter().map(equation))));
        return Some(());
    };
    let x = indices[at].0;
    for value in values(&indices[at]).into_iter().filter(|value| !x.domain().admits(*value).is_false()) {
        path.push((x, value));
        split(Substitute::symbols([(x, value)]).bool(formula), &indices[at + 1..], path, budget, cases)?;
        path.pop();
    }
    Some(())
}

impl Solver {
    /// What `judge` says of the first case that it does not refute, or `Some(None)` if it refutes all. A formula
    /// without a large table has no cases. Each solution of the formula is one of some case, and the other way round.
    pub(super) fn by_entries<T>(
        &mut self,
        formula: Bool,
        mut judge: impl FnMut(&mut Self, Bool) -> Option<T>,
    ) -> Option<Option<T>> {
        let parts = Parts::of(formula);
        let indices = Some(indices(&parts)).filter(|indices| !indices.is_empty())?;
        let mut cases = Vec::new();
        split(formula, &indices, &mut Vec::new(), &mut (CASES_PER_PART * parts.size()), &mut cases)?;
        let is_recording = std::mem::take(&mut self.settings.record);
        let open = cases.into_iter().find_map(|case| judge(self, case));
        self.settings.record = is_recording;
        if open.is_none() {
            self.note_closed(formula);
        }
        Some(open)
    }
}
