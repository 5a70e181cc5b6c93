//! Sums of quotients over common denominators: in canonical form for the rules, and factored for a reader.

use super::cost::Costs;
use super::fraction::{Fraction, Fractions, as_quotient};
use super::signs::Signs;
use super::term::Term;
use crate::number::Rat;
use crate::term::{Atom, AtomKind, Bool, Memo, Num, Rewrite};

/// The most terms of a numerator.
const TERM_LIMIT: usize = 100;
/// How deep the conditions of nested `if`s are taken as hypotheses. Each level doubles the work on shared parts.
const BRANCH_DEPTH: usize = 4;

fn has_quotient(p: Num) -> bool {
    p.atoms().any(|atom| as_quotient(atom).is_some())
}

/// Whether the atom goes with the state, and not into a coefficient, which is a rational function.
fn is_main(atom: Atom) -> bool {
    as_quotient(atom).is_none() && !(atom.symbols().only_params() && atom.as_symbol().is_some())
}

/// `p` with its coefficients, or the whole of it, in lowest terms where that is cheaper. Only denominators
/// that cannot be zero are touched.
pub fn over_common_denominators(p: Num, signs: &mut Signs) -> Option<Num> {
    if !has_quotient(p) {
        return None;
    }
    let (mut fractions, mut costs) = (Fractions::new(TERM_LIMIT), Costs::default());
    let mut reduced = |p: Num| {
        let fraction =
            has_quotient(p).then(|| fractions.combine(p, &as_quotient, &mut |f| signs.is_nonzero(f)));
        let one =
            fraction.flatten().and_then(|f| Some(f.top.over_nonzero(fractions.times(1.into(), f.bottom)?)));
        one.filter(|one| costs.of(Term::Num(*one)) < costs.of(Term::Num(p))).unwrap_or(p)
    };
    let groups = p.collect(is_main);
    let is_mixed = p.atoms().any(|atom| as_quotient(atom).is_some() && !atom.symbols().only_params());
    let sum = Num::sum(groups.iter().map(|(main, coefficient)| reduced(*coefficient) * *main));
    Some(if is_mixed && groups.len() > 1 { reduced(sum) } else { sum }).filter(|result| *result != p)
}

/// A pass that writes each sum in the shortest of three ways: as it is, with each coefficient as one fraction, or
/// all as one fraction. It keeps the value wherever its hypotheses hold. Its results are not canonical.
pub struct Present {
    hypotheses: Bool,
    signs: Signs,
    /// How many more levels of branches get hypotheses of their own.
    branches: usize,
    memo: Memo,
}

impl Present {
    pub fn new(hypotheses: Bool) -> Self {
        let signs = Signs::new(hypotheses.conjuncts());
        Self { hypotheses, signs, branches: BRANCH_DEPTH, memo: Memo::default() }
    }

    pub fn shortest(&mut self, p: Num) -> Num {
        let inner = self.num(p);
        let by_coefficient = inner.collect(is_main).into_iter().map(|(main, p)| self.better(p, p) * main);
        let by_coefficient = Num::sum(by_coefficient);
        self.better(inner, by_coefficient)
    }

    /// The shortest form of a branch, whose condition may keep a divisor from 0.
    fn shortest_if(&mut self, condition: Bool, p: Num) -> Num {
        match self.branches.checked_sub(1) {
            Some(branches) => Self { branches, ..Self::new(self.hypotheses & condition) }.shortest(p),
            None => self.shortest(p),
        }
    }

    /// `p` as one fraction, unless `other` is clearly shorter. A quotient whose divisor may be 0 stays as it is.
    fn better(&mut self, p: Num, other: Num) -> Num {
        let stated = self.hypotheses.conjuncts();
        let mut is_nonzero =
            |factor: Num| self.signs.is_nonzero(factor) || stated.contains(&!factor.equals(0));
        let combine = || Fractions::new(TERM_LIMIT).combine(p, &as_quotient, &mut is_nonzero);
        let one = has_quotient(p).then(combine).flatten().map(written);
        one.filter(|one| 8 * one.to_string().len() <= 9 * other.to_string().len()).unwrap_or(other)
    }
}

impl Rewrite for Present {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        match *atom.kind() {
            AtomKind::Ite(condition, a, b) if !atom.is_unit() && atom.extremum().is_none() => {
                Num::ite(condition, self.shortest_if(condition, a), self.shortest_if(!condition, b))
            }
            AtomKind::Func(func, a) => self.shortest(a).func(func),
            _ => atom.into(),
        }
    }
}

/// A product of quotients, which is shown as one fraction with a factored denominator.
fn written(Fraction { top, bottom }: Fraction) -> Num {
    if bottom.is_empty() || top.is_zero() {
        return top;
    }
    let shared = top.common_factor();
    let top = top.without(shared);
    let mut rest = super::factor::primitive(top);
    if rest.terms().iter().all(|(_, scale)| *scale < Rat::ZERO) {
        rest = -rest;
    }
    let scale = &top.terms()[0].1 / &rest.terms()[0].1;
    let divisors = bottom.into_iter().flat_map(|(factor, power)| (0..power).map(move |_| factor));
    let quotients = divisors.map(|divisor| std::mem::replace(&mut rest, 1.into()).over(divisor));
    quotients.fold(Num::new([(shared, scale)]), |product, quotient| product * quotient)
}
