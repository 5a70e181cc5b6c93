//! Merges states that quickly follow each other into aggregates, which are the states of a smaller chain.

use super::Rates;
use super::rates::Chain;

/// A partner must get this part of the largest flow to any neighbour.
const PARTNER_BESIDE_STRONGEST: f64 = 0.25;
/// It must also get this part of all flow, inner flow included. Sweeps cannot level a weaker link.
const PARTNER_BESIDE_ALL: f64 = 0.03;
/// What finds no partner joins a pair that gets this part of all its flow.
const HOST_BESIDE_ALL: f64 = 0.1;
/// A level is visited twice as often as the one above when it has shrunk by this factor, so that the work
/// of a cycle falls from level to level.
const SHRINKAGE_FOR_TWO_VISITS: f64 = 2.3;

const UNPLACED: u32 = u32::MAX;

/// The size of the last level at which the visits doubled.
#[derive(Clone, Copy)]
pub struct Effort {
    transitions: usize,
}

impl Effort {
    pub fn finest(rates: Rates) -> Self {
        Effort { transitions: rates.targets.len() }
    }
}

/// The next level of a multilevel method.
pub struct Coarse {
    pub aggregate_of: Vec<u32>,
    pub chain: Chain,
    /// Whether it gets two cycles in each cycle of the level above.
    pub is_visited_twice: bool,
    pub effort: Effort,
}

impl Coarse {
    /// Pairs the states, and then pairs the pairs. The positive `weights` say how probable a state is beside
    /// its neighbours. Each becomes its share of its aggregate's weight, and those weights are given back.
    pub fn new(rates: Rates, weights: &mut [f64], above: Effort) -> (Self, Vec<f64>) {
        let states = rates.states();
        let mut partition = Partition { aggregate_of: (0..states as u32).collect(), count: states };
        partition.pair(rates, weights, Links::Strong);
        partition.pair(rates, weights, Links::Strong);
        if partition.count > states - states / 4 {
            partition.pair(rates, weights, Links::Any);
        }
        let totals = partition.share(weights);
        let chain = partition.chain(rates, weights);
        let own = Effort::finest(chain.view());
        let is_visited_twice = own.transitions as f64 * SHRINKAGE_FOR_TWO_VISITS <= above.transitions as f64;
        let effort = if is_visited_twice { own } else { above };
        (Coarse { aggregate_of: partition.aggregate_of, chain, is_visited_twice, effort }, totals)
    }
}

/// Which links may merge their ends.
#[derive(Clone, Copy, PartialEq)]
enum Links {
    Strong,
    /// This leaves at most an absorbing state alone, so it halves the chain.
    Any,
}

struct Partition {
    aggregate_of: Vec<u32>,
    count: usize,
}

/// The neighbour that gets the most flow, among some.
#[derive(Clone, Copy)]
struct Strongest {
    aggregate: usize,
    flow: f64,
}

impl Partition {
    /// Merges each aggregate with the single one that most of its flow goes to.
    fn pair(&mut self, rates: Rates, weights: &[f64], links: Links) {
        let members = self.members();
        // Each merged aggregate is named after one of its parts.
        let mut names = vec![UNPLACED; self.count];
        let mut flows = Sums::new(self.count);
        let mut unpaired = Vec::new();
        for aggregate in 0..self.count {
            if names[aggregate] != UNPLACED {
                continue;
            }
            self.add_flows(rates, weights, members.of(aggregate), &mut flows);
            let mut host = Strongest { aggregate, flow: 0.0 };
            let (mut partner, mut total) = (host, 0.0);
            for (other, flow) in flows.drain() {
                total += flow;
                if other != aggregate && flow > host.flow {
                    host = Strongest { aggregate: other, flow };
                }
                if other != aggregate && flow > partner.flow && names[other] == UNPLACED {
                    partner = Strongest { aggregate: other, flow };
                }
            }
            let needed = |flow: f64| if links == Links::Any { 0.0 } else { flow };
            if partner.flow > needed((PARTNER_BESIDE_STRONGEST * host.flow).max(PARTNER_BESIDE_ALL * total)) {
                names[aggregate] = aggregate as u32;
                names[partner.aggregate] = aggregate as u32;
            } else if host.flow > needed(HOST_BESIDE_ALL * total) {
                unpaired.push((aggregate as u32, host.aggregate as u32));
            }
        }
        // Only pairs take guests. If guests did too, a whole path of the chain could become one aggregate.
        unpaired.retain(|&(guest, _)| names[guest as usize] == UNPLACED);
        unpaired.iter_mut().for_each(|(_, host)| *host = names[*host as usize]);
        unpaired.into_iter().for_each(|(guest, name)| names[guest as usize] = name);
        self.rename(&names);
    }

