//! The time and the memory that a listing may take.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::listing::Listing;
use super::obstacle::Obstacle;

/// The most that the listed states may take. Solving takes about twice as much again.
const BYTE_LIMIT: usize = 2_500_000_000;

pub struct Budget<'a> {
    pub began: Instant,
    pub deadline: Instant,
    pub cancel: &'a AtomicBool,
    pub jobs: usize,
    /// Told what is being done, and how many states are listed.
    pub progress: &'a dyn Fn(&str, usize),
}

impl Budget<'_> {
    pub fn is_over(&self) -> bool {
        Instant::now() >= self.deadline || self.cancel.load(Ordering::Relaxed)
    }

    /// Whether the next round may be the last for which there is time.
    pub(super) fn is_short(&self) -> bool {
        self.began.elapsed() > self.deadline.saturating_duration_since(self.began) / 6
    }

    pub(super) fn tell(&self, doing: &str, states: usize) {
        (self.progress)(doing, states);
    }

    /// Whether one more state may be listed. Fails once the time is up.
    pub(super) fn has_room(&self, listing: &Listing) -> Result<bool, Obstacle> {
        if listing.listed().is_multiple_of(64) && self.is_over() {
            return Err(Obstacle::stopped());
        }
        if listing.listed().is_multiple_of(1 << 14) {
            self.tell("listing", listing.listed());
        }
        Ok(listing.bytes() < BYTE_LIMIT)
    }
}
