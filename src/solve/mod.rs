//! Decides formulas: refutes them on a ladder of ever more exact SMT queries, or finds a counterexample.
//!
//! Each way in skolemizes its formula first, so that no fact about one member of a pool reaches under a sum.

mod abstraction;
mod case;
mod denominators;
mod eliminate;
mod enclosure;
mod inspect;
mod ladder;
mod lemmas;
mod pointwise;
mod products;
mod recheck;
mod rungs;
mod samples;
mod search;
mod self_test;
mod sketch;
#[cfg(test)]
mod soundness;
mod sums;
#[cfg(test)]
mod tests;
mod units;

use std::ops::ControlFlow::Break;
use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::simplify::{self, Signs};
use crate::smt::{self, Answer, Encoding, Engine, External, Problem};
pub use crate::smt::{Query, Status, z3_version};
use crate::term::{Atom, Bool, Oracle, Parts, Symbol, Symbols, Valuation};
use crate::workers;
use abstraction::StandIns;
use case::Case;
use ladder::Climb;
use lemmas::Tier;
pub use recheck::{Opinion, recheck};
use rungs::Rung;
use samples::Samples;
pub use self_test::{self_test, test_external};
use sums::Sums;

/// The largest nonlinear query at the lowest effort. Z3 overruns its budget on larger ones, and to no avail.
const NONLINEAR_SIZE: usize = 1500;

#[derive(Clone, Debug)]
pub struct Settings {
    /// A program and its arguments, to solve with in the place of the linked Z3.
    pub external: Option<Vec<String>>,
    /// Whether the e-graph simplifies a formula first.
    pub simplify: bool,
    /// Whether the queries that decide things are kept.
    pub record: bool,
    /// Each level above 0 multiplies the budgets.
    pub effort: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { external: None, simplify: true, record: false, effort: 0 }
    }
}

pub enum Decision {
    Unsat,
    /// The formula evaluates to true here, and the caller has confirmed it.
    Sat(Valuation),
    /// Why, in a user's words.
    Unknown(String),
}

/// How much was sent to a solver.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Counters {
    pub queries: usize,
    /// The distinct terms of each query, added up.
    pub size: usize,
}

/// What one query may cost. Budgets count Z3's steps, so that a verdict does not depend on the load.
#[derive(Clone, Copy)]
struct Effort {
    level: u32,
    /// The steps of a nonlinear query at level 0.
    steps: u32,
    wants_model: bool,
}

impl Effort {
    const LEVEL_LIMIT: u32 = 4;

    /// For side questions, whose answer is often no.
    fn glance() -> Self {
        Self { level: 0, steps: 20_000, wants_model: false }
    }

    fn at(level: u32) -> Self {
        Self { level: level.min(Self::LEVEL_LIMIT), steps: 100_000, wants_model: false }
    }

    fn scale(self) -> usize {
        5usize.pow(self.level)
    }

    fn budget(self, problem: &Problem, encoding: Encoding) -> u32 {
        let per_node = match encoding {
            Encoding { products: true, .. } => 20,
            Encoding { integers: true, .. } => 100,
            _ => 1000,
        };
        let steps = self.steps as usize + problem.size() * per_node;
        u32::try_from(steps * self.scale()).unwrap_or(u32::MAX)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Glance,
    Linear,
    Nonlinear,
    Sign,
}

pub struct Solver {
    settings: Settings,
    pub counters: Counters,
    stand_ins: StandIns,
    sums: Sums,
    /// Values of some unknowns that meet some hypotheses.
    samples: FxHashMap<(Bool, Vec<Symbol>), Samples>,
    /// The lemmas about each list of function values.
    lemmas: FxHashMap<(Vec<Atom>, Tier), Bool>,
    /// What some lemmas come to under some hypotheses.
    settled: FxHashMap<(Bool, Bool), Bool>,
    /// Whether elimination has refuted a comparison under some hypotheses, with or without patience.
    contradictions: FxHashMap<(Bool, Bool, bool), bool>,
    /// The queries that refuted a formula, or None if it was not refuted.
    answers: FxHashMap<(Bool, Question), Option<Vec<Query>>>,
    queries: Vec<Query>,
    /// How the external solver has misbehaved. It is not asked again.
    fault: Option<String>,
}

impl Solver {
    pub fn new(settings: Settings) -> Self {
        Self {
            counters: Counters::default(),
            stand_ins: StandIns::new(settings.record),
            sums: Sums::default(),
            samples: FxHashMap::default(),
            settled: FxHashMap::default(),
            contradictions: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            answers: FxHashMap::default(),
            queries: Vec::new(),
            fault: None,
            settings,
        }
    }

    /// A cheap test, in linear arithmetic. `false` only means that the formula was not refuted.
    pub fn refutes(&mut self, formula: Bool) -> bool {
        self.remembered(formula.skolemized(), Question::Linear, |this, formula| {
            let formula = this.with_pointwise_facts(formula);
            this.refutes_on(formula, &[Rung::Linear])
        })
    }

