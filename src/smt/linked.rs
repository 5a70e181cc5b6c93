//! Z3 inside this process. Each problem gets a fresh solver.

use std::cell::OnceCell;
use std::ffi::{CStr, CString, c_uint};
use std::ptr::null_mut;
use std::sync::{PoisonError, RwLock};

use super::library::{Handle, Library, library};
use super::numeral::rational;
use super::problem::{Node, Op, Sort};
use super::{Answer, Problem};
use crate::number::Rat;
use crate::term::Valuation;

/// The decimal places to which an irrational value is read.
const PLACES: c_uint = 12;

/// Held by each thread that is inside Z3, whose own locks a forked process must not inherit as taken.
static IN_USE: RwLock<()> = RwLock::new(());

thread_local! {
    /// Never deleted, so that no thread enters Z3 as it ends.
    static CONTEXT: OnceCell<Handle> = const { OnceCell::new() };
}

/// Which of Z3's procedures to use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Smt,
    /// Cylindrical decomposition, for reals only. A seed other than 0 shuffles its variables.
    Nlsat(u32),
}

/// An error says, in a user's words, why there is no Z3 to use.
pub fn z3_version() -> Result<String, String> {
    let _inside = IN_USE.read();
    library().map(Library::version)
}

/// Runs `action` while no thread is inside Z3, or is loading it. It is loaded first, since a forked process cannot.
pub fn while_idle<T>(action: impl FnOnce() -> T) -> T {
    let _alone = IN_USE.write().unwrap_or_else(PoisonError::into_inner);
    let _ = library();
    action()
}

/// Pays for this thread's context now, so that forked processes share it.
pub fn create_context() {
    let _inside = IN_USE.read();
    Session::open();
}

/// Solves within `budget` of Z3's resource units.
pub fn check(problem: &Problem, engine: Engine, budget: u32, wants_model: bool) -> Answer {
    let _inside = IN_USE.read();
    let answer = Session::open().and_then(|mut session| session.check(problem, engine, budget, wants_model));
    answer.unwrap_or(Answer::Unknown)
}

type Counter = unsafe extern "C" fn(Handle, Handle);

/// The objects of one query, which it keeps alive until it is dropped. Every handle that it passes to Z3 is one of
/// those, or a sort or symbol, which live as long as the context: that is why the calls are safe.
struct Session {
    z3: &'static Library,
    context: Handle,
    /// Each with the function that releases it.
    held: Vec<(Handle, Counter)>,
}

impl Drop for Session {
    fn drop(&mut self) {
        for (object, release) in self.held.drain(..).rev() {
            // SAFETY: each was counted once, in `hold`.
            unsafe { release(self.context, object) }
        }
    }
}

impl Session {
    fn open() -> Option<Self> {
        let z3 = library().ok()?;
        // SAFETY: a null configuration is the default one. With no handler, an error only sets the error code.
        let create = || unsafe {
            let context = (z3.Z3_mk_context_rc)(null_mut());
            if !context.is_null() {
                (z3.Z3_set_error_handler)(context, null_mut());
            }
            context
        };
        let context = CONTEXT.with(|context| *context.get_or_init(create));
        (!context.is_null()).then(|| Self { z3, context, held: Vec::new() })
    }

    /// None if the last call failed.
    fn succeeded(&self) -> Option<()> {
        // SAFETY: see the type.
        (unsafe { (self.z3.Z3_get_error_code)(self.context) } == 0).then_some(())
    }

    fn hold(&mut self, object: Handle, (keep, release): (Counter, Counter)) -> Option<Handle> {
        self.succeeded().filter(|()| !object.is_null())?;
        // SAFETY: the last call has just made `object`.
        unsafe { keep(self.context, object) };
        self.held.push((object, release));
        Some(object)
    }

    fn check(&mut self, problem: &Problem, engine: Engine, budget: u32, wants_model: bool) -> Option<Answer> {
        let (z3, context, budget) = (self.z3, self.context, CString::new(budget.to_string()).ok()?);
        // SAFETY: see the type.
        unsafe { (z3.Z3_update_param_value)(context, c"rlimit".as_ptr(), budget.as_ptr()) };
        let mut terms = Vec::with_capacity(problem.size());
        for node in &problem.nodes {
            terms.push(self.term(node, &terms)?);
        }
        let solver = self.solver(engine)?;
        for at in problem.ranges.iter().chain(&problem.assertions) {
            // SAFETY: see the type.
            unsafe { (z3.Z3_solver_assert)(context, solver, terms[*at]) };
            self.succeeded()?;
        }
        // SAFETY: see the type.
        let answer = unsafe { (z3.Z3_solver_check)(context, solver) };
        self.succeeded()?;
        Some(match answer {
            -1 => Answer::Unsat,
            1 if wants_model => Answer::Sat(self.valuation(solver, problem, &terms).unwrap_or_default()),
            1 => Answer::Sat(Valuation::default()),
            _ => Answer::Unknown,
        })
    }

