//! Linear facts about products, for queries in which each monomial is a variable of its own.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::abstraction::{Meanings, meaning_of};
use crate::term::{Atom, AtomKind, Bool, BoolKind, Domain, Mono, Num, Parts, Sign};

type Set<T> = IndexSet<T, FxBuildHasher>;

/// How many monomials, and how many multiples of comparisons, any formula may gain.
const ALLOWANCE: usize = 200;
/// And how many more for each monomial that it has.
const GROWTH: usize = 4;
/// The most terms of a comparison that is multiplied by another.
const SHORT: usize = 4;

/// The monomials that facts are stated about.
pub struct Products<'a> {
    meanings: &'a Meanings,
    monomials: Set<Mono>,
    described: usize,
    limit: usize,
    facts: Vec<Bool>,
}

impl<'a> Products<'a> {
    /// States the sign of each product in the formula, and its value in each case of an `if` in it.
    pub fn of(formula: Bool, meanings: &'a Meanings) -> Self {
        let monomials = Parts::of(formula).monomials;
        let limit = ALLOWANCE + GROWTH * monomials.len();
        let mut this = Self { meanings, monomials, described: 0, limit, facts: Vec::new() };
        this.describe();
        this
    }

    pub fn facts(self) -> Bool {
        Bool::all(self.facts)
    }

    fn describe(&mut self) {
        while let Some(&mono) =
            self.monomials.get_index(self.described).filter(|_| self.described < self.limit)
        {
            self.described += 1;
            self.cases(mono);
            if mono.degree() > 1 {
                self.sign(mono);
            }
        }
    }

    fn cases(&mut self, mono: Mono) {
        let choices =
            mono.factors().iter().filter_map(|(atom, _)| Some((*atom, meaning_of(self.meanings, *atom)?)));
        let choices = choices.filter(|(_, meaning)| matches!(meaning.kind, AtomKind::Ite(..)));
        let rank = |atom: Atom| (atom.symbols().only_params(), std::cmp::Reverse(atom));
        let chosen =
            choices.min_by_key(|(atom, meaning)| (meaning.original.indicated().is_none(), rank(*atom)));
        let Some((atom, meaning)) = chosen else { return };
        let (AtomKind::Ite(condition, a, b), Some(rest)) = (&meaning.kind, mono.over(Mono::of(atom))) else {
            return;
        };
        let (value, a, b) = (Num::from(mono), *a * rest, *b * rest);
        if !rest.is_one() {
            self.facts.extend([condition.implies(value.equals(a)), (!*condition).implies(value.equals(b))]);
            self.monomials.extend(a.monomials().chain(b.monomials()));
        }
        self.facts.push(between(value, a, b));
    }

    fn sign(&mut self, mono: Mono) {
        let product = Num::from(mono);
        let vanishes = Bool::any(mono.factors().iter().map(|(atom, _)| Num::from(*atom).equals(0)));
        self.facts.push(product.equals(0).iff(vanishes));
        let unsure = mono.factors().iter().filter(|(atom, power)| atom.sign() == Sign::Any && power % 2 == 1);
        let negatives: Vec<Bool> = unsure.map(|(atom, _)| Num::from(*atom).lt(0)).collect();
        let is_odd = negatives.into_iter().fold(Bool::truth(false), |odd, negative| odd.iff(!negative));
        self.facts.extend([is_odd.implies(product.le(0)), (!is_odd).implies(product.ge(0))]);
    }

