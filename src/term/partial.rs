//! The operations that have a domain, and the one value that each has outside it.
//!
//! | Operation | Outside its domain | Value |
//! | --- | --- | --- |
//! | `a / b` | b = 0 | 0 |
//! | `ln(a)` | a ≤ 0 | 0 |
//! | `sqrt(a)` | a < 0 | 0 |
//! | `Gamma(a)` | a ≤ 0 | 1 |
//!
//! Remainders and powers are written with these. So `a % 0` is a, and a power without a real value is 0.

use std::ops::Div;

use rustc_hash::FxHashMap;

use super::atom::atom;
use super::{Atom, AtomKind, Bool, BoolKind, Func, Mono, Num, Sign};
use crate::number::{Interval, Rat};

impl Func {
    /// Its value outside its domain. Gamma's keeps it positive everywhere.
    pub fn default_value(self) -> i64 {
        i64::from(self == Self::Gamma)
    }

    /// An enclosure of its values on an interval that lies within its domain, or wholly outside.
    pub(super) fn enclose_anywhere(self, x: &Interval) -> Option<Interval> {
        let is_outside = match self {
            Self::Ln | Self::Gamma => *x.hi() <= Rat::ZERO,
            Self::Sqrt => *x.hi() < Rat::ZERO,
            _ => false,
        };
        if is_outside { Some(Interval::point(self.default_value().into())) } else { self.enclose(x) }
    }
}

impl AtomKind {
    /// That its operands lie in its domain.
    pub fn is_in_domain(&self) -> Bool {
        match *self {
            Self::Div(_, divisor) => !divisor.equals(0),
            Self::Func(Func::Ln | Func::Gamma, x) => x.gt(0),
            Self::Func(Func::Sqrt, x) => x.ge(0),
            _ => Bool::truth(true),
        }
    }
}

impl Num {
    /// That the language gives its text a value. An `if` hides the branch that it does not take.
    pub fn is_defined(self) -> Bool {
        Definedness::default().num(self)
    }

    /// The quotient as it stands, with nothing cancelled.
    pub fn over(self, divisor: Self) -> Self {
        atom(AtomKind::Div(self, divisor))
    }

    /// The quotient by a divisor that the caller knows not to be 0. Where that is 0, the result is arbitrary.
    pub fn over_nonzero(self, divisor: Self) -> Self {
        divided(self, divisor, Divisor::Nonzero)
    }

    /// Whether its form keeps it from 0.
    pub(super) fn is_plainly_nonzero(self) -> bool {
        self.sign() == Sign::Positive || self.is_plainly_negative()
    }

    pub(super) fn is_plainly_negative(self) -> bool {
        self.bound(false).is_some_and(|(bound, strict)| bound < Rat::ZERO || (bound.is_zero() && strict))
    }
}

impl<T: Into<Num>> Div<T> for Num {
    type Output = Self;

    /// It is 0 wherever the divisor is, so `x / x` stays as it is.
    fn div(self, divisor: T) -> Self {
        let divisor = divisor.into();
        divided(self, divisor, if divisor.is_plainly_nonzero() { Divisor::Nonzero } else { Divisor::Any })
    }
}

/// What is known of a divisor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Divisor {
    Nonzero,
    Any,
}

fn divided(top: Num, bottom: Num, known: Divisor) -> Num {
    match bottom.as_constant() {
        Some(value) if value.is_zero() => Num::zero(),
        Some(value) => top.scaled(&(Rat::ONE / value)),
        // Over a divisor that is made of parameters, the state stays outside the quotient, where it can cancel.
        None if bottom.symbols().only_params() => {
            let groups = top.collect(|atom| !atom.symbols().only_params());
            Num::sum(groups.into_iter().map(|(state, scale)| quotient(scale, bottom, known) * state))
        }
        None => quotient(top, bottom, known),
    }
}

/// One quotient atom, after cancelling what leaves the value as it is.
fn quotient(top: Num, bottom: Num, known: Divisor) -> Num {
    if top.is_zero() {
        return top;
    }
    let (above, below) = (top.common_factor(), bottom.common_factor());
    let shared = match known {
        Divisor::Nonzero => match top.divided_exactly(bottom) {
            Some(exact) => return exact,
            None => above.common(below),
        },
        Divisor::Any => cancellable(above, below),
    };
    let (top, bottom) = (top.without(shared), bottom.without(shared));
    if let Some(value) = bottom.as_constant() {
        return top.scaled(&(Rat::ONE / value));
    }
    let (scale, top) = top.as_constant().map_or_else(|| top.split_scale(), |value| (value, 1.into()));
    let content = bottom.content();
    top.over(bottom.scaled(&(Rat::ONE / &content))).scaled(&(scale / content))
}

/// The shared factors that cannot be 0, and those that stay on one side and so keep the quotient 0 where they are.
fn cancellable(above: Mono, below: Mono) -> Mono {
    let may_go = |atom: Atom| atom.sign() == Sign::Positive || above.power_of(atom) != below.power_of(atom);
    above.common(below).partition(may_go).0
}

impl Bool {
    /// Where a reader can evaluate it as it is printed.
    pub fn is_defined(self) -> Self {
        Definedness::default().bool(self)
    }
}

#[derive(Default)]
struct Definedness {
    atoms: FxHashMap<Atom, Bool>,
    bools: FxHashMap<Bool, Bool>,
}

impl Definedness {
    fn num(&mut self, p: Num) -> Bool {
        Bool::all(p.atoms().map(|atom| self.atom(atom)))
    }

    /// The parts of a conjunction are printed in no fixed order, so none guards another.
    fn bool(&mut self, formula: Bool) -> Bool {
        if let Some(known) = self.bools.get(&formula) {
            return *known;
        }
        let defined = match formula.kind() {
            BoolKind::And(parts) => Bool::all(parts.iter().map(|part| self.bool(*part))),
            BoolKind::NonNeg(p) | BoolKind::Zero(p) => self.num(*p),
        };
        self.bools.insert(formula, defined);
        defined
    }

    fn atom(&mut self, atom: Atom) -> Bool {
        if let Some(known) = self.atoms.get(&atom) {
            return *known;
        }
        let defined = match atom.kind() {
            // `min` and `max` read both operands.
            &AtomKind::Ite(condition, a, b) if atom.extremum().is_none() => {
                self.bool(condition) & condition.select(self.num(a), self.num(b))
            }
            // What a body needs of each member is no formula about the state.
            AtomKind::Sum(sum) => self.num(sum.count) & Bool::truth(self.num(sum.body).is_true()),
            kind => kind.is_in_domain() & Bool::all(kind.operands().into_iter().map(|p| self.num(p))),
        };
        self.atoms.insert(atom, defined);
        defined
    }
}
