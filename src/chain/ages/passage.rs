//! When a stamp is observed, from each birth.
//!
//! Let g(k) be the mean rate at which its age is observed after k ticks, θ the mean time between ticks, and N the number
//! of ticks in a time x. The mean number of observations with an age up to x is θ·Σ P(N > k)·g(k), and that with a
//! greater age θ·Σ P(N ≤ k)·g(k). The mean sum of the ages is θ²·Σ (k + 1)·g(k). Ending a sum early only lowers it.

use super::at_most;
use super::tagged::{Constant, Tagged};
use crate::chain::Budget;
use crate::chain::poisson::Poisson;
use crate::chain::ticks::{LOST, Ticks, least_pace};
use crate::chain::weight::{ROUNDING, Weight};
use crate::number::{Interval, Rat, to_f64};
use crate::system::Compare;

/// The most numbers that are kept, and the most ticks.
const TABLE_LIMIT: usize = 150_000_000;
const TICK_LIMIT: usize = 1_000_000;

/// Each gain here is a lower bound for each row of the listing's chain.
pub struct Observations {
    size: usize,
    constants: Vec<Constant>,
    /// The rows that have births.
    rows: Vec<usize>,
    /// For each tick and each of those rows: the sum over its births of the rate times θ·g.
    table: Vec<Vec<f64>>,
    /// The long-run rate of each of the constants, and the long-run gain of each tick, both roughly.
    constant_rates: Vec<f64>,
    tick_rates: Vec<f64>,
    interval: f64,
    /// A bound on the error of each number, as a share of it.
    error: f64,
}

impl Observations {
    /// Goes on until what is still to come seems to be less than `neglect`. Each further attempt is more patient.
    pub fn new(
        tagged: Tagged,
        occupancy: &[f64],
        neglect: f64,
        attempt: u32,
        budget: &Budget,
    ) -> Result<Self, &'static str> {
        let Tagged { chain, births, mut constants, error } = tagged;
        let interval = (1.0 / least_pace(&chain)).min(1e100);
        let ticks = Ticks::new(&chain, Weight { value: interval, top: interval, error: 0.0 })?;
        let [mut values, at_once] = ticks.split(chain.rows.amount.clone());
        ticks.pull_back(&mut values);
        // A stamp that is observed in a hand-over after its birth has the age 0.
        constants.extend(births.iter().filter(|birth| at_once[birth.tagged_row] > 0.0).map(|birth| {
            Constant {
                row: birth.row,
                rate: birth.rate * at_once[birth.tagged_row],
                value: Interval::point(Rat::ZERO),
            }
        }));

