//! Moves states between their packed form and the interpreter.

use std::collections::BTreeSet;
use std::iter::repeat_n;
use std::rc::Rc;

use super::Packed;
use super::cell::Cell;
use super::choices::{Choices, mean_of};
use super::moves::Abstraction;
use super::packing::{Dictionary, Layout};
use super::real::{Phases, Real, Stamp};
use super::slots::{Slot, SlotId, Slots};
use super::timers::{Clock, Law, Stage, Timer, Timing};
use super::vague::Cause;
use crate::chain::obstacle::{Halt, Obstacle, Shortfall};
use crate::chain::weight::Weight;
use crate::interpret::{Data, Machine, Posted, Stop, World, show};
use crate::number::{Interval, Rat};
use crate::source::Span;
use crate::system::{Distribution, Model, Type, VarId};

/// How much of a state is kept. Any choice is safe: what is needed after all stops the listing.
#[derive(Clone)]
pub struct Detail {
    /// The variables whose numbers are kept. Those of the others are unknown.
    pub kept: BTreeSet<VarId>,
    /// The chance at which the tail of a law begins.
    pub tail_chance: f64,
    pub abstraction: Abstraction,
}

impl Detail {
    /// With no numbers in the state.
    pub fn new(abstraction: Abstraction) -> Self {
        Self { kept: BTreeSet::new(), tail_chance: 1e-25, abstraction }
    }

    /// Keeps what has turned out to matter, or else says why the listing ends.
    pub fn mend(&mut self, halt: Halt, measure: Span) -> Result<(), Obstacle> {
        match halt {
            Halt::Needs(Cause::Erased(var), _) if self.kept.insert(var) => {}
            Halt::Needs(Cause::Tail, _) if self.tail_chance > 1e-60 => self.tail_chance *= self.tail_chance,
            halt => return Err(halt.into_obstacle(measure)),
        }
        Ok(())
    }
}

pub struct Store<'a> {
    pub machine: Machine<'a, Real, Choices>,
    pub slots: Slots<'a>,
    pub layout: Layout,
    /// Counts the ways in which states have been packed so far.
    pub generation: u32,
    pub dictionaries: Vec<Dictionary>,
    pub detail: Detail,
    /// Whether a time that is stored now becomes the tag.
    pub(super) tags: bool,
    /// Whether parameters have ranges, so that weights may be wide.
    pub has_ranges: bool,
    /// The laws of the timers that have been posted.
    pub laws: BTreeSet<Law>,
    /// The one entry of each long FIFO that is loaded.
    long_entries: Vec<(VarId, Cell)>,
}

/// A parameter that has no value is an unknown number.
pub fn machine(model: &Model, tail_chance: f64) -> Result<Machine<'_, Real, Choices>, Obstacle> {
    fn unknown(ty: &Type) -> Option<Cell> {
        match ty {
            Type::Bool => None,
            Type::Array(entry, size) => Some(Cell::List(vec![(unknown(entry)?, *size)])),
            _ => Some(Cell::unknown(ty, Cause::Chance)),
        }
    }
    let mut machine = Machine::new(model, &[], Choices::new(tail_chance));
    for param in &model.params {
        let value = param.value.as_ref().map(Data::from_value).or_else(|| Some(unknown(&param.ty)?.data()));
        machine
            .params
            .push(value.ok_or_else(|| Obstacle::unsuited("this parameter has no value", param.span))?);
    }
    Ok(machine)
}

impl<'a> Store<'a> {
    pub fn new(model: &'a Model, detail: Detail) -> Result<Self, Obstacle> {
        let (machine, slots) = (machine(model, detail.tail_chance)?, Slots::new(model));
        let dictionaries = vec![Dictionary::default(); slots.all.len()];
        let mut store = Self {
            machine,
            slots,
            layout: Layout::default(),
            generation: 0,
            dictionaries,
            detail,
            tags: false,
            has_ranges: false,
            laws: BTreeSet::new(),
            long_entries: Vec::new(),
        };
        store.widen();
        Ok(store)
    }

    pub fn accepts(&self, weight: Weight) -> bool {
        if self.has_ranges { weight.is_bounded() } else { weight.is_sound() }
    }

    /// Makes room for all values in the dictionaries, and gives the old layout.
    pub fn widen(&mut self) -> Layout {
        let sizes = self.slots.all.iter().zip(&self.dictionaries).map(|(slot, values)| match slot {
            Slot::Value { ty: Type::Bool, .. } => (2, false),
            Slot::Clock if !self.detail.abstraction.counts_time() => (1, false),
            _ => (values.len(), true),
        });
        self.generation += 1;
        std::mem::replace(&mut self.layout, Layout::new(sizes))
    }

