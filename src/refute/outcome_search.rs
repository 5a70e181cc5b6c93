//! The search for an outcome of a step that breaks the invariant or is undefined, and has positive probability.
//!
//! A find is always confirmed in exact arithmetic. Its continuous samples are then moved by a random amount with
//! 53 significant bits, so they do not lie on a set of probability zero such as x = 1/2.

use rand::{RngExt, SeedableRng};

use super::average::Averager;
use super::replay::{Question, Trial};
use super::script::{Choice, WAIT, WINNER, choice_at};
use crate::interpret::law::{Generator, Law};
use crate::interpret::{Breach, Float, Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::system::Probe;

/// How far from a hint to look, relative to the spread of the law, and how often at each distance.
const DISTANCES: [f64; 6] = [0.2, 1e-2, 1e-5, 1e-9, 1e-14, 1e-30];
const TRIES: usize = 6;

/// A run in breach. The trial's machine is left as that run left it.
pub struct Find {
    pub breach: Breach,
    /// The choices that mattered.
    pub choices: Vec<(Choice, Law<Interval>, Interval)>,
}

/// None if no outcome is in breach. The two trials are of the same step.
pub fn hunt(
    exact: &mut Trial<Interval>,
    rough: &mut Trial<Float>,
    question: Question,
    probe: &Probe,
    work: u64,
) -> Run<Option<Find>> {
    let mut averager = Averager::new(exact, question, work, 0.0);
    let complete = averager.sum().is_ok();
    let mut leads = averager.suspects;
    if complete && leads.is_empty() {
        return Ok(None);
    }
    leads.extend(Some(hints(probe)).filter(|hints| !hints.is_empty()));
    if let Some(find) = leads.iter().find_map(|lead| look_near(exact, question, lead, work)) {
        return Ok(Some(find));
    }
    let mut averager = Averager::new(rough, question, work, 1e-3);
    let complete = averager.sum().is_ok();
    let mut suspects = averager.suspects;
    if suspects.is_empty() {
        if complete {
            return Ok(None);
        }
        let mut averager = Averager::new(rough, question, work, 0.0);
        averager.sample().ok();
        suspects = averager.suspects;
    }
    let find = suspects.iter().find_map(|suspect| {
        let lead: Vec<_> =
            suspect.iter().map(|(choice, x)| (*choice, Interval::from_f64(x.to_f64()))).collect();
        look_near(exact, question, &lead, work)
    });
    find.map(Some).ok_or(Stop::Undecided)
}

fn hints(probe: &Probe) -> Vec<(Choice, Interval)> {
    let mut hints: Vec<_> =
        probe.draws.iter().map(|(site, value)| (choice_at(*site), value.clone())).collect();
    match (&probe.state, &probe.winner) {
        (Some(state), Some((source, time))) => {
            hints.extend([(WINNER, Rat::from(*source)), (WAIT, time - &state.now)])
        }
        (Some(state), None) if !hints.is_empty() => hints.push((WINNER, Rat::from(state.sources.len()))),
        _ => {}
    }
    hints.into_iter().map(|(choice, value)| (choice, Interval::point(value))).collect()
}

fn look_near(
    trial: &mut Trial<Interval>,
    question: Question,
    lead: &[(Choice, Interval)],
    work: u64,
) -> Option<Find> {
    let mut generator = Generator::seed_from_u64(0);
    let deadline = trial.machine.work + work / 50;
    for distance in DISTANCES.into_iter().flat_map(|distance| [distance; TRIES]) {
        if let Ok(Some(find)) = attempt(trial, question, lead, distance, &mut generator) {
            return Some(find);
        }
        if trial.machine.work > deadline {
            break;
        }
    }
    None
}

/// One exact run, with each choice near its hint if it has a possible one, and at random otherwise.
fn attempt(
    trial: &mut Trial<Interval>,
    question: Question,
    lead: &[(Choice, Interval)],
    distance: f64,
    generator: &mut Generator,
) -> Run<Option<Find>> {
    let mut choices = Vec::new();
    trial.machine.chance.fixed.clear();
    loop {
        let choice = match trial.run(question) {
            Ok(outcome) => return Ok(outcome.breach.map(|breach| Find { breach, choices })),
            Err(Stop::Needs(choice)) => choice,
            Err(stop) => return Err(stop),
        };
        let law = trial.machine.chance.law(choice)?;
        let mut candidates = Vec::new();
        if let Some((_, hint)) = lead.iter().find(|(hinted, _)| *hinted == choice) {
            let spread =
                law.density().map_or(0.0, |density| density.spread.min(density.cuts[1] - density.cuts[0]));
            let shift = Interval::from_f64(spread * distance * generator.random_range(-1.0..1.0));
            if law.density().is_none() || shift != Interval::zero() {
                candidates.extend([hint + &shift, hint - &shift]);
            }
        }
        candidates.push(Interval::from_f64(law.sample(generator)));
        let outcome =
            candidates.into_iter().find(|x| matches!(law.admits(x), Ok(true))).ok_or(Stop::Undecided)?;
        trial.machine.chance.fixed.push((choice, outcome.clone()));
        choices.push((choice, law, outcome));
    }
}
