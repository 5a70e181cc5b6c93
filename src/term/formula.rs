//! Formulas: comparisons of a polynomial with zero, conjunction, and negation.

use std::cell::Cell;
use std::ops::{BitAnd, BitOr, Not};

use super::intern::{Derived, Node, Table, by_id};
use super::{Atom, AtomKind, Domain, Num, Sign, Symbol, Symbols};
use crate::number::Rat;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum BoolKind {
    /// The empty conjunction is `true`.
    And(Vec<Bool>),
    NonNeg(Num),
    Zero(Num),
}

/// A formula, or its negation. `p > 0` is the negation of `-p ≥ 0`.
#[derive(Clone, Copy)]
pub struct Bool {
    node: &'static Node<BoolKind, Symbols>,
    negated: bool,
}
by_id!(Bool);

thread_local! {
    static TABLE: Table<BoolKind, Symbols> = Table::default();
    static TRUE: Bool = Bool::new(BoolKind::And(Vec::new()));
    static IS_VERBATIM: Cell<bool> = const { Cell::new(false) };
}

/// Runs `build` with formulas that stay as they are even where the signs of their unknowns decide them, or two of their
/// parts are opposites, so that another solver can check that step too.
pub fn verbatim<T>(build: impl FnOnce() -> T) -> T {
    let before = IS_VERBATIM.replace(true);
    let built = build();
    IS_VERBATIM.set(before);
    built
}

impl Bool {
    fn new(kind: BoolKind) -> Self {
        let describe = |kind: &BoolKind| match kind {
            BoolKind::And(parts) => Symbols::union(parts.iter().map(|part| part.symbols())),
            BoolKind::NonNeg(p) | BoolKind::Zero(p) => p.symbols().clone(),
        };
        Self { node: TABLE.with(|table| table.intern(kind, describe)), negated: false }
    }

    pub fn truth(value: bool) -> Self {
        TRUE.with(|truth| truth.negated_if(!value))
    }

    fn id(&self) -> u32 {
        self.node.id * 2 + u32::from(self.negated)
    }

