//! Many runs to the goal. They are summed in groups, and the groups in order, so the result does not depend on the
//! number of threads.

use std::time::Instant;

use super::engine::{Ending, Excess};
use super::parallel::in_order;
use super::statistics::{Moments, Standard};
use super::walk::{Limits, Walk, Walker};
use crate::interpret::Breach;
use crate::system::{System, Value};

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub system: &'a System,
    pub params: &'a [Value],
    pub limits: Limits,
    pub seed: u64,
}

#[derive(Clone, Copy)]
pub struct Batch {
    pub runs: u64,
    /// The operations after which no more runs are begun.
    pub work: u64,
    pub jobs: usize,
    /// How many times to the goal are kept, from the first runs.
    pub keep: usize,
}

#[derive(Default)]
pub struct Summary {
    pub runs: u64,
    pub events: u64,
    /// The times to the goal, of the runs that reached it.
    pub time: Moments,
    pub kept: Vec<f64>,
    /// The other runs, by why they ended.
    pub stuck: u64,
    pub max_events: u64,
    pub max_time: u64,
    pub outgrown: u64,
    /// What the first of those had too much of.
    pub excess: Option<Excess>,
    /// Of the runs that took the most events allowed, those whose clock stood still, and where the first one's did.
    pub stood_still: u64,
    pub still_at: Option<f64>,
    /// The random delays that were too short to move the clock.
    pub lost_delays: u64,
    /// The first run that broke the invariant or did something undefined. It is the last that counts.
    pub breach: Option<(u64, Breach)>,
    pub timed_out: bool,
    work: u64,
}

impl Summary {
    fn goes_on(&self, batch: Batch) -> bool {
        self.breach.is_none() && !self.timed_out && self.work <= batch.work
    }

    fn record(&mut self, run: u64, walk: Walk, keep: usize) {
        self.runs += 1;
        self.events += walk.events;
        self.work += walk.work;
        self.lost_delays += walk.lost_delays;
        if let Some(time) = walk.reached {
            self.time.push(time);
            self.kept.extend((self.kept.len() < keep).then_some(time));
        }
        self.timed_out |= matches!(walk.ending, Ending::Outgrown(Excess::Time));
        match walk.ending {
            Ending::Breach(breach) => self.breach = Some((run, breach)),
            _ if walk.reached.is_some() => {}
            Ending::Goal => {}
            Ending::Stuck => self.stuck += 1,
            Ending::MaxEvents => self.max_events += 1,
            Ending::MaxTime => self.max_time += 1,
            Ending::StandsStill(time) => {
                self.max_events += 1;
                self.stood_still += 1;
                self.still_at.get_or_insert(time);
            }
            Ending::Outgrown(excess) => {
                self.outgrown += 1;
                self.excess.get_or_insert(excess);
            }
        }
    }

    fn merge(&mut self, group: Self, keep: usize) {
        self.runs += group.runs;
        self.events += group.events;
        self.time.merge(&group.time);
        self.kept.extend(group.kept.into_iter().take(keep - self.kept.len()));
        self.stuck += group.stuck;
        self.max_events += group.max_events;
        self.max_time += group.max_time;
        self.outgrown += group.outgrown;
        self.excess = self.excess.or(group.excess);
        self.stood_still += group.stood_still;
        self.still_at = self.still_at.or(group.still_at);
        self.lost_delays += group.lost_delays;
        self.breach = group.breach;
        self.timed_out |= group.timed_out;
        self.work += group.work;
    }

    /// The runs that were stopped before it was known whether they reach the goal.
    pub fn cut_off(&self) -> u64 {
        self.max_events + self.max_time + self.outgrown
    }

    /// What the mean time to the goal is at least, beyond reasonable doubt. A run that missed it counts as 0.
    pub fn least_time(&self) -> f64 {
        self.time.sure_range(Standard::Sure)[0].max(0.0) * self.time.count as f64 / self.runs.max(1) as f64
    }
}

impl<'a> Plan<'a> {
    pub(super) fn walker(&self) -> Walker<'a> {
        Walker::new(self.system, self.params, self.limits)
    }

    /// The same runs, which go on after the goal for at most this many events in all.
    pub fn past_goal(self, events: u64) -> Self {
        Self {
            limits: Limits { events: events.min(self.limits.events), past_goal: true, ..self.limits },
            ..self
        }
    }

    /// Makes the runs, and tells `progress` how many are done from time to time.
    pub fn run(&self, batch: Batch, progress: impl FnMut(u64)) -> Summary {
        self.run_until(None, batch, progress)
    }

    /// Ends at the deadline, and cuts off the run that is then under way.
    pub fn run_until(
        &self,
        deadline: Option<Instant>,
        batch: Batch,
        mut progress: impl FnMut(u64),
    ) -> Summary {
        let size = (batch.runs / 512).clamp(1, 1024);
        let make_group = |walker: &mut Walker, number: u64| {
            let mut group = Summary::default();
            walker.engine.deadline = deadline;
            for run in number * size..batch.runs.min((number * size).saturating_add(size)) {
                if group.goes_on(batch) {
                    group.record(run, walker.walk(self.seed, run, |_| {}), batch.keep);
                }
            }
            group
        };
        let mut summary = Summary::default();
        in_order(
            batch.runs.div_ceil(size),
            batch.jobs,
            || self.walker(),
            make_group,
            |group| {
                summary.merge(group, batch.keep);
                progress(summary.runs);
                summary.goes_on(batch)
            },
        );
        summary
    }
}
