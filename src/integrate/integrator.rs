//! What is known during an integration, and case splits on the conditions that it leaves open.

use crate::term::{Bool, Num, Oracle};
use crate::wp::Sample;

const PATIENCE: usize = 16;

pub struct Integrator<'a> {
    oracle: &'a mut dyn Oracle,
    /// What holds here beside the oracle's hypotheses. It never mentions the sample that is being integrated.
    context: Vec<Bool>,
    /// The conditions under which the integrals so far converge.
    pub needs: Vec<Bool>,
    pub free: Vec<Sample>,
    pub obstacle: Option<Num>,
    pub pieces: usize,
    /// How many more conditions on a coin may be put to the oracle in vain.
    pub patience: usize,
}

/// Why an integral cannot be written down yet.
pub enum Stuck {
    /// It depends on whether this holds.
    Case(Bool),
    /// It has no closed form.
    Outside,
}

impl<'a> Integrator<'a> {
    pub fn new(oracle: &'a mut dyn Oracle) -> Self {
        Self {
            oracle,
            context: Vec::new(),
            needs: Vec::new(),
            free: Vec::new(),
            obstacle: None,
            pieces: 0,
            patience: PATIENCE,
        }
    }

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

    /// The result is right only where the condition holds, and arbitrary if it never does. So each caller uses it
    /// there alone: in a branch on that condition, or under a weight that is zero elsewhere.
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

/// `p / divisor^power`, cancelled as far as long division goes. The caller knows that the divisor is not 0.
pub fn over(mut p: Num, divisor: Num, mut power: u32) -> Num {
    while power > 0
        && divisor.as_constant().is_none()
        && let Some(quotient) = p.divided_exactly(divisor)
    {
        (p, power) = (quotient, power - 1);
    }
    p * (Num::from(1) / divisor).powi(power)
}
