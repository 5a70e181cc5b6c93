//! How hard a term is for a solver or a reader: its size as a tree, with functions and quotients weighted.

use rustc_hash::FxHashMap;

use super::term::Term;
use crate::term::{Atom, AtomKind, BoolKind};

#[derive(Default)]
pub struct Costs {
    terms: FxHashMap<Term, u64>,
    atoms: FxHashMap<Atom, u64>,
}

fn total(costs: impl Iterator<Item = u64>, own: u64) -> u64 {
    costs.fold(own, u64::saturating_add)
}

impl Costs {
    pub fn of(&mut self, term: Term) -> u64 {
        if let Some(known) = self.terms.get(&term) {
            return *known;
        }
        let cost = match term {
            Term::Num(p) => {
                let factors = p.terms().iter().flat_map(|term| term.0.factors());
                total(
                    factors.map(|&(atom, k)| self.atom(atom).saturating_mul(k.into())),
                    p.terms().len() as u64,
                )
            }
            Term::Bool(formula) => match formula.kind() {
                BoolKind::And(parts) => total(parts.iter().map(|part| self.of(Term::Bool(*part))), 0),
                BoolKind::NonNeg(p) | BoolKind::Zero(p) => self.of(Term::Num(*p)).saturating_add(1),
            },
        };
        self.terms.insert(term, cost);
        cost
    }

    fn atom(&mut self, atom: Atom) -> u64 {
        if let Some(known) = self.atoms.get(&atom) {
            return *known;
        }
        let own = match atom.kind() {
            AtomKind::Apply(..) | AtomKind::Sum(_) => return 1,
            AtomKind::Ite(condition, ..) => self.of(Term::Bool(*condition)).saturating_add(4),
            AtomKind::Div(..) => 4,
            AtomKind::Func(..) => 12,
        };
        let cost = total(atom.kind().operands().into_iter().map(|p| self.of(Term::Num(p))), own);
        self.atoms.insert(atom, cost);
        cost
    }
}
