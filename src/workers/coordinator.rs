//! The process that forks the tasks, takes turns among slow ones, and restarts those that a query killed.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::channel::{self, Message, Sender};
use super::os;
use super::process::Process;
use super::watch::{self, Note};
use super::{INTERNAL_ERROR, Limits, Turns};
use crate::{simplify, smt};

/// The longest and the shortest time that a task runs while others wait.
const TURN: (Duration, Duration) = (Duration::from_secs(1), Duration::from_millis(20));
/// The most queries of one task that may be skipped.
const RESTART_LIMIT: usize = 12;

thread_local! {
    /// The task that this process does, and the way to its coordinator. It is never dropped, since a process that
    /// the task forks has closed that pipe already.
    static OUTLET: RefCell<Option<(usize, ManuallyDrop<Sender>)>> = const { RefCell::new(None) };
}

struct Task {
    index: usize,
    note: Note,
    /// Not 0 while its process must wait for its turn.
    pause: &'static AtomicU64,
    skipped: Vec<u64>,
    /// Its process, if it has been paused.
    paused: Option<Process>,
}

struct Running {
    task: Task,
    process: Process,
    since: Instant,
}

/// Does the task with this index, and gives its result as JSON.
pub type Work<'a> = Box<dyn Fn(usize) -> Result<Vec<u8>, String> + 'a>;

/// `setup` gives the work, and the number of tasks.
pub fn run<'a>(
    limits: Limits,
    turns: Turns,
    setup: Box<dyn FnOnce() -> (Work<'a>, usize) + 'a>,
    sender: &Sender,
) {
    watch::end();
    OUTLET.set(None);
    let prepared = caught(setup).and_then(|(work, count)| {
        let counters = Note::shared(count).zip(os::shared_counters(count));
        Ok((work, counters.ok_or("there is no memory for the workers")?))
    });
    let (work, (notes, pauses)) = match prepared {
        Ok(prepared) => prepared,
        Err(reason) => return sender.send(Message::Done(0, Err(reason))),
    };
    sender.send(Message::Tasks(notes.len()));
    if notes.len() > 1 {
        smt::create_context();
        simplify::compile_rules();
    }
    let jobs = limits.jobs.max(1);
    let rounds = u32::try_from(notes.len().div_ceil(jobs) + 1).unwrap_or(u32::MAX);
    let turn = (limits.deadline.saturating_duration_since(Instant::now()) / rounds).clamp(TURN.1, TURN.0);
    let tasks = notes.into_iter().enumerate().map(|(index, note)| Task {
        index,
        note,
        pause: &pauses[index],
        skipped: Vec::new(),
        paused: None,
    });
    let (mut waiting, mut running): (VecDeque<Task>, Vec<Running>) = (tasks.collect(), Vec::new());
    while !waiting.is_empty() || !running.is_empty() {
        while running.len() < jobs
            && let Some(mut task) = waiting.pop_front()
        {
            match task.proceed(&work) {
                Ok(process) => running.push(Running { task, process, since: Instant::now() }),
                Err(reason) => sender.send(Message::Done(task.index, Err(reason))),
            }
        }
        channel::receive(running.iter_mut().map(|one| &mut one.process.receiver).collect(), turn / 4);
        for mut one in std::mem::take(&mut running) {
            let mut is_done = false;
            while let Some(message) = one.process.receiver.next() {
                is_done = matches!(message, Message::Done(..));
                sender.send(message);
            }
            if is_done {
                continue;
            }
            if one.process.receiver.is_closed() {
                let cause = one.process.end();
                match one.task.note.take().filter(|_| one.task.skipped.len() < RESTART_LIMIT) {
                    Some(query) => {
                        one.task.skipped.push(query);
                        waiting.push_back(one.task);
                    }
                    None => sender.send(Message::Done(one.task.index, Err(cause))),
                }
            } else if turns == Turns::Taken && !waiting.is_empty() && one.since.elapsed() > turn {
                one.task.pause.store(1, Relaxed);
                waiting.push_back(Task { paused: Some(one.process), ..one.task });
            } else {
                running.push(one);
            }
        }
    }
}

impl Task {
    /// Resumes it, or starts it.
    fn proceed(&mut self, work: &Work) -> Result<Process, String> {
        self.pause.store(0, Relaxed);
        if let Some(process) = self.paused.take() {
            return Ok(process);
        }
        Process::start(Box::new(|sender| {
            os::pause_on(self.pause);
            OUTLET.set(Some((self.index, ManuallyDrop::new(sender))));
            watch::begin(self.note, self.skipped.clone());
            let result = caught(|| work(self.index)).and_then(|encoded| encoded);
            tell(|index| Message::Done(index, result));
        }))
    }
}

/// Within a task: gives a result, of the task's own type, that stands if the task times out or crashes later.
pub fn interim<T: Serialize>(result: &T) {
    if let Ok(bytes) = channel::encode(result) {
        tell(|index| Message::Interim(index, bytes));
    }
}

/// Sends a message about this process's task to its coordinator.
fn tell(message: impl FnOnce(usize) -> Message) {
    OUTLET.with_borrow(|outlet| {
        if let Some((index, sender)) = outlet {
            sender.send(message(*index));
        }
    });
}

/// The result, or the reason with which the work gave up or panicked.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        if let Some(reason) = cause.downcast_ref::<Box<str>>() {
            return reason.to_string();
        }
        let formatted = cause.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(cause.downcast_ref::<&str>().copied());
        format!("{INTERNAL_ERROR}: {}", message.unwrap_or("a panic"))
    })
}
