//! The search for outcomes of a step that break the invariant or are undefined, and have positive probability.
//!
//! Floats only suggest where to look. A find is a run in which each continuous sample ranges over a small open
//! interval, so it never lies on a set of probability zero, such as the whole numbers.

use rand::{RngExt, SeedableRng};

use super::enclosure::{Enclosure, Offset};
use super::law::Law;
use super::numeric::{Averager, Density};
use super::script::{Choice, Scripted, WAIT, WINNER, choice_at};
use super::step::Question;
use crate::interpret::{Breach, Float, Generator, Run, Scalar, Stop};
use crate::number::{Interval, Rat};

/// How far from a hint to look, relative to the breadth of the law, and how often at each distance.
const DISTANCES: [f64; 6] = [0.2, 1e-2, 1e-5, 1e-9, 1e-14, 1e-30];
const TRIES: usize = 6;
/// The length of a sample's interval, relative to that distance.
const NARROWING: f64 = 1e-15;

type Lead = Vec<(Choice, Interval)>;

/// Runs in breach. The exact place's machine is left as they leave it.
pub struct Find {
    pub breach: Breach,
    /// The choices that mattered.
    pub choices: Vec<(Choice, Law<Enclosure>, Enclosure)>,
}

/// None if no outcome seems to be in breach. The two places are one, in two kinds of number.
pub fn search<'a>(
    exact: &mut Scripted<'a, Enclosure>,
    rough: &mut Scripted<'a, Float>,
    question: Question,
    work: u64,
) -> Run<Option<Find>> {
    let mut averager = Averager::new(exact, question, work, 0.0);
    let is_complete = averager.sum().is_ok();
    let mut leads = leads_of(&averager, |outcome| outcome.constant.clone());
    if is_complete && leads.is_empty() {
        return Ok(None);
    }
    leads.extend(hints(exact).ok().filter(|hints| !hints.is_empty()));
    if let Some(find) = leads.iter().find_map(|lead| look_near(exact, question, lead, work)) {
        return Ok(Some(find));
    }
    let mut averager = Averager::new(rough, question, work, 1e-3);
    let is_complete = averager.sum().is_ok();
    if averager.suspects.is_empty() {
        if is_complete {
            return Ok(None);
        }
        averager = Averager::new(rough, question, work, 0.0);
        averager.sample().ok();
    }
    let leads = leads_of(&averager, |outcome| Interval::from_f64(outcome.to_f64()));
    leads.iter().find_map(|lead| look_near(exact, question, lead, work)).map(Some).ok_or(Stop::Undecided)
}

fn leads_of<N: Scalar>(averager: &Averager<N>, point: impl Fn(&N) -> Interval) -> Vec<Lead> {
    let lead = |choices: &[(Choice, N)]| choices.iter().map(|(choice, x)| (*choice, point(x))).collect();
    averager.suspects.iter().map(|(_, choices)| lead(choices)).collect()
}

/// The outcomes that the probe names.
fn hints(place: &mut Scripted<Enclosure>) -> Run<Lead> {
    let probe = place.probe;
    let mut hints: Vec<_> =
        probe.draws.iter().map(|(site, value)| (choice_at(*site), value.clone())).collect();
    if let Some(state) = probe.state.as_ref().filter(|_| place.dequeued.is_none()) {
        place.return_to_origin();
        let (posted, standing) = (state.sources.len(), place.machine.standing_sources()?);
        match &probe.winner {
            Some((source, time)) => {
                let earlier = standing.iter().filter(|other| posted + other.proc < *source).count();
                hints.extend([(WINNER, Rat::from(posted.min(*source) + earlier)), (WAIT, time - &state.now)])
            }
            None if !hints.is_empty() => hints.push((WINNER, Rat::from(posted + standing.len()))),
            None => {}
        }
    }
    Ok(hints.into_iter().map(|(choice, value)| (choice, Interval::point(value))).collect())
}

fn look_near(place: &mut Scripted<Enclosure>, question: Question, lead: &Lead, work: u64) -> Option<Find> {
    let mut generator = Generator::seed_from_u64(0);
    let deadline = place.machine.work + work / 50;
    for distance in DISTANCES.into_iter().flat_map(|distance| [distance; TRIES]) {
        if let Ok(Some(find)) = attempt(place, question, lead, distance, &mut generator) {
            return Some(find);
        }
        if place.machine.work > deadline {
            break;
        }
    }
    None
}

/// One exact run, with each choice near its hint if it has a possible one, and at random otherwise.
fn attempt(
    place: &mut Scripted<Enclosure>,
    question: Question,
    lead: &Lead,
    distance: f64,
    generator: &mut Generator,
) -> Run<Option<Find>> {
    let mut choices = Vec::new();
    place.machine.chance.fixed.clear();
    loop {
        let choice = match place.run(question) {
            Ok(outcome) => return Ok(outcome.breach.map(|breach| Find { breach, choices })),
            Err(Stop::Needs(choice)) => choice,
            Err(stop) => return Err(stop),
        };
        let law = place.machine.chance.law(choice)?;
        let reach = Density::of(&law).map(|density| density.breadth() * distance);
        let shift = Interval::from_f64(reach.unwrap_or(0.0) * generator.random_range(-1.0..1.0));
        let hints = lead.iter().filter(|(hinted, _)| *hinted == choice);
        let corners = hints.flat_map(|(_, hint)| [hint + &shift, hint - &shift]);
        let mut candidates = corners.chain([Interval::from_f64(law.sample(generator))]).map(|corner| {
            let Some(reach) = reach else { return Enclosure::from(corner) };
            let width = Interval::from_f64((reach.min(distance) * NARROWING).max(1e-80)).lo().clone();
            Enclosure::ranging(corner, width, Offset { id: choice, is_bounded: true }, None)
        });
        let outcome = candidates.find(|x| matches!(law.admits(x), Ok(true))).ok_or(Stop::Undecided)?;
        place.machine.chance.fixed.push((choice, outcome.clone()));
        choices.push((choice, law, outcome));
    }
}
