//! The chain that follows one stamp from its birth, for as long as the state holds it. Its states are lumped.

use crate::chain::Effort;
use crate::chain::graph::{Chain, END, Rows};
use crate::chain::guide::likely::Likely;
use crate::chain::guide::views;
use crate::chain::listing::{Fate, Listing, StateId};
use crate::chain::obstacle::{Halt, Obstacle};
use crate::chain::step::{Failure, Forgetter, Lumper, Numbering, Outcome, Packed, Real, SlotId, Transition};
use crate::chain::step::{ViewId, Views};
use crate::chain::weight::{ROUNDING, Weight};
use crate::number::Interval;

/// The row of the first state that holds the stamp.
const FIRST: u32 = END as u32 + 1;

/// Nothing is forgotten once so many states have been followed in vain. Each attempt counts as some more.
const WASTE_LIMIT: usize = 100_000;
const ATTEMPT_WASTE: usize = 500;

/// The states in which it is tried whether a stamp is observed more than once.
const PROBE_LIMIT: usize = 3000;

/// The rows are those of the listing's chain, unless they are said to be tagged.
pub struct Tagged {
    /// Its amount is the rate at which the age of the stamp is observed. A run that is no longer followed ends.
    pub chain: Chain,
    pub births: Vec<Birth>,
    pub constants: Vec<Constant>,
    /// A bound on the error of their rates.
    pub error: f64,
}

pub struct Birth {
    pub row: usize,
    pub rate: f64,
    pub tagged_row: usize,
}

/// An observation whose value the step itself knows.
pub struct Constant {
    pub row: usize,
    pub rate: f64,
    pub value: Interval,
}

struct Follower<'l, 'a> {
    listing: &'l mut Listing<'a>,
    likely: Likely,
    /// The whole states just after a birth.
    born: Numbering,
    /// The lumped states of the current attempt, and the view of each.
    states: Numbering,
    views: Vec<ViewId>,
}

/// What came of following stamps under some views.
enum Attempt {
    Done(Followed),
    /// This view must keep these slots too.
    Needs(ViewId, Vec<SlotId>),
}

struct Followed {
    chain: Chain,
    /// The row of each of the states after a birth.
    born: Vec<Option<u32>>,
    /// The rows to which a step leads that has observed the age.
    after_observation: Vec<u32>,
}

impl Follower<'_, '_> {
    fn widen(&mut self) {
        let old = self.listing.widen();
        let layout = &self.listing.stepper.store.layout;
        (self.born, self.states) = (old.repack(&self.born, layout), old.repack(&self.states, layout));
    }

    /// The outcomes of a step from one of the listing's states.
    fn step(&mut self, id: StateId, outcomes: &mut Vec<(Packed, Outcome)>) -> Result<(), Halt> {
        loop {
            outcomes.clear();
            let keep = |after: &[u64], outcome: &Outcome| {
                outcomes.push((Packed::from_slice(after), outcome.clone()))
            };
            match self.listing.stepper.step(self.listing.states.get(id), keep) {
                Err(Halt::Narrow) => self.widen(),
                result => return result.map(drop),
            }
        }
    }

    /// The tagged row of a state. Which states get none is free to choose, as a lower bound may leave out any.
    /// Its view follows from where it holds the tag, so the state alone tells it from the others.
    fn row(&mut self, lumper: &Lumper, view: ViewId, state: &[u64], limit: usize) -> Option<u32> {
        if let Some(id) = self.states.find(state) {
            return Some(FIRST + id);
        }
        (self.states.len() < limit && self.likely.has(self.listing, view, &lumper.views[view], state)).then(
            || {
                self.views.push(view);
                FIRST + self.states.number(state)
            },
        )
    }

    /// Follows each birth to the end before the next, so that a view which forgets too much is noticed early.
    fn attempt(&mut self, lumper: &mut Lumper, effort: Effort) -> Result<Attempt, Halt> {
        (self.states, self.views) = (Numbering::new(self.listing.stepper.store.layout.words), Vec::new());
        self.likely.views_have_changed();
        let (mut rows, mut targets) = (Rows::new(), vec![END as u32]);
        rows.push([1.0], false, [0.0; 3]);
        rows.push([], false, [0.0; 3]);
        rows.error = ROUNDING;
        let (mut id, mut born, mut moves, mut rates) = (0, Vec::new(), Vec::new(), Vec::new());
        let mut after_observation = Vec::new();
        while (id as usize) < self.states.len() || born.len() < self.born.len() {
            if id as usize == self.states.len() {
                match lumper.lump(&mut self.listing.stepper.store, self.born.get(born.len() as u32)) {
                    Err(Halt::Narrow) => self.widen(),
                    lumped => born.push(
                        lumped?.and_then(|(view, state)| self.row(lumper, view, &state, effort.states)),
                    ),
                }
                continue;
            }
            if id % 1024 == 0 && effort.budget.is_over() {
                return Err(Obstacle::stopped().into());
            }
            let view = self.views[id as usize];
            moves.clear();
            let is_timed = match lumper.step(&mut self.listing.stepper, view, self.states.get(id), &mut moves)
            {
                Ok(is_timed) => is_timed,
                Err(Failure::Halt(Halt::Narrow)) => {
                    self.widen();
                    continue;
                }
                Err(Failure::Halt(halt)) => return Err(halt),
                Err(Failure::Unclear) => {
                    return Ok(Attempt::Needs(
                        view,
                        lumper.views.suspects(&self.listing.stepper.store, view, &lumper.unclear),
                    ));
                }
                Err(Failure::Lacks(next)) => {
                    let is_kept = &lumper.views[next].is_kept;
                    return Ok(Attempt::Needs(
                        view,
                        (0..is_kept.len()).filter(|slot| is_kept[*slot]).collect(),
                    ));
                }
            };
            let mut observed = Weight::ZERO;
            for Transition { to, ages, rate } in &moves {
                observed = observed + *rate * Weight::whole(*ages as i64);
                if !rate.is_sound() || !observed.is_sound() {
                    return Err(self.listing.unsuited("a rate is too large or too small"));
                }
                rows.error = rows.error.max(rate.error).max(observed.error);
                let to = to.as_ref().and_then(|(view, state)| self.row(lumper, *view, state, effort.states));
                after_observation.extend(to.filter(|_| *ages > 0));
                if to != Some(FIRST + id) {
                    targets.push(to.unwrap_or(END as u32));
                    rates.push(rate.value);
                }
            }
            rows.push(rates.drain(..), is_timed, [observed.value, 0.0, 0.0]);
            id += 1;
        }
        let chain = Chain { rows: rows.into(), targets, exits: Vec::new(), returns: Vec::new() };
        Ok(Attempt::Done(Followed { chain, born, after_observation }))
    }

