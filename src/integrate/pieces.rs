//! Cuts an integrand into pieces without conditions, and adds up their integrals.

use indexmap::IndexMap;

use super::guards::{Guard, next_condition};
use super::integrand::{Smooth, line};
use super::integrator::{Integrator, Stuck};
use super::variable::{Range, Variable, Weight};
use crate::term::{Atom, AtomKind, Bool, Func, Mono, Num, Parts, Rewrite, Sign, Substitute, Symbol, give_up};

/// The most pieces of one expectation.
const PIECE_LIMIT: usize = 50_000;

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
        let (x, inside) = (variable.x.num(), range.holds(variable));
        let [f_upper, f_lower] = [above, !above].map(|holds| f.given(condition.negated_if(!holds)));
        if self.refutes(inside & x.lt(at)) {
            return Ok(self.piecewise(f_upper, variable, range));
        }
        if self.refutes(inside & if variable.is_discrete() { x.ge(at) } else { x.gt(at) }) {
            return Ok(self.piecewise(f_lower, variable, range));
        }
        let (upper, lower) = (self.above(range, at), self.below(range, at));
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
                        (Symbol::member(), kernel.over(Mono::of(atom)).ok_or(Stuck::Outside)?);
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
            Weight::Triangle(mode) => return self.triangular(&smooth, variable, mode, range),
            Weight::Mass(mass) => self.partial_sums(&smooth, x, mass, range)?,
            Weight::Count(count) => self.counted(&smooth, x, count, range)?,
        };
        Ok(self.across(&primitive, range))
    }
}

fn may_grow(atom: Atom, x: Symbol) -> bool {
    let AtomKind::Func(Func::Exp, exponent) = atom.kind() else { return false };
    line(*exponent, x).map_or(true, |(_, slope)| (-slope).sign() == Sign::Any)
}
