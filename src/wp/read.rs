//! The value of an expression in a symbolic state, and the condition under which reading it is defined.

use std::sync::Arc;

use super::context::{Calls, Context};
use super::extended::Extended;
use super::state::{Dequeued, State};
use super::value::Value;
use crate::system::{Binary, Clause, Compare, DefId, Expr, ExprKind, ProcId, Type, Unary};
use crate::term::{Bool, Func, Num};

/// A frame of `size` slots that starts with `args`.
pub(super) fn frame(args: &[Value], size: usize) -> Vec<Value> {
    let mut frame = args.to_vec();
    frame.resize(size.max(args.len()), Num::zero().into());
    frame
}

/// A place where clauses are read: between events, or as a procedure is about to run.
#[derive(Clone)]
pub struct Reading {
    pub state: State,
    pub proc: Option<ProcId>,
    pub args: Vec<Value>,
}

impl From<Dequeued> for Reading {
    fn from(Dequeued { proc, args, state }: Dequeued) -> Self {
        Self { state, proc: Some(proc), args }
    }
}

/// Each method returns a value, and that reading it is defined.
impl Reading {
    pub fn between(state: State) -> Self {
        Self { state, proc: None, args: Vec::new() }
    }

    pub fn number(&self, cx: &Context, clause: &Clause) -> (Num, Bool) {
        Reader::new(cx, &self.state)
            .apart(|reader| reader.number(&clause.expr, &mut frame(&self.args, clause.frame)))
    }

    /// The conjunction of some clauses, each read only where those before it hold.
    pub fn all<'c>(&self, cx: &Context, clauses: impl IntoIterator<Item = &'c Clause>) -> (Bool, Bool) {
        Reader::new(cx, &self.state).apart(|reader| {
            reader.conjunction(clauses, |reader, clause| {
                reader.bool(&clause.expr, &mut frame(&self.args, clause.frame))
            })
        })
    }

    /// That a descent hint is defined and holds on the state that a body leaves, with this as the old state.
    pub fn hint(&self, cx: &Context, clause: &Clause, left: &State) -> Bool {
        let mut reader = Reader { old: &self.state, ..Reader::new(cx, left) };
        let (holds, defined) =
            reader.apart(|reader| reader.bool(&clause.expr, &mut frame(&self.args, clause.frame)));
        defined & holds
    }
}

pub(super) struct Reader<'a> {
    pub cx: &'a Context<'a>,
    state: &'a State,
    old: &'a State,
    /// What must hold for everything read so far to be defined.
    needs: Vec<Bool>,
    calls: Calls,
    has_read_state: bool,
}

impl<'a> Reader<'a> {
    pub fn new(cx: &'a Context<'a>, state: &'a State) -> Self {
        Self { cx, state, old: state, needs: Vec::new(), calls: Calls::default(), has_read_state: false }
    }

    pub fn need(&mut self, condition: Bool) {
        self.needs.push(condition);
    }

