//! Expressions over counters, flags and lengths, in a form that is read with machine integers. Where a value turns
//! out to be no small integer, a read gives none, and the interpreter takes over.

use std::rc::Rc;

use smallvec::SmallVec;

use super::calendar::Calendar;
use super::reads::Reads;
use crate::interpret::{Data, Machine, Mixed, Scalar};
use crate::simulate::random::Random;
use crate::system::{Compare, Expr, ExprKind, Type, Unary, VarId};

pub type Simulator<'a> = Machine<'a, Mixed, Random, Calendar>;

/// A variable, or an entry of an array. A boolean counts as 0 or 1, and a queue as its length.
#[derive(Clone, Copy)]
pub struct Counter {
    pub var: VarId,
    pub entry: Option<u32>,
}

/// A constant, with a counter added to it or not.
#[derive(Clone, Copy)]
pub struct Offset {
    counter: Option<Counter>,
    constant: i64,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    left: Counter,
    right: Offset,
    /// One bit each for greater, equal and less.
    orders: u8,
}

/// Comparisons that must all hold.
pub struct Conjunction(SmallVec<[Comparison; 1]>);

/// The value of an expression that is the same, and defined, throughout a run.
pub fn constant(machine: &mut Simulator, expr: &Expr) -> Option<Mixed> {
    Reads::of(machine.model, expr).is_constant().then_some(())?;
    machine.enter(0, &[]);
    match machine.value(expr).ok()? {
        Data::Number(number) => Some(number),
        Data::Bool(truth) => Some(Mixed::from_f64(f64::from(truth))),
        _ => None,
    }
}

impl Counter {
    /// A variable with a path into it, if that is empty or one constant index of an array.
    pub fn at(machine: &mut Simulator, var: VarId, path: &[Expr]) -> Option<Self> {
        let entry = match (path, &machine.model.vars[var].ty) {
            ([], _) => None,
            ([index], Type::Array(_, size)) => {
                let entry = u32::try_from(constant(machine, index)?.as_whole()?).ok();
                Some(entry.filter(|entry| (*entry as usize) < *size)?)
            }
            _ => return None,
        };
        Some(Self { var, entry })
    }

    pub fn new(machine: &mut Simulator, expr: &Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::Var(var) => Self::at(machine, *var, &[]),
            ExprKind::Unary(Unary::Len | Unary::Indicator, operand) => Self::new(machine, operand),
            ExprKind::Index(array, index) => {
                let ExprKind::Var(var) = array.kind else { return None };
                Self::at(machine, var, std::slice::from_ref(index))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn read(self, vars: &[Data<Mixed>]) -> Option<i64> {
        let cell = match (self.entry, &vars[self.var]) {
            (None, Data::Number(number)) => return number.as_whole(),
            (Some(entry), Data::List(items)) => &items[entry as usize],
            (_, cell) => cell,
        };
        match cell {
            Data::Number(number) => number.as_whole(),
            Data::Bool(truth) => Some(i64::from(*truth)),
            Data::List(items) => Some(items.len() as i64),
            _ => None,
        }
    }

    /// Gives it a value, unless it is a whole collection or lies in one that is shared.
    #[inline(always)]
    pub fn write(self, vars: &mut [Data<Mixed>], value: i64) -> Option<()> {
        let cell = match (self.entry, &mut vars[self.var]) {
            (Some(entry), Data::List(items)) => &mut Rc::get_mut(items)?[entry as usize],
            (_, cell) => cell,
        };
        match cell {
            Data::Number(number) => *number = Mixed::whole(value),
            Data::Bool(truth) => *truth = value != 0,
            _ => return None,
        }
        Some(())
    }
}

impl Offset {
    pub fn new(machine: &mut Simulator, expr: &Expr) -> Option<Self> {
        let terms = if let ExprKind::Sum(terms) = &expr.kind { terms } else { std::slice::from_ref(expr) };
        let mut sum = Self { counter: None, constant: 0 };
        for term in terms {
            match constant(machine, term) {
                Some(value) => sum.constant = sum.constant.checked_add(value.as_whole()?)?,
                None if sum.counter.is_none() => sum.counter = Some(Counter::new(machine, term)?),
                None => return None,
            }
        }
        Some(sum)
    }

    #[inline(always)]
    pub fn read(&self, vars: &[Data<Mixed>]) -> Option<i64> {
        self.counter.map_or(Some(self.constant), |counter| counter.read(vars)?.checked_add(self.constant))
    }
}

impl Comparison {
    pub fn new(machine: &mut Simulator, expr: &Expr) -> Option<Self> {
        let (left, right, orders) = match &expr.kind {
            ExprKind::Compare(relation, a, b) => {
                (Counter::new(machine, a)?, Offset::new(machine, b)?, orders(*relation))
            }
            ExprKind::Unary(Unary::Not, operand) => {
                return Self::new(machine, operand)
                    .map(|opposite| Self { orders: !opposite.orders, ..opposite });
            }
            _ => (Counter::new(machine, expr)?, Offset { counter: None, constant: 0 }, orders(Compare::Ne)),
        };
        Some(Self { left, right, orders })
    }

    #[inline(always)]
    pub fn holds(&self, vars: &[Data<Mixed>]) -> Option<bool> {
        let order = self.left.read(vars)?.cmp(&self.right.read(vars)?);
        Some(self.orders >> (order as i8 + 1) & 1 == 1)
    }
}

fn orders(relation: Compare) -> u8 {
    match relation {
        Compare::Eq => 0b010,
        Compare::Ne => 0b101,
        Compare::Lt => 0b001,
        Compare::Le => 0b011,
        Compare::Gt => 0b100,
        Compare::Ge => 0b110,
    }
}

/// The operands of an `&&`, or the expression alone.
pub fn conjuncts(expr: &Expr) -> &[Expr] {
    if let ExprKind::And(operands) = &expr.kind { operands } else { std::slice::from_ref(expr) }
}

impl Conjunction {
    pub fn new(machine: &mut Simulator, conjuncts: &[Expr]) -> Option<Self> {
        conjuncts.iter().map(|each| Comparison::new(machine, each)).collect::<Option<_>>().map(Self)
    }

    #[inline(always)]
    pub fn holds(&self, vars: &[Data<Mixed>]) -> Option<bool> {
        let mut all = true;
        for comparison in &self.0 {
            all &= comparison.holds(vars)?;
        }
        Some(all)
    }
}
