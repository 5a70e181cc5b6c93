//! The way to estimate each measure.

use super::decision::{Decision, Objective, Test};
use super::estimation::{Budget, Estimation, Outcome, RunId};
use super::long_run;
use super::meter::Meter;
use super::stage::{BATCHES, Subject};
use super::transient::{Question, Study};
use crate::interpret::Scalar;
use crate::simulate::engine::Ending;
use crate::simulate::params::value_of;
use crate::system::{Claim, Clause, Measure, Model, SeriesId, Value};

/// The events of each run that shows where an expression is heading.
const TREND_LENGTH: u64 = 20_000;

/// Estimates a measure at these values of all parameters. The result depends on the arguments alone. The invariant
/// is not read.
pub fn estimate(model: &Model, params: &[Value], measure: &Measure, budget: &Budget) -> Estimation {
    let subject = |meter, tallies| Subject { model, params, meter, tallies };
    let ratio = |meter| long_run::estimate(subject(meter, false), None, budget);
    let study = |question| Study { model, params, question, budget }.estimate();
    match measure {
        Measure::Average(clause) => ratio(Meter::integral(model, clause)),
        Measure::Mean(series, clause) => ratio(Meter::Observed(*series, Some(clause))),
        Measure::Frequency(series) => ratio(Meter::Frequency(*series)),
        Measure::Quantile(series, level) => match value_of(model, params, level) {
            Some(level) if 0.0 < level && level < 1.0 => {
                long_run::estimate(subject(Meter::Observed(*series, None), true), Some(level), budget)
            }
            _ => Estimation::without_value(Outcome::NoLevel),
        },
        Measure::Probability(event, horizon) => study(Question::Probability {
            event,
            before: horizon.before.as_ref(),
            within: horizon.within.as_ref(),
        }),
        Measure::TotalWithin { amount, deadline } => {
            study(Question::TotalWithin { meter: Meter::of(model, amount), deadline })
        }
        Measure::At { value, time, is_probability } => {
            study(Question::At { value, time, is_probability: *is_probability })
        }
        Measure::Total { amount, until } => study(Question::Total { meter: Meter::of(model, amount), until }),
        Measure::Diverges(clause) => trend(model, params, clause, budget),
    }
}

/// Estimates a claim's measure until the runs decide it or the budget is spent. A decision is wrong with a chance of
/// at most `risk`. A claim without a bound is estimated to the budget's precision, and stays undecided.
pub fn decide(
    model: &Model,
    params: &[Value],
    claim: &Claim,
    risk: f64,
    budget: &Budget,
) -> (Estimation, Decision) {
    let objective = Objective::of(model, params, claim);
    let test = objective.map(|objective| Test { objective, risk });
    let estimation = estimate(model, params, &claim.measure, &Budget { test, ..*budget });
    let decision = objective.map_or(Decision::Undecided, |objective| objective.judge(&estimation));
    (estimation, decision)
}

/// Anything of which a simulation gives a mean.
#[derive(Clone, Copy)]
pub enum Quantity<'a> {
    Measure(&'a Measure),
    Series(SeriesId),
    Frequency(SeriesId),
    /// The time until this goal holds.
    Time(&'a Clause),
}

impl Quantity<'_> {
    pub(super) fn estimate(self, model: &Model, params: &[Value], budget: &Budget) -> Estimation {
        match self {
            Self::Measure(measure) => estimate(model, params, measure, budget),
            Self::Series(series) => summarise(model, params, series, budget),
            Self::Frequency(series) => estimate(model, params, &Measure::Frequency(series), budget),
            Self::Time(until) => {
                Study { model, params, question: Question::Total { meter: Meter::Duration, until }, budget }
                    .estimate()
            }
        }
    }
}

/// The mean and the distribution of a series: in the long run or, if the model stops, over whole runs.
pub fn summarise(model: &Model, params: &[Value], series: SeriesId, budget: &Budget) -> Estimation {
    let subject = Subject { model, params, meter: Meter::Observed(series, None), tallies: true };
    match long_run::estimate(subject, None, budget) {
        Estimation { outcome: Outcome::Stuck, .. } => long_run::over_whole_runs(subject, budget),
        // What is recorded only early on has no long run either.
        Estimation { outcome: Outcome::Unseen(_), histogram: Some(seen), .. } if seen.count == 0 => {
            long_run::over_whole_runs(subject, budget)
        }
        estimation => estimation,
    }
}

/// No run shows that something tends to infinity, but a few show whether it grows.
fn trend(model: &Model, params: &[Value], clause: &Clause, budget: &Budget) -> Estimation {
    let runs = budget.runs.unwrap_or(BATCHES);
    let length = budget.events.unwrap_or(TREND_LENGTH.min(budget.work / runs / 20));
    let mut engine = budget.engine(model, params, length);
    engine.max_work = budget.work / runs.min(BATCHES);
    let mut means = [0.0; 2];
    for run in 0..runs {
        let mut steps = || -> Result<(), Ending> {
            engine.start(budget.seed, run)?;
            for (mean, end) in means.iter_mut().zip([length / 4, length]) {
                while engine.events < end {
                    let winner = engine.race()?;
                    engine.fire(winner)?;
                }
                *mean += engine.machine.read(clause, &[])?.to_f64() / runs as f64;
            }
            Ok(())
        };
        if let Err(ending) = steps() {
            let run = RunId { seed: budget.seed, run, events: engine.events };
            return Estimation::without_value(Outcome::of(ending, run));
        }
    }
    Estimation {
        runs,
        events: runs.saturating_mul(length),
        length,
        ..Estimation::without_value(Outcome::Trend(means))
    }
}
