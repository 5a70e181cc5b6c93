//! Sums of a polynomial times a power, over a range of integers.

use super::integrand::{Primitive, Smooth};
use super::integrator::{Integrator, Stuck, over};
use super::variable::{Mass, Range};
use crate::number::Rat;
use crate::term::{Num, Symbol};

impl Integrator<'_> {
    /// A function G with G(x + 1) − G(x) = f(x)·mass(x). Where the terms grow by the ratio z, it is Q(x)·zˣ with
    /// z·Q(x + 1) − Q(x) = P(x), which gives Q's coefficients from the highest down.
    pub(super) fn partial_sums(
        &mut self,
        f: &Smooth,
        x: Symbol,
        mass: Mass,
        range: &Range,
    ) -> Result<Primitive, Stuck> {
        if f.special.is_some() {
            return Err(Stuck::Outside);
        }
        let (scale, decay, divisor) = match mass {
            Mass::Flat(count) => (1.into(), 1.into(), count),
            Mass::Geometric(p) => (p, Num::from(1) - p, 1.into()),
        };
        let (ratio, exponent) = (decay * f.line(x)?.1.exp(), f.exponent);
        if range.highs.is_empty() && !self.decided(ratio.lt(1))? {
            self.diverges(&f.polynomial);
            return Ok(Primitive::new(|_| Num::zero()));
        }
        let is_level = !range.highs.is_empty() && self.decided(ratio.equals(1))?;
        let mut rest: Vec<Num> = f.polynomial.iter().map(|coefficient| *coefficient * scale).collect();
        let mut polynomial = vec![Num::zero(); rest.len() + 1];
        for n in (0..rest.len()).rev() {
            let degree = n + usize::from(is_level);
            polynomial[degree] = over(rest[n], if is_level { (degree as i64).into() } else { ratio - 1 }, 1);
            let mut binomial = Rat::ONE;
            for (lower, coefficient) in rest.iter_mut().enumerate().take(n) {
                *coefficient = *coefficient - (polynomial[degree] * ratio).scaled(&binomial);
                binomial = binomial * Rat::from(degree - lower) / Rat::from(lower + 1);
            }
        }
        let at =
            move |at: Num| at.horner(&polynomial) * exponent.with(x, at).exp() * decay.positive_pow(at - 1);
        Ok(Primitive { divisor, ..Primitive::new(at) })
    }
}
