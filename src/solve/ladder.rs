//! The order in which rungs, case splits and searches for a counterexample are tried.

use std::ops::ControlFlow::{self, Break, Continue};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::case::Case;
use super::enclosure::refinements;
use super::lemmas::Tier;
use super::rungs::{Goal, Rung};
use super::search::{Search, admitted, round_value};
use super::sums::uniform;
use super::{Decision, Effort, Solver};
use crate::smt::Answer;
use crate::term::{AtomKind, Bool, Func, Num, Parts, Role, Symbol, Valuation};

/// The arithmetic of the first, short search.
const SHORT_SEARCH: usize = 400_000;
/// How many cases a split may have, at the lowest effort.
const CASES: usize = 64;
/// How often bounds on functions are refined, at the lowest effort.
const REFINEMENTS: usize = 12;
/// How many points of the parameters are tried, at the lowest effort.
const PINS: usize = 6;

/// Stops the climb once there is a decision.
type Step = ControlFlow<Decision>;

/// One attempt to decide a formula.
pub struct Climb<'a> {
    solver: &'a mut Solver,
    formula: Bool,
    /// Made when the first model comes, from the function that confirms.
    search: Option<Search<'a>>,
    confirm: Option<&'a mut dyn FnMut(&Valuation) -> bool>,
    /// The newest model.
    model: Option<Valuation>,
    effort: Effort,
}

impl<'a> Climb<'a> {
    /// Without `confirm`, no counterexample is sought.
    pub fn new(
        solver: &'a mut Solver,
        formula: Bool,
        effort: Effort,
        confirm: Option<&'a mut dyn FnMut(&Valuation) -> bool>,
    ) -> Self {
        let effort = Effort { wants_model: confirm.is_some(), ..effort };
        Self { solver, formula, search: None, confirm, model: None, effort }
    }

    /// The rungs that most formulas need no more than.
    pub fn lower(&mut self, case: &Case) -> Step {
        let goal = self.solver.goal(case.formula);
        self.lower_rungs(case, &goal)?;
        Continue(())
    }

    /// Says whether the reals were shown to have a solution.
    fn lower_rungs(&mut self, case: &Case, goal: &Goal) -> ControlFlow<Decision, bool> {
        let is_sat = self.rung(case, goal, Rung::Linear)?;
        if !goal.is_nonlinear {
            return Continue(is_sat);
        }
        self.rung(case, goal, Rung::Multiples)?;
        let is_sat = self.rung(case, goal, Rung::Real(Tier::Basic))?;
        if goal.has_functions { self.rung(case, goal, Rung::Real(Tier::Rich)) } else { Continue(is_sat) }
    }

    pub fn whole(&mut self, case: &Case) -> Decision {
        if let Break(decision) = self.all_rungs(case) {
            return decision;
        }
        Decision::Unknown(self.solver.fault.clone().unwrap_or_else(|| self.obstacle()))
    }

    fn all_rungs(&mut self, case: &Case) -> Step {
        let goal = self.solver.goal(case.formula);
        let scale = self.effort.scale();
        let is_sat = self.lower_rungs(case, &goal)?;
        self.wander(SHORT_SEARCH * scale)?;
        if is_sat {
            self.pin(2)?;
        }
        if !self.is_refutable() {
            return self.pin(PINS * scale);
        }
        self.split(case, &mut (CASES * scale))?;
        if goal.is_nonlinear {
            self.rung(case, &goal, Rung::Exact)?;
        }
        self.pin(PINS * scale)?;
        if goal.has_functions && self.is_refutable() {
            self.refine(case, goal.clone(), Rung::Multiples)?;
            self.refine(case, goal.clone(), Rung::Real(Tier::Rich))?;
        }
        for seed in 0..=2 * self.effort.level {
            if goal.is_nonlinear && !is_sat && self.is_refutable() {
                self.rung(case, &goal, Rung::Shuffled(seed))?;
            }
        }
        self.wander(10 * SHORT_SEARCH * scale)
    }

    fn is_refutable(&self) -> bool {
        !self.search.as_ref().is_some_and(Search::has_met_solution)
    }

    /// Says whether the rung has a model.
    fn rung(&mut self, case: &Case, goal: &Goal, rung: Rung) -> ControlFlow<Decision, bool> {
        match self.solver.attempt(goal, rung, self.effort) {
            Answer::Unsat => Break(Decision::Unsat),
            Answer::Unknown => Continue(false),
            Answer::Sat(mut model) => {
                if self.effort.wants_model {
                    case.restore(&mut model);
                    self.model = Some(model.clone());
                    found(self.search().and_then(|search| search.consider(model)))?;
                }
                Continue(true)
            }
        }
    }

