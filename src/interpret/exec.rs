//! The effect of a statement.

use std::rc::Rc;

use smallvec::SmallVec;

use super::machine::undefined;
use super::{Chance, Data, Machine, Posted, Run, Scalar, Stop};
use crate::source::Span;
use crate::system::{Distribution, Draw, Expr, Place, ProcId, Root, Stmt, StmtKind, Target, Type};

/// One step on the way from a variable to a place in it.
enum Turn<N: Scalar> {
    Position(usize),
    Key(Data<N>),
}

type Path<N> = SmallVec<[Turn<N>; 2]>;

impl<N: Scalar, C: Chance<N>> Machine<'_, N, C> {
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
                    self.world.sources.push(Posted { proc, args, when });
                }
                _ => todo!(),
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
    fn post(&mut self, target: &Target, args: &[Expr], delay: &Draw) -> Run<()> {
        let (proc, args) = self.call_of(target, args)?;
        let distribution = self.parameters(delay)?;
        // The sample is looked at only if it could be negative, so that it can stay open.
        let signed = match &distribution {
            Distribution::Dirac(_) | Distribution::Normal(..) => true,
            Distribution::Uniform(least, _) | Distribution::UniformInt(least, _) => self.sign(least)?.is_lt(),
            _ => false,
        };
        let wait = match distribution {
            Distribution::Dirac(wait) => wait,
            distribution => self.chance.draw(delay.site, distribution)?,
        };
        if signed && self.sign(&wait)?.is_lt() {
            return undefined(delay.span, format_args!("the delay is {wait}, which is negative"));
        }
        let when = self.world.now.add(&wait).stored()?;
        self.schedule(Posted { proc, args, when });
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

    /// The distribution, with its parameters read and checked.
    #[inline(always)]
    fn parameters(&mut self, draw: &Draw) -> Run<Distribution<N>> {
        let distribution = match &draw.distribution {
            // The commonest is spelt out, so that it is inlined.
            Distribution::Exp(rate) => Distribution::Exp(self.number(rate)?),
            other => other.try_map(|expr| self.number(expr))?,
        };
        let span = draw.span;
        match &distribution {
            Distribution::Dirac(_) => {}
            Distribution::Exp(rate) => self.check_positive(rate, "rate", span)?,
            Distribution::Normal(_, deviation) => {
                self.check_positive(deviation, "standard deviation", span)?
            }
            Distribution::Bernoulli(probability) => self.check_probability(probability, span)?,
            Distribution::Erlang(phases, rate) => {
                self.check_positive(phases, "number of phases", span)?;
                self.check_positive(rate, "rate", span)?;
            }
            Distribution::Geometric(probability) => {
                self.check_positive(probability, "probability", span)?;
                self.check_probability(probability, span)?;
            }
            Distribution::Uniform(a, b) | Distribution::UniformInt(a, b) => {
                let order = self.order(a, b)?;
                if order.is_gt() || (order.is_eq() && matches!(distribution, Distribution::Uniform(..))) {
                    return undefined(span, format_args!("the range from {a} to {b} is empty"));
                }
            }
            _ => todo!(),
        }
        Ok(distribution)
    }

    #[inline]
    fn check_positive(&mut self, value: &N, what: &str, span: Span) -> Run<()> {
        if self.sign(value)?.is_gt() {
            return Ok(());
        }
        undefined(span, format_args!("the {what} is {value}, which is not positive"))
    }

    fn check_probability(&mut self, value: &N, span: Span) -> Run<()> {
        if self.sign(value)?.is_ge() && self.order(value, &N::one())?.is_le() {
            return Ok(());
        }
        undefined(span, format_args!("the probability is {value}, outside [0, 1]"))
    }

    #[inline(never)]
    fn store(&mut self, place: &Place, value: Data<N>, from: &Type, span: Span) -> Run<()> {
        let value = match place.root {
            Root::Local(_) => value,
            Root::Var(_) => self.admit(value, from, &place.ty, span)?,
        };
        let path = self.path(place)?;
        *self.cell(place.root, path)? = value;
        Ok(())
    }

    /// The value as one of type `to`, if it may be kept there.
    fn admit(&mut self, value: Data<N>, from: &Type, to: &Type, span: Span) -> Run<Data<N>> {
        match (value, from, to) {
            (Data::Infinite, ..) => undefined(span, "this is infinite, and only a `let` can hold that"),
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
            (Data::Map(mut map), Type::Map(_, from), Type::Map(_, to)) => {
                for (_, entry) in Rc::make_mut(&mut map).entries.values_mut() {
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
        if matches!(ty, Type::Nat) && self.sign(&number)?.is_lt() {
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
                Type::Map(_, entry) => (Turn::Key(self.finite_value(index)?), entry),
                _ => return Err(Stop::Undecided),
            };
            path.push(turn);
            ty = entry;
        }
        Ok(path)
    }

    fn cell(&mut self, root: Root, path: Path<N>) -> Run<&mut Data<N>> {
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
