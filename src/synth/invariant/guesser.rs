//! The shapes that candidates for the invariant take, read off the features and the guards.

use indexmap::IndexSet;

use crate::synth::features::{CLOCK, Features, Kind, minima, value};
use crate::system::Model;
use crate::term::{Bool, Domain, Num, Role, Symbol};

/// The most counts, and the most quantities of any kind, that are bounded in pairs.
const COUNT_PAIR_LIMIT: usize = 8;
const PAIR_LIMIT: usize = 12;

/// The simplest come first.
pub struct Guesser {
    /// Equations give the features among these in terms of those before them.
    pub columns: Vec<(Num, bool)>,
    pub bounded: Vec<Num>,
    /// What clauses are made of, each with whether it is about control.
    pub conditions: Vec<(Bool, bool)>,
    /// Each with what some sample must meet for it to be worth guessing.
    pub facts: Vec<(Symbol, Bool)>,
    /// Where a bound that keeps moving may come to rest: the numbers in the guards and their roots, in order.
    pub stops: Vec<i64>,
}

/// The features by their part in an invariant.
struct Material<'a> {
    features: &'a Features,
    params: &'a [Symbol],
    is_rich: bool,
    numbers: Vec<Symbol>,
    flags: Vec<Symbol>,
    counts: Vec<Symbol>,
    entries: Vec<Symbol>,
    /// The flags, that a counter is not zero, and the linear guards.
    tests: IndexSet<Bool>,
}

impl Guesser {
    /// With `is_rich`, pairs of quantities are bounded too, and clauses speak of the times of events.
    pub fn new(model: &Model, features: &Features, params: &[Symbol], is_rich: bool) -> Self {
        let material = Material::new(features, params, is_rich);
        let numbers =
            features.guards.iter().filter_map(|guard| Num::from(guard.compared()?.offset()).as_small());
        let mut stops: Vec<i64> = numbers.flat_map(|number| [number.abs(), number.abs().isqrt()]).collect();
        stops.sort_unstable();
        Self {
            columns: material.columns(),
            bounded: material.bounded().into_iter().flat_map(|p| [p, -p]).collect(),
            conditions: material.conditions(model),
            facts: material.facts(),
            stops,
        }
    }
}

impl<'a> Material<'a> {
    fn new(features: &'a Features, params: &'a [Symbol], is_rich: bool) -> Self {
        let of = |wanted: fn(Kind) -> bool| features.of_kind(wanted).collect::<Vec<_>>();
        let (numbers, flags) = (of(|kind| kind == Kind::Number), of(|kind| kind == Kind::Flag));
        let counts = of(|kind| matches!(kind, Kind::Count(_) | Kind::Total(_) | Kind::Match));
        let is_plain = |guard: &Bool| {
            counts.iter().all(|count| !guard.mentions(*count))
                && guard.compared().is_some_and(|p| p.monomials().all(|mono| mono.degree() == 1))
        };
        let plain = features.guards.iter().copied().filter(is_plain);
        let entries = of(|kind| kind == Kind::Entry);
        let counters = numbers.iter().chain(&entries).filter(|x| x.domain() == Domain::Nat);
        let busy = counters.map(|feature| feature.num().ge(1));
        let tests = flags.iter().map(|flag| flag.num().as_bool()).chain(busy).chain(plain).collect();
        Self { features, params, is_rich, numbers, flags, counts, entries, tests }
    }

    /// The numeric parameters that have to do with a feature.
    fn related(&self, feature: Symbol) -> impl Iterator<Item = Symbol> {
        let symbols = self.features.related[&feature].iter();
        symbols.filter(|param| param.role() == Role::Param && param.domain() != Domain::Bit)
    }

    fn columns(&self) -> Vec<(Num, bool)> {
        let params: IndexSet<Symbol> =
            self.numbers.iter().flat_map(|feature| self.related(*feature)).collect();
        let mut columns: Vec<(Num, bool)> = vec![(1.into(), false)];
        columns.extend(params.iter().map(|param| (param.num(), false)));
        columns.extend(self.flags.iter().map(|flag| (value(*flag), false)));
        columns.extend(self.numbers.iter().map(|feature| (feature.num(), true)));
        columns.extend(self.rivals().map(|least| (least, true)));
        columns.extend(self.tests.iter().flat_map(|test| minima(*test)).map(|least| (least, false)));
        columns.extend(self.tests.iter().map(|test| (test.indicator(), false)));
        columns.extend(self.counts.iter().map(|count| (count.num(), true)));
        let censuses = self.features.of_kind(|kind| self.is_rich && kind == Kind::Census);
        columns.extend(censuses.map(|census| (census.num(), true)));
        columns
    }

    /// The lesser of two counters that the code compares. The branches of a fork add up to that and the unfinished jobs.
    fn rivals(&self) -> impl Iterator<Item = Num> {
        let least = |test: &Bool| {
            let [a, b] = Vec::from_iter(test.symbols().iter())[..] else { return None };
            let is_counter = |x: &Symbol| self.numbers.contains(x) && x.domain() == Domain::Nat;
            (is_counter(&a) && is_counter(&b)).then(|| a.num().min(b.num()))
        };
        self.tests.iter().filter_map(least).collect::<IndexSet<Num>>().into_iter()
    }

