//! The law of a chain up to a deadline, by uniformisation.
//!
//! A clock ticks as a Poisson process, faster than any state is left. At each tick the chain takes a step of the matrix
//! P, and may stay where it is. All numbers here are sums of products of numbers that are not negative, so each tick
//! adds a bounded share to their error, however small they are.

use super::enclosure::Range;
use super::graph::{Chain, END, START};
use super::poisson::Poisson;
use super::weight::{ROUNDING, Weight};

/// The clock is so much faster than the fastest state. So staying has a chance of 1/17 at least, and its error is at most
/// 17 times that of leaving.
const PACE: f64 = 1.0625;

/// Less mass than this is dropped. [`LOST`] bounds all that is dropped, underflows or lies outside the Poisson window.
const LEAST_MASS: f64 = 1e-280;
const LOST: f64 = 1e-240;

/// The largest error that all ticks together may have.
const ERROR_LIMIT: f64 = 0.25;

/// One tick.
struct Matrix<'a> {
    chain: &'a Chain<'a>,
    /// The mean time between ticks.
    interval: f64,
    /// The chance of staying in each row that takes time, and 0 for the others.
    stay: Vec<f64>,
    /// The rows that take no time but the end, each before those that it leads to, and with its outflow.
    instant: Vec<(usize, f64)>,
}

pub struct Uniformised<'a> {
    matrix: Matrix<'a>,
    poisson: Poisson,
    /// The ticks that have been worked out.
    pub ticks: u64,
    /// The law after those, on the rows that take time. A run that has ended or left is in none.
    law: Vec<f64>,
    /// What the laws before it add to the law at the deadline, and to the mean number of ticks in each row.
    at_deadline: Vec<f64>,
    pub visits: Vec<f64>,
    /// The same two sums for the ticks that are left, as multiples of `law`, where its shape has settled.
    settled: Option<[Range; 2]>,
    /// A bound on the error of each number, as a share of it.
    error: f64,
    spare: Vec<f64>,
}

/// A gain, with that of the rows that take no time counted on the edges into them.
pub struct Gain {
    rates: Vec<f64>,
    at_start: f64,
    greatest: f64,
}

impl<'a> Matrix<'a> {
    /// Passes on the mass in the rows that take no time, and tells of what passes through each.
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

