//! The ways in which a step can go, of which one must lower the variant.

use indexmap::IndexSet;

use crate::system::Distribution;
use crate::term::{Bool, BoolKind, Mono, Num, Parts, Role, Symbol};
use crate::wp::{Outcomes, Sample};

/// The most ways of one step.
const WAY_LIMIT: usize = 400;
/// The widest range of whole numbers that is taken value by value.
const CHOICE_LIMIT: i64 = 32;

/// Some outcomes of a step, with continuous samples at an end of their range.
#[derive(Clone)]
pub struct Way {
    /// How much U changes in each of them.
    pub changes: Vec<Num>,
    /// Positive where they can happen.
    pub chance: Num,
    /// Whether only outcomes near these have a positive probability.
    pub is_limit: bool,
    /// What must be bounded, for the probability to stay away from zero.
    pub brakes: Num,
}

pub fn ways(outcomes: &Outcomes<Num>) -> Vec<Way> {
    let mut ways: Vec<Way> = match outcomes {
        Outcomes::Done(change) => {
            vec![Way { changes: vec![*change], chance: 1.into(), is_limit: false, brakes: Num::zero() }]
        }
        Outcomes::Draws(samples, then) => samples.iter().rfold(ways(then), |ways, sample| {
            ways.into_iter().flat_map(|way| way.drawn(sample)).take(WAY_LIMIT).collect()
        }),
        Outcomes::Cases(cases) => {
            let of_case = |(case, then): &(Bool, _)| {
                let likely = case.indicator();
                ways(then).into_iter().map(move |way| Way { chance: way.chance * likely, ..way })
            };
            cases.iter().flat_map(of_case).collect()
        }
        Outcomes::Race(race) => {
            let at_once = race.sources.iter().flat_map(|source| {
                let ways = ways(&source.then).into_iter().flat_map(|way| match race.timed {
                    Some(_) => vec![way.with(race.delay, Num::zero())],
                    None => way.drawn(&Sample::wait(race.delay, race.total)),
                });
                let rate = source.rate.weigh(1.into());
                ways.map(move |way| Way { chance: way.chance * rate, brakes: race.total - rate, ..way })
            });
            let is_named =
                |way: &Way| way.changes.iter().all(|p| p.symbols().iter().all(|x| x.role() != Role::Bound));
            let at_once: Vec<Way> = at_once.filter(is_named).collect();
            let Some((due, then)) = &race.timed else { return at_once };
            let timed = ways(then);
            let brakes = if due.is_zero() { *due } else { race.total.gt(0).indicator() * *due + race.total };
            // A timed event that is nearly due is likely to win, and before one that is not, a source can.
            let soon = due
                .as_atom()
                .and_then(|atom| atom.as_symbol())
                .into_iter()
                .flat_map(|gap| timed.iter().map(move |way| way.clone().with(gap, Num::zero())));
            let either = soon.flat_map(|soon| {
                at_once.iter().map(move |source| Way {
                    changes: soon.changes.iter().chain(&source.changes).copied().collect(),
                    chance: soon.chance * source.chance,
                    is_limit: true,
                    brakes: source.brakes,
                })
            });
            let either: Vec<Way> = either.collect();
            timed.into_iter().map(|way| Way { brakes, ..way }).chain(either).collect()
        }
    };
    ways.retain(|way| !way.chance.is_zero());
    ways.truncate(WAY_LIMIT);
    ways
}

impl Way {
    fn with(self, symbol: Symbol, value: Num) -> Self {
        let changes = self.changes.iter().map(|change| change.with(symbol, value)).collect();
        Self {
            changes,
            chance: self.chance.with(symbol, value),
            brakes: self.brakes.with(symbol, value),
            ..self
        }
    }

    fn scales_state(&self, sample: Symbol) -> bool {
        let mut products = self.changes.iter().flat_map(|change| Parts::of_num(*change).monomials);
        let has = |mono: Mono, test: &dyn Fn(Symbol) -> bool| {
            mono.factors().iter().any(|(atom, _)| atom.as_symbol().is_some_and(test))
        };
        products.any(|mono| has(mono, &|own| own == sample) && has(mono, &|own| own.role() == Role::State))
    }

