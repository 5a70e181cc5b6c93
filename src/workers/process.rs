//! A forked copy of this process that cannot outlive it. It leads a process group, which holds whatever
//! it starts and ends with it.

use std::io::PipeWriter;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustix::process::{Pid, Signal, WaitOptions, kill_process_group, waitpid};

use super::channel::{Receiver, Sender};
use super::os;
use crate::smt;

/// Terms are walked by recursion. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;
/// How much a worker's address space may grow.
const MEMORY_LIMIT: u64 = 2 << 30;

static IS_WORKER: AtomicBool = AtomicBool::new(false);

/// Keeps the workers going, unless this process is one of them.
pub fn beat() {
    if !IS_WORKER.load(Relaxed) {
        os::beat();
    }
}

/// What a forked process does. It is boxed, so that the code around it is compiled once.
type Body<'a> = Box<dyn FnOnce(Sender) + 'a>;

pub struct Process {
    /// None once it has been waited for.
    id: Option<Pid>,
    pub receiver: Receiver,
}

impl Process {
    /// Forks. The copy has only the calling thread, with that thread's terms.
    pub fn start(body: Body) -> Result<Self, String> {
        let failure = |error| format!("no worker process could be started: {error}");
        let (reader, writer) = std::io::pipe().map_err(failure)?;
        beat();
        // SAFETY: the copy takes no lock that another thread may hold: the C library resets the allocator's,
        // Z3 is idle, and workers neither print nor log.
        match smt::while_idle(|| unsafe { os::fork() }).map_err(failure)? {
            None => work(writer, body),
            id => Ok(Self { id, receiver: Receiver::new(reader) }),
        }
    }

    /// Kills it and all that it has started, and says what it died of if it was dead already.
    pub fn end(&mut self) -> String {
        // The group is ours until its leader is waited for.
        if let Some(id) = self.id {
            let _ = kill_process_group(id, Signal::KILL);
        }
        let wait = |id| rustix::io::retry_on_intr(|| waitpid(Some(id), WaitOptions::empty())).ok().flatten();
        match self.id.take().and_then(wait).and_then(|(_, status)| status.terminating_signal()) {
            Some(libc::SIGABRT | libc::SIGKILL) => "the worker ran out of memory, or was killed".to_owned(),
            Some(signal) => format!("{} (signal {signal})", super::CRASHED),
            None => "the worker ended without an answer".to_owned(),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// The life of the copy.
fn work(pipe: PipeWriter, body: Body) -> ! {
    // egg logs, and the logger of a program that embeds this crate may have locks and files.
    log::set_max_level(log::LevelFilter::Off);
    // SAFETY: the copy never returns to the code that owns the other files.
    unsafe { os::isolate(&pipe) };
    let mut body = Some(|| body(Sender(pipe)));
    let mut run =
        || -> ! { os::exit(catch_unwind(AssertUnwindSafe(|| body.take().map(|body| body()))).is_err()) };
    if !IS_WORKER.swap(true, Relaxed) {
        os::limit_resources(STACK_SIZE as u64 + MEMORY_LIMIT);
        // A new thread would have a large stack too, but not this thread's terms. This returns only if there is none.
        let _ = catch_unwind(AssertUnwindSafe(|| stacker::grow(STACK_SIZE, || -> () { run() })));
    }
    run()
}
