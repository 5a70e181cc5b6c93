//! The value of a term at a point, in interval arithmetic.

use std::cmp::Ordering;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Atom, AtomKind, Bool, BoolKind, Domain, Num, Role, Symbol};
use crate::number::{Interval, Rat};

/// A value for every unknown. Those that are not listed have a plain default.
#[derive(Clone, Default)]
pub struct Valuation {
    pub entries: IndexMap<(Symbol, Vec<Rat>), Rat>,
}

impl Valuation {
    pub fn get(&self, symbol: Symbol, arguments: &[Rat]) -> Rat {
        let default = || if symbol.domain() == Domain::Positive { Rat::ONE } else { Rat::ZERO };
        self.entries.get(&(symbol, arguments.to_vec())).cloned().unwrap_or_else(default)
    }

    pub fn set(&mut self, symbol: Symbol, value: Rat) {
        self.entries.insert((symbol, Vec::new()), value);
    }

    /// Whether every value lies in its unknown's domain.
    pub fn is_valid(&self) -> bool {
        self.entries.iter().all(|((symbol, _), value)| {
            (value.is_int() || !symbol.domain().is_integer())
                && symbol.domain().admits(value.clone().into()).is_true()
        })
    }

    /// It gives no value to an operation outside its domain, as a run of the model does.
    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            valuation: self,
            is_total: false,
            atoms: FxHashMap::default(),
            bools: FxHashMap::default(),
        }
    }

    /// It gives an operation outside its domain the value that terms have there.
    pub fn total_evaluator(&self) -> Evaluator<'_> {
        Evaluator { is_total: true, ..self.evaluator() }
    }
}

impl Num {
    /// An interval that holds its value, if it has no unknowns and is defined.
    pub fn enclosure(self) -> Option<Interval> {
        self.symbols().is_empty().then(|| Valuation::default().evaluator().num(self))?
    }
}

/// Answers `None` where a value is undefined or the enclosures do not decide it.
/// The events of a pool are all taken to be alike, the one that is numbered 0.
pub struct Evaluator<'a> {
    valuation: &'a Valuation,
    is_total: bool,
    atoms: FxHashMap<Atom, Option<Interval>>,
    bools: FxHashMap<Bool, Option<bool>>,
}

impl Evaluator<'_> {
    /// Lets an atom range over an interval. Call it before anything is evaluated.
    pub fn widen(&mut self, atom: Atom, range: Interval) {
        self.atoms.insert(atom, Some(range));
    }

    pub fn num(&mut self, p: Num) -> Option<Interval> {
        let mut total = Interval::point(Rat::ZERO);
        for (mono, scale) in p.terms() {
            let factors: Vec<_> =
                mono.factors().iter().map(|&(atom, power)| Some(self.atom(atom)?.powi(power))).collect();
            // An undefined factor under a zero indicator is never read.
            if factors.iter().flatten().all(|factor| factor.sign() != Some(Ordering::Equal)) {
                let mut factors = factors.into_iter();
                total = &total + &factors.try_fold(Interval::point(scale.clone()), |a, b| Some(&a * &b?))?;
            }
        }
        Some(total)
    }

    /// The exact value, or else a rational close to it.
    pub fn rational(&mut self, p: Num) -> Option<Rat> {
        Some(self.num(p)?.lo().clone())
    }

    pub fn bool(&mut self, formula: Bool) -> Option<bool> {
        let key = formula.unsigned();
        let value = self.bools.get(&key).copied().unwrap_or_else(|| {
            let value = match key.kind() {
                BoolKind::And(parts) if parts.iter().any(|part| self.bool(*part) == Some(false)) => {
                    Some(false)
                }
                BoolKind::And(parts) => parts.iter().try_fold(true, |_, part| self.bool(*part)),
                BoolKind::NonNeg(p) => self.num(*p).and_then(|x| x.sign()).map(Ordering::is_ge),
                BoolKind::Zero(p) => self.num(*p).and_then(|x| x.sign()).map(Ordering::is_eq),
            };
            self.bools.insert(key, value);
            value
        });
        value.map(|value| value != formula.is_negated())
    }

    fn atom(&mut self, atom: Atom) -> Option<Interval> {
        if let Some(known) = self.atoms.get(&atom) {
            return known.clone();
        }
        let value = self.compute(atom);
        self.atoms.insert(atom, value.clone());
        value
    }

    fn compute(&mut self, atom: Atom) -> Option<Interval> {
        match atom.kind() {
            AtomKind::Apply(symbol, _) if symbol.role() == Role::Bound => Some(Interval::point(Rat::ZERO)),
            AtomKind::Apply(symbol, arguments) => {
                let keys: Option<Vec<Rat>> =
                    arguments.iter().map(|a| self.num(*a)?.exact().cloned()).collect();
                Some(Interval::point(self.valuation.get(*symbol, &keys?)))
            }
            AtomKind::Ite(condition, a, b) => match self.bool(*condition) {
                Some(taken) => self.num(if taken { *a } else { *b }),
                None => Some(self.num(*a)?.hull(&self.num(*b)?)),
            },
            AtomKind::Div(a, b) => match self.num(*b)? {
                zero if self.is_total && zero.sign() == Some(Ordering::Equal) => Some(zero),
                divisor => self.num(*a)?.div(&divisor),
            },
            AtomKind::Func(func, a) if self.is_total => func.enclose_anywhere(&self.num(*a)?),
            AtomKind::Func(func, a) => func.enclose(&self.num(*a)?),
            AtomKind::Sum(sum) => self.num(sum.count * sum.body),
        }
    }
}
