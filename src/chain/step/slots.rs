//! The parts into which a state is cut, and which of them a procedure or a clause can touch.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::system::{
    DefId, Distribution, Draw, Expr, ExprKind, Model, Observer, Place, Proc, ProcId, Root, Stmt, StmtKind,
    Target, Type, VarId,
};

/// An index into [`Slots::all`].
pub type SlotId = usize;

#[derive(Clone, Debug)]
pub enum Slot<'a> {
    /// A variable that is no array, or the entry of one at these indices.
    Value { var: VarId, path: Vec<usize>, ty: &'a Type },
    /// The sources of a procedure, and those of its events that are not due yet.
    Waiting(ProcId),
    /// The events that are due at once, in posting order.
    Due,
    /// What is counted of time, beside the timers. No procedure touches it.
    Clock,
}

/// A `post` or a `post_rate`, as it stands in the text.
#[derive(Clone, Copy)]
pub enum Posting<'a> {
    Timed(&'a Draw),
    Source(&'a Expr),
}

pub struct Slots<'a> {
    model: &'a Model,
    pub all: Vec<Slot<'a>>,
    /// The slots of each variable.
    vars: Vec<Range<SlotId>>,
    /// The slot of each procedure that something may post.
    waiting: Vec<Option<SlotId>>,
    pub due: SlotId,
    pub clock: SlotId,
    /// What may post each procedure.
    pub postings: Vec<Vec<Posting<'a>>>,
}

/// All that running or reading something can read or change.
#[derive(Default)]
pub struct Footprint {
    pub slots: BTreeSet<SlotId>,
    /// Whether it can read a local, the clock or a slot.
    pub varies: bool,
    pub reads_clock: bool,
    /// Whether it can read when an event is due.
    pub reads_due_times: bool,
    defs: FxHashSet<DefId>,
}

impl<'a> Slots<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (mut all, mut vars) = (Vec::new(), Vec::new());
        for (var, declared) in model.vars.iter().enumerate() {
            let first = all.len();
            add_entries(&mut all, var, &mut Vec::new(), &declared.ty);
            vars.push(first..all.len());
        }
        let mut postings = vec![Vec::new(); model.procs.len()];
        for statement in model.procs.iter().chain([&model.start]).flat_map(Proc::statements) {
            let (target, posting) = match &statement.kind {
                StmtKind::Post { target, delay, .. } => (target, Posting::Timed(delay)),
                StmtKind::PostRate { target, rate, .. } => (target, Posting::Source(rate)),
                _ => continue,
            };
            postings[members(model, target)].iter_mut().for_each(|own| own.push(posting));
        }
        let mut add = |slot| {
            all.push(slot);
            all.len() - 1
        };
        let waiting = postings
            .iter()
            .enumerate()
            .map(|(proc, own)| (!own.is_empty()).then(|| add(Slot::Waiting(proc))));
        let waiting = waiting.collect();
        Self { model, due: add(Slot::Due), clock: add(Slot::Clock), all, vars, waiting, postings }
    }

    pub fn waiting(&self, proc: ProcId) -> Option<SlotId> {
        self.waiting[proc]
    }

    /// The most entries that one step takes from a FIFO. None if a body changes it but by `enqueue` and `dequeue`.
    pub fn most_dequeues(&self, fifo: VarId) -> Option<usize> {
        let is_it = |place: &Place| matches!(place.root, Root::Var(var) if var == fifo);
        let dequeues = |statement: &Stmt| match &statement.kind {
            StmtKind::Assign(place, _)
            | StmtKind::Sample(place, _)
            | StmtKind::Remove { queue: place, .. }
            | StmtKind::Dequeue { into: place, .. }
                if is_it(place) =>
            {
                None
            }
            StmtKind::Dequeue { queue, .. } => Some(usize::from(is_it(queue))),
            _ => Some(0),
        };
        let of_body = |proc: &Proc| proc.statements().into_iter().map(dequeues).sum::<Option<usize>>();
        self.model.procs.iter().try_fold(0, |most, proc| Some(of_body(proc)?.max(most)))
    }

    /// Of firing a procedure, or `p0`: its rate, its events and its body.
    pub fn of_proc(&self, id: Option<ProcId>) -> Footprint {
        let (mut footprint, proc) = (Footprint::default(), self.model.proc_or_start(id));
        self.add_pending(&mut footprint, id.map_or(0..0, |id| id..id + 1));
        proc.standing.iter().for_each(|rate| self.add_expr(&mut footprint, &rate.expr));
        proc.statements().into_iter().for_each(|statement| self.add_statement(&mut footprint, statement));
        footprint
    }

    pub fn of_expr(&self, expr: &Expr) -> Footprint {
        let mut footprint = Footprint::default();
        self.add_expr(&mut footprint, expr);
        footprint
    }

    /// Leaves out the statements inside it.
    fn add_statement(&self, footprint: &mut Footprint, statement: &Stmt) {
        let (places, target): (Vec<&Place>, _) = match &statement.kind {
            StmtKind::Assign(place, _) | StmtKind::Sample(place, _) | StmtKind::Enqueue(place, _) => {
                (vec![place], None)
            }
            StmtKind::Remove { queue, .. } => (vec![queue], None),
            StmtKind::Dequeue { into, queue } => (vec![into, queue], None),
            StmtKind::Post { target, .. } | StmtKind::PostRate { target, .. } => (Vec::new(), Some(target)),
            StmtKind::Cancel(pending) => (Vec::new(), Some(&pending.target)),
            StmtKind::If(..) | StmtKind::Prob(..) | StmtKind::Record(..) => (Vec::new(), None),
        };
        for place in places {
            if let Root::Var(var) = place.root {
                footprint.slots.extend(self.entries(var, &place.path));
            }
        }
        target.into_iter().for_each(|target| self.add_pending(footprint, members(self.model, target)));
        statement.operands().into_iter().for_each(|expr| self.add_expr(footprint, expr));
    }

    fn add_expr(&self, footprint: &mut Footprint, expr: &Expr) {
        if let Some((var, indices)) = entry(expr) {
            footprint.varies = true;
            footprint.slots.extend(self.entries(var, indices.iter().copied()));
            return indices.into_iter().for_each(|index| self.add_expr(footprint, index));
        }
        match &expr.kind {
            ExprKind::Local(_) => footprint.varies = true,
            ExprKind::Now => (footprint.varies, footprint.reads_clock) = (true, true),
            ExprKind::Call(def, _) if footprint.defs.insert(*def) => {
                self.add_expr(footprint, &self.model.defs[*def].body.expr);
            }
            ExprKind::Observe(Observer::Count(target)) => {
                footprint.varies = true;
                self.add_pending(footprint, members(self.model, target));
            }
            ExprKind::Peek | ExprKind::Observe(_) => {
                (footprint.varies, footprint.reads_due_times) = (true, true);
                self.add_pending(footprint, 0..self.model.procs.len());
            }
            _ => {}
        }
        expr.operands().into_iter().for_each(|operand| self.add_expr(footprint, operand));
    }

    fn add_pending(&self, footprint: &mut Footprint, procs: Range<ProcId>) {
        for proc in procs {
            footprint.slots.extend(self.waiting[proc]);
            footprint.slots.extend(self.postings[proc].iter().any(Posting::can_be_due).then_some(self.due));
        }
    }

    /// The slots of a variable that lie under some indices, as far as those are constants within their range.
    pub fn entries<'e>(&self, var: VarId, indices: impl IntoIterator<Item = &'e Expr>) -> Range<SlotId> {
        let (mut slots, mut ty) = (self.vars[var].clone(), &self.model.vars[var].ty);
        for index in indices {
            let Type::Array(entry, size) = ty else { break };
            let Some(position) = position(index, 0, *size) else { break };
            let length = slots.len() / size;
            (slots, ty) = (slots.start + position * length..slots.start + (position + 1) * length, entry);
        }
        slots
    }
}

