//! What an estimate may cost, and what comes of it.

use std::time::Instant;

use super::decision::{Decision, Test};
use super::lag::Lag;
use crate::interpret::Breach;
use crate::simulate::engine::{Ending, Engine, Excess};
use crate::simulate::histogram::Histogram;
use crate::simulate::statistics::Standard;
use crate::system::{Compare, Model, Value};

/// The share of the time left that further runs are planned to take.
const PLANNED_TIME: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The operations to spend, roughly. An event of a small model takes about ten.
    pub work: u64,
    /// The half-width to aim at, as a share of the value.
    pub precision: f64,
    pub seed: u64,
    /// The number of threads, which does not change the result. With 1, none is started.
    pub jobs: usize,
    /// The number of runs, unless it is to be chosen.
    pub runs: Option<u64>,
    /// The most events in one run, and the latest time.
    pub events: Option<u64>,
    pub time: f64,
    /// When to end with what there is.
    pub deadline: Option<Instant>,
    /// Takes the place of the precision as the aim.
    pub test: Option<Test>,
    pub replay: Option<Replay>,
}

/// Asks for just these runs, on random numbers that another design can share.
#[derive(Clone, Copy, Debug)]
pub struct Replay {
    pub runs: u64,
    pub length: u64,
    pub is_levelled: bool,
}

impl Budget {
    /// For a half-width of 2%, on the caller's thread.
    pub fn of(work: u64) -> Self {
        Self {
            work,
            precision: 0.02,
            seed: 0,
            jobs: 1,
            runs: None,
            events: None,
            time: f64::INFINITY,
            deadline: None,
            test: None,
            replay: None,
        }
    }

    /// With one of so many shares of the time that is left.
    pub fn in_time(&self, shares: usize) -> Self {
        let now = Instant::now();
        let share =
            |deadline: Instant| now + deadline.saturating_duration_since(now).div_f64(shares.max(1) as f64);
        Self { deadline: self.deadline.map(share), ..*self }
    }

    pub(super) fn engine<'a>(&self, model: &'a Model, params: &[Value], events: u64) -> Engine<'a> {
        let mut engine = Engine::new(model, params, events, self.time);
        engine.deadline = self.deadline;
        if self.replay.is_some() {
            engine.pair();
        }
        engine
    }

    /// How many times over there is time for what was done since `begun`.
    pub(super) fn times_left(&self, begun: Instant) -> f64 {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
        PLANNED_TIME * self.deadline.map_or(f64::INFINITY, left) / begun.elapsed().as_secs_f64().max(1e-6)
    }

    /// That of the first look at the runs, the second and so on.
    pub(super) fn standard(&self, look: u32) -> Standard {
        self.test.map_or(Standard::Sure, |test| Standard::Risk(test.risk_at(look)))
    }

    pub(super) fn is_met_by(&self, estimation: &Estimation) -> bool {
        match self.test {
            Some(test) => test.objective.judge(estimation) != Decision::Undecided,
            None => matches!(estimation.outcome, Outcome::Precise),
        }
    }

    /// How many times the runs would likely meet the aim. `margin` multiplies what the precision needs.
    pub(super) fn growth(&self, estimation: &Estimation, margin: f64) -> Option<f64> {
        match self.test {
            // The estimate may yet move away from the bound, so a test looks again soon.
            Some(test) => test.objective.growth(estimation).map(|growth| growth.clamp(2.0, 6.0)),
            None => Some(margin * (estimation.estimate?.precision() / self.precision).powi(2)),
        }
    }

    /// Names the outcome of the last runs after the aim.
    pub(super) fn concluded(&self, mut estimation: Estimation) -> Estimation {
        if self.test.is_some() && matches!(estimation.outcome, Outcome::Precise | Outcome::Limit) {
            estimation.outcome = if self.is_met_by(&estimation) { Outcome::Decided } else { Outcome::Limit };
        }
        estimation
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub ci95: [f64; 2],
}

impl Estimate {
    /// Half the width of the interval.
    pub fn radius(&self) -> f64 {
        (self.ci95[1] - self.ci95[0]) / 2.0
    }

    /// The radius as a share of the value.
    pub fn precision(&self) -> f64 {
        let radius = self.radius();
        if radius == 0.0 { 0.0 } else { radius / self.mean.abs() }
    }
}

/// One run, to make again.
#[derive(Clone, Copy, Debug)]
pub struct RunId {
    pub seed: u64,
    pub run: u64,
    pub events: u64,
}

