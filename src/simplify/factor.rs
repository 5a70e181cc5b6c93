//! Common divisors and factors of polynomials. Each result is checked by division, so a miss is harmless.

use dashu_base::Abs;

use crate::number::Rat;
use crate::term::{Atom, Mono, Num};

/// The most terms of a polynomial whose factors are sought.
const TERM_LIMIT: usize = 150;
/// The most steps of one search for a common divisor.
const STEP_LIMIT: usize = 400;

/// The multiple of `p` whose coefficients are coprime whole numbers, with the sign of `p`.
pub fn primitive(p: Num) -> Num {
    if let Some(value) = p.as_constant() {
        return if value.is_zero() { p } else { p.scaled(&(Rat::ONE / value.abs())) };
    }
    let p = p.scaled(&(Rat::ONE / p.content()));
    p.scaled(&Rat::from(p.offset().denominator().clone()))
}

/// A common divisor other than a number, if one is found.
pub fn common_divisor(a: Num, b: Num) -> Option<Num> {
    let divisor = Euclid { steps: STEP_LIMIT }.gcd(a, b)?;
    let divides = |p: Num| p.divided_exactly(divisor).is_some();
    (divisor.as_constant().is_none() && divides(a) && divides(b)).then_some(divisor)
}

/// A proper divisor of `p`: one that lacks some atom of `p`, or that divides it twice.
pub fn proper_divisor(p: Num) -> Option<Num> {
    if p.monomials().all(|mono| mono.degree() == 1) {
        return None;
    }
    let mut atoms: Vec<Atom> = p.atoms().collect();
    atoms.sort_unstable();
    atoms.dedup();
    atoms.into_iter().find_map(|x| {
        let powers = p.coefficients_in(x).into_iter().enumerate().skip(1);
        let slope = Num::sum(powers.map(|(k, c)| c * k as i64 * Num::from(x).powi(k as u32 - 1)));
        common_divisor(p, slope)
            .filter(|divisor| p.divided_exactly(*divisor).is_some_and(|q| q.as_constant().is_none()))
    })
}

struct Euclid {
    steps: usize,
}

impl Euclid {
    /// By primitive remainder sequences, one atom at a time.
    fn gcd(&mut self, a: Num, b: Num) -> Option<Num> {
        self.steps =
            self.steps.checked_sub(1).filter(|_| a.terms().len().max(b.terms().len()) <= TERM_LIMIT)?;
        if a.is_zero() || b.is_zero() {
            return Some(primitive(a + b));
        }
        if a.terms().len() == 1 || b.terms().len() == 1 {
            return Some(a.common_factor().common(b.common_factor()).into());
        }
        let Some(x) = a.atoms().filter(|x| b.atoms().any(|y| y == *x)).max() else {
            return Some(Mono::one().into());
        };
        let ((content_a, mut a), (content_b, mut b)) = (self.split(a, x)?, self.split(b, x)?);
        while !b.is_zero() {
            let remainder = self.remainder(a, b, x)?;
            (a, b) = (b, if remainder.is_zero() { remainder } else { self.split(remainder, x)?.1 });
        }
        Some(primitive(a) * self.gcd(content_a, content_b)?)
    }

    /// The common divisor of the coefficients in `x`, and the rest.
    fn split(&mut self, p: Num, x: Atom) -> Option<(Num, Num)> {
        let content =
            p.coefficients_in(x).into_iter().try_fold(Num::zero(), |content, c| self.gcd(content, c))?;
        Some((content, primitive(p.divided_exactly(content)?)))
    }

    fn remainder(&mut self, mut a: Num, b: Num, x: Atom) -> Option<Num> {
        let divisor = b.coefficients_in(x);
        loop {
            self.steps = self.steps.checked_sub(1).filter(|_| a.terms().len() <= TERM_LIMIT)?;
            let dividend = a.coefficients_in(x);
            let Some(excess) = dividend.len().checked_sub(divisor.len()) else { return Some(a) };
            a = a * *divisor.last()? - b * *dividend.last()? * Num::from(x).powi(excess as u32);
        }
    }
}
