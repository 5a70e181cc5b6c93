//! What one step makes of a packed state. The interpreter works that out, once for each combination of values in the
//! slots that a procedure can touch. Most states then cost one look into a small table for each procedure.

mod cell;
mod choices;
mod fork;
mod level;
mod lumped;
mod memo;
mod moves;
mod packing;
mod real;
mod slots;
mod store;
mod timers;
mod vague;
mod views;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::obstacle::{Halt, Obstacle, Shortfall};
use super::weight::Weight;
use crate::interpret::{Data, Posted, Run, Scalar, Stop};
use crate::number::Rat;
use crate::source::Span;
use crate::system::{Clause, Model, Proc, ProcId, SeriesId, Site, StmtKind};
pub use cell::Cell;
use choices::weight;
pub use choices::{greatest_mean, mean_of};
pub use lumped::{Failure, Forgetter, Lumper, Transition};
use memo::Memo;
pub use moves::{Abstraction, Move, Pace, Shift};
pub use packing::{Layout, Numbering};
pub use real::{Phases, Real, Stamp};
pub use slots::{Posting, Slot, SlotId, Slots, entry, members};
pub use store::{Detail, Store, machine};
use timers::Counts;
pub use timers::{Law, Stage, Timing};
pub use vague::Cause;
pub use views::{View, ViewId, Views};

/// The most outcomes of one procedure in one state.
const OUTCOME_LIMIT: usize = 1_000_000;

pub type Packed = SmallVec<[u64; 2]>;

/// What a measure makes of the observations of one series. The observed value is slot 0 of the clause.
#[derive(Clone, Copy)]
pub struct Observed<'a> {
    pub series: SeriesId,
    /// Without one, observations are only counted.
    pub value: Option<&'a Clause>,
}

/// Sums over the observations of a step, each times the step's rate.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: Weight,
    pub sum: Weight,
    /// The count of those whose value is 0.
    pub zeros: Weight,
    /// The sum for one outcome, without its rate.
    pub each: Weight,
}

impl Tally {
    pub fn plus(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            sum: self.sum + other.sum,
            zeros: self.zeros + other.zeros,
            each: Weight::ZERO,
        }
    }
}

/// One way in which a step can go.
#[derive(Clone)]
pub struct Outcome {
    /// The slots that its procedure can touch, after it.
    after: Packed,
    /// Its chance, if the step takes no time.
    pub rate: Weight,
    pub tally: Tally,
    /// What it observes of the series.
    pub values: Rc<[Real]>,
    /// Whether the state after it depends on a sample in the tail of its law.
    pub has_tail: bool,
    /// Whether it ends a delay of which only the mean is known.
    is_mean_only: bool,
}

/// A clause of the state, with the values that it has had.
pub struct Reading<'a, T> {
    clause: &'a Clause,
    memo: Memo<T>,
}

pub struct Stepper<'a> {
    /// Whether the measure depends on the time in a state only through its mean.
    takes_means: bool,
    pub store: Store<'a>,
    observed: Option<Observed<'a>>,
    /// For each procedure: its outcomes so far, and the sites of its delays.
    procs: Vec<(Memo<Outcome>, Rc<[Site]>)>,
    counts: FxHashMap<Law, Rc<Counts>>,
    races: FxHashMap<(Law, Rat), Rc<timers::Race>>,
}

fn delay_sites(model: &Model, proc: Option<ProcId>) -> Rc<[Site]> {
    let site =
        |kind: &StmtKind| if let StmtKind::Post { delay, .. } = kind { Some(delay.site) } else { None };
    model.proc_or_start(proc).statements().into_iter().filter_map(|statement| site(&statement.kind)).collect()
}

impl<'a> Stepper<'a> {
    pub fn new(store: Store<'a>, observed: Option<Observed<'a>>, takes_means: bool) -> Self {
        let model = store.machine.model;
        let prepare =
            |proc| (Memo::new(store.slots.of_proc(Some(proc)).slots), delay_sites(model, Some(proc)));
        let procs = (0..model.procs.len()).map(prepare).collect();
        Self {
            procs,
            store,
            observed,
            takes_means,
            counts: FxHashMap::default(),
            races: FxHashMap::default(),
        }
    }

