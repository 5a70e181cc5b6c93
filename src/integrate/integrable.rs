//! When an expectation converges absolutely.

use super::expectation::mean;
use crate::term::{Atom, AtomKind, Bool, Func, Num, Oracle, Role, Sign};
use crate::wp::Outcomes;

/// A condition under which the absolute value of the leaves has a finite mean. It may mention samples, and must hold
/// at all their values.
///
/// The integrands here are not negative, so their iterated integrals are their means.
pub fn integrable(outcomes: &Outcomes<Num>, oracle: &mut dyn Oracle) -> Bool {
    let converges = |bound: fn(Num) -> Num, oracle: &mut dyn Oracle| {
        let mean = mean(&outcomes.map(&mut |leaf, _| bound(*leaf)), oracle);
        mean.free.is_empty().then_some(mean.converges)
    };
    match converges(majorant, oracle) {
        Some(rough) if oracle.proves(rough) => Bool::truth(true),
        rough => converges(absolute, oracle).or(rough).unwrap_or(Bool::truth(false)),
    }
}

fn absolute(p: Num) -> Num {
    p.max(-p)
}

/// A plainer term, a multiple of which is at least |p| at all values of the samples.
fn majorant(p: Num) -> Num {
    let is_random = |atom: Atom| atom.symbols().iter().any(|symbol| symbol.role() == Role::Sample);
    let terms = p.collect(is_random).into_iter().map(|(mono, _)| {
        mono.factors().iter().fold(Num::from(1), |product, &(atom, power)| product * growth(atom).powi(power))
    });
    Num::sum(terms)
}

fn growth(atom: Atom) -> Num {
    let is_fixed = |p: Num| p.symbols().iter().all(|symbol| symbol.role() != Role::Sample);
    let avoids_zero = |p: Num| {
        let (fixed, random) = p.partition(|mono| is_fixed(mono.into()));
        random.is_zero() || (fixed.sign() == Sign::Positive && random.sign() >= Sign::NonNeg)
    };
    match *atom.kind() {
        AtomKind::Ite(_, a, b) => majorant(a) + majorant(b),
        AtomKind::Div(top, bottom) if avoids_zero(bottom) => majorant(top),
        AtomKind::Func(Func::Ln, p) if avoids_zero(p) => majorant(p) + 1,
        AtomKind::Func(Func::Sqrt | Func::Floor, p) => majorant(p) + 1,
        AtomKind::Func(Func::NormalCdf | Func::NormalPdf, _) => 1.into(),
        AtomKind::Func(Func::Exp, p) if (-p).sign() >= Sign::NonNeg => 1.into(),
        _ if atom.sign() >= Sign::NonNeg => atom.into(),
        _ => Num::from(atom).powi(2) + 1,
    }
}
