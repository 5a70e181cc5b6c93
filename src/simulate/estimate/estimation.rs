//! What an estimate may cost, and what comes of it.

use crate::interpret::Breach;
use crate::simulate::engine::{Ending, Excess};
use crate::simulate::histogram::Histogram;
use crate::system::Compare;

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
}

impl Budget {
    /// For a half-width of 2%, on the caller's thread.
    pub fn of(work: u64) -> Self {
        Self { work, precision: 0.02, seed: 0, jobs: 1, runs: None, events: None, time: f64::INFINITY }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub ci95: [f64; 2],
}

impl Estimate {
    /// Half the width of the interval, as a share of the value.
    pub fn precision(&self) -> f64 {
        let radius = (self.ci95[1] - self.ci95[0]) / 2.0;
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
    /// A limit came first.
    Limit,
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
            Self::Limit => "limit",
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
            Ending::Outgrown(excess) => Self::Outgrown(excess),
            Ending::Breach(breach) => Self::Breach(run, breach),
            Ending::Goal | Ending::MaxEvents | Ending::MaxTime => Self::Limit,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Estimation {
    pub estimate: Option<Estimate>,
    /// Where the runs put the value beyond reasonable doubt. An end about which they say nothing is infinite.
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
    /// The random delays that were too short to move the clock.
    pub lost_delays: u64,
    /// For a quantile and for a summary of a series: its observations.
    pub histogram: Option<Histogram>,
}

impl Estimation {
    /// Stands for one that was not begun, since a run had gone wrong.
    pub fn not_made() -> Self {
        Self::without_value(Outcome::Limit)
    }

    pub(super) fn without_value(outcome: Outcome) -> Self {
        Self {
            estimate: None,
            sure_range: [f64::NEG_INFINITY, f64::INFINITY],
            outcome,
            runs: 0,
            events: 0,
            warm_up: 0,
            unsettled: 0,
            length: 0,
            stuck: 0,
            carriers: None,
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
