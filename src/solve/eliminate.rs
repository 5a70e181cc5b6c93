//! Proves the sign of a polynomial by moving one atom after another to a bound, the state first. What is left
//! is about the parameters alone, and is small enough for any solver.
//!
//! Each step is a division, p = (x − l)·q + p(l). So where x ≥ l, q ≥ 0 and p(l) ≥ 0, also p ≥ 0.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::number::Rat;
use crate::simplify::{Fractions, Signs, as_quotient};
use crate::term::{Atom, AtomKind, Bool, BoolKind, Domain, Mono, Num, Sign, Symbol};

/// The work that one proof may take, and that one polynomial in the parameters may. A step costs the number of
/// terms that it handles.
const WORK: usize = 4000;
const PARAM_WORK: usize = 1200;
/// The most terms of a polynomial whose sign is sought at a glance.
const GLANCE_LIMIT: usize = 30;
/// After so many dead ends, it is worth finding points to guide the search.
const EARLY_FAILURES: usize = 4;
/// How deep a proof may be, beyond two steps for each term.
const DEPTH: usize = 40;
/// The most bounds on each side of an atom that are tried.
const BOUND_LIMIT: usize = 5;
/// The most terms of a polynomial, and the highest power of an atom.
const TERM_LIMIT: usize = 1500;
const DEGREE_LIMIT: usize = 12;
/// The most terms of a polynomial once its denominators are cleared.
const NUMERATOR_LIMIT: usize = 400;

thread_local! {
    /// The ratio of an atom's distances from its two bounds.
    static RATIO: Num = Symbol::auxiliary("aux.ratio", Domain::NonNeg).num();
}

/// A polynomial, and the sign that it is known to have.
type Fact = (Num, Sign);

/// An atom is at least `top / scale`, or at most that. The scale is positive.
#[derive(Clone, Copy)]
struct Bound {
    top: Num,
    scale: Num,
    is_lower: bool,
    is_strict: bool,
}

impl Bound {
    /// Positive multiples of the quotient and the remainder of a polynomial, given by its coefficients, on
    /// division by `x − top / scale`.
    fn divide(self, coefficients: &[Num]) -> (Vec<Num>, Num) {
        let (mut quotient, mut value, mut weight) = (Vec::new(), Num::zero(), Num::from(1));
        for coefficient in coefficients.iter().rev() {
            value = value * self.top + *coefficient * weight;
            weight = weight * self.scale;
            quotient.push(value);
        }
        quotient.pop();
        let scaled = quotient.into_iter().rev().zip(0..).map(|(part, k)| part * self.scale.powi(k));
        (scaled.collect(), value)
    }

    /// Positive multiples of a polynomial's mean slope from the bound to `x`, and of its value at the bound.
    fn slope_and_end(self, x: Atom, coefficients: &[Num]) -> (Num, Num) {
        let (quotient, end) = self.divide(coefficients);
        let slope = Num::from(x).horner(&quotient);
        (if self.is_lower { slope } else { -slope }, end)
    }
}

/// An inequality as the sign of a polynomial. A whole number is not negative once it is known to exceed −1.
fn wanted_sign(comparison: Bool) -> Option<Fact> {
    Some(match comparison.as_inequality()? {
        (p, false) if p.is_integer() => (p + 1, Sign::Positive),
        (p, false) => (p, Sign::NonNeg),
        (p, true) => (p, Sign::Positive),
    })
}

/// Help from outside.
pub trait Advice {
    /// Whether `p` is seen to be negative somewhere, so that no proof need be sought.
    fn doubts(&mut self, p: Num) -> bool;
    /// Whether a comparison of parameters holds.
    fn proves(&mut self, claim: Bool) -> bool;
}

pub struct Eliminator<'a> {
    /// The facts that have an atom as a factor of some term.
    facts: FxHashMap<Atom, Vec<Fact>>,
    /// The facts in which an atom has a negative coefficient, so that they may bound it from above.
    caps: FxHashSet<(Num, Atom)>,
    /// The atoms that functions are applied to.
    arguments: FxHashSet<Atom>,
    signs: Signs,
    fractions: Fractions,
    advice: &'a mut dyn Advice,
    known: FxHashMap<Fact, bool>,
    /// The atoms that have been eliminated on the way to the present polynomial.
    gone: FxHashSet<Atom>,
    work: usize,
    /// How much deeper the search may go.
    depth: usize,
    failures: usize,
    /// What the budgets are multiplied by.
    patience: usize,
    is_among_params: bool,
}

