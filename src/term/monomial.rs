//! Products of powers of atoms.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::intern::{Node, Table, by_id};
use super::{Atom, AtomKind, BoolKind, Func, Num, Symbols, give_up};

/// What the form of a term alone tells about its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sign {
    Any,
    NonNeg,
    Positive,
}

/// The highest degree of a monomial. It keeps all arithmetic on exponents far from the end of their type.
const DEGREE_LIMIT: u32 = 1 << 20;

type Factors = SmallVec<[(Atom, u32); 3]>;

pub(super) struct Info {
    symbols: Symbols,
    sign: Sign,
    integer: bool,
    unit: bool,
    /// Has an exponential or an indicator, which do not just multiply.
    special: bool,
}

/// Its factors are sorted. It holds at most one exponential, and no power of that or of an indicator.
#[derive(Clone, Copy)]
pub struct Mono(&'static Node<Factors, Info>);
by_id!(Mono);

thread_local! {
    static TABLE: Table<Factors, Info> = {
        let table = Table::default();
        table.intern(Factors::new(), describe);
        table
    };
    static ONE: Mono = Mono::new(Factors::new());
}

fn describe(factors: &Factors) -> Info {
    let sign_of = |&(atom, power): &(Atom, u32)| match atom.sign() {
        Sign::Any if power % 2 == 0 => Sign::NonNeg,
        sign => sign,
    };
    Info {
        symbols: Symbols::union(factors.iter().map(|(atom, _)| atom.symbols())),
        sign: factors.iter().map(sign_of).min().unwrap_or(Sign::Positive),
        integer: factors.iter().all(|(atom, _)| atom.is_integer()),
        unit: factors.iter().all(|(atom, _)| atom.is_unit()),
        special: factors.iter().any(|(atom, _)| atom.indicated().is_some() || exponent(*atom).is_some()),
    }
}

fn exponent(atom: Atom) -> Option<Num> {
    match atom.kind() {
        AtomKind::Func(Func::Exp, argument) => Some(*argument),
        _ => None,
    }
}

impl Mono {
    fn new(factors: Factors) -> Self {
        Self(TABLE.with(|table| table.intern(factors, describe)))
    }

    /// The empty product. It sorts first.
    pub fn one() -> Self {
        ONE.with(|one| *one)
    }

    pub fn of(atom: Atom) -> Self {
        Self::new(Factors::from_slice(&[(atom, 1)]))
    }

    fn id(&self) -> u32 {
        self.0.id
    }

    pub fn factors(self) -> &'static [(Atom, u32)] {
        &self.0.key
    }

    pub fn is_one(self) -> bool {
        self.factors().is_empty()
    }

    pub fn as_atom(self) -> Option<Atom> {
        match self.factors() {
            [(atom, 1)] => Some(*atom),
            _ => None,
        }
    }

    pub fn degree(self) -> u32 {
        self.factors().iter().map(|(_, power)| power).sum()
    }

    pub fn power_of(self, atom: Atom) -> u32 {
        self.factors().iter().find(|(factor, _)| *factor == atom).map_or(0, |(_, power)| *power)
    }

    pub fn symbols(self) -> &'static Symbols {
        &self.0.info.symbols
    }

    pub fn sign(self) -> Sign {
        self.0.info.sign
    }

    pub fn is_integer(self) -> bool {
        self.0.info.integer
    }

    /// Whether its form keeps it within [0, 1].
    pub fn is_unit(self) -> bool {
        self.0.info.unit
    }

    /// The factors that `keep` accepts, and the others.
    pub fn partition(self, mut keep: impl FnMut(Atom) -> bool) -> (Self, Self) {
        self.partition_by(&mut keep)
    }

    fn partition_by(self, keep: &mut dyn FnMut(Atom) -> bool) -> (Self, Self) {
        let (kept, others) = self.factors().iter().copied().partition(|(atom, _)| keep(*atom));
        (Self::new(kept), Self::new(others))
    }

    /// The quotient, if `divisor` divides this.
    pub fn over(self, divisor: Self) -> Option<Self> {
        if divisor.factors().iter().any(|&(atom, power)| self.power_of(atom) < power) {
            return None;
        }
        let left = self.factors().iter().map(|&(atom, power)| (atom, power - divisor.power_of(atom)));
        Some(Self::new(left.filter(|(_, power)| *power > 0).collect()))
    }

    /// The greatest common divisor.
    pub fn common(self, other: Self) -> Self {
        let shared = self.factors().iter().map(|&(atom, power)| (atom, power.min(other.power_of(atom))));
        Self::new(shared.filter(|(_, power)| *power > 0).collect())
    }

    /// An order that multiplication keeps, for long division.
    pub(super) fn graded(self, other: Self) -> Ordering {
        let by_factors = || self.factors().iter().rev().cmp(other.factors().iter().rev());
        self.degree().cmp(&other.degree()).then_with(by_factors)
    }

    /// The product, as a polynomial where it is no monomial.
    pub(super) fn times(self, other: Self) -> Result<Self, Num> {
        if self.is_one() || other.is_one() {
            return Ok(if self.is_one() { other } else { self });
        }
        if self.degree() + other.degree() > DEGREE_LIMIT {
            give_up("a power is too high");
        }
        let mut factors = Factors::from_slice(self.factors());
        for &(atom, power) in other.factors() {
            match factors.binary_search_by_key(&atom, |factor| factor.0) {
                Ok(at) => factors[at].1 += power,
                Err(at) => factors.insert(at, (atom, power)),
            }
        }
        if !self.0.info.special && !other.0.info.special {
            return Ok(Self::new(factors));
        }
        // [c]·[c] = [c], and [n ≥ 1]·n = n for a natural n.
        let product = factors.clone();
        factors.retain(|(atom, power)| {
            let Some(condition) = atom.indicated() else { return true };
            *power = 1;
            let BoolKind::NonNeg(excess) = condition.kind() else { return true };
            let is_counted =
                |n: Atom| n.is_integer() && n.sign() >= Sign::NonNeg && product.iter().any(|f| f.0 == n);
            !matches!(excess.terms(), [(_, offset), (n, scale)]
                if *offset == -scale && excess.offset() == *offset && n.as_atom().is_some_and(is_counted))
        });
        let exponentials: u32 = factors.iter().filter(|f| exponent(f.0).is_some()).map(|f| f.1).sum();
        if exponentials < 2 {
            return Ok(Self::new(factors));
        }
        let total =
            Num::sum(factors.iter().filter_map(|&(atom, power)| Some(exponent(atom)? * i64::from(power))));
        factors.retain(|(atom, _)| exponent(*atom).is_none());
        Err(Num::from(Self::new(factors)) * total.exp())
    }
}
