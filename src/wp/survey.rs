//! What the text of a model shows about all its runs: which procedures are posted, and at which rates.
//!
//! An expression is **fixed** if no variable, clock, pending event, sample or argument of an event occurs in it, nor in
//! the `let`s and `def`s that it uses. Only a fixed expression is evaluated here, so no state is ever consulted, and
//! no simplification can make a constant of what is none. Every statement is taken to be reached.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::read::{Reader, frame};
use super::state::State;
use super::value::Value;
use crate::system::{DefId, Expr, ExprKind, Place, Proc, ProcId, Root, Stmt, StmtKind, Target, Type, VarId};
use crate::term::Num;

pub(super) struct Survey {
    /// For each procedure.
    pub posts: Vec<Posts>,
    /// For each variable, the most `dequeue`s from it in the text of one body.
    pub dequeues: Vec<usize>,
}

/// How a procedure is posted anywhere in the text.
#[derive(Clone, Default)]
pub(super) struct Posts {
    pub timed: bool,
    /// None for a rate that is not fixed.
    rates: IndexSet<Option<Num>>,
}

impl Posts {
    /// Each of its sources has one of these rates, where None is any rate.
    pub fn classes(&self) -> Vec<Option<Num>> {
        if self.rates.contains(&None) { vec![None] } else { self.rates.iter().copied().collect() }
    }
}

impl Survey {
    pub fn of(cx: &Context) -> Self {
        let model = &cx.system.model;
        let nowhere = State::initial(model);
        let mut surveyor = Surveyor {
            reader: Reader::new(cx, &nowhere),
            posts: vec![Posts::default(); model.procs.len()],
            calls: FxHashMap::default(),
        };
        let mut dequeues = vec![0; model.vars.len()];
        for proc in &model.procs {
            for (var, count) in surveyor.body(proc) {
                dequeues[var] = count.max(dequeues[var]);
            }
        }
        surveyor.body(&model.start);
        Self { posts: surveyor.posts, dequeues }
    }
}

struct Surveyor<'a> {
    reader: Reader<'a>,
    posts: Vec<Posts>,
    /// Whether a `def` is fixed, given which of its arguments are.
    calls: FxHashMap<(DefId, Vec<bool>), bool>,
}

/// What is known within one body.
struct Scope {
    /// A slot is set once, by its `let`, before anything reads it.
    is_fixed: Vec<bool>,
    /// The values of the slots that are fixed. The others hold any value of their type.
    frame: Vec<Value>,
    dequeues: FxHashMap<VarId, usize>,
}

impl Surveyor<'_> {
    /// Notes the posts of a body, and returns how often it dequeues from each variable.
    fn body(&mut self, proc: &Proc) -> FxHashMap<VarId, usize> {
        let args: Vec<Value> = proc.params.iter().map(|(_, ty)| Value::empty(ty)).collect();
        let frame = frame(&args, proc.frame);
        let mut scope = Scope { is_fixed: vec![false; frame.len()], frame, dequeues: FxHashMap::default() };
        self.block(&proc.body, &mut scope);
        scope.dequeues
    }

    fn block(&mut self, body: &[Stmt], scope: &mut Scope) {
        for statement in body {
            match &statement.kind {
                StmtKind::Assign(place, value) => self.assign(place, Some(value), scope),
                StmtKind::Sample(place, _) => self.assign(place, None, scope),
                StmtKind::Dequeue { into, queue } => {
                    self.assign(into, None, scope);
                    if let Root::Var(var) = queue.root {
                        *scope.dequeues.entry(var).or_default() += 1;
                    }
                }
                StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                    self.block(a, scope);
                    self.block(b, scope);
                }
                StmtKind::Post { target, .. } => {
                    self.receivers(target, scope).into_iter().for_each(|proc| self.posts[proc].timed = true);
                }
                StmtKind::PostRate { target, rate, .. } => {
                    let rate = self.fixed(rate, scope).map(|rate| rate.scalar());
                    for proc in self.receivers(target, scope) {
                        self.posts[proc].rates.insert(rate);
                    }
                }
                StmtKind::Enqueue(..)
                | StmtKind::Record(..)
                | StmtKind::Cancel(_)
                | StmtKind::Remove { .. } => {}
            }
        }
    }

    fn assign(&mut self, place: &Place, expr: Option<&Expr>, scope: &mut Scope) {
        let Root::Local(slot) = place.root else { return };
        let is_array = |ty: &_| matches!(ty, Type::Array(..));
        let value = expr.filter(|expr| is_array(&expr.ty) == is_array(&place.ty));
        let value = value.and_then(|expr| self.fixed(expr, scope));
        scope.is_fixed[slot] = value.is_some();
        scope.frame[slot] = value.unwrap_or_else(|| Value::empty(&place.ty));
    }

    /// An index that is not fixed may mean any member of its family.
    fn receivers(&mut self, target: &Target, scope: &mut Scope) -> Vec<ProcId> {
        if target.index.iter().all(|index| self.is_fixed(index, &scope.is_fixed)) {
            return self.reader.members(target, &mut scope.frame).into_iter().map(|(proc, _)| proc).collect();
        }
        self.reader.cx.system.model.families[target.family].members.clone().collect()
    }

    fn fixed(&mut self, expr: &Expr, scope: &mut Scope) -> Option<Value> {
        self.is_fixed(expr, &scope.is_fixed).then(|| self.reader.value(expr, &mut scope.frame))
    }

    /// `slots` says which locals are. Those past its end are not.
    fn is_fixed(&mut self, expr: &Expr, slots: &[bool]) -> bool {
        match &expr.kind {
            ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Param(_) | ExprKind::Table(_) => true,
            ExprKind::Var(_) | ExprKind::Now | ExprKind::Peek => false,
            ExprKind::Observe(_) | ExprKind::OverQueue(..) | ExprKind::Old(_) => false,
            ExprKind::Local(slot) => slots.get(*slot) == Some(&true),
            ExprKind::Call(def, args) => {
                let call = (*def, args.iter().map(|arg| self.is_fixed(arg, slots)).collect());
                self.calls.get(&call).copied().unwrap_or_else(|| {
                    let is_fixed = self.is_fixed(&self.reader.cx.system.model.defs[*def].body.expr, &call.1);
                    *self.calls.entry(call).or_insert(is_fixed)
                })
            }
            ExprKind::Unary(_, a) | ExprKind::Field(a, _) => self.is_fixed(a, slots),
            ExprKind::Index(a, b) | ExprKind::Binary(_, a, b) | ExprKind::Compare(_, a, b) => {
                self.is_fixed(a, slots) && self.is_fixed(b, slots)
            }
            ExprKind::Sum(parts) | ExprKind::And(parts) | ExprKind::Or(parts) | ExprKind::Tuple(parts) => {
                parts.iter().all(|part| self.is_fixed(part, slots))
            }
            ExprKind::If(condition, a, b) => match self.decided(condition) {
                Some(taken) => self.is_fixed(if taken { a } else { b }, slots),
                None => [condition, a, b].into_iter().all(|part| self.is_fixed(part, slots)),
            },
            ExprKind::Min(entries) | ExprKind::Max(entries) => {
                let mut parts = entries.iter().flat_map(|(filter, value)| filter.iter().chain([value]));
                parts.all(|part| self.is_fixed(part, slots))
            }
        }
    }

    /// The value of a condition that is a parameter, if `--param` gave it one.
    fn decided(&self, condition: &Expr) -> Option<bool> {
        let ExprKind::Param(param) = condition.kind else { return None };
        self.reader.cx.params[param].bool().as_constant()
    }
}
