//! A chain as steps of a matrix P, at the ticks of a Poisson clock that is faster than any state is left.
//!
//! All numbers here are sums of products of numbers that are not negative. So each tick adds a bounded share to their
//! error, however small they are.

use super::graph::{Chain, END, START};
use super::weight::{ROUNDING, Weight};

/// The clock is so much faster than the fastest state. So staying has a chance of 1/17 at least, and its error is at most
/// 17 times that of leaving.
const PACE: f64 = 1.0625;

/// Less than this is dropped. [`LOST`] bounds all that is dropped, underflows or lies outside a Poisson window.
pub const LEAST_MASS: f64 = 1e-280;
pub const LOST: f64 = 1e-240;

/// The most rows of a chain whose matrix is squared.
pub const DENSE_LIMIT: usize = 512;

pub struct Ticks<'a> {
    chain: &'a Chain,
    /// The mean time between ticks.
    pub interval: f64,
    /// A bound on what one tick adds to the error of a number, as a share of it.
    pub error: f64,
    /// The chance of staying in each row that takes time, and 0 for the others.
    stay: Vec<f64>,
    /// The rows that take no time but the end, each before those that it leads to, and with its outflow.
    instant: Vec<(usize, f64)>,
}

/// The least number of ticks in a unit of time.
pub fn least_pace(chain: &Chain) -> f64 {
    let timed = (0..chain.len()).filter(|row| chain.rows.is_timed[*row]);
    timed.map(|row| chain.rows.outflow(row)).fold(0.0, f64::max) * PACE
}

