//! The factors that are not polynomials, and their constructors.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::intern::{Derived, Node, Table, by_id};
use super::{Bool, Domain, Mono, Num, PoolSum, Sign, Symbol, Symbols};
use crate::number::{Interval, Rat};

/// The largest whole exponent that is multiplied out.
const EXPANDED_POWER: i64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Func {
    Exp,
    Ln,
    Sqrt,
    Floor,
    NormalCdf,
    NormalPdf,
    /// Euler's, on the positive numbers. Only integrals give it.
    Gamma,
}

impl Func {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sqrt => "sqrt",
            Self::Floor => "floor",
            Self::NormalCdf => "normal_cdf",
            Self::NormalPdf => "normal_pdf",
            Self::Gamma => "Gamma",
        }
    }

    /// Its value in floating point, which may guide a search but decides nothing.
    pub fn approximate(self, x: f64) -> f64 {
        match self {
            Self::Exp => libm::exp(x),
            Self::Ln => libm::log(x),
            Self::Sqrt => x.sqrt(),
            Self::Floor => x.floor(),
            Self::NormalCdf => libm::erfc(-x * FRAC_1_SQRT_2) / 2.0,
            Self::NormalPdf => libm::exp(-x * x / 2.0) / TAU.sqrt(),
            Self::Gamma => libm::tgamma(x),
        }
    }

    /// An enclosure of its values on an interval within its domain.
    pub fn enclose(self, x: &Interval) -> Option<Interval> {
        match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sqrt => x.sqrt(),
            Self::Floor => Some(x.floor()),
            Self::NormalCdf => Some(x.normal_cdf()),
            Self::NormalPdf => Some(x.normal_pdf()),
            Self::Gamma => x.gamma(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum AtomKind {
    /// An unknown or, with arguments, an entry of an unknown table.
    Apply(Symbol, Vec<Num>),
    Ite(Bool, Num, Num),
    Div(Num, Num),
    Func(Func, Num),
    Sum(PoolSum),
}

pub(super) struct Info {
    symbols: Symbols,
    sign: Sign,
    integer: bool,
    indicator: bool,
    alone: Derived<Num>,
}

#[derive(Clone, Copy)]
pub struct Atom(&'static Node<AtomKind, Info>);
by_id!(Atom);

thread_local! {
    static TABLE: Table<AtomKind, Info> = Table::default();
}

fn describe(kind: &AtomKind) -> Info {
    let mut symbols = Symbols::union(kind.operands().into_iter().map(Num::symbols));
    let (sign, integer) = match kind {
        AtomKind::Apply(symbol, _) => {
            symbols.insert(*symbol);
            (symbol.domain().sign(), symbol.domain().is_integer())
        }
        AtomKind::Ite(condition, a, b) => {
            symbols.include(condition.symbols());
            (a.sign().min(b.sign()), a.is_integer() && b.is_integer())
        }
        AtomKind::Div(a, b) => (a.sign().min(b.sign()), false),
        AtomKind::Func(Func::Exp | Func::NormalCdf | Func::NormalPdf | Func::Gamma, _) => {
            (Sign::Positive, false)
        }
        AtomKind::Func(Func::Ln, a) => ((*a - 1).sign(), false),
        AtomKind::Func(Func::Sqrt, a) => (a.sign().max(Sign::NonNeg), false),
        AtomKind::Func(Func::Floor, a) => (a.sign().min(Sign::NonNeg), true),
        AtomKind::Sum(sum) => {
            symbols.remove(sum.binder);
            // Its members belong to the state, so it must not pass for a constant or a function of the parameters.
            if symbols.only_params() {
                symbols.insert(sum.pool);
            }
            (sum.body.sign().min(Sign::NonNeg), sum.body.is_integer())
        }
    };
    let indicator = matches!(kind, AtomKind::Ite(_, a, b) if b.is_zero() && a.as_constant().is_some());
    Info { symbols, sign, integer, indicator, alone: Derived::default() }
}

impl AtomKind {
    /// The numbers that it is made of.
    pub fn operands(&self) -> Vec<Num> {
        match self {
            Self::Apply(_, arguments) => arguments.clone(),
            Self::Ite(_, a, b) | Self::Div(a, b) => vec![*a, *b],
            Self::Func(_, a) => vec![*a],
            Self::Sum(sum) => vec![sum.count, sum.body],
        }
    }
}

impl Atom {
    fn id(&self) -> u32 {
        self.0.id
    }

    pub fn kind(self) -> &'static AtomKind {
        &self.0.key
    }

    pub fn symbols(self) -> &'static Symbols {
        &self.0.info.symbols
    }

    /// The polynomial that is just this atom.
    pub(super) fn alone(self) -> Num {
        self.0.info.alone.or_make(|| Mono::of(self).into())
    }

    pub fn sign(self) -> Sign {
        self.0.info.sign
    }

    pub fn is_integer(self) -> bool {
        self.0.info.integer
    }

    /// Whether its form keeps it within [0, 1].
    pub fn is_unit(self) -> bool {
        self.0.info.indicator
    }

    /// The condition `c`, if this is `[c]`.
    pub fn indicated(self) -> Option<Bool> {
        match self.kind() {
            AtomKind::Ite(condition, ..) if self.0.info.indicator => Some(*condition),
            _ => None,
        }
    }

    pub fn as_symbol(self) -> Option<Symbol> {
        match self.kind() {
            AtomKind::Apply(symbol, arguments) if arguments.is_empty() => Some(*symbol),
            _ => None,
        }
    }

    /// Whether it is the least of its two branches (`Less`) or the greatest, if it is an `if` that is either.
    pub fn extremum(self) -> Option<Ordering> {
        let AtomKind::Ite(condition, a, b) = *self.kind() else { return None };
        if self.is_unit() || condition.compared().is_none() {
            return None;
        }
        let is_one_of = |weak: Bool, strict: Bool| condition == weak || condition == strict;
        let (at_most, at_least) = (a.le(b), a.ge(b));
        let least = is_one_of(at_most, !at_least).then_some(Ordering::Less);
        least.or(is_one_of(at_least, !at_most).then_some(Ordering::Greater))
    }

    /// The narrowest domain that its form shows.
    pub fn domain(self) -> Domain {
        match (self.kind(), self.is_integer(), self.sign()) {
            (AtomKind::Apply(symbol, _), ..) => symbol.domain(),
            (_, true, Sign::Any) => Domain::Int,
            (_, true, _) => Domain::Nat,
            (_, false, Sign::Any) => Domain::Real,
            (_, false, Sign::NonNeg) => Domain::NonNeg,
            (_, false, Sign::Positive) => Domain::Positive,
        }
    }
}

pub(super) fn atom(kind: AtomKind) -> Num {
    Atom(TABLE.with(|table| table.intern(kind, describe))).into()
}

impl Num {
    pub fn apply(symbol: Symbol, arguments: Vec<Self>) -> Self {
        atom(AtomKind::Apply(symbol, arguments))
    }

    /// `if condition then a else b`. What the branches share stays outside, where it can cancel.
    pub fn ite(condition: Bool, a: impl Into<Self>, b: impl Into<Self>) -> Self {
        let (a, b) = (a.into(), b.into());
        match condition.as_constant() {
            Some(true) => return a,
            Some(false) => return b,
            None if condition.is_negated() => return Self::ite(!condition, b, a),
            None => {}
        }
        let step = a - b;
        if step.as_constant().is_some() {
            return b + step * atom(AtomKind::Ite(condition, 1.into(), Self::zero()));
        }
        let shared = a.partition(|mono| step.coefficient(mono).is_zero()).0;
        shared + atom(AtomKind::Ite(condition, a - shared, b - shared))
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self::ite(self.le(other), self, other)
    }

    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self::ite(self.ge(other), self, other)
    }

    pub fn func(self, func: Func) -> Self {
        match func {
            Func::Exp => self.exp(),
            Func::Floor => self.floor(),
            // Φ(−x) = 1 − Φ(x) and φ(−x) = φ(x).
            Func::NormalCdf if self.leads_negative() => Self::from(1) - (-self).func(func),
            Func::NormalPdf if self.leads_negative() => (-self).func(func),
            _ => {
                let value = self.as_constant().and_then(|x| func.enclose_anywhere(&Interval::point(x)));
                let exact = value.and_then(|value| value.exact().cloned());
                exact.map_or_else(|| atom(AtomKind::Func(func, self)), Self::from)
            }
        }
    }

    /// The exponential. A summand k·ln(c), with k whole and c plainly positive, leaves as the factor c^k.
    pub fn exp(self) -> Self {
        let (mut factor, mut rest) = (Self::from(1), self);
        for (mono, scale) in self.terms() {
            if let Some(AtomKind::Func(Func::Ln, base)) = mono.as_atom().map(Atom::kind)
                && base.sign() == Sign::Positive
                && Self::from(scale.clone()).as_small().is_some_and(|k| k.abs() <= EXPANDED_POWER)
            {
                factor = factor * base.pow(scale.clone().into());
                rest = rest - Self::new([(*mono, scale.clone())]);
            }
        }
        if rest.is_zero() { factor } else { factor * atom(AtomKind::Func(Func::Exp, rest)) }
    }

    pub fn floor(self) -> Self {
        let offset = self.offset().floor();
        let is_whole = |mono: Mono| !mono.is_one() && mono.is_integer() && self.coefficient(mono).is_int();
        let (whole, rest) = (self - Rat::from(offset.clone())).partition(is_whole);
        let whole = whole + Rat::from(offset);
        if rest.as_constant().is_some() { whole } else { whole + atom(AtomKind::Func(Func::Floor, rest)) }
    }

    pub fn ceil(self) -> Self {
        -(-self).floor()
    }

    /// The remainder for a positive divisor.
    pub fn modulo(self, divisor: Self) -> Self {
        self - divisor * (self / divisor).floor()
    }

    /// It is 0 where the power has no real value.
    pub fn pow(self, exponent: Self) -> Self {
        if let Some(power) = self.algebraic_pow(exponent) {
            return power;
        }
        let parity = Self::from(1) - exponent.modulo(2.into()) * 2;
        let is_whole = exponent.floor().equals(exponent);
        let of_negative = Self::ite(is_whole, parity * (-self).positive_pow(exponent), 0);
        let otherwise = Self::ite(self.ge(0), exponent.equals(0).indicator(), of_negative);
        Self::ite(self.gt(0), self.positive_pow(exponent), otherwise)
    }

    /// A power of a number that is known to be positive.
    pub fn positive_pow(self, exponent: Self) -> Self {
        self.algebraic_pow(exponent).unwrap_or_else(|| {
            // The whole part of the exponent stays a factor, so that neighbouring powers share one exponential.
            let whole = Self::from(Rat::from(exponent.offset().floor()));
            let (whole, factor) = self.algebraic_pow(whole).map_or((Self::zero(), 1.into()), |p| (whole, p));
            factor * ((exponent - whole) * self.func(Func::Ln)).exp()
        })
    }

    /// A power whose exponent is a known multiple of 1/2, of modest size.
    fn algebraic_pow(self, exponent: Self) -> Option<Self> {
        let small = |k: Self| k.as_small().filter(|k| k.abs() <= EXPANDED_POWER);
        let (base, k) = match small(exponent) {
            Some(k) => (self, k),
            None => small(exponent * 2).map(|halves| (self.func(Func::Sqrt), halves))?,
        };
        let power = base.powi(k.unsigned_abs() as u32);
        Some(if k < 0 { Self::from(1) / power } else { power })
    }
}