    /// Multiplies the formula's comparisons by monomials and by one another, where few new monomials result.
    pub fn multiply(&mut self, formula: Bool) {
        let mut cofactors: FxHashMap<Atom, Vec<Mono>> = FxHashMap::default();
        for mono in self.monomials.iter().filter(|mono| mono.degree() > 1) {
            mono.factors().iter().for_each(|(atom, _)| cofactors.entry(*atom).or_default().push(*mono));
        }
        let mut comparisons = literals(formula);
        let atoms = self.monomials.iter().flat_map(|mono| mono.factors()).map(|(atom, _)| *atom);
        let counters =
            atoms.filter(|atom| atom.domain() == Domain::Nat && meaning_of(self.meanings, *atom).is_none());
        comparisons.extend(counters.map(|counter| Num::from(counter).ge(1)));
        let short: Vec<Bool> = comparisons.iter().copied().filter(|c| is_short(*c)).collect();
        let mut multiples: Vec<(usize, Bool, Multiplier)> = Vec::new();
        for &comparison in &comparisons {
            let Some(p) = comparison.compared() else { continue };
            let missing = self.missing(p, &cofactors);
            let useful = missing.iter().filter(|(_, missing)| **missing <= 1);
            multiples
                .extend(useful.map(|(mono, missing)| (*missing, comparison, Multiplier::Monomial(*mono))));
            if is_short(comparison) {
                let fits = |q: Num| q.monomials().all(|mono| missing.get(&mono) == Some(&0));
                let others =
                    short.iter().filter(|other| **other <= comparison && other.compared().is_some_and(fits));
                multiples.extend(others.map(|other| (0, comparison, Multiplier::Comparison(*other))));
            }
        }
        multiples.sort_by_key(|(missing, comparison, _)| {
            (*missing, comparison.compared().map(|p| p.terms().len()))
        });
        for (_, comparison, multiplier) in multiples.into_iter().take(self.limit) {
            let factors = match multiplier {
                Multiplier::Comparison(other) => vec![other.as_inequality()],
                Multiplier::Monomial(mono) => {
                    let strict = comparison.as_inequality().is_some_and(|(_, strict)| strict);
                    let ways = [(mono.into(), false), (-Num::from(mono), false), (mono.into(), strict)];
                    let possible = ways.into_iter().filter(|&(m, _)| !m.gt(0).is_false());
                    possible.map(Some).collect()
                }
            };
            for (factor, strict) in factors.into_iter().flatten() {
                self.facts.push(multiple(comparison, factor, strict));
                let product = comparison.compared().map(|p| p * factor);
                self.monomials.extend(product.into_iter().flat_map(Num::monomials));
            }
        }
        self.limit *= 2;
        self.describe();
    }

    /// For each monomial that takes a term of `p` to a known product, how many terms it takes to new ones.
    fn missing(
        &self,
        p: Num,
        cofactors: &FxHashMap<Atom, Vec<Mono>>,
    ) -> IndexMap<Mono, usize, FxBuildHasher> {
        let (mut missing, count) = (IndexMap::default(), p.monomials().count());
        for term in p.monomials() {
            let lists =
                term.factors().iter().map(|(atom, _)| cofactors.get(atom).map_or(&[][..], Vec::as_slice));
            let multiples = lists.min_by_key(|list| list.len()).unwrap_or_default();
            for rest in multiples.iter().filter_map(|mono| mono.over(term)).filter(|rest| !rest.is_one()) {
                let is_new = !p.offset().is_zero() && rest.degree() > 1 && !self.monomials.contains(&rest);
                *missing.entry(rest).or_insert(count + usize::from(is_new)) -= 1;
            }
        }
        missing
    }
}

enum Multiplier {
    Monomial(Mono),
    Comparison(Bool),
}

/// An inequality with a few terms, and more than a sign to say.
fn is_short(comparison: Bool) -> bool {
    comparison.as_inequality().is_some_and(|(p, _)| (2..=SHORT).contains(&p.terms().len()))
}

/// That `value`, which is `a` or `b`, lies between them.
pub fn between(value: Num, a: Num, b: Num) -> Bool {
    a.ge(b).implies(value.le(a) & value.ge(b)) & a.le(b).implies(value.ge(a) & value.le(b))
}

/// What a comparison says once it is multiplied by `factor`, if that is positive or, unless `strict`, zero.
pub fn multiple(comparison: Bool, factor: Num, strict: bool) -> Bool {
    match (comparison.kind(), comparison.as_inequality()) {
        (_, Some((p, true))) if strict => (comparison & factor.gt(0)).implies((p * factor).gt(0)),
        (_, Some((p, _))) => (comparison & factor.ge(0)).implies((p * factor).ge(0)),
        (BoolKind::Zero(p), _) if !comparison.is_negated() => comparison.implies((*p * factor).equals(0)),
        _ => Bool::truth(true),
    }
}

/// The comparisons of a formula, each with the sign under which it occurs.
fn literals(formula: Bool) -> Set<Bool> {
    let (mut found, mut seen, mut open) = (Set::default(), FxHashSet::default(), vec![formula]);
    while let Some(part) = open.pop() {
        match part.kind() {
            _ if !seen.insert(part) => {}
            BoolKind::And(parts) => {
                open.extend(parts.iter().map(|inner| inner.negated_if(part.is_negated())))
            }
            BoolKind::Zero(_) if part.is_negated() => {}
            _ => _ = found.insert(part),
        }
    }
    found
}
