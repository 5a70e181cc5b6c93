//! Finds an X for a station that diverges behind others.
//!
//! The station's jobs and those that will come to it add up to a load that climbs. But X must be bounded above where the
//! station's own jobs are, so the others may count only up to a point. For a set of counters with the load w, X loses
//!
//! ```text
//! weight · (ε·w − (1 − q^w)),   where q = 1 − ε.
//! ```
//!
//! To first order in ε, a step changes that by ε·(1 − q^w) times its change of w: not at all while the counters are near
//! 0, and in full once one is large. A linear program finds the weights from those extremes. Then ε is made so small
//! that the second order takes only a part of the drift.

use super::answer::Answer;
use super::climb::{above, ceiling};
use super::vocabulary::Vocabulary;
use crate::synth::attempt::{Miss, OrMiss, Tried};
use crate::synth::balance::{Balance, Method};
use crate::synth::generator::{Generator, Rates};
use crate::synth::linear::{is_fixed, tidy};
use crate::synth::owed::{Least, Owed};
use crate::term::{Domain, Num, Role, Symbol};
use crate::wp::{Arrival, State};

/// The most counters upstream. Each set of them has a weight.
const COUNTER_LIMIT: usize = 4;
/// With this many jobs, a station is taken to work at its full rate.
const BUSY: i64 = 64;

#[derive(Clone, Copy)]
struct Counter {
    jobs: Num,
    /// What one of them adds to the load.
    share: Num,
    /// 1 where the counter is large, and 0 where it is near 0.
    is_large: Num,
}

fn load_of(set: &[Counter]) -> Num {
    Num::sum(set.iter().map(|counter| counter.share * counter.jobs))
}

/// Where the stations upstream are stable, the set of all their counters can bound X alone. `is_stable` asks for that,
/// which gives far plainer weights.
pub fn propose(words: &Vocabulary, e: Num, is_stable: bool) -> Tried<Answer> {
    let (ws, generator) = (words.ws, Generator::everywhere(words.ws));
    let load = load(words, e)?;
    let counters = counters(words, load - e);
    Miss::unless(
        (1..=COUNTER_LIMIT).contains(&counters.len()),
        "no counter feeds the quantity, or too many do",
    )?;
    let Weights { sets, drift } = weights(&generator, load, &counters, is_stable)?;

    let change = |p: Num, before: &State, end: &Arrival| ws.at(p, &end.left) - ws.at(p, before);
    // A fall of w is weighed at the state that it leads to, so only its rises have a second order.
    let mut curvature = Num::zero();
    for (set, weight) in &sets {
        let rises = generator.per_event(&|before, end| change(load_of(set), before, end).max(0).powi(2));
        curvature = curvature + *weight * greatest_rate(&generator, rises)?;
    }
    let epsilon = tidy(drift / tidy(curvature) / (2 * counters.len() as i64));
    let parts = load.collect(|atom| !is_fixed(atom));
    let squared_moves = generator.per_event(&|before, end| {
        let moves = parts.iter().map(|(term, scale)| change(*scale * *term, before, end));
        Num::sum(moves.map(|change| change.max(-change))).powi(2)
    });
    let steepest = tidy(Num::sum(sets.iter().map(|(_, weight)| *weight)));
    let s = steepest * steepest * greatest_rate(&generator, squared_moves)? * 8 * epsilon / drift;
    let step = epsilon * drift / (greatest_rate(&generator, generator.steps())? * 4);

    // Without quotients in X, the proof is far shorter.
    let linear = load - Num::sum(sets.iter().map(|(set, weight)| *weight * load_of(set)));
    let scale = tidy(Num::from(1) / ws.writer.content(linear).0);
    let (slope, offset) = ceiling(words, linear, e)?;
    let small = ws.writer.alias("small", epsilon);
    let powers = sets.iter().map(|(set, weight)| {
        let power = |counter: &Counter| (Num::from(1) - counter.share * small).positive_pow(counter.jobs);
        set.iter().fold(tidy(scale * *weight), |product, counter| product * power(counter))
    });
    let terms = linear.collect(|atom| !is_fixed(atom)).into_iter();
    let x = Num::sum(terms.map(|(term, weight)| small * tidy(scale * weight) * term)) - Num::sum(powers);
    let [slope, offset] = [slope, offset].map(|p| small * tidy(scale * p));
    let answer = Answer::default().with(words, "X", x).with_ceiling(words, slope, offset);
    Ok(answer.with(words, "s", tidy(scale * s)).with(words, "step", tidy(scale * step)))
}

