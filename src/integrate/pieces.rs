//! Cuts an integrand into pieces without conditions, and adds up their integrals.

use indexmap::IndexMap;

use super::cases::Stuck;
use super::guards::{Guard, next_condition};
use super::weight::{Variable, Weight};
use super::{Integrator, over};
use crate::term::{Atom, AtomKind, Bool, Func, Mono, Num, Parts, Rewrite, Sign, Substitute, Symbol, give_up};
use crate::wp::Pool;

/// The most pieces of one expectation.
const PIECE_LIMIT: usize = 50_000;

/// From the greatest low up to, but without, the least high. It may be empty.
#[derive(Clone)]
pub struct Range {
    pub lows: Vec<Num>,
    pub highs: Vec<Num>,
}

impl Range {
    /// That the sample lies in it, but for a set of probability zero.
    pub fn holds(&self, variable: &Variable) -> Bool {
        let x = variable.x.num();
        let lows = self.lows.iter().map(|low| if variable.is_discrete() { x.ge(*low) } else { x.gt(*low) });
        Bool::all(lows.chain(self.highs.iter().map(|high| x.lt(*high))))
    }
}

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
}

pub fn line(p: Num, x: Symbol) -> Result<(Num, Num), Stuck> {
    match p.in_powers_of(x).as_deref() {
        Some(&[offset]) => Ok((offset, Num::zero())),
        Some(&[offset, slope]) => Ok((offset, slope)),
        _ => Err(Stuck::Outside),
    }
}

pub fn horner(polynomial: &[Num], at: Num) -> Num {
    polynomial.iter().rfold(Num::zero(), |sum, coefficient| sum * at + *coefficient)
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
    /// The integral of `f` against the weight, over a range. Terms with different conditions are cut apart, so
    /// their number of pieces adds and does not multiply.
    pub(super) fn piecewise(&mut self, f: Num, variable: &Variable, range: &Range) -> Num {
        let x = variable.x;
        let mut groups: IndexMap<Option<Mono>, Vec<(Mono, Num)>> = IndexMap::new();
        // Terms that grow exponentially stay together while they have conditions, as only their sum may converge.
        let may_diverge = range.highs.is_empty() && next_condition(f, x).is_some();
        for (mono, scale) in f.collect(|atom| atom.symbols().contains(x)) {
            let grows = may_diverge && Parts::of_num(mono.into()).atoms.iter().any(|atom| may_grow(*atom, x));
            let kernel = mono.partition(|atom| atom.as_symbol().is_none()).0;
            groups.entry((!grows).then_some(kernel)).or_default().push((mono, scale));
        }
        let integrals = groups.into_values().map(|terms| match terms[..] {
            [(mono, scale)] if mono.factors().iter().all(|(atom, _)| atom.indicated().is_some()) => {
                scale * self.group(mono.into(), variable, range)
            }
            _ => self.group(Num::sum(terms.into_iter().map(|(mono, scale)| scale * mono)), variable, range),
        });
        Num::sum(integrals.collect::<Vec<_>>())
    }

    fn group(&mut self, f: Num, variable: &Variable, range: &Range) -> Num {
        self.pieces += 1;
        if self.pieces > PIECE_LIMIT {
            give_up("an integrand has too many pieces");
        }
        let attempt = match next_condition(f, variable.x) {
            Some(condition) => self.settled(f, condition, variable, range),
            None => self.smooth(f, variable, range),
        };
        match attempt {
            Ok(value) => value,
            Err(Stuck::Outside) => self.remainder(f, variable, range),
            Err(Stuck::Case(condition)) => self.cases(condition, |this, holds| {
                this.piecewise(f.given(condition.negated_if(!holds)), variable, range)
            }),
        }
    }

    fn settled(&mut self, f: Num, condition: Bool, variable: &Variable, range: &Range) -> Result<Num, Stuck> {
        if !condition.mentions(variable.x) {
            return Err(Stuck::Case(condition));
        }
        let (at, above) = match self.guard(condition, variable)? {
            Guard::Same(simpler) if simpler == condition => return Err(Stuck::Outside),
            Guard::Same(simpler) => {
                return Ok(self.piecewise(Substitute::formula(condition, simpler).num(f), variable, range));
            }
            Guard::Cut { at, above } => (at, above),
        };
        let (mut upper, mut lower) = (range.clone(), range.clone());
        upper.lows.push(at);
        lower.highs.push(at);
        let [f_upper, f_lower] = [above, !above].map(|holds| f.given(condition.negated_if(!holds)));
        if self.refutes(lower.holds(variable)) {
            return Ok(self.piecewise(f_upper, variable, range));
        }
        if self.refutes(upper.holds(variable)) {
            return Ok(self.piecewise(f_lower, variable, range));
        }
        upper.lows.retain(|low| *low == at || !self.refutes(Num::gt(*low, at)));
        lower.highs.retain(|high| *high == at || !self.refutes(Num::lt(*high, at)));
        Ok(self.piecewise(f_upper, variable, &upper) + self.piecewise(f_lower, variable, &lower))
    }

    /// `f` has no conditions on the sample.
    fn smooth(&mut self, f: Num, variable: &Variable, range: &Range) -> Result<Num, Stuck> {
        let x = variable.x;
        let [(kernel, scale)] =
            f.collect(|atom| atom.symbols().contains(x) && atom.as_symbol().is_none())[..]
        else {
            return Ok(self.piecewise(f, variable, range));
        };
        let polynomial = scale.in_powers_of(x).ok_or(Stuck::Outside)?;
        let mut smooth = Smooth { polynomial, exponent: Num::zero(), special: None };
        for &(atom, power) in kernel.factors() {
            match *atom.kind() {
                AtomKind::Func(Func::Exp, exponent) => smooth.exponent = exponent,
                // The integral of a sum over events is the sum of the integrals.
                AtomKind::Sum(sum) if !sum.count.mentions(x) => {
                    let (binder, others) =
                        (Pool::binder(), kernel.over(Mono::of(atom)).ok_or(Stuck::Outside)?);
                    let member = self.piecewise(
                        scale * others * sum.body.with(sum.binder, binder.num()),
                        variable,
                        range,
                    );
                    return Ok(Num::pool_sum(sum.pool, sum.count, binder, member));
                }
                _ if smooth.special.replace((atom, power)).is_some() => return Err(Stuck::Outside),
                _ => {}
            }
        }
        let primitive = match variable.weight {
            Weight::Density(density) => self.antiderivative(smooth, x, density, range)?,
            Weight::Mass(mass) => self.partial_sums(&smooth, x, mass, range)?,
        };
        let mut ordered = Vec::new();
        for (low, high) in range.lows.iter().flat_map(|low| range.highs.iter().map(|high| (*low, *high))) {
            ordered.extend((!self.refutes(low.gt(high))).then(|| low.le(high)));
        }
        let difference = primitive.at_extreme(&range.highs, false) - primitive.at_extreme(&range.lows, true);
        Ok(over(Num::ite(Bool::all(ordered), difference, 0), primitive.divisor, 1))
    }
}

fn may_grow(atom: Atom, x: Symbol) -> bool {
    let AtomKind::Func(Func::Exp, exponent) = atom.kind() else { return false };
    line(*exponent, x).map_or(true, |(_, slope)| (-slope).sign() == Sign::Any)
}
