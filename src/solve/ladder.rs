//! The order in which rungs, case splits and searches for a counterexample are tried.

use std::ops::ControlFlow::{self, Break, Continue};

use indexmap::IndexSet;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::case::Case;
use super::contradiction::{choice, weight};
use super::enclosure::refinements;
use super::lemmas::Tier;
use super::local_search::{Search, admitted, round_value};
use super::rungs::{Goal, Rung};
use super::solver::{Decision, Effort, Solver};
use super::sums::uniform;
use crate::smt::Answer;
use crate::term::{AtomKind, Bool, Func, Num, Parts, Role, Symbol, Valuation};

/// The arithmetic of the first, short search.
const SHORT_SEARCH: usize = 400_000;
/// How many cases a split may have, at the lowest effort.
const CASES: usize = 64;
/// The same where elimination alone closes them, which costs far less.
const ELIMINATION_CASES: usize = 1500;
/// With few conditions, elimination comes before any query. With more than many, it is not tried.
const FEW_CONDITIONS: usize = 3;
const MANY_CONDITIONS: usize = 24;
/// The largest side question that goes to the nonlinear solver.
const SMALL: usize = 120;
/// A comparison with no more weight than this is split on without an attempt to decide it.
const PLAIN_WEIGHT: usize = 4;
/// How often lemmas are added on the lower rungs.
const LEMMA_ROUNDS: usize = 6;
/// How often bounds on functions are refined, at the lowest effort.
const REFINEMENTS: usize = 12;
/// How many points of the parameters are tried, at the lowest effort.
const PARAM_POINTS: usize = 6;

/// Stops the climb once there is a decision.
type Step = ControlFlow<Decision>;