impl Posting<'_> {
    fn can_be_due(&self) -> bool {
        matches!(self, Self::Timed(draw) if !matches!(draw.distribution, Distribution::Exp(_) | Distribution::Erlang(..)))
    }
}

fn add_entries<'a>(all: &mut Vec<Slot<'a>>, var: VarId, path: &mut Vec<usize>, ty: &'a Type) {
    let Type::Array(entry, size) = ty else { return all.push(Slot::Value { var, path: path.clone(), ty }) };
    for position in 0..*size {
        path.push(position);
        add_entries(all, var, path, entry);
        path.pop();
    }
}

/// The variable and the indices of an expression such as `a[i][2]` or `a`.
pub fn entry(expr: &Expr) -> Option<(VarId, Vec<&Expr>)> {
    match &expr.kind {
        ExprKind::Var(var) => Some((*var, Vec::new())),
        ExprKind::Index(collection, index) => {
            entry(collection).map(|(var, indices)| (var, [indices, vec![index]].concat()))
        }
        _ => None,
    }
}

/// How far a constant index lies past `first`, if that is less than `count`.
fn position(index: &Expr, first: i64, count: usize) -> Option<usize> {
    let ExprKind::Number(number) = &index.kind else { return None };
    let offset = i64::try_from(number.numerator()).ok().filter(|_| number.is_int())?.checked_sub(first)?;
    usize::try_from(offset).ok().filter(|offset| *offset < count)
}

/// The procedures that a target can mean.
pub fn members(model: &Model, target: &Target) -> Range<ProcId> {
    let family = &model.families[target.family];
    let (all, first) = (family.members.clone(), family.first_index.unwrap_or(0));
    match target.index.as_ref().and_then(|index| position(index, first, all.len())) {
        Some(offset) => all.start + offset..all.start + offset + 1,
        None => all,
    }
}