impl<'a> Eliminator<'a> {
    /// Only the comparisons among the hypotheses are used.
    pub fn new(hypotheses: &[Bool], advice: &'a mut dyn Advice, patience: usize) -> Self {
        let mut this = Self {
            facts: FxHashMap::default(),
            caps: FxHashSet::default(),
            arguments: FxHashSet::default(),
            signs: Signs::new(hypotheses.iter().copied()),
            fractions: Fractions::new(NUMERATOR_LIMIT),
            advice,
            known: FxHashMap::default(),
            gone: FxHashSet::default(),
            work: WORK,
            depth: DEPTH,
            failures: 0,
            patience,
            is_among_params: false,
        };
        hypotheses.iter().for_each(|hypothesis| this.assume(*hypothesis));
        this
    }

    fn assume(&mut self, hypothesis: Bool) {
        match (hypothesis.kind(), hypothesis.as_inequality()) {
            (_, Some((p, strict))) => self.add(p, if strict { Sign::Positive } else { Sign::NonNeg }),
            (&BoolKind::Zero(p), _) => {
                for side in [p, -p] {
                    if !hypothesis.is_negated() {
                        self.add(side, Sign::NonNeg);
                    } else if self.signs.of(side) >= Sign::NonNeg {
                        self.assume(side.gt(0));
                    }
                }
            }
            _ => {}
        }
    }

    fn add(&mut self, p: Num, sign: Sign) {
        let p = self.cleared(p).unwrap_or(p);
        let negative = p.terms().iter().filter(|(_, scale)| *scale < Rat::ZERO);
        self.caps.extend(negative.flat_map(|(mono, _)| mono.factors()).map(|(atom, _)| (p, *atom)));
        for atom in p.atoms() {
            if let AtomKind::Func(_, argument) = atom.kind() {
                self.arguments.extend(argument.atoms());
            }
            let facts = self.facts.entry(atom).or_default();
            if facts.last() != Some(&(p, sign)) {
                facts.push((p, sign));
            }
        }
    }

    /// Whether a comparison follows from the hypotheses.
    pub fn proves(&mut self, comparison: Bool) -> bool {
        let terms = comparison.compared().map_or(0, |p| p.terms().len());
        if terms > GLANCE_LIMIT && self.follows_in_one_pass(comparison) {
            return true;
        }
        (self.work, self.depth) = (WORK * self.patience + 2 * terms * terms, DEPTH + 2 * terms);
        self.follows(comparison)
    }

    /// The quick way for a long inequality. Where it fails, it leaves no trace that would hinder the search.
    fn follows_in_one_pass(&mut self, comparison: Bool) -> bool {
        let Some((p, wanted)) = wanted_sign(comparison) else { return false };
        (self.work, self.depth) = (WORK * self.patience, DEPTH);
        let lower = self.swept(p);
        let holds = lower != p && self.shows(lower, wanted);
        self.gone.clear();
        self.known.retain(|_, holds| *holds);
        self.failures = 0;
        holds
    }

    /// The same on a small budget.
    pub fn proves_at_once(&mut self, comparison: Bool) -> bool {
        self.work = WORK / 40;
        self.follows(comparison)
    }

    fn follows(&mut self, comparison: Bool) -> bool {
        match (comparison.kind(), wanted_sign(comparison)) {
            (_, Some((p, wanted))) => self.shows(p, wanted),
            (&BoolKind::Zero(p), _) if comparison.is_negated() => self.polarity(p).is_some(),
            (&BoolKind::Zero(p), _) => self.shows(p, Sign::NonNeg) && self.shows(-p, Sign::NonNeg),
            _ => comparison.is_true(),
        }
    }

