//! Case splits on conditions that do not depend on the sample, as far as the hypotheses leave them open.

use super::Integrator;
use crate::term::{Bool, Num};

/// Why an integral cannot be written down yet.
pub enum Stuck {
    /// It depends on whether this holds.
    Case(Bool),
    /// It has no closed form.
    Outside,
}

impl Integrator<'_> {
    pub(super) fn refutes(&mut self, formula: Bool) -> bool {
        match self.known(formula) {
            Some(holds) => !holds,
            None => self.oracle.refutes(Bool::all(self.context.iter().copied()) & formula),
        }
    }

    fn known(&self, formula: Bool) -> Option<bool> {
        let is_known = |holds: &bool| self.context.contains(&formula.negated_if(!holds));
        formula.as_constant().or_else(|| [true, false].into_iter().find(is_known))
    }

    pub(super) fn decided(&mut self, condition: Bool) -> Result<bool, Stuck> {
        match self.known(condition) {
            Some(holds) => Ok(holds),
            None if self.refutes(!condition) => Ok(true),
            None if self.refutes(condition) => Ok(false),
            None => Err(Stuck::Case(condition)),
        }
    }

    /// Whether `p` is positive or negative. None if it is zero.
    pub(super) fn is_positive(&mut self, p: Num) -> Result<Option<bool>, Stuck> {
        if self.decided(p.gt(0))? {
            return Ok(Some(true));
        }
        Ok(self.decided(p.lt(0))?.then_some(false))
    }

    pub(super) fn under<T>(&mut self, condition: Bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.context.len();
        self.context.push(condition);
        self.context.extend(condition.conjuncts());
        let result = work(self);
        self.context.truncate(depth);
        result
    }

    pub(super) fn cases(&mut self, condition: Bool, mut then: impl FnMut(&mut Self, bool) -> Num) -> Num {
        if let Ok(holds) = self.decided(condition) {
            return then(self, holds);
        }
        let [yes, no] =
            [true, false].map(|holds| self.under(condition.negated_if(!holds), |this| then(this, holds)));
        Num::ite(condition, yes, no)
    }

    /// Notes an integral that diverges here unless all these coefficients vanish.
    pub(super) fn diverges(&mut self, coefficients: &[Num]) {
        let vanishes = Bool::all(coefficients.iter().map(|coefficient| coefficient.equals(0)));
        self.needs.push(Bool::all(self.context.iter().copied()).implies(vanishes));
    }
}
