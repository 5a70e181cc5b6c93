//! States as a few machine words. Each slot holds the number under which its value stands in a dictionary.

use std::hash::Hasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHasher};

use super::cell::Cell;
use super::slots::SlotId;

/// Where a slot lies.
#[derive(Clone, Copy, Default)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

/// How the slots lie in the words of a state.
#[derive(Clone, Default)]
pub struct Layout {
    fields: Vec<Field>,
    pub words: usize,
}

impl Layout {
    /// With room in each slot for so many values. Those that may get more share what is left of each word.
    pub fn new(sizes: impl Iterator<Item = (usize, bool)>) -> Self {
        let mut words: Vec<Vec<(SlotId, u32, bool)>> = vec![Vec::new()];
        let used = |word: &[(SlotId, u32, bool)]| word.iter().map(|(_, bits, _)| bits).sum::<u32>();
        let mut fields = Vec::new();
        for (slot, (size, may_grow)) in sizes.enumerate() {
            let bits = size.next_power_of_two().ilog2().max(1) + u32::from(may_grow);
            match words.last_mut() {
                Some(word) if used(word) + bits <= u64::BITS => word.push((slot, bits, may_grow)),
                _ => words.push(vec![(slot, bits, may_grow)]),
            }
            fields.push(Field::default());
        }
        for (word, own) in words.iter().enumerate() {
            let growing = own.iter().filter(|(.., may_grow)| *may_grow).count().max(1) as u32;
            let (spare, mut shift) = ((u64::BITS - used(own)) / growing, 0);
            for &(slot, bits, may_grow) in own {
                let bits = if may_grow { (bits + spare).min(40) } else { bits };
                fields[slot] = Field { word, shift, bits };
                shift += bits;
            }
        }
        Self { fields, words: words.len() }
    }

    #[inline]
    pub fn get(&self, state: &[u64], slot: SlotId) -> usize {
        let Field { word, shift, bits } = self.fields[slot];
        (state[word] >> shift & ((1 << bits) - 1)) as usize
    }

    /// Fills a slot that is still 0, and tells whether the number fits.
    #[must_use]
    pub fn put(&self, state: &mut [u64], slot: SlotId, number: usize) -> bool {
        let Field { word, shift, bits } = self.fields[slot];
        let fits = (number as u64) >> bits == 0;
        if fits {
            state[word] |= (number as u64) << shift;
        }
        fits
    }

    pub fn clear(&self, state: &mut [u64], slot: SlotId) {
        let Field { word, shift, bits } = self.fields[slot];
        state[word] &= !(((1 << bits) - 1) << shift);
    }

    /// The bits of some slots.
    pub fn mask(&self, slots: &[SlotId]) -> Vec<u64> {
        let mut mask = vec![0; self.words];
        for Field { word, shift, bits } in slots.iter().map(|slot| self.fields[*slot]) {
            mask[word] |= ((1 << bits) - 1) << shift;
        }
        mask
    }

    /// The same states under the same numbers, in a layout that has room for all that this one holds.
    pub fn repack(&self, states: &Numbering, wider: &Self) -> Numbering {
        let (mut repacked, mut state) = (Numbering::new(wider.words), vec![0; wider.words]);
        for id in 0..states.len() as u32 {
            state.fill(0);
            let fits = (0..self.fields.len())
                .all(|slot| wider.put(&mut state, slot, self.get(states.get(id), slot)));
            assert!(fits && repacked.number(&state) == id);
        }
        repacked
    }
}

/// The values that a slot has had, numbered in the order in which they came.
pub type Dictionary = IndexSet<Cell, FxBuildHasher>;

/// Packed states, numbered in the order in which they came.
pub struct Numbering {
    width: usize,
    words: Vec<u64>,
    ids: HashTable<u32>,
}

#[inline]
fn hash(state: &[u64]) -> u64 {
    let mut hasher = FxHasher::default();
    // The high half is folded in, since a product carries bits upwards only.
    state.iter().for_each(|word| hasher.write_u64(word ^ word >> 29));
    hasher.finish()
}

impl Numbering {
    pub fn new(width: usize) -> Self {
        Self { width, words: Vec::new(), ids: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u64] {
        &self.words[id as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn find(&self, state: &[u64]) -> Option<u32> {
        self.ids.find(hash(state), |id| self.get(*id).iter().eq(state)).copied()
    }

    /// Its number, which is the next one if it is new.
    #[inline]
    pub fn number(&mut self, state: &[u64]) -> u32 {
        self.find(state).unwrap_or_else(|| {
            let id = u32::try_from(self.len()).expect("the states are limited");
            self.words.extend_from_slice(state);
            let (words, width) = (&self.words, self.width);
            self.ids.insert_unique(hash(state), id, |id| hash(&words[*id as usize * width..][..width]));
            id
        })
    }

    pub fn bytes(&self) -> usize {
        8 * (self.words.len() + self.len())
    }
}