    /// Answers questions under some hypotheses, with a small budget for nonlinear ones.
    pub fn oracle(&mut self, hypotheses: Bool) -> impl Oracle + '_ {
        Under { solver: self, hypotheses: hypotheses.skolemized().conjuncts() }
    }

    /// Tries the lower rungs only, and seeks no counterexample.
    pub fn quickly(&mut self, formula: Bool) -> bool {
        let (formula, recorded) = (formula.skolemized(), self.queries.len());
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

    /// The queries that have decided things since the last call, if the settings ask to record them.
    pub fn take_queries(&mut self) -> Vec<Query> {
        let mut seen = rustc_hash::FxHashSet::default();
        std::mem::take(&mut self.queries).into_iter().filter(|query| seen.insert(query.formula)).collect()
    }

    fn prepared(&mut self, formula: Bool) -> Case {
        let mut case = self.simplified(Case::of(formula).reduced());
        case.formula = self.with_pointwise_facts(case.formula) & enclosure::ranges(case.formula);
        case
    }

    fn simplified(&mut self, mut case: Case) -> Case {
        let simpler = if self.settings.simplify { simplify::formula(case.formula) } else { case.formula };
        if std::mem::replace(&mut case.formula, simpler) == simpler { case } else { case.reduced() }
    }

    fn refutes_on(&mut self, formula: Bool, rungs: &[Rung]) -> bool {
        let goal = self.goal(formula);
        let mut rungs = rungs.iter().filter(|rung| goal.is_nonlinear || **rung == Rung::Linear);
        rungs.any(|rung| matches!(self.attempt(&goal, *rung, Effort::glance()), Answer::Unsat))
    }

    fn remembered(
        &mut self,
        formula: Bool,
        question: Question,
        refute: impl FnOnce(&mut Self, Bool) -> bool,
    ) -> bool {
        if let Some(value) = formula.as_constant() {
            return !value;
        }
        if !self.answers.contains_key(&(formula, question)) {
            let recorded = self.queries.len();
            let is_refuted = refute(self, formula);
            let queries = self.queries.split_off(recorded);
            self.answers.insert((formula, question), is_refuted.then_some(queries));
        }
        let queries = &self.answers[&(formula, question)];
        self.queries.extend(queries.iter().flatten());
        queries.is_some()
    }

    /// The one place where a solver is asked.
    fn ask(&mut self, formula: Bool, encoding: Encoding, engine: Engine, effort: Effort) -> Answer {
        if formula.is_true() {
            return Answer::Sat(Valuation::default());
        }
        let problem = Problem::new(formula, encoding);
        if encoding.products && problem.size() > NONLINEAR_SIZE * effort.scale() {
            return Answer::Unknown;
        }
        self.counters.queries += 1;
        self.counters.size += problem.size();
        let budget = effort.budget(&problem, encoding);
        // Z3 takes well under a microsecond for a step, unless it has stopped counting them.
        let allowance = Duration::from_millis(300) + Duration::from_micros(2 * u64::from(budget));
        let answer = match &self.settings.external {
            None => workers::guarded(allowance, || smt::check(&problem, engine, budget, effort.wants_model)),
            Some(_) if self.fault.is_some() => None,
            Some(command) => {
                let answer = External(command).check(&problem, 4 * allowance, effort.wants_model);
                answer.map_err(|fault| self.fault = Some(fault)).ok()
            }
        };
        if let Some(Answer::Unsat) = answer {
            self.note(Query { status: Status::Unsat, formula, encoding: Some(encoding) });
        }
        answer.unwrap_or(Answer::Unknown)
    }

    fn note(&mut self, query: Query) {
        if self.settings.record {
            self.queries.push(query);
        }
    }

    /// Records a formula that was refuted without a solver: as a query that a solver refutes too, if there is a
    /// cheap one.
    pub fn note_closed(&mut self, formula: Bool) {
        if !self.settings.record {
            return;
        }
        let counters = self.counters;
        let rungs = [Rung::Linear, Rung::Multiples, Rung::Real(Tier::Rich)];
        if formula.is_false() || !self.refutes_on(formula, &rungs) {
            self.note(Query { status: Status::Unsat, formula, encoding: None });
        }
        self.counters = counters;
    }

    /// Records the formula together with the values at which it was found to hold.
    fn note_solution(&mut self, formula: Bool, valuation: &Valuation) {
        let goal = self.goal(sums::uniform(formula));
        let unknowns = Parts::of(formula).atoms.into_iter().filter_map(|atom| atom.as_symbol());
        let unknowns = unknowns.filter(|symbol| goal.formula.mentions(*symbol));
        let values = Bool::all(unknowns.map(|symbol| symbol.num().equals(valuation.get(symbol, &[]))));
        let facts = lemmas::quotients(&goal.meanings) & lemmas::functions(&goal.meanings, Tier::Basic);
        self.note(Query {
            status: Status::Sat,
            formula: goal.formula & facts & values,
            encoding: Some(rungs::EXACT),
        });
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
