//! The mean of a quantity over one step, by the best method that the work allows. It is certain only where it is a
//! finite sum.

mod average;
mod density;
mod quadrature;
mod table;
mod tally;

use super::enclosure::Enclosure;
use super::script::Scripted;
use super::step::Question;
use crate::interpret::{Float, Run, Scalar, Stop, show};
use crate::number::Interval;
use crate::system::ProcId;
pub use average::Averager;
pub use density::Density;
pub use table::rounded;
use tally::{Row, Tally};

/// The relative errors that quadrature aims for, one after the other.
const TOLERANCES: [f64; 2] = [1e-8, 1e-3];

/// An expectation or a probability.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub value: f64,
    /// A generous estimate of the distance to the true value.
    pub error: f64,
    /// How much higher still the far tails may put it. This is large where the mean diverges.
    pub tail: f64,
    /// An interval that certainly holds it. There is none if a continuous sample had to be integrated over.
    pub exact: Option<Interval>,
}

pub struct Mean {
    pub estimate: Estimate,
    /// The mean of each part of the outcomes. They are as certain as the estimate.
    pub parts: Vec<Interval>,
    /// A header, and a line for each kind of outcome.
    pub table: Vec<String>,
    /// The winner of the race in the outcome that leaves the witness highest.
    pub worst: Option<ProcId>,
}

impl Estimate {
    pub fn show(&self) -> String {
        match &self.exact {
            Some(exact) => show::short(exact),
            None if self.is_open_ended() => format!("at least {}", rounded(self.value)),
            None => rounded(self.value),
        }
    }

    /// Whether it is no more than a lower bound.
    pub fn is_open_ended(&self) -> bool {
        self.tail > self.error.max(1e-6 * self.value.abs())
    }

    pub(super) fn of(tally: &Tally<Float>) -> Self {
        let sizes = tally.rows.iter().flat_map(|row| row.parts.iter().skip(1).chain([&row.value]));
        let size: f64 = sizes.map(|part| part.to_f64().abs()).sum();
        Self {
            value: tally.total().to_f64(),
            error: tally.error + 1e-9 * size,
            tail: tally.tail,
            exact: None,
        }
    }
}

impl Mean {
    fn new<N: Scalar>(
        estimate: Estimate,
        averager: &Averager<N>,
        tally: Tally<N>,
        enclose: impl Fn(&N) -> Interval,
    ) -> Self {
        let count = tally.rows.first().map_or(0, |row| row.parts.len());
        let part =
            |at: usize| enclose(&tally.rows.iter().fold(N::zero(), |sum, row| sum.add(&row.parts[at])));
        let after = |row: &Row<N>| row.parts.first().map_or(0.0, N::to_f64) / row.mass.to_f64();
        let rows = tally.rows.iter().filter(|row| row.mass.to_f64() > 0.0);
        let worst = rows
            .max_by(|a, b| after(a).total_cmp(&after(b)))
            .and_then(|row| averager.labels[row.label].winner);
        Self { estimate, parts: (0..count).map(part).collect(), worst, table: table::lines(averager, tally) }
    }
}

/// The two places are one, in two kinds of number.
pub fn mean<'a>(
    exact: &mut Scripted<'a, Enclosure>,
    rough: &mut Scripted<'a, Float>,
    question: Question,
    work: u64,
) -> Run<Mean> {
    let mut averager = Averager::new(exact, question, work, 0.0);
    averager.describes = true;
    match averager.sum() {
        Ok(tally) => {
            let total = tally.total().constant;
            let (value, radius) = (total.to_f64(), total.radius());
            let estimate =
                Estimate { value, error: radius + value.abs() * f64::EPSILON, tail: 0.0, exact: Some(total) };
            return Ok(Mean::new(estimate, &averager, tally, |sum| sum.constant.clone()));
        }
        Err(Stop::Undefined(fault)) => return Err(Stop::Undefined(fault)),
        Err(_) => {}
    }
    for tolerance in TOLERANCES.map(Some).into_iter().chain([None]) {
        let mut averager = Averager::new(rough, question, work, tolerance.unwrap_or(0.0));
        averager.describes = true;
        match if tolerance.is_some() { averager.sum() } else { averager.sample() } {
            Ok(tally) => {
                let enclose = |sum: &Float| Interval::from_f64(sum.to_f64());
                return Ok(Mean::new(Estimate::of(&tally), &averager, tally, enclose));
            }
            Err(Stop::Undefined(_)) => break,
            Err(_) => {}
        }
    }
    Err(Stop::Undecided)
}