    fn tick(&self, law: &[f64], next: &mut [f64], passes: impl FnMut(usize, f64)) {
        next.iter_mut().zip(law.iter().zip(&self.stay)).for_each(|(next, (mass, stay))| *next = mass * stay);
        for (row, mass) in law.iter().enumerate().filter(|(_, mass)| **mass >= LEAST_MASS) {
            let share = mass * self.interval;
            self.chain.edges(row).for_each(|(to, rate)| next[to] += share * rate);
        }
        self.hand_over(next, passes);
        next.iter_mut().for_each(|mass| *mass = if *mass < LEAST_MASS { 0.0 } else { *mass });
    }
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

impl<'a> Uniformised<'a> {
    pub fn new(chain: &'a Chain, deadline: Weight) -> Result<Self, &'static str> {
        let (rows, size) = (&chain.rows, chain.len());
        let (order, depth) =
            in_order(chain).ok_or("events that take no time can follow each other in a circle")?;
        let outflow = |row: usize| if rows.is_timed[row] { rows.outflow(row) } else { 0.0 };
        let mean = ((0..size).map(outflow).fold(0.0, f64::max) * PACE * deadline.value).ceil().max(1.0);
        let too_long = "the deadline is more than about 1e11 times as long as the shortest state lasts";
        if mean > 1e12 {
            return Err(too_long);
        }
        let (poisson, interval) = (Poisson::new(mean as u64), deadline.value / mean);

        // An entry of the next law is a sum over the edges into its row, and a sum over all rows ends the work.
        let mut entering = vec![0u32; size];
        chain.targets.iter().for_each(|to| entering[*to as usize] += 1);
        entering[END] = 0;
        let summed = f64::from(entering.into_iter().max().unwrap_or(0)) + size.min(DENSE_LIMIT) as f64 + 16.0;
        let stage = 2.0 * chain.row_error() + summed * ROUNDING;
        let per_tick = 18.0 * (chain.row_error() + deadline.error) + (depth + 1) as f64 * stage;
        let error = (poisson.end() + 4) as f64 * per_tick + size as f64 * ROUNDING;
        if error > ERROR_LIMIT {
            return Err(too_long);
        }

        let stay = (0..size)
            .map(|row| if rows.is_timed[row] { 1.0 - outflow(row) * interval } else { 0.0 })
            .collect();
        let instant = order.into_iter().map(|row| (row, rows.outflow(row))).collect();
        let matrix = Matrix { chain, interval, stay, instant };
        let [mut law, at_deadline, mut visits, spare] = [(); 4].map(|()| vec![0.0; size]);
        law[START] = 1.0;
        matrix.hand_over(&mut law, |row, share| visits[row] += share / interval.max(f64::MIN_POSITIVE));
        Ok(Self { matrix, poisson, ticks: 0, law, at_deadline, visits, settled: None, error, spare })
    }

    /// The ticks that still count.
    pub fn left(&self) -> u64 {
        self.poisson.end() - self.ticks
    }

    /// Of those, the ones that come before the deadline almost surely.
    pub fn sure(&self) -> u64 {
        self.poisson.first.saturating_sub(self.ticks)
    }

    pub fn interval(&self) -> f64 {
        self.matrix.interval
    }

    pub fn advance(&mut self, ticks: u64) {
        for _ in 0..ticks.min(self.left()) {
            let (exactly, greater) = self.poisson.at(self.ticks);
            for (sum, weight) in [(&mut self.at_deadline, exactly), (&mut self.visits, greater)] {
                if weight > 0.0 {
                    sum.iter_mut().zip(&self.law).for_each(|(sum, mass)| *sum += weight * mass);
                }
            }
            // No gain stands in a row that takes no time. Its visits only show where the probability lies.
            let weight = greater / self.matrix.interval.max(f64::MIN_POSITIVE);
            self.matrix.tick(&self.law, &mut self.spare, |row, share| self.visits[row] += weight * share);
            std::mem::swap(&mut self.law, &mut self.spare);
            self.ticks += 1;
        }
        self.settle();
    }

    /// If a tick multiplies each entry of the law by a factor between two, then so does every later tick.
    fn settle(&mut self) {
        self.matrix.tick(&self.law, &mut self.spare, |_, _| ());
        let (mut least, mut greatest) = (f64::INFINITY, 0.0f64);
        for (mass, next) in
            self.law.iter().zip(&self.spare).filter(|(mass, next)| **mass > 0.0 || **next > 0.0)
        {
            (least, greatest) = (least.min(next / mass), greatest.max(next / mass));
        }
        let left = self.left() as f64;
        // The first condition keeps what is lost from growing, and the second spares useless work.
        let is_of_use = (greatest - 1.0) * left < 1.0 && (greatest - least) * left < 1.0;
        self.settled = is_of_use.then(|| {
            let [low, high] =
                [least.min(greatest), greatest].map(|ratio| self.poisson.sums(self.ticks, ratio));
            [Range { low: low.0, high: high.0 }, Range { low: low.1, high: high.1 }]
        });
    }

    /// Takes all ticks that are sure at once, by repeated squaring. That pays for a small chain only.
    pub fn leap(&mut self) {
        let (size, ticks) = (self.law.len(), self.sure());
        assert!(size <= DENSE_LIMIT);
        let times = |vector: &[f64], matrix: &[Vec<f64>]| {
            let mut product = vec![0.0; size];
            for (mass, row) in vector.iter().zip(matrix).filter(|(mass, _)| **mass >= LEAST_MASS) {
                product.iter_mut().zip(row).for_each(|(sum, entry)| *sum += mass * entry);
            }
            product
        };
        let ticked = |vector: &[f64]| {
            let mut next = vec![0.0; size];
            self.matrix.tick(vector, &mut next, |_, _| ());
            next
        };
        let plus = |a: Vec<f64>, b: &[f64]| a.iter().zip(b).map(|(a, b)| a + b).collect::<Vec<f64>>();
        // For some m: P^m, and the sum of the next m laws.
        let unit =
            |row: usize| (0..size).map(|to| f64::from(to == row && self.matrix.stay[row] > 0.0)).collect();
        let (mut power, mut sum): (Vec<Vec<f64>>, _) = ((0..size).map(unit).collect(), vec![0.0; size]);
        for bit in (0..u64::BITS - ticks.leading_zeros()).rev() {
            sum = plus(times(&sum, &power), &sum);
            power = power.iter().map(|row| times(row, &power)).collect();
            if ticks >> bit & 1 == 1 {
                sum = plus(ticked(&sum), &self.law);
                power = power.iter().map(|row| ticked(row)).collect();
            }
        }
        (self.law, self.visits) = (times(&self.law, &power), plus(sum, &self.visits));
        self.ticks += ticks;
        self.settle();
    }

    /// The rates are not negative, and are as precise as the chain's own numbers.
    pub fn gain(&self, mut rates: Vec<f64>) -> Gain {
        let chain = self.matrix.chain;
        rates[END] = 0.0;
        let ahead = |rates: &[f64], row: usize| {
            let instant = chain.edges(row).filter(|(to, _)| !chain.rows.is_timed[*to] && rates[*to] > 0.0);
            // A product that would underflow is raised, which `LOST` makes up for in a lower bound.
            instant.fold(rates[row], |sum, (to, rate)| sum + (rate * rates[to]).max(LEAST_MASS))
        };
        for &(row, outflow) in self.matrix.instant.iter().rev() {
            rates[row] = ahead(&rates, row) / outflow;
        }
        let timed =
            (0..rates.len()).map(|row| if chain.rows.is_timed[row] { ahead(&rates, row) } else { 0.0 });
        let timed: Vec<f64> = timed.collect();
        Gain { greatest: timed.iter().copied().fold(0.0, f64::max), rates: timed, at_start: rates[START] }
    }

    /// The mean rate of a gain at the deadline. It is 0 in the rows that take no time.
    pub fn at_deadline(&self, gain: &Gain) -> Range {
        self.measure(gain, 0, 1.0, 0.0)
    }

    /// The mean of all that a gain adds up to until the deadline.
    pub fn total(&self, gain: &Gain) -> Range {
        self.measure(gain, 1, self.matrix.interval, gain.at_start)
    }

    fn measure(&self, gain: &Gain, which: usize, scale: f64, offset: f64) -> Range {
        if gain.greatest == 0.0 && offset == 0.0 {
            return Range::ZERO;
        }
        let dot = |masses: &[f64]| {
            masses
                .iter()
                .zip(&gain.rates)
                .filter(|(_, rate)| **rate > 0.0)
                .map(|(mass, rate)| mass * rate)
                .sum::<f64>()
        };
        let (so_far, now) = (dot([&self.at_deadline, &self.visits][which]), dot(&self.law));
        // The mass never grows, so the ticks that are left add at most this.
        let weight = <[f64; 2]>::from(self.poisson.sums(self.ticks, 1.0))[which];
        let most = weight * gain.greatest * self.law.iter().sum::<f64>();
        let later = self.settled.map_or(Range { low: 0.0, high: most }, |settled| Range {
            low: now * settled[which].low,
            high: most.min(now * settled[which].high),
        });
        let lost = LOST * (1.0 + gain.greatest) * (1.0 + scale * self.poisson.end() as f64);
        let low = (offset + scale * (so_far + later.low)) * (1.0 - 2.0 * self.error) - lost;
        let high = (offset + scale * (so_far + later.high)) / (1.0 - 2.0 * self.error) + lost;
        if high.is_finite() { Range { low: low.max(0.0), high } } else { Range::ANY }
    }
}

/// The most rows of a chain whose matrix is squared.
pub const DENSE_LIMIT: usize = 512;