    /// Builds a node, given those before it.
    fn term(&mut self, node: &Node, earlier: &[Handle]) -> Option<Handle> {
        let (z3, context) = (self.z3, self.context);
        // SAFETY: see the type. The slices and texts outlive the calls.
        let term = unsafe {
            match node {
                Node::Variable(_, sort) => {
                    let sort = match sort {
                        Sort::Bool => z3.Z3_mk_bool_sort,
                        Sort::Int => z3.Z3_mk_int_sort,
                        Sort::Real => z3.Z3_mk_real_sort,
                    };
                    let name = (z3.Z3_mk_int_symbol)(context, earlier.len().try_into().ok()?);
                    (z3.Z3_mk_const)(context, name, sort(context))
                }
                Node::Number(value) => {
                    let text = CString::new(format!("{}/{}", value.numerator(), value.denominator())).ok()?;
                    (z3.Z3_mk_numeral)(context, text.as_ptr(), (z3.Z3_mk_real_sort)(context))
                }
                Node::Apply(op, operands) => {
                    let operands: Vec<Handle> = operands.iter().map(|at| earlier[*at]).collect();
                    let (count, all) = (operands.len().try_into().ok()?, operands.as_ptr());
                    match (op, &operands[..]) {
                        (Op::And, []) => (z3.Z3_mk_true)(context),
                        (Op::Or, []) => (z3.Z3_mk_false)(context),
                        (Op::And, _) => (z3.Z3_mk_and)(context, count, all),
                        (Op::Or, _) => (z3.Z3_mk_or)(context, count, all),
                        (Op::Add, [_, ..]) => (z3.Z3_mk_add)(context, count, all),
                        (Op::Mul, [_, ..]) => (z3.Z3_mk_mul)(context, count, all),
                        (Op::Not, &[a]) => (z3.Z3_mk_not)(context, a),
                        (Op::ToReal, &[a]) => (z3.Z3_mk_int2real)(context, a),
                        (Op::Ge, &[a, b]) => (z3.Z3_mk_ge)(context, a, b),
                        (Op::Gt, &[a, b]) => (z3.Z3_mk_gt)(context, a, b),
                        (Op::Eq, &[a, b]) => (z3.Z3_mk_eq)(context, a, b),
                        (Op::Ite, &[a, b, c]) => (z3.Z3_mk_ite)(context, a, b, c),
                        _ => return None,
                    }
                }
            }
        };
        self.hold(term, (z3.Z3_inc_ref, z3.Z3_dec_ref))
    }

    fn solver(&mut self, engine: Engine) -> Option<Handle> {
        let (z3, context) = (self.z3, self.context);
        let tactics = (z3.Z3_tactic_inc_ref, z3.Z3_tactic_dec_ref);
        let name = if engine == Engine::Smt { c"smt" } else { c"qfnra-nlsat" };
        // SAFETY: see the type.
        unsafe {
            let mut tactic = self.hold((z3.Z3_mk_tactic)(context, name.as_ptr()), tactics)?;
            if let Engine::Nlsat(seed @ 1..) = engine {
                let params =
                    self.hold((z3.Z3_mk_params)(context), (z3.Z3_params_inc_ref, z3.Z3_params_dec_ref))?;
                let symbol = |name: &CStr| (z3.Z3_mk_string_symbol)(context, name.as_ptr());
                (z3.Z3_params_set_bool)(context, params, symbol(c"shuffle_vars"), true);
                (z3.Z3_params_set_bool)(context, params, symbol(c"reorder"), false);
                (z3.Z3_params_set_uint)(context, params, symbol(c"seed"), seed);
                tactic = self.hold((z3.Z3_tactic_using_params)(context, tactic, params), tactics)?;
            }
            self.hold(
                (z3.Z3_mk_solver_from_tactic)(context, tactic),
                (z3.Z3_solver_inc_ref, z3.Z3_solver_dec_ref),
            )
        }
    }

    fn valuation(&mut self, solver: Handle, problem: &Problem, terms: &[Handle]) -> Option<Valuation> {
        let z3 = self.z3;
        // SAFETY: see the type.
        let model = unsafe { (z3.Z3_solver_get_model)(self.context, solver) };
        let (model, mut valuation) =
            (self.hold(model, (z3.Z3_model_inc_ref, z3.Z3_model_dec_ref))?, Valuation::default());
        for (at, symbol) in problem.unknowns() {
            let is_bool = matches!(problem.nodes[at], Node::Variable(_, Sort::Bool));
            self.value(model, terms[at], is_bool).into_iter().for_each(|value| valuation.set(symbol, value));
        }
        Some(valuation)
    }

    /// Exact, unless it is irrational.
    fn value(&mut self, model: Handle, term: Handle, is_bool: bool) -> Option<Rat> {
        let (z3, context, mut value) = (self.z3, self.context, null_mut());
        // SAFETY: see the type. Z3's text is read before the next call that makes one.
        unsafe {
            (z3.Z3_model_eval)(context, model, term, true, &mut value).then_some(())?;
            self.hold(value, (z3.Z3_inc_ref, z3.Z3_dec_ref))?;
            if is_bool {
                let truth = (z3.Z3_get_bool_value)(context, value);
                return (truth != 0).then(|| Rat::from(u8::from(truth > 0)));
            }
            let text = match (z3.Z3_is_algebraic_number)(context, value) {
                true => (z3.Z3_get_numeral_decimal_string)(context, value, PLACES),
                false => (z3.Z3_get_numeral_string)(context, value),
            };
            self.succeeded().filter(|()| !text.is_null())?;
            rational(CStr::from_ptr(text).to_str().ok()?.trim_end_matches('?'))
        }
    }
}
