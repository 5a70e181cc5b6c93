//! A few listed states in a form that the transformer can read, each with what its edges say of one step.
//! They serve a cross-check, which can only withdraw a result.

use std::iter::repeat_n;

use super::listing::{Fate, Listing, StateId};
use super::step::{Cell, Real, Slot, SlotId, Store};
use crate::number::{Rat, to_f64};
use crate::source::Span;
use crate::system::{
    Clause, Distribution, Draw, Expr, ExprKind, Model, Observer, Place, Proc, ProcId, Root, Stmt, StmtKind,
    Target, Type, Unary,
};

/// The most states. A model of many procedures gets fewer, so that about [`BODIES`] bodies are run in all.
const SAMPLES: usize = 12;
const BODIES: usize = 120;

/// A state with more slots, edges or queued things than this is passed over.
const SIZE_LIMIT: usize = 200;

#[derive(Clone, Debug)]
pub struct Sample {
    /// Its variables, in words.
    pub words: String,
    /// In the place of `p0`, this would leave the state. An unknown number is 0 there, and a timer is a source.
    pub setup: Proc,
    /// A polynomial in the kept numbers, which is 0 in this state.
    pub test: Clause,
    /// The mean of that polynomial after a step, and the mean of its size.
    pub mean: f64,
    pub size: f64,
    /// The sum of the rates, unless the step takes no time.
    pub total_rate: Option<f64>,
}

/// From states that are spread evenly over the listing.
pub fn take(listing: &mut Listing) -> Vec<Sample> {
    let (slots, span) = (&listing.stepper.store.slots, listing.question.span);
    let procs = listing.stepper.store.machine.model.procs.len();
    // A source has no due time, so it cannot stand for a timer whose time is read.
    if slots.all.len() > SIZE_LIMIT || (0..procs).any(|proc| slots.of_proc(Some(proc)).reads_due_times) {
        return Vec::new();
    }
    let wanted = (BODIES / procs.max(1)).clamp(1, SAMPLES);
    let stride = listing.fates.len().div_ceil(wanted).max(1);
    let listed_from = |first: usize| {
        let mut ids = first..listing.fates.len().min(first + stride);
        ids.find(|id| matches!(listing.fates[*id], Fate::Listed(_)))
    };
    let chosen: Vec<usize> = (0..listing.fates.len()).step_by(stride).filter_map(listed_from).collect();
    chosen.into_iter().filter_map(|id| sample(listing, id as StateId, Writer { span })).collect()
}

fn sample(listing: &mut Listing, id: StateId, writer: Writer) -> Option<Sample> {
    let Fate::Listed(row) = listing.fates[id as usize] else { return None };
    let (state, edges) = (listing.states.get(id), listing.rows.edges(row as usize));
    // A row leaves out the steps that change nothing, so the total is taken from the outcomes.
    let mut total = 0.0;
    let is_timed = listing.stepper.step(state, |_, outcome| total += outcome.rate.value).ok()?;
    if total == 0.0 || edges.len() > SIZE_LIMIT {
        return None;
    }
    let store = &mut listing.stepper.store;
    let setup = writer.setup(store, state)?;

    let numbers: Vec<Clause> = (0..store.slots.all.len()).filter_map(|at| writer.number(store, at)).collect();
    let before = exact_values(store, state, &numbers);
    let targets = listing.targets[edges.clone()].iter();
    let afters: Vec<_> = targets.map(|to| exact_values(store, listing.states.get(*to), &numbers)).collect();

    // The polynomial is d + d², for a weighted sum d of the changes of those numbers that are always known.
    let (mut terms, mut changes) = (Vec::new(), vec![Rat::ZERO; afters.len()]);
    for (at, number) in numbers.iter().enumerate() {
        let own: Option<Vec<&Rat>> = afters.iter().map(|after| after[at].as_ref()).collect();
        let (Some(before), Some(own)) = (&before[at], own) else { continue };
        let weight = Rat::from(2 * at + 1);
        changes.iter_mut().zip(own).for_each(|(change, after)| *change += &weight * (after - before));
        let change = number.minus(&writer.clause(writer.constant(before.clone(), Type::Real)));
        terms.push(change.times(&writer.clause(writer.constant(weight, Type::Real))).expr);
    }
    let change = writer.clause(writer.expr(ExprKind::Sum(terms), Type::Real));
    let weighed = changes.iter().map(to_f64).zip(&listing.rows.rates[edges]);
    let parts: Vec<f64> = weighed.map(|(d, rate)| rate / total * (d + d * d)).collect();
    Some(Sample {
        words: store.describe(state),
        setup,
        test: change.plus(&change.times(&change)),
        mean: parts.iter().sum(),
        size: parts.iter().map(|part| part.abs()).sum(),
        total_rate: is_timed.then_some(total),
    })
}

fn exact_values(store: &mut Store, state: &[u64], numbers: &[Clause]) -> Vec<Option<Rat>> {
    store.load(state, &Vec::from_iter(0..store.slots.all.len()));
    numbers.iter().map(|number| exact(&store.machine.read(number, &[]).ok()?)).collect()
}

fn exact(number: &Real) -> Option<Rat> {
    number.interval()?.exact().cloned()
}

/// The entries of a list, unless they are too many.
fn items(list: &Cell) -> Option<impl Iterator<Item = &Cell>> {
    let length: usize = list.runs().iter().map(|(_, length)| length).sum();
    (length <= SIZE_LIMIT).then(|| list.runs().iter().flat_map(|(item, length)| repeat_n(item, *length)))
}

/// Writes expressions and statements that stand nowhere in a file.
#[derive(Clone, Copy)]
struct Writer {
    span: Span,
}

