//! Estimates against known values.

use std::time::Instant;

use super::{Budget, Decision, Design, Estimation, Lag, Outcome, Quantity, compare, decide, estimate};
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

/// Whether the value lies within twice the interval's radius, which is less than this share of it.
fn is_near(estimation: &Estimation, value: f64, share: f64) -> bool {
    let is_near = |it: super::Estimate| {
        (it.mean - value).abs() <= 2.0 * it.radius() + 1e-9 && it.radius() < share * value
    };
    estimation.estimate.is_some_and(is_near)
}

#[test]
fn a_deadline_is_kept_exactly() {
    let unit = "var up: bool = true; proc Fail() rate 2 when up { up := false; record failure; }";
    let ticks = "var n: nat;
        proc p0() { record tick; post(Tick, dirac(0.1)); }
        proc Tick() { n += 1; record tick; post(Tick, dirac(0.1)); }";
    let survival = (-1f64).exp();
    for (model, measure, value) in [
        (unit, "probability(up at 0.5)", survival),
        (unit, "expected(now() * [!up] at 0.5)", 0.5 * (1.0 - survival)),
        (unit, "total(up within 0.5)", (1.0 - survival) / 2.0),
        (unit, "total(!up within 0.5)", 0.5 - (1.0 - survival) / 2.0),
        (unit, "total(failure within 0.5)", 1.0 - survival),
        (ticks, "expected(n at 0.3)", 3.0),
        (ticks, "total(tick within 0.3)", 3.0),
        (ticks, "total(n + now() within 0.25)", 0.2 + 0.25 * 0.25 / 2.0),
        (WALK, "probability(n == 2 before n == 0 within 1/3)", 2.0 / 3.0 * (1.0 - survival)),
    ] {
        let estimation = run(&claim(model, measure), Budget::of(200_000));
        assert!(is_near(&estimation, value, 0.05), "{measure}: {:?}", estimation.estimate);
    }
    let stalled = "proc p0() { post(P, dirac(0)); } proc P() { post(P, dirac(0)); }";
    assert!(matches!(quick(stalled, "expected(1 at 1)").outcome, Outcome::StandsStill(0.0)));
}

#[test]
fn each_run_weighs_the_same_whatever_its_pace() {
    let model = "var fast: nat; proc p0() { fast ~ bernoulli(1/2); } proc Tick() rate 1 + 9 * fast { record x = fast; }";
    let budget = Budget { runs: Some(400), events: Some(256), ..Budget::of(10_000_000) };
    assert!(is_near(&run(&claim(model, "average(fast)"), budget), 0.5, 0.15));
    let sparse = model.replace("record x = fast;", "prob 0.9 - 0.6 * fast { record x = fast; }");
    assert_eq!(run(&claim(&sparse, "quantile(x, 0.65)"), budget).estimate.unwrap().mean, 1.0);
}

#[test]
fn what_has_yet_to_happen_makes_runs_too_short() {
    let lag = |change: &str| {
        let model = format!(
            "var n: nat; var slow: bool; proc Ask() rate 1 {{ n += 1; record took = 1 + 9 * [slow]; }} {change}"
        );
        let estimation = quick(&model, "mean(took)");
        assert_eq!(matches!(estimation.outcome, Outcome::TooShort), estimation.lag.is_some(), "{change}");
        assert_eq!(estimation.contradicts(Compare::Ge, 5.0), estimation.lag.is_none(), "{change}");
        estimation.lag
    };
    assert!(matches!(
        lag("proc p0() { post(Age, dirac(1e6)); } proc Age() { slow := true; }"),
        Some(Lag::Rare(_))
    ));
    assert!(matches!(lag("proc Age() rate 1e-6 { slow := true; }"), Some(Lag::Rare(_))));
    assert!(matches!(lag("proc Look() rate 1 { if n > 1e6 { slow := true; } }"), Some(Lag::Threshold(_))));
    assert!(matches!(lag("proc Look() rate 1 { slow := now() % 2e6 > 1e6; }"), Some(Lag::Threshold(_))));
    // A serial number and a timer that is always reset are no such signs.
    assert_eq!(
        lag("proc Feed() rate 1 { cancel Bark; if n > 3 { post(Bark, dirac(30)); } } proc Bark() { skip; }"),
        None
    );
}

#[test]
fn a_queue_near_its_limit_gets_no_estimate_from_short_runs() {
    let model = "var n: nat; proc Arrive() rate 0.999 { n += 1; } proc Serve() rate 1 when n > 0 { n -= 1; }";
    for (seed, runs) in (0..6).zip([None, Some(1)].into_iter().cycle()) {
        let estimation = run(&claim(model, "average(n)"), Budget { seed, runs, ..Budget::of(1_000_000) });
        assert!(
            matches!(estimation.outcome, Outcome::TooShort | Outcome::Drifting(_)),
            "{:?}",
            estimation.outcome
        );
        assert_eq!(estimation.estimate, None);
    }
}

