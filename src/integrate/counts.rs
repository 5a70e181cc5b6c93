//! Sums against the Poisson and binomial laws: over all outcomes by the generating function, and over the first or
//! the last few term by term.

use super::integrand::{Primitive, Smooth};
use super::integrator::{Integrator, Stuck};
use super::variable::{Count, ENUMERATED, Range};
use crate::term::{Num, Symbol};

/// n·(n − 1)·…·(n − k + 1) / k!
fn choose(n: Num, k: i64) -> Num {
    (0..k).fold(1.into(), |product, at| product * (n - at) / (at + 1))
}

impl Count {
    /// The probability of `k`. It holds for p = 0 and p = 1 too if the trials are a known number, and at least `k`.
    pub fn mass(self, k: i64) -> Num {
        self.series(k, Num::zero(), 1.into())
    }

    /// zᵏ·G⁽ᵏ⁾(at) / k! for the generating function G. With `at` = z, that is E[C(x, k)·zˣ].
    fn series(self, k: i64, at: Num, z: Num) -> Num {
        match self {
            Self::Poisson { mean } => (1..=k).fold((mean * (at - 1)).exp(), |term, i| term * mean * z / i),
            Self::Binomial { trials, p } => {
                choose(trials, k) * (p * z).powi(k as u32) * (p * (at - 1) + 1).positive_pow(trials - k)
            }
        }
    }

    /// E[P(x)·zˣ], by Newton's series P(x) = Σ Δᵏ P(0)·C(x, k). It always converges.
    fn whole(self, polynomial: &[Num], z: Num) -> Num {
        let mut values: Vec<Num> =
            (0..polynomial.len()).map(|at| Num::from(at as i64).horner(polynomial)).collect();
        let mut terms = Vec::new();
        while let Some(difference) = values.first() {
            terms.push(*difference * self.series(terms.len() as i64, z, z));
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        Num::sum(terms)
    }
}

impl Integrator<'_> {
    /// The sums of `f` times the mass over the outcomes below each end of the range.
    pub(super) fn counted(
        &mut self,
        f: &Smooth,
        x: Symbol,
        count: Count,
        range: &Range,
    ) -> Result<Primitive, Stuck> {
        if f.special.is_some() {
            return Err(Stuck::Outside);
        }
        let (offset, slope) = f.line(x)?;
        let whole = offset.exp() * count.whole(&f.polynomial, slope.exp());
        let mut sums = std::collections::BTreeMap::new();
        for &end in range.lows.iter().chain(&range.highs) {
            let exact = self.near_an_end(f, x, count, whole, end);
            let is_tail = range.highs.is_empty();
            sums.insert(end, exact.unwrap_or_else(|| self.anywhere(f, x, count, whole, end, is_tail)));
        }
        Ok(Primitive { limits: [Num::zero(), whole], ..Primitive::new(move |end| sums[&end]) })
    }

    /// The sum below `end`, if there are few outcomes on one side of that.
    fn near_an_end(&mut self, f: &Smooth, x: Symbol, count: Count, whole: Num, end: Num) -> Option<Num> {
        if let Some(most) = self.small_bound(end) {
            return Some(first_terms(f, x, count, end, most));
        }
        let Count::Binomial { trials, p } = count else { return None };
        let (failures, most) = (Count::Binomial { trials, p: -p + 1 }, self.small_bound(trials + 1 - end)?);
        let term = |k: i64| (trials - k).ge(end).indicator() * failures.mass(k) * f.at(x, trials - k);
        Some(whole - Num::sum((0..most).map(term)))
    }

    /// The sum below any `end`, in which only the outcome 0 has a closed form. The other terms keep their sample:
    /// those below the end, where `f` is bounded, or for the tail of a constant those of the tail, which keeps its sign.
    fn anywhere(&mut self, f: &Smooth, x: Symbol, count: Count, whole: Num, end: Num, is_tail: bool) -> Num {
        let (value, is_below) = (f.at(x, x.num()), x.num().lt(end));
        self.obstacle.get_or_insert(is_below.indicator());
        let first = first_terms(f, x, count, end, 1);
        if is_tail && !value.mentions(x) {
            return Num::ite(end.le(1), first, whole - value * (!is_below).indicator());
        }
        first + value * (x.num().ge(1) & is_below).indicator()
    }

    /// A small whole number that `p` does not exceed.
    fn small_bound(&mut self, p: Num) -> Option<i64> {
        if !self.refutes(p.gt(ENUMERATED)) {
            return None;
        }
        let mut range = 0..ENUMERATED;
        while !range.is_empty() {
            let middle = range.start + (range.end - range.start) / 4;
            range = if self.refutes(p.gt(middle)) { range.start..middle } else { middle + 1..range.end };
        }
        Some(range.end)
    }
}

/// The sum over the outcomes that are below both `end` and `most`.
fn first_terms(f: &Smooth, x: Symbol, count: Count, end: Num, most: i64) -> Num {
    Num::sum((0..most).map(|k| end.gt(k).indicator() * count.mass(k) * f.at(x, k.into())))
}
