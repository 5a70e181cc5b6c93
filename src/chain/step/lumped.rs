//! Steps of a **lumped** state: one that holds the tag, and has forgotten slots on which the tag's fate does not depend.
//!
//! Of a forgotten slot, only what leads up to the tag is known: the entries of a FIFO as far as the last that holds it,
//! or the events that hold it. The state stands for all that agree with it. Where the interpreter cannot decide a
//! comparison, it **guesses** each answer in turn, so the paths of every state that is stood for are among those that are
//! run. The step is accepted only if the guesses make no difference: all give the same rates to the same lumped states,
//! with the same number of observed ages. So the lumping is exact, whatever is proposed to be forgotten.

use std::cmp::Ordering;
use std::rc::Rc;

use super::choices::{Turn, weight};
use super::memo::Memo;
use super::vague::{Cause, Vague};
use super::views::{ViewId, Views};
use super::{Cell, OUTCOME_LIMIT, Packed, Phases, Real, Slot, SlotId, Stamp, Stepper, Store};
use crate::chain::obstacle::{Halt, Obstacle, Shortfall};
use crate::chain::weight::Weight;
use crate::interpret::{Data, Posted, Run, Stop};
use crate::system::{ProcId, SeriesId, Type};

/// The most paths of a procedure that has forgotten slots.
const GUESS_LIMIT: usize = 5000;

/// Two rates that differ by less than this share count as one, whose error covers both.
const SAME_RATE: f64 = 1e-12;

/// One way in which a step can go. A step that changes nothing and observes nothing is none.
#[derive(Clone)]
pub struct Transition {
    /// None if the tag is followed no further.
    pub to: Option<(ViewId, Packed)>,
    /// How often the tag's age is observed.
    pub ages: usize,
    pub rate: Weight,
}

