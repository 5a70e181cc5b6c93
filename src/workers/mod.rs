//! Runs tasks in processes that can be killed, so that a deadline holds whatever a solver does.
//!
//! The caller forks a coordinator, which runs the shared set-up and then forks one process for each task.
//! Every task starts from the same memory, so its result depends neither on the order nor on `jobs`.

mod channel;
mod coordinator;
mod os;
mod process;
#[cfg(test)]
mod tests;
mod watch;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use channel::Message;
use coordinator::Work;
pub use coordinator::{caught, interim};
pub use os::end_with_parent;
use process::Process;
pub(super) use watch::guarded;

/// How often the caller looks at the flag that cancels.
const CANCEL_CHECK: Duration = Duration::from_millis(20);

/// Why a task has no result, if the deadline is the cause.
pub const TIMED_OUT: &str = "the time limit was reached";
const CANCELLED: &str = "the run was cancelled";
/// How that reason begins after a panic, and after a crash.
pub const INTERNAL_ERROR: &str = "internal error";
pub const CRASHED: &str = "the worker crashed";

/// Whether a slow task pauses for those that wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turns {
    Taken,
    None,
}

#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The most tasks that run at once.
    pub jobs: usize,
    pub deadline: Instant,
    pub cancel: &'a AtomicBool,
}

/// The result of each task, or why it has none. `setup` gives what the tasks share, and their number.
/// If `setup` itself does not finish, there is one entry, which says why.
pub fn run<S, T: Serialize + DeserializeOwned>(
    limits: Limits,
    setup: impl FnOnce() -> (S, usize),
    task: impl Fn(&S, usize) -> T,
    mut progress: impl FnMut(usize, usize),
) -> Vec<Result<T, String>> {
    run_until((limits, Turns::Taken), setup, task, |results| {
        progress(results.iter().flatten().count(), results.len());
        false
    })
}

/// The same, but the tasks that are left count as timed out once the results so far are enough.
pub fn run_until<S, T: Serialize + DeserializeOwned>(
    (limits, turns): (Limits, Turns),
    setup: impl FnOnce() -> (S, usize),
    task: impl Fn(&S, usize) -> T,
    mut are_enough: impl FnMut(&[Option<Result<T, String>>]) -> bool,
) -> Vec<Result<T, String>> {
    let prepare = Box::new(|| {
        let (shared, count) = setup();
        let work: Work = Box::new(move |index| channel::encode(&task(&shared, index)));
        (work, count)
    });
    let mut coordinator =
        match Process::start(Box::new(|sender| coordinator::run(limits, turns, prepare, &sender))) {
            Ok(process) => process,
            Err(reason) => return vec![Err(reason)],
        };
    let (mut results, mut done): (Vec<Option<Result<T, String>>>, _) = (vec![None], 0);
    let mut interims = BTreeMap::new();
    let reason = loop {
        while let Some(message) = coordinator.receiver.next() {
            match message {
                Message::Tasks(count) => results = (0..count).map(|_| None).collect(),
                Message::Interim(index, bytes) => drop(interims.insert(index, bytes)),
                Message::Done(index, result) => {
                    results[index] = Some(result.and_then(|bytes| channel::decode(&bytes)));
                    done += 1;
                }
            }
        }
        process::beat();
        let left = limits.deadline.saturating_duration_since(Instant::now());
        if are_enough(&results) || done == results.len() || left.is_zero() {
            break TIMED_OUT.to_owned();
        } else if limits.cancel.load(Ordering::Relaxed) {
            break CANCELLED.to_owned();
        } else if coordinator.receiver.is_closed() {
            break coordinator.end();
        }
        channel::receive(vec![&mut coordinator.receiver], left.min(CANCEL_CHECK));
    };
    for (index, bytes) in interims {
        if !matches!(results[index], Some(Ok(_))) {
            results[index] = Some(channel::decode(&bytes));
        }
    }
    results.into_iter().map(|result| result.unwrap_or_else(|| Err(reason.clone()))).collect()
}

/// The same, where the number of tasks is known beforehand. There is always one entry for each.
pub fn each<S, T: Serialize + DeserializeOwned>(
    limits: Limits,
    count: usize,
    setup: impl FnOnce() -> S,
    task: impl Fn(&S, usize) -> T,
    progress: impl FnMut(usize, usize),
) -> Vec<Result<T, String>> {
    match run(limits, || (setup(), count), task, progress) {
        results if results.len() == count => results,
        mut results => {
            let reason = results.pop().and_then(Result::err).unwrap_or_default();
            (0..count).map(|_| Err(reason.clone())).collect()
        }
    }
}

/// One job in a worker of its own.
pub fn once<T: Serialize + DeserializeOwned>(limits: Limits, job: impl Fn() -> T) -> Result<T, String> {
    run(limits, || ((), 1), |(), _| job(), |_, _| ()).swap_remove(0)
}
