//! The value of an expression in a symbolic state, and the condition under which reading it is defined.

use rustc_hash::FxHashMap;

use super::queue::Entry;
use super::value::Extended;
use super::{Context, Dequeued, State, Value};
use crate::system::{
    Binary, Clause, Compare, DefId, Expr, ExprKind, Observer, Pending, ProcId, Quantifier, Target, Type,
    Unary,
};
use crate::term::{Bool, Func, Num};

pub(super) type Calls = FxHashMap<(DefId, Vec<Value>), (Value, Bool)>;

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
    cx: &'a Context<'a>,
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

    fn state(&mut self) -> &'a State {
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
                let (base, key) = (self.value(base, frame), self.number(key, frame));
                self.need(base.has(key));
                base.entry(key)
            }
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
            ExprKind::Old(operand) => {
                self.has_read_state = true;
                let (value, defined) =
                    Reader::new(self.cx, self.old).apart(|reader| reader.value(operand, frame));
                self.need(defined);
                value
            }
            _ => todo!(),
        }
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
            _ => todo!(),
        };
        number.into()
    }

    fn binary(&mut self, operator: Binary, a: Num, b: Num, b_is_whole: bool) -> Num {
        let (defined, value) = match operator {
            Binary::Mul => return a * b,
            Binary::Div => (!b.equals(0), a / b),
            Binary::Mod => (b.gt(0), a.modulo(b)),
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

    /// The procedures that a target may mean, each with the condition that it does.
    pub fn members(&mut self, target: &Target, frame: &mut [Value]) -> Vec<(ProcId, Bool)> {
        let family = &self.cx.system.model.families[target.family];
        let procs = family.members.clone();
        let Some(index) = &target.index else { return procs.map(|proc| (proc, Bool::truth(true))).collect() };
        let offset = self.number(index, frame) - family.first_index.unwrap_or(0);
        self.need(offset.ge(0) & offset.lt(procs.len() as i64));
        let known = offset.as_small();
        let candidates = procs.zip(0..).filter(|(_, at)| known.is_none_or(|known| known == *at));
        candidates
            .map(|(proc, at)| (proc, offset.equals(at)))
            .filter(|(_, meant)| !meant.is_false())
            .collect()
    }

    fn observe(&mut self, observer: &Observer, frame: &mut [Value]) -> Value {
        let state = self.state();
        let total = |members: Vec<(ProcId, Bool)>, of: fn(&super::queue::Pending) -> Num| {
            Num::sum(members.into_iter().map(|(proc, meant)| meant.indicator() * of(&state.pending[proc])))
                .into()
        };
        match observer {
            Observer::Count(target) => total(self.members(target, frame), |pending| pending.count()),
            Observer::Rate(target) => total(self.members(target, frame), |pending| pending.rate()),
            Observer::Next(target) => Value::Number(state.next(&self.members(target, frame))),
            Observer::Before(a, b) => {
                Value::Bool(state.before(&self.members(a, frame), &self.members(b, frame)))
            }
            Observer::Over(quantifier, over) => {
                let members = self.members(&over.target, frame).into_iter();
                let parts = members.flat_map(|(proc, meant)| {
                    let parts = self.guarded(meant, |this| this.over(*quantifier, over, proc, frame));
                    parts.into_iter().map(move |(count, value)| (meant.indicator() * count, value))
                });
                let parts: Vec<(Num, Num)> = parts.collect();
                let found = || Bool::any(parts.iter().map(|&(count, found)| count.ge(1) & found.gt(0)));
                match quantifier {
                    Quantifier::Sum => Num::sum(parts.iter().map(|&(count, value)| count * value)).into(),
                    Quantifier::Any => Value::Bool(found()),
                    Quantifier::All => Value::Bool(!found()),
                }
            }
        }
    }

    /// The terms of a sum over what is pending for `proc`, each with its multiplicity. Under `any` a term
    /// counts the events that pass, and under `all` those that do not.
    fn over(
        &mut self,
        quantifier: Quantifier,
        over: &Pending,
        proc: ProcId,
        frame: &mut [Value],
    ) -> Vec<(Num, Num)> {
        let index = self.cx.system.model.family_of(proc).1;
        let mut term = |this: &mut Self, entry: &Entry| {
            over.index.iter().zip(index).for_each(|(slot, index)| frame[*slot] = Num::from(index).into());
            over.args.iter().zip(&entry.args).for_each(|(slot, arg)| frame[*slot] = arg.clone());
            over.time.iter().for_each(|slot| frame[*slot] = entry.measure.into());
            this.apart(|this| {
                let filter =
                    over.filter.as_ref().map_or(Bool::truth(true), |filter| this.bool(filter, frame));
                this.guarded(filter, |this| match quantifier {
                    Quantifier::Sum => filter.indicator() * this.number(&over.body, frame),
                    Quantifier::Any => (filter & this.bool(&over.body, frame)).indicator(),
                    Quantifier::All => (filter & !this.bool(&over.body, frame)).indicator(),
                })
            })
        };
        let pending = &self.state.pending[proc];
        let events = pending.events().map(|event| (event.present.indicator(), event.time, &event.args));
        let sources = pending.sources.iter().map(|sources| (sources.count, sources.rate, &sources.args));
        let mut terms = Vec::new();
        for (count, measure, args) in events.chain(sources) {
            let (value, defined) = term(self, &Entry { measure, args: args.clone() });
            self.need(count.ge(1).implies(defined));
            terms.push((count, value));
        }
        for pool in pending.pools() {
            let [value, undefined] = pool.sums(|entry| {
                let (value, defined) = term(self, entry);
                [value, (!defined).indicator()]
            });
            self.need(undefined.le(0));
            terms.push((1.into(), value));
        }
        terms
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
