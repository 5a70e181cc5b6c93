//! All that is specific to an operating system. It needs POSIX. Linux adds a cap on memory, and a prompter end for
//! orphans.
//!
//! No worker is ever stopped by a signal, since a stopped process cannot notice that its parent has gone. A worker
//! that must wait reads that from shared memory, and sleeps in the handler of its own timer.

use std::ffi::c_int;
use std::io::{self, PipeWriter};
use std::os::fd::AsRawFd;
use std::process::Command;
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, AtomicPtr, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use rustix::process::{
    Pid, Resource, Rlimit, Signal, getpid, getppid, getrlimit, kill_process_group, setpgid, setrlimit,
};

/// How often a worker checks that it is still wanted, and that it is its turn.
const PULSE: Duration = Duration::from_millis(25);
/// After so many pulses without a heartbeat, the caller counts as suspended.
const SILENCE: u32 = 20;

static PARENT: AtomicI32 = AtomicI32::new(0);
/// Counted up by the caller while it waits, in memory that its workers share.
static HEARTBEAT: OnceLock<Option<&'static AtomicU64>> = OnceLock::new();
/// Null, or a shared counter that is not 0 while this process must wait for its turn.
static PAUSE: AtomicPtr<AtomicU64> = AtomicPtr::new(null_mut());

/// Counters, at 0, that processes forked from now on share with this one.
pub fn shared_counters(count: usize) -> Option<&'static [AtomicU64]> {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANON);
    // SAFETY: the mapping is aligned, zeroed and large enough, and is never unmapped.
    unsafe {
        let memory = libc::mmap(null_mut(), count.max(1) * size_of::<AtomicU64>(), access, flags, -1, 0);
        (memory != libc::MAP_FAILED).then(|| std::slice::from_raw_parts(memory.cast(), count))
    }
}

/// Tells the workers that their caller is running. A terminal's Ctrl-Z reaches only the caller.
pub fn beat() {
    if let Some(heartbeat) = HEARTBEAT.get_or_init(|| shared_counters(1)?.first()) {
        heartbeat.fetch_add(1, Relaxed);
    }
}

/// Has this process, and the programs that it starts, wait whenever the counter is not 0.
pub fn pause_on(counter: &'static AtomicU64) {
    PAUSE.store(std::ptr::from_ref(counter).cast_mut(), Relaxed);
}

/// Forks. The parent gets the copy's number, and the copy None. The copy leads a process group, which ends when the
/// parent does and pauses while the caller is suspended.
///
/// # Safety
/// The copy has only the calling thread, so it must take no lock that another thread may hold.
pub unsafe fn fork() -> io::Result<Option<Pid>> {
    let parent = getpid();
    // Signals wait until the copy has its own group and its handlers, so a terminal's Ctrl-Z cannot stop it either.
    let mask = block_signals();
    // SAFETY: the caller's promise.
    let id = unsafe { libc::fork() };
    let child = if id < 0 { Err(io::Error::last_os_error()) } else { Ok(Pid::from_raw(id)) };
    if let Ok(child) = child {
        // Both sides make the group, and whichever comes first counts.
        let _ = setpgid(child, child);
    }
    if id == 0 {
        tie_to(parent);
    } else {
        // SAFETY: a plain system call, with an initialised set.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &mask, null_mut()) };
    }
    child
}

