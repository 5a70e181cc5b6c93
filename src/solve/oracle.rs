//! The ways in for side questions, which get a small budget since their answer is often no.

use super::case::Case;
use super::ladder::Climb;
use super::rungs::Rung;
use super::solver::{Effort, Question, Solver};
use crate::simplify::Signs;
use crate::term::{Bool, Oracle, Symbols};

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
