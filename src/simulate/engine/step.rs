//! The steps of one run at a time, and the limits that end it.

use std::cmp::Ordering;
use std::time::Instant;

use super::calendar::Calendar;
use super::counter::{Conjunction, Simulator, conjuncts};
use super::pairing::{Clocks, site_keys};
use super::program::Program;
use crate::interpret::{Breach, Data, Machine, Mixed, Posted, Run, Scalar, Stop, show};
use crate::simulate::random::Random;
use crate::system::{Clause, Model, ProcId, Type, Value};

/// The operations that an event may take on average, in a run of at least so many events.
const WORK_PER_EVENT: u64 = 2_000;
const LEAST_EVENTS: u64 = 100_000;
/// The most timed events and posted sources that may be pending.
const PENDING_LIMIT: usize = 2_000_000;
/// The most numbers that the queues and maps of a run may hold, which is some hundred megabytes' worth.
const ENTRY_LIMIT: usize = 4_000_000;
/// The operations between two looks at those, and at the time of day.
const REVIEW_WORK: u64 = 1 << 17;
/// A clock stands still if it has not moved in the second half of a run, and that has at least so many events.
const STILL_EVENTS: u64 = 50;

#[derive(Clone, Debug)]
pub enum Ending {
    /// What the run was made for is settled.
    Goal,
    /// Nothing is pending.
    Stuck,
    MaxEvents,
    /// The same, where the clock has long stood at this time.
    StandsStill(f64),
    MaxTime,
    Outgrown(Excess),
    Breach(Breach),
}

/// What a run has too much of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    /// A number is too large, or has too many digits for an exact comparison.
    Digits,
    Pending,
    /// The entries of queues and maps.
    Entries,
    Work,
    /// The deadline of the simulation has passed.
    Time,
}

impl From<Stop> for Ending {
    #[cold]
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Undefined(fault) => Self::Breach(Breach::Fault(*fault)),
            _ => Self::Outgrown(Excess::Digits),
        }
    }
}

/// What has won a race, and has not fired yet.
#[derive(Clone, Copy)]
pub struct Winner {
    proc: ProcId,
    is_timed: bool,
    /// The duration of the step.
    pub wait: f64,
}

/// A clause that is read after every event.
pub struct Condition<'a> {
    quick: Option<Conjunction>,
    clause: &'a Clause,
}

pub struct Engine<'a> {
    pub machine: Simulator<'a>,
    program: Program<'a>,
    blank: Vec<Data<Mixed>>,
    /// The procedure that ran last, or none for `p0`, and its arguments.
    pub fired: Option<ProcId>,
    pub args: Vec<Data<Mixed>>,
    /// The events of this run so far, `p0` aside.
    pub events: u64,
    /// The events after which a run is cut off, and the time.
    pub max_events: u64,
    max_time: Option<Mixed>,
    /// The machine's count of operations when the run began, and how many a run may take.
    begun: u64,
    pub max_work: u64,
    /// The operations of this run after which its size is next looked at.
    next_review: u64,
    /// When to cut any run off.
    pub deadline: Option<Instant>,
    /// Only in paired runs.
    clocks: Option<Clocks>,
    /// The clock after half of the events.
    halfway: Mixed,
}

impl<'a> Engine<'a> {
    pub fn new(model: &'a Model, params: &[Value], max_events: u64, max_time: f64) -> Self {
        let mut machine = Machine::with_agenda(model, params, Random::new(), Calendar::new(model));
        Self {
            program: Program::new(&mut machine),
            blank: machine.world.vars.clone(),
            machine,
            fired: None,
            args: Vec::new(),
            events: 0,
            max_events,
            max_time: max_time.is_finite().then(|| Mixed::from_f64(max_time)),
            begun: 0,
            max_work: max_events.max(LEAST_EVENTS).saturating_mul(WORK_PER_EVENT),
            next_review: 0,
            deadline: None,
            clocks: None,
            halfway: Mixed::zero(),
        }
    }

    /// Makes its runs draw the numbers that those of another design of the model draw.
    pub fn pair(&mut self) {
        let model = self.machine.model;
        self.machine.chance.pair(&site_keys(model));
        self.clocks = Some(Clocks::new(model));
    }

    /// Begins run number `run` of a seed, and runs `p0`.
    pub fn start(&mut self, seed: u64, run: u64) -> Run<()> {
        let machine = &mut self.machine;
        (self.fired, self.events, self.begun) = (None, 0, machine.work);
        self.args.clear();
        self.next_review = if self.deadline.is_some() { 0 } else { REVIEW_WORK };
        let origin = machine.chance.reseed(seed, run);
        machine.chance.body = 0;
        if let Some(clocks) = &mut self.clocks {
            clocks.restart(origin);
        }
        machine.world.vars.clone_from(&self.blank);
        machine.world.now = Mixed::zero();
        machine.world.clear();
        machine.lost_delays = 0;
        machine.work += (10 + self.blank.len() + machine.model.procs.len()) as u64;
        machine.run(&machine.model.start, &[])
    }

    /// The operations that this run has taken.
    #[inline(always)]
    pub fn work(&self) -> u64 {
        self.machine.work - self.begun
    }

    /// The winner of the next race, unless the run ends here.
    #[inline(always)]
    pub fn race(&mut self) -> Result<Winner, Ending> {
        let Some(winner) = self.winner()? else { return Err(Ending::Stuck) };
        if self.events >= self.max_events {
            return Err(self.at_last_event());
        } else if self.work() > self.max_work {
            return Err(Ending::Outgrown(Excess::Work));
        } else if self.work() >= self.next_review {
            self.review().map_err(Ending::Outgrown)?;
        }
        if self.events == self.max_events / 2 {
            self.halfway = self.machine.world.now.clone();
        }
        match &self.max_time {
            Some(limit) if self.fires_after(winner, limit)? => Err(Ending::MaxTime),
            _ => Ok(winner),
        }
    }

