//! One attempt at a long-run measure: independent runs of one length, summed in batches.

use super::estimation::{Budget, RunId};
use super::lag::{Lag, Watch};
use super::meter::{Meter, observed};
use crate::interpret::Scalar;
use crate::simulate::engine::{Ending, Engine};
use crate::simulate::histogram::Tallies;
use crate::simulate::parallel::in_order;
use crate::system::{Model, Value};

/// The number of batches. No two share a run, so they are independent however long a run remembers. Only a lone
/// run is cut into so many pieces instead.
pub const BATCHES: u64 = 32;
/// A run is cut into spans of equally many events. The first few are its warm-up.
pub const SPANS: u64 = 16;
pub const WARM_SPANS: u64 = 4;
pub const KEPT_SPANS: usize = (SPANS - WARM_SPANS) as usize;
/// Its multiples spread evenly between whole numbers.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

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
    /// The most events of each run.
    pub length: u64,
    /// Whether runs may stop, and count from start to end.
    pub whole_runs: bool,
    /// Whether each run weighs the same, as if all had been stopped at one base. Otherwise it weighs its own base.
    pub is_levelled: bool,
}

#[derive(Clone, Default)]
pub struct Batch {
    /// The amount and the base in each span after the warm-up, by the weights of the runs.
    pub spans: [[f64; 2]; KEPT_SPANS],
    /// The bases without those weights.
    pub bases: [f64; KEPT_SPANS],
    pub tallies: Tallies,
}

/// What some runs gave.
#[derive(Default)]
pub struct Sample {
    pub batches: Vec<Batch>,
    pub events: u64,
    pub work: u64,
    pub lost_delays: u64,
    /// Whether any drew from a law with a heavy tail.
    pub has_heavy_law: bool,
    /// The runs that showed themselves too short, and how the first did.
    pub lagging: u64,
    pub lag: Option<Lag>,
    /// The first run that ended early, and how. It is the last that counts.
    pub failure: Option<(RunId, Ending)>,
}

struct Runner<'a> {
    stage: Stage,
    subject: Subject<'a>,
    engine: Engine<'a>,
    watch: Watch<'a>,
}

impl Stage {
    /// The most events that a run leaves out.
    pub fn warm_up(&self) -> u64 {
        if self.whole_runs { 0 } else { self.length * WARM_SPANS / SPANS }
    }

    /// The batches into which one run is cut.
    pub fn pieces(&self) -> u64 {
        if self.runs == 1 && !self.whole_runs { BATCHES } else { 1 }
    }

    /// The events by which a run's warm-up is shortened. So the runs of a periodic model are seen in different phases.
    fn lead(&self, run: u64) -> u64 {
        ((run as f64 * GOLDEN_RATIO).fract() * (self.warm_up() / WARM_SPANS) as f64) as u64
    }

    /// The runs, up to the first that failed. Each batch may take twice its share of `work`.
    pub fn run(&self, subject: Subject, budget: &Budget, work: u64) -> Sample {
        let count = BATCHES.min(self.runs);
        let make_runner = || Runner {
            stage: *self,
            subject,
            engine: budget.engine(subject.model, subject.params, self.length),
            watch: Watch::new(subject.model, self.length),
        };
        let make_part = |runner: &mut Runner, number: u64| {
            let mut part =
                Sample { batches: vec![Batch::default(); self.pieces() as usize], ..Sample::default() };
            for run in (number..self.runs).step_by(count as usize) {
                runner.engine.max_work = (work / count).saturating_mul(2).saturating_sub(part.work);
                runner.run(run, &mut part);
                if part.failure.is_some() {
                    break;
                }
            }
            part
        };
        let mut sample = Sample::default();
        in_order(count, budget.jobs, make_runner, make_part, |part| {
            sample.merge(part);
            sample.failure.is_none()
        });
        sample
    }

    fn accepts(&self, ending: &Ending, meter: Meter) -> bool {
        match ending {
            Ending::MaxEvents => true,
            Ending::StandsStill(_) => matches!(meter, Meter::Observed(..)),
            Ending::Stuck | Ending::MaxTime => self.whole_runs,
            _ => false,
        }
    }
}

impl Runner<'_> {
    fn run(&mut self, run: u64, part: &mut Sample) {
        let stage = self.stage;
        let mut pieces = vec![Batch::default(); part.batches.len()];
        let ending = self.steps(run, &mut pieces).err().unwrap_or(Ending::MaxEvents);
        let engine = &self.engine;
        part.events += engine.events;
        part.work += engine.work();
        part.lost_delays += engine.machine.lost_delays;
        part.has_heavy_law |= engine.machine.chance.has_heavy_tail;
        if !stage.accepts(&ending, self.subject.meter) {
            part.failure = Some((RunId { seed: stage.seed, run, events: engine.events }, ending));
            return;
        }
        let lag = if stage.whole_runs { None } else { self.watch.lag(engine) };
        part.lagging += u64::from(lag.is_some());
        part.lag = part.lag.or(lag);
        let base: f64 = pieces.iter().flat_map(|piece| piece.spans).map(|[_, base]| base).sum();
        let weight = if stage.is_levelled && base > 0.0 { 1.0 / base } else { 1.0 };
        part.batches.iter_mut().zip(&pieces).for_each(|(batch, piece)| batch.absorb(piece, weight));
    }

    fn steps(&mut self, run: u64, pieces: &mut [Batch]) -> Result<(), Ending> {
        let Self { stage, subject, engine, watch } = self;
        let (lead, kept) = (stage.lead(run), stage.length - stage.warm_up());
        let first = stage.warm_up() - lead;
        engine.max_events = stage.length - lead;
        engine.start(stage.seed, run)?;
        if let (true, Meter::Observed(series, clause)) = (stage.whole_runs, subject.meter) {
            let sums = observed(engine, series, clause)?;
            pieces[0].add(0, sums, *subject, engine);
        }
        while engine.events < first {
            let winner = engine.race()?;
            engine.fire(winner)?;
        }
        watch.begin(engine);
        let spans = pieces.len() * KEPT_SPANS;
        for done in 0..spans {
            let (piece, span) = (&mut pieces[done / KEPT_SPANS], done % KEPT_SPANS);
            let end = first + (u128::from(kept) * (done as u128 + 1) / spans as u128) as u64;
            while engine.events < end {
                let winner = engine.race()?;
                let sums = subject.meter.step(engine, winner)?;
                piece.add(span, sums, *subject, engine);
                watch.count(engine);
            }
            if (done + 1) % pieces.len() == 0 {
                watch.mark(engine);
            }
        }
        engine.race().map(drop)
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

    fn absorb(&mut self, run: &Self, weight: f64) {
        for (span, [amount, base]) in run.spans.into_iter().enumerate() {
            self.spans[span][0] += weight * amount;
            self.spans[span][1] += weight * base;
            self.bases[span] += base;
        }
        self.tallies.absorb(&run.tallies, weight);
    }
}

impl Sample {
    fn merge(&mut self, part: Self) {
        self.batches.extend(part.batches);
        self.events += part.events;
        self.work += part.work;
        self.lost_delays += part.lost_delays;
        self.has_heavy_law |= part.has_heavy_law;
        self.lagging += part.lagging;
        self.lag = self.lag.or(part.lag);
        self.failure = part.failure;
    }
}
