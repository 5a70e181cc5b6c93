//! The effect of a statement.

use std::collections::VecDeque;
use std::rc::Rc;

use smallvec::SmallVec;

use super::agenda::Agenda;
use super::chance::Chance;
use super::data::{Data, Posted};
use super::machine::Machine;
use super::scalar::Scalar;
use super::stop::{Run, Stop, undefined};
use crate::source::Span;
use crate::system::{
    Distribution, Draw, Expr, Pending, Place, Proc, ProcId, Root, Slot, Stmt, StmtKind, Target, Type,
};

/// One step on the way from a variable to a place in it.
#[derive(Clone)]
enum Turn<N: Scalar> {
    Position(usize),
    Key(Data<N>),
}

type Path<N> = SmallVec<[Turn<N>; 2]>;

impl<N: Scalar, C: Chance<N>, A: Agenda<N>> Machine<'_, N, C, A> {
    #[inline(always)]
    pub fn run(&mut self, proc: &Proc, args: &[Data<N>]) -> Run<()> {
        self.observations.clear();
        self.enter(proc.frame, args);
        self.block(&proc.body)
    }

    pub fn block(&mut self, statements: &[Stmt]) -> Run<()> {
        for statement in statements {
            self.begin();
            match &statement.kind {
                StmtKind::Assign(place, expr) => self.assign(place, expr)?,
                StmtKind::Sample(place, draw) => self.sample(place, draw)?,
                StmtKind::If(condition, yes, no) => {
                    let branch = if self.truth(condition)? { yes } else { no };
                    if !branch.is_empty() {
                        self.block(branch)?;
                    }
                }
                StmtKind::Prob(site, probability, yes, no) => {
                    let value = self.number(probability)?;
                    self.check_probability(&value, probability.span)?;
                    let branch = if self.chance.flip(*site, value)? { yes } else { no };
                    self.block(branch)?;
                }
                StmtKind::Enqueue(queue, expr) => self.enqueue(queue, expr)?,
                StmtKind::Dequeue { into, queue } => self.take_front(into, queue, statement.span)?,
                StmtKind::Post { target, args, delay } => self.post(target, args, delay)?,
                StmtKind::PostRate { target, args, rate } => {
                    let (proc, args) = self.call_of(target, args)?;
                    let when = self.number(rate)?.stored()?;
                    self.check_positive(&when, "rate", rate.span)?;
                    self.world.add_source(Posted { proc, args, when });
                }
                StmtKind::Record(series, expr) => {
                    let value = self.number(expr)?.stored()?;
                    self.observations.push((*series, value));
                }
                StmtKind::Cancel(pending) => self.cancel(pending)?,
                StmtKind::Remove { queue, entry, condition } => self.remove(queue, *entry, condition)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, place: &Place, expr: &Expr) -> Run<()> {
        if let (Root::Var(var), [], Type::Real | Type::Int | Type::Nat) =
            (place.root, &place.path[..], &place.ty)
        {
            let value = self.number(expr)?;
            let value = self.admit_number(value, &place.ty, expr.span)?;
            if let Data::Number(number) = &mut self.world.vars[var] {
                *number = value;
            }
            self.world.written(var, None);
            return Ok(());
        }
        let value = self.value(expr)?;
        self.store(place, value, &expr.ty, expr.span)
    }

    #[inline(never)]
    fn sample(&mut self, place: &Place, draw: &Draw) -> Run<()> {
        if let Distribution::Dirac(expr) = &draw.distribution {
            let value = self.finite_value(expr)?;
            return self.store(place, value, &expr.ty, draw.span);
        }
        let distribution = self.parameters(draw)?;
        let value = self.chance.draw(draw.site, distribution)?;
        self.store(place, Data::Number(value), &Type::Real, draw.span)
    }

    #[inline(never)]
    fn enqueue(&mut self, queue: &Place, expr: &Expr) -> Run<()> {
        let Type::Queue(entry) = &queue.ty else { return Err(Stop::Undecided) };
        let value = self.value(expr)?;
        let value = self.admit(value, &expr.ty, entry, expr.span)?;
        let path = self.path(queue)?;
        if let Data::List(items) = self.cell(queue.root, path)? {
            Rc::make_mut(items).push_back(value);
        }
        Ok(())
    }

    #[inline(never)]
    fn take_front(&mut self, into: &Place, queue: &Place, span: Span) -> Run<()> {
        let (from, to) = (self.path(queue)?, self.path(into)?);
        let (Type::Queue(entry), Data::List(items)) = (&queue.ty, self.cell(queue.root, from)?) else {
            return Err(Stop::Undecided);
        };
        let Some(front) = Rc::make_mut(items).pop_front() else {
            return undefined(span, "`dequeue` finds the queue empty");
        };
        *self.cell(into.root, to)? = self.admit(front, entry, &into.ty, span)?;
        Ok(())
    }

    #[inline(never)]
    fn remove(&mut self, queue: &Place, entry: Slot, condition: &Expr) -> Run<()> {
        let path = self.path(queue)?;
        let Data::List(items) = self.cell(queue.root, path.clone())?.clone() else {
            return Err(Stop::Undecided);
        };
        let mut kept = VecDeque::with_capacity(items.len());
        for item in items.iter() {
            self.check_work(1)?;
            self.stack[entry] = item.clone();
            if !self.truth(condition)? {
                kept.push_back(item.clone());
            }
        }
        *self.cell(queue.root, path)? = Data::List(Rc::new(kept));
        Ok(())
    }

    #[inline(never)]
    fn cancel(&mut self, pending: &Pending) -> Run<()> {
        let mut cancelled = Vec::new();
        for ticket in self.tickets(&pending.target)? {
            self.check_work(1)?;
            self.bind(pending, ticket);
            if self.truth(&pending.body)? {
                cancelled.push(ticket);
            }
        }
        self.world.cancel(&cancelled);
        Ok(())
    }

    #[inline(never)]
    fn post(&mut self, target: &Target, args: &[Expr], delay: &Draw) -> Run<()> {
        let (proc, args) = self.call_of(target, args)?;
        let distribution = self.parameters(delay)?;
        // The sample is looked at only if it could be negative, so that it can stay open.
        let signed = self.may_be_negative(&distribution)?;
        let wait = match distribution {
            Distribution::Dirac(wait) => wait,
            distribution => self.chance.draw(delay.site, distribution)?,
        };
        if signed {
            self.check_not_negative(&wait, "delay", delay.span)?;
        }
        self.schedule(proc, args, &wait)
    }

    #[inline(always)]
    pub fn may_be_negative(&mut self, distribution: &Distribution<N>) -> Run<bool> {
        Ok(match distribution {
            Distribution::Dirac(_) | Distribution::Normal(..) => true,
            Distribution::Uniform(least, _)
            | Distribution::UniformInt(least, _)
            | Distribution::Triangular(least, ..) => self.sign(least)?.is_lt(),
            _ => false,
        })
    }

    /// Posts a timed event, whose wait is not negative.
    #[inline(always)]
    pub fn schedule(&mut self, proc: ProcId, args: Vec<Data<N>>, wait: &N) -> Run<()> {
        if !N::RIGOROUS && wait.radius() > 0.0 {
            self.lost_delays += u64::from(wait.to_f64() < self.world.now.radius());
        }
        let when = self.world.now.due(wait).stored()?;
        self.work += self.world.effort();
        self.world.schedule(Posted { proc, args, when }, &mut self.chance);
        Ok(())
    }

    #[inline(always)]
    fn call_of(&mut self, target: &Target, args: &[Expr]) -> Run<(ProcId, Vec<Data<N>>)> {
        let proc = self.members(target)?.start;
        Ok((proc, if args.is_empty() { Vec::new() } else { self.arguments(proc, args)? }))
    }

    #[inline(never)]
    fn arguments(&mut self, proc: ProcId, args: &[Expr]) -> Run<Vec<Data<N>>> {
        let mut values = Vec::with_capacity(args.len());
        for (arg, (_, ty)) in args.iter().zip(&self.model.procs[proc].params) {
            let value = self.value(arg)?;
            values.push(self.admit(value, &arg.ty, ty, arg.span)?);
        }
        Ok(values)
    }

    #[inline(never)]
    fn store(&mut self, place: &Place, value: Data<N>, from: &Type, span: Span) -> Run<()> {
        let value = match place.root {
            // Only a subroutine's argument has a type that can ask more than its value's own.
            Root::Local(_) if *from == place.ty || *from == Type::Real => value,
            _ => self.admit(value, from, &place.ty, span)?,
        };
        let path = self.path(place)?;
        *self.cell(place.root, path)? = value;
        Ok(())
    }

    /// The value as one of type `to`, if it may be kept there.
    fn admit(&mut self, value: Data<N>, from: &Type, to: &Type, span: Span) -> Run<Data<N>> {
        match (value, from, to) {
            (Data::Infinite, ..) => undefined(span, "this is infinite, and only a `let` can hold that"),
            (Data::List(parts), Type::Tuple(from), Type::Tuple(to)) => {
                let parts = parts.iter().zip(from.iter().zip(to));
                let parts = parts.map(|(part, (from, to))| self.admit(part.clone(), from, to, span));
                Ok(Data::List(Rc::new(parts.collect::<Run<_>>()?)))
            }
            (value @ (Data::List(_) | Data::Map(_)), ..) if from == to => Ok(value),
            (
                Data::List(items),
                Type::Array(from, _) | Type::Queue(from),
                Type::Array(to, _) | Type::Queue(to),
            ) => {
                let items =
                    items.iter().map(|item| self.admit(item.clone(), from, to, span)).collect::<Run<_>>()?;
                Ok(Data::List(Rc::new(items)))
            }
            (Data::Map(mut map), Type::Map(from_key, from), Type::Map(to_key, to)) => {
                for (key, entry) in Rc::make_mut(&mut map).entries.values_mut() {
                    self.admit(key.clone(), from_key, to_key, span)?;
                    *entry = self.admit(entry.clone(), from, to, span)?;
                }
                Ok(Data::Map(map))
            }
            (value, _, Type::Array(entry, size)) => {
                Ok(Data::List(Rc::new(vec![self.admit(value, from, entry, span)?; *size].into())))
            }
            (Data::Number(number), ..) => Ok(Data::Number(self.admit_number(number, to, span)?)),
            (value, ..) => Ok(value),
        }
    }

    #[inline(always)]
    fn admit_number(&mut self, number: N, ty: &Type, span: Span) -> Run<N> {
        if matches!(ty, Type::Nat) && !number.is_plainly_not_negative() && self.sign(&number)?.is_lt() {
            return undefined(span, format_args!("a `nat` is given the value {number}"));
        }
        number.stored()
    }

    fn path(&mut self, place: &Place) -> Run<Path<N>> {
        let mut path = Path::new();
        let Root::Var(var) = place.root else { return Ok(path) };
        let mut ty = &self.model.vars[var].ty;
        for index in &place.path {
            let (turn, entry) = match ty {
                Type::Array(entry, size) => (Turn::Position(self.position(index, 0, *size)?), entry),
                Type::Map(key, entry) => (Turn::Key(self.key(index, key)?), entry),
                _ => return Err(Stop::Undecided),
            };
            path.push(turn);
            ty = entry;
        }
        Ok(path)
    }

    /// A place, to be written.
    fn cell(&mut self, root: Root, path: Path<N>) -> Run<&mut Data<N>> {
        if let Root::Var(var) = root {
            let entry = path.first().and_then(|turn| match turn {
                Turn::Position(position) => Some(*position as i64),
                Turn::Key(Data::Number(key)) => Some(key.to_f64() as i64),
                Turn::Key(_) => None,
            });
            self.world.written(var, entry);
        }
        let mut cell = match root {
            Root::Var(var) => &mut self.world.vars[var],
            Root::Local(slot) => &mut self.stack[slot],
        };
        for turn in path {
            cell = match (cell, turn) {
                (Data::List(items), Turn::Position(position)) => &mut Rc::make_mut(items)[position],
                (Data::Map(map), Turn::Key(key)) => {
                    let map = Rc::make_mut(map);
                    &mut map.entries.entry(key.key()?).or_insert_with(|| (key, map.default.clone())).1
                }
                _ => return Err(Stop::Undecided),
            };
        }
        Ok(cell)
    }
}