impl<'a> Ticks<'a> {
    /// The interval is short enough for the [`least_pace`].
    pub fn new(chain: &'a Chain, interval: Weight) -> Result<Self, &'static str> {
        assert!(interval.value * least_pace(chain) <= 1.0001);
        let (rows, size) = (&chain.rows, chain.len());
        let (order, depth) =
            in_order(chain).ok_or("events that take no time can follow each other in a circle")?;
        // An entry of the next law is a sum over the edges into its row, or over a row of a squared matrix.
        let mut entering = vec![0u32; size];
        chain.targets.iter().for_each(|to| entering[*to as usize] += 1);
        entering[END] = 0;
        let summed = f64::from(entering.into_iter().max().unwrap_or(0)) + size.min(DENSE_LIMIT) as f64 + 16.0;
        let stage = 2.0 * chain.row_error() + summed * ROUNDING;
        let stay = |row| if rows.is_timed[row] { 1.0 - rows.outflow(row) * interval.value } else { 0.0 };
        Ok(Self {
            chain,
            interval: interval.value,
            error: 18.0 * (chain.row_error() + interval.error) + (depth + 1) as f64 * stage,
            stay: (0..size).map(stay).collect(),
            instant: order.into_iter().map(|row| (row, rows.outflow(row))).collect(),
        })
    }

    /// The law after `p0` and its hand-overs. `passes` hears of each row that takes no time, and of its visits.
    pub fn start(&self, passes: impl FnMut(usize, f64)) -> Vec<f64> {
        let mut law = vec![0.0; self.chain.len()];
        law[START] = 1.0;
        self.hand_over(&mut law, passes);
        law
    }

    fn hand_over(&self, law: &mut [f64], mut passes: impl FnMut(usize, f64)) {
        for &(row, outflow) in &self.instant {
            let share = std::mem::take(&mut law[row]) / outflow;
            if share > 0.0 {
                passes(row, share);
                self.chain.edges(row).for_each(|(to, rate)| law[to] += share * rate);
            }
        }
        law[END] = 0.0;
    }

    /// A law one tick later. It lies on the rows that take time, and a run that has ended or left is in none.
    pub fn forward(&self, law: &[f64], next: &mut [f64], passes: impl FnMut(usize, f64)) {
        next.iter_mut().zip(law.iter().zip(&self.stay)).for_each(|(next, (mass, stay))| *next = mass * stay);
        for (row, mass) in law.iter().enumerate().filter(|(_, mass)| **mass >= LEAST_MASS) {
            let share = mass * self.interval;
            self.chain.edges(row).for_each(|(to, rate)| next[to] += share * rate);
        }
        self.hand_over(next, passes);
        next.iter_mut().for_each(|mass| *mass = kept(*mass));
    }

    /// From each row, the mean of some values one tick later.
    pub fn backward(&self, values: &[f64], earlier: &mut [f64]) {
        for (row, earlier) in earlier.iter_mut().enumerate() {
            let moved: f64 = self.chain.edges(row).map(|(to, rate)| rate * values[to]).sum();
            *earlier = if self.stay[row] > 0.0 {
                kept(self.stay[row] * values[row] + self.interval * moved)
            } else {
                0.0
            };
        }
        self.pull_back(earlier);
    }

    /// Gives each row that takes no time the mean value of the first row after it that does.
    pub fn pull_back(&self, values: &mut [f64]) {
        for &(row, outflow) in self.instant.iter().rev() {
            values[row] =
                kept(self.chain.edges(row).map(|(to, rate)| rate * values[to]).sum::<f64>() / outflow);
        }
    }

    /// Splits a gain in two. A row that takes time gets its rate, with that of the hand-overs which its edges begin.
    /// Any other row gets the mean of all that is gained from it until time passes again.
    pub fn split(&self, mut rates: Vec<f64>) -> [Vec<f64>; 2] {
        let (chain, is_timed) = (self.chain, &self.chain.rows.is_timed);
        let mut at_once = vec![0.0; rates.len()];
        let ahead = |at_once: &[f64], row: usize| {
            // A product that would underflow is raised, which `LOST` makes up for in a lower bound.
            let gaining = chain.edges(row).filter(|(to, _)| at_once[*to] > 0.0);
            gaining.map(|(to, rate)| (rate * at_once[to]).max(LEAST_MASS)).sum::<f64>()
        };
        for &(row, outflow) in self.instant.iter().rev() {
            at_once[row] = (rates[row] + ahead(&at_once, row)) / outflow;
        }
        for (row, rate) in rates.iter_mut().enumerate() {
            *rate = if is_timed[row] { *rate + ahead(&at_once, row) } else { 0.0 };
        }
        [rates, at_once]
    }

    pub fn takes_time(&self, row: usize) -> bool {
        self.chain.rows.is_timed[row]
    }
}

fn kept(mass: f64) -> f64 {
    if mass < LEAST_MASS { 0.0 } else { mass }
}

/// The rows that take no time, each before those that it leads to, and the length of the longest path among them.
/// None if a run can stay among them for any number of steps.
fn in_order(chain: &Chain) -> Option<(Vec<usize>, usize)> {
    let is_instant = |row: usize| row != END && !chain.rows.is_timed[row];
    let instant: Vec<usize> = (0..chain.len()).filter(|row| is_instant(*row)).collect();
    let (mut waiting, mut depth) = (vec![0u32; chain.len()], vec![1; chain.len()]);
    instant.iter().flat_map(|row| chain.edges(*row)).for_each(|(to, _)| waiting[to] += 1);
    let mut order: Vec<usize> = instant.iter().copied().filter(|row| waiting[*row] == 0).collect();
    let mut next = 0;
    while let Some(&row) = order.get(next) {
        for (to, _) in chain.edges(row).filter(|(to, _)| is_instant(*to)) {
            (waiting[to], depth[to]) = (waiting[to] - 1, depth[to].max(depth[row] + 1));
            order.extend((waiting[to] == 0).then_some(to));
        }
        next += 1;
    }
    let is_left = |row: &usize| !chain.rows.edges(*row).is_empty();
    (order.len() == instant.len() && order.iter().all(is_left))
        .then(|| (order, depth.into_iter().max().unwrap_or(1)))
}
