//! Polynomials over atoms, with exact rational coefficients.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Abs, Gcd, UnsignedAbs};
use dashu_int::UBig;
use indexmap::IndexMap;

use super::intern::{Derived, Node, Table, by_id};
use super::{Atom, Bool, Mono, Sign, Symbol, Symbols, give_up};
use crate::number::Rat;

/// The most pairs of terms that one multiplication may combine.
const PRODUCT_LIMIT: usize = 2_000_000;

type Terms = Vec<(Mono, Rat)>;

#[derive(Default)]
pub(super) struct Info {
    symbols: Symbols,
    negated: Derived<Num>,
    /// The formulas `p ≥ 0` and `p = 0`.
    pub non_negative: Derived<Bool>,
    pub zero: Derived<Bool>,
}

/// A real-valued term: a sum of monomials, sorted, none with a zero coefficient.
#[derive(Clone, Copy)]
pub struct Num(&'static Node<Terms, Info>);
by_id!(Num);

thread_local! {
    static TABLE: Table<Terms, Info> = Table::default();
    static ZERO: Num = Num::new([]);
}

impl Num {
    /// The sum of these terms.
    pub fn new(terms: impl IntoIterator<Item = (Mono, Rat)>) -> Self {
        Self::canonical(terms.into_iter().collect())
    }

    // Not generic, since `new` has a hundred instances, and each would be compiled with a sort of its own.
    fn canonical(mut terms: Terms) -> Self {
        super::work::spend(terms.len());
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        terms.shrink_to_fit();
        let describe = |terms: &Terms| Info {
            symbols: Symbols::union(terms.iter().map(|term| term.0.symbols())),
            ..Info::default()
        };
        Self(TABLE.with(|table| table.intern(terms, describe)))
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut terms = Terms::new();
        for part in parts {
            terms.extend_from_slice(part.terms());
        }
        Self::canonical(terms)
    }

    pub fn zero() -> Self {
        ZERO.with(|zero| *zero)
    }

    pub(super) fn info(self) -> &'static Info {
        &self.0.info
    }

    fn id(&self) -> u32 {
        self.0.id
    }

    pub fn terms(self) -> &'static [(Mono, Rat)] {
        &self.0.key
    }

    /// The monomials other than 1.
    pub fn monomials(self) -> impl Iterator<Item = Mono> {
        self.terms().iter().map(|term| term.0).filter(|mono| !mono.is_one())
    }

    /// The factors of its monomials, with repeats.
    pub fn atoms(self) -> impl Iterator<Item = Atom> {
        self.terms().iter().flat_map(|term| term.0.factors()).map(|factor| factor.0)
    }

    pub fn symbols(self) -> &'static Symbols {
        &self.0.info.symbols
    }

    pub fn mentions(self, symbol: Symbol) -> bool {
        self.symbols().contains(symbol)
    }

    pub fn is_zero(self) -> bool {
        self.terms().is_empty()
    }

    pub fn coefficient(self, mono: Mono) -> Rat {
        let found = self.terms().binary_search_by_key(&mono, |term| term.0);
        found.map_or(Rat::ZERO, |at| self.terms()[at].1.clone())
    }

    /// The constant term.
    pub fn offset(self) -> Rat {
        self.terms().first().filter(|term| term.0.is_one()).map_or(Rat::ZERO, |term| term.1.clone())
    }

    pub fn as_constant(self) -> Option<Rat> {
        self.monomials().next().is_none().then(|| self.offset())
    }

    /// Its value, if that is a whole number of modest size.
    pub fn as_small(self) -> Option<i64> {
        let value = self.as_constant().filter(Rat::is_int)?;
        i32::try_from(value.numerator().clone()).ok().map(i64::from)
    }

    pub fn as_atom(self) -> Option<Atom> {
        match self.terms() {
            [(mono, scale)] if scale.is_one() => mono.as_atom(),
            _ => None,
        }
    }

    /// Whether its form makes it a whole number.
    pub fn is_integer(self) -> bool {
        self.terms().iter().all(|(mono, scale)| mono.is_integer() && scale.is_int())
    }

    /// A lower bound that its form shows, or an upper one, and whether the bound is never met.
    pub fn bound(self, lower: bool) -> Option<(Rat, bool)> {
        let (mut bound, mut strict) = (Rat::ZERO, false);
        for (mono, scale) in self.terms() {
            if !mono.is_one()
                && (scale.sign() == dashu_base::Sign::Positive) == lower
                && mono.sign() >= Sign::NonNeg
            {
                strict |= mono.sign() == Sign::Positive;
            } else if mono.is_unit() {
                bound += scale;
            } else {
                return None;
            }
        }
        Some((bound, strict))
    }

    pub fn sign(self) -> Sign {
        match self.bound(true) {
            Some((bound, strict)) if bound > Rat::ZERO || (bound.is_zero() && strict) => Sign::Positive,
            Some((bound, _)) if bound.is_zero() => Sign::NonNeg,
            _ => Sign::Any,
        }
    }

    pub fn scaled(self, factor: &Rat) -> Self {
        if factor.is_one() {
            return self;
        }
        Self::new(self.terms().iter().map(|(mono, scale)| (*mono, scale * factor)))
    }

    /// Whether the coefficient of its last monomial is negative. Of `p` and `-p`, just one is so.
    pub fn leads_negative(self) -> bool {
        self.terms().last().is_some_and(|term| term.1 < Rat::ZERO)
    }

    /// The positive number by which to divide it so that its monomials have coprime whole coefficients.
    pub fn content(self) -> Rat {
        let mut scales = self.terms().iter().filter(|term| !term.0.is_one()).map(|term| &term.1);
        let Some(first) = scales.next() else { return Rat::ONE };
        scales.fold(first.clone().abs(), |content, scale| {
            if content.is_one() && scale.is_int() {
                return content;
            }
            let top: UBig = content.numerator().unsigned_abs().gcd(scale.numerator().unsigned_abs());
            let (a, b) = (content.denominator(), scale.denominator());
            Rat::from_parts(top.into(), a / a.gcd(b) * b)
        })
    }

    /// A number and a polynomial whose product it is. Its multiples all give that polynomial.
    pub fn split_scale(self) -> (Rat, Self) {
        let scale = if self.leads_negative() { -self.content() } else { self.content() };
        let primitive = self.scaled(&(Rat::ONE / &scale));
        (scale, primitive)
    }

    /// The terms whose monomial `keep` accepts, and the others.
    pub fn partition(self, mut keep: impl FnMut(Mono) -> bool) -> (Self, Self) {
        self.partition_by(&mut keep)
    }

    fn partition_by(self, keep: &mut dyn FnMut(Mono) -> bool) -> (Self, Self) {
        let (kept, others) = self.terms().iter().cloned().partition(|term| keep(term.0));
        (Self::canonical(kept), Self::canonical(others))
    }

    /// Itself as a polynomial in the atoms that `main` accepts, with the others in the coefficients.
    pub fn collect(self, mut main: impl FnMut(Atom) -> bool) -> Vec<(Mono, Self)> {
        self.collect_by(&mut main)
    }

    fn collect_by(self, mut main: &mut dyn FnMut(Atom) -> bool) -> Vec<(Mono, Self)> {
        let mut groups: IndexMap<Mono, Terms> = IndexMap::new();
        for (mono, scale) in self.terms() {
            let (key, rest) = mono.partition(&mut main);
            groups.entry(key).or_default().push((rest, scale.clone()));
        }
        groups.into_iter().map(|(key, terms)| (key, Self::new(terms))).collect()
    }

    /// Its coefficients as a polynomial in `x`, from the constant one up, if `x` is in no other atom.
    pub fn in_powers_of(self, x: Symbol) -> Option<Vec<Self>> {
        let mut coefficients = vec![Self::zero()];
        for (power, coefficient) in self.collect(|atom| atom.symbols().contains(x)) {
            if power.factors().iter().any(|(atom, _)| atom.as_symbol() != Some(x)) {
                return None;
            }
            let degree = power.degree() as usize;
            coefficients.resize(coefficients.len().max(degree + 1), Self::zero());
            coefficients[degree] = coefficient;
        }
        Some(coefficients)
    }

    /// Its coefficients as a polynomial in one atom, from the constant one up. Other atoms may hold that one.
    pub fn coefficients_in(self, x: Atom) -> Vec<Self> {
        let mut all: Vec<Terms> = Vec::new();
        for (mono, scale) in self.terms() {
            let degree = mono.power_of(x) as usize;
            all.resize(all.len().max(degree + 1), Terms::new());
            let rest = if degree == 0 { *mono } else { mono.partition(|atom| atom != x).0 };
            all[degree].push((rest, scale.clone()));
        }
        all.into_iter().map(Self::new).collect()
    }

    /// The value here of the polynomial with these coefficients, from the constant one up.
    pub fn horner(self, coefficients: &[Self]) -> Self {
        coefficients.iter().rfold(Self::zero(), |sum, coefficient| sum * self + *coefficient)
    }

    /// The greatest monomial that divides every term.
    pub fn common_factor(self) -> Mono {
        self.terms().iter().map(|term| term.0).reduce(Mono::common).unwrap_or_else(Mono::one)
    }

    /// Itself without a monomial that divides every term.
    pub fn without(self, factor: Mono) -> Self {
        Self::new(self.terms().iter().filter_map(|(mono, scale)| Some((mono.over(factor)?, scale.clone()))))
    }

    pub fn powi(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::from(1),
            1 => self,
            _ => {
                let half = self.powi(exponent / 2);
                half * half * self.powi(exponent % 2)
            }
        }
    }

    /// The polynomial whose product with `divisor` is this one, if long division finds it.
    pub fn divided_exactly(self, divisor: Self) -> Option<Self> {
        let leading = |p: Self| p.terms().iter().max_by(|a, b| a.0.graded(b.0));
        let (head, head_scale) = leading(divisor)?;
        if self.terms().len() < divisor.terms().len().min(2)
            || divisor.symbols().iter().any(|s| !self.mentions(s))
        {
            return self.is_zero().then_some(self);
        }
        let (mut rest, mut quotient) = (self, Terms::new());
        while let Some((mono, scale)) = leading(rest) {
            let step = (mono.over(*head)?, scale / head_scale);
            rest = rest - Self::new([step.clone()]) * divisor;
            quotient.push(step);
            if quotient.len() > 2 * self.terms().len() + 8 {
                return None;
            }
        }
        Some(Self::new(quotient))
    }
}

