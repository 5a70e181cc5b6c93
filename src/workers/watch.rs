//! Survives a solver that crashes or ignores its budget. A task notes the number of each query in memory that
//! it shares with the coordinator. If it dies during one, it is run again with that query skipped.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::time::Duration;

use super::os::{die_after, shared_counters};

/// The number of the query that a task is in, or 0.
#[derive(Clone, Copy)]
pub struct Note(&'static AtomicU64);

impl Note {
    /// Notes that forked processes share with this one.
    pub fn shared(count: usize) -> Option<Vec<Self>> {
        Some(shared_counters(count)?.iter().map(Self).collect())
    }

    /// The query during which the task died, if it did.
    pub fn take(self) -> Option<u64> {
        Some(self.0.swap(0, SeqCst)).filter(|query| *query != 0)
    }
}

struct Watch {
    note: Note,
    asked: u64,
    skipped: Vec<u64>,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Starts to watch the queries of this process.
pub fn begin(note: Note, skipped: Vec<u64>) {
    WATCH.set(Some(Watch { note, asked: 0, skipped }));
}

/// Stops watching: a process that a task forks must not write that task's note.
pub fn end() {
    WATCH.set(None);
}

/// Runs a query. None if it has crashed before, or has used more processor time than `allowance`.
pub fn guarded<T>(allowance: Duration, query: impl FnOnce() -> T) -> Option<T> {
    let watched = WATCH.with_borrow_mut(|watch| {
        let watch = watch.as_mut()?;
        watch.asked += 1;
        Some((watch.note, watch.asked, watch.skipped.contains(&watch.asked)))
    });
    match watched {
        None => Some(query()),
        Some((_, _, true)) => None,
        Some((note, number, false)) => {
            note.0.store(number, SeqCst);
            die_after(allowance);
            let answer = query();
            die_after(Duration::ZERO);
            note.0.store(0, SeqCst);
            Some(answer)
        }
    }
}
