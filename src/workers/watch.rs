//! Survives a solver that crashes or ignores its budget. A task notes the number of each query in memory that
//! it shares with the coordinator. If it dies during one, it is run again with that query skipped.

use std::cell::RefCell;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::time::Duration;

/// The number of the query that a task is in, or 0.
#[derive(Clone, Copy)]
pub struct Note(&'static AtomicU64);

impl Note {
    /// Notes that forked processes share with this one.
    pub fn shared(count: usize) -> Option<Vec<Self>> {
        let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
        // SAFETY: the mapping is aligned, zeroed and large enough, and is never unmapped.
        let notes = unsafe {
            let memory = libc::mmap(null_mut(), count.max(1) * size_of::<AtomicU64>(), access, flags, -1, 0);
            (memory != libc::MAP_FAILED)
                .then(|| std::slice::from_raw_parts(memory.cast::<AtomicU64>(), count))
        };
        Some(notes?.iter().map(Self).collect())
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

/// Has this process killed once it has used so much more processor time. Zero calls that off.
fn die_after(time: Duration) {
    let it_value = libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros().into() };
    let timer = libc::itimerval { it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 }, it_value };
    // SAFETY: `timer` is valid for the call.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, null_mut()) };
}
