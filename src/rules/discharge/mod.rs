//! Each form of obligation as formulas to refute, and the one place that judges the answers.
//!
//! An obligation may rely on the others of its claim, and on those that all claims share, since the claim follows
//! only from them together. Above all, terms describe a step only where `defined` holds.

mod assumptions;
mod body;
mod generator;
mod inequality;
mod judge;
mod means;
mod place;
mod quantity;
mod settle;
mod shapes;
mod smoothing;
mod space;
mod start;
mod witness;

pub use inequality::Inequality;
pub use judge::{Doubt, Judgement, Refutation};
pub use place::Place;
pub use quantity::{Quantity, exempt};
pub use settle::Settle;
pub use space::Rules;
pub use start::Vacuity;
#[cfg(test)]
pub use witness::level;

use crate::solve::Solver;
use crate::system::{Form, Obligation, Requirement};
use crate::term::{Bool, Facts, verbatim};
use judge::{Flow, Judge};

impl Rules<'_> {
    pub fn judge(&self, obligation: &Obligation, solver: &mut Solver) -> Judgement {
        let mut doubt = None;
        for requirement in &obligation.requirements {
            match self.meets(requirement, solver) {
                Judgement::Proved => {}
                Judgement::Unknown(open) => doubt = doubt.or(Some(open)),
                failed => return failed,
            }
        }
        doubt.map_or(Judgement::Proved, Judgement::Unknown)
    }

    fn meets(&self, requirement: &Requirement, solver: &mut Solver) -> Judgement {
        match requirement.form {
            Form::Satisfiable => assumptions::satisfiable(self.cx.system, requirement, solver),
            Form::Enclosed => Judgement::Unknown(Doubt {
                reason: "its states have not been listed".to_owned(),
                suspicion: None,
            }),
            _ => Judge::new(self, requirement, solver).verdict(Judge::translate),
        }
    }

    /// Records a query for an obligation that needed none: its violation, before the invariant or the signs of the
    /// unknowns simplify it.
    pub fn restate(&self, obligation: &Obligation, solver: &mut Solver) {
        let violation = verbatim(|| {
            let literal = self.literal();
            let plain = obligation.requirements.iter().filter(|it| !it.form.is_about_a_mean());
            let questions = plain.flat_map(|requirement| literal.questions(requirement, solver));
            Bool::any(questions.map(|(facts, violation)| judge::standalone(&facts, violation)))
        });
        solver.note_closed(violation);
    }

    /// The hypotheses and violations of a requirement that is not about a mean.
    pub fn questions(&self, requirement: &Requirement, solver: &mut Solver) -> Vec<(Facts, Bool)> {
        let mut judge = Judge::new(self, requirement, solver);
        judge.transcript = Some(Vec::new());
        let _ = judge.translate();
        judge.transcript.unwrap_or_default()
    }
}

impl Judge<'_> {
    fn translate(&mut self) -> Flow {
        match &self.requirement.form {
            // It asks for a solution, so it has no violation to refute.
            Form::Satisfiable | Form::Enclosed => Flow::Continue(()),
            Form::AssumptionsDefined => self.assumptions_defined(),
            Form::BodyDefined(proc) => self.body_defined(*proc),
            Form::KeepsInvariant(proc) => self.keeps_invariant(*proc),
            Form::Measurable(amount) => self.measurable(amount),
            Form::Defined(operand) => self.throughout(|cx, at| witness::is_defined(cx, at, operand)),
            Form::Fact(test) => self.throughout(|cx, at| witness::test(cx, at, test)),
            Form::Drift(_) | Form::Descent(_) => self.step_means(),
            Form::Start(start) => self.start(start),
        }
    }
}