    #[inline]
    pub fn cell(&self, state: &[u64], slot: SlotId) -> &Cell {
        &self.dictionaries[slot][self.layout.get(state, slot)]
    }

    /// Puts the machine into the state in which `p0` starts.
    pub fn reset(&mut self) {
        self.machine.world = World::blank(self.machine.model.vars.iter().map(|var| &var.ty));
        self.machine.world.now = Real::Now;
        self.machine.chance.unlisted.clear();
        self.long_entries.clear();
    }

    /// Gives the machine some slots of a state. What it has in the others means nothing.
    pub fn load(&mut self, state: &[u64], slots: &[SlotId]) {
        let world = &mut self.machine.world;
        world.events.clear();
        world.sources.clear();
        self.machine.chance.unlisted.clear();
        self.long_entries.clear();
        self.machine.chance.uncounted.clear();
        // The events stand in posting order, since the due times of timers are not known.
        (world.now, world.sorted) = (Real::Now, false);
        for &slot in slots {
            let cell = &self.dictionaries[slot][self.layout.get(state, slot)];
            if let Slot::Value { var, path, .. } = &self.slots.all[slot] {
                *entry_mut(&mut world.vars[*var], path) = cell.data();
                if let Cell::Long(entry, _) = cell {
                    self.machine.chance.unlisted.push((*var, Real::Level(0)));
                    self.long_entries.push((*var, (**entry).clone()));
                }
                continue;
            }
            for (event, alike) in cell.runs() {
                match event.posted() {
                    (posted, true) => world.events.extend(repeat_n(posted, *alike)),
                    (posted, false) => world.sources.extend(repeat_n(posted, *alike)),
                }
            }
        }
    }

    /// Takes the first event that is like this one off the machine's agenda.
    pub fn take(&mut self, event: Cell) -> Posted<Real> {
        let (model, world) = (self.machine.model, &mut self.machine.world);
        let (_, is_timed) = event.posted();
        let is_it = |posted: &Posted<Real>| Cell::event(model, posted, is_timed, false) == event;
        let taken = match is_timed {
            true => world.events.iter().position(is_it).and_then(|at| world.events.remove(at)),
            false => world.sources.iter().position(is_it).map(|at| world.sources.swap_remove(at)),
        };
        taken.expect("the event was loaded")
    }

    /// Some slots of the machine's state, with 0 in the others, and whether they depend on the tail of a law.
    pub fn pack(&mut self, slots: &[SlotId]) -> Result<(Packed, bool), Halt> {
        self.admit_timers()?;
        let model = self.machine.model;
        let (mut state, mut has_tail) = (Packed::from_elem(0, self.layout.words), false);
        for &slot in slots {
            if let Slot::Value { var, path, .. } = &self.slots.all[slot]
                && !self.detail.kept.contains(var)
                && let Data::Number(number) = entry(&self.machine.world.vars[*var], path)
                && (*number == Real::Stamp(Stamp::Tag) || self.tags && *number == Real::Now)
            {
                return Err(Halt::Needs(Cause::Erased(*var), model.vars[*var].span));
            }
            let cell = self.lengthened(slot, self.read(slot))?;
            has_tail |= cell.has_tail();
            self.put(&mut state, slot, cell)?;
        }
        Ok((state, has_tail))
    }

    /// Sees that each event is due at once, has phases, or is a timer that is counted.
    fn admit_timers(&mut self) -> Result<(), Halt> {
        let (model, abstraction) = (self.machine.model, &self.detail.abstraction);
        for event in self.machine.world.events.iter_mut() {
            if let Real::Timer(Timer::Fresh(law)) = &event.when {
                if !self.laws.contains(&**law) {
                    self.laws.insert((**law).clone());
                }
                if !abstraction.counts_time() {
                    let is_mean_only = abstraction.timing == Timing::Means;
                    let phases = mean_of(law).and_then(|mean| Phases::with_mean(&mean, is_mean_only));
                    event.when = phases.map_or(Real::Whole(0), |phases| Real::Wait(Rc::new(phases)));
                }
            }
            if !matches!(event.when, Real::Now | Real::Wait(_) | Real::Timer(_)) {
                let message = "this procedure is posted with a delay that has no known mean";
                return Err(Obstacle::unsuited(message, model.procs[event.proc].span).into());
            }
        }
        Ok(())
    }

