//! What the decision procedures share: their settings, budgets and memories, and the one way to an SMT solver.

use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::abstraction::StandIns;
use super::lemmas::Tier;
use super::sums::Sums;
use super::test_points::TestPoints;
use crate::smt::{self, Answer, Encoding, Engine, External, Problem, Query, Status};
use crate::term::{Atom, Bool, Symbol, Valuation, work};
use crate::workers;

/// The largest nonlinear query at the lowest effort. Z3 overruns its budget on larger ones, and to no avail.
const NONLINEAR_SIZE: usize = 1500;
/// What a query counts for in [`work`].
const WORK_PER_QUERY: usize = 3_000;
const WORK_PER_NODE: usize = 100;
const WORK_PER_STEP: usize = 2;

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

/// What one query may cost. Budgets count Z3's steps, so that they end at the same point under any load.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) level: u32,
    /// The steps of a nonlinear query at level 0.
    pub(super) steps: u32,
    pub(super) wants_model: bool,
}

impl Effort {
    const LEVEL_LIMIT: u32 = 4;

    /// For side questions, whose answer is often no.
    pub(super) fn glance() -> Self {
        Self { level: 0, steps: 20_000, wants_model: false }
    }

    pub(super) fn at(level: u32) -> Self {
        Self { level: level.min(Self::LEVEL_LIMIT), steps: 100_000, wants_model: false }
    }

    pub(super) fn scale(self) -> usize {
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
pub(super) enum Question {
    Glance,
    Coarse,
    Linear,
    Nonlinear,
    Sign,
}

pub struct Solver {
    pub(super) settings: Settings,
    pub counters: Counters,
    pub(super) stand_ins: StandIns,
    pub(super) sums: Sums,
    /// Values of some unknowns that meet some hypotheses.
    pub(super) test_points: FxHashMap<(Bool, Vec<Symbol>), TestPoints>,
    /// The lemmas about each list of function values.
    pub(super) lemmas: FxHashMap<(Vec<Atom>, Tier), Bool>,
    /// What some lemmas come to under some hypotheses.
    pub(super) settled: FxHashMap<(Bool, Bool), Bool>,
    /// Whether elimination has refuted a comparison under some hypotheses, with or without patience.
    pub(super) contradictions: FxHashMap<(Bool, Bool, bool), bool>,
    /// The queries that refuted a formula, or None if it was not refuted.
    answers: FxHashMap<(Bool, Question), Option<Vec<Query>>>,
    pub(super) queries: Vec<Query>,
    /// How the external solver has misbehaved. It is not asked again.
    pub(super) fault: Option<String>,
}

impl Solver {
    pub fn new(settings: Settings) -> Self {
        Self {
            counters: Counters::default(),
            stand_ins: StandIns::new(settings.record),
            sums: Sums::default(),
            test_points: FxHashMap::default(),
            settled: FxHashMap::default(),
            contradictions: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            answers: FxHashMap::default(),
            queries: Vec::new(),
            fault: None,
            settings,
        }
    }

    pub(super) fn remembered(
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
    pub(super) fn ask(
        &mut self,
        formula: Bool,
        encoding: Encoding,
        engine: Engine,
        effort: Effort,
    ) -> Answer {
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
            self.note(Query { status: Status::Unsat, formula, encoding });
        }
        let answer = answer.unwrap_or(Answer::Unknown);
        // A query without an answer has used all its steps.
        let steps = if matches!(answer, Answer::Unknown) { budget as usize } else { 0 };
        work::spend(WORK_PER_QUERY + WORK_PER_NODE * problem.size() + WORK_PER_STEP * steps);
        answer
    }
}