/// Why a lumped state has no step.
pub enum Failure {
    /// What a procedure does may depend on forgotten slots.
    Unclear,
    /// The step leads to a view that keeps a slot which is forgotten.
    Lacks(ViewId),
    Halt(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// What is known of one value of a slot.
#[derive(Clone, Copy)]
struct Facts {
    has_tag: bool,
    is_unclear: bool,
    /// The number of what is left of it when the slot is forgotten, once that has been needed.
    rest: Option<usize>,
}

/// Forgets slots of packed states.
pub struct Forgetter {
    /// For each slot and each of its values so far.
    facts: Vec<Vec<Facts>>,
}

impl Forgetter {
    pub fn new(store: &Store) -> Self {
        Self { facts: vec![Vec::new(); store.slots.all.len()] }
    }

    fn facts(&mut self, store: &Store, slot: SlotId, number: usize) -> &mut Facts {
        let facts = &mut self.facts[slot];
        facts.extend(store.dictionaries[slot][facts.len()..].iter().map(|cell| Facts {
            has_tag: has_tag(cell),
            is_unclear: any_number(cell, &|it| matches!(it, Real::Vague(it) if it.cause == Cause::Forgotten)),
            rest: None,
        }));
        &mut facts[number]
    }

    pub fn has_tag(&mut self, store: &Store, state: &[u64], slot: SlotId) -> bool {
        self.facts(store, slot, store.layout.get(state, slot)).has_tag
    }

    /// Some slots of a state as a view has them, with 0 in the others. None if it would keep a forgotten number.
    pub fn forget(
        &mut self,
        store: &mut Store,
        state: &[u64],
        slots: impl IntoIterator<Item = SlotId>,
        is_kept: &[bool],
    ) -> Result<Option<Packed>, Halt> {
        let mut lumped = Packed::from_elem(0, state.len());
        for slot in slots {
            let mut number = store.layout.get(state, slot);
            if !is_kept[slot] {
                let rest = self.facts(store, slot, number).rest.unwrap_or_else(|| {
                    let rest = up_to_tag(&store.slots.all[slot], &store.dictionaries[slot][number]);
                    store.dictionaries[slot].insert_full(rest).0
                });
                self.facts(store, slot, number).rest = Some(rest);
                number = rest;
            }
            // That also refuses a tag that has joined a FIFO behind its forgotten entries.
            if self.facts(store, slot, number).is_unclear {
                return Ok(None);
            }
            if !store.layout.put(&mut lumped, slot, number) {
                return Err(Halt::Narrow);
            }
        }
        Ok(Some(lumped))
    }
}

fn any_number(cell: &Cell, test: &dyn Fn(&Real) -> bool) -> bool {
    match cell {
        Cell::Number(number) => test(number),
        Cell::Map(entries, default) => {
            any_number(default, test) || entries.iter().any(|(.., entry)| any_number(entry, test))
        }
        Cell::Event { args, when, .. } => {
            let rate = if let Real::Wait(phases) = when { &phases.rate } else { when };
            test(rate) || args.iter().any(|arg| any_number(arg, test))
        }
        _ => cell.runs().iter().any(|(item, _)| any_number(item, test)),
    }
}

fn has_tag(cell: &Cell) -> bool {
    any_number(cell, &|number| *number == Real::Stamp(Stamp::Tag))
}

/// What is left of a forgotten slot. A number or a boolean that is not the tag leaves a blank, which is never read.
fn up_to_tag(slot: &Slot, cell: &Cell) -> Cell {
    let runs = cell.runs();
    match slot {
        Slot::Value { ty: Type::Queue(_), .. } => {
            let length = runs.iter().rposition(|(entry, _)| has_tag(entry)).map_or(0, |last| last + 1);
            Cell::List(runs[..length].to_vec())
        }
        Slot::Value { .. } if *cell == Cell::TAG => Cell::TAG,
        Slot::Value { ty, .. } => Cell::of(&Data::blank(ty), ty, false),
        _ => Cell::List(runs.iter().filter(|(event, _)| has_tag(event)).cloned().collect()),
    }
}

impl Store<'_> {
    /// Whether a view may forget a slot. The events that are due are always kept, so it is known whether time passes.
    pub fn can_forget(&self, slot: SlotId) -> bool {
        match &self.slots.all[slot] {
            Slot::Value { var, path, ty: Type::Queue(_) } => {
                path.is_empty() && self.slots.most_dequeues(*var).is_some()
            }
            Slot::Value { ty: Type::Map(..) | Type::Tuple(_), .. } | Slot::Due | Slot::Clock => false,
            Slot::Value { .. } | Slot::Waiting(_) => self.erased(slot).is_none(),
        }
    }

    /// Stands for any value of a type.
    fn anything(&mut self, ty: &Type) -> Run<Data<Real>> {
        Ok(match ty {
            Type::Bool => Data::Bool(self.machine.chance.either_of(2)? == 1),
            Type::Tuple(parts) => {
                Data::List(Rc::new(parts.iter().map(|part| self.anything(part)).collect::<Run<_>>()?))
            }
            Type::Real | Type::Int | Type::Nat | Type::Enum(_) => Cell::unknown(ty, Cause::Forgotten).data(),
            _ => return Err(Stop::Undecided),
        })
    }

    /// Makes a slot that was just loaded stand for all that it may have forgotten.
    fn blur(&mut self, state: &[u64], slot: SlotId) -> Run<()> {
        match self.slots.all[slot].clone() {
            Slot::Value { var, ty: Type::Queue(entry), .. } => {
                // There are more stand-ins than a step can take, so it reads no entry that it has added behind them.
                let count = self.slots.most_dequeues(var).ok_or(Stop::Undecided)? + 1;
                let stand_ins = (0..count).map(|_| self.anything(entry)).collect::<Run<Vec<_>>>()?;
                let Data::List(items) = &mut self.machine.world.vars[var] else {
                    return Err(Stop::Undecided);
                };
                Rc::make_mut(items).extend(stand_ins);
                let others = Vague { low: -(count as f64), ..Vague::anything(Cause::Forgotten) };
                self.machine.chance.unlisted.push((var, others.into()));
            }
            Slot::Value { .. } if *self.cell(state, slot) == Cell::TAG => {}
            Slot::Value { var, path, ty } => {
                *super::store::entry_mut(&mut self.machine.world.vars[var], &path) = self.anything(ty)?
            }
            Slot::Waiting(proc) => self.machine.chance.uncounted.push(proc),
            Slot::Due | Slot::Clock => return Err(Stop::Undecided),
        }
        Ok(())
    }
}

/// Takes steps from lumped states.
pub struct Lumper {
    pub views: Views,
    /// The procedures that have made the latest step unclear.
    pub unclear: Vec<ProcId>,
    forgetter: Forgetter,
    /// For each view so far and each procedure: its moves, whose states have only the slots that it can touch.
    memos: Vec<Vec<Memo<Transition>>>,
    /// For each procedure: those slots, and whether it can ask more of pending events than their number.
    footprints: Vec<(Vec<SlotId>, bool)>,
}

impl Lumper {
    pub fn new(store: &Store, views: Views) -> Self {
        let footprint = |proc| {
            let footprint = store.slots.of_proc(Some(proc));
            (Vec::from_iter(footprint.slots), footprint.reads_due_times)
        };
        let footprints = (0..store.machine.model.procs.len()).map(footprint).collect();
        Self { views, unclear: Vec::new(), forgetter: Forgetter::new(store), memos: Vec::new(), footprints }
    }

