//! The values of clauses and witnesses, where they are read and where a step ends.

use crate::system::{Compare, Function, Operand, Test, Type};
use crate::term::{Bool, Domain, Num, Role, Symbol};
use crate::wp::{Arrival, Context, Reading, State};

/// A witness where a step ends.
#[derive(Clone, Copy)]
pub struct After {
    /// That the state lies in the witness's target set.
    pub on_target: Bool,
    /// What it counts as there.
    pub rest: Num,
    /// Its clause, and that the clause is defined. Without a clause, the state is on the target.
    pub written: Option<(Num, Bool)>,
}

impl After {
    pub fn of(cx: &Context, function: &Function, arrival: &Arrival) -> Self {
        let left = Reading::between(arrival.left.clone());
        let mut after = Self { on_target: Bool::truth(false), rest: Num::zero(), written: None };
        let piece = function.piece(arrival.at.proc);
        if let Some(exempt) = piece.and_then(|piece| piece.exempt.as_ref()) {
            after.on_target = arrival.at.all(cx, [exempt]).0;
        }
        for stop in function.stops.iter().rev() {
            // With `at` blocks, the outcomes are already split by the goal.
            let holds = if function.is_per_proc() { arrival.goal } else { left.all(cx, [&stop.condition]).0 };
            after = after.stopped(holds, left.number(cx, &stop.value).0);
        }
        let piece = piece.filter(|_| !after.on_target.is_true());
        Self { written: piece.map(|piece| arrival.at.number(cx, &piece.value)), ..after }
    }

    /// The same, except that it counts as `value` wherever a condition holds.
    pub(super) fn stopped(self, condition: Bool, value: Num) -> Self {
        let rest = if self.on_target.is_false() { value } else { Num::ite(condition, value, self.rest) };
        Self { on_target: condition | self.on_target, rest, ..self }
    }

    pub fn value(self) -> Num {
        self.written.map_or(self.rest, |(value, _)| Num::ite(self.on_target, self.rest, value))
    }

    pub fn is_at_most(self, level: Num) -> Bool {
        self.on_target
            .select(self.rest.le(level), self.written.map_or(self.rest, |(value, _)| value).le(level))
    }

    /// That the clause alone is less than the witness, or undefined.
    pub fn undercuts(self) -> Bool {
        self.written
            .map_or(Bool::truth(false), |(value, defined)| self.on_target & !(defined & value.ge(self.rest)))
    }
}

/// A witness where a step starts, outside its stops and its exempt set.
pub fn before(cx: &Context, function: &Function, at: &Reading) -> Num {
    function.piece(at.proc).map_or_else(Num::zero, |piece| at.number(cx, &piece.value).0)
}

/// An arbitrary r ≥ 0. It is the same unknown for all the operands of a requirement.
pub fn level() -> Num {
    thread_local!(static LEVEL: Symbol = Symbol::new("r", "r", Domain::NonNeg, Role::State));
    LEVEL.with(|level| level.num())
}

/// Where a function of the level is read.
fn at_level(cx: &Context, r: Num) -> Reading {
    Reading { state: State::initial(&cx.system.model), proc: None, args: vec![r.into()] }
}

/// A numeric operand, and that reading it is defined.
pub fn number(cx: &Context, at: &Reading, operand: &Operand) -> (Num, Bool) {
    if operand.takes_level {
        at_level(cx, level()).number(cx, &operand.clause)
    } else {
        at.number(cx, &operand.clause)
    }
}

pub fn is_defined(cx: &Context, at: &Reading, operand: &Operand) -> Bool {
    if operand.clause.expr.ty == Type::Bool {
        at.all(cx, [&operand.clause]).1
    } else {
        number(cx, at, operand).1
    }
}

pub fn test(cx: &Context, at: &Reading, test: &Test) -> Bool {
    match test {
        Test::Is(operand, value) => at.all(cx, [&operand.clause]).0.negated_if(!value),
        Test::Compare(a, relation, b) => compare(number(cx, at, a).0, *relation, number(cx, at, b).0),
        Test::Pending => at.state.has_pending(),
    }
}

pub fn compare(a: Num, relation: Compare, b: Num) -> Bool {
    match relation {
        Compare::Eq => a.equals(b),
        Compare::Ne => !a.equals(b),
        Compare::Lt => a.lt(b),
        Compare::Le => a.le(b),
        Compare::Gt => a.gt(b),
        Compare::Ge => a.ge(b),
    }
}
