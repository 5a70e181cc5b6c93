//! Checks what the solvers propose for a long-run mean.
//!
//! Let r be the rate of a gain in each state, and Q the chain's generator. For any vector h, the gain r + Q·h has the
//! same long-run mean as r, since the changes of h telescope. So that mean lies between the least and the greatest
//! entry of r + Q·h. A solver proposes an h that makes all entries nearly equal, and nothing rests on how it does.
//!
//! What rounding leaves is itself a gain, to which a further h is applied. That is how a mean of 1e-30 keeps its digits.

use super::graph::{Chain, END};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

/// A gain whose long-run mean is at most that of the one it began as, or at least that.
pub struct Residual {
    side: Side,
    entries: Vec<f64>,
    /// The rows before this one are met once at most.
    first: usize,
}

impl Side {
    pub fn sign(self) -> f64 {
        if self == Self::Upper { 1.0 } else { -1.0 }
    }
}

impl Residual {
    /// The gain is not negative, and is as precise as the chain's own numbers. With `restarts`, the rows of the start
    /// and the end are met again and again. Without, no run ends, and an exit comes back to the cut.
    pub fn new(chain: &Chain, side: Side, mut gain: Vec<f64>, restarts: bool) -> Self {
        let factor = 1.0 + side.sign() * 2.0 * chain.row_error();
        gain.iter_mut().for_each(|entry| *entry *= factor);
        Self { side, entries: gain, first: if restarts { 0 } else { END + 1 } }
    }

    pub fn side(&self) -> Side {
        self.side
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    /// The least and the greatest entry that counts. They are infinite if one is no number.
    pub fn extremes(&self) -> (f64, f64) {
        let counted = &self.entries[self.first..];
        if counted.is_empty() || counted.iter().any(|entry| !entry.is_finite()) {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        counted.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(*x), high.max(*x)))
    }

    /// The bound that it gives on the long-run mean.
    pub fn bound(&self) -> f64 {
        let (least, greatest) = self.extremes();
        if self.side == Side::Upper { greatest } else { least.max(0.0) }
    }

    /// Adds Q·h, rounded to the safe side.
    pub fn apply(&mut self, chain: &Chain, h: &[f64]) {
        assert!(h.len() == chain.len() && h.iter().all(|entry| entry.is_finite()));
        let (sign, error) = (self.side.sign(), chain.row_error());
        // The size of the old entry counts too, for the rounding of the last two sums.
        let add = |entry: &mut f64, sum: f64, size: f64| {
            *entry += sum + sign * (error * (size + entry.abs()) + f64::MIN_POSITIVE);
        };
        for (row, entry) in self.entries.iter_mut().enumerate() {
            let (mut sum, mut size) = (0.0, 0.0);
            for (to, rate) in chain.edges(row) {
                let term = rate * (h[to] - h[row]);
                sum += term;
                size += term.abs();
            }
            add(entry, sum, size);
        }
        // An exit was just taken to lead to the end. It may come back to any row of the cut, so the worst one counts.
        let worst = sign * chain.returns.iter().map(|row| sign * h[*row]).fold(f64::NEG_INFINITY, f64::max);
        for exit in &chain.exits {
            let term = exit.rate * (worst - h[END]);
            add(&mut self.entries[exit.row], term, term.abs());
        }
    }
}
