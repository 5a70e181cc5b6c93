//! The Poisson law of the number of ticks up to a deadline.

/// Chances below this share of the greatest one are left out. All of those together, and all sums of their tails, are
/// less than 1e-250, since they fall at least geometrically, by a factor of 1 − 1 / (mean + 1).
const SMALLEST: f64 = 1e-280;

/// Each number is off by at most 4·[`ROUNDING`](super::weight::ROUNDING) for each count in the window, as a share of it.
pub struct Poisson {
    /// The least count in the window.
    pub first: u64,
    /// For each count in the window: its chance, and the chance of a greater one.
    chances: Vec<(f64, f64)>,
}

impl Poisson {
    /// The mean is not negative, and at most 1e12.
    pub fn new(mean: f64) -> Self {
        let (mut weights, mut weight, mut first) = (Vec::new(), 1.0, mean as u64);
        while first > 0 && weight > SMALLEST {
            weight *= first as f64 / mean;
            weights.push(weight);
            first -= 1;
        }
        weights.reverse();
        let (mut weight, mut count) = (1.0, mean as u64);
        while weight > SMALLEST {
            weights.push(weight);
            count += 1;
            weight *= mean / count as f64;
        }
        let (total, mut greater): (f64, _) = (weights.iter().sum(), 0.0);
        let mut chances = vec![(0.0, 0.0); weights.len()];
        for (at, weight) in weights.iter().enumerate().rev() {
            chances[at] = (weight / total, greater / total);
            greater += weight;
        }
        Self { first, chances }
    }

    /// The first count past the window.
    pub fn end(&self) -> u64 {
        self.first + self.chances.len() as u64
    }

    /// The chance of this count, and that of a greater one.
    pub fn at(&self, count: u64) -> (f64, f64) {
        match count.checked_sub(self.first) {
            None => (0.0, 1.0),
            Some(at) => self.chances.get(at as usize).copied().unwrap_or_default(),
        }
    }

    /// The sums over j ≥ 0 of both chances at `count` + j, times `ratio`^j.
    pub fn sums(&self, count: u64, ratio: f64) -> (f64, f64) {
        let (mut power, mut sums) = (1.0, (0.0, 0.0));
        // The counts before the window, by doubling.
        let before = self.first.saturating_sub(count);
        for bit in (0..u64::BITS - before.leading_zeros()).rev() {
            (sums.1, power) = (sums.1 + sums.1 * power, power * power);
            if before >> bit & 1 == 1 {
                (sums.1, power) = (1.0 + sums.1 * ratio, power * ratio);
            }
        }
        for (exactly, greater) in (count + before..self.end()).map(|count| self.at(count)) {
            sums = (sums.0 + power * exactly, sums.1 + power * greater);
            power *= ratio;
        }
        sums
    }
}
