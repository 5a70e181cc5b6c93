//! Listing what a term is made of.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Atom, AtomKind, Bool, BoolKind, Mono, Num, PoolSum};

/// The distinct parts of some terms, each after the parts that it is made of.
#[derive(Default)]
pub struct Parts {
    pub atoms: IndexSet<Atom, FxBuildHasher>,
    pub monomials: IndexSet<Mono, FxBuildHasher>,
    /// Without their negation.
    pub comparisons: IndexSet<Bool, FxBuildHasher>,
    seen: FxHashSet<Bool>,
}

impl Parts {
    pub fn of(formula: Bool) -> Self {
        let mut parts = Self::default();
        parts.add(formula);
        parts
    }

    pub fn of_num(p: Num) -> Self {
        let mut parts = Self::default();
        parts.add_num(p);
        parts
    }

    pub fn add(&mut self, formula: Bool) {
        if !self.seen.insert(formula.unsigned()) {
            return;
        }
        match formula.kind() {
            BoolKind::And(parts) => parts.iter().for_each(|part| self.add(*part)),
            BoolKind::NonNeg(p) | BoolKind::Zero(p) => {
                self.add_num(*p);
                self.comparisons.insert(formula.unsigned());
            }
        }
    }

    pub fn add_num(&mut self, p: Num) {
        for mono in p.monomials() {
            if !self.monomials.contains(&mono) {
                mono.factors().iter().for_each(|(atom, _)| self.add_atom(*atom));
                self.monomials.insert(mono);
            }
        }
    }

    fn add_atom(&mut self, atom: Atom) {
        if self.atoms.contains(&atom) {
            return;
        }
        if let AtomKind::Ite(condition, ..) = atom.kind() {
            self.add(*condition);
        }
        atom.kind().operands().into_iter().for_each(|operand| self.add_num(operand));
        self.atoms.insert(atom);
    }

    pub fn sums(&self) -> impl Iterator<Item = PoolSum> + '_ {
        self.atoms.iter().filter_map(|atom| match atom.kind() {
            AtomKind::Sum(sum) => Some(*sum),
            _ => None,
        })
    }

    /// The conditions of the `if`s, but for those that differ between the members of a sum.
    pub fn conditions(&self) -> impl DoubleEndedIterator<Item = Bool> + '_ {
        self.atoms.iter().filter_map(|atom| match atom.kind() {
            AtomKind::Ite(condition, ..) if !condition.symbols().has_loose_binder() => Some(*condition),
            _ => None,
        })
    }

    pub fn size(&self) -> usize {
        self.monomials.len() + self.seen.len()
    }
}
