//! What one step adds to a measure.

use crate::interpret::{Data, Mixed, Run, Scalar};
use crate::simulate::engine::{Engine, Reads, Winner};
use crate::system::{Amount, Clause, ExprKind, Model, SeriesId};

#[derive(Clone, Copy)]
pub enum Meter<'a> {
    /// The integral of the clause, over the duration.
    Integral { clause: &'a Clause, reads_clock: bool },
    /// The sum of the observations, or of a clause over them, over their number.
    Observed(SeriesId, Option<&'a Clause>),
    /// The duration, over itself.
    Duration,
    /// The number of observations, over the duration.
    Frequency(SeriesId),
}

impl<'a> Meter<'a> {
    pub fn integral(model: &Model, clause: &'a Clause) -> Self {
        Self::Integral { clause, reads_clock: Reads::of(model, &clause.expr).clock }
    }

    pub fn of(model: &Model, amount: &'a Amount) -> Self {
        match amount {
            Amount::Integral(clause) => Self::integral(model, clause),
            Amount::Observed(series, clause) => Self::Observed(*series, Some(clause)),
        }
    }

    /// The mean of what is integrated, over so long a stay in the present state.
    #[inline(always)]
    pub fn height(self, engine: &mut Engine, wait: f64) -> Run<f64> {
        match self {
            Self::Integral { clause, reads_clock: true } if wait > 0.0 => {
                sampled_height(engine, clause, wait)
            }
            Self::Integral { clause, .. } if wait > 0.0 => Ok(engine.machine.read(clause, &[])?.to_f64()),
            Self::Duration => Ok(1.0),
            _ => Ok(0.0),
        }
    }

    /// Takes the step, and gives its amount and its base.
    #[inline(always)]
    pub fn step(self, engine: &mut Engine, winner: Winner) -> Run<[f64; 2]> {
        let height = self.height(engine, winner.wait)?;
        engine.fire(winner)?;
        Ok(match self {
            Self::Integral { .. } | Self::Duration => [height * winner.wait, winner.wait],
            Self::Observed(series, clause) => observed(engine, series, clause)?,
            Self::Frequency(series) => [observed(engine, series, None)?[1], winner.wait],
        })
    }
}

/// The sum over what the latest body recorded in a series, and how much that was.
#[inline(always)]
pub fn observed(engine: &mut Engine, series: SeriesId, clause: Option<&Clause>) -> Run<[f64; 2]> {
    let (machine, mut sum, mut count) = (&mut engine.machine, 0.0, 0.0);
    for position in 0..machine.observations.len() {
        let (own, value) = &machine.observations[position];
        if *own == series {
            sum += match clause {
                Some(clause) if !matches!(clause.expr.kind, ExprKind::Local(0)) => {
                    machine.read(clause, &[Data::Number(value.clone())])?.to_f64()
                }
                _ => value.to_f64(),
            };
            count += 1.0;
        }
    }
    Ok([sum, count])
}

/// The clause at a random instant of the step and at its mirror image. On average that is its mean over the step,
/// whatever its form, and for a linear one it is so exactly.
fn sampled_height(engine: &mut Engine, clause: &Clause, wait: f64) -> Run<f64> {
    let machine = &mut engine.machine;
    let (start, share) = (machine.world.now.clone(), machine.chance.spare_share());
    let mut height = |share: f64| {
        machine.world.now = start.add(&Mixed::from_f64(share * wait));
        machine.read(clause, &[]).map(|height| height.to_f64())
    };
    let mean = height(share)?.midpoint(height(1.0 - share)?);
    machine.world.now = start;
    Ok(mean)
}
