//! Probabilities and totals: means over independent runs, each of which ends once it has settled the matter.

use super::estimation::{Budget, Estimate, Estimation, Outcome, RunId};
use super::meter::Meter;
use crate::interpret::{Mixed, Scalar};
use crate::simulate::engine::{Condition, Ending, Engine, Excess};
use crate::simulate::parallel::in_order;
use crate::simulate::statistics::{Moments, chernoff, wilson};
use crate::system::{Clause, Model, Value};

/// The runs of the pilot, the fewest that are trusted unless the budget allows no more, and the groups of a round.
const PILOT_RUNS: u64 = 64;
const TRUSTED_RUNS: u64 = 10_000;
const GROUPS: u64 = 64;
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
}

#[derive(Default)]
struct Tally {
    /// Of the value of each run, which is 0 or 1 for a probability.
    values: Moments,
    hits: u64,
    /// The part of the values' sum that came after the first quarter of the events allowed.
    late: f64,
    /// The most events after which a run still gained, or ended by itself.
    latest: u64,
    unsettled: u64,
    stuck: u64,
    /// Whether a run was cut off by something else than the number of its events.
    is_cut_early: bool,
    events: u64,
    work: u64,
    lost_delays: u64,
    failure: Option<Outcome>,
}

impl Tally {
    fn merge(&mut self, other: Self) {
        self.values.merge(&other.values);
        self.hits += other.hits;
        self.late += other.late;
        self.latest = self.latest.max(other.latest);
        self.unsettled += other.unsettled;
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
            Ending::MaxEvents | Ending::StandsStill(_) => tally.unsettled += 1,
            Ending::MaxTime | Ending::Outgrown(Excess::Work) => {
                tally.unsettled += 1;
                tally.is_cut_early = true;
            }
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
        let deadline: Option<Mixed> = match self.question {
            Question::Probability { within: Some(time), .. } => Some(engine.machine.read(time, &[])?),
            _ => None,
        };
        if deadline.as_ref().map_or(Ok(false), |time| time.signum().map(|sign| sign.is_lt()))? {
            return Ok(());
        }
        loop {
            if self.success.as_ref().map_or(Ok(false), |success| engine.holds(success))? {
                gain(engine, 1.0);
                return Ok(());
            } else if self.end.as_ref().map_or(Ok(false), |end| engine.holds(end))? {
                return Ok(());
            }
            let winner = engine.race()?;
            if deadline.as_ref().map_or(Ok(false), |time| engine.fires_after(winner, time))? {
                return Ok(());
            }
            match self.question {
                Question::Total { meter, .. } => {
                    let [amount, _] = meter.step(engine, winner)?;
                    gain(engine, amount);
                }
                Question::Probability { .. } => engine.fire(winner)?,
            }
        }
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
        let budget = self.budget;
        let (mut tally, length, spent) = self.pilot();
        let (work, most) = (budget.work.saturating_sub(spent), budget.runs.unwrap_or(u64::MAX));
        loop {
            let (estimation, done) = (self.conclude(&tally, length), tally.values.count);
            let wanted = match (&estimation.outcome, estimation.estimate) {
                _ if tally.failure.is_some() => 0,
                _ if budget.runs.is_some() => most,
                (Outcome::Precise | Outcome::Censored(_), _) => TRUSTED_RUNS,
                (_, Some(estimate)) => {
                    let growth = 1.2 * (estimate.precision() / budget.precision).powi(2);
                    TRUSTED_RUNS.max((done as f64 * growth.clamp(1.2, 16.0)) as u64)
                }
                _ => TRUSTED_RUNS.max(8 * done),
            };
            let affordable = (work as f64 / tally.work.max(1) as f64 * done.max(PILOT_RUNS) as f64) as u64;
            let next = if budget.runs.is_some() { wanted } else { wanted.min(affordable) };
            if next <= done || (budget.runs.is_none() && next - done < done / 16) {
                return estimation;
            }
            self.extend(&mut tally, next, length);
        }
    }

    /// The first runs, the events to allow each run, and the operations that were spent on runs that do not count.
    fn pilot(&self) -> (Tally, u64, u64) {
        let runs = PILOT_RUNS.min(self.budget.runs.unwrap_or(u64::MAX));
        let longest = self.budget.events.unwrap_or(LENGTH.min(self.budget.work / (40 * PILOT_RUNS)).max(100));
        let mut tally = Tally::default();
        self.extend(&mut tally, runs, longest);
        // Where runs settle early or not at all, more and shorter ones tell more.
        let enough = (16 * tally.latest).max(SHORTEST_LENGTH);
        let may_shorten = self.budget.events.is_none() && !self.has_deadline() && tally.failure.is_none();
        if !may_shorten || tally.unsettled == 0 || tally.latest == 0 || enough >= longest {
            return (tally, longest, 0);
        }
        let spent = std::mem::take(&mut tally).work;
        self.extend(&mut tally, runs, enough);
        (tally, enough, spent)
    }

    fn has_deadline(&self) -> bool {
        matches!(self.question, Question::Probability { within: Some(_), .. })
    }

    /// Makes more runs, until there are so many.
    fn extend(&self, tally: &mut Tally, runs: u64, length: u64) {
        let (first, budget) = (tally.values.count, self.budget);
        let size = (runs - first).div_ceil(GROUPS).max(1);
        let make_runner = || {
            let mut engine = Engine::new(self.model, self.params, length, budget.time);
            if budget.runs.is_none() {
                engine.max_work = engine.max_work.min(budget.work / PILOT_RUNS);
            }
            Runner::new(engine, self.question)
        };
        let make_group = |runner: &mut Runner, number: u64| {
            let mut group = Tally::default();
            for run in (first + number * size..runs).take(size as usize) {
                if group.failure.is_none() {
                    runner.run(budget.seed, run, &mut group);
                }
            }
            group
        };
        in_order((runs - first).div_ceil(size), budget.jobs, make_runner, make_group, |group| {
            tally.merge(group);
            tally.failure.is_none()
        });
    }

    fn conclude(&self, tally: &Tally, length: u64) -> Estimation {
        let (runs, mean) = (tally.values.count, tally.values.mean);
        let outcome = tally.failure.clone().unwrap_or(Outcome::Limit);
        let Tally { events, unsettled, lost_delays, .. } = *tally;
        let mut result =
            Estimation { runs, events, unsettled, length, lost_delays, ..Estimation::without_value(outcome) };
        if tally.failure.is_some() {
            return result;
        }
        // Runs that were cut off count as they stand only if next to nothing happened late in any run.
        let has_died_down = tally.late < self.budget.precision / 8.0 * mean * runs as f64;
        let is_censored = unsettled > 0 && (self.has_deadline() || tally.is_cut_early || !has_died_down);
        let open = if is_censored { unsettled } else { 0 };
        if matches!(self.question, Question::Probability { .. }) {
            let ci95 = [wilson(tally.hits, runs)[0], wilson(tally.hits + open, runs)[1]];
            result.estimate = Some(Estimate { mean: tally.hits as f64 / runs as f64, ci95 });
            result.sure_range = [chernoff(tally.hits, runs)[0], chernoff(tally.hits + unsettled, runs)[1]];
        } else {
            result.estimate =
                tally.values.interval().filter(|_| !is_censored).map(|ci95| Estimate { mean, ci95 });
            let [least, most] = tally.values.sure_range();
            result.sure_range = [least, if unsettled == 0 { most } else { f64::INFINITY }];
            (result.stuck, result.carriers) = (tally.stuck, tally.values.carriers());
        }
        if tally.hits == 0 {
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