    /// The states that `p0` can leave.
    pub fn start(&mut self) -> Result<Vec<Outcome>, Halt> {
        let model = self.store.machine.model;
        self.store.machine.chance.delays = delay_sites(model, None);
        let slots: Vec<SlotId> = (0..self.store.slots.all.len()).collect();
        let mut firing = Firing {
            store: &mut self.store,
            slots: &slots,
            observed: None,
            outcomes: Vec::new(),
            is_mean_only: false,
        };
        firing.run(None, Weight::ONE, |store| {
            store.reset();
            Vec::new()
        })?;
        Ok(firing.outcomes)
    }

    /// Tells of each outcome of a step, with the state after it. Gives whether the step takes time.
    pub fn step(&mut self, state: &[u64], mut visit: impl FnMut(&[u64], &Outcome)) -> Result<bool, Halt> {
        let due = self
            .store
            .cell(state, self.store.slots.due)
            .runs()
            .first()
            .map(|(event, _)| event.posted().0.proc);
        let (mut after, mut racers, mut timer) = (Packed::from_slice(state), 0, None);
        for proc in due.map_or(0..self.procs.len(), |proc| proc..proc + 1) {
            let (memo, delays) = &mut self.procs[proc];
            let (mask, outcomes) = memo.get(&mut self.store, state, |store, slots| {
                store.machine.chance.delays = delays.clone();
                let mut firing = Firing {
                    store,
                    slots,
                    observed: self.observed,
                    outcomes: Vec::new(),
                    is_mean_only: false,
                };
                firing.fire(proc, state, due.is_some())?;
                Ok::<_, Halt>(firing.outcomes)
            })?;
            racers += usize::from(!outcomes.is_empty());
            for outcome in outcomes {
                timer = timer.or(outcome.is_mean_only.then_some(proc));
                for (word, after) in after.iter_mut().enumerate() {
                    *after = state[word] & !mask[word] | outcome.after[word];
                }
                visit(&after, outcome);
            }
        }
        match timer.filter(|_| racers > 1 || !self.takes_means) {
            Some(timer) => Err(Halt::Short(Shortfall::Racing(self.store.machine.model.procs[timer].span))),
            None => Ok(due.is_none()),
        }
    }

    /// Says whether a time that a step stores becomes the tag. No state that holds a tag may take such a step.
    pub fn tag_births(&mut self, tags: bool) {
        self.store.tags = tags;
        // The outcomes that are remembered were packed in the other way.
        self.store.generation += 1;
    }

