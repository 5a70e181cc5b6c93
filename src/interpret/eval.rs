//! The value of an expression.

use std::cmp::Ordering;
use std::rc::Rc;

use super::agenda::Agenda;
use super::chance::Chance;
use super::data::Data;
use super::machine::{Machine, Memo};
use super::scalar::Scalar;
use super::stop::{Run, Stop, undefined};
use crate::system::{Binary, Clause, DefId, Expr, ExprKind, ProcId, Type, Unary};

/// What a power or a smooth function costs, in operations.
const FUNCTION_WORK: u64 = 10;

impl<N: Scalar, C: Chance<N>, A: Agenda<N>> Machine<'_, N, C, A> {
    /// The value of a numeric clause whose first slots hold `args`.
    pub fn read(&mut self, clause: &Clause, args: &[Data<N>]) -> Run<N> {
        self.enter(clause.frame, args);
        self.number(&clause.expr)
    }

    #[inline(always)]
    pub fn holds(&mut self, clause: &Clause, args: &[Data<N>]) -> Run<bool> {
        self.enter(clause.frame, args);
        self.truth(&clause.expr)
    }

    /// The first of the clauses that is false. Those after it are not read.
    pub fn first_false<'c>(&mut self, clauses: &'c [Clause]) -> Run<Option<&'c Clause>> {
        for clause in clauses {
            if !self.holds(clause, &[])? {
                return Ok(Some(clause));
            }
        }
        Ok(None)
    }

    /// The rate at which a procedure stands in the race: 0 unless it is a standing source.
    pub fn standing_rate(&mut self, proc: ProcId) -> Run<N> {
        let Some(clause) = &self.model.procs[proc].standing else { return Ok(N::zero()) };
        let rate = self.read(clause, &[])?;
        self.check_not_negative(&rate, "rate", clause.span)?;
        rate.stored()
    }

    /// A constant, or a finite number under a name. Most operands are such, and reading them cannot fail.
    #[inline(always)]
    fn leaf(&self, expr: &Expr) -> Option<N> {
        let named = match &expr.kind {
            ExprKind::Var(var) => &self.world.vars[*var],
            ExprKind::Number(value) => return Some(N::from_rat(value)),
            ExprKind::Param(param) => &self.params[*param],
            ExprKind::Local(slot) => &self.stack[self.base + slot],
            _ => return None,
        };
        if let Data::Number(number) = named { Some(number.clone()) } else { None }
    }

    /// A finite number. The commonest forms are kept apart from the rest, so that they are inlined.
    #[inline(always)]
    pub fn number(&mut self, expr: &Expr) -> Run<N> {
        if let Some(number) = self.leaf(expr) {
            return Ok(number);
        }
        self.work += 1;
        if let ExprKind::Sum(terms) = &expr.kind
            && let [a, b] = &terms[..]
            && let Some(a) = self.leaf(a)
            && let Some(b) = self.leaf(b)
        {
            return Ok(a.add(&b));
        }
        self.arithmetic(expr)
    }

    #[inline(never)]
    fn arithmetic(&mut self, expr: &Expr) -> Run<N> {
        match &expr.kind {
            ExprKind::Sum(terms) => {
                let Some((first, rest)) = terms.split_first() else { return Ok(N::zero()) };
                let mut sum = self.number(first)?;
                for term in rest {
                    sum = sum.add(&self.number(term)?);
                }
                Ok(sum)
            }
            ExprKind::Unary(Unary::Front, _) => finite(&self.compound(expr)?, expr),
            ExprKind::Unary(function, operand) => self.unary(*function, operand, expr),
            ExprKind::Binary(operator, a, b) => self.binary(*operator, a, b, expr),
            ExprKind::Now => Ok(self.world.now.clone()),
            _ => finite(&self.compound(expr)?, expr),
        }
    }

    #[inline(always)]
    pub fn truth(&mut self, expr: &Expr) -> Run<bool> {
        self.work += 1;
        if let ExprKind::Compare(relation, a, b) = &expr.kind
            && let Some(a) = self.leaf(a)
            && let Some(b) = self.leaf(b)
        {
            return Ok(relation.accepts(self.order(&a, &b)?));
        }
        self.logic(expr)
    }

    #[inline(never)]
    fn logic(&mut self, expr: &Expr) -> Run<bool> {
        match &expr.kind {
            ExprKind::Bool(truth) => Ok(*truth),
            ExprKind::Compare(relation, a, b) => Ok(relation.accepts(self.order_values(a, b)?)),
            ExprKind::Unary(Unary::Not, operand) => Ok(!self.truth(operand)?),
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                let decisive = matches!(expr.kind, ExprKind::Or(_));
                for operand in operands {
                    if self.truth(operand)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            _ => Ok(matches!(self.compound(expr)?, Data::Bool(true))),
        }
    }

    /// A value of any type, which may be infinite.
    pub fn value(&mut self, expr: &Expr) -> Run<Data<N>> {
        match expr.ty {
            Type::Bool => Ok(Data::Bool(self.truth(expr)?)),
            _ if is_plain(expr) => Ok(Data::Number(self.number(expr)?)),
            _ => self.compound(expr),
        }
    }

    /// The forms that pass a value on, whatever its type.
    #[inline(never)]
    fn compound(&mut self, expr: &Expr) -> Run<Data<N>> {
        self.work += 1;
        match &expr.kind {
            ExprKind::Param(param) => Ok(self.params[*param].clone()),
            ExprKind::Var(var) if self.chance.unlisted(*var).is_some() => Err(Stop::Undecided),
            ExprKind::Var(var) => Ok(self.world.vars[*var].clone()),
            ExprKind::Local(slot) => Ok(self.stack[self.base + slot].clone()),
            ExprKind::Call(def, args) => self.call(*def, args),
            ExprKind::Index(collection, index) => self.index(collection, index),
            ExprKind::Table(parts) => self.list(parts),
            ExprKind::Tuple(parts) => self.list(parts),
            ExprKind::Field(tuple, position) => match self.value(tuple)? {
                Data::List(parts) => Ok(parts[*position].clone()),
                _ => Err(Stop::Undecided),
            },
            ExprKind::Unary(Unary::Front, queue) => match self.fifo(queue)?.0 {
                Data::List(items) if !items.is_empty() => Ok(items[0].clone()),
                _ => undefined(expr.span, "`front` finds the queue empty"),
            },
            ExprKind::If(condition, yes, no) => {
                let branch = if self.truth(condition)? { yes } else { no };
                self.value(branch)
            }
            ExprKind::Min(operands) => self.extreme(Ordering::Less, operands, expr),
            ExprKind::Max(operands) => self.extreme(Ordering::Greater, operands, expr),
            ExprKind::Peek => self.next(0..self.model.procs.len()),
            ExprKind::OverQueue(quantifier, entries) => self.over_queue(*quantifier, entries),
            ExprKind::Observe(observer) => self.observe(observer),
            // What remains is `old`. It stands only in hints, and no obligation depends on those.
            _ => Err(Stop::Undecided),
        }
    }

    /// The entries that a FIFO shows, and the number of those that it does not.
    #[inline(always)]
    fn fifo(&mut self, queue: &Expr) -> Run<(Data<N>, Option<N>)> {
        if let ExprKind::Var(var) = queue.kind
            && let Some(unlisted) = self.chance.unlisted(var)
        {
            return Ok((self.world.vars[var].clone(), Some(unlisted)));
        }
        Ok((self.value(queue)?, None))
    }

    fn list(&mut self, parts: &[Expr]) -> Run<Data<N>> {
        Ok(Data::List(Rc::new(parts.iter().map(|part| self.finite_value(part)).collect::<Run<_>>()?)))
    }

    fn index(&mut self, collection: &Expr, index: &Expr) -> Run<Data<N>> {
        if let Some(entries) = self.table(collection)? {
            let position = self.position(index, 0, entries.len())?;
            return self.value(&entries[position]);
        }
        match (self.value(collection)?, &collection.ty) {
            (Data::List(items), _) => Ok(items[self.position(index, 0, items.len())?].clone()),
            (Data::Map(map), Type::Map(key, _)) => {
                let key = self.key(index, key)?.key()?;
                Ok(map.entries.get(&key).map_or(&map.default, |(_, entry)| entry).clone())
            }
            _ => Err(Stop::Undecided),
        }
    }

    /// The entries of a table or of one of its rows, so that one can be read without the others.
    fn table<'e>(&mut self, expr: &'e Expr) -> Run<Option<&'e [Expr]>> {
        match &expr.kind {
            ExprKind::Table(entries) => Ok(Some(entries)),
            ExprKind::Index(table, index) => {
                let Some(rows) = self.table(table)? else { return Ok(None) };
                let position = self.position(index, 0, rows.len())?;
                self.table(&rows[position])
            }
            _ => Ok(None),
        }
    }

    /// A key of a map whose keys have this type.
    pub(super) fn key(&mut self, key: &Expr, ty: &Type) -> Run<Data<N>> {
        let value = self.finite_value(key)?;
        if let (Data::Number(number), Type::Nat) = (&value, ty) {
            self.check_not_negative(number, "`nat` key", key.span)?;
        }
        Ok(value)
    }

    pub fn finite_value(&mut self, expr: &Expr) -> Run<Data<N>> {
        match self.value(expr)? {
            Data::Infinite => infinite(expr),
            value => Ok(value),
        }
    }

    fn order_values(&mut self, a: &Expr, b: &Expr) -> Run<Ordering> {
        Ok(match (self.value(a)?, self.value(b)?) {
            (Data::Number(a), Data::Number(b)) => self.order(&a, &b)?,
            (Data::Bool(a), Data::Bool(b)) => a.cmp(&b),
            (a, b) => matches!(a, Data::Infinite).cmp(&matches!(b, Data::Infinite)),
        })
    }

    #[inline(never)]
    fn unary(&mut self, function: Unary, operand: &Expr, expr: &Expr) -> Run<N> {
        let x = match function {
            Unary::Indicator => return Ok(if self.truth(operand)? { N::one() } else { N::zero() }),
            Unary::Len => {
                let (Data::List(items), unlisted) = self.fifo(operand)? else { return Err(Stop::Undecided) };
                let shown = N::from_f64(items.len() as f64);
                return Ok(match unlisted {
                    Some(unlisted) => shown.add(&unlisted),
                    None => shown,
                });
            }
            _ => self.number(operand)?,
        };
        match function {
            Unary::Neg => Ok(x.neg()),
            Unary::Abs => self.further(Ordering::Greater, x.neg(), x),
            Unary::Floor => self.floor(&x),
            Unary::Ceil => Ok(self.floor(&x.neg())?.neg()),
            Unary::Sqrt if self.sign(&x)?.is_lt() => {
                undefined(expr.span, format_args!("`sqrt` is taken of {x}"))
            }
            Unary::Ln if self.sign(&x)?.is_le() => undefined(expr.span, format_args!("`ln` is taken of {x}")),
            _ => {
                self.work += FUNCTION_WORK;
                x.apply(function)
            }
        }
    }

    #[inline(never)]
    fn binary(&mut self, operator: Binary, a: &Expr, b: &Expr, expr: &Expr) -> Run<N> {
        let (a, b) = (self.number(a)?, self.number(b)?);
        match operator {
            Binary::Mul => a.mul(&b),
            Binary::Div if self.sign(&b)?.is_eq() => undefined(expr.span, "the divisor is 0"),
            Binary::Div => a.div(&b),
            Binary::Mod if self.sign(&b)?.is_le() => {
                undefined(expr.span, format_args!("the divisor of `%` is {b}, which is not positive"))
            }
            Binary::Mod => {
                let rest = a.modulo(&b)?;
                let quotient = || a.to_f64() / b.to_f64();
                self.chance.note((quotient() - rest.to_f64() / b.to_f64()).round() as i64, quotient);
                Ok(rest)
            }
            Binary::Pow => self.power(&a, &b, expr),
        }
    }

    fn power(&mut self, a: &N, b: &N, expr: &Expr) -> Run<N> {
        self.work += FUNCTION_WORK;
        let whole = b.apply(Unary::Floor).and_then(|floor| floor.order(b)).map(Ordering::is_eq);
        if matches!(whole, Ok(true)) && self.sign(b)?.is_ge() {
            return a.pow(b);
        }
        match self.sign(a)? {
            Ordering::Less if !whole? => {
                undefined(expr.span, format_args!("{a} is raised to the power {b}, which is not whole"))
            }
            Ordering::Equal if self.sign(b)?.is_lt() => {
                undefined(expr.span, format_args!("0 is raised to the negative power {b}"))
            }
            _ => a.pow(b),
        }
    }

    fn floor(&mut self, x: &N) -> Run<N> {
        let floor = x.apply(Unary::Floor)?;
        self.chance.note(floor.to_f64() as i64, || x.to_f64());
        Ok(floor)
    }

    /// The one of two numbers that lies further in this direction.
    fn further(&mut self, direction: Ordering, a: N, b: N) -> Run<N> {
        if let Some(further) = a.further(&b, direction) {
            return Ok(further);
        }
        match self.order(&a, &b) {
            Ok(order) => Ok(if order == direction { a } else { b }),
            Err(Stop::Undecided) => a.hull(&b),
            Err(stop) => a.either(&b).ok_or(stop),
        }
    }

    fn extreme(
        &mut self,
        direction: Ordering,
        operands: &[(Option<Expr>, Expr)],
        expr: &Expr,
    ) -> Run<Data<N>> {
        let mut best = None;
        for (filter, operand) in operands {
            if let Some(filter) = filter
                && !self.truth(filter)?
            {
                continue;
            }
            let value =
                if direction.is_lt() { self.value(operand)? } else { Data::Number(self.number(operand)?) };
            best = Some(match (best, value) {
                (Some(Data::Number(a)), Data::Number(b)) => Data::Number(self.further(direction, a, b)?),
                (Some(best), Data::Infinite) => best,
                (_, value) => value,
            });
        }
        let name = if direction.is_lt() { "min" } else { "max" };
        best.map_or_else(|| undefined(expr.span, format_args!("`{name}` is taken of nothing")), Ok)
    }

    fn call(&mut self, def: DefId, args: &[Expr]) -> Run<Data<N>> {
        self.check_work(if N::RIGOROUS { 20 } else { 1 })?;
        let args = args.iter().map(|arg| self.value(arg)).collect::<Run<Vec<_>>>()?;
        let memo = &self.memos[def];
        if memo.epoch == self.epoch && memo.args.iter().zip(&args).all(|(a, b)| a.same(b)) {
            return Ok(memo.result.clone());
        }
        let body = &self.model.defs[def].body;
        let outer = std::mem::replace(&mut self.base, self.stack.len());
        self.stack.extend_from_slice(&args);
        self.stack.resize(self.base + body.frame.max(args.len()), Data::Infinite);
        let choices = self.chance.choices();
        let result = self.value(&body.expr)?;
        self.stack.truncate(self.base);
        self.base = outer;
        // A side that was chosen holds for these arguments, and not for all others with the same enclosures.
        if self.chance.choices() == choices {
            self.memos[def] = Memo { epoch: self.epoch, args, result: result.clone() };
        }
        Ok(result)
    }

    /// How far an index lies past `first`, which must be less than `count`.
    pub fn position(&mut self, index: &Expr, first: i64, count: usize) -> Run<usize> {
        let value = self.number(index)?;
        value.key()?;
        let offset = value.to_f64().round() - first as f64;
        if (0.0..count as f64).contains(&offset) {
            return Ok(offset as usize);
        }
        undefined(index.span, format_args!("the index is {value}, outside {first}..{}", first + count as i64))
    }
}

/// Whether the expression is a number that cannot be infinite, by its form alone.
#[inline]
fn is_plain(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(expr.ty, Type::Real | Type::Int | Type::Nat | Type::Enum(_))
        && matches!(expr.kind, Number(_) | Param(_) | Var(_) | Unary(..) | Binary(..) | Sum(_) | Now)
}

#[inline]
fn finite<N: Scalar>(value: &Data<N>, expr: &Expr) -> Run<N> {
    match value {
        Data::Number(number) => Ok(number.clone()),
        _ => infinite(expr),
    }
}

fn infinite<T>(expr: &Expr) -> Run<T> {
    undefined(expr.span, "this is infinite, since no such timed event is pending")
}