/// Why the runs were ended.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// The interval is as narrow as was asked.
    Precise,
    /// A test has come to its decision.
    Decided,
    /// A limit came first.
    Limit,
    /// The longest runs allowed were too short, as the estimation's `lag` shows.
    TooShort,
    /// What is measured never happened. For a probability, this is its greatest value at 95%.
    Unseen(Option<f64>),
    /// The value still moved, from the first of these to the second, in the longest runs allowed.
    Drifting([f64; 2]),
    /// So many runs were cut off that the value is only known to be at least about this.
    Censored(f64),
    /// For `diverges`: the mean of the expression after a quarter of each run, and at its end.
    Trend([f64; 2]),
    /// The level of a quantile is not between 0 and 1.
    NoLevel,
    /// A run stopped with nothing pending, so there is no long run.
    Stuck,
    StandsStill(f64),
    Outgrown(Excess),
    Breach(RunId, Breach),
}

impl Outcome {
    /// The word for it in JSON and CSV.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Precise => "precise",
            Self::Decided => "decided",
            Self::Limit => "limit",
            Self::TooShort => "too_short",
            Self::Unseen(_) => "unseen",
            Self::Drifting(_) => "not_stationary",
            Self::Censored(_) => "cut_off",
            Self::Trend(_) => "trend",
            Self::Stuck => "stuck",
            Self::StandsStill(_) => "clock_stands_still",
            Self::Outgrown(_) => "outgrown",
            Self::NoLevel | Self::Breach(..) => "error",
        }
    }

    /// For an ending after which a run cannot go on.
    pub(super) fn of(ending: Ending, run: RunId) -> Self {
        match ending {
            Ending::Stuck => Self::Stuck,
            Ending::StandsStill(time) => Self::StandsStill(time),
            Ending::Outgrown(Excess::Time) => Self::Limit,
            Ending::Outgrown(excess) => Self::Outgrown(excess),
            Ending::Breach(breach) => Self::Breach(run, breach),
            Ending::Goal | Ending::MaxEvents | Ending::MaxTime => Self::Limit,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Estimation {
    pub estimate: Option<Estimate>,
    /// Where the runs put the value: beyond reasonable doubt, or at the risk of a test. An end about which they say
    /// nothing is infinite.
    pub sure_range: [f64; 2],
    pub outcome: Outcome,
    /// The runs behind the estimate, and their events.
    pub runs: u64,
    pub events: u64,
    /// The events that were left out at the start of each run.
    pub warm_up: u64,
    /// The runs that were cut off before they had settled the matter, and the events that each was allowed.
    pub unsettled: u64,
    pub length: u64,
    /// For `total`: the runs that stopped before its condition held.
    pub stuck: u64,
    /// How many runs carry what share of the mean, if a few do.
    pub carriers: Option<(usize, f64)>,
    /// Whether the largest values fall off so slowly that their variance may be infinite.
    pub is_heavy: bool,
    /// What shows that the runs were too short.
    pub lag: Option<Lag>,
    /// Whether each run had the same weight in a long-run measure.
    pub is_levelled: bool,
    /// How far each of some independent groups of runs pulls the estimate. Their mean varies as the estimate does.
    pub residuals: Vec<f64>,
    /// Whether the deadline ended the runs.
    pub timed_out: bool,
    /// The random delays that were too short to move the clock.
    pub lost_delays: u64,
    /// For a quantile and for a summary of a series: its observations.
    pub histogram: Option<Histogram>,
}

impl Estimation {
    pub(super) const ANYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

    /// Stands for one that was not begun, since a run had gone wrong.
    pub fn not_made() -> Self {
        Self::without_value(Outcome::Limit)
    }

    pub(super) fn without_value(outcome: Outcome) -> Self {
        Self {
            estimate: None,
            sure_range: Self::ANYWHERE,
            outcome,
            runs: 0,
            events: 0,
            warm_up: 0,
            unsettled: 0,
            length: 0,
            stuck: 0,
            carriers: None,
            is_heavy: false,
            lag: None,
            is_levelled: false,
            residuals: Vec::new(),
            timed_out: false,
            lost_delays: 0,
            histogram: None,
        }
    }

    /// Whether the runs rule out that the value stands in this relation to the bound.
    pub fn contradicts(&self, relation: Compare, bound: f64) -> bool {
        let slack = 1e-9 * bound.abs();
        let (is_above, is_below) = (self.sure_range[0] > bound + slack, self.sure_range[1] < bound - slack);
        match relation {
            Compare::Le | Compare::Lt => is_above,
            Compare::Ge | Compare::Gt => is_below,
            Compare::Eq => is_above || is_below,
            Compare::Ne => false,
        }
    }
}
