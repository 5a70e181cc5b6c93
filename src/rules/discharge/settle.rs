//! Removes the conditions that some hypotheses decide, or make pointless. The oracle proves each removal, so a term
//! keeps its value wherever the hypotheses hold.

use crate::term::{Atom, AtomKind, Bool, Memo, Num, Oracle, Parts, Rewrite};

pub struct Settle<'a> {
    oracle: &'a mut dyn Oracle,
    /// Whether the result is for a reader, to whom a quotient by 0 has no value.
    is_read: bool,
    /// The conditions that were brought in to keep an operation within its domain.
    guards: Vec<Bool>,
    memo: Memo,
}

impl<'a> Settle<'a> {
    /// For terms that are shown. An operation that may leave its domain keeps its guard, or gets one.
    pub fn new(oracle: &'a mut dyn Oracle) -> Self {
        Self { oracle, is_read: true, guards: Vec::new(), memo: Memo::default() }
    }

    /// For terms that only a solver sees.
    pub(super) fn for_solver(oracle: &'a mut dyn Oracle) -> Self {
        Self { is_read: false, ..Self::new(oracle) }
    }

    /// Under a sum, a formula may speak of the member that the sum binds. The hypotheses know no such member.
    fn refutes(&mut self, formula: Bool) -> bool {
        formula.is_closed() && self.oracle.refutes(formula)
    }

    /// One branch serves for both if it can stand in where the other is taken.
    fn branches(&mut self, condition: Bool, a: Num, b: Num) -> Num {
        let (a, b) = (self.unguarded(a, condition), self.unguarded(b, !condition));
        for (kept, elsewhere) in [(a, !condition), (b, condition)] {
            let is_undefined = if self.is_read { !kept.is_defined() } else { Bool::truth(false) };
            if self.refutes(elsewhere & (!a.equals(b) | is_undefined)) {
                return kept;
            }
        }
        Num::ite(condition, a, b)
    }

    /// A branch without the guards that its own condition makes needless.
    fn unguarded(&mut self, mut branch: Num, condition: Bool) -> Num {
        if self.guards.is_empty() {
            return branch;
        }
        let present: Vec<Bool> = Parts::of_num(branch).conditions().collect();
        for guard in self.guards.clone() {
            if present.contains(&guard.unsigned()) && self.refutes(condition & !guard) {
                branch = branch.given(guard);
            }
        }
        branch
    }

    /// The operation on its settled operands, with a guard unless the hypotheses keep those in its domain.
    fn operation(&mut self, atom: Atom) -> Num {
        let rebuilt = self.rebuild_atom(atom);
        if !self.is_read {
            return rebuilt;
        }
        let (domain, outside) = match *atom.kind() {
            AtomKind::Div(a, b) => (AtomKind::Div(a, self.num(b)).is_in_domain(), 0),
            AtomKind::Func(func, x) => {
                (AtomKind::Func(func, self.num(x)).is_in_domain(), func.default_value())
            }
            _ => return rebuilt,
        };
        if !domain.is_closed() || self.refutes(!domain) {
            return rebuilt;
        }
        if !self.guards.contains(&domain) {
            self.guards.push(domain);
        }
        Num::ite(domain, rebuilt, outside)
    }
}

impl Rewrite for Settle<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        let AtomKind::Ite(condition, a, b) = *atom.kind() else { return self.operation(atom) };
        let (condition, a, b) = (self.bool(condition), self.num(a), self.num(b));
        self.branches(condition, a, b)
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        let rebuilt = self.rebuild_bool(formula);
        if rebuilt.is_closed() { self.oracle.settle(rebuilt) } else { rebuilt }
    }
}