    /// The lumped state that stands for a whole one. None if that does not hold the tag.
    pub fn lump(&mut self, store: &mut Store, state: &[u64]) -> Result<Option<(ViewId, Packed)>, Halt> {
        let slots = 0..store.slots.all.len();
        let place = slots.clone().filter(|slot| self.forgetter.has_tag(store, state, *slot)).collect();
        let Some(view) = self.views.at(place) else { return Ok(None) };
        Ok(self.forgetter.forget(store, state, slots, &self.views[view].is_kept)?.map(|state| (view, state)))
    }

    /// Adds the moves of a state, and gives whether its step takes time.
    pub fn step(
        &mut self,
        stepper: &mut Stepper,
        view: ViewId,
        state: &[u64],
        moves: &mut Vec<Transition>,
    ) -> Result<bool, Failure> {
        let store = &stepper.store;
        let due = store.cell(state, store.slots.due).runs().first().map(|(event, _)| event.clone());
        let procs = match &due {
            Some(Cell::Event { proc, .. }) => *proc..proc + 1,
            _ => 0..stepper.procs.len(),
        };
        while self.memos.len() <= view {
            self.memos.push(self.footprints.iter().map(|(slots, _)| Memo::new(slots.clone())).collect());
        }
        self.unclear.clear();
        for proc in procs {
            match self.fire(stepper, (view, state), proc, due.as_ref(), moves) {
                Err(Failure::Unclear) => self.unclear.push(proc),
                result => result?,
            }
        }
        if self.unclear.is_empty() { Ok(due.is_none()) } else { Err(Failure::Unclear) }
    }

    /// Adds the moves of one procedure.
    fn fire(
        &mut self,
        stepper: &mut Stepper,
        (view, state): (ViewId, &[u64]),
        proc: ProcId,
        due: Option<&Cell>,
        moves: &mut Vec<Transition>,
    ) -> Result<(), Failure> {
        let (store, series) = (&mut stepper.store, stepper.observed.map(|observed| observed.series));
        let (mask, own) = self.memos[view][proc].get(store, state, |store, slots| {
            store.machine.chance.delays = stepper.procs[proc].1.clone();
            let (views, forgetter) = (&mut self.views, &mut self.forgetter);
            let forgotten = slots.iter().copied().filter(|slot| !views[view].is_kept[*slot]).collect();
            let mut firing = Firing { store, views, forgetter, view, state, proc, slots, forgotten, series };
            let moves = firing.fire(due, self.footprints[proc].1);
            store.machine.chance.may_guess = false;
            moves
        })?;
        for mut own in own.iter().cloned() {
            if let Some((next, after)) = &mut own.to {
                (0..state.len()).for_each(|word| after[word] |= state[word] & !mask[word]);
                if *next != view {
                    let (slots, is_kept) = (0..store.slots.all.len(), &self.views[*next].is_kept);
                    *after = self.forgetter.forget(store, after, slots, is_kept)?.ok_or(Failure::Unclear)?;
                }
            }
            moves.push(own);
        }
        Ok(())
    }
}

/// What makes a procedure fire.
#[derive(Clone, Copy)]
enum Trigger<'c> {
    Standing,
    /// An event that is due, or a source or a timer, with its rate.
    Event(&'c Cell, Weight),
    /// One phase of a timer ends, and no body runs.
    Phase(&'c Cell, Weight, &'c Phases),
    /// An event that is forgotten, at any rate and with any arguments.
    Forgotten,
}

/// One run of a body, with the choices and guesses that it met.
struct Path {
    turns: Vec<Turn>,
    outcome: Option<Transition>,
}

/// Gathers the moves of one procedure.
struct Firing<'s, 'a> {
    store: &'s mut Store<'a>,
    views: &'s mut Views,
    forgetter: &'s mut Forgetter,
    view: ViewId,
    state: &'s [u64],
    proc: ProcId,
    /// The slots that it can touch, and those of them that are forgotten.
    slots: &'s [SlotId],
    forgotten: Vec<SlotId>,
    series: Option<SeriesId>,
}

impl Firing<'_, '_> {
    fn fire(&mut self, due: Option<&Cell>, reads_due_times: bool) -> Result<Vec<Transition>, Failure> {
        let declared = &self.store.machine.model.procs[self.proc];
        let place = &self.views[self.view].place;
        if self.slots.iter().all(|slot| self.forgotten.contains(slot) && !place.contains(slot)) {
            // It touches nothing that is known.
            return Ok(Vec::new());
        }
        let is_waiting = |slot: &SlotId| matches!(self.store.slots.all[*slot], Slot::Waiting(_));
        if reads_due_times && self.forgotten.iter().any(is_waiting) {
            return Err(Failure::Unclear);
        }
        self.store.machine.chance.may_guess = true;
        if let Some(event) = due {
            return self.moves(Trigger::Event(event, Weight::ONE));
        }
        if declared.standing.is_some() {
            return self.moves(Trigger::Standing);
        }
        let Some(waiting) = self.store.slots.waiting(self.proc) else { return Ok(Vec::new()) };
        let mut moves = Vec::new();
        for (event, alike) in self.store.cell(self.state, waiting).runs().to_vec() {
            let phases = match event.posted().0.when {
                Real::Wait(phases) => (*phases).clone(),
                rate => Phases::exponential(rate),
            };
            if phases.is_mean_only {
                return Err(Halt::Short(Shortfall::Racing(declared.span)).into());
            }
            let rate = weight(&phases.rate).map_err(|stop| Halt::of(stop, declared.span))?;
            let rate = rate * Weight::whole(alike as i64);
            moves.extend(self.moves(match phases.count {
                1 => Trigger::Event(&event, rate),
                _ => Trigger::Phase(&event, rate, &phases),
            })?);
        }
        if self.forgotten.contains(&waiting) {
            moves.extend(self.moves(Trigger::Forgotten)?);
        }
        Ok(moves)
    }

