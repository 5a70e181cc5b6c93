//! The timed events of a run: a heap for each procedure, and a tournament between their first events.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::interpret::{Mixed, Posted, Scalar};
use crate::system::ProcId;

/// A time as a float, which settles most comparisons.
#[derive(Clone, Copy)]
struct Approximate {
    time: f64,
    margin: f64,
}

impl Approximate {
    const NEVER: Self = Self { time: f64::INFINITY, margin: 0.0 };

    /// Whether it is the earlier of the two, if that is clear.
    #[inline(always)]
    fn precedes(self, other: Self) -> Option<bool> {
        let lead = other.time - self.time;
        // Two times that never come have no difference, and neither precedes.
        if lead.abs() <= self.margin + other.margin { None } else { Some(lead > 0.0) }
    }
}

pub struct Entry {
    due: Approximate,
    /// Counts the posts, to break ties.
    serial: u64,
    pub event: Posted<Mixed>,
}

impl Entry {
    /// A tie that cannot be decided falls to the serial here, and is noticed when one of the two fires.
    #[inline(always)]
    pub fn precedes(&self, other: &Self) -> bool {
        self.due.precedes(other.due).unwrap_or_else(|| self.precedes_closely(other))
    }

    #[inline(never)]
    fn precedes_closely(&self, other: &Self) -> bool {
        let order = self.event.when.order(&other.event.when).unwrap_or(Ordering::Equal);
        order.then(self.serial.cmp(&other.serial)).is_lt()
    }
}

/// The earliest is the greatest.
impl Ord for Entry {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.precedes(other) { Ordering::Greater } else { Ordering::Less }
    }
}

impl PartialOrd for Entry {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Entry {}

/// The procedure with the first event among some.
#[derive(Clone, Copy)]
struct Leader {
    due: Approximate,
    proc: ProcId,
}

const NOBODY: Leader = Leader { due: Approximate::NEVER, proc: ProcId::MAX };

pub struct Timetable {
    heaps: Vec<BinaryHeap<Entry>>,
    /// A complete binary tree. The root is node 1, and the second half has a leaf for each procedure.
    leaders: Vec<Leader>,
    posts: u64,
}

impl Timetable {
    pub fn new(procs: usize) -> Self {
        let heaps = (0..procs).map(|_| BinaryHeap::new()).collect();
        Self { heaps, leaders: vec![NOBODY; 2 * procs.next_power_of_two()], posts: 0 }
    }

    pub fn clear(&mut self) {
        self.heaps.iter_mut().for_each(BinaryHeap::clear);
        self.leaders.fill(NOBODY);
    }

    /// The events of a procedure, with the earliest first.
    #[inline(always)]
    pub fn of(&self, proc: ProcId) -> &[Entry] {
        self.heaps[proc].as_slice()
    }

    #[inline(always)]
    pub fn first(&self) -> Option<&Posted<Mixed>> {
        Some(&self.heaps.get(self.leaders[1].proc)?.peek()?.event)
    }

    /// The number of events that were ever posted.
    pub fn posts(&self) -> u64 {
        self.posts
    }

    /// Whether a procedure has an event that was among the first `posts`, or is due after `time`.
    pub fn lingers(&self, proc: ProcId, posts: u64, time: f64) -> bool {
        self.of(proc).iter().any(|entry| entry.serial <= posts || entry.due.time > time + entry.due.margin)
    }

    /// The one of these procedures whose event fires first.
    pub fn leader(&self, procs: Range<ProcId>) -> Option<ProcId> {
        let leaves = self.leaders.len() / 2;
        let (mut low, mut high, mut best) = (leaves + procs.start, leaves + procs.end, NOBODY);
        while low < high {
            if low % 2 == 1 {
                best = self.earlier(best, self.leaders[low]);
            }
            if high % 2 == 1 {
                best = self.earlier(best, self.leaders[high - 1]);
            }
            (low, high) = (low.div_ceil(2), high / 2);
        }
        (best.proc != NOBODY.proc).then_some(best.proc)
    }

    #[inline]
    pub fn push(&mut self, event: Posted<Mixed>) {
        let (proc, due) =
            (event.proc, Approximate { time: event.when.to_f64(), margin: event.when.margin() });
        self.posts += 1;
        self.heaps[proc].push(Entry { due, serial: self.posts, event });
        if self.of(proc)[0].serial == self.posts {
            self.replay(proc);
        }
    }

    /// Takes out the first event of a procedure.
    #[inline]
    pub fn pop(&mut self, proc: ProcId) -> Option<Posted<Mixed>> {
        let entry = self.heaps[proc].pop()?;
        self.replay(proc);
        Some(entry.event)
    }

    /// Takes out the events of a procedure at these positions, which descend.
    pub fn remove(&mut self, proc: ProcId, positions: impl Iterator<Item = usize>) {
        let mut entries = std::mem::take(&mut self.heaps[proc]).into_vec();
        for position in positions {
            entries.swap_remove(position);
        }
        self.heaps[proc] = entries.into();
        self.replay(proc);
    }

    /// Plays the matches of a procedure again, since its first event has changed.
    #[inline]
    fn replay(&mut self, proc: ProcId) {
        let mut node = self.leaders.len() / 2 + proc;
        let mut best = self.heaps[proc].peek().map_or(NOBODY, |first| Leader { due: first.due, proc });
        self.leaders[node] = best;
        while node > 1 {
            best = self.earlier(best, self.leaders[node ^ 1]);
            node /= 2;
            if best.proc != proc && best.proc == self.leaders[node].proc {
                break;
            }
            self.leaders[node] = best;
        }
    }

    #[inline(always)]
    fn earlier(&self, a: Leader, b: Leader) -> Leader {
        let closely = || self.of(a.proc)[0].precedes_closely(&self.of(b.proc)[0]);
        if a.due.precedes(b.due).unwrap_or_else(closely) { a } else { b }
    }
}
