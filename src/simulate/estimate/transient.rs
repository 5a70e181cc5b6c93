//! Probabilities, totals and values at a time: means over independent runs, each of which ends once it has settled the matter.

use std::time::Instant;

use super::estimation::{Budget, Estimate, Estimation, Outcome, RunId};
use super::meter::Meter;
use crate::interpret::{Mixed, Run, Scalar};
use crate::simulate::engine::{Condition, Ending, Engine, Excess};
use crate::simulate::parallel::in_order;
use crate::simulate::params::value_of;
use crate::simulate::statistics::{Moments, Standard, chernoff, wilson};
use crate::system::{Clause, Model, Value};

/// The runs of the pilot, the fewest that are trusted unless the budget allows no more, and the groups of a round.
const PILOT_RUNS: u64 = 64;
const TRUSTED_RUNS: u64 = 10_000;
const GROUPS: u64 = 64;
/// A test of a mean first looks at so many runs, since fewer say little of their tail.
const TESTED_RUNS: u64 = 1_000;
/// The events that a run is allowed, unless the pilot shows that fewer will do. It is allowed at least the second.
const LENGTH: u64 = 100_000;
const SHORTEST_LENGTH: u64 = 1_000;

#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// Whether `event` holds, no later than `before` does and than the time `within`.
    Probability {
        event: &'a Clause,
        before: Option<&'a Clause>,
        within: Option<&'a Clause>,
    },
    Total {
        meter: Meter<'a>,
        until: &'a Clause,
    },
    TotalWithin {
        meter: Meter<'a>,
        deadline: &'a Clause,
    },
    /// The value in the state at a time, after the events that are due then.
    At {
        value: &'a Clause,
        time: &'a Clause,
        is_probability: bool,
    },
}

impl<'a> Question<'a> {
    fn deadline(self) -> Option<&'a Clause> {
        match self {
            Self::Probability { within, .. } => within,
            Self::TotalWithin { deadline, .. } | Self::At { time: deadline, .. } => Some(deadline),
            Self::Total { .. } => None,
        }
    }

    fn is_probability(self) -> bool {
        matches!(self, Self::Probability { .. } | Self::At { is_probability: true, .. })
    }

    /// What a run gains by staying in its state until the deadline.
    fn at_deadline(self, engine: &mut Engine, deadline: Mixed) -> Run<f64> {
        let wait = deadline.sub(&engine.machine.world.now).to_f64().max(0.0);
        match self {
            Self::TotalWithin { meter, .. } => Ok(meter.height(engine, wait)? * wait),
            Self::At { value, .. } => {
                if wait > 0.0 {
                    engine.machine.world.now = deadline;
                }
                Ok(engine.machine.read(value, &[])?.to_f64())
            }
            Self::Probability { .. } | Self::Total { .. } => Ok(0.0),
        }
    }
}

#[derive(Default)]
struct Tally {
    /// Of the value of each run, which is 0 or 1 for a probability.
    values: Moments,
    /// The mean of each group of the latest round.
    groups: Vec<f64>,
    hits: u64,
    /// The part of the values' sum that came after the first quarter of the events allowed.
    late: f64,
    /// The most events after which a run still gained, or ended by itself.
    latest: u64,
    unsettled: u64,
    /// Where the clock of the first of those stood still, if that of any did.
    still_at: Option<f64>,
    stuck: u64,
    /// Whether a run was cut off by something else than the number of its events.
    is_cut_early: bool,
    events: u64,
    work: u64,
    lost_delays: u64,
    timed_out: bool,
    failure: Option<Outcome>,
}

impl Tally {
    fn merge(&mut self, other: Self) {
        self.values.merge(&other.values);
        self.groups.push(other.values.mean);
        self.hits += other.hits;
        self.late += other.late;
        self.latest = self.latest.max(other.latest);
        self.unsettled += other.unsettled;
        self.still_at = self.still_at.or(other.still_at);
        self.stuck += other.stuck;
        self.is_cut_early |= other.is_cut_early;
        self.events += other.events;
        self.work += other.work;
        self.lost_delays += other.lost_delays;
        self.failure = other.failure;
    }
}