/// Blocks all signals in this thread, and returns the set that was blocked before.
fn block_signals() -> libc::sigset_t {
    // SAFETY: plain system calls, which initialise both sets.
    unsafe {
        let (mut all, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        before
    }
}

/// Ends a copy without running the destructors of what belongs to its parent.
pub fn exit(has_failed: bool) -> ! {
    // SAFETY: a plain system call.
    unsafe { libc::_exit(c_int::from(has_failed)) }
}

fn tie_to(parent: Pid) {
    PARENT.store(parent.as_raw_nonzero().get(), Relaxed);
    let handlers: [(c_int, extern "C" fn(c_int)); 3] = [
        (libc::SIGALRM, on_pulse),
        // Says that the parent has died. It must not end the leader alone, and leave a solver behind.
        (libc::SIGHUP, end_if_orphaned),
        // The leader sends this to its group to pause a solver, and must itself stay awake.
        (libc::SIGTSTP, end_if_orphaned),
    ];
    // SAFETY: plain system calls, with handlers of the right type and an initialised set.
    unsafe {
        for (signal, handler) in handlers {
            libc::signal(signal, handler as libc::sighandler_t);
        }
        for inherited in [libc::SIGPROF, libc::SIGCHLD] {
            libc::signal(inherited, libc::SIG_DFL);
        }
        let mut none = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        libc::sigprocmask(libc::SIG_SETMASK, &none, null_mut());
    }
    signal_parents_death(Signal::HUP);
    set_timer(libc::ITIMER_REAL, PULSE, PULSE);
    end_if_orphaned(0);
}

fn signal_parents_death(_signal: Signal) {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_parent_process_death_signal(Some(_signal));
}

/// The handlers make only calls that are allowed in one.
extern "C" fn end_if_orphaned(_: c_int) {
    if Pid::as_raw(getppid()) != PARENT.load(Relaxed) {
        let _ = kill_process_group(getpid(), Signal::KILL);
    }
}

extern "C" fn on_pulse(_: c_int) {
    if must_wait() {
        let _ = kill_process_group(getpid(), Signal::TSTP);
        while must_wait() {
            std::thread::sleep(PULSE);
        }
        let _ = kill_process_group(getpid(), Signal::CONT);
    }
}

/// Whether it is another task's turn, or the caller is suspended. It is asked about once in each pulse.
fn must_wait() -> bool {
    static LAST: AtomicU64 = AtomicU64::new(0);
    static MISSED: AtomicU32 = AtomicU32::new(0);
    end_if_orphaned(0);
    let beats = HEARTBEAT.get().copied().flatten().map(|heartbeat| heartbeat.load(Relaxed));
    let is_silent = beats.is_some_and(|beats| LAST.swap(beats, Relaxed) == beats);
    let missed = if is_silent { MISSED.load(Relaxed).saturating_add(1) } else { 0 };
    MISSED.store(missed, Relaxed);
    // SAFETY: the pointer is null, or was made from a static reference.
    let pause = unsafe { PAUSE.load(Relaxed).as_ref() };
    missed > SILENCE || pause.is_some_and(|pause| pause.load(Relaxed) != 0)
}

fn set_timer(which: c_int, first: Duration, then: Duration) {
    let time =
        |time: Duration| libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ };
    let timer = libc::itimerval { it_interval: time(then), it_value: time(first) };
    // SAFETY: `timer` is valid for the call.
    unsafe { libc::setitimer(which, &timer, null_mut()) };
}

/// Has this process killed once it has used so much more processor time. Zero calls that off.
pub fn die_after(time: Duration) {
    set_timer(libc::ITIMER_PROF, time, Duration::ZERO);
}

/// Closes every file but the pipe, and points the standard streams nowhere. A debug build keeps stderr.
///
/// # Safety
/// The objects that own the closed files must never be used or dropped in this process.
pub unsafe fn isolate(pipe: &PipeWriter) {
    let kept = pipe.as_raw_fd();
    // SAFETY: the caller's promise.
    unsafe {
        let null = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        for stream in (0..if cfg!(debug_assertions) { 2 } else { 3 }).filter(|stream| *stream != kept) {
            libc::dup2(null, stream);
        }
        for (first, last) in [(3, kept - 1), (3.max(kept + 1), c_int::MAX)] {
            #[cfg(target_os = "linux")]
            if first <= last && libc::syscall(libc::SYS_close_range, first, last, 0) == 0 {
                continue;
            }
            (first..=last.min(1024)).for_each(|file| _ = libc::close(file));
        }
    }
}

/// Turns core dumps off. Where the system tells the size of the address space, lets it grow by `room` at most.
pub fn limit_resources(room: u64) {
    let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    let statistics = std::fs::read_to_string("/proc/self/statm").unwrap_or_default();
    if let Some(pages) = statistics.split(' ').next().and_then(|pages| pages.parse::<u64>().ok()) {
        // SAFETY: a plain library call.
        let cap = pages * unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as u64 + room;
        let limit = getrlimit(Resource::As);
        let _ = setrlimit(
            Resource::As,
            Rlimit { current: Some(limit.current.map_or(cap, |old| old.min(cap))), ..limit },
        );
    }
}

/// Has the program killed when this thread ends, where the system can. Elsewhere its own time limit ends it.
pub fn end_with_parent(command: &mut Command) {
    let tie = || {
        signal_parents_death(Signal::KILL);
        Ok(())
    };
    // SAFETY: it makes one plain system call.
    unsafe { std::os::unix::process::CommandExt::pre_exec(command, tie) };
}