    /// Reads, and returns what that needs instead of noting it.
    pub fn apart<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Bool) {
        let start = self.needs.len();
        let value = read(self);
        (value, Bool::all(self.needs.drain(start..)))
    }

    /// Reads only where `guard` holds.
    pub fn guarded<T>(&mut self, guard: Bool, read: impl FnOnce(&mut Self) -> T) -> T {
        let (value, defined) = self.apart(read);
        self.need(guard.implies(defined));
        value
    }

    fn conjunction<P>(
        &mut self,
        parts: impl IntoIterator<Item = P>,
        mut read: impl FnMut(&mut Self, P) -> Bool,
    ) -> Bool {
        let mut earlier = Vec::new();
        for part in parts {
            let (value, defined) = self.apart(|this| read(this, part));
            if !defined.is_true() {
                self.need(Bool::all(earlier.iter().copied()).implies(defined));
            }
            if value.is_false() {
                return value;
            }
            earlier.push(value);
        }
        Bool::all(earlier)
    }

    pub fn state(&mut self) -> &'a State {
        self.has_read_state = true;
        self.state
    }

    pub fn bool(&mut self, expr: &Expr, frame: &mut [Value]) -> Bool {
        self.value(expr, frame).bool()
    }

    /// A finite number, or a boolean as 0 or 1.
    pub fn number(&mut self, expr: &Expr, frame: &mut [Value]) -> Num {
        self.finite(expr, frame).scalar()
    }

    /// A value that is not +∞.
    pub fn finite(&mut self, expr: &Expr, frame: &mut [Value]) -> Value {
        match self.value(expr, frame) {
            Value::Number(Extended { infinite, value }) if !infinite.is_false() => {
                self.need(!infinite);
                value.into()
            }
            value => value,
        }
    }

    pub fn value(&mut self, expr: &Expr, frame: &mut [Value]) -> Value {
        match &expr.kind {
            ExprKind::Number(value) => Num::from(value.clone()).into(),
            ExprKind::Bool(value) => Value::Bool(Bool::truth(*value)),
            ExprKind::Param(id) => self.cx.params[*id].clone(),
            ExprKind::Var(id) => self.state().vars[*id].clone(),
            ExprKind::Local(slot) => frame[*slot].clone(),
            ExprKind::Call(id, args) => {
                let args = args.iter().map(|arg| self.value(arg, frame)).collect();
                self.call(*id, args)
            }
            ExprKind::Index(base, key) => {
                let (entries, key) = (self.value(base, frame), self.number(key, frame));
                self.need(is_key(&base.ty, key));
                entries.entry(key)
            }
            ExprKind::Table(entries) => self.table(entries),
            ExprKind::Tuple(parts) => parts.iter().map(|part| self.finite(part, frame)).collect(),
            ExprKind::Field(tuple, at) => self.value(tuple, frame).entry((*at as i64).into()),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, frame),
            ExprKind::Binary(operator, a, b) => {
                let is_whole = b.ty != Type::Real;
                let (a, b) = (self.number(a, frame), self.number(b, frame));
                self.binary(*operator, a, b, is_whole).into()
            }
            ExprKind::Sum(terms) => Num::sum(terms.iter().map(|term| self.number(term, frame))).into(),
            ExprKind::Compare(operator, a, b) => {
                Value::Bool(compare(*operator, &self.value(a, frame), &self.value(b, frame)))
            }
            ExprKind::And(parts) => Value::Bool(self.conjunction(parts, |this, part| this.bool(part, frame))),
            ExprKind::Or(parts) => {
                Value::Bool(!self.conjunction(parts, |this, part| !this.bool(part, frame)))
            }
            ExprKind::If(condition, a, b) => match self.bool(condition, frame) {
                decided if decided.as_constant().is_some() => {
                    self.value(if decided.is_true() { a } else { b }, frame)
                }
                open => {
                    let a = self.guarded(open, |this| this.value(a, frame));
                    Value::select(open, &a, &self.guarded(!open, |this| this.value(b, frame)))
                }
            },
            ExprKind::Min(entries) => {
                Value::Number(self.least(entries, frame, |this, e, f| this.value(e, f)))
            }
            ExprKind::Max(entries) => {
                (-self.least(entries, frame, |this, e, f| (-this.number(e, f)).into()).value).into()
            }
            ExprKind::Now => self.state().now.into(),
            ExprKind::Peek => Value::Number(self.state().peek()),
            ExprKind::Observe(observer) => self.observe(observer, frame),
            ExprKind::OverQueue(quantifier, over) => self.over_queue(*quantifier, over, frame),
            ExprKind::Old(operand) => {
                self.has_read_state = true;
                let (value, defined) =
                    Reader::new(self.cx, self.old).apart(|reader| reader.value(operand, frame));
                self.need(defined);
                value
            }
        }
    }

    fn table(&mut self, entries: &Arc<[Expr]>) -> Value {
        if let Some((_, known)) = self.cx.tables.borrow().get(&entries.as_ptr()) {
            return known.clone();
        }
        let value: Value = entries.iter().map(|entry| self.value(entry, &mut [])).collect();
        self.cx.tables.borrow_mut().insert(entries.as_ptr(), (entries.clone(), value.clone()));
        value
    }

    fn call(&mut self, id: DefId, args: Vec<Value>) -> Value {
        let key = (id, args);
        let constant = self.cx.constants.borrow().get(&key).cloned();
        let known =
            constant.or_else(|| self.calls.get(&key).cloned().inspect(|_| self.has_read_state = true));
        let (value, defined) = known.unwrap_or_else(|| {
            let body = &self.cx.system.model.defs[id].body;
            let had_read_state = std::mem::take(&mut self.has_read_state);
            let result = self.apart(|this| this.value(&body.expr, &mut frame(&key.1, body.frame)));
            if self.has_read_state {
                self.calls.insert(key, result.clone());
            } else {
                self.cx.constants.borrow_mut().insert(key, result.clone());
            }
            self.has_read_state |= had_read_state;
            result
        });
        self.need(defined);
        value
    }

    fn unary(&mut self, operator: Unary, operand: &Expr, frame: &mut [Value]) -> Value {
        let operand = self.finite(operand, frame);
        let x = || operand.scalar();
        let number = match operator {
            Unary::Not => return Value::Bool(!operand.bool()),
            Unary::Front => {
                self.need(operand.fifo().len.ge(1));
                return operand.fifo().front();
            }
            Unary::Len => operand.fifo().len,
            Unary::Indicator => x(),
            Unary::Neg => -x(),
            Unary::Abs => Num::ite(x().ge(0), x(), -x()),
            Unary::Floor => x().floor(),
            Unary::Ceil => x().ceil(),
            Unary::Exp => x().exp(),
            Unary::NormalCdf => x().func(Func::NormalCdf),
            Unary::NormalPdf => x().func(Func::NormalPdf),
            Unary::Sqrt => {
                self.need(x().ge(0));
                x().func(Func::Sqrt)
            }
            Unary::Ln => {
                self.need(x().gt(0));
                x().func(Func::Ln)
            }
        };
        number.into()
    }

    fn binary(&mut self, operator: Binary, a: Num, b: Num, b_is_whole: bool) -> Num {
        let (defined, value) = match operator {
            Binary::Mul => return a * b,
            Binary::Div => (!b.equals(0), a / b),
            Binary::Mod => (b.gt(0), a.modulo(b)),
            Binary::Pow if b.as_small().is_some_and(|power| power >= 0) => return a.pow(b),
            Binary::Pow => {
                let whole = Bool::truth(b_is_whole) | b.floor().equals(b);
                (Bool::any([a.gt(0), a.ge(0) & b.ge(0), whole & (b.ge(0) | a.lt(0))]), a.pow(b))
            }
        };
        self.need(defined);
        value
    }

    /// The least of the values that `read` gives for the entries whose filter holds.
    fn least(
        &mut self,
        entries: &[(Option<Expr>, Expr)],
        frame: &mut [Value],
        read: impl Fn(&mut Self, &Expr, &mut [Value]) -> Value,
    ) -> Extended {
        let (mut least, mut filters) = (Extended::infinity(), Vec::new());
        for (filter, expr) in entries {
            let filter = filter.as_ref().map_or(Bool::truth(true), |filter| self.bool(filter, frame));
            let value = self.guarded(filter, |this| read(this, expr, frame)).extended();
            least = least.min(Extended { infinite: !filter | value.infinite, ..value });
            filters.push(filter);
        }
        self.need(Bool::any(filters));
        least
    }
}

/// That `key`, which has the right type but for its sign, leads somewhere in an array or a map of this type.
pub(super) fn is_key(ty: &Type, key: Num) -> Bool {
    match ty {
        Type::Array(_, size) if key.as_small().is_some_and(|at| (0..*size as i64).contains(&at)) => {
            Bool::truth(true)
        }
        Type::Array(_, size) => key.ge(0) & key.lt(*size as i64),
        Type::Map(keys, _) if **keys == Type::Nat => key.ge(0),
        _ => Bool::truth(true),
    }
}

fn compare(operator: Compare, a: &Value, b: &Value) -> Bool {
    if let (Value::Bool(a), Value::Bool(b)) = (a, b) {
        return a.iff(*b).negated_if(operator == Compare::Ne);
    }
    let (a, b) = (a.extended(), b.extended());
    match operator {
        Compare::Eq => a.equals(b),
        Compare::Ne => !a.equals(b),
        Compare::Le => a.at_most(b),
        Compare::Ge => b.at_most(a),
        Compare::Lt => !b.at_most(a),
        Compare::Gt => !a.at_most(b),
    }
}