#[test]
fn a_heavy_tail_is_named_and_a_light_one_is_not() {
    for (law, is_heavy) in [("pareto(2.2, 1)", true), ("exp(6/11)", false)] {
        let model = format!(
            "var free: real;
             proc Arrive() rate 0.3 {{ let s ~ {law}; record wait = max(free - now(), 0); free := max(free, now()) + s; }}"
        );
        let estimation = run(&claim(&model, "mean(wait)"), Budget::of(3_000_000));
        assert_eq!(estimation.is_heavy, is_heavy, "{law}");
    }
}

#[test]
fn one_long_run_is_enough() {
    for (measure, value) in [("mean(response)", 1.0), ("quantile(response, 0.9)", 10f64.ln())] {
        let estimation = run(&claim(QUEUE, measure), Budget { runs: Some(1), ..Budget::of(1_000_000) });
        assert!(estimation.runs == 1 && is_near(&estimation, value, 0.1), "{:?}", estimation.estimate);
    }
}

fn decided(model: &str, claim: &str, risk: f64, budget: Budget) -> Decision {
    let system = system(model, &format!("claim {claim};"));
    decide(&system.model, &[], &system.certificate.claims[0], risk, &budget).1
}

/// Each bound is a hair on the wrong side of the truth, where a test is likeliest to err.
#[test]
fn a_test_errs_no_more_often_than_its_risk() {
    const SEEDS: u64 = 40;
    for (model, claim, work) in [
        (WALK, "probability(n == 3 before n == 0) <= 0.5714", 100_000),
        (WALK, "total(1 until n == 0 || n == 3) <= 0.7142", 100_000),
        (QUEUE, "mean(response) <= 0.9999", 400_000),
        (QUEUE, "quantile(response, 0.9) >= 2.3027", 400_000),
    ] {
        let decisions =
            (0..SEEDS).map(|seed| decided(model, claim, 0.1, Budget { seed, ..Budget::of(work) }));
        let wrong = decisions.filter(|decision| *decision == Decision::Holds).count();
        assert!(wrong <= 4, "{claim}: {wrong} of {SEEDS}");
    }
}

#[test]
fn a_test_decides_each_form_and_its_false_twin() {
    for (model, measure, [low, high]) in [
        (WALK, "probability(n == 3 before n == 0)", [0.55, 0.6]),
        (WALK, "total(1 until n == 0 || n == 3)", [0.68, 0.75]),
        (QUEUE, "quantile(response, 0.9)", [2.0, 2.6]),
    ] {
        let decided =
            |bound: String| decided(model, &format!("{measure} {bound}"), 0.01, Budget::of(5_000_000));
        assert_eq!(decided(format!("in [{low}, {high}]")), Decision::Holds, "{measure}");
        assert_eq!(decided(format!(">= {high}")), Decision::Violated, "{measure}");
        assert_eq!(decided(format!("<= {low}")), Decision::Violated, "{measure}");
    }
    let small = Budget::of(1_000_000);
    assert_eq!(decided(WALK, "total(1 until n < 0) <= 1e9", 0.01, small), Decision::Violated);
    assert_eq!(decided(QUEUE, "total(1 until false) >= 50", 0.01, small), Decision::Holds);
    assert_eq!(decided(QUEUE, "total(1 until false) <= 1e9", 0.01, small), Decision::Undecided);
    assert_eq!(decided(QUEUE, "mean(response > 100) <= 1e-6", 0.01, small), Decision::Undecided);
}

#[test]
fn a_deadline_ends_any_estimate() {
    for measure in ["mean(response)", "probability(len(waiting) > 1000)"] {
        let budget = Budget { deadline: Some(Instant::now()), ..Budget::of(u64::MAX / 4) };
        let estimation = run(&claim(QUEUE, measure), budget);
        assert!(estimation.timed_out && estimation.estimate.is_none(), "{measure}");
    }
}

#[test]
fn common_random_numbers_show_a_small_difference() {
    let timed = "var busy: bool; var line: queue<real>;
        fn start(since: real) { busy := true; post(Done, since, exp(2)); }
        proc Arrive() rate 1 { if busy { enqueue(line, now()); } else { start(now()); } }
        proc Done(since: real) {
          record response = now() - since;
          if len(line) > 0 { let t = dequeue(line); start(t); } else { busy := false; }
        }";
    for (model, measure, change) in [
        (QUEUE, "mean(response)", 1.0 / 1.02 - 1.0),
        (timed, "mean(response)", 1.0 / 1.02 - 1.0),
        (WALK, "probability(n == 2 before n == 0)", 2.02 / 3.02 - 2.0 / 3.0),
    ] {
        let systems = [model.to_owned(), model.replace("rate 2", "rate 2.02").replace("exp(2)", "exp(2.02)")];
        let systems = systems.map(|model| claim(&model, measure));
        let designs = [0, 1].map(|side| Design {
            model: &systems[side].model,
            params: &[],
            quantity: Quantity::Measure(&systems[side].certificate.claims[0].measure),
        });
        let found = compare(designs, &Budget::of(1_000_000));
        let (difference, alone) = (found.estimate.unwrap(), found.estimations[0].estimate.unwrap());
        assert!((difference.mean - change).abs() < 2.0 * difference.radius(), "{measure}: {difference:?}");
        assert!(difference.radius() < alone.radius() / 4.0, "{measure}: {difference:?} and {alone:?}");
    }
}
