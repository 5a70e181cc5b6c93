//! Templates: sums of features of the state, with unknown coefficients.

use indexmap::IndexSet;

use super::bench::Bench;
use super::guess::{minima, value};
use super::program::coefficient;
use super::words::Kind;
use crate::term::{Bool, Domain, Num, Rewrite, Sign, Substitute, Symbol};

/// The most features of a template.
const FEATURE_LIMIT: usize = 120;
/// A counter whose limit is a number up to this gets a feature for each value.
const TABLE_LIMIT: i64 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Linear,
    /// With the conditions that the code tests, and a bend at each of them.
    Piecewise,
    /// With a linear part for each mode of the model.
    Modal,
    /// With powers of the counters that the goal does not read, and an allowance for their first values.
    Transient,
    Quadratic,
}

pub struct Template {
    pub unknowns: Vec<Num>,
    pub term: Num,
}

impl Template {
    pub fn of(features: impl IntoIterator<Item = Num>) -> Self {
        let pairs: Vec<(Num, Num)> = features.into_iter().map(|feature| (coefficient(), feature)).collect();
        Self {
            unknowns: pairs.iter().map(|pair| pair.0).collect(),
            term: Num::sum(pairs.iter().map(|(a, f)| *a * *f)),
        }
    }

    /// None if the level has nothing that a lower one lacks, or too much.
    pub fn new(bench: &Bench, level: Level) -> Option<Self> {
        let basis = Basis::new(bench);
        let linear: IndexSet<Num> =
            [1.into()].into_iter().chain(basis.words.iter().map(|word| value(*word))).collect();
        let (mut features, more) = match level {
            Level::Linear => return Some(Self::of(linear)),
            Level::Piecewise => (linear, basis.pieces(bench)),
            Level::Modal => {
                let lower: IndexSet<Num> = linear.into_iter().chain(basis.pieces(bench)).collect();
                let products = basis.modes(bench).into_iter().flat_map(|mode| {
                    lower.iter().filter(move |p| !p.symbols().meets(mode.symbols())).map(move |p| *p * mode)
                });
                let products = products.collect();
                (lower, products)
            }
            Level::Transient => (linear, basis.transients(bench)),
            Level::Quadratic => (linear, basis.products(bench)),
        };
        let known = features.len();
        features.extend(more);
        (known < features.len() && features.len() <= FEATURE_LIMIT).then(|| Self::of(features))
    }

    pub fn with(&self, values: &[Num]) -> Num {
        let symbols = self.unknowns.iter().flat_map(|unknown| unknown.symbols().iter());
        Substitute::symbols(symbols.zip(values.iter().copied())).num(self.term)
    }
}

/// The words that vary among the live states.
struct Basis {
    words: Vec<Symbol>,
    /// Those that can exceed 1, and are not a piecewise function of the others.
    sizes: Vec<Symbol>,
    /// Those that are 0 or 1.
    bits: Vec<Symbol>,
}

fn never(bench: &Bench, formula: Bool) -> bool {
    bench.live.iter().all(|place| {
        bench.refutes(place, bench.words.at(bench.cx, formula.symbols(), &place.reading()).bool(formula))
    })
}

impl Basis {
    fn new(bench: &Bench) -> Self {
        let count = |proc| Num::sum(bench.words.of_kind(|kind| kind == Kind::Count(proc)).map(Symbol::num));
        let mut basis = Self { words: Vec::new(), sizes: Vec::new(), bits: Vec::new() };
        let mut words: Vec<_> = bench.words.all.iter().collect();
        words.sort_by_key(|word| !matches!(word.kind, Kind::Number | Kind::Flag));
        for word in words {
            let is_wanted = match word.kind {
                Kind::Number | Kind::Flag | Kind::Count(_) | Kind::Rate(_) => true,
                Kind::Due(proc) => never(bench, !count(proc).equals(1)),
                Kind::Wait(proc) => never(bench, count(proc).ge(2)) && !never(bench, count(proc).le(0)),
                Kind::Waits(proc) => !never(bench, count(proc).ge(2)),
                Kind::Load => bench.loads.contains(&word.symbol),
                Kind::Fact => false,
            };
            let values = bench
                .live
                .iter()
                .filter(|_| is_wanted)
                .map(|place| place.facts.reducer().num(bench.read(word.symbol.num(), &place.reading())));
            let values: IndexSet<Num> = values.collect();
            if values.len() > 1 || values.iter().any(|value| !value.symbols().only_params()) {
                basis.words.push(word.symbol);
                let (x, domain) = (word.symbol.num(), word.symbol.domain());
                let is_own = |value: &Num| {
                    value
                        .atoms()
                        .any(|atom| atom.as_symbol().is_some_and(|own| own.label() == word.symbol.label()))
                };
                if domain == Domain::Bit || (domain.is_integer() && never(bench, x.lt(0) | x.gt(1))) {
                    basis.bits.push(word.symbol);
                } else if !matches!(word.kind, Kind::Count(_)) || values.iter().any(is_own) {
                    basis.sizes.push(word.symbol);
                }
            }
        }
        basis
    }

