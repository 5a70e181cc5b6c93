//! What has no closed form keeps its sample. The result is then a function whose mean is the expectation.

use super::integrand::line;
use super::integrator::Integrator;
use super::variable::{Range, Variable};
use crate::system::Distribution;
use crate::term::{Atom, AtomKind, Bool, Func, Num, Role, give_up};
use crate::wp::Sample;

impl Integrator<'_> {
    /// Integrates a tangent of `f`, and keeps only the difference. For a concave or convex function that has
    /// one sign, which is Jensen's inequality, and for `floor` it lies within 1.
    pub(super) fn remainder(&mut self, f: Num, variable: &Variable, range: &Range) -> Num {
        let terms = f.collect(|atom| atom.symbols().contains(variable.x));
        if self.refutes(Bool::any(terms.iter().map(|(_, scale)| !scale.equals(0)))) {
            return Num::zero();
        }
        let culprit =
            f.atoms().find(|atom| atom.symbols().contains(variable.x) && atom.as_symbol().is_none());
        self.obstacle.get_or_insert(culprit.map_or_else(|| range.holds(variable).indicator(), Num::from));
        let tangent = self.tangent(f, variable).unwrap_or_else(Num::zero);
        self.piecewise(tangent, variable, range) + (f - tangent) * range.holds(variable).indicator()
    }

    fn tangent(&mut self, f: Num, variable: &Variable) -> Option<Num> {
        let x = variable.x;
        let [(mono, scale)] = f.collect(|atom| atom.symbols().contains(x))[..] else { return None };
        let kind = mono.as_atom()?.kind();
        let is_plain = |atom: Atom| match *atom.kind() {
            _ if atom.as_symbol().is_some() || !atom.symbols().contains(x) => true,
            AtomKind::Func(Func::Exp, exponent) => line(exponent, x).is_ok(),
            _ => false,
        };
        let y = kind.operands().pop().filter(|y| y.atoms().all(is_plain))?;
        if let AtomKind::Func(Func::Floor, _) = kind {
            return Some(scale * y);
        }
        let centre = self.piecewise(y, variable, &variable.support);
        if centre.mentions(x) || !self.refutes(centre.le(0)) {
            return None;
        }
        let slope = match kind {
            AtomKind::Func(Func::Ln, _) => Num::from(1) / centre,
            AtomKind::Func(Func::Sqrt, _) => Num::from(1) / (centre.func(Func::Sqrt) * 2),
            AtomKind::Div(top, _) if !top.mentions(x) => -*top / (centre * centre),
            _ => return None,
        };
        Some(scale * slope * (y - centre))
    }

    /// Leaves a sample in `value` as an unknown. Earlier samples are integrated out around it, so where its
    /// distribution depends on them, a standard sample takes its place.
    pub(super) fn leave(&mut self, sample: Sample, value: Num) -> Num {
        if !value.mentions(sample.symbol) {
            return value;
        }
        let is_random = |p: Num| p.symbols().iter().any(|s| matches!(s.role(), Role::Sample | Role::Bound));
        if sample.law.try_map(|p| if is_random(*p) { Err(()) } else { Ok(()) }).is_ok() {
            // The path may read earlier samples, which will be gone. Off it, `value` does not depend on this one.
            self.free.push(Sample { path: Bool::truth(true), ..sample });
            return value;
        }
        let (zero, one) = (Num::zero(), Num::from(1));
        let (law, offset, scale) = match *sample.law {
            Distribution::Exp(rate) => (Distribution::Exp(one), zero, one / rate),
            Distribution::Uniform(a, b) => (Distribution::Uniform(zero, one), a, b - a),
            Distribution::Erlang(shape, rate) | Distribution::Gamma(shape, rate) if !is_random(shape) => {
                (Distribution::Gamma(shape, one), zero, one / rate)
            }
            _ => give_up(&format!(
                "the expectation of `{}` has no closed form",
                self.obstacle.unwrap_or(value)
            )),
        };
        let standard = Sample::new(sample.site, law);
        self.free.push(standard);
        value.with(sample.symbol, offset + scale * standard.value())
    }
}
