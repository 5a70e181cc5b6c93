//! The chain that follows one stamp from its birth, for as long as the state holds it.

use crate::chain::Effort;
use crate::chain::graph::{Chain, END, Rows};
use crate::chain::listing::{Fate, Listing, StateId};
use crate::chain::obstacle::{Halt, Obstacle};
use crate::chain::step::{Numbering, Outcome, Packed, Real, Slot, Stamp};
use crate::chain::weight::{ROUNDING, Weight};
use crate::number::Interval;

/// The row of the first state that holds the stamp.
const FIRST: u32 = END as u32 + 1;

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
    states: Numbering,
    /// For each slot and each of its values so far: the number of that value without the stamp, if it has one.
    untagged: Vec<Vec<Option<usize>>>,
    /// The rows that are worth following a stamp through.
    is_likely: Vec<bool>,
    limit: usize,
}

impl Follower<'_, '_> {
    /// The outcomes of a step from one of the listing's states, or else from a tagged one, and whether it takes time.
    fn step(
        &mut self,
        id: StateId,
        is_tagged: bool,
        outcomes: &mut Vec<(Packed, Outcome)>,
    ) -> Result<bool, Halt> {
        loop {
            outcomes.clear();
            let state = if is_tagged { self.states.get(id) } else { self.listing.states.get(id) };
            let keep = |after: &[u64], outcome: &Outcome| {
                outcomes.push((Packed::from_slice(after), outcome.clone()))
            };
            match self.listing.stepper.step(state, keep) {
                Err(Halt::Narrow) => {
                    self.states =
                        self.listing.widen().repack(&self.states, &self.listing.stepper.store.layout)
                }
                result => return result,
            }
        }
    }

    /// The tagged row of a state. Which states get none is free to choose, as a lower bound may leave out any.
    fn row(&mut self, state: &[u64]) -> Option<u32> {
        if let Some(id) = self.states.find(state) {
            return Some(FIRST + id);
        }
        let (store, mut plain) = (&self.listing.stepper.store, Packed::from_elem(0, state.len()));
        for (slot, numbers) in self.untagged.iter_mut().enumerate() {
            let values = &store.dictionaries[slot];
            let is_sorted = matches!(store.slots.all[slot], Slot::Waiting(_));
            numbers.extend(
                values[numbers.len()..].iter().map(|cell| values.get_index_of(&cell.untagged(is_sorted))),
            );
            store.layout.put(&mut plain, slot, numbers[store.layout.get(state, slot)]?).then_some(())?;
        }
        let fate = self.listing.fates[self.listing.states.find(&plain)? as usize];
        let is_likely = matches!(fate, Fate::Listed(row) if self.is_likely[row as usize]);
        (is_likely && plain[..] != *state && self.states.len() < self.limit)
            .then(|| FIRST + self.states.number(state))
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
    let is_likely = crate::chain::guide::growth::likely_rows(chain, occupancy, neglect);
    let (states, slots) =
        (Numbering::new(listing.stepper.store.layout.words), listing.stepper.store.slots.all.len());
    let listed = (0..).zip(&listing.fates).filter_map(|(id, fate)| match fate {
        Fate::Listed(row) if is_likely[*row as usize] => Some((id, *row as usize)),
        _ => None,
    });
    let listed: Vec<(StateId, usize)> = listed.collect();
    let mut follower =
        Follower { listing, states, untagged: vec![Vec::new(); slots], is_likely, limit: effort.states };
    let (mut births, mut constants, mut outcomes, mut error) = (Vec::new(), Vec::new(), Vec::new(), ROUNDING);

    follower.listing.stepper.tag_births(true);
    for (id, row) in listed {
        follower.step(id, false, &mut outcomes)?;
        for (after, Outcome { rate, values, .. }) in &outcomes {
            error = error.max(rate.error);
            births.extend(follower.row(after).map(|to| Birth {
                row,
                rate: rate.value,
                tagged_row: to as usize,
            }));
            let known = values.iter().filter_map(Real::interval);
            constants.extend(known.map(|value| Constant { row, rate: rate.value, value }));
        }
    }
    follower.listing.stepper.tag_births(false);

    let (mut rows, mut targets) = (Rows::new(), vec![END as u32]);
    rows.push([1.0], false, [0.0; 3]);
    rows.push([], false, [0.0; 3]);
    let (mut id, mut rates) = (0, Vec::new());
    while (id as usize) < follower.states.len() {
        if id % 1024 == 0 && effort.budget.is_over() {
            return Err(Obstacle::stopped().into());
        }
        let (is_timed, mut observed) = (follower.step(id, true, &mut outcomes)?, Weight::ZERO);
        for (after, Outcome { rate, values, .. }) in &outcomes {
            let ages = values.iter().filter(|value| **value == Real::Stamp(Stamp::Age)).count();
            observed = observed + *rate * Weight::whole(ages as i64);
            error = error.max(rate.error).max(observed.error);
            let to = follower.row(after).unwrap_or(END as u32);
            if to != FIRST + id {
                targets.push(to);
                rates.push(rate.value);
            }
        }
        rows.push(rates.drain(..), is_timed, [observed.value, 0.0, 0.0]);
        id += 1;
    }
    if !(Weight { value: 1.0, error }).is_sound() {
        return Err(follower.listing.unsuited("a rate is too large or too small"));
    }
    rows.error = error;
    let chain = Chain { rows: rows.into(), targets, exits: Vec::new(), returns: Vec::new() };
    Ok(Tagged { chain, births, constants, error })
}
