//! Unknowns for tests, and random terms whose values are worked out apart from the constructors.

use std::cmp::Ordering;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Bool, Domain, Func, Num, Role, Symbol, Valuation};
use crate::number::{Interval, Rat};

pub fn unknown(name: &str, domain: Domain) -> Num {
    Symbol::new(format!("var.{name}"), name, domain, Role::State).num()
}

pub fn param(name: &str, domain: Domain) -> Num {
    Symbol::new(format!("param.{name}"), name, domain, Role::Param).num()
}

/// How many rounds a property test runs: `quick`, times the value of `DESVC_TEST_SCALE`.
pub fn rounds(quick: u64) -> std::ops::Range<u64> {
    0..quick * std::env::var("DESVC_TEST_SCALE").ok().and_then(|scale| scale.parse().ok()).unwrap_or(1)
}

/// Whether two enclosures can be of one number.
pub fn overlap(a: &Interval, b: &Interval) -> bool {
    a.lo() <= b.hi() && b.lo() <= a.hi()
}

fn zero() -> Interval {
    Interval::point(Rat::ZERO)
}

fn quotient(x: &Interval, y: &Interval) -> Option<Interval> {
    if y.sign()?.is_eq() { Some(zero()) } else { x.div(y) }
}

fn power(x: &Interval, y: &Interval) -> Option<Interval> {
    let has_no_value = match x.sign()? {
        Ordering::Less => !y.exact()?.is_int(),
        Ordering::Equal => y.sign()?.is_lt(),
        Ordering::Greater => false,
    };
    if has_no_value { Some(zero()) } else { x.pow(y) }
}

fn function(func: Func, x: &Interval) -> Option<Interval> {
    match func {
        Func::Ln | Func::Sqrt if x.sign()?.is_le() => Some(zero()),
        _ => func.enclose(x),
    }
}

/// Draws terms over a few unknowns, each with its value at one point. Outside its domain an operation has the value
/// that terms give it. The value is None where enclosures do not decide it.
pub struct Draw {
    pub random: Xoshiro256PlusPlus,
    pub point: Valuation,
    pub unknowns: Vec<Symbol>,
    bit: Symbol,
    table: Symbol,
    /// Earlier terms come again, so that there is something to cancel.
    nums: Vec<(Num, Option<Interval>)>,
    bools: Vec<(Bool, Option<bool>)>,
}

