//! The Z3 library that the program is linked with. Each problem gets a fresh solver.

use std::sync::{PoisonError, RwLock};

use z3::ast::{Bool, Int, Real};
use z3::{Context, Model, Params, SatResult, Solver, Tactic};

use super::external::decimal;
use super::problem::{Node, Op, Sort};
use super::{Answer, Problem};
use crate::number::Rat;
use crate::term::Valuation;

/// The oldest release that has been tried, which is the vendored one. Earlier ones have given false proofs.
const OLDEST: (u32, u32) = (5, 4);
/// The decimal places to which an irrational value is read.
const PLACES: usize = 12;

/// Held by each thread that is inside Z3, whose own locks a forked process must not inherit as taken.
static IN_USE: RwLock<()> = RwLock::new(());

thread_local! {
    /// Never dropped, so that no thread enters Z3 as it ends.
    static CONTEXT: std::mem::ManuallyDrop<Context> = std::mem::ManuallyDrop::new(Context::thread_local());
}

/// Which of Z3's procedures to use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Smt,
    /// Cylindrical decomposition, for reals only. A seed other than 0 shuffles its variables.
    Nlsat(u32),
}

pub fn z3_version() -> String {
    let version = z3::full_version().trim_start_matches("Z3 ");
    version.split(['.', ' ']).take(3).collect::<Vec<_>>().join(".")
}

pub fn z3_is_recent() -> bool {
    let version = z3_version();
    let mut numbers = version.split('.').map(|number| number.parse().unwrap_or(0));
    (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)) >= OLDEST
}

/// Runs `action` while no thread is inside Z3.
pub fn while_idle<T>(action: impl FnOnce() -> T) -> T {
    let _alone = IN_USE.write().unwrap_or_else(PoisonError::into_inner);
    action()
}

/// Pays for this thread's context now, so that forked processes share it.
pub fn create_context() {
    let _inside = IN_USE.read();
    CONTEXT.with(|_| ());
}

/// Solves within `budget` of Z3's resource units.
pub fn check(problem: &Problem, engine: Engine, budget: u32, wants_model: bool) -> Answer {
    let _inside = IN_USE.read();
    CONTEXT.with(|context| Context::clone(context)).update_param_value("rlimit", &budget.to_string());
    let Some(terms) = Terms::of(problem) else { return Answer::Unknown };
    let solver = solver(engine);
    for at in problem.ranges.iter().chain(&problem.assertions) {
        terms.bool(*at).into_iter().for_each(|assertion| solver.assert(assertion));
    }
    match solver.check() {
        SatResult::Unsat => Answer::Unsat,
        SatResult::Unknown => Answer::Unknown,
        SatResult::Sat => {
            let mut valuation = Valuation::default();
            if let Some(model) = wants_model.then(|| solver.get_model()).flatten() {
                for (at, symbol) in problem.unknowns() {
                    terms.0[at].value(&model).into_iter().for_each(|value| valuation.set(symbol, value));
                }
            }
            Answer::Sat(valuation)
        }
    }
}

fn solver(engine: Engine) -> Solver {
    match engine {
        Engine::Smt => Tactic::new("smt").solver(),
        Engine::Nlsat(0) => Tactic::new("qfnra-nlsat").solver(),
        Engine::Nlsat(seed) => {
            let mut params = Params::new();
            params.set_bool("shuffle_vars", true);
            params.set_bool("reorder", false);
            params.set_u32("seed", seed);
            Tactic::new("qfnra-nlsat").with(&params).solver()
        }
    }
}

enum Term {
    Bool(Bool),
    Int(Int),
    Real(Real),
}

impl Term {
    fn value(&self, model: &Model) -> Option<Rat> {
        match self {
            Self::Bool(term) => Some(Rat::from(u8::from(model.eval(term, true)?.as_bool()?))),
            Self::Int(term) => model.eval(term, true)?.as_i64().map(Rat::from),
            Self::Real(term) => {
                let value = model.eval(term, true)?;
                let exact = value.as_rational().map(|(top, bottom)| Rat::from(top) / Rat::from(bottom));
                exact.or_else(|| decimal(value.approx(PLACES).trim_end_matches('?')))
            }
        }
    }
}

/// The nodes of a problem, built in Z3.
struct Terms(Vec<Term>);

impl Terms {
    fn of(problem: &Problem) -> Option<Self> {
        let mut terms = Self(Vec::with_capacity(problem.size()));
        for (at, node) in (0u32..).zip(&problem.nodes) {
            terms.0.push(match node {
                Node::Variable(_, Sort::Bool) => Term::Bool(Bool::new_const(at)),
                Node::Variable(_, Sort::Int) => Term::Int(Int::new_const(at)),
                Node::Variable(_, Sort::Real) => Term::Real(Real::new_const(at)),
                Node::Number(value) => {
                    let (top, bottom) = (value.numerator().to_string(), value.denominator().to_string());
                    Term::Real(Real::from_rational_str(&top, &bottom)?)
                }
                Node::Apply(op, operands) => terms.apply(*op, operands)?,
            });
        }
        Some(terms)
    }

    fn bool(&self, at: usize) -> Option<&Bool> {
        if let Term::Bool(term) = &self.0[at] { Some(term) } else { None }
    }

    fn real(&self, at: usize) -> Option<&Real> {
        if let Term::Real(term) = &self.0[at] { Some(term) } else { None }
    }

    fn apply(&self, op: Op, operands: &[usize]) -> Option<Term> {
        let reals = || operands.iter().map(|at| self.real(*at)).collect::<Option<Vec<_>>>();
        let bools = || operands.iter().map(|at| self.bool(*at)).collect::<Option<Vec<_>>>();
        let real = |position: usize| self.real(operands[position]);
        Some(match op {
            Op::Add => Term::Real(Real::add(&reals()?)),
            Op::Mul => Term::Real(Real::mul(&reals()?)),
            Op::ToReal => match &self.0[operands[0]] {
                Term::Int(whole) => Term::Real(whole.to_real()),
                _ => return None,
            },
            Op::Ite => Term::Real(self.bool(operands[0])?.ite(real(1)?, real(2)?)),
            Op::And | Op::Or if operands.is_empty() => Term::Bool(Bool::from_bool(op == Op::And)),
            Op::And => Term::Bool(Bool::and(&bools()?)),
            Op::Or => Term::Bool(Bool::or(&bools()?)),
            Op::Not => Term::Bool(self.bool(operands[0])?.not()),
            Op::Ge => Term::Bool(real(0)?.ge(real(1)?)),
            Op::Gt => Term::Bool(real(0)?.gt(real(1)?)),
            Op::Eq => Term::Bool(real(0)?.eq(real(1)?)),
        })
    }
}
