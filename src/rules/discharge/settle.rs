//! Removes the conditions that some hypotheses decide, or make pointless.

use crate::term::{Atom, AtomKind, Bool, Memo, Num, Oracle, Rewrite};

pub struct Settle<'a> {
    oracle: &'a mut dyn Oracle,
    memo: Memo,
}

impl<'a> Settle<'a> {
    pub fn new(oracle: &'a mut dyn Oracle) -> Self {
        Self { oracle, memo: Memo::default() }
    }
}

impl Rewrite for Settle<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    /// One branch serves for both if they agree where the other is taken.
    fn on_atom(&mut self, atom: Atom) -> Num {
        let AtomKind::Ite(condition, a, b) = *atom.kind() else { return self.rebuild_atom(atom) };
        let (condition, a, b) = (self.bool(condition), self.num(a), self.num(b));
        let differ = !a.equals(b);
        let agree = |other: Bool| (other & differ).is_closed() && self.oracle.refutes(other & differ);
        match [!condition, condition].map(agree) {
            [true, _] => a,
            [_, true] => b,
            _ => Num::ite(condition, a, b),
        }
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        let rebuilt = self.rebuild_bool(formula);
        // Under a sum, a condition may speak of the member that the sum binds. The hypotheses know no such member.
        if rebuilt.is_closed() { self.oracle.settle(rebuilt) } else { rebuilt }
    }
}
