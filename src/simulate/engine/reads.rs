//! What an expression reads and what a body holds, by their form.

use rustc_hash::FxHashSet;

use crate::interpret::{Mixed, Scalar};
use crate::system::{DefId, Expr, ExprKind, Model, Observer, Slot, Stmt, StmtKind, Target, VarId};

#[derive(Default)]
pub struct Reads {
    /// Each variable, with its first index or key where that is a constant integer.
    pub vars: Vec<(VarId, Option<i64>)>,
    pub clock: bool,
    /// Its own local names, and those of the `def`s that it calls.
    pub locals: Vec<Slot>,
    /// Whether it reads what is pending.
    others: bool,
    seen: FxHashSet<DefId>,
}

impl Reads {
    pub fn of(model: &Model, expr: &Expr) -> Self {
        let mut reads = Self::default();
        reads.visit(model, expr);
        reads
    }

    /// Whether the value is the same throughout a run.
    pub fn is_constant(&self) -> bool {
        self.vars.is_empty() && self.locals.is_empty() && !self.clock && !self.others
    }

    fn visit(&mut self, model: &Model, expr: &Expr) {
        match &expr.kind {
            ExprKind::Var(var) => self.vars.push((*var, None)),
            ExprKind::Index(collection, index) => {
                if let (ExprKind::Var(var), ExprKind::Number(index)) = (&collection.kind, &index.kind) {
                    return self
                        .vars
                        .push((*var, Mixed::from_rat(index).as_whole().filter(|at| at.abs() < 1 << 53)));
                }
            }
            ExprKind::Now => self.clock = true,
            ExprKind::Local(slot) => self.locals.push(*slot),
            ExprKind::Peek | ExprKind::Observe(_) => self.others = true,
            ExprKind::Call(def, _) if self.seen.insert(*def) => {
                self.visit(model, &model.defs[*def].body.expr)
            }
            _ => {}
        }
        operands(expr).into_iter().for_each(|operand| self.visit(model, operand));
    }
}

/// Those of a body and of all its branches.
pub fn statements(body: &[Stmt]) -> Vec<&Stmt> {
    let mut all = Vec::new();
    for statement in body {
        all.push(statement);
        if let StmtKind::If(_, yes, no) | StmtKind::Prob(_, _, yes, no) = &statement.kind {
            all.extend(statements(yes).into_iter().chain(statements(no)));
        }
    }
    all
}

pub fn operands(expr: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &expr.kind {
        Number(_) | Bool(_) | Param(_) | Var(_) | Local(_) | Now | Peek | Table(_) => Vec::new(),
        Unary(_, a) | Field(a, _) | Old(a) => vec![a],
        Index(a, b) | Binary(_, a, b) | Compare(_, a, b) => vec![a, b],
        If(a, b, c) => vec![a, b, c],
        Call(_, all) | Sum(all) | And(all) | Or(all) | Tuple(all) => all.iter().collect(),
        Min(all) | Max(all) => all.iter().flat_map(|(filter, value)| filter.iter().chain([value])).collect(),
        OverQueue(_, entries) => entries.filter.iter().chain([&entries.queue, &entries.body]).collect(),
        Observe(Observer::Count(a) | Observer::Rate(a) | Observer::Next(a)) => index(a).collect(),
        Observe(Observer::Before(a, b)) => index(a).chain(index(b)).collect(),
        Observe(Observer::Over(_, pending)) => {
            index(&pending.target).chain(&pending.filter).chain([&pending.body]).collect()
        }
    }
}

fn index(target: &Target) -> impl Iterator<Item = &Expr> {
    target.index.as_deref().into_iter()
}