    /// Whether `p` is positive or negative, if it is shown to be one of them.
    fn polarity(&mut self, p: Num) -> Option<bool> {
        let signed = |is_positive: bool| if is_positive { p } else { -p };
        let at_a_glance = [true, false].into_iter().find(|way| self.signs.of(signed(*way)) == Sign::Positive);
        at_a_glance.or_else(|| [true, false].into_iter().find(|way| self.shows(signed(*way), Sign::Positive)))
    }

    fn shows(&mut self, p: Num, wanted: Sign) -> bool {
        if p.sign() >= wanted {
            return true;
        }
        if p.terms().len() <= GLANCE_LIMIT {
            if self.signs.of(p) >= wanted {
                return true;
            } else if self.signs.of(-p) >= Sign::NonNeg {
                return false;
            }
        }
        if let Some(known) = self.known.get(&(p, wanted)) {
            return *known;
        }
        if self.work == 0 || self.depth == 0 || p.terms().len() > TERM_LIMIT {
            return false;
        }
        self.work = self.work.saturating_sub(p.terms().len());
        if (p.symbols().only_params() || self.failures > EARLY_FAILURES) && self.advice.doubts(p) {
            return false;
        }
        self.known.insert((p, wanted), false);
        self.depth -= 1;
        let holds = if p.symbols().only_params() && !self.is_among_params {
            let claim = if wanted == Sign::Positive { p.gt(0) } else { p.ge(0) };
            self.among_params(p, wanted) || self.advice.proves(claim)
        } else {
            self.eliminates(p, wanted)
        };
        self.depth += 1;
        self.failures += usize::from(!holds);
        self.known.insert((p, wanted), holds);
        holds
    }

    /// Eliminates parameters on a small budget of their own.
    fn among_params(&mut self, p: Num, wanted: Sign) -> bool {
        let budget = PARAM_WORK * self.patience;
        let work = std::mem::replace(&mut self.work, budget);
        let gone = std::mem::take(&mut self.gone);
        self.is_among_params = true;
        let holds = self.eliminates(p, wanted);
        (self.work, self.gone, self.is_among_params) = (work.saturating_sub(budget - self.work), gone, false);
        holds
    }

    /// A positive multiple of `p` without denominators. Sums of parameters stay while there is state to
    /// eliminate, since they would multiply its terms.
    fn cleared(&mut self, p: Num) -> Option<Num> {
        let view = |atom: Atom| {
            let is_due = p.symbols().only_params() || !atom.symbols().only_params();
            let is_product =
                |p: Num| p.terms().len() == 1 && p.atoms().all(|atom| atom.as_symbol().is_some());
            as_quotient(atom)
                .filter(|(top, bottom)| is_due || (top.terms().len() == 1 && is_product(*bottom)))
        };
        p.atoms().find_map(view)?;
        let mut fractions = std::mem::replace(&mut self.fractions, Fractions::new(NUMERATOR_LIMIT));
        let fraction = fractions.combine(p, &view, &mut |factor| self.polarity(factor).is_some());
        self.fractions = fractions;
        self.work =
            self.work.saturating_sub(fraction.as_ref().map_or(NUMERATOR_LIMIT, |f| f.top.terms().len()));
        let fraction = fraction?;
        let mut odd = fraction.bottom.iter().filter(|(_, power)| *power % 2 == 1);
        let top =
            odd.try_fold(fraction.top, |top, (f, _)| Some(if self.polarity(*f)? { top } else { -top }))?;
        Some(top).filter(|top| *top != p)
    }

    fn eliminates(&mut self, p: Num, wanted: Sign) -> bool {
        if let Some(cleared) = self.cleared(p) {
            return self.shows(cleared, wanted);
        }
        let mut atoms: Vec<Atom> = p.atoms().filter(|atom| !self.gone.contains(atom)).collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms.sort_by_cached_key(|atom| self.rank(*atom));
        let first = atoms.first().map(|atom| self.class(*atom));
        atoms.retain(|atom| Some(self.class(*atom)) == first);
        let choices = if p.terms().len() <= GLANCE_LIMIT { 2 } else { 1 };
        atoms.into_iter().take(choices).any(|x| self.without(x, p, wanted))
    }

