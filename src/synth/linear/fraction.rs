//! Terms as fractions, products and extrema.

use std::cmp::Ordering;

use crate::number::Rat;
use crate::simplify::{Fractions, lowest_terms};
use crate::term::{AtomKind, Num};

/// `p` as one fraction in lowest terms.
pub fn tidy(p: Num) -> Num {
    if p.atoms().all(|atom| !matches!(atom.kind(), AtomKind::Div(..))) {
        return p;
    }
    let (top, bottom) = lowest_terms(p);
    top / bottom
}

/// A number, and polynomials with their powers, whose product is `p`.
pub fn factors(p: Num) -> (Rat, Vec<(Num, u32)>) {
    let (scale, factors) = Fractions::new(usize::MAX / 8).factors(p);
    (scale, factors.into_iter().collect())
}

/// The terms whose maximum (`Greater`) or minimum `p` is.
pub fn operands(p: Num, extremum: Ordering) -> Vec<Num> {
    let inner =
        p.atoms().find(|atom| atom.extremum() == Some(extremum) && (p - *atom).atoms().all(|a| a != *atom));
    match inner.map(|atom| (p - atom, atom.kind())) {
        Some((rest, AtomKind::Ite(_, a, b))) => {
            [operands(rest + *a, extremum), operands(rest + *b, extremum)].concat()
        }
        _ => vec![p],
    }
}
