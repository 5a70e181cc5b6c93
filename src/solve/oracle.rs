//! The ways in for side questions, which get a small budget since their answer is often no.

use super::case::Case;
use super::ladder::Climb;
use super::rungs::Rung;
use super::solver::{Effort, Question, Solver};
use super::sums::closed_sums;
use crate::simplify::Signs;
use crate::smt::Answer;
use crate::term::{Bool, Oracle, Symbols, Valuation};

impl Solver {
    /// A cheap test, in linear arithmetic. `false` only means that the formula was not refuted.
    pub fn refutes(&mut self, formula: Bool) -> bool {
        self.remembered(formula.skolemized(), Question::Linear, |this, formula| {
            if let Some(open) = this.by_entries(formula, |this, case| (!this.refutes(case)).then_some(())) {
                return open.is_none();
            }
            let formula = this.with_pointwise_facts(formula);
            let goal = this.goal(formula);
            this.refutes_on(&goal, &[Rung::Linear])
        })
    }

    /// Cheaper still, since it asks nothing about the members of sums. It suits questions that only save work.
    pub fn rules_out(&mut self, formula: Bool) -> bool {
        let formula = formula.skolemized();
        if closed_sums(formula).is_empty() {
            return self.refutes(formula);
        }
        self.remembered(formula, Question::Coarse, |this, formula| {
            let goal = this.goal(formula);
            this.refutes_on(&goal, &[Rung::Linear])
        })
    }

    /// Values that meet a formula once its products are taken as unknowns. They serve only to guide a search.
    pub fn example(&mut self, formula: Bool) -> Option<Valuation> {
        let goal = self.goal(formula.skolemized());
        let effort = Effort { wants_model: true, ..Effort::at(0) };
        let Answer::Sat(rough) = self.attempt(&goal, Rung::Linear, effort) else { return None };
        match (!rough.is_valid()).then(|| self.attempt(&goal, Rung::Whole, effort)) {
            Some(Answer::Sat(whole)) => Some(whole),
            Some(Answer::Unsat) => None,
            _ => Some(rough),
        }
    }

    /// Answers questions under some hypotheses, with a small budget for nonlinear ones.
    pub fn oracle(&mut self, hypotheses: Bool) -> impl Oracle + '_ {
        Under { solver: self, hypotheses: hypotheses.skolemized().conjuncts() }
    }
}

struct Under<'a> {
    solver: &'a mut Solver,
    hypotheses: Vec<Bool>,
}

impl Oracle for Under<'_> {
    fn refutes(&mut self, formula: Bool) -> bool {
        if formula.is_false() || self.hypotheses.contains(&!formula) {
            return true;
        }
        if formula.is_true() || self.hypotheses.contains(&formula) {
            return false;
        }
        let formula = formula.skolemized();
        let question = connected(&self.hypotheses, formula.symbols()) & formula;
        let at_a_glance = |solver: &mut Solver, question: Bool| {
            let others = question.conjuncts().into_iter().filter(|other| *other != formula);
            let is_refuted = Signs::new(others).refutes(formula);
            is_refuted.then(|| solver.note_closed(question)).is_some()
        };
        self.solver.remembered(question, Question::Glance, at_a_glance)
            || self.solver.refutes(question)
            || self.solver.remembered(question, Question::Nonlinear, |solver, question| {
                let question = solver.with_pointwise_facts(question);
                Climb::new(solver, question, Effort::glance(), None).glance(&Case::of(question)).is_break()
            })
    }
}

/// The hypotheses that share unknowns with `symbols`, directly or through others.
fn connected(hypotheses: &[Bool], symbols: &Symbols) -> Bool {
    let (mut reached, mut left, mut taken) = (symbols.clone(), hypotheses.to_vec(), Vec::new());
    loop {
        let known = taken.len();
        taken.extend(left.extract_if(.., |part| part.symbols().meets(&reached) || part.is_false()));
        if taken.len() == known {
            return Bool::all(taken);
        }
        taken[known..].iter().for_each(|part| reached.include(part.symbols()));
    }
}