    pub fn reading<T>(&self, clause: &'a Clause) -> Reading<'a, T> {
        Reading { clause, memo: Memo::new(self.store.slots.of_expr(&clause.expr).slots) }
    }

    pub fn holds(&mut self, reading: &mut Reading<bool>, state: &[u64]) -> Result<bool, Halt> {
        self.read(reading, state, |store, clause| store.machine.holds(clause, &[]))
    }

    /// The value of a clause that must not be negative.
    pub fn amount(&mut self, reading: &mut Reading<Weight>, state: &[u64]) -> Result<Weight, Halt> {
        self.read(reading, state, |store, clause| weight(&store.not_negative(clause, &[])?))
    }

    /// Numbers a and b with 0 ≤ the clause ≤ a + b·m, for the excess m of a level.
    pub fn linear_bound(
        &mut self,
        reading: &mut Reading<(f64, f64)>,
        state: &[u64],
    ) -> Result<(f64, f64), Halt> {
        self.read(reading, state, |store, clause| {
            let value = store.not_negative(clause, &[])?;
            match value.vague() {
                vague if matches!(value, Real::Level(_)) => Ok((vague.size, 1.0)),
                vague if vague.size.is_finite() && vague.degree <= 1 => {
                    Ok((vague.size, vague.size * f64::from(vague.degree)))
                }
                vague => Err(vague.cause.stop()),
            }
        })
    }

    pub fn read<T: Clone>(
        &mut self,
        Reading { clause, memo }: &mut Reading<T>,
        state: &[u64],
        read: impl FnOnce(&mut Store, &Clause) -> Run<T>,
    ) -> Result<T, Halt> {
        let (_, values) = memo.get(&mut self.store, state, |store, slots| {
            store.load(state, slots);
            Ok::<_, Halt>([read(store, clause).map_err(|stop| store.halt(stop, clause.span, state))?])
        })?;
        Ok(values[0].clone())
    }
}

impl Outcome {
    /// The state after `p0`.
    pub fn state(&self) -> &[u64] {
        &self.after
    }
}

/// Gathers the outcomes of one procedure.
struct Firing<'s, 'a> {
    store: &'s mut Store<'a>,
    slots: &'s [SlotId],
    observed: Option<Observed<'a>>,
    outcomes: Vec<Outcome>,
    /// Of the event that is firing.
    is_mean_only: bool,
}

impl Firing<'_, '_> {
    /// If an event is due, the first one is this procedure's. Otherwise its sources and its timers race.
    fn fire(&mut self, proc: ProcId, state: &[u64], is_due: bool) -> Result<(), Halt> {
        let (slots, declared) = (self.slots, &self.store.machine.model.procs[proc]);
        let in_state = |store: &mut Store, stop| store.halt(stop, declared.span, state);
        let located = |halt: Halt, store: &mut Store| halt.in_state(|| store.describe(state));
        if is_due {
            let take_first = |store: &mut Store| {
                store.load(state, slots);
                store.take(store.cell(state, store.slots.due).runs()[0].0.clone()).args
            };
            return self.run(Some(proc), Weight::ONE, take_first).map_err(|halt| located(halt, self.store));
        }
        if declared.standing.is_some() {
            self.store.load(state, slots);
            let rate = self.store.machine.standing_rate(proc).and_then(|rate| weight(&rate));
            let rate = rate.map_err(|stop| in_state(self.store, stop))?;
            let prepare = |store: &mut Store| {
                store.load(state, slots);
                Vec::new()
            };
            return self.run(Some(proc), rate, prepare).map_err(|halt| located(halt, self.store));
        }
        let Some(waiting) = self.store.slots.waiting(proc) else { return Ok(()) };
        for (event, alike) in self.store.cell(state, waiting).runs().to_vec() {
            let (posted, _) = event.posted();
            let Phases { count, rate, is_mean_only } = match &posted.when {
                Real::Wait(phases) => (**phases).clone(),
                // A timer that is counted fires by way of the events that are due at once.
                Real::Timer(_) => continue,
                rate => Phases::exponential(rate.clone()),
            };
            let total =
                weight(&rate).map_err(|stop| in_state(self.store, stop))? * Weight::whole(alike as i64);
            let take = |store: &mut Store| {
                store.load(state, slots);
                store.take(event.clone()).args
            };
            if is_mean_only && (alike > 1 || self.store.cell(state, waiting).runs().len() > 1) {
                return Err(Halt::Short(Shortfall::Racing(declared.span)));
            }
            self.is_mean_only = is_mean_only;
            if count == 1 {
                self.run(Some(proc), total, take).map_err(|halt| located(halt, self.store))?;
            } else {
                // A phase ends, and no body runs.
                let (args, when) =
                    (take(self.store), Real::Wait(Rc::new(Phases { count: count - 1, rate, is_mean_only })));
                self.store.machine.world.events.push_back(Posted { proc, args, when });
                self.keep(total, Tally::default(), Rc::default(), declared.span)?;
            }
        }
        Ok(())
    }

    /// Runs a body on each of its paths. `prepare` sets up the state before it, and gives its arguments.
    fn run(
        &mut self,
        proc: Option<ProcId>,
        rate: Weight,
        prepare: impl Fn(&mut Store) -> Vec<Data<Real>>,
    ) -> Result<(), Halt> {
        let proc = self.store.machine.model.proc_or_start(proc);
        self.store.machine.chance.restart();
        let (mut has_path, first, mut in_tails) = (!rate.is_zero(), self.outcomes.len(), 0.0);
        while has_path {
            let values = self.run_path(proc, &prepare)?;
            let chance = &self.store.machine.chance;
            let values: Rc<[Real]> = values.iter().map(|value| chance.observed(value)).collect();
            let rate = rate * chance.chance();
            let tally = self.tally(rate, &values, &mut in_tails).map_err(|stop| Halt::of(stop, proc.span))?;
            if self.outcomes.len() == OUTCOME_LIMIT {
                return Err(Obstacle::unsuited("one step has more than a million outcomes", proc.span).into());
            }
            self.keep(rate, tally, values, proc.span)?;
            has_path = self.store.machine.chance.advance();
        }
        if in_tails > 0.0 && !absorb(&mut self.outcomes[first..], in_tails) {
            return Err(Halt::Needs(Cause::Tail, proc.span));
        }
        Ok(())
    }