    /// Gives a FIFO back the excess that it was loaded with. Its entries must still be alike.
    fn lengthened(&self, slot: SlotId, cell: Cell) -> Result<Cell, Halt> {
        let Slot::Value { var, .. } = self.slots.all[slot] else { return Ok(cell) };
        let Some((_, entry)) = self.long_entries.iter().find(|(own, _)| *own == var) else { return Ok(cell) };
        match cell.runs() {
            [(own, written)] if own == entry => Ok(Cell::Long(Box::new(entry.clone()), *written)),
            _ => Err(Halt::Short(Shortfall::Levels)),
        }
    }

    /// Changes a slot of a whole state.
    pub fn replace(&mut self, state: &mut [u64], slot: SlotId, cell: Cell) -> Result<(), Halt> {
        self.layout.clear(state, slot);
        self.put(state, slot, cell)
    }

    pub fn set_stage(&mut self, state: &mut [u64], stage: Stage) -> Result<(), Halt> {
        let clock = Clock { stage, deadline: self.clock(state).deadline.clone() };
        self.replace(state, self.slots.clock, Cell::Clock(clock))
    }

    /// The clock as a run begins.
    pub fn first_clock(&self) -> Cell {
        let timer =
            |deadline: &Rat| Timer::Fresh(Rc::new(Distribution::Dirac(Interval::point(deadline.clone()))));
        let deadline = self.detail.abstraction.deadline.as_ref().map(timer);
        Cell::Clock(Clock { stage: Stage::Free, deadline })
    }

    /// Fills a slot that is still 0.
    pub fn put(&mut self, state: &mut [u64], slot: SlotId, cell: Cell) -> Result<(), Halt> {
        let (number, _) = self.dictionaries[slot].insert_full(cell);
        if self.layout.put(state, slot, number) { Ok(()) } else { Err(Halt::Narrow) }
    }

    /// What stands for every value of a slot that is left out.
    pub fn erased(&self, slot: SlotId) -> Option<Cell> {
        match self.slots.all[slot] {
            Slot::Value { var, ty: ty @ (Type::Real | Type::Int | Type::Nat | Type::Enum(_)), .. } => {
                (!self.detail.kept.contains(&var)).then(|| Cell::unknown(ty, Cause::Erased(var)))
            }
            _ => None,
        }
    }

    fn read(&self, slot: SlotId) -> Cell {
        let (model, world) = (self.machine.model, &self.machine.world);
        let timed = |is_due| world.events.iter().filter(move |event| (event.when == Real::Now) == is_due);
        match &self.slots.all[slot] {
            Slot::Value { var, path, ty } => {
                self.erased(slot).unwrap_or_else(|| match entry(&world.vars[*var], path) {
                    Data::Number(level @ Real::Level(_)) => Cell::Number(level.clone()),
                    data => Cell::of(data, ty, self.tags),
                })
            }
            Slot::Clock => self.first_clock(),
            Slot::Due => Cell::list(timed(true).map(|event| Cell::event(model, event, true, self.tags))),
            Slot::Waiting(proc) => {
                let all =
                    timed(false).map(|event| (event, true)).chain(world.sources.iter().map(|it| (it, false)));
                let own = all.filter(|(posted, _)| posted.proc == *proc);
                let mut events: Vec<Cell> =
                    own.map(|(posted, is_timed)| Cell::event(model, posted, is_timed, self.tags)).collect();
                events.sort();
                Cell::list(events)
            }
        }
    }

    /// Why the listing ends where the interpreter has stopped in a state.
    pub fn halt(&mut self, stop: Stop, span: Span, state: &[u64]) -> Halt {
        Halt::of(stop, span).in_state(|| self.describe(state))
    }

    /// The variables of a state, in words.
    pub fn describe(&mut self, state: &[u64]) -> String {
        self.load(state, &(0..self.slots.all.len()).collect::<Vec<_>>());
        show::vars(self.machine.model, &self.machine.world)
    }
}

fn entry<'d>(data: &'d Data<Real>, path: &[usize]) -> &'d Data<Real> {
    path.iter().fold(data, |data, position| match data {
        Data::List(items) => &items[*position],
        _ => unreachable!("the path follows the type"),
    })
}

pub(super) fn entry_mut<'d>(data: &'d mut Data<Real>, path: &[usize]) -> &'d mut Data<Real> {
    path.iter().fold(data, |data, position| match data {
        Data::List(items) => &mut Rc::make_mut(items)[*position],
        _ => unreachable!("the path follows the type"),
    })
}