    fn moves(&mut self, trigger: Trigger) -> Result<Vec<Transition>, Failure> {
        let (span, is_lumped) = (self.store.machine.model.procs[self.proc].span, !self.forgotten.is_empty());
        let (mut paths, mut runs) = (Vec::new(), 0);
        self.store.machine.chance.restart();
        loop {
            let outcome = match self.run(trigger) {
                // The model is defined on all its runs. So no state that a run reaches takes this path.
                Err(Stop::Undefined(_)) => None,
                Err(stop) => Some(Err(Halt::of(stop, span).into())),
                Ok(rate) if rate.is_some_and(Weight::is_zero) => Some(Ok(None)),
                Ok(rate) => Some(self.outcome(rate, !matches!(trigger, Trigger::Phase(..)))),
            };
            runs += 1;
            let outcome = match outcome.transpose() {
                Ok(_) if runs > if is_lumped { GUESS_LIMIT } else { OUTCOME_LIMIT } => {
                    Err(Halt::from(Obstacle::unsuited("one step has too many outcomes", span)).into())
                }
                outcome => outcome,
            };
            match outcome {
                Ok(Some(outcome)) => paths.push(Path { turns: self.store.machine.chance.turns(), outcome }),
                Ok(None) => {}
                Err(Failure::Halt(halt)) if is_lumped && !matches!(halt, Halt::Narrow) => {
                    return Err(Failure::Unclear);
                }
                Err(failure) => return Err(failure),
            }
            if !self.store.machine.chance.advance() {
                return law(&paths, 0).ok_or(Failure::Unclear);
            }
        }
    }

