//! Simplification beyond the canonical form of terms, by an e-graph whose rules have proved side conditions.

mod common_denominator;
mod cost;
mod factor;
mod fraction;
mod graph;
mod language;
mod rules;
mod signs;
mod term;
#[cfg(test)]
mod tests;
mod views;

pub use fraction::{Fractions, as_quotient, lowest_terms};
pub use graph::compile_rules;
pub use signs::Signs;

use crate::term::{Atom, Bool, Num, Parts};
use common_denominator::Present;
use language::is_open;
use term::Term;

/// An equivalent formula. Its polynomial comparisons, and the rational ones of parameters, stay as they are.
/// They are the hypotheses for the rest.
pub fn formula(formula: Bool) -> Bool {
    let is_plain = |atom: Atom| !is_open(atom);
    let is_rational = |atom: &Atom| is_plain(*atom) || as_quotient(*atom).is_some();
    let is_assumption = |p: Num| p.symbols().only_params() && Parts::of_num(p).atoms.iter().all(is_rational);
    let is_kept = |part: &Bool| part.compared().is_some_and(|p| p.atoms().all(is_plain) || is_assumption(p));
    let (hypotheses, rest): (Vec<Bool>, Vec<Bool>) = formula.conjuncts().into_iter().partition(is_kept);
    if rest.is_empty() {
        return formula;
    }
    let rest: Vec<Term> = rest.into_iter().map(Term::Bool).collect();
    let simpler = graph::saturate(&rest, Signs::new(hypotheses.iter().copied()));
    Bool::all(simpler.into_iter().filter_map(Term::bool).chain(hypotheses))
}

/// A number as a reader wants it, over common denominators. It equals `p` wherever the hypotheses hold.
/// It is for showing: its form is not canonical.
pub fn number(p: Num, hypotheses: Bool) -> Num {
    let simpler = graph::saturate(&[Term::Num(p)], Signs::new(hypotheses.conjuncts()));
    Present::new(hypotheses).shortest(simpler[0].num().unwrap_or(p))
}