    /// A lower bound of `p`, with each plain atom of the state moved to the first bound that suits it.
    ///
    /// A step handles only the terms that have its atom, so a sum over a family takes one pass, and not one for each
    /// member. A term waits in the bucket of the next atom that it has. No choice is taken back.
    fn swept(&mut self, p: Num) -> Num {
        let mut atoms: IndexSet<Atom, FxBuildHasher> = p.atoms().filter(|it| self.class(*it) == 0).collect();
        // An indicator goes first, since the slope of a counter that it multiplies often has no sign until then.
        atoms.sort_by_cached_key(|atom| (!atom.is_unit(), Reverse(*atom)));
        let mut buckets = vec![Vec::new(); atoms.len() + 1];
        let file = |buckets: &mut [Vec<(Mono, Rat)>], part: Num, from: usize| {
            for (mono, scale) in part.terms() {
                let places = mono.factors().iter().filter_map(|(atom, _)| atoms.get_index_of(atom));
                let next = places.filter(|at| *at >= from).min().unwrap_or(atoms.len());
                buckets[next].push((*mono, scale.clone()));
            }
        };
        file(&mut buckets, p, 0);
        for (at, x) in atoms.iter().enumerate() {
            let part = Num::new(std::mem::take(&mut buckets[at]));
            file(&mut buckets, self.at_first_bound(*x, part).unwrap_or(part), at + 1);
        }
        Num::new(buckets.into_iter().flatten())
    }

    /// The value of a part of a sum at a bound of `x`, where it is plainly no greater. Only a bound of scale 1 will do,
    /// since the other parts are not scaled along. Long hypotheses are left out, as they tie the parts together.
    fn at_first_bound(&mut self, x: Atom, part: Num) -> Option<Num> {
        let coefficients =
            Some(part.coefficients_in(x)).filter(|all| (2..=DEGREE_LIMIT + 1).contains(&all.len()))?;
        let (lower, upper) = self.bounds(x, GLANCE_LIMIT);
        let mut unscaled = lower.into_iter().chain(upper).filter(|bound| bound.scale == Num::from(1));
        let end = unscaled.find_map(|bound| {
            let (slope, end) = bound.slope_and_end(x, &coefficients);
            (self.signs.of(slope) >= Sign::NonNeg).then_some(end)
        })?;
        self.gone.insert(x);
        Some(end)
    }

    /// An atom that little is known about goes early, since few facts are lost with it.
    fn rank(&self, atom: Atom) -> (u8, bool, usize, Reverse<Atom>) {
        let facts = self.facts.get(&atom).map_or(&[][..], Vec::as_slice);
        let is_capped = |(p, _): &Fact| self.caps.contains(&(*p, atom)) && self.is_usable(*p, atom);
        (self.class(atom), facts.iter().any(is_capped), facts.len(), Reverse(atom))
    }

    /// A function goes before the unknowns in its argument, since its bounds mention them. Otherwise the state
    /// goes first, and the parameters last.
    fn class(&self, atom: Atom) -> u8 {
        match (atom.symbols().only_params(), matches!(atom.kind(), AtomKind::Func(..))) {
            (false, false) if !self.arguments.contains(&atom) => 0,
            (false, true) => 1,
            (false, false) => 2,
            (true, true) => 3,
            (true, false) => 4,
        }
    }

    fn is_usable(&self, fact: Num, x: Atom) -> bool {
        fact.atoms().all(|atom| !self.gone.contains(&atom) && self.class(atom) >= self.class(x))
    }

    fn without(&mut self, x: Atom, p: Num, wanted: Sign) -> bool {
        let coefficients = p.coefficients_in(x);
        if coefficients.len() > DEGREE_LIMIT + 1 {
            return false;
        }
        let ((lower, upper), mut is_monotone) = (self.bounds(x, usize::MAX), false);
        for bound in lower.iter().chain(&upper) {
            let (slope, end) = bound.slope_and_end(x, &coefficients);
            if self.shows(slope, Sign::NonNeg) {
                is_monotone = coefficients.len() == 2;
                let is_steep = |this: &mut Self| bound.is_strict && this.shows(slope, Sign::Positive);
                let needed = if wanted == Sign::Positive && !is_steep(self) { wanted } else { Sign::NonNeg };
                if self.at_end(x, end, needed) {
                    return true;
                }
            }
        }
        let highs = lower.first().into_iter().flat_map(|low| upper.iter().map(move |high| (low, high)));
        let lows =
            upper.first().into_iter().flat_map(|high| lower.iter().skip(1).map(move |low| (low, high)));
        !is_monotone
            && highs.chain(lows).any(|(low, high)| self.between(x, &coefficients, [*low, *high], wanted))
    }