impl Writer {
    fn expr(self, kind: ExprKind, ty: Type) -> Expr {
        Expr { kind, ty, span: self.span }
    }

    fn clause(self, expr: Expr) -> Clause {
        Clause { expr, frame: 0, span: self.span }
    }

    fn constant(self, value: Rat, ty: Type) -> Expr {
        self.expr(ExprKind::Number(value), ty)
    }

    fn index(self, position: usize) -> Expr {
        self.constant(position.into(), Type::Nat)
    }

    fn target(self, model: &Model, proc: ProcId) -> Target {
        let family = model.families.partition_point(|family| family.members.end <= proc);
        let index = model.family_of(proc).1.map(|index| Box::new(self.constant(index.into(), Type::Int)));
        Target { family, index }
    }

    /// A number that tells something of a slot.
    fn number(self, store: &Store, slot: SlotId) -> Option<Clause> {
        let model = store.machine.model;
        let (var, path, ty) = match &store.slots.all[slot] {
            Slot::Value { var, path, ty } => (*var, path, *ty),
            Slot::Waiting(proc) => {
                let count = ExprKind::Observe(Observer::Count(self.target(model, *proc)));
                return Some(self.clause(self.expr(count, Type::Nat)));
            }
            Slot::Due | Slot::Clock => return None,
        };
        let mut entry = self.expr(ExprKind::Var(var), model.vars[var].ty.clone());
        for position in path {
            let Type::Array(ty, _) = entry.ty.clone() else { return None };
            entry = self.expr(ExprKind::Index(Box::new(entry), Box::new(self.index(*position))), *ty);
        }
        Some(match ty {
            Type::Bool => self.clause(entry).indicator(),
            Type::Queue(_) => self.clause(self.expr(ExprKind::Unary(Unary::Len, Box::new(entry)), Type::Nat)),
            Type::Map(..) => return None,
            _ => self.clause(entry),
        })
    }

    fn setup(self, store: &Store, state: &[u64]) -> Option<Proc> {
        let (model, mut body) = (store.machine.model, Vec::new());
        for (at, slot) in store.slots.all.iter().enumerate() {
            let cell = store.cell(state, at);
            if let Slot::Value { var, path, ty } = slot {
                let path = path.iter().map(|position| self.index(*position)).collect();
                let place = Place { root: Root::Var(*var), path, ty: (*ty).clone(), span: self.span };
                self.fill(place, cell, &mut body)?;
            } else {
                body.extend(items(cell)?.map(|event| self.post(model, event)).collect::<Option<Vec<_>>>()?);
            }
        }
        let body = body.into_iter().map(|kind| Stmt { kind, span: self.span }).collect();
        Some(Proc {
            body,
            frame: 0,
            name: String::new(),
            params: Vec::new(),
            standing: None,
            span: self.span,
        })
    }

    /// Adds statements that give a blank place this value.
    fn fill(self, place: Place, cell: &Cell, body: &mut Vec<StmtKind>) -> Option<()> {
        let below = |index: Expr, ty: &Type| Place {
            path: [place.path.clone(), vec![index]].concat(),
            ty: ty.clone(),
            ..place.clone()
        };
        match (&place.ty, cell) {
            (Type::Queue(ty), _) => {
                for item in items(cell)? {
                    body.push(StmtKind::Enqueue(place.clone(), self.value(item, ty)?));
                }
            }
            (Type::Array(ty, _), _) => {
                for (position, item) in items(cell)?.enumerate() {
                    self.fill(below(self.index(position), ty), item, body)?;
                }
            }
            (Type::Map(key_type, ty), Cell::Map(entries, _)) => {
                for (_, key, entry) in entries {
                    self.fill(below(self.value(key, key_type)?, ty), entry, body)?;
                }
            }
            (ty, _) => body.push(StmtKind::Assign(place.clone(), self.value(cell, ty)?)),
        }
        Some(())
    }

    /// Of a scalar or a tuple. Nothing depends on a number that is unknown, so any will do.
    fn value(self, cell: &Cell, ty: &Type) -> Option<Expr> {
        let kind = match (cell, ty) {
            (Cell::Bool(truth), _) => ExprKind::Bool(*truth),
            (Cell::Number(number), _) if number.interval().is_none() => ExprKind::Number(Rat::ZERO),
            (Cell::Number(number), _) => ExprKind::Number(exact(number)?),
            (_, Type::Tuple(types)) => ExprKind::Tuple(self.values(items(cell)?, types)?),
            _ => return None,
        };
        Some(self.expr(kind, ty.clone()))
    }

    fn values<'c>(
        self,
        cells: impl IntoIterator<Item = &'c Cell>,
        types: impl IntoIterator<Item = &'c Type>,
    ) -> Option<Vec<Expr>> {
        cells.into_iter().zip(types).map(|(cell, ty)| self.value(cell, ty)).collect()
    }

    /// None for a timer with several phases left, since the end of a phase is no step of the model.
    fn post(self, model: &Model, event: &Cell) -> Option<StmtKind> {
        let Cell::Event { proc, args, when, .. } = event else { return None };
        let target = self.target(model, *proc);
        let args = self.values(args, model.procs[*proc].params.iter().map(|(_, ty)| ty))?;
        let rate = match when {
            Real::Now => {
                let distribution = Distribution::Dirac(self.constant(Rat::ZERO, Type::Real));
                return Some(StmtKind::Post {
                    target,
                    args,
                    delay: Draw { site: 0, distribution, span: self.span },
                });
            }
            Real::Wait(phases) if phases.count > 1 => return None,
            Real::Wait(phases) => &phases.rate,
            rate => rate,
        };
        Some(StmtKind::PostRate { target, args, rate: self.constant(exact(rate)?, Type::Real) })
    }
}
