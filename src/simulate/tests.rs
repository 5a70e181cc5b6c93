//! Runs against known means, and what searches and surveys find.

use super::{Batch, Limits, Plan, Summary, survey};
use crate::check::testing::system;
use crate::interpret::Breach;
use crate::system::{System, Value};

const QUEUE: &str = "
    param lambda, mu: real;
    var n: nat = 3;
    proc p0() { post_rate(Client, lambda); post_rate(Server, mu); }
    proc Client() { if n == 0 { post_rate(Server, mu); } n := n + 1; post_rate(Client, lambda); }
    proc Server() { n := n - 1; if n > 0 { post_rate(Server, mu); } }";

fn rates(lambda: u8, mu: u8) -> Vec<Value> {
    vec![Value::Number(lambda.into()), Value::Number(mu.into())]
}

fn summary(system: &System, params: &[Value], runs: u64, jobs: usize) -> Summary {
    let limits = Limits { events: 1000, time: f64::INFINITY, past_goal: false };
    let batch = Batch { runs, work: u64::MAX, jobs, keep: 10 };
    Plan { system, params, limits, seed: 1 }.run(batch, |_| {})
}

#[test]
fn each_distribution_has_its_mean() {
    for (distribution, mean) in [
        ("dirac(2)", 2.0),
        ("exp(4)", 0.25),
        ("uniform(1, 4)", 2.5),
        ("normal(20, 2)", 20.0),
        ("bernoulli(1/4)", 0.25),
        ("erlang(3, 2)", 1.5),
        ("uniform_int(1, 4)", 2.5),
        ("geometric(1/3)", 3.0),
        ("categorical(1, 0, 3, 0)", 1.5),
        ("binomial(10, 1/4)", 2.5),
        ("binomial(2^60, 1/4)", 2f64.powi(58)),
        ("binomial(10^15, 5.5e-16)", 0.55),
        ("poisson(3)", 3.0),
        ("gamma(1/2, 2)", 0.25),
        ("lognormal(1, 1/2)", 1.125f64.exp()),
        ("weibull(1/2, 3)", 6.0),
        ("pareto(3, 2)", 3.0),
        ("triangular(1, 2, 6)", 3.0),
    ] {
        let model =
            format!("var goal: nat; proc p0() {{ post(End, {distribution}); }} proc End() {{ goal := 1; }}");
        let [low, high] = summary(&system(&model, ""), &[], 10_000, 1).time.interval().unwrap();
        let width = high - low;
        assert!(
            width < 0.1 * mean && (low - width..=high + width).contains(&mean),
            "{distribution}: {low}, {high}"
        );
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let system = system(QUEUE, "reach n == 0;");
    let [one, many] = [1, 3].map(|jobs| summary(&system, &rates(1, 2), 2500, jobs));
    assert_eq!((one.events, one.time.interval(), &one.kept), (many.events, many.time.interval(), &many.kept));
    assert!((one.time.mean - 3.0).abs() < 0.3);
}

#[test]
fn decimal_delays_tie_as_in_the_language() {
    let model = "
        var ticks, goal: nat;
        proc p0() { post(Tick, dirac(0.1)); post(End, dirac(1)); }
        proc Tick() { ticks := ticks + 1; post(Tick, dirac(0.1)); }
        proc End() { goal := 1 + [ticks != 9 || peek() != now()]; }";
    assert_eq!(summary(&system(model, ""), &[], 1, 1).time.count, 1);
}

#[test]
fn a_number_beyond_floats_cuts_the_run_off() {
    let model =
        "var x: real = 2; proc p0() { post(P, dirac(1)); } proc P() { x := x * x; post(P, dirac(1)); }";
    assert_eq!(summary(&system(model, "reach x < 0;"), &[], 3, 1).outgrown, 3);
}

#[test]
fn the_first_breach_ends_the_batch() {
    let summary = summary(&system(QUEUE, "reach n == 0; invariant n < 8;"), &rates(1, 2), 5000, 2);
    assert!(matches!(summary.breach, Some((run, Breach::Invariant(_))) if run + 1 == summary.runs));
}

#[test]
fn a_survey_sees_a_queue_grow() {
    let system = system(QUEUE, "always reach n == 0;");
    let (stable, overloaded) = (survey(&system, &rates(1, 2)), survey(&system, &rates(2, 1)));
    assert_eq!((stable.reached, stable.growing), (1.0, vec![]));
    assert!(overloaded.reached < 0.5 && overloaded.growing == [0] && !overloaded.queue_grows);
}

#[test]
fn numbers_neither_underflow_to_zero_nor_guess_their_last_digits() {
    let run = |declaration, step, goal| {
        let model = format!(
            "var x: {declaration}; proc p0() {{ post(P, dirac(1)); }} proc P() {{ x := {step}; post(P, dirac(1)); }}"
        );
        summary(&system(&model, &format!("reach {goal};")), &[], 1, 1)
    };
    assert_eq!(run("real = 1", "x / 10", "x <= 0").max_events, 1);
    assert_eq!(run("int = 7", "x * 6364136223846793005 % 1000003", "x == 713398").time.mean, 3.0);
    assert_eq!(run("real = 1", "x * 3 + sqrt(2)", "x % 2 < 0").outgrown, 1);
    assert_eq!(run("real = 0", "x / 3 + 2/3", "x >= 1").outgrown, 1);
    assert_eq!(run("int = 2^52 - 2", "x % 3", "x == 2").time.mean, 1.0);
}

#[test]
fn ticks_tie_with_a_deadline_wherever_the_clock_starts() {
    for start in ["dirac(0)", "dirac(2^53)", "dirac(10^30)", "exp(1e-9)", "dirac(sqrt(2))"] {
        let model = format!(
            "var ticks: nat; var begun: real; var on_time: bool;
             proc p0() {{ post(Begin, {start}); }}
             proc Begin() {{ begun := now(); post(Deadline, dirac(200)); post(Tick, dirac(0.1)); }}
             proc Tick() {{ ticks += 1; if ticks < 2000 {{ post(Tick, dirac(0.1)); }} }}
             proc Deadline() {{ on_time := ticks == 1999 && now() - begun == 200; }}"
        );
        let system = system(
            &model,
            "reach on_time; invariant count(Tick) == 0 || next(Tick) == begun + (ticks + 1) / 10;",
        );
        let limits = Limits { events: 3000, time: f64::INFINITY, past_goal: false };
        let batch = Batch { runs: 1, work: u64::MAX, jobs: 1, keep: 0 };
        let summary = Plan { system: &system, params: &[], limits, seed: 1 }.run(batch, |_| {});
        assert_eq!(summary.time.count, 1, "{start}");
    }
}

#[test]
fn an_interval_holds_at_any_scale() {
    for (rate, mean) in [("1e-160", 1e160), ("1e200", 1e-200)] {
        let model = format!("var goal: nat; proc End() rate {rate} {{ goal := 1; }}");
        let [low, high] = summary(&system(&model, ""), &[], 1000, 1).time.interval().unwrap();
        assert!(0.8 * mean < low && 1.05 * low < high && high < 1.2 * mean, "{low} to {high}");
    }
}

#[test]
fn each_domain_is_owed() {
    for (body, message) in [
        ("m[k] := 1;", "the `nat` key is -1"),
        ("x := m[k];", "the `nat` key is -1"),
        ("x := front(q);", "`front` finds the queue empty"),
        ("enqueue(pairs, (1, k));", "a `nat` is given the value -1"),
        ("f(k);", "a `nat` is given the value -1"),
        ("x ~ categorical(1, k);", "the weight is -1"),
        ("x ~ categorical(0, k + 1);", "the sum of the weights is 0"),
        ("x ~ binomial(k, 1/2);", "the number of trials is -1"),
        ("x ~ poisson(k);", "the mean is -1"),
        ("x ~ gamma(k, 1);", "the shape is -1"),
        ("x ~ pareto(1, k);", "the scale is -1"),
        ("x ~ triangular(0, k, 1);", "the mode is -1"),
        ("post(Later, triangular(2 * k, k, k));", "which is negative"),
        ("x := k;", "the rate is -1"),
    ] {
        let model = format!(
            "var k: int = -1; var x: real; var m: map<nat, real>; var q: queue<real>; var pairs: queue<(real, nat)>;
             fn f(a: nat) {{ x := a; }}
             proc p0() {{ {body} }} proc Later() {{ skip; }} proc Source() rate x {{ skip; }}"
        );
        let breach = summary(&system(&model, ""), &[], 1, 1).breach;
        assert!(
            matches!(&breach, Some((_, Breach::Fault(fault))) if fault.message.contains(message)),
            "{body}: {breach:?}"
        );
    }
}
