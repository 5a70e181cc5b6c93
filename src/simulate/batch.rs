//! Many runs in parallel. They are summed in groups, and the groups in order, so the result does not depend on
//! the number of threads. Only the groups in flight are held in memory.

use std::sync::mpsc;
use std::thread;

use super::walk::{Ending, Limits, Walk, Walker};
use crate::interpret::Breach;
use crate::interpret::Float;
use crate::system::{System, Value};

const STACK_SIZE: usize = 64 << 20;
const THREAD_LIMIT: u64 = 256;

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
    /// The first run that broke the invariant or did something undefined. It is the last that counts.
    pub breach: Option<(u64, Breach)>,
    work: u64,
}

/// The count, the mean and the summed squared deviations of some numbers.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub count: u64,
    pub mean: f64,
    squares: f64,
}

impl Moments {
    fn merge(&mut self, other: Self) {
        if other.count > 0 {
            let share = other.count as f64 / (self.count + other.count) as f64;
            let shift = other.mean - self.mean;
            self.squares += other.squares + self.count as f64 * share * shift * shift;
            self.mean += shift * share;
            self.count += other.count;
        }
    }

    /// Student's 95% interval for the mean, given two numbers or more.
    pub fn interval(&self) -> Option<[f64; 2]> {
        const FEW: [f64; 4] = [12.706, 4.303, 3.182, 2.776];
        let freedom = self.count.checked_sub(1).filter(|freedom| *freedom > 0)?;
        let n = freedom as f64;
        // Beyond the table, the Cornish–Fisher expansion is good to three digits.
        let expansion = 1.959_964 + 2.372_27 / n + 2.822_5 / n.powi(2) + 2.555_8 / n.powi(3);
        let quantile = FEW.get(freedom as usize - 1).copied().unwrap_or(expansion);
        let radius = quantile * (self.squares / n / self.count as f64).sqrt();
        Some([self.mean - radius, self.mean + radius])
    }
}

impl Summary {
    fn record(&mut self, run: u64, walk: Walk, keep: usize) {
        self.runs += 1;
        self.events += walk.events;
        self.work += walk.work;
        if let Some(time) = walk.reached {
            self.time.merge(Moments { count: 1, mean: time, squares: 0.0 });
            self.kept.extend((self.kept.len() < keep).then_some(time));
        }
        match walk.ending {
            Ending::Breach(breach) => self.breach = Some((run, breach)),
            _ if walk.reached.is_some() => {}
            Ending::Goal => {}
            Ending::Stuck => self.stuck += 1,
            Ending::MaxEvents => self.max_events += 1,
            Ending::MaxTime => self.max_time += 1,
            Ending::Outgrown => self.outgrown += 1,
        }
    }

    fn merge(&mut self, group: Self, keep: usize) {
        self.runs += group.runs;
        self.events += group.events;
        self.time.merge(group.time);
        self.kept.extend(group.kept.into_iter().take(keep - self.kept.len()));
        self.stuck += group.stuck;
        self.max_events += group.max_events;
        self.max_time += group.max_time;
        self.outgrown += group.outgrown;
        self.breach = group.breach;
        self.work += group.work;
    }

    /// The runs that were stopped before it was known whether they reach the goal.
    pub fn cut_off(&self) -> u64 {
        self.max_events + self.max_time + self.outgrown
    }
}

impl<'a> Plan<'a> {
    pub(super) fn walker(&self) -> Walker<'a, Float> {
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
    pub fn run(&self, batch: Batch, mut progress: impl FnMut(u64)) -> std::io::Result<Summary> {
        let size = (batch.runs / 512).clamp(1, 1024);
        let groups = batch.runs.div_ceil(size);
        let jobs = (batch.jobs as u64).clamp(1, groups.clamp(1, THREAD_LIMIT));
        thread::scope(|scope| {
            let mut receivers = Vec::new();
            for job in 0..jobs {
                let (sender, receiver) = mpsc::sync_channel(16);
                receivers.push(receiver);
                thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                    let mut walker = self.walker();
                    for first in (job..groups).step_by(jobs as usize).map(|group| group * size) {
                        let mut group = Summary::default();
                        for run in first..batch.runs.min(first.saturating_add(size)) {
                            if group.breach.is_none() && group.work <= batch.work {
                                group.record(run, walker.walk(self.seed, run, |_| {}), batch.keep);
                            }
                        }
                        if sender.send(group).is_err() {
                            break;
                        }
                    }
                })?;
            }
            let mut summary = Summary::default();
            for group in receivers.iter().cycle().map_while(|receiver| receiver.recv().ok()) {
                summary.merge(group, batch.keep);
                progress(summary.runs);
                if summary.breach.is_some() || summary.work > batch.work {
                    break;
                }
            }
            Ok(summary)
        })
    }
}
