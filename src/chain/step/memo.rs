//! Remembers what depends on a few slots of a state only.

use super::Packed;
use super::packing::Numbering;
use super::slots::SlotId;
use super::store::Store;

/// A table with more entries than this is emptied, so that one which is of no use takes little memory.
const ENTRY_LIMIT: usize = 1 << 17;

pub struct Memo<T> {
    slots: Vec<SlotId>,
    /// Which of the store's layouts the rest belongs to.
    generation: Option<u32>,
    mask: Vec<u64>,
    keys: Numbering,
    /// The entries of key k lie between `starts[k]` and `starts[k + 1]`.
    starts: Vec<usize>,
    entries: Vec<T>,
}

impl<T> Memo<T> {
    pub fn new(slots: impl IntoIterator<Item = SlotId>) -> Self {
        let (slots, keys) = (slots.into_iter().collect(), Numbering::new(0));
        Self { slots, generation: None, mask: Vec::new(), keys, starts: Vec::new(), entries: Vec::new() }
    }

    /// The bits of the slots, and what `compute` gives for any state that agrees with this one on them.
    #[inline]
    pub fn get<'a, I: IntoIterator<Item = T>, E>(
        &mut self,
        store: &mut Store<'a>,
        state: &[u64],
        compute: impl FnOnce(&mut Store<'a>, &[SlotId]) -> Result<I, E>,
    ) -> Result<(&[u64], &[T]), E> {
        if self.generation != Some(store.generation) || self.entries.len() + self.starts.len() > ENTRY_LIMIT {
            self.generation = Some(store.generation);
            self.mask = store.layout.mask(&self.slots);
            (self.keys, self.starts) = (Numbering::new(store.layout.words), vec![0]);
            self.entries.clear();
        }
        let mut key = Packed::from_slice(state);
        key.iter_mut().zip(&self.mask).for_each(|(word, mask)| *word &= mask);
        let at = match self.keys.find(&key) {
            Some(at) => at,
            None => {
                self.entries.extend(compute(store, &self.slots)?);
                self.starts.push(self.entries.len());
                self.keys.number(&key)
            }
        } as usize;
        Ok((&self.mask, &self.entries[self.starts[at]..self.starts[at + 1]]))
    }
}