/// e and a linear term in the other counters and flags, whose drift is the same wherever e is large.
pub fn load(words: &Vocabulary, e: Num) -> Tried<Num> {
    let generator = above(words, e, Some(BUSY.into()));
    let terms = words.sizes.iter().map(|size| size.num()).chain(words.flags());
    let others: Vec<Num> = terms.filter(|term| !term.symbols().meets(e.symbols())).collect();
    let mut balance = Balance::new(words.ws);
    let (drift, load) = (balance.unknown(), e + balance.template(&others));
    balance.require(&generator, &(generator.drift(load) - &(&generator.time() * drift)), Num::zero());
    Ok(balance.solve(Method::Equations, Num::zero(), false).or_no_formula("the load")?.of(load))
}

fn counters(words: &Vocabulary, load: Num) -> Vec<Counter> {
    let counters = words.sizes.iter().filter(|size| size.domain() == Domain::Nat);
    let counter = |size: &Symbol| {
        let [_, share] = load.in_powers_of(*size)?[..] else { return None };
        let is_large = Symbol::new("large", "large", Domain::Bit, Role::State).num().as_bool();
        Some(Counter { jobs: size.num(), share, is_large: (is_large & size.num().ge(1)).indicator() })
    };
    counters.filter_map(counter).collect()
}

struct Weights {
    /// The sets of counters that have a weight.
    sets: Vec<(Vec<Counter>, Num)>,
    /// The least drift that X then has to first order, over ε.
    drift: Num,
}

fn weights(generator: &Generator, load: Num, counters: &[Counter], is_stable: bool) -> Tried<Weights> {
    let (ws, mut balance) = (generator.ws, Balance::new(generator.ws));
    let drift = balance.unknown();
    let mut slacks = generator.drift(load) - &(&generator.time() * drift);
    let mut sets = Vec::new();
    for members in 1..1 << counters.len() {
        let set: Vec<Counter> =
            (0..counters.len()).filter(|at| members >> at & 1 == 1).map(|at| counters[at]).collect();
        let weight = balance.unknown();
        let any_large =
            Num::from(1) - set.iter().fold(Num::from(1), |all, counter| all * (-counter.is_large + 1));
        let rates = generator.sites.iter().zip(generator.drift(load_of(&set)).0);
        let losses = rates.map(|(site, rate)| weight * ws.at(any_large, &site.place.origin) * rate);
        slacks = slacks - &Rates(losses.collect());
        balance.limit(weight);
        sets.push((set, weight));
    }
    balance.require(generator, &slacks, Num::zero());
    if let Some((_, weight_of_all)) = sets.last().filter(|_| is_stable) {
        balance.limit(*weight_of_all - 1);
    }
    // What is left of each counter's share must not be positive.
    for counter in counters {
        let own = sets.iter().filter(|(set, _)| set.iter().any(|member| member.jobs == counter.jobs));
        balance.limit(Num::sum(own.map(|(_, weight)| *weight)) - 1);
    }
    // The drift outweighs the price of a large weight, which a station near its edge needs.
    let solution = balance.solve(Method::Program, drift * -1000, false).ok_or(Miss::Infeasible)?;
    let drift = solution.of(drift);
    Miss::unless(ws.points.positive(drift) == ws.points.all, "the load does not climb")?;
    let sets = sets.into_iter().map(|(set, weight)| (set, solution.of(weight)));
    Ok(Weights { sets: sets.filter(|(_, weight)| !weight.is_zero()).collect(), drift })
}

/// The least constant that no site's rate exceeds.
fn greatest_rate(generator: &Generator, rates: Rates) -> Tried<Num> {
    let owed = Owed { least: Least::Multiple, ..Owed::new(generator.clone(), rates, generator.time()) };
    Ok(owed.solve(Num::zero(), &[], Method::Program)?.value)
}
