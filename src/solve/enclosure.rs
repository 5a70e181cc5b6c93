//! Numerical bounds on functions, added where a solver's model gives one a value that it does not have.

use dashu_base::Abs;
use indexmap::IndexMap;

use super::abstraction::Meanings;
use super::bounds::Bounds;
use super::lemmas::{self, Point, Tier};
use crate::number::{Interval, Rat};
use crate::term::{Atom, AtomKind, Bool, Func, Num, Parts, Sign, Symbol, Symbols, Valuation};

/// How often the piece around a model's argument is narrowed before giving up.
const NARROWINGS: usize = 8;

/// The most lemmas that one model brings in.
const LEMMAS_AT_ONCE: usize = 3;

/// Bounds on the functions whose unknowns the formula holds between two numbers.
pub fn ranges(formula: Bool) -> Bool {
    let mut ends: IndexMap<Symbol, [Option<Rat>; 2]> = IndexMap::new();
    for (p, _) in formula.conjuncts().into_iter().filter_map(Bool::as_inequality) {
        if let [(mono, scale)] = (p - p.offset()).terms()
            && let Some(symbol) = mono.as_atom().and_then(Atom::as_symbol)
        {
            let domain = || [(symbol.domain().sign() != Sign::Any).then_some(Rat::ZERO), None];
            ends.entry(symbol).or_insert_with(domain)[usize::from(*scale < Rat::ZERO)] =
                Some(-p.offset() / scale);
        }
    }
    let (anywhere, mut boxed) = (Valuation::default(), Symbols::default());
    let mut evaluator = anywhere.evaluator();
    for (symbol, ends) in ends {
        if let ([Some(lo), Some(hi)], Some(atom)) = (ends, symbol.num().as_atom()) {
            evaluator.widen(atom, Interval::point(lo).hull(&Interval::point(hi)));
            boxed.insert(symbol);
        }
    }
    if boxed.is_empty() {
        return Bool::truth(true);
    }
    let is_boxed = |atom: &Atom| {
        let is_closed = || Parts::of_num((*atom).into()).sums().next().is_none();
        matches!(atom.kind(), AtomKind::Func(..))
            && atom.symbols().iter().all(|s| boxed.contains(s))
            && is_closed()
    };
    let functions = Parts::of(formula).atoms.into_iter().filter(is_boxed).map(Num::from);
    Bool::all(functions.filter_map(|value| Some(Bounds::around(&evaluator.num(value)?)?.hold(value))))
}

/// True statements that the model breaks: the simplest lemmas or, if it breaks none, numerical bounds.
pub fn refinements(meanings: &Meanings, model: &Valuation) -> Vec<Bool> {
    let mut evaluator = model.evaluator();
    let mut found = Vec::new();
    for tier in [Tier::Rich, Tier::Fine] {
        found = lemmas::functions(meanings, tier).conjuncts();
        found.retain(|fact| evaluator.bool(*fact) == Some(false));
        found.sort_by_cached_key(|fact| Parts::of(*fact).monomials.iter().map(|m| m.degree()).sum::<u32>());
        found.truncate(LEMMAS_AT_ONCE);
        if !found.is_empty() {
            return found;
        }
    }
    for (symbol, meaning) in meanings {
        let AtomKind::Func(func, x) = meaning.kind else { continue };
        let (point, Some(at)) = (Point { x, y: symbol.num() }, evaluator.rational(x)) else { continue };
        let mut width = Rat::ONE;
        for _ in 0..NARROWINGS {
            let reach = &width / Rat::from(4);
            let fact = near(func, point, &Rat::simplest_in(&at - &reach, &at + &reach), &width);
            if let Some(fact) = fact.filter(|fact| evaluator.bool(*fact) == Some(false)) {
                found.push(fact);
                break;
            }
            width /= Rat::from(4);
        }
    }
    found
}

/// What follows from the function's value at `centre` and its slopes within `width` of there.
pub fn near(func: Func, Point { x, y }: Point, centre: &Rat, width: &Rat) -> Option<Bool> {
    let Bounds { lo, hi } = Bounds::at(func, centre)?;
    let step = x - centre.clone();
    let rising = step.ge(0).implies(y.ge(lo.clone())) & step.le(0).implies(y.le(hi.clone()));
    let everywhere = match func {
        Func::Floor => {
            return Some(x.ge(lo.clone()).iff(y.ge(lo.clone())) & x.ge(&lo + Rat::ONE).iff(y.gt(lo)));
        }
        Func::Sqrt => return Some(x.ge(0).implies(rising)),
        Func::Exp => rising & y.ge((step + 1) * lo.clone()),
        Func::Ln => x.gt(0).implies(rising & y.le(step / centre.clone() + hi.clone())),
        Func::NormalCdf => rising,
        // It falls up to 1.461…, and rises from there.
        Func::Gamma if *centre < Rat::from(146) / Rat::from(100) => {
            let falling = step.le(0).implies(y.ge(lo)) & step.ge(0).implies(y.le(hi));
            return Some((x.gt(0) & (x * 100).le(146)).implies(falling));
        }
        Func::Gamma if *centre < Rat::from(147) / Rat::from(100) => return None,
        Func::Gamma => return Some((x * 100).ge(147).implies(rising)),
        Func::NormalPdf => {
            (x.ge(centre.clone().abs()) | x.le(-centre.clone().abs())).implies(y.le(hi.clone()))
        }
    };
    let side = |end: Rat| {
        let inside =
            if end > *centre { step.ge(0) & x.le(end.clone()) } else { step.le(0) & x.ge(end.clone()) };
        let slopes = Bounds::around(&slope(func, &Interval::new(centre.clone(), end.clone()))?)?;
        let (least, most) = if end > *centre { (slopes.lo, slopes.hi) } else { (slopes.hi, slopes.lo) };
        Some(inside.implies(y.ge(step * least + lo.clone()) & y.le(step * most + hi.clone())))
    };
    Some(Bool::all([side(centre + width), side(centre - width), Some(everywhere)].into_iter().flatten()))
}

/// The derivative over an interval, where the function is smooth on all of it.
fn slope(func: Func, x: &Interval) -> Option<Interval> {
    match func {
        Func::Exp => x.exp(),
        Func::Ln => Interval::point(Rat::ONE).div(x),
        Func::NormalCdf => Some(x.normal_pdf()),
        Func::NormalPdf => Some(&-x * &x.normal_pdf()),
        Func::Sqrt | Func::Floor | Func::Gamma => None,
    }
}
