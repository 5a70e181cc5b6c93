//! The order in which states are listed.

use std::collections::BinaryHeap;

use crate::chain::graph::{Chain, END, Exit, START};
use crate::chain::listing::{Fate, Listing, StateId};
use crate::chain::obstacle::Halt;
use crate::chain::question::Question;
use crate::chain::step::{Cell, Real};
use crate::chain::{Budget, Effort};

/// A slot that takes this many values is taken to have no bound.
const MANY_VALUES: usize = 1100;
const NEAR_STATES: usize = 200;
const PROBE_LIMIT: usize = 6000;

/// Lists a state, unless the limits are reached. Gives its row.
fn list(listing: &mut Listing, id: StateId, limit: usize, budget: &Budget) -> Result<Option<usize>, Halt> {
    if listing.listed() >= limit || !budget.has_room(listing)? {
        return Ok(None);
    }
    Ok(Some(listing.list(id)? as usize))
}

/// Lists the states in the order in which they are met.
pub fn breadth_first(listing: &mut Listing, limit: usize, budget: &Budget) -> Result<(), Halt> {
    let mut id = 0;
    while id < listing.fates.len() {
        if listing.fates[id] == Fate::Frontier && list(listing, id as StateId, limit, budget)?.is_none() {
            break;
        }
        id += 1;
    }
    Ok(())
}

/// The exits of a chain of which only `p0` and the cut are listed, each with a flow that gets the listing going.
pub fn first_flows(exits: &[Exit]) -> Vec<(StateId, f64)> {
    exits.iter().map(|exit| (exit.state, if exit.row == START { exit.rate } else { 1e-3 })).collect()
}

/// Lists first the states into which most probability flows. What flows into a state is passed on along its edges.
pub fn likeliest_first(
    listing: &mut Listing,
    flows: Vec<(StateId, f64)>,
    limit: usize,
    budget: &Budget,
) -> Result<(), Halt> {
    let mut frontier = Frontier::default();
    flows.into_iter().for_each(|(state, flow)| frontier.add(listing, state, flow));
    while let Some((_, id)) = frontier.heap.pop() {
        if listing.fates[id as usize] != Fate::Frontier {
            continue;
        }
        let Some(row) = list(listing, id, limit, budget)? else { break };
        let share = frontier.flows[id as usize] / listing.rows.outflow(row);
        for at in listing.rows.edges(row) {
            frontier.add(listing, listing.targets[at], share * listing.rows.rates[at]);
        }
    }
    Ok(())
}

#[derive(Default)]
struct Frontier {
    flows: Vec<f64>,
    /// A state stands here once for each power of two that its flow has passed. Of equals, the oldest comes first.
    heap: BinaryHeap<((u16, std::cmp::Reverse<StateId>), StateId)>,
}

impl Frontier {
    fn add(&mut self, listing: &Listing, state: StateId, flow: f64) {
        if listing.fates[state as usize] != Fate::Frontier {
            return;
        }
        self.flows.resize(listing.fates.len(), 0.0);
        let exponent = |flow: f64| (flow.to_bits() >> 52) as u16;
        let total = &mut self.flows[state as usize];
        let before = exponent(*total);
        *total += flow.max(f64::MIN_POSITIVE);
        if exponent(*total) > before {
            self.heap.push(((exponent(*total), std::cmp::Reverse(state)), state));
        }
    }
}

