//! Shorter forms of a checked term, for a reader.
//!
//! Settling and simplifying only propose a form. It is shown once the solver has proved that it equals the checked
//! term, and that it is defined wherever the hypotheses hold. A term gives x / 0 a value, and a reader does not.

use crate::rules::Settle;
use crate::simplify;
use crate::solve::Solver;
use crate::term::{Bool, Num, Oracle, Parts, Rewrite};

/// The most cases, one within the other, that are told apart to keep a divisor from 0.
const SPLIT_LIMIT: usize = 3;

/// Looks for forms that mean the same as a term wherever some hypotheses hold.
pub struct Faithful<'a> {
    solver: &'a mut Solver,
    hypotheses: Bool,
}

impl<'a> Faithful<'a> {
    pub fn new(solver: &'a mut Solver, hypotheses: Bool) -> Self {
        Self { solver, hypotheses }
    }

    /// The shortest form that is known to be defined and to equal `checked`.
    pub fn number(&mut self, checked: Num) -> Option<Num> {
        self.by_cases(checked, SPLIT_LIMIT)
    }

    /// A condition that is known to be defined and to be equivalent to `checked`.
    pub fn condition(&mut self, checked: Bool) -> Option<Bool> {
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).bool(checked);
        [settled, checked]
            .into_iter()
            .find(|form| self.proves(form.is_defined()) && self.proves(form.iff(checked)))
    }

    /// `checked` without the conditions that the hypotheses decide, unless one of them guards a divisor.
    pub fn settled(&mut self, checked: Num) -> Num {
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).num(checked);
        let is_harmless = settled == checked || self.is_defined(settled) || !self.is_defined(checked);
        if is_harmless { settled } else { checked }
    }

    /// Whether a reader may take `form` for `checked`.
    fn accepts(&mut self, form: Num, checked: Num) -> bool {
        self.is_defined(form) && (form == checked || self.proves(form.equals(checked)))
    }

    pub fn is_defined(&mut self, form: Num) -> bool {
        self.proves(form.is_defined())
    }

    fn by_cases(&mut self, checked: Num, splits: usize) -> Option<Num> {
        if checked.as_constant().is_some() {
            return Some(checked);
        }
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).num(checked);
        let mut forms = vec![simplify::number(settled, self.hypotheses), settled];
        if settled != checked {
            forms.extend([simplify::number(checked, self.hypotheses), checked]);
        }
        forms.dedup();
        if let Some(form) = forms.into_iter().find(|form| self.accepts(*form, checked)) {
            return Some(form);
        }
        // Within a case, a divisor may be known not to be 0.
        let splits = splits.checked_sub(1)?;
        let condition = Parts::of_num(checked).conditions().next()?;
        let mut within = |case: Bool| {
            Faithful::new(self.solver, self.hypotheses & case).by_cases(checked.given(case), splits)
        };
        let form = Num::ite(condition, within(condition)?, within(!condition)?);
        self.accepts(form, checked).then_some(form)
    }

    fn proves(&mut self, formula: Bool) -> bool {
        let is_plain = self.solver.oracle(self.hypotheses).refutes(!formula);
        is_plain || self.solver.quickly(self.hypotheses & !formula)
    }
}