impl From<Rat> for Num {
    fn from(value: Rat) -> Self {
        if value.is_zero() { Self::zero() } else { Self::new([(Mono::one(), value)]) }
    }
}

impl From<i64> for Num {
    fn from(value: i64) -> Self {
        Rat::from(value).into()
    }
}

impl From<Mono> for Num {
    fn from(mono: Mono) -> Self {
        Self::new([(mono, Rat::ONE)])
    }
}

impl From<Atom> for Num {
    fn from(atom: Atom) -> Self {
        atom.alone()
    }
}

impl<T: Into<Num>> Add<T> for Num {
    type Output = Self;
    fn add(self, other: T) -> Self {
        match other.into() {
            other if other.is_zero() => self,
            other if self.is_zero() => other,
            other => Self::sum([self, other]),
        }
    }
}

impl Neg for Num {
    type Output = Self;
    fn neg(self) -> Self {
        self.info().negated.or_make(|| Self::new(self.terms().iter().map(|(mono, scale)| (*mono, -scale))))
    }
}

impl<T: Into<Num>> Sub<T> for Num {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        let other = other.into();
        if other.is_zero() {
            return self;
        }
        let negated = other.terms().iter().map(|(mono, scale)| (*mono, -scale));
        Self::new(self.terms().iter().cloned().chain(negated))
    }
}

impl<T: Into<Num>> Mul<T> for Num {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        if let Some(factor) = other.as_constant() {
            return self.scaled(&factor);
        }
        if let Some(factor) = self.as_constant() {
            return other.scaled(&factor);
        }
        if self.terms().len() * other.terms().len() > PRODUCT_LIMIT {
            give_up("a polynomial has too many terms once it is multiplied out");
        }
        let mut terms = Terms::with_capacity(self.terms().len() * other.terms().len());
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                match a.times(*b) {
                    Ok(mono) => terms.push((mono, x * y)),
                    Err(product) => terms.extend(product.terms().iter().map(|(mono, z)| (*mono, x * y * z))),
                }
            }
        }
        Self::new(terms)
    }
}