    #[cold]
    fn review(&mut self) -> Result<(), Excess> {
        let (world, vars) = (&self.machine.world, &self.machine.model.vars);
        let entries = || world.vars.iter().zip(vars).map(|(data, var)| entries(data, &var.ty)).sum::<usize>();
        self.next_review = (self.work() / REVIEW_WORK + 1) * REVIEW_WORK;
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Excess::Time)
        } else if world.pending > PENDING_LIMIT {
            Err(Excess::Pending)
        } else if self.work() >= REVIEW_WORK && entries() > ENTRY_LIMIT {
            Err(Excess::Entries)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn winner(&mut self) -> Run<Option<Winner>> {
        let machine = &mut self.machine;
        machine.work += 2;
        while let Some(proc) = machine.world.next_stale() {
            let rate = self.program.rate(machine, proc)?;
            if rate != machine.world.rates.get(proc) {
                machine.world.rates.set(proc, rate);
            }
        }
        let timed = machine.world.timetable.first().map(|first| Winner {
            proc: first.proc,
            is_timed: true,
            wait: first.when.sub(&machine.world.now).to_f64().max(0.0),
        });
        let total = machine.world.rates.total();
        if total == 0.0 {
            return Ok(timed);
        }
        if let Some(clocks) = &mut self.clocks {
            machine.work += machine.model.procs.len() as u64 / 4;
            let winner = clocks.race(&machine.world.rates, timed.map_or(f64::INFINITY, |timed| timed.wait));
            let winner = winner.map(|(proc, wait)| Winner { proc, is_timed: false, wait }).or(timed);
            return winner.map(Some).ok_or(Stop::Undecided);
        }
        let wait = machine.chance.wait(total);
        match timed {
            Some(timed) if timed.wait <= wait => Ok(Some(timed)),
            _ if wait.max(total) == f64::INFINITY => Err(Stop::Undecided),
            _ => Ok(Some(Winner {
                proc: machine.world.rates.find(machine.chance.share()),
                is_timed: false,
                wait,
            })),
        }
    }

    #[cold]
    fn at_last_event(&self) -> Ending {
        let now = &self.machine.world.now;
        let has_moved = matches!(now.order(&self.halfway), Ok(Ordering::Greater));
        if has_moved || self.events < 2 * STILL_EVENTS {
            Ending::MaxEvents
        } else {
            Ending::StandsStill(now.to_f64())
        }
    }

    pub fn fires_after(&self, winner: Winner, time: &Mixed) -> Run<bool> {
        let world = &self.machine.world;
        let order = match world.timetable.first().filter(|_| winner.is_timed) {
            Some(first) => first.when.order(time)?,
            None => winner.wait.total_cmp(&time.sub(&world.now).to_f64()).then(Ordering::Greater),
        };
        Ok(order.is_gt())
    }

    /// The winner leaves the queue, the clock moves to its time, and its body runs.
    #[inline(always)]
    pub fn fire(&mut self, Winner { proc, is_timed, wait }: Winner) -> Run<()> {
        let machine = &mut self.machine;
        machine.world.recycle(std::mem::take(&mut self.args));
        if is_timed {
            let event = machine.world.pop_event(proc).ok_or(Stop::Undecided)?;
            // The heaps took a tie between rounded times on trust.
            if let Some(next) = machine.world.timetable.first()
                && (event.when.is_rounded() || next.when.is_rounded())
            {
                next.when.order(&event.when)?;
            }
            (machine.world.now, self.args) = (event.when, event.args);
        } else {
            machine.lost_delays += u64::from(wait < machine.world.now.radius());
            machine.world.now.advance(wait);
            self.args = machine
                .world
                .pop_source(proc, || machine.chance.share())
                .map_or(Vec::new(), |source| source.args);
        }
        self.events += 1;
        self.fired = Some(proc);
        machine.chance.body = proc + 1;
        self.program.run(machine, proc, &self.args)
    }

    pub fn condition<'c>(&mut self, clause: &'c Clause) -> Condition<'c> {
        Condition { quick: Conjunction::new(&mut self.machine, conjuncts(&clause.expr)), clause }
    }

    #[inline(always)]
    pub fn holds(&mut self, condition: &Condition) -> Run<bool> {
        self.machine.work += 1;
        let quick = condition.quick.as_ref().and_then(|quick| quick.holds(&self.machine.world.vars));
        quick.map_or_else(|| self.machine.holds(condition.clause, &[]), Ok)
    }

    /// The event that ran last, with its arguments.
    pub fn event(&self) -> String {
        let call = |proc| {
            show::call(self.machine.model, &Posted { proc, args: self.args.clone(), when: Mixed::zero() })
        };
        self.fired.map_or_else(|| "p0".to_owned(), call)
    }
}

/// About how many numbers' worth of memory the queues and maps in a variable take.
fn entries(data: &Data<Mixed>, ty: &Type) -> usize {
    match (data, ty) {
        (Data::List(items), Type::Queue(entry)) => {
            items.len() * if let Type::Tuple(parts) = &**entry { parts.len() + 2 } else { 1 }
        }
        (Data::List(items), Type::Array(entry, _))
            if matches!(**entry, Type::Queue(_) | Type::Map(..) | Type::Array(..)) =>
        {
            items.iter().map(|item| entries(item, entry)).sum()
        }
        (Data::Map(map), _) => map.entries.len(),
        _ => 0,
    }
}
