//! Which lumped states are worth following a stamp through: those that stand for a likely state of the listing.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::chain::listing::{Listing, StateId};
use crate::chain::step::{Cell, Packed, Slot, SlotId, Store};
use crate::chain::step::{View, ViewId};

/// What the tag's place is compared by: the bits of the slots that are kept, and the forgotten slots that hold the tag.
type Key = (Vec<u64>, Vec<SlotId>);

pub struct Likely {
    states: Vec<StateId>,
    /// The events that are pending in any of them.
    events: FxHashSet<Cell>,
    /// For each slot and each of its values so far: the number of that value without the stamp, if it has one.
    untagged: Vec<Vec<Option<usize>>>,
    /// For the values that the kept slots have in those states: the most that the forgotten ones hold beside them.
    tables: IndexMap<Key, FxHashMap<Packed, usize>, FxBuildHasher>,
    /// The table of each view.
    table_of: FxHashMap<ViewId, usize>,
    /// The layout to which the tables belong.
    generation: u32,
}

fn size(store: &Store, state: &[u64], slots: &[SlotId]) -> usize {
    slots.iter().flat_map(|slot| store.cell(state, *slot).runs()).map(|(_, length)| length).sum()
}

impl Likely {
    pub fn new(listing: &Listing, states: Vec<StateId>) -> Self {
        let store = &listing.stepper.store;
        let mut events = FxHashSet::default();
        for slot in
            (0..store.slots.all.len()).filter(|slot| matches!(store.slots.all[*slot], Slot::Waiting(_)))
        {
            let numbers: BTreeSet<usize> =
                states.iter().map(|id| store.layout.get(listing.states.get(*id), slot)).collect();
            let runs = numbers.into_iter().flat_map(|number| store.dictionaries[slot][number].runs());
            events.extend(runs.map(|(event, _)| event.clone()));
        }
        let (tables, table_of) = Default::default();
        let untagged = vec![Vec::new(); store.slots.all.len()];
        Self { states, events, untagged, tables, table_of, generation: store.generation }
    }

    pub fn views_have_changed(&mut self) {
        self.table_of.clear();
    }

    pub fn has(&mut self, listing: &Listing, id: ViewId, view: &View, state: &[u64]) -> bool {
        let store = &listing.stepper.store;
        let mut plain = Packed::from_elem(0, state.len());
        for (slot, numbers) in self.untagged.iter_mut().enumerate() {
            let (values, number) = (&store.dictionaries[slot], store.layout.get(state, slot));
            let is_waiting = matches!(store.slots.all[slot], Slot::Waiting(_));
            if view.is_kept[slot] {
                let new = values[numbers.len()..].iter();
                numbers.extend(new.map(|cell| values.get_index_of(&cell.untagged(is_waiting))));
                if !numbers[number].is_some_and(|number| store.layout.put(&mut plain, slot, number)) {
                    return false;
                }
            } else if is_waiting
                && !values[number]
                    .runs()
                    .iter()
                    .all(|(event, _)| self.events.contains(&event.untagged(false)))
            {
                return false;
            }
        }
        let table = self.table(listing, id, view);
        let ((_, forgotten), table) = self.tables.get_index(table).expect("it was just made");
        table.get(&plain).is_some_and(|most| size(store, state, forgotten) <= *most)
    }

    fn table(&mut self, listing: &Listing, id: ViewId, view: &View) -> usize {
        let store = &listing.stepper.store;
        if std::mem::replace(&mut self.generation, store.generation) != store.generation {
            self.tables.clear();
            self.table_of.clear();
        }
        *self.table_of.entry(id).or_insert_with(|| {
            let kept = Vec::from_iter((0..view.is_kept.len()).filter(|slot| view.is_kept[*slot]));
            let forgotten = Vec::from_iter(view.place.iter().copied().filter(|slot| !view.is_kept[*slot]));
            let mask = store.layout.mask(&kept);
            let entry = self.tables.entry((mask.clone(), forgotten.clone()));
            let at = entry.index();
            entry.or_insert_with(|| {
                let mut table = FxHashMap::default();
                for state in self.states.iter().map(|id| listing.states.get(*id)) {
                    let key: Packed = state.iter().zip(&mask).map(|(word, mask)| word & mask).collect();
                    let most = table.entry(key).or_default();
                    *most = size(store, state, &forgotten).max(*most);
                }
                table
            });
            at
        })
    }
}
