//! Sharing: equal nodes are one node, so handles compare by number.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A shared node: its content, and what is derived from that once.
pub struct Node<K, I> {
    pub id: u32,
    pub key: K,
    pub info: I,
}

/// Each node is kept with its hash, so that the table grows without reading the nodes.
pub struct Table<K: 'static, I: 'static>(RefCell<HashTable<(u64, &'static Node<K, I>)>>);

impl<K, I> Default for Table<K, I> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq, I> Table<K, I> {
    pub fn intern(&self, key: K, describe: impl FnOnce(&K) -> I) -> &'static Node<K, I> {
        super::work::spend(1);
        let hash = FxBuildHasher.hash_one(&key);
        if let Some((_, node)) = self.0.borrow().find(hash, |(own, node)| *own == hash && node.key == key) {
            return node;
        }
        let info = describe(&key);
        let mut nodes = self.0.borrow_mut();
        let node: &'static _ = Box::leak(Box::new(Node { id: next_id(nodes.len()), key, info }));
        nodes.insert_unique(hash, (hash, node), |(hash, _)| *hash);
        node
    }
}

/// A term that depends on one node alone, and is made when it is first asked for.
pub(super) struct Derived<T>(Cell<Option<T>>);

impl<T> Default for Derived<T> {
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

impl<T: Copy> Derived<T> {
    pub fn or_make(&self, make: impl FnOnce() -> T) -> T {
        self.0.get().unwrap_or_else(|| {
            let term = make();
            self.0.set(Some(term));
            term
        })
    }
}

/// The number of a new node, with a bit to spare for a formula's negation.
pub(super) fn next_id(count: usize) -> u32 {
    let id = u32::try_from(count).ok().filter(|id| *id < u32::MAX / 2);
    id.unwrap_or_else(|| super::give_up("there are too many terms"))
}

/// Makes a handle compare, order and hash by the number that its `id` method gives.
macro_rules! by_id {
    ($handle:ty) => {
        impl PartialEq for $handle {
            fn eq(&self, other: &Self) -> bool {
                self.id() == other.id()
            }
        }
        impl Eq for $handle {}
        impl PartialOrd for $handle {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }
        impl Ord for $handle {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.id().cmp(&other.id())
            }
        }
        impl std::hash::Hash for $handle {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u32(self.id());
            }
        }
    };
}
pub(super) use by_id;
