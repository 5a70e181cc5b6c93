//! A quick look at a requirement in floats, which picks the few places that are worth an exact one.

use std::cmp::Ordering;

use crate::interpret::{Float, Run, Scalar, Stop};
use crate::refute::inequality::{side, wrong_sides};
use crate::refute::numeric::{Averager, Estimate};
use crate::refute::script::Scripted;
use crate::refute::step::Question;
use crate::system::{Amount, Compare, Form, ProcId, Requirement};

/// The operations spent on one mean, and the relative error that quadrature aims for.
const WORK: u64 = 25_000;
const TOLERANCE: f64 = 1e-4;

pub struct Screen<'a> {
    pub place: Scripted<'a, Float>,
    /// The procedures whose runs from here were seen to fail, with None for `p0`.
    failing: Option<Vec<Option<ProcId>>>,
}

impl<'a> Screen<'a> {
    pub fn new(place: Scripted<'a, Float>) -> Self {
        Self { place, failing: None }
    }

    pub fn suspects(&mut self, requirement: &Requirement) -> bool {
        let is_elsewhere = requirement.region.before.is_some_and(|proc| self.place.next_proc() != Some(proc));
        !is_elsewhere
            && matches!(self.place.enter(&requirement.region), Ok(true))
            && matches!(self.seems_violated(&requirement.form), Ok(true))
    }

    fn seems_violated(&mut self, form: &Form) -> Run<bool> {
        let place = &mut self.place;
        Ok(match form {
            Form::Satisfiable | Form::AssumptionsDefined | Form::Enclosed => false,
            Form::BodyDefined(proc) | Form::KeepsInvariant(proc) => {
                self.failing.get_or_insert_with(|| breaches(place, Question::Fails)).contains(proc)
            }
            Form::Defined(operand) => matches!(place.value(operand), Err(Stop::Undefined(_))),
            Form::Fact(test) => !place.test(test)?,
            _ if place.is_stuck()? => false,
            Form::Measurable(Amount::Integral(clause)) => place.misintegrates(clause)?.is_some(),
            Form::Measurable(Amount::Observed(series, clause)) => {
                !breaches(place, Question::Mismeasures(*series, clause)).is_empty()
            }
            Form::Drift(drift) => {
                let before = drift.witness.as_ref().map(|witness| place.before_step(witness)).transpose()?;
                let mean = estimate(place, Question::Drift(drift))?;
                mean.is_open_ended()
                    || wrong_sides(drift).contains(&side(&mean, before.map_or(0.0, |it| it.to_f64())))
            }
            Form::Descent(descent) => {
                place.height_within_level(&descent.variant)?.is_some() && {
                    let least = place.operand(&descent.chance)?.to_f64();
                    side(&estimate(place, Question::Descent(descent))?, least).is_lt()
                }
            }
            Form::Start(start) => {
                let mean = estimate(place, Question::After(&start.witness))?;
                let Some((relation, bound)) = &start.bound else { return Ok(mean.is_open_ended()) };
                let least = if *relation == Compare::Lt { Ordering::Equal } else { Ordering::Greater };
                mean.is_open_ended() || side(&mean, place.operand(bound)?.to_f64()) >= least
            }
        })
    }
}

fn estimate(place: &mut Scripted<Float>, question: Question) -> Run<Estimate> {
    Ok(Estimate::of(&Averager::new(place, question, WORK, TOLERANCE).sum()?))
}

/// The winners of the runs that were in breach. Where there are too many outcomes for a sum, some are drawn.
fn breaches(place: &mut Scripted<Float>, question: Question) -> Vec<Option<ProcId>> {
    let mut averager = Averager::new(place, question, WORK / 2, 1.0);
    if averager.sum().is_err() && averager.suspects.is_empty() {
        averager = Averager::new(place, question, WORK / 4, 0.0);
        averager.sample().ok();
    }
    averager.suspects.into_iter().map(|(winner, _)| winner).collect()
}