/// An engine with the conditions at which a run ends.
struct Runner<'a> {
    engine: Engine<'a>,
    question: Question<'a>,
    success: Option<Condition<'a>>,
    end: Option<Condition<'a>>,
}

impl<'a> Runner<'a> {
    fn new(mut engine: Engine<'a>, question: Question<'a>) -> Self {
        let (success, end) = match question {
            Question::Probability { event, before, .. } => (Some(event), before),
            Question::Total { until, .. } => (None, Some(until)),
            Question::TotalWithin { .. } | Question::At { .. } => (None, None),
        };
        let [success, end] = [success, end].map(|clause| clause.map(|clause| engine.condition(clause)));
        Self { engine, question, success, end }
    }

    fn run(&mut self, seed: u64, run: u64, tally: &mut Tally) {
        let mut value = 0.0;
        let ending = self.steps(seed, run, &mut value, tally).err().unwrap_or(Ending::Goal);
        let engine = &self.engine;
        tally.values.push(value);
        tally.hits += u64::from(value != 0.0);
        tally.events += engine.events;
        tally.work += engine.work();
        tally.lost_delays += engine.machine.lost_delays;
        match ending {
            Ending::Goal | Ending::Stuck => {
                tally.stuck += u64::from(matches!(ending, Ending::Stuck));
                tally.latest = tally.latest.max(engine.events);
            }
            Ending::MaxEvents => tally.unsettled += 1,
            Ending::StandsStill(time) => {
                tally.unsettled += 1;
                tally.still_at.get_or_insert(time);
            }
            Ending::MaxTime | Ending::Outgrown(Excess::Work) => {
                tally.unsettled += 1;
                tally.is_cut_early = true;
            }
            Ending::Outgrown(Excess::Time) => tally.timed_out = true,
            _ => tally.failure = Some(Outcome::of(ending, RunId { seed, run, events: engine.events })),
        }
    }

    fn steps(&mut self, seed: u64, run: u64, value: &mut f64, tally: &mut Tally) -> Result<(), Ending> {
        let engine = &mut self.engine;
        let mut gain = |engine: &Engine, amount: f64| {
            if amount != 0.0 {
                *value += amount;
                tally.late += if engine.events > engine.max_events / 4 { amount } else { 0.0 };
                tally.latest = tally.latest.max(engine.events);
            }
        };
        engine.start(seed, run)?;
        let deadline = self.question.deadline().map(|time| engine.machine.read(time, &[])).transpose()?;
        let is_past = deadline.as_ref().map_or(Ok(false), |time| time.signum().map(|sign| sign.is_lt()))?;
        if is_past && !matches!(self.question, Question::At { .. }) {
            return Ok(());
        }
        loop {
            if self.success.as_ref().map_or(Ok(false), |success| engine.holds(success))? {
                gain(engine, 1.0);
                return Ok(());
            } else if self.end.as_ref().map_or(Ok(false), |end| engine.holds(end))? {
                return Ok(());
            }
            let winner = match (engine.race(), &deadline) {
                (Ok(winner), Some(time)) if engine.fires_after(winner, time)? => break,
                // A run that has stopped keeps its last state.
                (Err(Ending::Stuck), Some(_)) => break,
                (winner, _) => winner?,
            };
            match self.question {
                Question::Total { meter, .. } | Question::TotalWithin { meter, .. } => {
                    let [amount, _] = meter.step(engine, winner)?;
                    gain(engine, amount);
                }
                Question::Probability { .. } | Question::At { .. } => engine.fire(winner)?,
            }
        }
        if let Some(deadline) = deadline {
            let amount = self.question.at_deadline(engine, deadline)?;
            gain(engine, amount);
        }
        Ok(())
    }
}

