//! Numbers that a step computes from its own continuous samples, by sums, constant factors, `max` and `min`.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::number::{Interval, Rat};

/// The most atoms of a term, each counted as often as it occurs, and the deepest nesting. Beyond, a number is unknown.
const SIZE_LIMIT: usize = 10_000;
const DEPTH_LIMIT: usize = 64;

/// The most bits of a factor.
const BIT_LIMIT: usize = 4096;

/// The position of a sample among those that the running body has drawn.
pub type SampleId = usize;

/// A constant, plus a multiple of each of some atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub constant: Interval,
    /// In the order of their atoms. No factor is exactly 0.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Part {
    pub atom: Atom,
    pub factor: Interval,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    Sample(SampleId),
    Extreme(Rc<Extreme>),
}

/// The one of two or more terms that lies furthest in a direction.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extreme {
    size: usize,
    depth: usize,
    is_exact: bool,
    pub direction: Ordering,
    pub operands: Vec<Rc<Term>>,
}

impl Atom {
    fn is_exact(&self) -> bool {
        self.extreme().is_none_or(|extreme| extreme.is_exact)
    }

    fn extreme(&self) -> Option<&Extreme> {
        if let Self::Extreme(extreme) = self { Some(extreme) } else { None }
    }
}

impl Part {
    fn is_exact(&self) -> bool {
        self.atom.is_exact() && self.factor.exact().is_some()
    }
}

impl Term {
    pub fn constant(constant: Interval) -> Self {
        Self { constant, parts: Vec::new() }
    }

    pub fn atom(atom: Atom) -> Self {
        Self::sum_of(vec![Part { atom, factor: Interval::point(Rat::ONE) }])
    }

    fn sum_of(parts: Vec<Part>) -> Self {
        Self { constant: Interval::point(Rat::ZERO), parts }
    }

    /// Whether each constant in it is a rational. Two numbers can have one enclosure, so only exact terms that are
    /// written alike are known to be equal.
    pub fn is_exact(&self) -> bool {
        self.constant.exact().is_some() && self.parts.iter().all(Part::is_exact)
    }

    /// The extreme that it is, if it is nothing else.
    pub fn extreme(&self) -> Option<&Extreme> {
        let [Part { atom, factor }] = &self.parts[..] else { return None };
        atom.extreme()
            .filter(|_| factor.exact() == Some(&Rat::ONE) && self.constant.exact() == Some(&Rat::ZERO))
    }

    pub fn is_small(&self) -> bool {
        self.size() <= SIZE_LIMIT && self.depth() <= DEPTH_LIMIT
    }

    fn size(&self) -> usize {
        self.parts.iter().map(|part| part.atom.extreme().map_or(1, |extreme| extreme.size)).sum()
    }

    fn depth(&self) -> usize {
        self.parts.iter().filter_map(|part| Some(part.atom.extreme()?.depth)).max().unwrap_or(0)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut parts = self.parts.clone();
        for part in &other.parts {
            match parts.binary_search_by(|own| own.atom.cmp(&part.atom)) {
                Ok(at) if part.atom.is_exact() => parts[at].factor = &parts[at].factor + &part.factor,
                Ok(at) | Err(at) => parts.insert(at, part.clone()),
            }
        }
        parts.retain(|part| part.factor.exact() != Some(&Rat::ZERO));
        Self { constant: &self.constant + &other.constant, parts }
    }

    /// By a factor that is not exactly 0.
    pub fn times(&self, factor: &Interval) -> Self {
        let scaled = |part: &Part| Part { atom: part.atom.clone(), factor: &part.factor * factor };
        Self { constant: &self.constant * factor, parts: self.parts.iter().map(scaled).collect() }
    }

    /// None unless one is a constant, and the product's numbers stay short. Neither is exactly 0.
    pub fn product(&self, other: &Self) -> Option<Self> {
        let (term, factor) = if other.parts.is_empty() { (self, other) } else { (other, self) };
        let product = factor.parts.is_empty().then(|| term.times(&factor.constant))?;
        let bits =
            product.parts.iter().map(|part| part.factor.size()).fold(product.constant.size(), usize::max);
        (bits <= BIT_LIMIT).then_some(product)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Interval::point(-Rat::ONE)))
    }

    /// The rational whose product with another term is this one.
    pub fn ratio(&self, other: &Self) -> Option<Rat> {
        let Some(first) = self.parts.first() else {
            return self.constant.exact().filter(|it| it.is_zero()).cloned();
        };
        let ratio = first.factor.div(&other.parts.first()?.factor)?;
        ratio.exact().filter(|_| self.is_exact() && *self == other.times(&ratio)).cloned()
    }

    /// The greater of two terms, or the less. What they share is taken out, since max(t + a, t + b) = t + max(a, b).
    ///
    /// None where both are multiples of one atom, as in `abs`. Comparing them then serves better.
    pub fn further(&self, other: &Self, direction: Ordering) -> Option<Self> {
        // A constant stays outside, so that the 0 with which a loop begins does not hide what the others share.
        for (term, next) in [(self, other), (other, self)] {
            if let Some(extreme) =
                term.extreme().filter(|it| it.direction == direction && !next.parts.is_empty())
                && let [a, b] = &extreme.operands[..]
                && a.parts.is_empty() != b.parts.is_empty()
            {
                let (constant, rest) = if a.parts.is_empty() { (a, b) } else { (b, a) };
                return rest.further(next, direction)?.further(constant, direction);
            }
        }
        let is_shared = |part: &&Part| part.is_exact() && other.parts.binary_search(part).is_ok();
        let shared = Self::sum_of(self.parts.iter().filter(is_shared).cloned().collect());
        let (a, b) = (self.minus(&shared), other.minus(&shared));
        if a.parts.is_empty() && b.parts.is_empty() {
            let pick = if direction.is_gt() { Interval::max } else { Interval::min };
            return Some(shared.plus(&Self::constant(pick(&a.constant, &b.constant))));
        }
        if matches!((&a.parts[..], &b.parts[..]), ([a], [b]) if a.atom == b.atom) {
            return None;
        }
        let mut operands = Vec::new();
        for term in [a, b] {
            match term.extreme() {
                Some(inner) if inner.direction == direction => operands.extend_from_slice(&inner.operands),
                _ => operands.push(Rc::new(term)),
            }
        }
        let extreme = Extreme {
            size: operands.iter().map(|term| term.size().max(1)).sum(),
            depth: 1 + operands.iter().map(|term| term.depth()).max().unwrap_or(0),
            is_exact: operands.iter().all(|term| term.is_exact()),
            direction,
            operands,
        };
        Some(shared.plus(&Self::atom(Atom::Extreme(Rc::new(extreme)))))
    }
}
