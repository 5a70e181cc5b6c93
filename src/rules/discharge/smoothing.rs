//! The jump of a witness on its target set is what makes its expectation hard. An expression that equals the
//! witness off the target, and is no less on it, can stand in for it: that errs towards a larger witness.

use super::place::Place;
use super::settle::Settle;
use super::space::Rules;
use super::witness::After;
use crate::solve::Solver;
use crate::system::Function;
use crate::term::{Bool, Oracle, Parts, Rewrite, Role};
use crate::wp::Outcomes;

/// Each cut is a question about all the others, so the many of a table are left as they are.
const CUT_LIMIT: usize = 12;

impl Rules<'_> {
    /// The outcomes without the jump wherever that is safe, if it is anywhere. `witness` is the function that
    /// they are the values of, if they are those of one.
    pub fn smoothed(
        &self,
        place: &Place,
        afters: &Outcomes<After>,
        witness: Option<&Function>,
        solver: &mut Solver,
    ) -> Option<Outcomes<After>> {
        let is_always_safe = witness.is_some_and(|witness| self.never_undercuts(witness, solver));
        let (hypotheses, mut reducer, mut is_changed) = (place.facts.formula(), place.facts.reducer(), false);
        let smoothed = afters.map(&mut |after, way| {
            let Some((value, defined)) = after.written.filter(|_| !reducer.bool(after.on_target).is_false())
            else {
                return *after;
            };
            let mut is_safe = |solver: &mut Solver, after: &After| {
                solver.oracle(hypotheses).refutes(way & reducer.bool(after.undercuts()))
            };
            // Off the target, `max(0, x + sample)` is often just `x + sample`, which has a far simpler mean.
            let cuts = Parts::of_num(value).conditions().filter(|it| is_random(*it)).count();
            let is_cut = (1..=CUT_LIMIT).contains(&cuts);
            let uncut = is_cut.then(|| {
                let mut oracle = solver.oracle(hypotheses & way & !after.on_target);
                After { written: Some((Settle::new(&mut oracle).num(value), defined)), ..*after }
            });
            let uncut = uncut.filter(|uncut| uncut.written != after.written && is_safe(solver, uncut));
            let Some(safe) = uncut.or_else(|| (is_always_safe || is_safe(solver, after)).then_some(*after))
            else {
                return *after;
            };
            is_changed = true;
            After { on_target: Bool::truth(false), ..safe }
        });
        is_changed.then_some(smoothed)
    }

    /// Whether a global witness's clause is safe in every state at all, which spares asking after each outcome.
    fn never_undercuts(&self, witness: &Function, solver: &mut Solver) -> bool {
        self.anywhere.as_ref().filter(|_| !witness.is_per_proc()).is_some_and(|anywhere| {
            let after = After::of(&self.cx, witness, &self.cx.arrival(anywhere.origin.clone(), [].into()));
            solver.oracle(anywhere.facts.formula()).refutes(after.undercuts())
        })
    }
}

/// Whether it turns on a sample that has more than two values.
fn is_random(condition: Bool) -> bool {
    condition.as_bit().is_none() && condition.symbols().iter().any(|symbol| symbol.role() == Role::Sample)
}
