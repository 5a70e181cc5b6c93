//! What the text of a model's posts allows to be pending.
//!
//! An expression is **fixed** if it is built from parameters alone, also through `let`s, `def`s and the arguments of
//! `fn`s. The prover may assume that each source has one of the fixed rates, so a counterexample must not have
//! another. Where a fixed expression has no value, its post is left out: fewer states only mean fewer counterexamples.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::operands::operands;
use crate::interpret::{Data, Machine, Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::simulate::Random;
use crate::system::{
    DefId, Expr, ExprKind, Model, ProcId, RateSource, Root, State, Stmt, StmtKind, Target, Value,
};

/// What the model's posts can queue for one procedure.
#[derive(Clone)]
pub struct Postable<N = Interval> {
    pub timed: bool,
    /// The fixed rates, in the order of the text.
    pub rates: Vec<N>,
    /// Whether some rate is not fixed.
    pub any_rate: bool,
}

impl Postable {
    /// The one of `rates` that the source has. A rate that may be 0 is no source's.
    pub fn rate_of(&self, source: &RateSource) -> Option<&Interval> {
        let mut positive = self.rates.iter().filter(|rate| *rate.lo() > Rat::ZERO);
        positive.find(|rate| (rate.lo()..=rate.hi()).contains(&&source.rate))
    }
}

/// One entry for each procedure, at these values of the parameters.
pub fn postable(model: &Model, params: &[Value]) -> Run<Vec<Postable>> {
    survey(model, Data::from_values(params))
}

/// [`postable`] in any kind of number.
pub fn survey<N: Scalar>(model: &Model, params: Vec<Data<N>>) -> Run<Vec<Postable<N>>> {
    let nothing = Postable { timed: false, rates: Vec::new(), any_rate: false };
    let mut surveyor = Surveyor {
        machine: Machine::new(model, &[], Random::new()),
        all: vec![nothing; model.procs.len()],
        is_fixed: Vec::new(),
        values: Vec::new(),
        calls: FxHashMap::default(),
    };
    surveyor.machine.params = params;
    for proc in model.procs.iter().chain([&model.start]) {
        surveyor.is_fixed = vec![false; proc.frame];
        surveyor.values = vec![Data::Infinite; proc.frame];
        surveyor.block(&proc.body)?;
    }
    Ok(surveyor.all)
}

/// Whether some post could have queued each pending event, and each source at its rate.
pub fn could_be_posted(postable: &[Postable], state: &State) -> bool {
    let has_rate = |source: &RateSource| {
        postable[source.proc].any_rate || postable[source.proc].rate_of(source).is_some()
    };
    state.events.iter().all(|event| postable[event.proc].timed) && state.sources.iter().all(has_rate)
}

struct Surveyor<'a, N: Scalar> {
    machine: Machine<'a, N, Random>,
    all: Vec<Postable<N>>,
    /// For each local of the body at hand.
    is_fixed: Vec<bool>,
    /// The values of the fixed locals. One that has none is infinite, so that it cannot be read as a number.
    values: Vec<Data<N>>,
    /// Whether a `def` is fixed, given which of its arguments are.
    calls: FxHashMap<(DefId, Vec<bool>), bool>,
}

impl<N: Scalar> Surveyor<'_, N> {
    fn block(&mut self, block: &[Stmt]) -> Run<()> {
        for statement in block {
            match &statement.kind {
                StmtKind::If(_, yes, no) | StmtKind::Prob(_, _, yes, no) => {
                    self.block(yes)?;
                    self.block(no)?;
                }
                StmtKind::Assign(place, value) => {
                    if let Root::Local(slot) = place.root {
                        self.is_fixed[slot] = self.prepare(value);
                        if self.is_fixed[slot] && self.machine.block(std::slice::from_ref(statement)).is_ok()
                        {
                            self.values[slot] = self.machine.stack[slot].clone();
                        }
                    }
                }
                StmtKind::Post { target, .. } => {
                    self.receivers(target).for_each(|proc| self.all[proc].timed = true)
                }
                StmtKind::PostRate { target, rate, .. } => self.post_rate(target, rate)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn post_rate(&mut self, target: &Target, rate: &Expr) -> Run<()> {
        let receivers = self.receivers(target);
        if !self.prepare(rate) {
            receivers.for_each(|proc| self.all[proc].any_rate = true);
            return Ok(());
        }
        match self.machine.number(rate) {
            Ok(rate) => receivers.for_each(|proc| self.all[proc].rates.push(rate.clone())),
            Err(Stop::Undefined(_)) => {}
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// The procedures that a post may go to.
    fn receivers(&mut self, target: &Target) -> Range<ProcId> {
        match &target.index {
            Some(index) if self.prepare(index) => self.machine.members(target).unwrap_or(0..0),
            _ => self.machine.model.families[target.family].members.clone(),
        }
    }

    /// Whether an expression of the body at hand is fixed. If so, the machine is ready to read it.
    fn prepare(&mut self, expr: &Expr) -> bool {
        let locals = std::mem::take(&mut self.is_fixed);
        let is_fixed = self.is_fixed_given(expr, &locals);
        self.is_fixed = locals;
        if is_fixed {
            self.machine.enter(self.values.len(), &self.values);
        }
        is_fixed
    }

    fn is_fixed_given(&mut self, expr: &Expr, locals: &[bool]) -> bool {
        let model = self.machine.model;
        match &expr.kind {
            ExprKind::Var(_) | ExprKind::Now | ExprKind::Peek => false,
            ExprKind::Observe(_) | ExprKind::OverQueue(..) | ExprKind::Old(_) => false,
            ExprKind::Local(slot) => locals.get(*slot) == Some(&true),
            ExprKind::Call(def, args) => {
                let call = (*def, args.iter().map(|arg| self.is_fixed_given(arg, locals)).collect());
                self.calls.get(&call).copied().unwrap_or_else(|| {
                    let is_fixed = self.is_fixed_given(&model.defs[*def].body.expr, &call.1);
                    *self.calls.entry(call).or_insert(is_fixed)
                })
            }
            ExprKind::If(condition, yes, no) if switch(model, condition).is_some() => {
                let taken = if switch(model, condition) == Some(true) { yes } else { no };
                self.is_fixed_given(taken, locals)
            }
            _ => operands(expr).into_iter().all(|operand| self.is_fixed_given(operand, locals)),
        }
    }
}

/// The value of a condition that is a parameter, if `--param` gave it one.
fn switch(model: &Model, condition: &Expr) -> Option<bool> {
    let ExprKind::Param(param) = condition.kind else { return None };
    if let Some(Value::Bool(is_on)) = model.params[param].value { Some(is_on) } else { None }
}
