//! Keeps the queries that decided things, so that another solver can check them.

use super::lemmas::{self, Tier};
use super::rungs::{EXACT, Goal, Rung};
use super::solver::Solver;
use super::sums::uniform;
use crate::smt::{Query, Status};
use crate::term::{Bool, Parts, Valuation, verbatim};

impl Solver {
    /// The queries that have decided things since the last call, if the settings ask to record them.
    pub fn take_queries(&mut self) -> Vec<Query> {
        let mut seen = rustc_hash::FxHashSet::default();
        std::mem::take(&mut self.queries).into_iter().filter(|query| seen.insert(query.formula)).collect()
    }

    pub(super) fn note(&mut self, query: Query) {
        if self.settings.record {
            self.queries.push(query);
        }
    }

    /// Records a formula that was refuted without a solver, as it stood before that: on the first rung that a solver
    /// refutes too, or else exactly. The constant `false` is no claim, and leaves no record.
    pub fn note_closed(&mut self, formula: Bool) {
        if !self.settings.record || formula.is_false() {
            return;
        }
        let (formula, counters) = (verbatim(|| formula.skolemized()), self.counters);
        let rungs = [Rung::Linear, Rung::Multiples, Rung::Whole, Rung::Real(Tier::Rich)];
        let mut goal = verbatim(|| self.goal(formula));
        let mut is_refuted = self.refutes_on(&goal, &rungs);
        if !is_refuted && goal.has_sums {
            let with_facts = self.with_pointwise_facts(formula);
            goal = verbatim(|| self.grounded(with_facts));
            is_refuted = self.refutes_on(&goal, &rungs);
        }
        if !is_refuted {
            // The lemmas may say less about a function or a sum than the refutation used.
            let is_exact = !goal.has_functions && !goal.has_sums;
            self.note_exactly(&goal, Tier::Rich, if is_exact { Status::Unsat } else { Status::Unknown });
        }
        self.counters = counters;
    }

    /// Records a goal with its lemmas, and with nothing relaxed.
    pub(super) fn note_exactly(&mut self, goal: &Goal, tier: Tier, status: Status) {
        if self.settings.record && !goal.formula.is_false() {
            let facts = [lemmas::quotients(&goal.meanings), lemmas::functions(&goal.meanings, tier)];
            let formula = verbatim(|| goal.formula & Bool::all(facts));
            self.note(Query { status, formula, encoding: EXACT });
        }
    }

    /// Records the formula together with the values at which it was found to hold.
    pub(super) fn note_solution(&mut self, formula: Bool, valuation: &Valuation) {
        let goal = self.goal(uniform(formula));
        let unknowns = Parts::of(formula).atoms.into_iter().filter_map(|atom| atom.as_symbol());
        let unknowns = unknowns.filter(|symbol| goal.formula.mentions(*symbol));
        let values = Bool::all(unknowns.map(|symbol| symbol.num().equals(valuation.get(symbol, &[]))));
        self.note_exactly(&Goal { formula: goal.formula & values, ..goal }, Tier::Basic, Status::Sat);
    }
}
