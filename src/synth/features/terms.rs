//! The terms that templates make of a basis: indicators, bends, ratios and products.

use indexmap::IndexSet;

use super::basis::{Basis, minima, never, value};
use super::kind::Kind;
use super::space::StateSpace;
use crate::synth::linear::is_fixed;
use crate::term::{Bool, Domain, Func, Num, Sign, Symbol};

/// A counter whose limit is a number up to this gets a feature for each value.
const TABLE_LIMIT: i64 = 24;

/// The greatest value of a counter, if that is small.
fn ceiling(space: &StateSpace, feature: Symbol) -> Option<i64> {
    let is_above = |limit: &i64| never(space, feature.num().gt(*limit));
    let is_small =
        feature.domain().is_integer() && is_above(&TABLE_LIMIT) && never(space, feature.num().lt(0));
    is_small.then(|| Vec::from_iter(0..TABLE_LIMIT).partition_point(|limit| !is_above(limit)) as i64)
}

/// The indicators of a counter's first values.
fn steps(feature: Symbol, last: i64) -> impl Iterator<Item = Bool> {
    (1..=last).map(move |limit| feature.num().ge(limit))
}

impl Basis {
    /// The magnitudes of the features that take both signs.
    pub fn magnitudes(&self, space: &StateSpace) -> impl Iterator<Item = Num> {
        let sizes = self.sizes.iter().map(|feature| feature.num()).filter(|x| x.sign() == Sign::Any);
        sizes.filter(|&x| !never(space, x.lt(0)) && !never(space, x.gt(0))).map(|x| x.max(-x))
    }

    pub fn linear_guards(space: &StateSpace) -> impl Iterator<Item = Bool> {
        let is_linear = |p: Num| p.collect(|atom| !is_fixed(atom)).iter().all(|(mono, _)| mono.degree() <= 1);
        space.features.guards.iter().copied().filter(move |guard| guard.compared().is_some_and(is_linear))
    }

    /// The linear tests of the code that go either way among the live states.
    fn open_guards(space: &StateSpace) -> impl Iterator<Item = Bool> {
        Self::linear_guards(space).filter(|test| !never(space, *test) && !never(space, !*test))
    }

    /// The indicators of what the code tests, and of each value of a counter up to its limit or to the greatest
    /// number that it is compared with.
    pub fn tests(&self, space: &StateSpace) -> Vec<Num> {
        let mut tests: IndexSet<Bool> = Self::linear_guards(space).collect();
        for &feature in self
            .sizes
            .iter()
            .filter(|feature| feature.domain().is_integer() && never(space, feature.num().lt(0)))
        {
            let limits = space
                .features
                .guards
                .iter()
                .filter_map(|guard| (feature.num() - guard.compared()?).as_small());
            let tested = limits.chain([1]).max().filter(|limit| *limit <= TABLE_LIMIT);
            tests.extend(steps(feature, ceiling(space, feature).or(tested).unwrap_or(0)));
        }
        tests.retain(|test| !never(space, *test) && !never(space, !*test));
        tests.into_iter().map(Bool::indicator).collect()
    }

    /// The lesser side of each comparison between two quantities.
    pub fn bends(space: &StateSpace) -> impl Iterator<Item = Num> {
        let is_wide = |guard: &Bool| {
            guard.symbols().iter().count() > 1 || guard.compared().is_some_and(|p| !p.is_integer())
        };
        Self::open_guards(space).filter(is_wide).flat_map(|guard| minima(guard).into_iter().take(1))
    }

    /// The indicators of the flags, of the values of counters that stay small, and of the others being zero.
    pub fn modes(&self, space: &StateSpace) -> Vec<Num> {
        let counters = self.sizes.iter().filter(|feature| feature.domain() == Domain::Nat);
        let tests = counters.flat_map(|feature| steps(*feature, ceiling(space, *feature).unwrap_or(1)));
        let is_new = |test: &Bool| {
            !never(space, !*test)
                && !self.bits.iter().any(|bit| never(space, !value(*bit).equals(test.indicator())))
        };
        self.bits.iter().map(|bit| value(*bit)).chain(tests.filter(is_new).map(Bool::indicator)).collect()
    }

    /// The times until single events, and the sums of the times until several.
    pub fn timers(&self, space: &StateSpace) -> Vec<Symbol> {
        let all =
            space.features.of_kind(|kind| matches!(kind, Kind::Wait(_) | Kind::Due(_) | Kind::Waits(_)));
        all.filter(|timer| self.features.contains(timer) || self.sums.contains(timer)).collect()
    }

    /// For each procedure that may have several timed events, their number and the time until the first.
    pub fn crowds(&self, space: &StateSpace) -> Vec<(Symbol, Symbol)> {
        let of = |wanted: Kind| space.features.of_kind(move |kind| kind == wanted).next();
        let procs = (0..space.cx.system.model.procs.len())
            .filter(|proc| of(Kind::Waits(*proc)).is_some_and(|waits| self.sums.contains(&waits)));
        procs.filter_map(|proc| of(Kind::Count(proc)).zip(of(Kind::Wait(proc)))).collect()
    }

