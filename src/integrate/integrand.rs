//! The form of an integrand that has no conditions, and of its antiderivative.

use super::integrator::{Integrator, Stuck, over};
use super::variable::Range;
use crate::term::{Atom, Bool, Num, Symbol};

/// polynomial × e^exponent × special, where the exponent is linear.
#[derive(Clone)]
pub struct Smooth {
    /// From the constant coefficient up.
    pub polynomial: Vec<Num>,
    pub exponent: Num,
    /// A power of another function of the sample.
    pub special: Option<(Atom, u32)>,
}

impl Smooth {
    /// The exponent's constant and slope.
    pub fn line(&self, x: Symbol) -> Result<(Num, Num), Stuck> {
        line(self.exponent, x)
    }

    /// Its value at `at`, without the special factor.
    pub fn at(&self, x: Symbol, at: Num) -> Num {
        at.horner(&self.polynomial) * self.exponent.with(x, at).exp()
    }

    /// Itself times a polynomial, given from its constant coefficient up.
    pub fn times(&self, factor: &[Num]) -> Self {
        let mut polynomial = vec![Num::zero(); self.polynomial.len() + factor.len() - 1];
        for (i, a) in self.polynomial.iter().enumerate() {
            for (j, b) in factor.iter().enumerate() {
                polynomial[i + j] = polynomial[i + j] + *a * *b;
            }
        }
        Self { polynomial, ..*self }
    }
}

pub fn line(p: Num, x: Symbol) -> Result<(Num, Num), Stuck> {
    match p.in_powers_of(x).as_deref() {
        Some(&[offset]) => Ok((offset, Num::zero())),
        Some(&[offset, slope]) => Ok((offset, slope)),
        _ => Err(Stuck::Outside),
    }
}

/// An antiderivative, or the like for a sum, times `divisor`.
pub struct Primitive {
    pub at: Box<dyn Fn(Num) -> Num>,
    /// At −∞ and at +∞, where the range goes that far.
    pub limits: [Num; 2],
    pub divisor: Num,
}

impl Primitive {
    pub fn new(at: impl Fn(Num) -> Num + 'static) -> Self {
        Self { at: Box::new(at), limits: [Num::zero(); 2], divisor: 1.into() }
    }

    /// Its value at the greatest or the least of some ends. The choice stays outside the function.
    fn at_extreme(&self, ends: &[Num], greatest: bool) -> Num {
        let Some((first, others)) = ends.split_first() else { return self.limits[usize::from(!greatest)] };
        let wins = Bool::all(
            others
                .iter()
                .map(|other| if greatest { Num::ge(*first, *other) } else { Num::le(*first, *other) }),
        );
        Num::ite(wins, (self.at)(*first), self.at_extreme(others, greatest))
    }
}

impl Integrator<'_> {
    /// The growth of a primitive over a range, which is zero if that is empty.
    pub(super) fn across(&mut self, primitive: &Primitive, range: &Range) -> Num {
        let mut ordered = Vec::new();
        for (low, high) in range.lows.iter().flat_map(|low| range.highs.iter().map(|high| (*low, *high))) {
            ordered.extend((!self.refutes(low.gt(high))).then(|| low.le(high)));
        }
        let difference = primitive.at_extreme(&range.highs, false) - primitive.at_extreme(&range.lows, true);
        over(Num::ite(Bool::all(ordered), difference, 0), primitive.divisor, 1)
    }

    /// The part of a range from `low` on.
    pub(super) fn above(&mut self, range: &Range, low: Num) -> Range {
        let mut lows = range.lows.clone();
        lows.retain(|other| !self.refutes(Num::gt(*other, low)));
        lows.push(low);
        Range { lows, highs: range.highs.clone() }
    }

    /// The part of a range before `high`.
    pub(super) fn below(&mut self, range: &Range, high: Num) -> Range {
        let mut highs = range.highs.clone();
        highs.retain(|other| !self.refutes(Num::lt(*other, high)));
        highs.push(high);
        Range { lows: range.lows.clone(), highs }
    }
}
