//! The parts of expressions, statements and bodies, for whatever walks through them.

use super::{Draw, Expr, ExprKind, Model, Observer, Pending, Place, Proc, ProcId, Stmt, StmtKind, Target};

impl Expr {
    /// The expressions right inside it. The body of a `def` is not one, and neither is a constant in a table.
    pub fn operands(&self) -> Vec<&Self> {
        use ExprKind::*;
        match &self.kind {
            Number(_) | Bool(_) | Param(_) | Var(_) | Local(_) | Now | Peek | Table(_) => Vec::new(),
            Unary(_, a) | Field(a, _) | Old(a) => vec![a],
            Index(a, b) | Binary(_, a, b) | Compare(_, a, b) => vec![a, b],
            If(a, b, c) => vec![a, b, c],
            Call(_, all) | Sum(all) | And(all) | Or(all) | Tuple(all) => all.iter().collect(),
            Min(all) | Max(all) => {
                all.iter().flat_map(|(filter, value)| filter.iter().chain([value])).collect()
            }
            OverQueue(_, entries) => entries.filter.iter().chain([&entries.queue, &entries.body]).collect(),
            Observe(Observer::Count(a) | Observer::Rate(a) | Observer::Next(a)) => index(a).collect(),
            Observe(Observer::Before(a, b)) => index(a).chain(index(b)).collect(),
            Observe(Observer::Over(_, pending)) => of_pending(pending),
        }
    }
}

impl Stmt {
    /// The expressions that it reads itself, the indices of its places among them.
    pub fn operands(&self) -> Vec<&Expr> {
        fn path(place: &Place) -> impl Iterator<Item = &Expr> {
            place.path.iter()
        }
        match &self.kind {
            StmtKind::Assign(place, expr)
            | StmtKind::Enqueue(place, expr)
            | StmtKind::Remove { queue: place, condition: expr, .. } => path(place).chain([expr]).collect(),
            StmtKind::Sample(place, draw) => path(place).chain(draw.parameters()).collect(),
            StmtKind::If(expr, ..) | StmtKind::Prob(_, expr, ..) | StmtKind::Record(_, expr) => vec![expr],
            StmtKind::Dequeue { into, queue } => path(into).chain(path(queue)).collect(),
            StmtKind::Post { target, args, delay } => {
                index(target).chain(args).chain(delay.parameters()).collect()
            }
            StmtKind::PostRate { target, args, rate } => index(target).chain(args).chain([rate]).collect(),
            StmtKind::Cancel(pending) => of_pending(pending),
        }
    }
}

impl Draw {
    pub fn parameters(&self) -> Vec<&Expr> {
        let mut parameters = Vec::new();
        self.distribution.map(|parameter| parameters.push(parameter));
        parameters
    }
}

impl Proc {
    /// All statements of its body, at any depth.
    pub fn statements(&self) -> Vec<&Stmt> {
        let mut all: Vec<&Stmt> = self.body.iter().collect();
        let mut next = 0;
        while let Some(statement) = all.get(next) {
            if let StmtKind::If(_, yes, no) | StmtKind::Prob(_, _, yes, no) = &statement.kind {
                all.extend(yes.iter().chain(no));
            }
            next += 1;
        }
        all
    }
}

impl Model {
    pub fn proc_or_start(&self, proc: Option<ProcId>) -> &Proc {
        proc.map_or(&self.start, |proc| &self.procs[proc])
    }
}

fn index(target: &Target) -> impl Iterator<Item = &Expr> {
    target.index.as_deref().into_iter()
}

fn of_pending(pending: &Pending) -> Vec<&Expr> {
    index(&pending.target).chain(&pending.filter).chain([&pending.body]).collect()
}