    /// What it is, but for [`Self::is_negated`].
    pub fn kind(self) -> &'static BoolKind {
        &self.node.key
    }

    pub fn is_negated(self) -> bool {
        self.negated
    }

    pub fn unsigned(self) -> Self {
        Self { negated: false, ..self }
    }

    pub fn negated_if(self, flip: bool) -> Self {
        Self { negated: self.negated != flip, ..self }
    }

    pub fn symbols(self) -> &'static Symbols {
        &self.node.info
    }

    pub fn mentions(self, symbol: Symbol) -> bool {
        self.symbols().contains(symbol)
    }

    pub fn as_constant(self) -> Option<bool> {
        matches!(self.kind(), BoolKind::And(parts) if parts.is_empty()).then_some(!self.negated)
    }

    pub fn is_true(self) -> bool {
        self.as_constant() == Some(true)
    }

    pub fn is_false(self) -> bool {
        self.as_constant() == Some(false)
    }

    /// The polynomial that it compares with zero.
    pub fn compared(self) -> Option<Num> {
        match self.kind() {
            BoolKind::And(_) => None,
            BoolKind::NonNeg(p) | BoolKind::Zero(p) => Some(*p),
        }
    }

    /// The boolean unknown that it reads, if it is one or the negation of one.
    pub fn as_bit(self) -> Option<Atom> {
        let bit = self.compared()?.atoms().next().filter(|atom| atom.domain() == Domain::Bit)?;
        (Num::from(bit).as_bool() == self.unsigned()).then_some(bit)
    }

    /// As `p ≥ 0` or, if the flag is set, `p > 0`.
    pub fn as_inequality(self) -> Option<(Num, bool)> {
        match (self.kind(), self.negated) {
            (BoolKind::NonNeg(p), false) => Some((*p, false)),
            (BoolKind::NonNeg(p), true) if p.is_integer() => Some((-*p - 1, false)),
            (BoolKind::NonNeg(p), true) => Some((-*p, true)),
            _ => None,
        }
    }

    pub fn conjuncts(self) -> Vec<Self> {
        match self.kind() {
            BoolKind::And(parts) if !self.negated => parts.clone(),
            _ => vec![self],
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::conjunction(&mut parts.into_iter())
    }

    // Not generic, since `all` has a hundred instances. It reads no part after one that is false.
    fn conjunction(parts: &mut dyn Iterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part.kind() {
                BoolKind::And(inner) if !part.negated => flat.extend(inner),
                _ if part.is_false() => return part,
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if flat.windows(2).any(|pair| pair[0] == !pair[1]) && !IS_VERBATIM.get() {
            return Self::truth(false);
        }
        match flat[..] {
            [] => Self::truth(true),
            [only] => only,
            _ => Self::new(BoolKind::And(flat)),
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(parts.into_iter().map(Not::not))
    }

    pub fn implies(self, other: Self) -> Self {
        !self | other
    }

    pub fn iff(self, other: Self) -> Self {
        self.select(other, !other)
    }

    /// `if self then a else b`
    pub fn select(self, a: Self, b: Self) -> Self {
        match (a.as_constant(), b.as_constant()) {
            _ if a == b => a,
            (Some(true), _) => self | b,
            (Some(false), _) => !self & b,
            (_, Some(true)) => !self | a,
            _ => (self & a) | (!self & b),
        }
    }

    pub fn indicator(self) -> Num {
        Num::ite(self, 1, 0)
    }
}

/// Decides a comparison by its condition, where `p` is just a number and a multiple of one indicator.
fn by_indicator(p: Num, compare: fn(Num) -> Bool) -> Option<Bool> {
    let mut monomials = p.monomials();
    let (mono, None) = (monomials.next()?, monomials.next()) else { return None };
    let without = Num::from(p.offset());
    Some(mono.as_atom()?.indicated()?.select(compare(without + p.coefficient(mono)), compare(without)))
}

/// What is built verbatim differs from the usual formula, so it is not kept.
fn remembered(kept: &Derived<Bool>, build: impl FnOnce() -> Bool) -> Bool {
    if IS_VERBATIM.get() { build() } else { kept.or_make(build) }
}

fn non_negative(p: Num) -> Bool {
    remembered(&p.info().non_negative, || new_non_negative(p))
}

fn zero(p: Num) -> Bool {
    remembered(&p.info().zero, || new_zero(p))
}

fn new_non_negative(p: Num) -> Bool {
    if !IS_VERBATIM.get() || p.as_constant().is_some() {
        if p.sign() >= Sign::NonNeg {
            return Bool::truth(true);
        }
        if p.is_plainly_negative() {
            return Bool::truth(false);
        }
    }
    if let Some(decided) = by_indicator(p, non_negative) {
        return decided;
    }
    if let [(mono, scale)] = p.terms()
        && let Some(AtomKind::Div(top, bottom)) = mono.as_atom().map(Atom::kind)
        && bottom.sign() == Sign::Positive
    {
        return non_negative(top.scaled(scale));
    }
    let p = p.scaled(&(Rat::ONE / p.content()));
    if !p.monomials().all(|mono| mono.is_integer()) {
        return Bool::new(BoolKind::NonNeg(p));
    }
    // Over the integers the constant rounds down, and p ≥ 0 is the negation of -p - 1 ≥ 0.
    let p = p - (p.offset() - Rat::from(p.offset().floor()));
    if p.leads_negative() { !non_negative(-p - 1) } else { Bool::new(BoolKind::NonNeg(p)) }
}

fn new_zero(p: Num) -> Bool {
    if let Some(value) = p.as_constant() {
        return Bool::truth(value.is_zero());
    }
    if p.sign() >= Sign::NonNeg {
        return non_negative(-p);
    }
    if (-p).sign() >= Sign::NonNeg {
        return non_negative(p);
    }
    if let Some(decided) = by_indicator(p, zero) {
        return decided;
    }
    let p = p.split_scale().1;
    if p.monomials().all(|mono| mono.is_integer()) && !p.offset().is_int() {
        return Bool::truth(false);
    }
    Bool::new(BoolKind::Zero(p))
}

impl Num {
    pub fn ge(self, other: impl Into<Self>) -> Bool {
        non_negative(self - other)
    }

    pub fn le(self, other: impl Into<Self>) -> Bool {
        non_negative(other.into() - self)
    }

    pub fn gt(self, other: impl Into<Self>) -> Bool {
        !self.le(other)
    }

    pub fn lt(self, other: impl Into<Self>) -> Bool {
        !self.ge(other)
    }

    pub fn equals(self, other: impl Into<Self>) -> Bool {
        zero(self - other)
    }

    /// The boolean that an unknown of [`Domain::Bit`] holds.
    pub fn as_bool(self) -> Bool {
        self.ge(1)
    }
}

impl Not for Bool {
    type Output = Self;
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

impl BitAnd for Bool {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self::all([self, other])
    }
}

impl BitOr for Bool {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self::any([self, other])
    }
}
