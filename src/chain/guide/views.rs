//! Proposes which slots a state that holds the tag may forget.
//!
//! That depends on the tag's **place**: the slots that hold it. At first each place forgets all that it can. Where a step
//! then turns out to depend on what is forgotten, the place keeps more, and so does each place that leads to it.

use std::collections::BTreeSet;
use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::chain::graph::{Chain, END};
use crate::chain::step::{Slot, SlotId, Store};
use crate::system::{ProcId, Type};

pub type ViewId = usize;

/// What is known of the states in which the tag has one place.
#[derive(Clone)]
pub struct View {
    pub place: Vec<SlotId>,
    pub is_kept: Vec<bool>,
    /// The views from which a step has led to it.
    earlier: BTreeSet<ViewId>,
}

#[derive(Clone)]
pub struct Views {
    all: IndexMap<Vec<SlotId>, View, FxBuildHasher>,
    /// The slots that every view keeps.
    always: Vec<bool>,
    /// Whether the tag is followed no further once its age has been observed.
    pub ends_at_observation: bool,
}

impl Index<ViewId> for Views {
    type Output = View;

    fn index(&self, view: ViewId) -> &View {
        &self.all[view]
    }
}

impl Views {
    pub fn forgetful(store: &Store) -> Self {
        let always = (0..store.slots.all.len()).map(|slot| !store.can_forget(slot)).collect();
        Self { all: IndexMap::default(), always, ends_at_observation: false }
    }

    pub fn whole(store: &Store) -> Self {
        Self { always: vec![true; store.slots.all.len()], ..Self::forgetful(store) }
    }

    /// None if the tag is nowhere.
    pub fn at(&mut self, mut place: Vec<SlotId>) -> Option<ViewId> {
        if place.is_empty() {
            return None;
        }
        place.sort();
        Some(self.all.get_index_of(&place).unwrap_or_else(|| {
            let view = View { place: place.clone(), is_kept: self.always.clone(), earlier: BTreeSet::new() };
            self.all.insert_full(place, view).0
        }))
    }

    /// The view to which a step leads, if the tag is followed there.
    pub fn after(&mut self, view: ViewId, place: Vec<SlotId>, is_observed: bool) -> Option<ViewId> {
        if is_observed && self.ends_at_observation {
            return None;
        }
        let next = self.at(place)?;
        self.all[next].earlier.insert(view);
        Some(next)
    }

    /// Has a view keep some slots, and all that lead to it too.
    pub fn keep(&mut self, view: ViewId, slots: &[SlotId]) {
        let (mut open, mut met) = (vec![view], BTreeSet::from([view]));
        while let Some(view) = open.pop() {
            let view = &mut self.all[view];
            slots.iter().for_each(|slot| view.is_kept[*slot] = true);
            open.extend(view.earlier.iter().filter(|earlier| met.insert(**earlier)));
        }
    }

    /// Whether the tag is in a variable, where it may stay after its job has gone. When it is overwritten depends on the
    /// jobs behind it, though nothing is observed of it any more.
    pub fn may_be_stale(&self, store: &Store, view: ViewId) -> bool {
        let is_variable = |slot: &SlotId| matches!(store.slots.all[*slot], Slot::Value { ty, .. } if !matches!(ty, Type::Queue(_)));
        self[view].place.iter().any(is_variable)
    }

    /// Of the forgotten slots that some procedures can touch, those that are best tried first: the ones that take the
    /// fewest values, of the procedure that touches fewest. What lies behind the tag in its own FIFO comes last.
    pub fn suspects(&self, store: &Store, view: ViewId, procs: &[ProcId]) -> Vec<SlotId> {
        let View { place, is_kept, .. } = &self[view];
        let of_proc = |proc: &ProcId| {
            let cost = |slot: &SlotId| match store.slots.all[*slot] {
                Slot::Value { ty: Type::Queue(_), .. } => 3 + usize::from(place.contains(slot)),
                Slot::Waiting(own) => 1 + usize::from(own != *proc),
                _ => 0,
            };
            let mut slots = Vec::from_iter(store.slots.of_proc(Some(*proc)).slots);
            slots.retain(|slot| !is_kept[*slot]);
            let (count, least) = (slots.len(), slots.iter().map(cost).min()?);
            slots.retain(|slot| cost(slot) == least);
            Some((least == 4, count, slots))
        };
        procs.iter().filter_map(of_proc).min().map(|(.., slots)| slots).unwrap_or_default()
    }
}

/// Whether a run from one of some rows can observe the age before it ends.
pub fn can_observe(chain: &Chain, mut open: Vec<u32>) -> bool {
    let mut is_met = vec![false; chain.len()];
    is_met[END] = true;
    while let Some(row) = open.pop().map(|row| row as usize) {
        if !std::mem::replace(&mut is_met[row], true) {
            if chain.rows.amount[row] > 0.0 {
                return true;
            }
            open.extend(chain.edges(row).map(|(to, _)| to as u32));
        }
    }
    false
}