    /// Between two bounds, a polynomial is a weighted mean of its Bernstein coefficients.
    fn between(&mut self, x: Atom, coefficients: &[Num], [low, high]: [Bound; 2], wanted: Sign) -> bool {
        let Some(ratio) = RATIO.with(|ratio| ratio.as_atom()) else { return false };
        let mean = Bound { top: low.top + high.top * ratio, scale: low.scale + high.scale * ratio, ..low };
        let mut weights = mean.divide(coefficients).1.coefficients_in(ratio);
        weights.resize(coefficients.len(), Num::zero());
        let is_positive = |this: &mut Self, at: usize| this.at_end(x, weights[at], Sign::Positive);
        let last = weights.len() - 1;
        weights.iter().all(|weight| self.at_end(x, *weight, Sign::NonNeg))
            && match (wanted, low.is_strict, high.is_strict) {
                (Sign::Any | Sign::NonNeg, ..) => true,
                (_, true, true) => (0..=last).any(|at| is_positive(self, at)),
                _ => (low.is_strict || is_positive(self, 0)) && (high.is_strict || is_positive(self, last)),
            }
    }

    fn at_end(&mut self, x: Atom, p: Num, wanted: Sign) -> bool {
        self.gone.insert(x);
        let holds = self.shows(p, wanted);
        self.gone.remove(&x);
        holds
    }

    /// The lower and the upper bounds of an atom: the best number first, and then the shortest. They come from the
    /// hypotheses that have at most `longest` terms.
    fn bounds(&mut self, x: Atom, longest: usize) -> (Vec<Bound>, Vec<Bound>) {
        let mut facts = self.facts.get(&x).cloned().unwrap_or_default();
        facts.retain(|(p, _)| p.terms().len() <= longest && self.is_usable(*p, x));
        facts.extend([(x.into(), self.signs.of(x.into())), (Num::from(1) - x, (Num::from(1) - x).sign())]);
        let mut bounds = Vec::new();
        for (p, sign) in facts.into_iter().filter(|(_, sign)| *sign != Sign::Any) {
            let [rest, slope] = p.coefficients_in(x)[..] else { continue };
            let Some(is_lower) = self.polarity(slope) else { continue };
            let (top, scale) = if is_lower { (-rest, slope) } else { (rest, -slope) };
            let (top, scale) =
                if scale.as_constant().is_some() { (top / scale, 1.into()) } else { (top, scale) };
            bounds.push(Bound { top, scale, is_lower, is_strict: sign == Sign::Positive });
        }
        let mut side = |is_lower: bool| {
            let own = bounds.iter().filter(|bound| bound.is_lower == is_lower).copied();
            let (numbers, mut others): (Vec<_>, Vec<_>) =
                own.partition(|bound| bound.top.as_constant().and(bound.scale.as_constant()).is_some());
            let tightness =
                |b: &Bound| (if is_lower { b.top.offset() } else { -b.top.offset() }, b.is_strict);
            others.sort_by_key(|bound| bound.top.terms().len() + bound.scale.terms().len());
            let mut is_beaten = |number: &Bound, other: &Bound| {
                let gap = other.top - number.top * other.scale;
                self.signs.of(if is_lower { gap } else { -gap }) >= Sign::NonNeg
            };
            // A bound of parameters that is tighter costs nothing, while one of the state may be hard to use.
            let number = numbers.into_iter().max_by_key(tightness);
            let is_loose = number.is_some_and(|number| {
                others.iter().any(|it| (it.top - it.scale).symbols().only_params() && is_beaten(&number, it))
            });
            let (first, last) =
                if is_loose { (None, number.filter(|_| x.symbols().only_params())) } else { (number, None) };
            first.into_iter().chain(others).chain(last).take(BOUND_LIMIT + 2 * (self.patience - 1)).collect()
        };
        (side(true), side(false))
    }
}
