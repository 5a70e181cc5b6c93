use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};

use super::{CANCELLED, Limits, TIMED_OUT, Turns, guarded, interim, once, run, run_until};
use crate::interpret::Generator;
use crate::term::testing::unknown;
use crate::term::{Domain, give_up};

static NEVER: AtomicBool = AtomicBool::new(false);

fn within(seconds: u64) -> Limits<'static> {
    Limits { jobs: 1, deadline: Instant::now() + Duration::from_secs(seconds), cancel: &NEVER }
}

fn hang() -> usize {
    loop {
        std::thread::park();
    }
}

#[test]
fn results_come_in_the_order_of_the_tasks() {
    let mut last = (0, 0);
    let limits = Limits { jobs: 3, ..within(60) };
    let results =
        run(limits, || (10, 5), |base, index| vec![base + index; 40_000], |done, total| last = (done, total));
    assert_eq!(results, (10..15).map(|value| Ok(vec![value; 40_000])).collect::<Vec<_>>());
    assert_eq!(last, (5, 5));
    assert!(run(limits, || ((), 0), |(), index| index, |_, _| ()).is_empty());
}

#[test]
fn a_task_that_fails_leaves_the_others_alone() {
    let task = |(): &(), index| match index {
        0 => hang(),
        1 => give_up("too hard"),
        2 => std::process::abort(),
        _ => index,
    };
    let results = run(within(3), || ((), 4), task, |_, _| ());
    assert_eq!(results[..2], [Err(TIMED_OUT.to_owned()), Err("too hard".to_owned())]);
    assert!(results[2].as_ref().is_err_and(|reason| reason.contains("memory")));
    assert_eq!(results[3], Ok(3));
}

#[test]
fn a_set_up_that_fails_gives_its_reason() {
    let setup = || -> ((), usize) { give_up("too large") };
    assert_eq!(run(within(60), setup, |(), index| index, |_, _| ()), [Err("too large".to_owned())]);
    assert_eq!(run(within(0), || ((), hang()), |(), index| index, |_, _| ()), [Err(TIMED_OUT.to_owned())]);
}

#[test]
fn a_run_can_be_cancelled() {
    let cancel = AtomicBool::new(true);
    assert_eq!(once(Limits { cancel: &cancel, ..within(60) }, hang), Err(CANCELLED.to_owned()));
}

#[test]
fn a_query_that_overruns_or_crashes_is_skipped() {
    let job = || {
        let spin = || (0..u64::MAX).map(std::hint::black_box).max();
        let overrun = guarded(Duration::from_millis(20), spin).map(|_| 0);
        let crash = guarded(Duration::from_secs(60), || -> i32 { std::process::abort() });
        [overrun, crash, guarded(Duration::from_secs(60), || 7)]
    };
    assert_eq!(once(within(60), job), Ok([None, None, Some(7)]));
}

#[test]
fn workers_nest_and_keep_their_terms() {
    let x = unknown("x", Domain::Real);
    let inner = || once(within(60), || ((x + 1) * (x - 1) - x * x).to_string());
    assert_eq!(once(within(60), inner), Ok(Ok("-1".to_owned())));
}

#[test]
fn a_worker_has_a_deep_stack_and_bounded_memory() {
    fn depth(n: u32) -> u32 {
        if n == 0 { 0 } else { std::hint::black_box(depth(n - 1)) + 1 }
    }
    assert_eq!(once(within(60), || depth(1_000_000)), Ok(1_000_000));
    assert_eq!(
        once(within(60), || std::hint::black_box(Vec::<u8>::new()).try_reserve(8 << 30).is_ok()),
        Ok(false)
    );
}

#[test]
fn an_interim_result_stands_unless_the_task_gives_another() {
    let task = |(): &(), index| {
        interim(&10);
        interim(&(20 + index));
        match index {
            0 => hang(),
            1 => std::process::abort(),
            _ => index,
        }
    };
    // The first task has had a whole turn by the time that the others end.
    let results = run_until(
        (within(60), Turns::Taken),
        || ((), 3),
        task,
        |results| results.iter().flatten().count() == 2,
    );
    assert_eq!(results, [Ok(20), Ok(21), Ok(2)]);
}

/// A fork keeps the name of its thread, so it can be found even if it never came to run.
#[cfg(target_os = "linux")]
fn living(name: &str) -> Vec<String> {
    let processes = std::fs::read_dir("/proc").unwrap().flatten();
    let lines = processes.filter_map(|process| std::fs::read_to_string(process.path().join("stat")).ok());
    lines.filter(|line| line.contains(&format!("({name}) ")) && !line.contains(") Z ")).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn runs_that_are_cut_off_at_random_moments_leave_no_process() {
    let name = format!("cut-{}", std::process::id());
    let cut_off = |seed| {
        let mut generator = Generator::seed_from_u64(seed);
        for round in 0..500 {
            // Most end around a fork. A few last until tasks, which have workers of their own, take turns.
            let (tasks, longest) = if round % 50 == 0 { (4, 200_000) } else { (1, 2_000) };
            let deadline = Instant::now() + Duration::from_micros(generator.random_range(0..longest));
            let limits = Limits { deadline, ..within(0) };
            let results = run(limits, || ((), tasks), |(), _| once(within(600), hang), |_, _| ());
            assert!(results.iter().all(|result| *result == Err(TIMED_OUT.to_owned())), "{results:?}");
        }
    };
    std::thread::scope(|scope| {
        for seed in 0..4 {
            let thread = std::thread::Builder::new().name(name.clone());
            thread.spawn_scoped(scope, move || cut_off(seed)).unwrap();
        }
    });
    let deadline = Instant::now() + Duration::from_secs(30);
    while !living(&name).is_empty() {
        assert!(Instant::now() < deadline, "{:#?}", living(&name));
        std::thread::sleep(Duration::from_millis(20));
    }
}
