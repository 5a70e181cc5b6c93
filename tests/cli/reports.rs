//! Faults that other simulators and provers have had. The first line of each model in `tests/cases/reports` says what
//! is right.

use crate::case::Case;
use crate::common::Ran;

fn run(name: &str, command: &str, flags: &str) -> Ran {
    let folder = Case::open(format!("tests/cases/reports/{name}/certs.des")).into_folder();
    folder.run(&format!("{command} model.des certs.des {flags}"))
}

#[test]
fn rational_times_and_large_integers_are_exact() {
    for (name, time) in [("tick-drift-invariant", 200.0), ("tick-drift-order", 200.0), ("past-2-to-53", 4.0)]
    {
        let report = run(name, "simulate", "--runs 3 --json").exits(0).json();
        assert_eq!(
            (&report["reached"], &report["time_to_goal"]["mean"]),
            (&3.into(), &time.into()),
            "{name}"
        );
    }
}

#[test]
fn estimates_that_mislead_come_with_a_warning() {
    run("backoff-infinite-mean", "simulate", "--param p=0.4 --seed 3").exits(0).says("simulate::heavy_tail");
    let light = run("backoff-infinite-mean", "simulate", "--param p=0.9 --seed 3").exits(0);
    assert!(!light.stderr.contains("heavy_tail"));
    run("clock-stands-still", "simulate", "--runs 2").says("it never left 0");
    run("exp-is-not-a-sample", "check", "").exits(0).says("let x ~ exp(rate);");
}

#[test]
fn size_alone_stops_nothing() {
    assert_eq!(run("many-pending", "simulate", "--runs 1 --json").exits(0).json()["events"], 100_000);
    run("large-array", "prove", "--param N=100000").exits(0);
}

#[test]
fn the_search_says_no_more_and_no_less_than_it_knows() {
    run("negative-normal-delay", "synth", "").exits(1).says("which is negative");
    let infinite = run("proved-but-may-be-false", "synth", "--time").exits(3).says("the claim is proved");
    assert!(!infinite.stderr.contains("may be false"));
    run("region-too-small", "synth", "--region --timeout 300").exits(0).says("may not be necessary");
}
