//! What a run of the prover may spend, and what it does beside judging.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::by_states::Solved;
use crate::solve::Settings;
use crate::workers::Limits;

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Options<'a> {
    pub deadline: Instant,
    pub jobs: usize,
    pub solver: Settings,
    /// How often what is still open is tried again with larger budgets.
    pub retries: u32,
    /// Whether runs are simulated, to see if they reach a counterexample.
    pub traces: bool,
    /// How long the interpreter tries the obligations, as a multiple of the default. At 0 it does not.
    pub second_look: u32,
    /// A second solver and its arguments, to put all the queries of a proof to.
    pub recheck: Option<Vec<String>>,
    pub cancel: &'a AtomicBool,
    /// Told how many obligations are done, and how many there are.
    pub progress: &'a dyn Fn(usize, usize),
    /// Told what a proof state by state is doing, and how many states it has listed.
    pub listing: &'a dyn Fn(&str, usize),
    pub solved: Solved,
}

impl Options<'_> {
    pub fn within(timeout: Duration) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);
        Self {
            deadline: Instant::now() + timeout.min(LONGEST),
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            solver: Settings::default(),
            retries: 2,
            traces: true,
            second_look: 1,
            recheck: None,
            cancel: &NEVER,
            progress: &|_, _| {},
            listing: &|_, _| {},
            solved: Solved::default(),
        }
    }

    pub fn limits(&self) -> Limits<'_> {
        Limits { jobs: self.jobs, deadline: self.deadline, cancel: self.cancel }
    }
}
