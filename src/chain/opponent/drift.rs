//! Checks a bound on a measure without a deadline, which is a long-run amount over a long-run base.
//!
//! Let amount − ratio·base + Q·h be negative in every row, whatever rates and gains are picked. The changes of h
//! telescope, so the amount stays below ratio·base. A lower bound is the same with the gains negated.

use super::lifted::{Edge, Lifted, worst};

/// A bound, and the vector that is to show it.
pub struct Potential {
    /// 1 for an upper bound, and −1 for a lower one.
    pub sign: f64,
    pub ratio: f64,
    pub h: Vec<f64>,
}

/// A rounded sum, with the sum of the sizes of its terms.
pub struct Sum {
    pub value: f64,
    pub size: f64,
}

impl Potential {
    /// Whether the ratio is a bound. An upper bound also shows that the base grows for ever.
    pub fn holds(&self, chain: &Lifted) -> bool {
        let back = self.worst_return(chain);
        let falls = |row| {
            let Sum { value, size } = self.drift(chain, row, back);
            // The last term is more than all that may have underflowed.
            value + chain.error * size + 1e-150 < 0.0
        };
        self.ratio >= 0.0 && self.h.iter().all(|entry| entry.is_finite()) && (0..chain.rows.len()).all(falls)
    }

    /// The row to which an exit is taken to lead.
    pub fn worst_return(&self, chain: &Lifted) -> usize {
        let worst = chain.returns.iter().max_by(|a, b| self.h[**a].total_cmp(&self.h[**b]));
        *worst.expect("a run may always come back to the end")
    }

    /// The most that taking an edge adds.
    pub fn jump(&self, from: usize, edge: &Edge, back: usize) -> Sum {
        let change = self.h[if edge.is_exit { back } else { edge.to }] - self.h[from];
        let (amount, cost) = (worst(edge.amount, self.sign), self.ratio * worst(edge.base, -self.sign));
        let value = self.sign * (amount - cost) + change + edge.payment;
        Sum { value, size: amount + cost + change.abs() + edge.payment.abs() }
    }

    /// The most that a row adds in a unit of time.
    pub fn drift(&self, chain: &Lifted, at: usize, back: usize) -> Sum {
        let row = &chain.rows[at];
        if row.is_opponents {
            let jumps = row.edges.iter().map(|edge| self.jump(at, edge, back));
            let worst = |jump: &Sum| jump.value + chain.error * jump.size;
            return jumps.max_by(|a, b| worst(a).total_cmp(&worst(b))).expect("the opponent has a move");
        }
        let (amount, cost) = (worst(row.amount, self.sign), self.ratio * row.base);
        let mut sum = Sum { value: self.sign * (amount - cost), size: amount + cost };
        for edge in &row.edges {
            let jump = self.jump(at, edge, back);
            sum.value += worst(edge.rate, jump.value) * jump.value;
            // The high rate also covers a jump whose sign was lost in rounding.
            sum.size += edge.rate.high * jump.size;
        }
        sum
    }
}