        let groups: Vec<_> = births.chunk_by(|a, b| a.row == b.row).collect();
        let rows: Vec<usize> = groups.iter().map(|group| group[0].row).collect();
        let (mut table, mut earlier) = (Vec::new(), vec![0.0; values.len()]);
        let mut tick_rates = Vec::new();
        let (mut so_far, mut last, least) = (0.0, f64::INFINITY, 16 << (2 * attempt).min(12));
        while table.len() < TICK_LIMIT.min(TABLE_LIMIT / rows.len().max(1)) && !budget.is_over() {
            let sum = |group: &&[super::tagged::Birth]| {
                group.iter().map(|it| it.rate * values[it.tagged_row]).sum::<f64>()
            };
            let gains: Vec<f64> = groups.iter().map(|group| interval * sum(group)).collect();
            let gain: f64 = gains.iter().zip(&rows).map(|(gain, row)| gain * occupancy[*row]).sum();
            table.push(gains);
            tick_rates.push(gain);
            so_far += gain;
            let has_faded = so_far > 0.0 && gain <= last && gain * (table.len() as f64) < 10.0 * neglect;
            if (has_faded && table.len() >= least) || values.iter().all(|value| *value == 0.0) {
                break;
            }
            last = gain;
            ticks.backward(&values, &mut earlier);
            std::mem::swap(&mut values, &mut earlier);
        }
        // Each gain is a sum over the constants of a row, its births and the ticks, with weights from a Poisson window.
        let summed = constants.len() + births.len() + 400 * table.len() + 100_000;
        let error = 2.0 * error + (table.len() + 4) as f64 * ticks.error + summed as f64 * ROUNDING;
        let constant_rates = constants.iter().map(|it| it.rate * occupancy[it.row]).collect();
        Ok(Self {
            size: occupancy.len(),
            constants,
            rows,
            table,
            constant_rates,
            tick_rates,
            interval,
            error,
        })
    }

    /// The values that are observed as constants, in ascending order.
    pub fn values(&self) -> Vec<Rat> {
        let mut values: Vec<Rat> =
            self.constants.iter().map(|constant| constant.value.hi().clone()).collect();
        values.sort();
        values.dedup();
        values
    }

    /// About the greatest age that is counted, or 0 if none is.
    pub fn longest(&self) -> f64 {
        if self.rows.is_empty() { 0.0 } else { 4.0 * self.interval * (self.table.len() + 100) as f64 }
    }

    /// Roughly the share of the counted observations that are at most x.
    pub fn seems_up_to(&self, x: &Rat) -> f64 {
        let poisson = Poisson::new((at_most(x) / self.interval).min(self.far()));
        let aged = (0..).zip(&self.tick_rates).map(|(ticks, rate)| rate * poisson.at(ticks).1);
        let constants = self.constants.iter().zip(&self.constant_rates).filter(|(it, _)| it.value.hi() <= x);
        let all: f64 = self.tick_rates.iter().chain(&self.constant_rates).sum();
        (aged.sum::<f64>() + constants.map(|(_, rate)| rate).sum::<f64>()) / all
    }

    /// A mean number of ticks at which hardly any chance is left of as few as the table has.
    fn far(&self) -> f64 {
        4.0 * self.table.len() as f64 + 1000.0
    }

    /// The number of observations s with `s relation x`. The relation is an order.
    pub fn counted(&self, relation: Compare, x: &Interval) -> Vec<f64> {
        let counts =
            |value: &Interval| f64::from((value - x).sign().is_some_and(|order| relation.accepts(order)));
        let is_early = matches!(relation, Compare::Le | Compare::Lt);
        // An early age is the likelier the greater the mean is, and a late one the less likely.
        let mean = match is_early {
            true => at_most(x.lo()) / self.interval * (1.0 - ROUNDING),
            false => to_f64(x.hi()).next_up().max(0.0) / self.interval * (1.0 + ROUNDING) + f64::MIN_POSITIVE,
        };
        let far = self.far();
        let (poisson, mut up_to) = (Poisson::new(mean.min(far)), 0.0);
        let weights = (0..self.table.len() as u64).map(|ticks| {
            let (exactly, greater) = poisson.at(ticks);
            up_to += exactly;
            if is_early { greater } else { up_to * f64::from(mean <= far) }
        });
        self.gain(counts, weights)
    }

    /// The sum of the observed values, of which none is negative.
    pub fn summed(&self) -> Vec<f64> {
        self.gain(
            |value| at_most(value.lo()),
            (1..=self.table.len()).map(|ticks| ticks as f64 * self.interval),
        )
    }

    fn gain(&self, of_constant: impl Fn(&Interval) -> f64, of_ticks: impl Iterator<Item = f64>) -> Vec<f64> {
        let (mut gain, mut aged) = (vec![0.0; self.size], vec![0.0; self.rows.len()]);
        for (gains, weight) in self.table.iter().zip(of_ticks).filter(|(_, weight)| *weight > 0.0) {
            aged.iter_mut().zip(gains).for_each(|(sum, gain)| *sum += weight * gain);
        }
        self.rows.iter().zip(aged).for_each(|(row, aged)| gain[*row] += aged);
        self.constants.iter().for_each(|it| gain[it.row] += it.rate * of_constant(&it.value));
        // What is this small may have been raised where it would underflow.
        let lowered = |gain: f64| {
            if gain.is_finite() && gain > LOST.sqrt() {
                gain * (1.0 - 2.0 * self.error).max(0.0)
            } else {
                0.0
            }
        };
        gain.into_iter().map(lowered).collect()
    }
}
