//! Sorts the words by how they vary among the live states, and makes features of them.

use indexmap::IndexSet;

use super::bench::Bench;
use super::guess::{minima, value};
use super::points::is_fixed;
use super::program::Span;
use super::words::Kind;
use crate::number::to_f64;
use crate::term::{Bool, Domain, Num, Rewrite, Sign, Symbol};

/// A counter whose limit is a number up to this gets a feature for each value.
const TABLE_LIMIT: i64 = 24;

/// The most monomials in which words are compared.
const COORDINATE_LIMIT: usize = 2_000;

pub struct Basis {
    /// The words that vary, none of them a linear function of the others.
    pub words: Vec<Symbol>,
    /// Those of them that can exceed 1, and are not a piecewise function of the others.
    pub sizes: Vec<Symbol>,
    /// Those that are 0 or 1.
    pub bits: Vec<Symbol>,
    /// Sums of waiting times, and tallies of events. They bring many cases, so only the richer templates have them.
    pub sums: Vec<Symbol>,
}

/// Whether no live state meets a formula in words.
fn never(bench: &Bench, formula: Bool) -> bool {
    let read = |at| bench.words.at(bench.cx, formula.symbols(), &at).bool(formula);
    bench.live.iter().all(|place| bench.refutes(place, read(place.reading())))
}

/// The greatest value of a counter, if that is small.
fn ceiling(bench: &Bench, word: Symbol) -> Option<i64> {
    let is_above = |limit: &i64| never(bench, word.num().gt(*limit));
    let is_small = word.domain().is_integer() && is_above(&TABLE_LIMIT) && never(bench, word.num().lt(0));
    is_small.then(|| Vec::from_iter(0..TABLE_LIMIT).partition_point(|limit| !is_above(limit)) as i64)
}

/// The indicators of a counter's first values.
fn steps(word: Symbol, last: i64) -> impl Iterator<Item = Bool> {
    (1..=last).map(move |limit| word.num().ge(limit))
}

impl Basis {
    pub fn new(bench: &Bench) -> Self {
        let count = |proc| Num::sum(bench.words.of_kind(|kind| kind == Kind::Count(proc)).map(Symbol::num));
        let mut basis = Self { words: Vec::new(), sizes: Vec::new(), bits: Vec::new(), sums: Vec::new() };
        let mut words = Vec::from_iter(&bench.words.all);
        // A word is a vector, whose coordinates are the monomials of its values in the live places.
        let (mut span, mut coordinates) = (Span::default(), IndexSet::new());
        let mut is_new = |values: &[Num]| {
            let mut vector = vec![0.0; COORDINATE_LIMIT];
            for (place, (mono, scale)) in
                values.iter().enumerate().flat_map(|(at, p)| p.terms().iter().map(move |term| (at, term)))
            {
                let Some(entry) = vector.get_mut(coordinates.insert_full((place, *mono)).0) else {
                    return true;
                };
                *entry = to_f64(scale);
            }
            span.add(vector).is_none()
        };
        let is_global = bench.words.blocks.is_empty();
        is_new(&vec![1.into(); bench.live.len()]);
        words.sort_by_key(|word| !matches!(word.kind, Kind::Number | Kind::Flag));
        for word in words {
            let is_wanted = match word.kind {
                Kind::Number | Kind::Flag | Kind::Count(_) | Kind::Rate(_) => true,
                Kind::Due(proc) => is_global && never(bench, !count(proc).equals(1)),
                Kind::Wait(proc) => {
                    never(bench, count(proc).ge(2)) && !(is_global && never(bench, count(proc).le(0)))
                }
                Kind::Waits(proc) => !never(bench, count(proc).ge(2)),
                Kind::Load => bench.loads.contains(&word.symbol),
                Kind::Tally => true,
                Kind::Fact | Kind::Detail => false,
            };
            let (x, domain) = (word.symbol.num(), word.symbol.domain());
            let places = bench.live.iter().filter(|_| is_wanted);
            let values: Vec<Num> =
                places.map(|place| place.facts.reducer().num(bench.read(x, &place.reading()))).collect();
            let varies = values.iter().any(|value| *value != values[0] || !value.symbols().only_params());
            if !varies || !is_new(&values) {
                continue;
            } else if let Kind::Waits(_) | Kind::Tally = word.kind {
                basis.sums.push(word.symbol);
                continue;
            }
            basis.words.push(word.symbol);
            let is_own = |value: &Num| {
                value
                    .atoms()
                    .any(|atom| atom.as_symbol().is_some_and(|own| own.label() == word.symbol.label()))
            };
            if domain == Domain::Bit || (domain.is_integer() && never(bench, x.lt(0) | x.gt(1))) {
                basis.bits.push(word.symbol);
            } else if !matches!(word.kind, Kind::Count(_) | Kind::Rate(_)) || values.iter().any(is_own) {
                basis.sizes.push(word.symbol);
            }
        }
        basis
    }

