//! Enclosures of a constant term that keep the digits of a rare event, as in `1 - exp(-1e-45)` or `1 - exp(-200)`.
//!
//! Intervals are rounded to a fixed number of bits, so they lose a small difference from 1. Terms add and multiply
//! rationals exactly, so the large parts are left to cancel there.

use dashu_base::Abs;

use crate::number::{Interval, Rat};
use crate::term::{Atom, AtomKind, Domain, Func, Num, Parts, Rewrite, Role, Substitute, Symbol, Valuation};

/// The highest power of the series for e^x.
const ORDER: u32 = 6;
/// The series is used where |x| times this is at most 1.
const SMALL: u32 = 1 << 20;
/// The most bits that x may take to write.
const SIZE_LIMIT: usize = 1 << 13;

/// None if the term has an unknown, or is undefined or too large.
pub fn enclose(term: Num) -> Option<Interval> {
    term.symbols().is_empty().then_some(())?;
    let valuation = Valuation::default();
    let (mut evaluator, mut expansions) = (valuation.evaluator(), Vec::new());
    for atom in Parts::of_num(term).atoms {
        let Some((series, error)) = small_exponential(atom) else { continue };
        let name = format!("remainder.{}", expansions.len());
        let remainder = Symbol::new(&name, &name, Domain::Real, Role::Param).num();
        evaluator.widen(remainder.as_atom()?, Interval::new(-&error, error));
        expansions.push((atom, remainder + series));
    }
    let expanded = Substitute::atoms(expansions).num(term);
    let offset = expanded.offset();
    let rest = evaluator.num(expanded - offset.clone())?;
    Some(Interval::new(rest.lo() + &offset, rest.hi() + &offset))
}

/// For e^x with a small rational x, the sum of its series, and how far that can be off.
fn small_exponential(atom: Atom) -> Option<(Rat, Rat)> {
    let AtomKind::Func(Func::Exp, argument) = atom.kind() else { return None };
    let x = argument.as_constant()?;
    if x.clone().abs() * Rat::from(SMALL) > Rat::ONE || Interval::point(x.clone()).size() > SIZE_LIMIT {
        return None;
    }
    let (mut sum, mut last) = (Rat::ONE, Rat::ONE);
    for n in 1..=ORDER {
        last = last * &x / Rat::from(n);
        sum += &last;
    }
    // Each later term is less than half of the one before, so together they are less than twice the first of them.
    Some((sum, (last * x).abs()))
}
