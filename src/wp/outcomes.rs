//! The tree of what a step can lead to. With numbers at its leaves, it is their expectation.

use super::sample::Sample;
use crate::term::{Bool, Num, PoolSum, Symbol};

pub enum Outcomes<T> {
    Done(T),
    /// The samples are drawn in order.
    Draws(Vec<Sample>, Box<Self>),
    /// The conditions exclude each other, and one holds wherever a step exists.
    Cases(Vec<(Bool, Self)>),
    Race(Box<Race<T>>),
}

/// With total rate R and the timed event Δ away, the expectation is
/// ∫₀^Δ e^(−R·s)·(accrual(s) + Σ rateᵢ·fᵢ(s)) ds + e^(−R·Δ)·f. Without a timed event, Δ is infinite.
pub struct Race<T> {
    /// The s of the formula.
    pub delay: Symbol,
    pub total: Num,
    /// What is added to the outcome for each unit of time that passes, as a function of s.
    pub accrual: Num,
    pub sources: Vec<Contender<T>>,
    /// Δ, and what follows if the timed event wins.
    pub timed: Option<(Num, Outcomes<T>)>,
}

/// Rate sources that lead to the same outcomes.
pub struct Contender<T> {
    pub present: Bool,
    /// Their total rate or, for a pool, a sum whose body is the rate of one member.
    pub rate: Rate,
    pub then: Outcomes<T>,
}

#[derive(Clone, Copy)]
pub enum Rate {
    Total(Num),
    /// The outcomes may mention its binder.
    Pool(PoolSum),
}

impl Rate {
    /// The sum of rate times `value` over the sources.
    pub fn weigh(self, value: Num) -> Num {
        match self {
            Self::Total(rate) => rate * value,
            Self::Pool(sum) => Num::pool_sum(sum.pool, sum.count, sum.binder, sum.body * value),
        }
    }
}

impl<T> Race<T> {
    /// What holds of the delay when a source wins.
    pub fn in_time(&self) -> Bool {
        self.timed.as_ref().map_or(Bool::truth(true), |(due, _)| self.delay.num().lt(*due))
    }
}

impl<T> Outcomes<T> {
    /// The same tree with other leaves. `leaf` also gets what holds, almost surely, on the way to a leaf.
    pub fn map<U>(&self, leaf: &mut impl FnMut(&T, Bool) -> U) -> Outcomes<U> {
        self.map_under(Bool::truth(true), leaf)
    }

    /// Adds the integral of `rate` over the time that passes before the first body runs. It gets the time so far.
    pub fn accruing(mut self, rate: impl FnOnce(Num) -> Num) -> Self {
        if let Self::Race(race) = &mut self {
            race.accrual = race.accrual + rate(race.delay.num());
        }
        self
    }

    /// Its samples and the waits of its races, each after those that are drawn before it.
    pub fn samples(&self) -> Vec<Sample> {
        match self {
            Self::Done(_) => Vec::new(),
            Self::Draws(samples, then) => [samples.clone(), then.samples()].concat(),
            Self::Cases(cases) => cases.iter().flat_map(|(_, then)| then.samples()).collect(),
            Self::Race(race) => {
                let later = race
                    .sources
                    .iter()
                    .map(|source| &source.then)
                    .chain(race.timed.iter().map(|(_, then)| then));
                [Sample::wait(race.delay, race.total)]
                    .into_iter()
                    .chain(later.flat_map(Self::samples))
                    .collect()
            }
        }
    }

    /// Those of them that have a density.
    pub fn continuous(&self) -> Vec<Symbol> {
        self.samples()
            .into_iter()
            .filter(|sample| sample.is_continuous())
            .map(|sample| sample.symbol)
            .collect()
    }

    fn map_under<U>(&self, way: Bool, leaf: &mut impl FnMut(&T, Bool) -> U) -> Outcomes<U> {
        match self {
            Self::Done(end) => Outcomes::Done(leaf(end, way)),
            Self::Draws(samples, then) => {
                let way = way & Bool::all(samples.iter().map(|sample| sample.support()));
                Outcomes::Draws(samples.clone(), Box::new(then.map_under(way, leaf)))
            }
            Self::Cases(cases) => Outcomes::Cases(
                cases.iter().map(|(case, then)| (*case, then.map_under(way & *case, leaf))).collect(),
            ),
            Self::Race(race) => {
                let in_time = way & race.in_time();
                let sources = race.sources.iter().map(|&Contender { present, rate, ref then }| Contender {
                    present,
                    rate,
                    then: then.map_under(in_time & present, leaf),
                });
                let sources = sources.collect();
                let timed = race.timed.as_ref().map(|(due, then)| (*due, then.map_under(way, leaf)));
                let Race { delay, total, accrual, .. } = **race;
                Outcomes::Race(Box::new(Race { delay, total, accrual, sources, timed }))
            }
        }
    }
}