    fn search(&mut self) -> Option<&mut Search<'a>> {
        if let Some(confirm) = self.confirm.take() {
            self.search = Some(Search::new(self.formula, confirm));
        }
        self.search.as_mut().filter(|_| self.solver.fault.is_none())
    }

    fn wander(&mut self, work: usize) -> Step {
        found(self.search().and_then(|search| search.wander(work)))
    }

    /// Climbs again and again, each time with bounds that cut the last model off.
    fn refine(&mut self, case: &Case, mut goal: Goal, rung: Rung) -> Step {
        for _ in 0..REFINEMENTS * self.effort.scale() {
            let is_sat = self.rung(case, &goal, rung)?;
            let bounds =
                self.model.as_ref().filter(|_| is_sat).map(|model| refinements(&goal.meanings, model));
            let Some(bounds) = bounds.filter(|bounds| !bounds.is_empty()) else { break };
            goal.formula = goal.formula & Bool::all(bounds);
        }
        Continue(())
    }

    /// Splits on the condition of an `if`, so that what is left can cancel. Stops at the first case that resists.
    fn split(&mut self, case: &Case, cases_left: &mut usize) -> Step {
        let Some(condition) = condition(case.formula) else { return Continue(()) };
        for side in [condition, !condition] {
            let Some(left) = cases_left.checked_sub(1) else { return Continue(()) };
            *cases_left = left;
            let part = self.solver.simplified(case.given(side));
            let step =
                if part.formula.is_false() { Break(Decision::Unsat) } else { self.part(&part, cases_left) };
            if !matches!(step, Break(Decision::Unsat)) {
                return step;
            }
        }
        Break(Decision::Unsat)
    }

    fn part(&mut self, case: &Case, cases_left: &mut usize) -> Step {
        let goal = self.solver.goal(case.formula);
        if condition(case.formula).is_some() {
            self.rung(case, &goal, Rung::Linear)?;
            self.rung(case, &goal, Rung::Multiples)?;
            return self.split(case, cases_left);
        }
        let is_sat = self.lower_rungs(case, &goal)?;
        if goal.is_nonlinear && !is_sat {
            self.rung(case, &goal, Rung::Shuffled(0))?;
        }
        if goal.is_nonlinear {
            self.rung(case, &goal, Rung::Exact)?;
        }
        if goal.has_functions {
            self.refine(case, goal, Rung::Real(Tier::Rich))?;
        }
        Continue(())
    }

    /// Looks for a counterexample at fixed parameters, where the formula is much simpler: first those of the
    /// newest model, then round ones.
    fn pin(&mut self, points: usize) -> Step {
        let whole = Case::of(uniform(self.formula)).reduced();
        let parts = Parts::of(whole.formula);
        let unknowns = parts.atoms.iter().filter_map(|atom| Some((*atom, atom.as_symbol()?)));
        let params: Vec<_> = unknowns.filter(|(_, symbol)| symbol.role() == Role::Param).collect();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(points as u64);
        let mut newest = self.model.clone();
        let (mut tried, mut left) = (Vec::new(), points);
        for _ in 0..20 * points {
            let model = newest.take();
            let mut value =
                |symbol| model.as_ref().map_or_else(|| round_value(&mut random), |m| m.get(symbol, &[]));
            let values: Vec<(Symbol, Num)> =
                params.iter().map(|(atom, s)| (*s, admitted(*atom, value(*s)).into())).collect();
            if left == 0 || self.search().is_none_or(|search| search.is_exhausted()) {
                break;
            } else if tried.contains(&values) {
                continue;
            }
            tried.push(values.clone());
            let case = whole.pinned(values);
            if !case.formula.is_false() {
                left -= 1;
                let recorded = self.solver.queries.len();
                if let Break(decision @ Decision::Sat(_)) = self.at_pin(&case) {
                    return Break(decision);
                }
                self.solver.queries.truncate(recorded);
            }
        }
        Continue(())
    }

    fn at_pin(&mut self, case: &Case) -> Step {
        let goal = self.solver.goal(case.formula);
        let is_curved = Parts::of(goal.formula).monomials.iter().any(|mono| mono.degree() > 1);
        self.refine(case, goal, if is_curved { Rung::Exact } else { Rung::Multiples })?;
        self.wander(SHORT_SEARCH / 4)
    }

    /// Why there is no decision.
    fn obstacle(&self) -> String {
        const LENGTH_LIMIT: usize = 120;
        if !self.is_refutable() {
            return "the solver found states that seem to break it, but running the model confirmed none"
                .to_owned();
        }
        let parts = Parts::of(self.formula);
        let hard = parts.atoms.iter().filter(|atom| match atom.kind() {
            AtomKind::Func(func, _) => *func != Func::Sqrt && !atom.symbols().is_empty(),
            kind => matches!(kind, AtomKind::Sum(_)),
        });
        let shortest = hard.map(|atom| Num::from(*atom).to_string()).min_by_key(String::len);
        match shortest.filter(|term| term.len() <= LENGTH_LIMIT) {
            Some(term) => {
                format!("what is known about `{term}` does not prove it, and no counterexample was found")
            }
            None => "the solver could neither prove this nonlinear inequality nor find a counterexample"
                .to_owned(),
        }
    }
}

fn found(counterexample: Option<Valuation>) -> Step {
    counterexample.map_or(Continue(()), |valuation| Break(Decision::Sat(valuation)))
}

/// A condition to split on: the first that has no `if` inside it, and is not about one event of a pool.
fn condition(formula: Bool) -> Option<Bool> {
    let is_closed = |condition: &Bool| condition.symbols().iter().all(|symbol| symbol.role() != Role::Bound);
    Parts::of(formula).conditions().find(is_closed)
}
