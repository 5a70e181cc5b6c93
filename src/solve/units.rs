//! Chooses units. A formula about rates and times stays true when the unit of time changes, so one positive unknown
//! can be taken as 1, and the nonlinear solver has a dimension less to search.

use std::collections::BTreeMap;

use super::case::Case;
use crate::number::Rat;
use crate::term::{Atom, Bool, Domain, Mono, Parts, Symbol};

/// The most monomials of a formula whose units are sought.
const SIZE_LIMIT: usize = 600;

/// A linear equation on the dimensions of the atoms.
type Row = BTreeMap<Atom, Rat>;

/// A case that has a solution if and only if this one has. Its atoms are all plain unknowns.
pub fn normalised(mut case: Case) -> Case {
    while let Some(unit) = unit(case.formula) {
        case = case.with(vec![(unit, 1.into())]);
    }
    case
}

/// A positive unknown that some scaling of the real unknowns changes, while it only scales each comparison.
fn unit(formula: Bool) -> Option<Symbol> {
    let parts = Parts::of(formula);
    if parts.monomials.len() > SIZE_LIMIT || parts.atoms.iter().any(|atom| atom.as_symbol().is_none()) {
        return None;
    }
    let dimension = |mono: Mono| -> Row {
        let reals = mono.factors().iter().filter(|(atom, _)| !atom.is_integer());
        reals.map(|&(atom, power)| (atom, power.into())).collect()
    };
    // Each equation is filed under its last atom.
    let mut equations: BTreeMap<Atom, Row> = BTreeMap::new();
    for p in parts.comparisons.iter().filter_map(|comparison| comparison.compared()) {
        for pair in p.terms().windows(2) {
            let row = reduced(minus(dimension(pair[0].0), &dimension(pair[1].0), &Rat::ONE), &equations);
            equations.extend(row.last_key_value().map(|(last, _)| (*last, row.clone())));
        }
    }
    let scales = |atom: &&Atom| !reduced(dimension(Mono::of(**atom)), &equations).is_empty();
    let uses = |atom: &&Atom| parts.monomials.iter().map(|mono| mono.power_of(**atom)).sum::<u32>();
    let positive = parts.atoms.iter().filter(|atom| atom.domain() == Domain::Positive);
    positive.filter(scales).max_by_key(uses)?.as_symbol()
}

/// Empty if the equations imply the row.
fn reduced(mut row: Row, equations: &BTreeMap<Atom, Row>) -> Row {
    while let Some((last, scale)) = row.last_key_value()
        && let Some(equation) = equations.get(last)
    {
        let factor = scale / &equation[last];
        row = minus(row, equation, &factor);
    }
    row
}

fn minus(mut row: Row, other: &Row, factor: &Rat) -> Row {
    other.iter().for_each(|(atom, scale)| *row.entry(*atom).or_default() -= scale * factor);
    row.retain(|_, scale| !scale.is_zero());
    row
}
