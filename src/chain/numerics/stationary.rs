//! The stationary law by multilevel aggregation (Horton and Leutenegger). Sweeps settle the odds between
//! neighbours, and a smaller chain settles those between aggregates. Nothing is subtracted, so tiny
//! probabilities keep their digits.

use super::Rates;
use super::aggregation::{Coarse, Effort};
use super::direct::Direct;
use super::rates::Chain;
use super::vectors::normalize;

/// Smaller probabilities are raised to this one, so that every state has a share in its aggregate.
pub const FLOOR: f64 = 1e-280;
/// Below this a probability may come from the floor alone, so it counts as 0.
const NEGLIGIBLE: f64 = 1e-250;
/// A chain with at most this many states is solved by elimination.
const COARSEST: usize = 60;
/// The logarithm of the factor by which a probability may still be wrong.
const TOLERANCE: f64 = 0.5;
const MOST_CYCLES: usize = 200;
const ROUGH_CYCLES: usize = 2;
/// The sweeps on each level before and after its correction.
const SWEEPS: usize = 4;
/// The further sweeps before each cycle. They are cheap beside it, and they alone bring a steep tail down.
const TAIL_SWEEPS: usize = 32;

/// The law, with each probability right to within a small factor. Stopping leaves a rougher one.
pub fn law(rates: Rates, recurrent: usize, stop: &dyn Fn() -> bool) -> Vec<f64> {
    within_closed_class(rates, recurrent, |class| irreducible_law(class, stop))
}

/// A law that has the odds between neighbours about right, but is much flatter than the true one far out.
pub fn rough_law(rates: Rates, recurrent: usize) -> Vec<f64> {
    within_closed_class(rates, recurrent, |class| {
        let mut law = uniform(class);
        (0..ROUGH_CYCLES).for_each(|_| cycle(class, &mut law, Effort::finest(class)));
        law
    })
}

fn uniform(rates: Rates) -> Vec<f64> {
    vec![1.0 / rates.states() as f64; rates.states()]
}

/// Finds a law for the closed class alone, since the probability of a transient state would fall for ever.
fn within_closed_class(rates: Rates, recurrent: usize, find: impl Fn(Rates) -> Vec<f64>) -> Vec<f64> {
    let is_recurrent = reachable(rates, recurrent);
    if is_recurrent.iter().all(|&is_recurrent| is_recurrent) {
        return find(rates);
    }
    let class: Vec<usize> = (0..rates.states()).filter(|&state| is_recurrent[state]).collect();
    let mut places = vec![0u32; rates.states()];
    class.iter().enumerate().for_each(|(place, &state)| places[state] = place as u32);
    let mut chain = Chain::with_capacity(class.len(), rates.targets.len());
    for &state in &class {
        chain.push_row(rates.row(state).map(|(target, rate)| (places[target] as usize, rate)));
    }
    let within = find(chain.view());
    let mut law = vec![0.0; rates.states()];
    class.into_iter().zip(within).for_each(|(state, probability)| law[state] = probability);
    law
}

fn irreducible_law(rates: Rates, stop: &dyn Fn() -> bool) -> Vec<f64> {
    let stays = rates.stays();
    let mut law = uniform(rates);
    let mut previous_change = 0.0;
    for _ in 0..MOST_CYCLES {
        let before = law.clone();
        sweep(rates, &stays, &mut law, TAIL_SWEEPS);
        cycle(rates, &mut law, Effort::finest(rates));
        let change = largest_factor(&before, &law).ln();
        // If the changes go on falling at this pace, their sum is the error that is left.
        let pace = (change / previous_change).clamp(0.6, 0.98);
        if change == 0.0 || change / (1.0 - pace) <= TOLERANCE || stop() {
            break;
        }
        previous_change = change;
    }
    law.iter_mut().for_each(|law| *law = if *law >= NEGLIGIBLE { *law } else { 0.0 });
    law
}

fn reachable(rates: Rates, start: usize) -> Vec<bool> {
    let mut is_reached = vec![false; rates.states()];
    is_reached[start] = true;
    let mut queue = std::collections::VecDeque::from([start]);
    while let Some(state) = queue.pop_front() {
        for (target, _) in rates.row(state) {
            if !std::mem::replace(&mut is_reached[target], true) {
                queue.push_back(target);
            }
        }
    }
    is_reached
}

/// The largest factor by which a probability differs between two laws.
fn largest_factor(one: &[f64], other: &[f64]) -> f64 {
    let pairs = one.iter().zip(other).map(|(one, other)| (one.max(NEGLIGIBLE), other.max(NEGLIGIBLE)));
    pairs.map(|(one, other)| one.max(other) / one.min(other)).fold(1.0, f64::max)
}

fn cycle(rates: Rates, law: &mut [f64], effort: Effort) {
    if rates.states() <= COARSEST {
        let exact = Direct::small(rates, 0).law;
        law.iter_mut().zip(exact).for_each(|(law, exact)| *law = exact.max(FLOOR));
        return;
    }
    let stays = rates.stays();
    sweep(rates, &stays, law, SWEEPS);
    let (coarse, mut totals) = Coarse::new(rates, law, effort);
    for _ in 0..1 + usize::from(coarse.is_visited_twice) {
        cycle(coarse.chain.view(), &mut totals, coarse.effort);
    }
    for (share, &aggregate) in law.iter_mut().zip(&coarse.aggregate_of) {
        *share *= totals[aggregate as usize];
    }
    sweep(rates, &stays, law, SWEEPS);
}

/// Gauss-Seidel sweeps over the balance equations. Flow is pushed along the rows, since there are no columns.
fn sweep(rates: Rates, stays: &[f64], law: &mut [f64], count: usize) {
    let mut inflows = vec![0.0; law.len()];
    for (state, law) in law.iter().enumerate() {
        for (target, rate) in rates.row(state) {
            inflows[target] += if target < state { law * rate } else { 0.0 };
        }
    }
    for sweep in 1..=count {
        // The last sweep goes half of the way, so that the law of a periodic chain does not swing.
        let kept = if sweep == count { 0.5 } else { 0.0 };
        for (state, (law, stay)) in law.iter_mut().zip(stays).enumerate() {
            let balanced = (std::mem::take(&mut inflows[state]) * stay).clamp(FLOOR, 1.0 / FLOOR);
            rates.row(state).for_each(|(target, rate)| inflows[target] += balanced * rate);
            *law = kept * *law + (1.0 - kept) * balanced;
        }
    }
    normalize(law);
    law.iter_mut().for_each(|law| *law = law.max(FLOOR));
}