    /// Runs a body on the current path, and gives what it observes of the series.
    fn run_path(
        &mut self,
        proc: &Proc,
        prepare: &impl Fn(&mut Store) -> Vec<Data<Real>>,
    ) -> Result<Vec<Real>, Halt> {
        let (series, halt) = (self.observed.map(|it| it.series), |stop| Halt::of(stop, proc.span));
        let (mut prongs, mut difference) = (Vec::new(), None);
        for sign in fork::SIGNS {
            self.store.machine.chance.rewind(sign);
            let args = prepare(self.store);
            let machine = &mut self.store.machine;
            machine.run(proc, &args).map_err(halt)?;
            let observations = machine.observations.iter().filter(|(own, _)| Some(*own) == series);
            let values = observations.map(|(_, value)| value.clone()).collect();
            difference = machine.chance.fork().map_err(halt)?.cloned();
            if difference.is_none() {
                return Ok(values);
            }
            let samples = machine.chance.samples.clone();
            prongs.push(fork::Prong { after: self.store.pack(self.slots)?, samples, values });
        }
        difference
            .and_then(|difference| fork::join(&difference, &prongs))
            .ok_or_else(|| halt(Stop::Undecided))
    }

    /// An amount that depends on the tail of a law is left out of the sum. `in_tails` gains a bound on it.
    fn tally(&mut self, rate: Weight, values: &[Real], in_tails: &mut f64) -> Run<Tally> {
        let mut tally = Tally::default();
        let Some(observed) = self.observed else { return Ok(tally) };
        for value in values {
            let read = |clause| self.store.not_negative(clause, &[Data::Number(value.clone())]);
            let amount = observed.value.map_or(Ok(Real::one()), read)?;
            let amount = match amount.interval() {
                None if amount.vague().cause == Cause::Tail => {
                    *in_tails += rate.top * greatest_mean(&amount)?.max(1e-100);
                    Weight::ZERO
                }
                _ => weight(&amount)?,
            };
            tally.each = tally.each + amount;
            tally.count = tally.count + rate;
            tally.sum = tally.sum + rate * amount;
            tally.zeros = tally.zeros + if amount.is_zero() { rate } else { Weight::ZERO };
        }
        Ok(tally)
    }

    /// Notes the state that the machine is in as an outcome.
    fn keep(&mut self, rate: Weight, tally: Tally, values: Rc<[Real]>, body: Span) -> Result<(), Halt> {
        if ![rate, tally.count, tally.sum, tally.zeros].into_iter().all(|it| self.store.accepts(it)) {
            let message = "a rate, a chance or an amount is too large, too small, or not known precisely";
            return Err(Obstacle::unsuited(message, body).into());
        }
        let (after, has_tail) = self.store.pack(self.slots)?;
        self.outcomes.push(Outcome { after, rate, tally, values, has_tail, is_mean_only: self.is_mean_only });
        Ok(())
    }
}

impl Store<'_> {
    fn not_negative(&mut self, clause: &Clause, args: &[Data<Real>]) -> Run<Real> {
        let value = self.machine.read(clause, args)?;
        if value != Real::zero() {
            self.machine.check_not_negative(&value, "measure", clause.span)?;
        }
        Ok(value)
    }
}

/// Counts a small amount as an error of the greatest sum of some outcomes, and tells whether that stays precise.
fn absorb(outcomes: &mut [Outcome], amount: f64) -> bool {
    let tallies = outcomes.iter_mut().map(|outcome| &mut outcome.tally);
    let Some(tally) = tallies.max_by(|a, b| a.sum.value.total_cmp(&b.sum.value)) else { return false };
    // The factor covers the rounding of the amount and of this quotient.
    let share = 2.0 * amount / tally.sum.value;
    tally.sum.error += share;
    tally.each.error += share;
    tally.sum.is_sound() && tally.each.is_sound()
}