    fn bounded(&self) -> IndexSet<Num> {
        let (numbers, counts, guards) = (&self.numbers, &self.counts, &self.features.guards);
        let mut bounded: IndexSet<Num> = counts.iter().chain(numbers).map(|feature| feature.num()).collect();
        for feature in numbers {
            let all = self.params.iter().copied().filter(|param| param.domain() != Domain::Bit);
            let limits: Vec<Symbol> =
                if self.is_rich { all.collect() } else { self.related(*feature).collect() };
            bounded.extend(limits.iter().flat_map(|x| [feature.num() - x.num(), feature.num() + x.num()]));
        }
        bounded.extend(guards.iter().filter(|guard| guard.as_bit().is_none()).filter_map(|g| g.compared()));
        for clock in numbers.iter().filter(|feature| feature.label() == CLOCK) {
            bounded.extend(numbers.iter().map(|feature| clock.num() - feature.num()));
        }
        for (at, count) in counts.iter().enumerate().filter(|_| counts.len() <= COUNT_PAIR_LIMIT) {
            bounded.extend(counts[..at].iter().map(|other| count.num() + other.num()));
        }
        // These come after the bounds on the indices, without which they are undefined.
        for entry in &self.entries {
            let array = entry.label().split_inclusive('[').next().unwrap_or_default();
            let others = numbers.iter().chain(counts).filter(|other| !other.label().starts_with(array));
            bounded.extend(others.take(PAIR_LIMIT).map(|other| entry.num() - other.num()));
        }
        bounded.extend(self.rate_gaps().map(|(gap, _)| gap));
        if self.is_rich {
            bounded.extend(self.features.edges.iter().filter_map(|edge| edge.compared()));
            let all: Vec<Num> = numbers.iter().chain(counts).map(|feature| feature.num()).collect();
            for (at, a) in all.iter().enumerate().take(PAIR_LIMIT) {
                bounded.extend(all[..at].iter().flat_map(|b| [*a - *b, *a + *b]));
            }
            for p in guards.iter().filter_map(|guard| guard.compared()) {
                bounded.extend(self.params.iter().flat_map(|param| [p + param.num(), p - param.num()]));
            }
        }
        bounded
    }

    /// How far each total rate is from a rate that its sources may have times their number, and whether each
    /// source has one of those rates.
    fn rate_gaps(&self) -> impl Iterator<Item = (Num, bool)> {
        let totals = self.features.all.iter().filter_map(|feature| {
            let Kind::Rate(proc) = feature.kind else { return None };
            Some((feature, self.features.of_kind(move |kind| kind == Kind::Count(proc)).next()?))
        });
        totals.flat_map(|(total, count)| {
            total.rates.iter().map(move |rate| (total.symbol.num() - *rate * count.num(), total.has_classes))
        })
    }

    fn facts(&self) -> Vec<(Symbol, Bool)> {
        let occasion = |kind| match kind {
            Kind::Each(proc) if !self.is_rich => {
                self.features.of_kind(|kind| kind == Kind::Count(proc)).next().map(|count| count.num().ge(2))
            }
            Kind::Fact | Kind::Each(_) => Some(Bool::truth(true)),
            Kind::Detail => self.is_rich.then(|| Bool::truth(true)),
            _ => None,
        };
        self.features.all.iter().filter_map(|fact| Some((fact.symbol, occasion(fact.kind)?))).collect()
    }

    /// Some tests of whole numbers, with their boundaries moved by what `shifts` gives for the difference that they test.
    fn shifted(&self, shifts: impl Fn(Num) -> Vec<i64>) -> impl Iterator<Item = (Bool, bool)> {
        let differences =
            self.tests.iter().filter_map(|test| test.unsigned().as_inequality()).map(|(p, _)| p);
        let moved = differences
            .filter(|p| p.is_integer())
            .flat_map(move |p| shifts(p).into_iter().map(move |by| p.ge(by)));
        moved.filter(|test| !self.tests.contains(&test.unsigned())).map(|test| (test, false))
    }

    /// The counts, but for those of the members of a family that has a total.
    fn lone_counts(&self, model: &Model) -> impl Iterator<Item = &Symbol> {
        let has_total = |proc| {
            let is_its = |kind| matches!(kind, Kind::Total(member) if model.family_of(member).0.name == model.family_of(proc).0.name);
            self.features.of_kind(is_its).next().is_some()
        };
        let is_member = |kind| !self.is_rich && matches!(kind, Kind::Count(proc) if has_total(proc));
        let members: Vec<Symbol> = self.features.of_kind(is_member).collect();
        self.counts.iter().filter(move |count| !members.contains(count))
    }

    fn conditions(&self, model: &Model) -> Vec<(Bool, bool)> {
        let mut conditions: Vec<_> = self.tests.iter().map(|test| (*test, test.as_bit().is_some())).collect();
        let is_wide = |p: Num| p.symbols().iter().count() > 1;
        conditions.extend(self.shifted(|p| if is_wide(p) { vec![1, -1] } else { Vec::new() }));
        conditions.extend(self.lone_counts(model).map(|count| (count.num().ge(1), true)));
        let classes = self.rate_gaps().filter(|(_, has_classes)| *has_classes);
        conditions.extend(classes.map(|(gap, _)| (gap.equals(0), true)));
        // A counter is often raised before it is compared with its limit.
        let is_limit = |p: Num| !is_wide(p) && Num::from(p.offset()).as_small().is_some_and(|n| n.abs() > 1);
        let raise = |p: Num| if p.leads_negative() { -1 } else { 1 };
        conditions.extend(self.shifted(|p| Vec::from_iter(is_limit(p).then(|| raise(p)))));
        let timings = self.features.of_kind(|kind| self.is_rich && kind == Kind::Timing);
        conditions.extend(timings.map(|timing| (timing.num().as_bool(), false)));
        conditions
    }
}