    /// The largest number that the code compares a counter with, if that is small.
    fn threshold(bench: &Bench, word: Symbol) -> Option<i64> {
        let limits =
            bench.words.guards.iter().filter_map(|guard| (word.num() - guard.compared()?).as_small());
        limits.chain([1]).max().filter(|limit| word.domain().is_integer() && *limit <= TABLE_LIMIT)
    }

    fn signs(&self, bench: &Bench) -> impl Iterator<Item = Num> {
        let sizes = self.sizes.iter().map(|word| word.num()).filter(|x| x.sign() == Sign::Any);
        sizes.filter(|&x| !never(bench, x.lt(0)) && !never(bench, x.gt(0))).map(|x| x.max(-x))
    }

    fn pieces(&self, bench: &Bench) -> Vec<Num> {
        let is_linear = |guard: &&Bool| {
            guard.compared().is_some_and(|p| {
                p.collect(|atom| !atom.symbols().only_params()).iter().all(|g| g.0.degree() <= 1)
            })
        };
        let mut tests: IndexSet<Bool> = bench.words.guards.iter().filter(is_linear).copied().collect();
        let wide = tests.iter().filter(|test| {
            test.symbols().iter().count() > 1 || test.compared().is_some_and(|p| !p.is_integer())
        });
        let bends: Vec<Num> = wide.flat_map(|test| minima(*test).into_iter().take(1)).collect();
        for word in &self.sizes {
            tests.extend((1..=Self::threshold(bench, *word).unwrap_or(0)).map(|limit| word.num().ge(limit)));
        }
        tests.retain(|test| !never(bench, *test) && !never(bench, !*test));
        self.signs(bench).chain(bends).chain(tests.into_iter().map(Bool::indicator)).collect()
    }

    /// The indicators of the flags, and of the values of counters that stay small.
    fn modes(&self, bench: &Bench) -> Vec<Num> {
        let counters = self.sizes.iter().flat_map(|word| {
            let limit = Self::threshold(bench, *word).filter(|limit| never(bench, word.num().gt(limit + 1)));
            (1..=limit.map_or(0, |limit| limit + 1)).map(|limit| word.num().ge(limit).indicator())
        });
        self.bits.iter().map(|bit| value(*bit)).chain(counters).collect()
    }

    fn transients(&self, bench: &Bench) -> Vec<Num> {
        let Some(anywhere) = &bench.rules.anywhere else { return Vec::new() };
        let goal = bench.cx.goal(&anywhere.origin).0;
        let counters = self.sizes.iter().map(|word| word.num()).filter(|&x| {
            x.is_integer()
                && !bench.read(x, &anywhere.reading()).symbols().meets(goal.symbols())
                && never(bench, x.lt(0))
        });
        let allowances = |x: Num| [4, 16, 64, 256].map(|limit| (Num::from(limit) - x).max(0));
        counters.flat_map(|x| allowances(x).into_iter().chain([x.powi(2), x.powi(3)])).collect()
    }

    fn products(&self, bench: &Bench) -> Vec<Num> {
        let factors: Vec<Num> = self.sizes.iter().map(|word| word.num()).collect();
        let pairs = factors.iter().enumerate().flat_map(|(at, a)| factors[at..].iter().map(move |b| *a * *b));
        let is_busy =
            |bit: Symbol| factors.iter().any(|&x| never(bench, !value(bit).equals(x.ge(1).indicator())));
        let modes = self.bits.iter().filter(|bit| !is_busy(**bit));
        let modal = modes.flat_map(|bit| factors.iter().map(|x| value(*bit) * *x));
        self.signs(bench).chain(pairs).chain(modal).collect()
    }
}
