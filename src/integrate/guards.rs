//! The conditions in an integrand: which to settle next, and where it cuts the sample's range.

use super::integrator::{Integrator, Stuck};
use super::variable::Variable;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Num, Symbol};

/// What a comparison says about the sample.
pub enum Guard {
    /// It is almost surely this simpler formula.
    Same(Bool),
    /// From `at` upwards it has the value `above`, and below the other.
    Cut { at: Num, above: bool },
}

/// A condition on which `f`'s dependence on `x` turns: one without `x`, or a comparison without such an `if`.
pub fn next_condition(f: Num, x: Symbol) -> Option<Bool> {
    f.atoms().filter(|atom| atom.symbols().contains(x)).find_map(|atom| match atom.kind() {
        AtomKind::Ite(condition, ..) => Some(within(condition.unsigned(), x)),
        AtomKind::Sum(sum) => next_condition(sum.count, x),
        kind => kind.operands().into_iter().find_map(|operand| next_condition(operand, x)),
    })
}

fn within(condition: Bool, x: Symbol) -> Bool {
    match condition.kind() {
        BoolKind::And(parts) => {
            parts.iter().find(|part| part.mentions(x)).map(|part| within(part.unsigned(), x))
        }
        BoolKind::NonNeg(p) | BoolKind::Zero(p) => next_condition(*p, x),
    }
    .unwrap_or(condition)
}

impl Integrator<'_> {
    pub(super) fn guard(&mut self, comparison: Bool, variable: &Variable) -> Result<Guard, Stuck> {
        let (x, p) = (variable.x, comparison.compared().ok_or(Stuck::Outside)?);
        let powers = p.in_powers_of(x);
        if let BoolKind::Zero(_) = comparison.kind() {
            return Ok(Guard::Same(match powers {
                // A polynomial has finitely many roots, unless it is zero.
                Some(powers) if !variable.is_discrete() => {
                    Bool::all(powers.iter().map(|scale| scale.equals(0)))
                }
                _ => p.ge(0) & p.le(0),
            }));
        }
        match powers.as_deref() {
            Some(&[b, a]) => Ok(match self.is_positive(a)? {
                None => Guard::Same(b.ge(0)),
                Some(false) if !variable.is_discrete() => Guard::Cut { at: b.over_nonzero(-a), above: false },
                Some(above) if !variable.is_discrete() => Guard::Cut { at: (-b).over_nonzero(a), above },
                Some(above) => {
                    let root = (-b).over_nonzero(a);
                    Guard::Cut { at: if above { root.ceil() } else { root.floor() + 1 }, above }
                }
            }),
            Some(&[c, b, a]) => self.quadratic(a, b, c, x.num()).map(Guard::Same),
            Some(_) => Err(Stuck::Outside),
            None => self.inverted(p, x).map(Guard::Same),
        }
    }

    /// a·x² + b·x + c ≥ 0
    fn quadratic(&mut self, a: Num, b: Num, c: Num, x: Num) -> Result<Bool, Stuck> {
        let Some(opens_up) = self.is_positive(a)? else { return Ok((b * x + c).ge(0)) };
        let discriminant = b * b - a * c * 4;
        if self.decided(discriminant.lt(0))? {
            return Ok(Bool::truth(opens_up));
        }
        let root = discriminant.func(Func::Sqrt);
        let [first, second] = [-b - root, -b + root].map(|top| top.over_nonzero(a * 2));
        Ok(if opens_up { x.le(first) | x.ge(second) } else { x.le(first) & x.ge(second) })
    }

    /// `p ≥ 0` without one of the quotients or monotone functions that stand around `x`.
    fn inverted(&mut self, p: Num, x: Symbol) -> Result<Bool, Stuck> {
        let quotient = p.atoms().find_map(|atom| match atom.kind() {
            AtomKind::Div(top, bottom) if atom.symbols().contains(x) => Some((atom, *top, *bottom)),
            _ => None,
        });
        if let Some((atom, top, bottom)) = quotient {
            let powers = p.collect(|other| other == atom);
            let degree = powers.iter().map(|(mono, _)| mono.degree()).max().unwrap_or(0);
            let cleared =
                Num::sum(powers.iter().map(|(mono, scale)| {
                    *scale * top.powi(mono.degree()) * bottom.powi(degree - mono.degree())
                }));
            let inside = if degree % 2 == 0 {
                cleared.ge(0)
            } else {
                bottom.gt(0).select(cleared.ge(0), cleared.le(0))
            };
            return Ok(self.in_domain_or_zero(p, atom, inside));
        }
        let (varying, offset) = p.partition(|mono| mono.symbols().contains(x));
        let [(mono, scale)] = varying.collect(|atom| atom.symbols().contains(x))[..] else {
            return Err(Stuck::Outside);
        };
        let atom = mono.as_atom().ok_or(Stuck::Outside)?;
        let AtomKind::Func(func, y) = *atom.kind() else { return Err(Stuck::Outside) };
        let Some(at_least) = self.is_positive(scale)? else { return Ok(offset.ge(0)) };
        let level = (-offset).over_nonzero(scale);
        let edge = match func {
            Func::Exp if self.decided(level.le(0))? => return Ok(Bool::truth(at_least)),
            Func::Sqrt if self.decided(level.lt(0))? => return Ok(Bool::truth(at_least)),
            Func::Exp => level.func(Func::Ln),
            Func::Sqrt => level * level,
            Func::Ln => level.exp(),
            Func::Floor => return Ok(if at_least { y.ge(level.ceil()) } else { y.lt(level.floor() + 1) }),
            Func::NormalCdf | Func::NormalPdf | Func::Gamma => return Err(Stuck::Outside),
        };
        Ok(self.in_domain_or_zero(p, atom, if at_least { y.ge(edge) } else { y.le(edge) }))
    }

    /// `p ≥ 0`, given what it comes to within the domain of one of its atoms. Outside, that atom is 0.
    fn in_domain_or_zero(&mut self, p: Num, atom: Atom, inside: Bool) -> Bool {
        let domain = atom.kind().is_in_domain();
        if self.refutes(!domain) {
            return inside;
        }
        domain.select(inside, p.coefficients_in(atom)[0].ge(0))
    }
}
