//! Merges states that quickly follow each other into aggregates, which are the states of a smaller chain.

use super::Rates;
use super::rates::Chain;
use super::tune;

const UNPLACED: u32 = u32::MAX;

/// A partition of the states.
pub struct Aggregates {
    /// Each state's aggregate.
    pub of: Vec<u32>,
    pub count: usize,
}

/// The states of each aggregate.
struct Members {
    starts: Vec<u32>,
    states: Vec<u32>,
}

impl Members {
    fn of(&self, aggregate: usize) -> impl Iterator<Item = usize> {
        let span = self.starts[aggregate] as usize..self.starts[aggregate + 1] as usize;
        self.states[span].iter().map(|&state| state as usize)
    }
}

/// A sparse row that is being added up.
struct Sums {
    values: Vec<f64>,
    /// Its first `used` entries are the positions with a value.
    positions: Vec<u32>,
    used: usize,
}

impl Sums {
    fn new(size: usize) -> Self {
        Sums { values: vec![0.0; size], positions: vec![0; size + 1], used: 0 }
    }

    #[inline]
    fn add(&mut self, position: u32, value: f64) {
        // A branch here would be mispredicted half of the time.
        let sum = &mut self.values[position as usize];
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

impl Aggregates {
    /// Pairs states, and then pairs the pairs. `weights` are positive and say how probable a state is
    /// beside its neighbours.
    pub fn new(rates: Rates, weights: &[f64]) -> Self {
        let states = rates.states();
        let mut aggregates = Aggregates { of: (0..states as u32).collect(), count: states };
        for pass in 0..tune("PASS", 2.0) as usize {
            aggregates.pair(rates, weights, pass);
        }
        aggregates
    }

    /// Joins each aggregate to the one that most of its flow goes to, preferring one that is still single.
    fn pair(&mut self, rates: Rates, weights: &[f64], pass: usize) {
        let members = self.members();
        let mut merged = vec![UNPLACED; self.count];
        let mut flows = Sums::new(self.count);
        let mut count = 0;
        let beta = tune("BETA", 0.25);
        let gamma = tune("GAM", 0.03);
        let join = tune("JOIN", 0.1);
        let _ = pass;
        let mut left = Vec::new();
        for aggregate in 0..self.count {
            if merged[aggregate] != UNPLACED {
                continue;
            }
            let mut total = 0.0;
            for state in members.of(aggregate) {
                for (target, rate) in rates.row(state) {
                    total += weights[state] * rate;
                    flows.add(self.of[target], weights[state] * rate);
                }
            }
            let (mut strongest, mut strongest_single) = ((aggregate, 0.0), (aggregate, 0.0));
            for (other, flow) in flows.drain().filter(|&(other, _)| other != aggregate) {
                if flow > strongest.1 {
                    strongest = (other, flow);
                }
                if flow > strongest_single.1 && merged[other] == UNPLACED {
                    strongest_single = (other, flow);
                }
            }
            // Sweeps cannot level the two sides of a link that is weak beside the flow within them.
            if strongest_single.1 > (beta * strongest.1).max(gamma * total) {
                merged[strongest_single.0] = count;
                merged[aggregate] = count;
                count += 1;
            } else {
                left.push((
                    aggregate as u32,
                    if strongest.1 > join * total { strongest.0 } else { aggregate } as u32,
                ));
            }
        }
        left.retain(|&(aggregate, _)| merged[aggregate as usize] == UNPLACED);
        left.iter_mut().for_each(|(_, host)| *host = merged[*host as usize]);
        for (aggregate, host) in left {
            merged[aggregate as usize] = if host == UNPLACED {
                count += 1;
                count - 1
            } else {
                host
            };
        }
        let mut numbers = vec![UNPLACED; count as usize];
        let mut next = 0;
        for m in &mut merged {
            let n = &mut numbers[*m as usize];
            if *n == UNPLACED {
                *n = next;
                next += 1;
            }
            *m = *n;
        }
        self.of.iter_mut().for_each(|aggregate| *aggregate = merged[*aggregate as usize]);
        self.count = count as usize;
    }

    fn members(&self) -> Members {
        let mut starts = vec![0; self.count + 1];
        self.of.iter().for_each(|&aggregate| starts[aggregate as usize] += 1);
        for aggregate in 0..self.count {
            starts[aggregate + 1] += starts[aggregate];
        }
        let mut states = vec![0; self.of.len()];
        for (state, &aggregate) in self.of.iter().enumerate().rev() {
            starts[aggregate as usize] -= 1;
            states[starts[aggregate as usize] as usize] = state as u32;
        }
        Members { starts, states }
    }

    /// Turns each weight into its share of its aggregate's weight, and gives the aggregates' weights.
    pub fn share(&self, weights: &mut [f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.count];
        self.of.iter().zip(&*weights).for_each(|(&aggregate, weight)| totals[aggregate as usize] += weight);
        self.of.iter().zip(weights).for_each(|(&aggregate, weight)| *weight /= totals[aggregate as usize]);
        totals
    }

    /// The chain of the aggregates, if each spends these shares of its time in its states.
    pub fn chain(&self, rates: Rates, shares: &[f64]) -> Chain {
        let members = self.members();
        let mut sums = Sums::new(self.count);
        let mut chain = Chain::new();
        for aggregate in 0..self.count {
            for state in members.of(aggregate) {
                rates.row(state).for_each(|(target, rate)| sums.add(self.of[target], shares[state] * rate));
            }
            for (other, rate) in sums.drain().filter(|&(other, _)| other != aggregate) {
                chain.push(other, rate);
            }
            chain.end_row();
        }
        chain
    }
}