/// What is done with each case of a split.
type Leaf<'a, 'b> = &'b mut dyn FnMut(&mut Climb<'a>, &Case) -> Step;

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
    cases_left: usize,
    /// Whether the cheap ways have all failed.
    is_patient: bool,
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
        Self { solver, formula, search: None, confirm, model: None, effort, cases_left: 0, is_patient: false }
    }

    /// For a side question that linear arithmetic has left open.
    pub fn glance(&mut self, case: &Case) -> Step {
        let goal = self.solver.goal(case.formula);
        let is_small = Parts::of(goal.formula).size() <= SMALL;
        let is_sat = goal.is_nonlinear && is_small && self.rung(case, &goal, Rung::Real(Tier::Basic))?;
        if goal.is_nonlinear
            && (goal.has_functions || !is_sat)
            && conditions(case.formula).len() <= FEW_CONDITIONS
        {
            self.by_elimination(case, false)?;
        }
        Continue(())
    }

    /// The rungs that most formulas need no more than. Says whether the reals were shown to have a solution.
    pub fn lower(&mut self, case: &Case) -> ControlFlow<Decision, bool> {
        let goal = self.solver.goal(case.formula);
        let conditions = conditions(case.formula).len();
        // Cases do badly on many conditions, and the other ways on terms with many factors.
        let is_flat = !goal.has_functions && !goal.has_sums;
        if goal.is_nonlinear && conditions <= FEW_CONDITIONS {
            self.by_elimination(case, true)?;
        } else if goal.is_nonlinear && (is_flat || conditions > MANY_CONDITIONS) {
            // An indicator is a number between 0 and 1, which may be all that matters about it.
            self.cases_left = 2 * conditions;
            self.closed(case, &mut |this, case| this.eliminated(case, false))?;
        }
        let mut is_sat = self.rung(case, &goal, Rung::Linear)?;
        if goal.is_nonlinear {
            self.walk_downhill(SHORT_SEARCH / 4)?;
            let has_cases = (FEW_CONDITIONS + 1..=MANY_CONDITIONS).contains(&conditions);
            if has_cases && !is_flat {
                self.by_elimination(case, true)?;
            }
            self.at_fixed_params(if self.is_patient { 0 } else { 2 })?;
            self.rung(case, &goal, Rung::Multiples)?;
            if has_cases && is_flat {
                self.by_elimination(case, true)?;
            }
        } else {
            self.rung(case, &goal, Rung::Whole)?;
        }
        if goal.has_sums {
            let grounded = self.solver.grounded(case.formula);
            is_sat = self.rung(case, &grounded, Rung::Linear)?;
        }
        if goal.is_nonlinear {
            is_sat = self.refine(case, goal, Rung::Real(Tier::Basic), LEMMA_ROUNDS)?;
        }
        Continue(is_sat)
    }

    pub fn whole(&mut self, case: &Case) -> Decision {
        if let Break(decision) = self.all_rungs(case) {
            return decision;
        }
        Decision::Unknown(self.solver.fault.clone().unwrap_or_else(|| self.obstacle()))
    }

    fn all_rungs(&mut self, case: &Case) -> Step {
        let scale = self.effort.scale();
        let is_sat = self.lower(case)?;
        self.walk_downhill(SHORT_SEARCH * scale)?;
        self.at_fixed_params(1)?;
        if !self.is_refutable() {
            return self.at_fixed_params(PARAM_POINTS * scale);
        }
        self.is_patient = true;
        if conditions(case.formula).is_empty() {
            self.by_elimination(case, true)?;
        } else {
            self.cases_left = CASES * scale;
            self.split(case, &mut |this, part| this.upper(part, false))?;
        }
        self.at_fixed_params(PARAM_POINTS * scale)?;
        if self.is_refutable() {
            self.upper(case, is_sat)?;
        }
        self.walk_downhill(10 * SHORT_SEARCH * scale)
    }

    /// The costly rungs.
    fn upper(&mut self, case: &Case, is_sat: bool) -> Step {
        let goal = self.solver.grounded(case.formula);
        if goal.has_sums && goal.is_nonlinear {
            self.rung(case, &goal, Rung::Multiples)?;
        }
        self.rung(case, &goal, Rung::Whole)?;
        if !goal.is_nonlinear {
            return Continue(());
        }
        for seed in (0..=2 * self.effort.level).filter(|_| !is_sat) {
            self.rung(case, &goal, Rung::Shuffled(seed))?;
        }
        self.rung(case, &goal, Rung::Exact)?;
        if goal.has_functions && self.is_refutable() {
            let rounds = REFINEMENTS * self.effort.scale();
            self.refine(case, goal.clone(), Rung::Multiples, rounds)?;
            self.refine(case, goal, Rung::Real(Tier::Basic), rounds)?;
        }
        Continue(())
    }

    fn is_refutable(&self) -> bool {
        !self.search.as_ref().is_some_and(Search::has_met_solution)
    }

    /// Says whether the rung has a model.
    fn rung(&mut self, case: &Case, goal: &Goal, rung: Rung) -> ControlFlow<Decision, bool> {
        let wants_model = self.effort.wants_model || (goal.has_functions && rung != Rung::Linear);
        match self.solver.attempt(goal, rung, Effort { wants_model, ..self.effort }) {
            Answer::Unsat => Break(Decision::Unsat),
            Answer::Unknown => Continue(false),
            Answer::Sat(mut model) => {
                case.restore(&mut model);
                self.model = Some(model.clone());
                found(self.search().and_then(|search| search.consider(model)))?;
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

    fn walk_downhill(&mut self, work: usize) -> Step {
        found(self.search().and_then(|search| search.walk_downhill(work)))
    }

    /// Climbs again and again, each time with lemmas or bounds that cut the last model off.
    fn refine(
        &mut self,
        case: &Case,
        mut goal: Goal,
        rung: Rung,
        rounds: usize,
    ) -> ControlFlow<Decision, bool> {
        for _ in 0..rounds {
            if !self.rung(case, &goal, rung)? {
                return Continue(false);
            }
            let model = self.model.as_ref().filter(|_| goal.has_functions);
            let facts = model.map_or_else(Vec::new, |model| refinements(&goal.meanings, model));
            if facts.iter().all(|fact| goal.formula & *fact == goal.formula) {
                break;
            }
            goal.formula = goal.formula & Bool::all(facts);
        }
        Continue(true)
    }

    /// Tries elimination in each case. If `is_main`, the linear rungs may close a case too.
    fn by_elimination(&mut self, case: &Case, is_main: bool) -> Step {
        self.cases_left = if is_main { ELIMINATION_CASES * self.effort.scale() } else { 4 << FEW_CONDITIONS };
        let leaf = &mut |this: &mut Self, part: &Case| {
            this.eliminated(part, is_main && part.formula != case.formula)
        };
        self.closed(case, &mut |this, case| this.cases(case, leaf))
    }

    /// Records a refutation by elimination as one query.
    fn closed(&mut self, case: &Case, refute: Leaf<'a, '_>) -> Step {
        let is_recording = std::mem::take(&mut self.solver.settings.record);
        let step = refute(self, case);
        self.solver.settings.record = is_recording;
        if step.is_break() {
            self.solver.note_closed(case.formula);
        }
        step
    }

    /// A case without `if`s. Where elimination fails, it is split on a disjunction that may matter.
    fn eliminated(&mut self, case: &Case, tries_linear: bool) -> Step {
        let choice = choice(case.formula);
        let is_refuted = (choice.as_ref().is_none_or(|(_, leads)| !leads)
            && self.solver.eliminates(case.formula, self.is_patient))
            || (tries_linear
                && (self.solver.refutes(case.formula) || (choice.is_none() && self.by_multiples(case))));
        match choice {
            _ if is_refuted => Break(Decision::Unsat),
            Some((options, _)) => self.each(case, &options, &mut |this, part| this.eliminated(part, false)),
            None => Continue(()),
        }
    }

    fn by_multiples(&mut self, case: &Case) -> bool {
        let goal = self.solver.goal(case.formula);
        self.solver.refutes_on(&goal, &[Rung::Multiples])
    }

    /// Climbs in each case, with `rest` after the lower rungs.
    fn split(&mut self, case: &Case, rest: Leaf<'a, '_>) -> Step {
        self.cases(case, &mut |this, part| {
            let (part, left) = (this.solver.simplified(part.clone()), this.cases_left);
            let step = this.lower(&part).map_continue(|_| ());
            this.cases_left = left;
            step?;
            rest(this, &part)
        })
    }

    /// Splits on the conditions of `if`s, so that what is left can cancel. Stops at the first case that resists.
    fn cases(&mut self, case: &Case, leaf: Leaf<'a, '_>) -> Step {
        let Some(&condition) = conditions(case.formula).first() else { return leaf(self, case) };
        let mut sides = vec![condition, !condition];
        let conjuncts = case.formula.conjuncts();
        let is_impossible =
            |side: &Bool| weight(*side) > PLAIN_WEIGHT && self.solver.contradicts(*side, &conjuncts, false);
        if let Some(at) = sides.iter().position(is_impossible) {
            self.solver.note_closed(case.formula & sides.remove(at));
        }
        self.each(case, &sides, &mut |this, part| this.cases(part, leaf))
    }

    /// Refutes a case under each of some formulas, one of which holds there.
    fn each(&mut self, case: &Case, options: &[Bool], then: Leaf<'a, '_>) -> Step {
        for &side in options {
            let Some(left) = self.cases_left.checked_sub(1) else { return Continue(()) };
            self.cases_left = left;
            let part = case.given(side);
            let step = if part.formula.is_false() { Break(Decision::Unsat) } else { then(self, &part) };
            if !matches!(step, Break(Decision::Unsat)) {
                return step;
            }
        }
        Break(Decision::Unsat)
    }

    /// Looks for a counterexample at fixed parameters, where the formula is much simpler: first those of the
    /// newest model, then round ones.
    fn at_fixed_params(&mut self, points: usize) -> Step {
        if points == 0 || self.search().is_none() {
            return Continue(());
        }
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
            let case = whole.with(values).reduced();
            if !case.formula.is_false() {
                left -= 1;
                let recorded = self.solver.queries.len();
                if let Break(decision @ Decision::Sat(_)) = self.at_point(&case) {
                    return Break(decision);
                }
                self.solver.queries.truncate(recorded);
            }
        }
        Continue(())
    }

    fn at_point(&mut self, case: &Case) -> Step {
        let goal = self.solver.goal(case.formula);
        let is_curved = Parts::of(goal.formula).monomials.iter().any(|mono| mono.degree() > 1);
        let rung = match (is_curved, goal.has_functions) {
            (false, _) => Rung::Whole,
            (true, false) => Rung::Exact,
            (true, true) => Rung::Real(Tier::Basic),
        };
        self.refine(case, goal, rung, REFINEMENTS)?;
        self.walk_downhill(SHORT_SEARCH / 4)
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

/// The conditions to split on, each after those inside it. None is about one event of a pool.
fn conditions(formula: Bool) -> Vec<Bool> {
    let closed: IndexSet<Bool> = Parts::of(formula).conditions().filter(|c| c.is_closed()).collect();
    closed.into_iter().collect()
}
