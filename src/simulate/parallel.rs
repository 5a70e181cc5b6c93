//! Numbered tasks on several threads, with their results in order. Only the results in flight are held in memory.

use std::sync::mpsc;
use std::thread;

const STACK_SIZE: usize = 64 << 20;
const THREAD_LIMIT: u64 = 256;
/// The results that a thread may be ahead.
const LEAD: usize = 16;

/// Gives the results of `count` tasks to `take`, for as long as it returns true. Each thread works with a tool of
/// its own. The caller's thread does the share of any that cannot be started, and with one job none is.
pub fn in_order<Tool, T: Send>(
    count: u64,
    jobs: usize,
    make_tool: impl Fn() -> Tool + Sync,
    task: impl Fn(&mut Tool, u64) -> T + Sync,
    mut take: impl FnMut(T) -> bool,
) {
    let jobs = (jobs as u64).clamp(1, count.clamp(1, THREAD_LIMIT));
    let (make_tool, task) = (&make_tool, &task);
    thread::scope(|scope| {
        let start = |job: u64| {
            let (sender, receiver) = mpsc::sync_channel(LEAD);
            let work = move || {
                let mut tool = make_tool();
                (job..count)
                    .step_by(jobs as usize)
                    .try_for_each(|number| sender.send(task(&mut tool, number)).ok())
            };
            thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).ok().map(|_| receiver)
        };
        let receivers: Vec<_> = (0..jobs).map(|job| if jobs > 1 { start(job) } else { None }).collect();
        let mut own_tool = None;
        for (number, receiver) in (0..count).zip(receivers.iter().cycle()) {
            let result = match receiver {
                Some(receiver) => receiver.recv().ok(),
                None => Some(task(own_tool.get_or_insert_with(make_tool), number)),
            };
            if !result.is_some_and(&mut take) {
                break;
            }
        }
    });
}
