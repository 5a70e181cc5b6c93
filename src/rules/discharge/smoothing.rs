//! The jump of a witness on its target set is what makes its expectation hard. An expression that equals the
//! witness off the target, and is no less on it, can stand in for it: that errs towards a larger witness.
//!
//! A stand-in is only proposed, and [`Leaf::admits`] compares it with the witness at almost every outcome. It may read
//! a sample off that sample's path, which is sound because the integrator gives each sample a distribution there too.

use super::place::Place;
use super::settle::Settle;
use super::space::Rules;
use super::witness::After;
use crate::solve::Solver;
use crate::system::Function;
use crate::term::{Bool, Num, Oracle, Parts, Rewrite, Role};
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
            let Some((clause, defined)) = after.written.filter(|_| !reducer.bool(after.on_target).is_false())
            else {
                return *after;
            };
            let leaf = Leaf { after: *after, clause, defined, hypotheses, way };
            let uncut = leaf.uncut(solver).filter(|uncut| leaf.admits(*uncut, &mut reducer, solver));
            let mut is_clause_safe = || is_always_safe || leaf.admits(clause, &mut reducer, solver);
            let Some(stand_in) = uncut.or_else(|| is_clause_safe().then_some(clause)) else { return *after };
            is_changed = true;
            After { on_target: Bool::truth(false), written: Some((stand_in, defined)), ..*after }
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

/// The witness at one leaf of a step's outcomes.
struct Leaf {
    after: After,
    /// What the witness is off its target, and that this is defined.
    clause: Num,
    defined: Bool,
    hypotheses: Bool,
    /// What holds almost surely on the way to the leaf.
    way: Bool,
}

impl Leaf {
    /// A proposal. Off the target, `max(0, x + sample)` is often just `x + sample`, which has a far simpler mean.
    fn uncut(&self, solver: &mut Solver) -> Option<Num> {
        let cuts = Parts::of_num(self.clause).conditions().filter(|it| is_random(*it)).count();
        if !(1..=CUT_LIMIT).contains(&cuts) {
            return None;
        }
        let mut oracle = solver.oracle(self.hypotheses & self.way & !self.after.on_target);
        Some(Settle::for_solver(&mut oracle).num(self.clause)).filter(|uncut| *uncut != self.clause)
    }

    /// The check: a stand-in is no less than the witness on the target, and equals it elsewhere.
    fn admits(&self, stand_in: Num, reducer: &mut impl Rewrite, solver: &mut Solver) -> bool {
        let undercuts = After { written: Some((stand_in, self.defined)), ..self.after }.undercuts();
        let differs = Bool::all([self.way, !self.after.on_target, !stand_in.equals(self.clause)]);
        solver.oracle(self.hypotheses).refutes(self.way & reducer.bool(undercuts))
            && (solver.refutes(self.hypotheses & differs) || solver.quickly(self.hypotheses & differs))
    }
}

/// Whether it turns on a sample that has more than two values.
fn is_random(condition: Bool) -> bool {
    condition.as_bit().is_none() && condition.symbols().iter().any(|symbol| symbol.role() == Role::Sample)
}
