//! One attempt at a long-run measure: independent runs of one length, summed in batches.

use super::estimation::{Budget, Outcome, RunId};
use super::meter::{Meter, observed};
use crate::interpret::Scalar;
use crate::simulate::engine::{Ending, Engine};
use crate::simulate::histogram::Tallies;
use crate::simulate::parallel::in_order;
use crate::system::{Model, Value};

/// The number of batches. No two share a run, so they are independent however long a run remembers.
pub const BATCHES: u64 = 32;
/// A run is cut into spans of equally many events. The first few are its warm-up.
pub const SPANS: u64 = 16;
pub const WARM_SPANS: u64 = 4;
pub const KEPT_SPANS: usize = (SPANS - WARM_SPANS) as usize;

/// What is measured, and of what.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub model: &'a Model,
    pub params: &'a [Value],
    pub meter: Meter<'a>,
    /// Whether the observations' distribution is wanted too.
    pub tallies: bool,
}

#[derive(Clone, Copy)]
pub struct Stage {
    pub seed: u64,
    pub runs: u64,
    /// The events of each run.
    pub length: u64,
    /// Whether runs may stop, and count from start to end.
    pub whole_runs: bool,
}

#[derive(Default)]
pub struct Batch {
    /// The amount and the base in each span after the warm-up.
    pub spans: [[f64; 2]; KEPT_SPANS],
    pub tallies: Tallies,
    pub events: u64,
    pub work: u64,
    pub lost_delays: u64,
    /// The first run that ended early, and how. It is the last of the batch.
    pub failure: Option<(RunId, Ending)>,
}

impl Stage {
    pub fn warm_up(&self) -> u64 {
        if self.whole_runs { 0 } else { self.length * WARM_SPANS / SPANS }
    }

    /// The batches, up to the first that failed. Each may take twice its share of `work`.
    pub fn run(&self, subject: Subject, budget: &Budget, work: u64) -> Vec<Batch> {
        let count = BATCHES.min(self.runs);
        let make_engine = || Engine::new(subject.model, subject.params, self.length, budget.time);
        let make_batch = |engine: &mut Engine, number: u64| {
            let mut batch = Batch::default();
            for run in (number..self.runs).step_by(count as usize) {
                engine.max_work = (work / count).saturating_mul(2).saturating_sub(batch.work);
                let ending = self.measure(subject, engine, run, &mut batch);
                batch.events += engine.events;
                batch.work += engine.work();
                batch.lost_delays += engine.machine.lost_delays;
                if !self.accepts(&ending, subject.meter) {
                    batch.failure = Some((RunId { seed: self.seed, run, events: engine.events }, ending));
                    break;
                }
            }
            batch
        };
        let mut batches = Vec::new();
        in_order(count, budget.jobs, make_engine, make_batch, |batch: Batch| {
            let goes_on = batch.failure.is_none();
            batches.push(batch);
            goes_on
        });
        batches
    }

    fn accepts(&self, ending: &Ending, meter: Meter) -> bool {
        match ending {
            Ending::MaxEvents => true,
            Ending::StandsStill(_) => matches!(meter, Meter::Observed(..)),
            Ending::Stuck | Ending::MaxTime => self.whole_runs,
            _ => false,
        }
    }

    fn measure(&self, subject: Subject, engine: &mut Engine, run: u64, batch: &mut Batch) -> Ending {
        let mut steps = || -> Result<(), Ending> {
            engine.start(self.seed, run)?;
            if let (true, Meter::Observed(series, clause)) = (self.whole_runs, subject.meter) {
                let sums = observed(engine, series, clause)?;
                batch.add(0, sums, subject, engine);
            }
            while engine.events < self.warm_up() {
                let winner = engine.race()?;
                engine.fire(winner)?;
            }
            for span in 0..KEPT_SPANS {
                let end = self.length * (WARM_SPANS + 1 + span as u64) / SPANS;
                while engine.events < end {
                    let winner = engine.race()?;
                    let sums = subject.meter.step(engine, winner)?;
                    batch.add(span, sums, subject, engine);
                }
            }
            engine.race().map(drop)
        };
        steps().err().unwrap_or(Ending::MaxEvents)
    }
}

impl Batch {
    #[inline(always)]
    fn add(&mut self, span: usize, [amount, base]: [f64; 2], subject: Subject, engine: &Engine) {
        self.spans[span][0] += amount;
        self.spans[span][1] += base;
        if let (true, Meter::Observed(series, _)) = (subject.tallies, subject.meter) {
            let own = engine.machine.observations.iter().filter(|(own, _)| *own == series);
            own.for_each(|(_, value)| self.tallies.push(value.to_f64()));
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.failure.clone().map(|(run, ending)| Outcome::of(ending, run))
    }
}
