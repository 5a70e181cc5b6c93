//! The law of a chain up to a deadline, by uniformisation.

use super::enclosure::Range;
use super::graph::{Chain, START};
use super::poisson::Poisson;
use super::ticks::{DENSE_LIMIT, LEAST_MASS, LOST, Ticks, least_pace};
use super::weight::{ROUNDING, Weight};

/// The largest error that all ticks together may have.
const ERROR_LIMIT: f64 = 0.25;

pub struct Uniformised<'a> {
    matrix: Ticks<'a>,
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

impl<'a> Uniformised<'a> {
    pub fn new(chain: &'a Chain, deadline: Weight) -> Result<Self, &'static str> {
        let too_long = "the deadline is more than about 1e11 times as long as the shortest state lasts";
        let (mean, size) = ((least_pace(chain) * deadline.value).ceil().max(1.0), chain.len());
        if mean > 1e12 {
            return Err(too_long);
        }
        let matrix =
            Ticks::new(chain, Weight { value: deadline.value / mean, error: deadline.error + ROUNDING })?;
        let poisson = Poisson::new(mean);
        // A sum over all rows ends the work.
        let error = (poisson.end() + 4) as f64 * matrix.error + size as f64 * ROUNDING;
        if error > ERROR_LIMIT {
            return Err(too_long);
        }
        let [at_deadline, mut visits, spare] = [(); 3].map(|()| vec![0.0; size]);
        let law = matrix.start(|row, share| visits[row] += share / matrix.interval.max(f64::MIN_POSITIVE));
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
            self.matrix.forward(&self.law, &mut self.spare, |row, share| self.visits[row] += weight * share);
            std::mem::swap(&mut self.law, &mut self.spare);
            self.ticks += 1;
        }
        self.settle();
    }

    /// If a tick multiplies each entry of the law by a factor between two, then so does every later tick.
    fn settle(&mut self) {
        self.matrix.forward(&self.law, &mut self.spare, |_, _| ());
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
            self.matrix.forward(vector, &mut next, |_, _| ());
            next
        };
        let plus = |a: Vec<f64>, b: &[f64]| a.iter().zip(b).map(|(a, b)| a + b).collect::<Vec<f64>>();
        // For some m: P^m, and the sum of the next m laws.
        let unit =
            |row: usize| (0..size).map(|to| f64::from(to == row && self.matrix.takes_time(row))).collect();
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
    pub fn gain(&self, rates: Vec<f64>) -> Gain {
        let [rates, at_once] = self.matrix.split(rates);
        Gain { greatest: rates.iter().copied().fold(0.0, f64::max), rates, at_start: at_once[START] }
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