pub struct Study<'a> {
    pub model: &'a Model,
    pub params: &'a [Value],
    pub question: Question<'a>,
    pub budget: &'a Budget,
}

impl Study<'_> {
    pub fn estimate(&self) -> Estimation {
        let (budget, begun) = (self.budget, Instant::now());
        if let Some(replay) = budget.replay {
            let mut tally = Tally::default();
            self.extend(&mut tally, replay.runs.next_multiple_of(GROUPS), replay.length);
            return if tally.timed_out {
                Estimation::not_made()
            } else {
                self.conclude(&tally, replay.length, Standard::Sure)
            };
        }
        let (mut tally, length, spent) = self.pilot();
        let (work, mut looks) = (budget.work.saturating_sub(spent), 0);
        loop {
            looks += 1;
            let (estimation, done) =
                (self.conclude(&tally, length, budget.standard(looks)), tally.values.count);
            let affordable = (work as f64 / tally.work.max(1) as f64 * done.max(PILOT_RUNS) as f64) as u64;
            let next = match budget.runs {
                _ if tally.failure.is_some() || tally.timed_out => 0,
                Some(runs) => runs,
                None => self.wanted(&estimation).min(affordable),
            };
            if next <= done || (budget.runs.is_none() && next - done < done / 16) {
                return budget.concluded(estimation);
            }
            // A round that the deadline cuts short loses only the groups that are under way, so those are kept small.
            let in_time = (done as f64 * (2.0 + budget.times_left(begun))) as u64;
            self.extend(&mut tally, next.min(in_time), length);
        }
    }

    /// The number of runs that there should be after the next round.
    fn wanted(&self, estimation: &Estimation) -> u64 {
        let least = match self.budget.test {
            Some(_) if self.question.is_probability() => 0,
            Some(_) => TESTED_RUNS,
            None => TRUSTED_RUNS,
        };
        if self.budget.is_met_by(estimation) {
            return least;
        } else if matches!(estimation.outcome, Outcome::Censored(_) | Outcome::StandsStill(_)) {
            return TRUSTED_RUNS;
        }
        let growth = self.budget.growth(estimation, 1.2).map_or(8.0, |growth| growth.clamp(1.2, 16.0));
        least.max((estimation.runs as f64 * growth) as u64)
    }

    /// The first runs, the events to allow each run, and the operations that were spent on runs that do not count.
    fn pilot(&self) -> (Tally, u64, u64) {
        let runs = PILOT_RUNS.min(self.budget.runs.unwrap_or(u64::MAX));
        // A deadline ends each run in its own time, and one that is cut off before says nothing.
        let affordable = self.budget.work / (PILOT_RUNS * if self.has_deadline() { 10 } else { 40 });
        let longest = if self.has_deadline() { affordable } else { affordable.min(LENGTH) };
        let longest = self.budget.events.unwrap_or(longest.max(100));
        let mut tally = Tally::default();
        self.extend(&mut tally, runs, longest);
        // Where runs settle early or not at all, more and shorter ones tell more.
        let enough = (16 * tally.latest).max(SHORTEST_LENGTH);
        let may_shorten = self.budget.events.is_none()
            && !self.has_deadline()
            && tally.failure.is_none()
            && !tally.timed_out;
        if !may_shorten || tally.unsettled == 0 || tally.latest == 0 || enough >= longest {
            return (tally, longest, 0);
        }
        let spent = std::mem::take(&mut tally).work;
        self.extend(&mut tally, runs, enough);
        (tally, enough, spent)
    }

    fn has_deadline(&self) -> bool {
        self.question.deadline().is_some()
    }

    /// Makes more runs, until there are so many.
    fn extend(&self, tally: &mut Tally, runs: u64, length: u64) {
        let (first, budget) = (tally.values.count, self.budget);
        let size = (runs - first).div_ceil(GROUPS).max(1);
        // `--max-time` would end a run at the first event after it, which a deadline up to that time does not wait for.
        let deadline = self.question.deadline().and_then(|time| value_of(self.model, self.params, time));
        let time = if deadline.is_some_and(|time| time <= budget.time) { f64::INFINITY } else { budget.time };
        tally.groups.clear();
        let make_runner = || {
            let mut engine = Budget { time, ..*budget }.engine(self.model, self.params, length);
            if budget.runs.is_none() {
                engine.max_work = engine.max_work.min(budget.work / PILOT_RUNS);
            }
            Runner::new(engine, self.question)
        };
        let make_group = |runner: &mut Runner, number: u64| {
            let mut group = Tally::default();
            for run in (first + number * size..runs).take(size as usize) {
                if group.failure.is_none() && !group.timed_out {
                    runner.run(budget.seed, run, &mut group);
                }
            }
            group
        };
        in_order((runs - first).div_ceil(size), budget.jobs, make_runner, make_group, |group| {
            tally.timed_out = group.timed_out;
            if !group.timed_out {
                tally.merge(group);
            }
            tally.failure.is_none() && !tally.timed_out
        });
    }

    fn conclude(&self, tally: &Tally, length: u64, standard: Standard) -> Estimation {
        let (runs, mean) = (tally.values.count, tally.values.mean);
        let outcome = tally.failure.clone().unwrap_or(Outcome::Limit);
        let Tally { events, unsettled, lost_delays, timed_out, .. } = *tally;
        let mut result = Estimation {
            runs,
            events,
            unsettled,
            length,
            lost_delays,
            timed_out,
            ..Estimation::without_value(outcome)
        };
        if tally.failure.is_some() || runs == 0 {
            return result;
        }
        result.residuals = tally.groups.iter().map(|own| own - mean).collect();
        // Runs that were cut off count as they stand only if next to nothing happened late in any run.
        let has_died_down = tally.late < self.budget.precision / 8.0 * mean * runs as f64;
        let is_censored = unsettled > 0 && (self.has_deadline() || tally.is_cut_early || !has_died_down);
        let open = if is_censored { unsettled } else { 0 };
        if self.question.is_probability() {
            let ci95 = [wilson(tally.hits, runs)[0], wilson(tally.hits + open, runs)[1]];
            result.estimate = Some(Estimate { mean: tally.hits as f64 / runs as f64, ci95 });
            result.sure_range = [
                chernoff(tally.hits, runs, standard)[0],
                chernoff(tally.hits + unsettled, runs, standard)[1],
            ];
        } else {
            result.estimate =
                tally.values.interval().filter(|_| !is_censored).map(|ci95| Estimate { mean, ci95 });
            let [least, most] = tally.values.sure_range(standard);
            let most = if tally.hits == 0 { standard.unseen(runs as f64) } else { most };
            result.sure_range = [least, if unsettled == 0 { most } else { f64::INFINITY }];
            (result.stuck, result.carriers) = (tally.stuck, tally.values.carriers());
        }
        // A run that may never get to the time has no value there, not even a least one.
        if unsettled > 0 && matches!(self.question, Question::At { .. } | Question::TotalWithin { .. }) {
            (result.estimate, result.sure_range) = (None, Estimation::ANYWHERE);
            result.outcome = tally.still_at.map_or(Outcome::Censored(mean), Outcome::StandsStill);
        } else if tally.hits == 0 {
            let at_most = result.estimate.take().filter(|_| unsettled == 0).map(|estimate| estimate.ci95[1]);
            result.outcome = Outcome::Unseen(at_most.filter(|at_most| *at_most > 0.0));
        } else if result.estimate.is_some_and(|estimate| estimate.precision() <= self.budget.precision) {
            result.outcome = Outcome::Precise;
        } else if is_censored
            && (result.estimate.is_none() || open as f64 > self.budget.precision * tally.hits as f64)
        {
            result.outcome = Outcome::Censored(mean);
        }
        result
    }
}