    /// Merges the aggregates that have the same name, and numbers the results in the order of their states.
    fn rename(&mut self, names: &[u32]) {
        let mut numbers = vec![UNPLACED; self.count];
        self.count = 0;
        for aggregate in &mut self.aggregate_of {
            let name = names[*aggregate as usize];
            let number = &mut numbers[if name == UNPLACED { *aggregate } else { name } as usize];
            if *number == UNPLACED {
                *number = self.count as u32;
                self.count += 1;
            }
            *aggregate = *number;
        }
    }

    /// Adds up the flows from some states to each aggregate.
    #[inline]
    fn add_flows(&self, rates: Rates, weights: &[f64], states: &[u32], flows: &mut Sums) {
        for &state in states {
            let weight = weights[state as usize];
            rates.row(state as usize).for_each(|(to, rate)| flows.add(self.aggregate_of[to], weight * rate));
        }
    }

    fn members(&self) -> Members {
        let mut starts = vec![0; self.count + 1];
        self.aggregate_of.iter().for_each(|&aggregate| starts[aggregate as usize] += 1);
        for aggregate in 0..self.count {
            starts[aggregate + 1] += starts[aggregate];
        }
        let mut states = vec![0; self.aggregate_of.len()];
        for (state, &aggregate) in self.aggregate_of.iter().enumerate().rev() {
            starts[aggregate as usize] -= 1;
            states[starts[aggregate as usize] as usize] = state as u32;
        }
        Members { starts, states }
    }

    /// Turns each weight into its share of its aggregate's weight, and gives the aggregates' weights.
    fn share(&self, weights: &mut [f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.count];
        for (&aggregate, weight) in self.aggregate_of.iter().zip(&*weights) {
            totals[aggregate as usize] += weight;
        }
        for (&aggregate, weight) in self.aggregate_of.iter().zip(weights) {
            *weight /= totals[aggregate as usize];
        }
        totals
    }

    /// The chain of the aggregates, if each spends these shares of its time in its states.
    fn chain(&self, rates: Rates, shares: &[f64]) -> Chain {
        let members = self.members();
        let mut flows = Sums::new(self.count);
        let mut chain = Chain::with_capacity(self.count, rates.targets.len());
        for aggregate in 0..self.count {
            self.add_flows(rates, shares, members.of(aggregate), &mut flows);
            chain.push_row(flows.drain().filter(|&(other, _)| other != aggregate));
        }
        chain
    }
}

/// The states of each aggregate.
struct Members {
    starts: Vec<u32>,
    states: Vec<u32>,
}

impl Members {
    fn of(&self, aggregate: usize) -> &[u32] {
        &self.states[self.starts[aggregate] as usize..self.starts[aggregate + 1] as usize]
    }
}

/// A sparse row that is being added up.
struct Sums {
    values: Vec<f64>,
    /// Its first `used` entries are the positions that have a value.
    positions: Vec<u32>,
    used: usize,
}

impl Sums {
    fn new(size: usize) -> Self {
        Sums { values: vec![0.0; size], positions: vec![0; size + 1], used: 0 }
    }

    #[inline]
    fn add(&mut self, position: u32, value: f64) {
        let sum = &mut self.values[position as usize];
        // A branch here would be mispredicted half of the time.
        self.positions[self.used] = position;
        self.used += usize::from(*sum == 0.0);
        // A transition that underflowed to nothing could split the chain in two.
        *sum += if value > f64::MIN_POSITIVE { value } else { f64::MIN_POSITIVE };
    }

    fn drain(&mut self) -> impl Iterator<Item = (usize, f64)> {
        let positions = self.positions[..std::mem::take(&mut self.used)].iter();
        positions.map(|&at| (at as usize, std::mem::take(&mut self.values[at as usize])))
    }
}