    /// The magnitudes of the words that take both signs.
    pub fn magnitudes(&self, bench: &Bench) -> impl Iterator<Item = Num> {
        let sizes = self.sizes.iter().map(|word| word.num()).filter(|x| x.sign() == Sign::Any);
        sizes.filter(|&x| !never(bench, x.lt(0)) && !never(bench, x.gt(0))).map(|x| x.max(-x))
    }

    pub fn linear_guards(bench: &Bench) -> impl Iterator<Item = Bool> {
        let is_linear = |p: Num| p.collect(|atom| !is_fixed(atom)).iter().all(|(mono, _)| mono.degree() <= 1);
        bench.words.guards.iter().copied().filter(move |guard| guard.compared().is_some_and(is_linear))
    }

    /// The indicators of what the code tests, and of each value of a counter up to its limit or to the greatest
    /// number that it is compared with.
    pub fn tests(&self, bench: &Bench) -> Vec<Num> {
        let mut tests: IndexSet<Bool> = Self::linear_guards(bench).collect();
        for &word in
            self.sizes.iter().filter(|word| word.domain().is_integer() && never(bench, word.num().lt(0)))
        {
            let limits =
                bench.words.guards.iter().filter_map(|guard| (word.num() - guard.compared()?).as_small());
            let tested = limits.chain([1]).max().filter(|limit| *limit <= TABLE_LIMIT);
            tests.extend(steps(word, ceiling(bench, word).or(tested).unwrap_or(0)));
        }
        tests.retain(|test| !never(bench, *test) && !never(bench, !*test));
        tests.into_iter().map(Bool::indicator).collect()
    }

    /// The lesser side of each comparison between two quantities.
    pub fn bends(bench: &Bench) -> impl Iterator<Item = Num> {
        let is_wide = |guard: &Bool| {
            guard.symbols().iter().count() > 1 || guard.compared().is_some_and(|p| !p.is_integer())
        };
        let open = Self::linear_guards(bench)
            .filter(is_wide)
            .filter(|test| !never(bench, *test) && !never(bench, !*test));
        open.flat_map(|guard| minima(guard).into_iter().take(1))
    }

    /// The indicators of the flags, of the values of counters that stay small, and of the others being zero.
    pub fn modes(&self, bench: &Bench) -> Vec<Num> {
        let counters = self.sizes.iter().filter(|word| word.domain() == Domain::Nat);
        let tests = counters.flat_map(|word| steps(*word, ceiling(bench, *word).unwrap_or(1)));
        let is_new = |test: &Bool| {
            !never(bench, !*test)
                && !self.bits.iter().any(|bit| never(bench, !value(*bit).equals(test.indicator())))
        };
        self.bits.iter().map(|bit| value(*bit)).chain(tests.filter(is_new).map(Bool::indicator)).collect()
    }

    /// The counters that the goal does not read, such as the number of a round.
    pub fn counters(&self, bench: &Bench) -> Vec<Num> {
        let Some(anywhere) = &bench.rules.anywhere else { return Vec::new() };
        let goal = bench.cx.goal(&anywhere.origin).0;
        let is_aside = |x: Num| !bench.read(x, &anywhere.reading()).symbols().meets(goal.symbols());
        let numbers =
            bench.words.of_kind(|kind| kind == Kind::Number).filter(|word| self.sizes.contains(word));
        numbers.map(Symbol::num).filter(|&x| is_aside(x) && never(bench, x.lt(0))).collect()
    }

    /// The products of two sizes, and of a size and a flag that says more than that a size is not zero.
    pub fn products(&self, bench: &Bench) -> Vec<Num> {
        let factors: Vec<Num> = self.sizes.iter().chain(&self.sums).map(|word| word.num()).collect();
        let pairs = factors.iter().enumerate().flat_map(|(at, a)| factors[at..].iter().map(move |b| *a * *b));
        let is_busy =
            |bit: Symbol| factors.iter().any(|&x| never(bench, !value(bit).equals(x.ge(1).indicator())));
        let modes = self.bits.iter().filter(|bit| !is_busy(**bit));
        pairs.chain(modes.flat_map(|bit| factors.iter().map(|x| value(*bit) * *x))).collect()
    }
}
