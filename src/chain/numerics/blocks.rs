//! Work on fixed blocks of states. The blocks depend on the chain alone, so results are the same for any
//! number of threads.

use std::slice::{Chunks, ChunksMut};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// A smaller chain is one block, since a pass over it is done before a thread has started.
const LEAST_SPLIT: usize = 200_000;
/// Each border between blocks holds sweeps up: two blocks need a tenth more of them, and four a third more.
const BLOCKS: usize = 2;

#[derive(Clone, Copy)]
pub struct Blocks {
    /// The states in each block but the last.
    pub length: usize,
    threads: usize,
}

impl Blocks {
    pub fn new(states: usize, jobs: usize) -> Self {
        let count = if states < LEAST_SPLIT { 1 } else { BLOCKS };
        Blocks { length: states.div_ceil(count), threads: jobs.min(count) }
    }

    pub fn split(self, values: &[f64]) -> Chunks<'_, f64> {
        values.chunks(self.length)
    }

    pub fn split_mut(self, values: &mut [f64]) -> ChunksMut<'_, f64> {
        values.chunks_mut(self.length)
    }

    /// Does `work` on each part, and gives the results in order.
    pub fn map<Part, Output: Send>(
        self,
        parts: impl Iterator<Item = Part> + Send,
        work: impl Fn(Part) -> Output + Sync,
    ) -> Vec<Output> {
        if self.threads <= 1 {
            return parts.map(work).collect();
        }
        let queue = Mutex::new(parts.enumerate());
        let done = Mutex::new(Vec::new());
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || {
            while let Some((at, part)) = take() {
                let output = work(part);
                done.lock().unwrap_or_else(PoisonError::into_inner).push((at, output));
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads {
                // If the system has no thread to spare, this one does the work.
                let _ = thread::Builder::new().spawn_scoped(scope, drain);
            }
            drain();
        });
        let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        done.sort_by_key(|&(at, _)| at);
        done.into_iter().map(|(_, output)| output).collect()
    }

    pub fn add_scaled(self, sum: &mut [f64], factor: f64, term: &[f64]) {
        let parts = self.split_mut(sum).zip(self.split(term));
        self.map(parts, |(sum, term)| super::vectors::add_scaled(sum, factor, term));
    }
}
