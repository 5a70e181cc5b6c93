//! Proposes what a view should keep, where a step has turned out to depend on what it forgets.

use crate::chain::graph::{Chain, END};
use crate::chain::step::{Slot, SlotId, Store, View, ViewId, Views};
use crate::system::{ProcId, Type};

impl Views {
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
