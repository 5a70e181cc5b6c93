//! A forked copy of this process that cannot outlive it. It leads a process group, which holds whatever
//! it starts and ends with it.

use std::ffi::c_int;
use std::os::fd::AsRawFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, Ordering::Relaxed};

use super::channel::{Receiver, Sender};
use crate::smt;

/// Terms are walked by recursion. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;
/// How much a worker's address space may grow.
const MEMORY_LIMIT: u64 = 2 << 30;

static PARENT: AtomicI32 = AtomicI32::new(0);
static IS_WORKER: AtomicBool = AtomicBool::new(false);

pub struct Process {
    /// None once it has been waited for.
    id: Option<libc::pid_t>,
    pub receiver: Receiver,
}

impl Process {
    /// Forks. The copy has only the calling thread, with that thread's terms.
    pub fn start(body: impl FnOnce(&mut Sender)) -> Result<Self, String> {
        let failure = |error| format!("no worker process could be started: {error}");
        let (reader, writer) = std::io::pipe().map_err(failure)?;
        let parent = std::process::id() as libc::pid_t;
        // SAFETY: the copy takes no lock that another thread may hold: the C library resets the allocator's,
        // Z3 is idle, and workers do not print.
        match smt::while_idle(|| unsafe { libc::fork() }) {
            -1 => Err(failure(std::io::Error::last_os_error())),
            0 => {
                tie_to(parent);
                let mut sender = Sender(isolated(writer));
                let mut body = Some(body);
                let mut run = || {
                    let ended = catch_unwind(AssertUnwindSafe(|| body.take().map(|body| body(&mut sender))));
                    // SAFETY: ends the copy without running the destructors of what belongs to the parent.
                    unsafe { libc::_exit(c_int::from(ended.is_err())) }
                };
                if !IS_WORKER.swap(true, Relaxed) {
                    limit_resources();
                    on_large_stack(&mut run);
                }
                run();
                std::process::abort()
            }
            id => {
                // SAFETY: a plain system call. The copy makes it too, and whichever comes first counts.
                unsafe { libc::setpgid(id, id) };
                Ok(Self { id: Some(id), receiver: Receiver::new(reader) })
            }
        }
    }

    /// Sends a signal to it and to all that it has started.
    pub fn signal(&self, signal: c_int) {
        if let Some(id) = self.id {
            // SAFETY: the group is ours, since its leader has not been waited for.
            unsafe { libc::kill(-id, signal) };
        }
    }

    /// Kills it, and says what it died of if it was dead already.
    pub fn end(&mut self) -> String {
        self.signal(libc::SIGKILL);
        let mut status = 0;
        if let Some(id) = self.id.take() {
            let is_interrupted = || std::io::Error::last_os_error().kind() == std::io::ErrorKind::Interrupted;
            // SAFETY: `status` is valid for the call.
            while unsafe { libc::waitpid(id, &mut status, 0) } < 0 && is_interrupted() {}
        }
        match libc::WTERMSIG(status) {
            libc::SIGABRT | libc::SIGKILL => "the worker ran out of memory, or was killed".to_owned(),
            0 => "the worker ended without an answer".to_owned(),
            signal => format!("the worker crashed (signal {signal})"),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// Makes this process lead a group, and kill that group when `parent` dies. The death is signalled by
/// SIGCONT, since a paused process handles no other signal.
fn tie_to(parent: libc::pid_t) {
    extern "C" fn end_if_orphaned(_: c_int) {
        // SAFETY: both calls are allowed in a signal handler.
        unsafe {
            if libc::getppid() != PARENT.load(Relaxed) {
                libc::kill(-libc::getpid(), libc::SIGKILL);
            }
        }
    }
    PARENT.store(parent, Relaxed);
    // SAFETY: plain system calls, with a handler of the right type and an initialised set.
    unsafe {
        libc::setpgid(0, 0);
        libc::signal(libc::SIGCONT, end_if_orphaned as extern "C" fn(c_int) as libc::sighandler_t);
        // An orphaned group with a paused member gets SIGHUP first, which must not end the leader alone.
        libc::signal(libc::SIGHUP, end_if_orphaned as extern "C" fn(c_int) as libc::sighandler_t);
        libc::signal(libc::SIGPROF, libc::SIG_DFL);
        let mut none = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        libc::sigprocmask(libc::SIG_SETMASK, &none, null_mut());
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGCONT);
    }
    end_if_orphaned(0);
}

/// Closes every file but the pipe, and points the standard streams nowhere. A debug build keeps stderr.
fn isolated(pipe: std::io::PipeWriter) -> std::io::PipeWriter {
    let kept = pipe.as_raw_fd();
    // SAFETY: the objects that own the closed files are never used or dropped in this process.
    unsafe {
        let null = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        for stream in (0..if cfg!(debug_assertions) { 2 } else { 3 }).filter(|stream| *stream != kept) {
            libc::dup2(null, stream);
        }
        for (first, last) in [(3, kept - 1), (3.max(kept + 1), c_int::MAX)] {
            if first <= last && libc::syscall(libc::SYS_close_range, first, last, 0) != 0 {
                (first..=last.min(1024)).for_each(|file| _ = libc::close(file));
            }
        }
    }
    pipe
}

/// Caps the memory, and turns core dumps off.
fn limit_resources() {
    let statistics = std::fs::read_to_string("/proc/self/statm").unwrap_or_default();
    let pages: Option<u64> = statistics.split(' ').next().and_then(|pages| pages.parse().ok());
    // SAFETY: the limits are valid for the calls.
    unsafe {
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        if let (Some(pages), 0) = (pages, libc::getrlimit(libc::RLIMIT_AS, &mut limit)) {
            let used = pages * libc::sysconf(libc::_SC_PAGESIZE) as u64;
            limit.rlim_cur = limit.rlim_cur.min(used + STACK_SIZE as u64 + MEMORY_LIMIT);
            libc::setrlimit(libc::RLIMIT_AS, &limit);
        }
    }
}

/// Moves to a large stack, and returns only if there is none to be had. A new thread would have a large
/// stack too, but not this thread's terms.
fn on_large_stack(mut body: &mut dyn FnMut()) {
    static BODY: AtomicPtr<()> = AtomicPtr::new(null_mut());
    extern "C" fn enter() {
        // SAFETY: `BODY` points into the frame that switched stacks, which stays as it is.
        unsafe { (*BODY.load(Relaxed).cast::<&mut dyn FnMut()>())() }
    }
    BODY.store((&raw mut body).cast(), Relaxed);
    // SAFETY: the context gets a fresh mapping as its stack, with a guard at the low end.
    unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_STACK;
        let stack = libc::mmap(null_mut(), STACK_SIZE, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
        let mut context: libc::ucontext_t = std::mem::zeroed();
        if stack != libc::MAP_FAILED && libc::getcontext(&mut context) == 0 {
            libc::mprotect(stack, 1 << 16, libc::PROT_NONE);
            context.uc_stack = libc::stack_t { ss_sp: stack, ss_flags: 0, ss_size: STACK_SIZE };
            libc::makecontext(&mut context, enter, 0);
            libc::setcontext(&context);
        }
    }
}