/// Guesses whether the states are infinitely many, by heading for values that no slot has had yet.
pub fn seems_endless(listing: &mut Listing, budget: &Budget) -> Result<bool, Halt> {
    // Heading straight out would pass by what takes two steps to happen, such as the end of a fork.
    breadth_first(listing, NEAR_STATES, budget)?;
    let (mut heap, mut met) = (BinaryHeap::new(), 0);
    loop {
        let store = &listing.stepper.store;
        for id in met..listing.fates.len() {
            let state = listing.states.get(id as StateId);
            let values = (0..store.dictionaries.len()).map(|slot| store.layout.get(state, slot));
            match listing.fates[id] {
                Fate::Tail => return Ok(true),
                Fate::Frontier => heap.push((values.clone().max(), values.sum::<usize>(), id as StateId)),
                _ => {}
            }
        }
        met = listing.fates.len();
        if store
            .dictionaries
            .iter()
            .any(|values| values.len() > MANY_VALUES && values.last().is_some_and(is_large))
        {
            return Ok(true);
        }
        let Some((.., id)) = heap.pop() else { return Ok(false) };
        if list(listing, id, PROBE_LIMIT, budget)?.is_none() {
            return Ok(false);
        }
    }
}

/// What flows through each exit.
pub fn flows(chain: &Chain, occupancy: &[f64]) -> Vec<(StateId, f64)> {
    chain.exits.iter().map(|exit| (exit.state, occupancy.get(exit.row).unwrap_or(&1.0) * exit.rate)).collect()
}

/// How many states the next round lists, after an enclosure that is so many times too wide.
pub fn next_size(states: usize, excess: Option<f64>) -> usize {
    let factor = match excess {
        Some(..30.0) => 1.5,
        _ if states < 20_000 => 3.0,
        _ => 2.0,
    };
    (states as f64 * factor) as usize + 1
}

/// Whether the exits alone would make the enclosure far too wide, so that checking it is a waste.
pub fn is_hopeless(chain: &Chain, question: &Question, occupancy: &[f64], effort: Effort) -> bool {
    if effort.is_last || chain.exits.is_empty() {
        return false;
    }
    if chain.exits.iter().any(|exit| exit.cost.is_infinite()) {
        return !exits_are_rare(chain, occupancy, effort.precision);
    }
    let mean = |gain: &[f64]| gain.iter().zip(occupancy).map(|(gain, share)| gain * share).sum::<f64>();
    let mut scale = mean(&chain.rows.amount);
    if question.is_share {
        scale = scale.min(mean(&chain.rows.rest));
    }
    // A measure of 0 is never enclosed to a share of itself, but a tiny bound still decides claims.
    mean(&chain.exit_costs()) > (10.0 * effort.precision * scale).max(1e-30)
}

/// Whether so few runs leave the listed states that a lower bound on a total is likely to be tight.
pub fn exits_are_rare(chain: &Chain, occupancy: &[f64], precision: f64) -> bool {
    let leaving: f64 = flows(chain, occupancy).iter().map(|(_, flow)| flow).sum();
    occupancy.get(END).is_some_and(|ending| leaving < precision * 1e-4 * ending)
}

/// All rows but the least likely ones, which together have at most this share of the steps.
pub fn likely_rows(chain: &Chain, occupancy: &[f64], neglect: f64) -> Vec<bool> {
    let steps: Vec<f64> = (0..chain.len())
        .map(|row| occupancy[row] * chain.rows.outflow(row).max(chain.rows.base[row]))
        .collect();
    let mut sorted = steps.clone();
    sorted.sort_by(f64::total_cmp);
    let mut left = neglect * steps.iter().sum::<f64>();
    let least = sorted.into_iter().find(|steps| {
        left -= steps;
        left < 0.0
    });
    steps.iter().map(|steps| least.is_none_or(|least| *steps >= least)).collect()
}

/// A short FIFO or a small map can have many values, and yet be bounded.
fn is_large(cell: &Cell) -> bool {
    const LARGE: usize = 100;
    let holds_large = |cell: &Cell| matches!(cell, Cell::Number(Real::Whole(number)) if number.unsigned_abs() > LARGE as u64);
    match cell {
        Cell::List(runs) => runs.iter().map(|(_, length)| length).sum::<usize>() > LARGE,
        Cell::Map(entries, _) => {
            entries.len() > LARGE || entries.iter().any(|(.., entry)| holds_large(entry))
        }
        _ => true,
    }
}