    /// Runs the current path, and gives the rate of the trigger if that is known.
    fn run(&mut self, trigger: Trigger) -> Run<Option<Weight>> {
        let (store, proc) = (&mut *self.store, self.proc);
        let declared = &store.machine.model.procs[proc];
        // A fork is a guess here, so its sign is not used.
        store.machine.chance.rewind(Ordering::Equal);
        store.load(self.state, self.slots);
        self.forgotten.iter().try_for_each(|slot| store.blur(self.state, *slot))?;
        let (rate, args) = match trigger {
            Trigger::Standing => match weight(&store.machine.standing_rate(proc)?) {
                Err(stop) if self.forgotten.is_empty() => return Err(stop),
                Ok(rate) if rate.is_zero() => return Ok(Some(rate)),
                rate => (rate.ok(), Vec::new()),
            },
            Trigger::Event(event, rate) => (Some(rate), store.take(event.clone()).args),
            Trigger::Phase(event, rate, phases) => {
                let when = Real::Wait(Rc::new(Phases { count: phases.count - 1, ..phases.clone() }));
                let args = store.take(event.clone()).args;
                store.machine.world.events.push_back(Posted { proc, args, when });
                return Ok(Some(rate));
            }
            Trigger::Forgotten => {
                (None, declared.params.iter().map(|(_, ty)| store.anything(ty)).collect::<Run<_>>()?)
            }
        };
        store.machine.run(declared, &args)?;
        Ok(rate)
    }

    /// What the path has done. None if it has changed nothing that is known, so that its rate does not matter.
    fn outcome(&mut self, rate: Option<Weight>, has_run: bool) -> Result<Option<Transition>, Failure> {
        let is_age = |(series, value): &&(SeriesId, Real)| {
            has_run && Some(*series) == self.series && *value == Real::Stamp(Stamp::Age)
        };
        let ages = self.store.machine.observations.iter().filter(is_age).count();
        let (after, _) = self.store.pack(self.slots)?;
        let untouched = self.views[self.view].place.iter().filter(|slot| !self.slots.contains(slot));
        let touched = self.slots.iter().filter(|slot| self.forgetter.has_tag(self.store, &after, **slot));
        let place = untouched.chain(touched).copied().collect();
        let mut to = None;
        if let Some(next) = self.views.after(self.view, place, ages > 0) {
            let (was_kept, is_kept) = (&self.views[self.view].is_kept, &self.views[next].is_kept);
            if was_kept.iter().zip(is_kept).any(|(was, is)| *is && !was) {
                return Err(Failure::Lacks(next));
            }
            let after = self.forgetter.forget(self.store, &after, self.slots.iter().copied(), is_kept)?;
            let after = after.ok_or(Failure::Unclear)?;
            let layout = &self.store.layout;
            let is_same = |slot: &SlotId| layout.get(&after, *slot) == layout.get(self.state, *slot);
            if ages == 0 && next == self.view && self.slots.iter().all(is_same) {
                return Ok(None);
            }
            to = Some((next, after));
        }
        let rate = rate.ok_or(Failure::Unclear)? * self.store.machine.chance.chance();
        Ok(Some(Transition { to, ages, rate }))
    }
}

/// The moves of some paths that agree on their first turns, in order. None unless all answers to each guess give the same.
fn law(paths: &[Path], depth: usize) -> Option<Vec<Transition>> {
    let Some(turn) = paths.first().and_then(|path| path.turns.get(depth)) else {
        return Some(paths.iter().filter_map(|path| path.outcome.clone()).collect());
    };
    let branches = paths.chunk_by(|a, b| a.turns[depth].taken == b.turns[depth].taken);
    let laws: Vec<Vec<Transition>> = branches.map(|paths| law(paths, depth + 1)).collect::<Option<_>>()?;
    if turn.is_guess {
        let mut laws = laws.into_iter();
        let first = laws.next()?;
        return laws.try_fold(first, |law, other| common(&law, &other));
    }
    let mut moves = laws.concat();
    moves.sort_by(|a, b| (&a.to, a.ages).cmp(&(&b.to, b.ages)));
    moves.dedup_by(|later, kept| {
        let is_same = later.to == kept.to && later.ages == kept.ages;
        if is_same {
            kept.rate = kept.rate + later.rate;
        }
        is_same
    });
    Some(moves)
}

/// Moves that stand for both of two lists, if those differ only by rounding.
fn common(these: &[Transition], those: &[Transition]) -> Option<Vec<Transition>> {
    let both = |(this, that): (&Transition, &Transition)| {
        let gap = (this.rate.value - that.rate.value).abs() / this.rate.value;
        // The factor covers the rounding of the gap, and its product with the error.
        let rate = Weight { error: this.rate.error.max(1.001 * (that.rate.error + gap)), ..this.rate };
        let is_same = this.to == that.to && this.ages == that.ages && gap <= SAME_RATE;
        (is_same && that.rate.is_sound()).then(|| Transition { rate, ..this.clone() })
    };
    (these.len() == those.len()).then(|| these.iter().zip(those).map(both).collect()).flatten()
}
