//! Puts sums of quotients over one denominator, in lowest terms.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::factor::{common_divisor, primitive, proper_divisor};
use crate::number::Rat;
use crate::term::{Atom, AtomKind, Num, give_up};

/// The most terms of a numerator in which factors are cancelled.
const CANCEL_LIMIT: usize = 300;

/// Polynomials other than numbers, with their powers.
type Factors = BTreeMap<Num, u32>;

pub struct Fraction {
    pub top: Num,
    pub bottom: Factors,
}

/// Makes fractions, and remembers the factors that it has met, so that denominators share them.
pub struct Fractions {
    factored: FxHashMap<Num, (Rat, Factors)>,
    basis: Vec<Num>,
    /// The most terms of a numerator.
    limit: usize,
}

/// The dividend and divisor of a quotient atom.
pub fn as_quotient(atom: Atom) -> Option<(Num, Num)> {
    if let AtomKind::Div(top, bottom) = atom.kind() { Some((*top, *bottom)) } else { None }
}

impl Fractions {
    pub fn new(limit: usize) -> Self {
        Self { factored: FxHashMap::default(), basis: Vec::new(), limit }
    }

    /// `p` as one fraction, unless that is too large. `view` tells which atoms are quotients. One is opened only
    /// if `admits` accepts each factor of its divisor, and the fraction equals `p` wherever those are not zero.
    pub fn combine(
        &mut self,
        p: Num,
        view: &dyn Fn(Atom) -> Option<(Num, Num)>,
        admits: &mut dyn FnMut(Num) -> bool,
    ) -> Option<Fraction> {
        let mut groups: IndexMap<Factors, Vec<Num>> = IndexMap::new();
        for (quotients, coefficient) in p.collect(|atom| view(atom).is_some()) {
            let mut product = Fraction { top: coefficient, bottom: Factors::new() };
            for &(atom, power) in quotients.factors() {
                let opened = view(atom).and_then(|(top, bottom)| self.quotient(top, bottom, view, admits));
                let opened = opened.unwrap_or_else(|| Fraction { top: atom.into(), bottom: Factors::new() });
                product.top = self.times(product.top, [(opened.top, power)])?;
                for (factor, own) in opened.bottom {
                    raise(&mut product.bottom, factor, own, power);
                }
            }
            groups.entry(product.bottom).or_default().push(product.top);
        }
        let mut bottom = Factors::new();
        for (factor, power) in groups.keys().flatten() {
            let most = bottom.entry(*factor).or_default();
            *most = (*most).max(*power);
        }
        let (mut tops, mut size) = (Vec::new(), 0);
        for (own, parts) in groups {
            let missing =
                bottom.iter().map(|(factor, power)| (*factor, power - own.get(factor).unwrap_or(&0)));
            let top = self.times(Num::sum(parts), missing)?;
            size = Some(size + top.terms().len()).filter(|size| *size <= 4 * self.limit)?;
            tops.push(top);
        }
        Some(Fraction { top: Num::sum(tops), bottom }.cancelled())
            .filter(|f| f.top.terms().len() <= self.limit)
    }

    fn quotient(
        &mut self,
        top: Num,
        bottom: Num,
        view: &dyn Fn(Atom) -> Option<(Num, Num)>,
        admits: &mut dyn FnMut(Num) -> bool,
    ) -> Option<Fraction> {
        let divisor = self.combine(bottom, view, admits).filter(|divisor| !divisor.top.is_zero())?;
        let (scale, factors) = self.factors(divisor.top);
        if !factors.keys().all(|factor| admits(*factor)) {
            return None;
        }
        let mut result = self.combine(top, view, admits)?;
        result.top = self.times(result.top.scaled(&(Rat::ONE / scale)), divisor.bottom)?;
        factors.into_iter().for_each(|(factor, power)| raise(&mut result.bottom, factor, power, 1));
        Some(result.cancelled())
    }

    pub fn times(&self, p: Num, factors: impl IntoIterator<Item = (Num, u32)>) -> Option<Num> {
        let mut factors = factors.into_iter().flat_map(|(factor, power)| (0..power).map(move |_| factor));
        factors.try_fold(p, |p, factor| {
            (p.terms().len() * factor.terms().len() <= 4 * self.limit).then(|| p * factor)
        })
    }

    /// A number and factors whose product is `p`, which is not zero.
    pub fn factors(&mut self, p: Num) -> (Rat, Factors) {
        if let Some(value) = p.as_constant() {
            return (value, Factors::new());
        }
        if let Some(known) = self.factored.get(&p) {
            return known.clone();
        }
        let shared = p.common_factor().factors().first().map(|(atom, _)| Num::from(*atom));
        let known = || self.basis.iter().copied().find(|factor| p.divided_exactly(*factor).is_some());
        let divisor = shared.or_else(known).or_else(|| proper_divisor(p)).unwrap_or_else(|| primitive(p));
        let result = match p.divided_exactly(divisor) {
            Some(rest) if rest.as_constant().is_none() => {
                let ((a, mut factors), (b, more)) = (self.factors(divisor), self.factors(rest));
                more.into_iter().for_each(|(factor, power)| *factors.entry(factor).or_default() += power);
                (a * b, factors)
            }
            Some(rest) => (rest.offset(), Factors::from([(divisor, 1)])),
            None => (Rat::ONE, Factors::from([(p, 1)])),
        };
        for factor in result.1.keys().filter(|factor| factor.terms().len() > 1) {
            if !self.basis.contains(factor) {
                self.basis.push(*factor);
            }
        }
        self.factored.insert(p, result.clone());
        result
    }
}

/// Multiplies some factors by `factor` to the power `power · times`.
fn raise(factors: &mut Factors, factor: Num, power: u32, times: u32) {
    let total = factors.entry(factor).or_default();
    let raised = power.checked_mul(times).and_then(|more| total.checked_add(more));
    *total = raised.unwrap_or_else(|| give_up("a power is too high"));
}

impl Fraction {
    fn cancelled(mut self) -> Self {
        if self.top.terms().len() <= CANCEL_LIMIT {
            for (factor, power) in &mut self.bottom {
                while *power > 0
                    && let Some(rest) = self.top.divided_exactly(*factor)
                {
                    (self.top, *power) = (rest, *power - 1);
                }
            }
            self.bottom.retain(|_, power| *power > 0);
        }
        self
    }
}

/// `p` as a numerator and a denominator with no common divisor, equal to it wherever no divisor is 0. That
/// suits a guess, and no proof or report.
/// Quotients inside other atoms stay. What would grow too large is returned over 1.
pub fn lowest_terms(p: Num) -> (Num, Num) {
    let mut fractions = Fractions::new(CANCEL_LIMIT);
    let combined = fractions.combine(p, &as_quotient, &mut |_| true).and_then(|fraction| {
        let (top, bottom) = (fraction.top, fractions.times(1.into(), fraction.bottom)?);
        match common_divisor(top, bottom) {
            Some(divisor) => Some((top.divided_exactly(divisor)?, bottom.divided_exactly(divisor)?)),
            None => Some((top, bottom)),
        }
    });
    combined.unwrap_or((p, 1.into()))
}
