//! A weighted sum over the outcomes of a step, with an estimate of its error.

use smallvec::SmallVec;

use crate::interpret::{Run, Scalar};
use crate::refute::script::Mark;

/// The outcomes that share a label. `value` and `parts` are weighted by probability.
#[derive(Clone)]
pub struct Row<N> {
    pub label: usize,
    pub mass: N,
    pub value: N,
    pub parts: SmallVec<[N; 3]>,
}

/// A sum over outcomes.
#[derive(Clone)]
pub struct Tally<N> {
    pub rows: SmallVec<[Row<N>; 2]>,
    /// An estimate of the error in the total value, other than that of intervals.
    pub error: f64,
    /// An estimate of what the far tails add, where the value is positive in them.
    pub tail: f64,
    /// The decisions behind the outcomes. Where they stay the same, the sum is a smooth function of outer choices.
    pub trail: Vec<Mark>,
}

impl<N: Scalar> Tally<N> {
    pub fn new() -> Self {
        Self { rows: SmallVec::new(), error: 0.0, tail: 0.0, trail: Vec::new() }
    }

    pub fn add(&mut self, weight: &N, part: &Self) -> Run<()> {
        self.error += weight.to_f64() * part.error;
        self.tail += weight.to_f64() * part.tail;
        for row in &part.rows {
            let (mass, value) = (row.mass.mul(weight)?, row.value.mul(weight)?);
            let parts = row.parts.iter().map(|part| part.mul(weight)).collect::<Run<SmallVec<_>>>()?;
            match self.rows.iter_mut().find(|known| known.label == row.label) {
                Some(known) => {
                    known.mass = known.mass.add(&mass);
                    known.value = known.value.add(&value);
                    known.parts.iter_mut().zip(&parts).for_each(|(sum, part)| *sum = sum.add(part));
                }
                None => self.rows.push(Row { label: row.label, mass, value, parts }),
            }
        }
        Ok(())
    }

    /// Allows for a tail of about this probability that was left out, given the value where it begins.
    pub fn cut_off(&mut self, mass: f64, value: f64) {
        self.error += mass * (-value).max(1.0);
        self.tail += mass * value.max(0.0);
    }

    pub fn total(&self) -> N {
        self.rows.iter().fold(N::zero(), |sum, row| sum.add(&row.value))
    }
}