    /// The indicators of the code's tests that can go either way, and that no flag stands for.
    pub fn branches(&self, space: &StateSpace) -> Vec<Num> {
        let mut known: Vec<Num> = self.bits.iter().map(|bit| value(*bit)).collect();
        for test in Self::open_guards(space) {
            let is_same =
                |other: &Num| [test, !test].iter().any(|it| never(space, !other.equals(it.indicator())));
            if !known.iter().any(is_same) {
                known.push(test.indicator());
            }
        }
        known.split_off(self.bits.len())
    }

    /// The difference that each of those tests compares with 0.
    fn differences(space: &StateSpace) -> impl Iterator<Item = Num> {
        let inequalities = Self::open_guards(space).filter(|test| test.as_bit().is_none());
        inequalities.filter_map(Bool::as_inequality).map(|(difference, _)| difference)
    }

    /// The positive part of each difference.
    pub fn margins(space: &StateSpace) -> Vec<Num> {
        Self::differences(space).map(|difference| difference.max(0)).collect()
    }

    /// The negative part of each difference that reads more than features. The others are a margin less some features.
    pub fn shortfalls(&self, space: &StateSpace) -> Vec<Num> {
        let reads_more = |term: &Num| term.symbols().iter().any(|symbol| !self.features.contains(&symbol));
        Self::differences(space).filter(reads_more).map(|difference| (-difference).max(0)).collect()
    }

    /// The products of each other size with the indicators of a small counter's values, such as whose turn it is.
    pub fn phases(&self, space: &StateSpace) -> Vec<Num> {
        let ceilings: Vec<_> = self.sizes.iter().map(|size| (*size, ceiling(space, *size))).collect();
        let steps = ceilings.iter().flat_map(|(size, last)| steps(*size, last.unwrap_or(0)));
        let others = || ceilings.iter().filter(|(_, last)| last.is_none()).map(|(size, _)| size.num());
        steps.flat_map(|step| others().map(move |size| step.indicator() * size)).collect()
    }

    /// The counters that the goal does not read, such as the number of a round.
    pub fn counters(&self, space: &StateSpace) -> Vec<Num> {
        let Some(anywhere) = &space.rules.anywhere else { return Vec::new() };
        let goal = space.cx.goal(&anywhere.origin).0;
        let is_aside = |x: Num| !space.read(x, &anywhere.reading()).symbols().meets(goal.symbols());
        let numbers = space
            .features
            .of_kind(|kind| kind == Kind::Number)
            .filter(|feature| self.sizes.contains(feature));
        numbers.map(Symbol::num).filter(|&x| is_aside(x) && never(space, x.lt(0))).collect()
    }

    /// 1 and the other sizes, each over a power of a scale that is not negative.
    pub fn ratios(&self, space: &StateSpace, power: u32) -> Vec<Num> {
        let scales = space.features.scales.iter().filter(|scale| never(space, scale.num().lt(0)));
        let numbers =
            || space.features.of_kind(|kind| kind == Kind::Number).filter(|x| self.sizes.contains(x));
        let over = |scale: &Symbol| {
            let divisor = scale.num() + i64::from(!never(space, scale.num().le(0)));
            let tops = numbers().filter(|x| x != scale).map(Symbol::num).chain([1.into()]);
            tops.map(|top| top / divisor.powi(power)).collect::<Vec<Num>>()
        };
        scales.flat_map(over).collect()
    }

    /// The logarithms of the counters and of their distances from a limit, if chances or rates grow with the state.
    pub fn logarithms(&self, space: &StateSpace) -> Vec<Num> {
        let counts = space.features.of_kind(|kind| matches!(kind, Kind::Count(_)));
        let has_sources = || space.live.iter().any(|live| live.origin.heads().next().is_none());
        let has_crowd = || has_sources() && counts.into_iter().any(|count| !never(space, count.num().ge(2)));
        if !space.features.has_varying_chances && !has_crowd() {
            return Vec::new();
        }
        let gaps = Self::linear_guards(space).filter_map(Bool::compared).filter(|p| p.terms().len() > 1);
        let counters =
            self.sizes.iter().map(|size| size.num()).chain(gaps.flat_map(|p| [p, -p, -p - 1, p + 1]));
        let positive =
            counters.filter(|&x| x.is_integer() && never(space, x.lt(1)) && !never(space, x.le(1)));
        positive.map(|x| x.func(Func::Ln)).collect()
    }

    /// The products of two sizes, and of a size and a flag that says more than that a size is not zero.
    pub fn products(&self, space: &StateSpace) -> Vec<Num> {
        let factors: Vec<Num> = self.sizes.iter().chain(&self.sums).map(|feature| feature.num()).collect();
        let pairs = factors.iter().enumerate().flat_map(|(at, a)| factors[at..].iter().map(move |b| *a * *b));
        let is_busy =
            |bit: Symbol| factors.iter().any(|&x| never(space, !value(bit).equals(x.ge(1).indicator())));
        let modes = self.bits.iter().filter(|bit| !is_busy(**bit));
        pairs.chain(modes.flat_map(|bit| factors.iter().map(|x| value(*bit) * *x))).collect()
    }
}
