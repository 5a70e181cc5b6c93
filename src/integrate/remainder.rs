//! What has no closed form keeps its sample. The result is then a function whose mean is the expectation.

use super::Integrator;
use super::pieces::Range;
use super::weight::Variable;
use crate::system::Distribution;
use crate::term::{AtomKind, Bool, Func, Num, Role, give_up};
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
        let y = kind.operands().pop().filter(|y| y.in_powers_of(x).is_some())?;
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
        let mut is_random = false;
        sample
            .law
            .map(|p| is_random |= p.symbols().iter().any(|s| matches!(s.role(), Role::Sample | Role::Bound)));
        if !is_random {
            self.free.push(Sample { path: Bool::truth(true), ..sample });
            return value;
        }
        let (zero, one) = (Num::zero(), Num::from(1));
        let (law, offset, scale) = match *sample.law {
            Distribution::Exp(rate) => (Distribution::Exp(one), zero, one / rate),
            Distribution::Uniform(a, b) => (Distribution::Uniform(zero, one), a, b - a),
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
