//! Which slots a state that holds the tag forgets. Whatever is kept or ended here, each place has one view, and that
//! forgets only what may be forgotten.
//!
//! That depends on the tag's **place**: the slots that hold it. At first each place forgets all that it can. Where a step
//! then turns out to depend on what is forgotten, the place keeps more, and so does each place that leads to it.

use std::collections::BTreeSet;
use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{SlotId, Store};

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
}
