//! Sorts the features by how they vary among the live states, and makes features of them.

use indexmap::IndexSet;

use super::kind::Kind;
use super::space::StateSpace;
use crate::number::Rat;
use crate::number::to_f64;
use crate::synth::linear::{Span, is_fixed};
use crate::term::{Bool, Domain, Func, Num, Rewrite, Sign, Symbol};

/// A counter whose limit is a number up to this gets a feature for each value.
const TABLE_LIMIT: i64 = 24;

/// The most monomials in which features are compared.
const COORDINATE_LIMIT: usize = 2_000;

pub struct Basis {
    /// The features that vary, none of them a linear function of the others.
    pub features: Vec<Symbol>,
    /// Those of them that can exceed 1, and are not a piecewise function of the others.
    pub sizes: Vec<Symbol>,
    /// Those that are 0 or 1.
    pub bits: Vec<Symbol>,
    /// Sums of waiting times, and tallies of events. They bring many cases, so only the richer templates have them.
    pub sums: Vec<Symbol>,
}

/// A feature as a number.
pub fn value(feature: Symbol) -> Num {
    if feature.domain() == Domain::Bit { feature.num().as_bool().indicator() } else { feature.num() }
}

/// The lesser of the two sides of a comparison, with its boundary on either side.
pub fn minima(guard: Bool) -> Vec<Num> {
    let Some(p) = guard.compared().filter(|p| p.monomials().all(|mono| mono.degree() == 1)) else {
        return Vec::new();
    };
    let (more, less) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
    let (more, less) = if more.symbols().only_params() { (-less, more) } else { (more, -less) };
    let shift =
        if more.offset() > Rat::ZERO || p.leads_negative() != less.symbols().only_params() { 1 } else { -1 };
    let limits = [less, less - 1, less + shift].into_iter().take(if p.is_integer() { 3 } else { 1 });
    let useful = limits.filter(|limit| limit.as_constant().is_none_or(|limit| limit > Rat::ONE));
    useful.map(|limit| more.min(limit)).collect::<IndexSet<Num>>().into_iter().collect()
}

/// Whether no live state meets a formula in features.
fn never(space: &StateSpace, formula: Bool) -> bool {
    let read = |at| space.features.at(space.cx, formula.symbols(), &at).bool(formula);
    space.live.iter().all(|place| space.refutes(place, read(place.reading())))
}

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
    pub fn new(space: &StateSpace) -> Self {
        let count =
            |proc| Num::sum(space.features.of_kind(|kind| kind == Kind::Count(proc)).map(Symbol::num));
        let mut basis = Self { features: Vec::new(), sizes: Vec::new(), bits: Vec::new(), sums: Vec::new() };
        let mut features = Vec::from_iter(&space.features.all);
        // A feature is a vector, whose coordinates are the monomials of its values in the live places.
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
        let is_global = space.features.blocks.is_empty();
        is_new(&vec![1.into(); space.live.len()]);
        features.sort_by_key(|feature| !matches!(feature.kind, Kind::Number | Kind::Flag));
        for feature in features {
            let is_wanted = match feature.kind {
                Kind::Number | Kind::Flag | Kind::Count(_) | Kind::Rate(_) => true,
                Kind::Due(proc) => is_global && never(space, !count(proc).equals(1)),
                Kind::Wait(proc) => {
                    never(space, count(proc).ge(2)) && !(is_global && never(space, count(proc).le(0)))
                }
                Kind::Waits(proc) => !never(space, count(proc).ge(2)),
                Kind::Load => space.loads.contains(&feature.symbol),
                Kind::Tally | Kind::Match => true,
                Kind::Squares(_)
                | Kind::Total
                | Kind::Census
                | Kind::Fact
                | Kind::Each(_)
                | Kind::Detail
                | Kind::Timing => false,
            };
            let (x, domain) = (feature.symbol.num(), feature.symbol.domain());
            let places = space.live.iter().filter(|_| is_wanted);
            let values: Vec<Num> =
                places.map(|place| place.facts.reducer().num(space.read(x, &place.reading()))).collect();
            let varies = values.iter().any(|value| *value != values[0] || !value.symbols().only_params());
            if !varies || !is_new(&values) {
                continue;
            } else if let Kind::Waits(_) | Kind::Tally | Kind::Match = feature.kind {
                basis.sums.push(feature.symbol);
                continue;
            }
            basis.features.push(feature.symbol);
            let is_own = |value: &Num| {
                value
                    .atoms()
                    .any(|atom| atom.as_symbol().is_some_and(|own| own.label() == feature.symbol.label()))
            };
            if domain == Domain::Bit || (domain.is_integer() && never(space, x.lt(0) | x.gt(1))) {
                basis.bits.push(feature.symbol);
            } else if !matches!(feature.kind, Kind::Count(_) | Kind::Rate(_)) || values.iter().any(is_own) {
                basis.sizes.push(feature.symbol);
            }
        }
        basis
    }

    /// The magnitudes of the features that take both signs.
    pub fn magnitudes(&self, space: &StateSpace) -> impl Iterator<Item = Num> {
        let sizes = self.sizes.iter().map(|feature| feature.num()).filter(|x| x.sign() == Sign::Any);
        sizes.filter(|&x| !never(space, x.lt(0)) && !never(space, x.gt(0))).map(|x| x.max(-x))
    }

    pub fn linear_guards(space: &StateSpace) -> impl Iterator<Item = Bool> {
        let is_linear = |p: Num| p.collect(|atom| !is_fixed(atom)).iter().all(|(mono, _)| mono.degree() <= 1);
        space.features.guards.iter().copied().filter(move |guard| guard.compared().is_some_and(is_linear))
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
        let open = Self::linear_guards(space)
            .filter(is_wide)
            .filter(|test| !never(space, *test) && !never(space, !*test));
        open.flat_map(|guard| minima(guard).into_iter().take(1))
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

    /// The indicators of the flags, and of the code's tests that can go either way.
    pub fn switches(&self, space: &StateSpace) -> Vec<Num> {
        let mut switches: Vec<Num> = self.bits.iter().map(|bit| value(*bit)).collect();
        for test in Self::linear_guards(space).filter(|test| !never(space, *test) && !never(space, !*test)) {
            let is_same =
                |known: &Num| [test, !test].iter().any(|it| never(space, !known.equals(it.indicator())));
            if !switches.iter().any(is_same) {
                switches.push(test.indicator());
            }
        }
        switches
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