    /// The width of a short range, if its sample picks one of several alternatives, such as an entry of an array.
    fn choice(&self, sample: Symbol, width: Num) -> Option<i64> {
        let mut tests = self.changes.iter().flat_map(|change| Parts::of_num(*change).comparisons);
        let picks =
            |test: Bool| matches!(test.kind(), BoolKind::Zero(_)) && test.symbols().iter().eq([sample]);
        width.as_small().filter(|width| (2..=CHOICE_LIMIT).contains(width) && tests.any(picks))
    }

    /// Its cases by the value of an earlier sample.
    fn drawn(self, sample: &Sample) -> Vec<Self> {
        let x = sample.symbol;
        if !self.changes.iter().chain([&self.chance]).any(|p| p.mentions(x)) {
            return vec![self];
        }
        let mut ends = match *sample.law {
            Distribution::Bernoulli(p) => {
                let [yes, no] = [1, 0].map(|value| self.clone().with(x, value.into()));
                let changes: IndexSet<Num> = yes.changes.iter().chain(&no.changes).copied().collect();
                let both = Self {
                    changes: changes.into_iter().collect(),
                    chance: yes.chance * no.chance,
                    ..yes.clone()
                };
                let both = p.as_constant().is_none_or(|p| p.is_int()).then_some(both);
                let possible = |way: Self, p: Num| Self { chance: way.chance * p.gt(0).indicator(), ..way };
                return [possible(yes, p), possible(no, Num::from(1) - p)].into_iter().chain(both).collect();
            }
            Distribution::Dirac(value) => vec![value],
            // Near the end of its range, a factor of an unbounded quantity need not act as it does at the end.
            Distribution::Uniform(a, b) if self.scales_state(x) => vec![(a * 3 + b) / 4, (a + b * 3) / 4],
            Distribution::Uniform(a, b) | Distribution::Triangular(a, _, b) => vec![a, b],
            Distribution::UniformInt(a, b) => match self.choice(x, b - a) {
                Some(width) => (0..=width).map(|at| a + at).collect(),
                None => vec![a, b],
            },
            Distribution::Normal(mean, sd) => vec![mean - sd, mean + sd],
            Distribution::Exp(rate) => vec![Num::zero(), Num::from(2) / rate],
            Distribution::Erlang(k, rate) | Distribution::Gamma(k, rate) => vec![Num::zero(), k * 2 / rate],
            Distribution::Geometric(_) => vec![1.into(), 2.into()],
            Distribution::Categorical(ref weights) => {
                let of_value = |(at, weight): (usize, &Num)| {
                    let way = self.clone().with(x, (at as i64).into());
                    Self { chance: way.chance * (*weight).gt(0).indicator(), ..way }
                };
                return weights.iter().enumerate().map(of_value).collect();
            }
            Distribution::Binomial(n, _) => vec![n.min(1), Num::zero()],
            Distribution::Poisson(_) => vec![Num::zero(), 1.into(), 2.into()],
            Distribution::LogNormal(m, _) => vec![Num::zero(), m.exp() * 2],
            Distribution::Weibull(_, scale) => vec![Num::zero(), scale * 2],
            Distribution::Pareto(_, scale) => vec![scale, scale * 2],
        };
        // An unbounded sample may have to pass a level that the step compares it with.
        if let Distribution::Normal(..) | Distribution::Exp(_) = *sample.law {
            let comparisons = self.changes.iter().flat_map(|change| Parts::of_num(*change).comparisons);
            let levels =
                comparisons.filter_map(|comparison| match comparison.compared()?.in_powers_of(x)?[..] {
                    [rest, scale] => Some(-rest / scale).filter(|level| level.symbols().only_params()),
                    _ => None,
                });
            let spread = ends[1] - ends[0];
            let beyond: IndexSet<Num> = levels.flat_map(|level| [level + spread, level - spread]).collect();
            ends.extend(beyond.into_iter().step_by(if matches!(*sample.law, Distribution::Exp(_)) {
                2
            } else {
                1
            }));
        }
        let is_limit = self.is_limit || sample.is_continuous();
        ends.into_iter().map(|end| Self { is_limit, ..self.clone().with(x, end) }).collect()
    }
}
