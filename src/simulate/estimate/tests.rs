//! Estimates against known values.

use super::{Budget, Estimation, Outcome, estimate};
use crate::check::testing::system;
use crate::system::{Compare, System};

/// M/M/1 at load 1/2, which starts far from its steady state.
const QUEUE: &str = "
    var waiting: queue<real>;
    proc p0() { for i in 0..10 { enqueue(waiting, 0); } }
    proc Arrive() rate 1 { enqueue(waiting, now()); }
    proc Serve() rate 2 when len(waiting) > 0 { let arrived = dequeue(waiting); record response = now() - arrived; }";

const WALK: &str = "
    var n: nat = 1;
    proc Up() rate 2 when n > 0 { n += 1; }
    proc Down() rate 1 when n > 0 { n -= 1; record fall; }";

fn claim(model: &str, measure: &str) -> System {
    system(model, &format!("claim {measure} <= ?;"))
}

fn run(system: &System, budget: Budget) -> Estimation {
    estimate(&system.model, &[], &system.certificate.claims[0].measure, &budget)
}

fn quick(model: &str, measure: &str) -> Estimation {
    run(&claim(model, measure), Budget::of(1_000_000))
}

#[test]
fn about_95_in_100_intervals_cover_the_value() {
    const SEEDS: u64 = 50;
    let cases = [
        (QUEUE, "average(len(waiting))", 1.0, 400_000),
        (QUEUE, "mean(response)", 1.0, 400_000),
        (QUEUE, "quantile(response, 0.9)", 10f64.ln(), 400_000),
        (QUEUE, "frequency(response)", 1.0, 400_000),
        (WALK, "probability(n == 3 before n == 0)", 4.0 / 7.0, 50_000),
        (WALK, "total(1 until n == 0 || n == 3)", 5.0 / 7.0, 50_000),
    ];
    let mut covered = 0;
    for (model, measure, value, work) in cases {
        let system = claim(model, measure);
        let covers = |seed: &u64| {
            let estimation = run(&system, Budget { seed: *seed, ..Budget::of(work) });
            assert!(!estimation.contradicts(Compare::Eq, value), "{measure} with seed {seed}");
            estimation.estimate.is_some_and(|estimate| (estimate.ci95[0]..=estimate.ci95[1]).contains(&value))
        };
        let own = (0..SEEDS).filter(covers).count();
        assert!(own >= 42, "{measure}: {own} of {SEEDS}");
        covered += own;
    }
    assert!((274..=295).contains(&covered), "{covered} of 300");
}

#[test]
fn a_wrong_bound_is_contradicted_on_its_own_side_only() {
    for (model, measure, value) in [
        (QUEUE, "average(len(waiting))", 1.0),
        (QUEUE, "quantile(response, 0.5)", 2f64.ln()),
        (WALK, "probability(n == 3 before n == 0)", 4.0 / 7.0),
        (WALK, "total(fall until n == 0 || n == 3)", 5.0 / 7.0),
    ] {
        let estimation = quick(model, measure);
        assert!(estimation.contradicts(Compare::Le, 0.7 * value), "{measure}");
        assert!(estimation.contradicts(Compare::Ge, 1.3 * value), "{measure}");
        assert!(
            !estimation.contradicts(Compare::Le, 1.3 * value)
                && !estimation.contradicts(Compare::Ge, 0.7 * value)
        );
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for system in [claim(QUEUE, "quantile(response, 0.9)"), claim(WALK, "probability(n == 0 within 1)")] {
        let [one, many] = [1, 3].map(|jobs| run(&system, Budget { jobs, ..Budget::of(300_000) }));
        assert_eq!((one.estimate.unwrap(), one.events), (many.estimate.unwrap(), many.events));
    }
}

#[test]
fn an_average_follows_the_clock_within_a_step() {
    let model = "proc p0() { post(Tick, dirac(2)); } proc Tick() { post(Tick, dirac(2)); }";
    for (measure, value) in
        [("next(Tick) - now()", 1.0), ("(now() % 2)^2", 4.0 / 3.0), ("now() % 2 > 1.5", 0.25)]
    {
        let mean = quick(model, &format!("average({measure})")).estimate.unwrap().mean;
        assert!((mean / value - 1.0).abs() < 0.03, "{measure}: {mean}");
    }
}

#[test]
fn runs_that_settle_in_different_regimes_are_averaged() {
    let model = "var high: nat; proc p0() { high ~ bernoulli(1/4); } proc Tick() rate 1 { skip; }";
    let [low, high] = quick(model, "average(high)").estimate.unwrap().ci95;
    assert!(0.0 < low && low < 0.25 && 0.25 < high && high < 0.7, "{low} to {high}");
}

#[test]
fn what_has_no_value_gets_no_estimate() {
    let outcome = |model: &str, measure| {
        let estimation = quick(model, measure);
        assert!(estimation.estimate.is_none(), "{measure}");
        estimation.outcome
    };
    let overloaded = QUEUE.replace("rate 1", "rate 3");
    assert!(
        matches!(outcome(&overloaded, "mean(response)"), Outcome::Drifting([early, late]) if early < late)
    );
    assert!(matches!(outcome(WALK, "average(n)"), Outcome::Stuck));
    assert!(matches!(outcome(WALK, "total(1 until n < 0)"), Outcome::Censored(_)));
    assert!(matches!(outcome(QUEUE, "mean(response > 100)"), Outcome::Unseen(None)));
    let rare = outcome(QUEUE, "probability(len(waiting) > 60 within 1)");
    assert!(matches!(rare, Outcome::Unseen(Some(most)) if 0.0 < most && most < 1e-3));
    let stalled = "proc p0() { post(P, dirac(0)); } proc P() { post(P, dirac(0)); }";
    assert!(matches!(outcome(stalled, "average(1)"), Outcome::StandsStill(0.0)));
}

#[test]
fn runs_that_escape_count_as_misses_only_if_hits_have_died_down() {
    let escaping = run(&claim(WALK, "probability(n == 0)"), Budget::of(5_000_000));
    let [low, high] = escaping.estimate.unwrap().ci95;
    assert!(low < 0.5 && 0.5 < high && high < 0.6, "{low} to {high}");
    assert!(!escaping.contradicts(Compare::Ge, 1.0));
    let slow = "var hit: bool; proc Try() rate 1 { prob 1/1000 { hit := true; } }";
    assert_eq!(quick(slow, "probability(hit)").estimate.unwrap().ci95[1], 1.0);
}