    /// Guesses from the first few states whether no stamp is observed in more than one step.
    fn seems_observed_once(&mut self, effort: Effort) -> Result<bool, Halt> {
        let store = &self.listing.stepper.store;
        let mut lumper = Lumper::new(store, Views::whole(store));
        Ok(match self.attempt(&mut lumper, Effort { states: PROBE_LIMIT, ..effort })? {
            Attempt::Done(probe) => !views::can_observe(&probe.chain, probe.after_observation),
            Attempt::Needs(..) => false,
        })
    }

    /// Makes attempts with more and more slots kept, until every step is clear.
    fn lumped_chain(&mut self, mut views: Views, effort: Effort) -> Result<Followed, Halt> {
        let (mut wasted, mut is_probed) = (0, false);
        loop {
            let mut lumper = Lumper::new(&self.listing.stepper.store, views);
            let (view, slots) = match self.attempt(&mut lumper, effort)? {
                Attempt::Done(followed) => return Ok(followed),
                Attempt::Needs(view, slots) => (view, slots),
            };
            (views, wasted) = (lumper.views, wasted + self.states.len() + ATTEMPT_WASTE);
            if views[view].is_kept.iter().all(|is_kept| *is_kept) {
                return Err(self.listing.unsuited("a time stamp cannot be followed"));
            }
            if views.may_be_stale(&self.listing.stepper.store, view)
                && !std::mem::replace(&mut is_probed, true)
            {
                views.ends_at_observation = self.seems_observed_once(effort)?;
                continue;
            }
            views.keep(view, &slots);
            if wasted > WASTE_LIMIT || slots.is_empty() {
                views = Views::whole(&self.listing.stepper.store);
            }
        }
    }
}

/// Follows stamps through all rows but the least likely ones, which have at most the share `neglect` of the steps.
pub fn follow(
    listing: &mut Listing,
    chain: &Chain,
    occupancy: &[f64],
    neglect: f64,
    effort: Effort,
) -> Result<Tagged, Halt> {
    follow_under(Views::forgetful(&listing.stepper.store), listing, chain, occupancy, neglect, effort)
}

/// Follows stamps, and begins with these views.
pub fn follow_under(
    views: Views,
    listing: &mut Listing,
    chain: &Chain,
    occupancy: &[f64],
    neglect: f64,
    effort: Effort,
) -> Result<Tagged, Halt> {
    let is_likely = crate::chain::guide::growth::likely_rows(chain, occupancy, neglect);
    let listed = (0..).zip(&listing.fates).filter_map(|(id, fate)| match fate {
        Fate::Listed(row) if is_likely[*row as usize] => Some((id, *row as usize)),
        _ => None,
    });
    let listed: Vec<(StateId, usize)> = listed.collect();
    let likely = Likely::new(listing, listed.iter().map(|(id, _)| *id).collect());
    let [born, states] = [(); 2].map(|()| Numbering::new(listing.stepper.store.layout.words));
    let mut forgetter = Forgetter::new(&listing.stepper.store);
    let mut follower = Follower { listing, likely, born, states, views: Vec::new() };
    let (mut births, mut constants, mut outcomes, mut error) = (Vec::new(), Vec::new(), Vec::new(), ROUNDING);

    follower.listing.stepper.tag_births(true);
    for (id, row) in listed {
        follower.step(id, &mut outcomes)?;
        let store = &follower.listing.stepper.store;
        for (after, Outcome { rate, values, .. }) in &outcomes {
            error = error.max(rate.error);
            if (0..store.slots.all.len()).any(|slot| forgetter.has_tag(store, after, slot)) {
                births.push((row, rate.value, follower.born.number(after)));
            }
            let known = values.iter().filter_map(Real::interval);
            constants.extend(known.map(|value| Constant { row, rate: rate.value, value }));
        }
    }
    follower.listing.stepper.tag_births(false);

    let Followed { chain, born, .. } = follower.lumped_chain(views, effort)?;
    let births = births.into_iter().filter_map(|(row, rate, state)| {
        Some(Birth { row, rate, tagged_row: born[state as usize]? as usize })
    });
    Ok(Tagged { births: births.collect(), constants, error: error.max(chain.rows.error), chain })
}