thread_local! {
    static SYMBOLS: [Symbol; 8] = [
        ("a", Domain::Real, Role::Param),
        ("b", Domain::Positive, Role::Param),
        ("x", Domain::Real, Role::State),
        ("t", Domain::NonNeg, Role::State),
        ("k", Domain::Int, Role::State),
        ("n", Domain::Nat, Role::State),
        ("flag", Domain::Bit, Role::State),
        ("table", Domain::Nat, Role::State),
    ]
    .map(|(name, domain, role)| Symbol::new(name, name, domain, role));
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        let [unknowns @ .., bit, table] = SYMBOLS.with(|symbols| *symbols);
        let mut draw = Self {
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            point: Valuation::default(),
            unknowns: unknowns.to_vec(),
            bit,
            table,
            nums: Vec::new(),
            bools: Vec::new(),
        };
        draw.point = draw.another_point();
        draw
    }

    /// Values are small, so that ties and zeros are common.
    pub fn value(&mut self, domain: Domain) -> Rat {
        let top = match domain {
            Domain::Real | Domain::Int => self.random.random_range(-3..=3),
            Domain::NonNeg | Domain::Nat => self.random.random_range(0..=3),
            Domain::Positive => self.random.random_range(1..=4),
            Domain::Bit => self.random.random_range(0..=1),
        };
        Rat::from(top) / Rat::from(if domain.is_integer() { 1 } else { self.random.random_range(1..=2) })
    }

    pub fn another_point(&mut self) -> Valuation {
        let mut point = Valuation::default();
        for symbol in self.unknowns.clone().into_iter().chain([self.bit]) {
            point.set(symbol, self.value(symbol.domain()));
        }
        for key in -1..3 {
            point.entries.insert((self.table, vec![key.into()]), self.value(Domain::Nat));
        }
        point
    }

    pub fn num(&mut self, depth: u32) -> (Num, Option<Interval>) {
        let drawn = match self.random.random_range(if depth == 0 { 0..4 } else { 2..22 }) {
            0 => {
                let value = self.value(Domain::Real);
                (value.clone().into(), Some(Interval::point(value)))
            }
            3 if !self.nums.is_empty() => return self.nums.choose(&mut self.random).unwrap().clone(),
            1..=3 => {
                let symbol = *self.unknowns.choose(&mut self.random).unwrap();
                (symbol.num(), Some(Interval::point(self.point.get(symbol, &[]))))
            }
            4..=14 => self.binary(depth - 1),
            15..=18 => self.unary(depth - 1),
            19 => {
                let (condition, holds) = self.bool(depth - 1);
                (condition.indicator(), holds.map(|holds| Interval::point(u8::from(holds).into())))
            }
            _ => {
                let ((condition, holds), a, b) =
                    (self.bool(depth - 1), self.num(depth - 1), self.num(depth - 1));
                (Num::ite(condition, a.0, b.0), holds.and_then(|holds| if holds { a.1 } else { b.1 }))
            }
        };
        let drawn = (drawn.0, drawn.1.filter(|value| value.to_f64().abs() < 1e6));
        if super::Parts::of_num(drawn.0).size() < 12 {
            self.nums.push(drawn.clone());
        }
        drawn
    }

    fn binary(&mut self, depth: u32) -> (Num, Option<Interval>) {
        let ((a, x), (b, y)) = (self.num(depth), self.num(depth));
        let with = |op: fn(&Interval, &Interval) -> Option<Interval>| op(x.as_ref()?, y.as_ref()?);
        match self.random.random_range(0..13) {
            0 | 1 => (a + b, with(|x, y| Some(x + y))),
            2 | 3 => (a - b, with(|x, y| Some(x - y))),
            4..=6 => (a * b, with(|x, y| Some(x * y))),
            7 | 8 => (a / b, with(quotient)),
            9 => (a.min(b), with(|x, y| Some(x.min(y)))),
            10 => (a.max(b), with(|x, y| Some(x.max(y)))),
            11 if b.terms().len() == 1
                && a.terms().len() <= 2
                && b.as_small().is_none_or(|k| k.abs() < 4) =>
            {
                (a.pow(b), with(|x, y| power(x, y).filter(|_| y.to_f64().abs() < 20.0)))
            }
            _ => (a.modulo(b), with(|x, y| Some(x - &(y * &quotient(x, y)?.floor())))),
        }
    }

    fn unary(&mut self, depth: u32) -> (Num, Option<Interval>) {
        use Func::{Exp, Floor, Ln, NormalCdf, NormalPdf, Sqrt};
        let (a, x) = self.num(depth);
        match [Exp, Exp, Ln, Ln, Sqrt, Floor, NormalCdf, NormalPdf].get(self.random.random_range(0..10)) {
            Some(func) => {
                (a.func(*func), x.filter(|x| x.to_f64().abs() < 20.0).and_then(|x| function(*func, &x)))
            }
            None if self.random.random() => (a.ceil(), x.map(|x| -&(-&x).floor())),
            None => {
                let entry =
                    |key: &Rat| Interval::point(self.point.get(self.table, std::slice::from_ref(key)));
                (Num::apply(self.table, vec![a]), x.as_ref().and_then(Interval::exact).map(entry))
            }
        }
    }

    pub fn bool(&mut self, depth: u32) -> (Bool, Option<bool>) {
        let drawn = match self.random.random_range(0..if depth == 0 { 9 } else { 13 }) {
            0 => (self.bit.num().as_bool(), Some(self.point.get(self.bit, &[]).is_one())),
            1 | 2 if !self.bools.is_empty() => return *self.bools.choose(&mut self.random).unwrap(),
            1..=8 => {
                let ((a, x), (b, y)) = (self.num(depth), self.num(depth.saturating_sub(1)));
                let order = x.zip(y).and_then(|(x, y)| (&x - &y).sign());
                match self.random.random_range(0..6) {
                    0 => (a.ge(b), order.map(Ordering::is_ge)),
                    1 => (a.le(b), order.map(Ordering::is_le)),
                    2 => (a.gt(b), order.map(Ordering::is_gt)),
                    3 => (a.lt(b), order.map(Ordering::is_lt)),
                    4 => (a.equals(b), order.map(Ordering::is_eq)),
                    _ => (!a.equals(b), order.map(Ordering::is_ne)),
                }
            }
            // The second operand is read only where the first leaves the answer open.
            kind => match (kind, self.bool(depth - 1), self.bool(depth - 1)) {
                (9, (a, x), (b, y)) => (a & b, x.and_then(|x| if x { y } else { Some(false) })),
                (10, (a, x), (b, y)) => (a | b, x.and_then(|x| if x { Some(true) } else { y })),
                (11, (a, x), (b, y)) => (a.implies(b), x.and_then(|x| if x { y } else { Some(true) })),
                (_, (a, x), (b, y)) => (a.iff(b), x.zip(y).map(|(x, y)| x == y)),
            },
        };
        self.bools.push(drawn);
        drawn
    }

    /// A conjunction of so many formulas, which holds at the point.
    pub fn truths(&mut self, count: usize, depth: u32) -> Bool {
        let drawn = std::iter::repeat_with(|| {
            let depth = self.random.random_range(0..=depth);
            self.bool(depth)
        });
        Bool::all(drawn.filter_map(|(formula, holds)| Some(formula.negated_if(!holds?))).take(count))
    }
}
