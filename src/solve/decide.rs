//! The ways in for a whole formula: it is simplified, and then climbs the ladder.

use std::ops::ControlFlow::Break;

use super::case::Case;
use super::enclosure;
use super::ladder::Climb;
use super::solver::{Decision, Effort, Solver};
use crate::simplify;
use crate::term::{Bool, Valuation};

impl Solver {
    /// Tries the lower rungs only, and seeks no counterexample.
    pub fn quickly(&mut self, formula: Bool) -> bool {
        let (formula, recorded) = (formula.skolemized(), self.queries.len());
        if let Some(open) =
            self.by_entries(formula, |this, case| (!this.refutes(case) && !this.quickly(case)).then_some(()))
        {
            return open.is_none();
        }
        let case = self.prepared(formula);
        let effort = Effort::at(self.settings.effort);
        let is_refuted = if case.formula.is_false() {
            self.note_closed(formula);
            true
        } else {
            matches!(Climb::new(self, formula, effort, None).lower(&case), Break(Decision::Unsat))
        };
        if !is_refuted {
            self.queries.truncate(recorded);
        }
        is_refuted
    }

    /// Tries everything. `confirm` is called a few times at most, on solutions of the formula.
    pub fn decide(&mut self, formula: Bool, confirm: &mut dyn FnMut(&Valuation) -> bool) -> Decision {
        let (formula, recorded) = (formula.skolemized(), self.queries.len());
        let mut judge = |this: &mut Self, case| (!this.refutes(case)).then(|| this.decide(case, confirm));
        let is_open = |decision: &Decision| !matches!(decision, Decision::Unsat);
        if let Some(open) = self.by_entries(formula, |this, case| judge(this, case).filter(is_open)) {
            return open.unwrap_or(Decision::Unsat);
        }
        let case = self.prepared(formula);
        if case.formula.is_false() {
            self.note_closed(formula);
            return Decision::Unsat;
        }
        let effort = Effort::at(self.settings.effort);
        let decision =
            Climb::new(self, formula, effort, Some(&mut |valuation| confirm(valuation))).whole(&case);
        if !matches!(decision, Decision::Unsat) {
            self.queries.truncate(recorded);
        }
        if let (Decision::Sat(valuation), true) = (&decision, self.settings.record) {
            self.note_solution(formula, valuation);
        }
        decision
    }

    fn prepared(&mut self, formula: Bool) -> Case {
        let mut case = self.simplified(Case::of(formula).reduced());
        case.formula = self.with_pointwise_facts(case.formula) & enclosure::ranges(case.formula);
        case
    }

    pub(super) fn simplified(&mut self, mut case: Case) -> Case {
        let simpler = if self.settings.simplify { simplify::formula(case.formula) } else { case.formula };
        if std::mem::replace(&mut case.formula, simpler) == simpler { case } else { case.reduced() }
    }
}
