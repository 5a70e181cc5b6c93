//! Obligations at hand-made states, against values that were worked out on paper.

use std::cmp::Ordering;

use super::rigorous::{Bounds, Branching, bounds};
use super::step::Question;
use super::{Finding, Violation, examine, expectation, reachable};
use crate::check::testing::system;
use crate::interpret::Scalar;
use crate::number::{Interval, Rat};
use crate::rules::obligations;
use crate::system::{Condition, Event, Form, Probe, RateSource, State, System, Value};

const QUEUE: &str = "
    param lambda, mu: real;
    assume lambda > 0 && mu > 0;
    var n: nat;
    proc p0() { post_rate(Client, lambda); }
    proc Client() { if n == 0 { post_rate(Server, mu); } n := n + 1; post_rate(Client, lambda); }
    proc Server() { n := n - 1; if n > 0 { post_rate(Server, mu); } }";
const BUSY: &str = "always reach n == 0; invariant count(Client) == 1 && count(Server) == [n > 0];";
const ASSISTANTS: &str = "H(r) = r; d(r) = 1; eps(r) = mu / (lambda + mu);";

/// A system with a probe that is being put together.
struct Place(System, Probe);

fn rat(text: &str) -> Rat {
    text.parse().unwrap()
}

fn numbers(text: &str) -> Vec<Value> {
    text.split_whitespace().map(|word| Value::Number(rat(word))).collect()
}

fn start(model: &str, certs: &str, params: &str) -> Place {
    let probe = Probe { params: numbers(params), state: None, winner: None, r: None, draws: Vec::new() };
    Place(system(model, certs), probe)
}

impl Place {
    fn vars(mut self, vars: &str) -> Self {
        self.1.state =
            Some(State { vars: numbers(vars), now: Rat::ZERO, events: Vec::new(), sources: Vec::new() });
        self
    }

    fn proc(&self, name: &str) -> usize {
        self.0.model.procs.iter().position(|proc| proc.name == name).unwrap()
    }

    fn event(mut self, name: &str, time: &str) -> Self {
        let event = Event { proc: self.proc(name), args: Vec::new(), time: rat(time) };
        self.1.state.as_mut().unwrap().events.push(event);
        self
    }

    fn source(mut self, name: &str, rate: &str) -> Self {
        let source = RateSource { proc: self.proc(name), args: Vec::new(), rate: rat(rate) };
        self.1.state.as_mut().unwrap().sources.push(source);
        self
    }

    fn winner(mut self, source: usize, time: &str) -> Self {
        self.1.winner = Some((source, rat(time)));
        self
    }

    fn r(mut self, r: &str) -> Self {
        self.1.r = Some(rat(r));
        self
    }

    /// The gravest finding among a condition's requirements.
    fn examine(&self, condition: Condition) -> Finding {
        let rank = |finding: &Finding| match finding {
            Finding::Outside => 0,
            Finding::Holds => 1,
            Finding::Unsure => 2,
            Finding::Suspected(_) => 3,
            Finding::Violated(_) => 4,
        };
        let own = obligations(&self.0).into_iter().filter(|it| it.condition == condition);
        let findings = own.flat_map(|it| it.requirements).map(|owed| examine(&self.0, &owed, &self.1));
        findings.rev().max_by_key(rank).unwrap()
    }

    /// Asks the certain bounds alone, which otherwise only check what floats suspect.
    fn certainly_drifts(&self) -> bool {
        let owed = obligations(&self.0).into_iter().find(|it| it.condition == Condition::B).unwrap();
        let Form::Drift(drift) = &owed.requirements[0].form else { panic!("B is a drift") };
        let mut place = super::place::Place::new(&self.0, &self.1, &[], Branching::default());
        let before = place.before_step(drift.witness.as_ref().unwrap()).unwrap();
        match bounds(&mut place, Question::Drift(drift), (Ordering::Greater, &before), 500_000).unwrap() {
            Bounds::Within(mean) => mean.order(&before).is_ok_and(Ordering::is_gt),
            Bounds::Infinite(_) => true,
        }
    }

    #[track_caller]
    fn holds(&self, condition: Condition) {
        let finding = self.examine(condition);
        assert!(matches!(finding, Finding::Holds), "{finding:?}");
    }

    #[track_caller]
    fn outside(&self, condition: Condition) {
        let finding = self.examine(condition);
        assert!(matches!(finding, Finding::Outside), "{finding:?}");
    }

    #[track_caller]
    fn violates(&self, condition: Condition) -> Violation {
        match self.examine(condition) {
            Finding::Violated(violation) => violation,
            finding => panic!("{finding:?}"),
        }
    }

    #[track_caller]
    fn has_mean(&self, witness: &str, expected: f64) {
        let estimate = expectation(&self.0, &obligations(&self.0), witness, &self.1).unwrap();
        assert!(
            (estimate.value - expected).abs() <= estimate.error + 1e-15,
            "{estimate:?} is not {expected}"
        );
        assert!(estimate.error <= 1e-5 * expected.abs(), "{estimate:?} is vague");
    }
}

fn queue(certs: &str, lambda: &str, mu: &str, n: &str) -> Place {
    start(QUEUE, &format!("{BUSY} {certs}"), &format!("{lambda} {mu}"))
        .vars(n)
        .source("Client", lambda)
        .source("Server", mu)
}

/// A state from which one body runs at once, with x = 0.
fn body(statements: &str, certs: &str) -> Place {
    let model = format!(
        "var x: real; var goal: nat;
         proc p0() {{ post(Step, dirac(0)); }}
         proc Step() {{ {statements} post(Step, exp(1)); }}"
    );
    start(&model, certs, "").vars("0 0").event("Step", "0")
}

#[test]
fn drift_of_a_queue_is_exact_and_tabulated() {
    let certs = format!("V = n; U = n; {ASSISTANTS}");
    queue(&certs, "1", "1", "2").holds(Condition::B);
    let violation = queue(&certs, "2", "1", "1").violates(Condition::B);
    assert_eq!(violation.message, "V rises by 1/3 on average in one step");
    assert_eq!(
        violation.details,
        [
            "V before the step: 1",
            "outcome                     probability  V after",
            "Client fires, n = 2         2/3          2",
            "Server fires, n = 0 (goal)  1/3          0",
            "E[V after] = 4/3 > 1",
        ]
    );
}

#[test]
fn premises_are_checked() {
    let certs = format!("V = n; U = n; {ASSISTANTS}");
    queue(&format!("assume lambda < mu; {certs}"), "2", "1", "2").outside(Condition::B);
    queue(&certs, "2", "1", "3/2").outside(Condition::B);
    queue(&certs, "2", "1", "2").source("Server", "1").outside(Condition::B);
    queue(&format!("exempt n <= 2; {certs}"), "2", "1", "2").outside(Condition::B);
    queue(&format!("invariant n <= 2; {certs}"), "2", "1", "2").outside(Condition::B);
    let pending = || start(QUEUE, &format!("{BUSY} {certs}"), "2 1").vars("2").source("Client", "2");
    pending().source("Server", "1/2").outside(Condition::B);
    pending().event("Server", "1").outside(Condition::B);
    pending().source("Server", "1").violates(Condition::B);
}

#[test]
fn conditions_on_one_state() {
    let good = queue(&format!("V = n; U = n; W = now() + n / (mu - lambda); {ASSISTANTS}"), "1", "3", "2");
    for condition in
        [Condition::A, Condition::Ca, Condition::Cb, Condition::Time, Condition::Defined, Condition::Progress]
    {
        good.holds(condition);
    }
    let bad = queue(&format!("V = n - 2; U = n / 2; W = now() + n / mu; {ASSISTANTS}"), "1", "3", "2");
    for condition in [Condition::A, Condition::Ca, Condition::Cb, Condition::Time] {
        bad.violates(condition);
    }
    bad.r("1/2").outside(Condition::Cb);
    start(QUEUE, "reach n == 0;", "1 1").vars("1").violates(Condition::Progress);
    start(QUEUE, "reach n == 0; d(r) = r; eps(r) = 1;", "1 1").r("0").violates(Condition::Cb);
    start(QUEUE, "reach n == 0; d(r) = r; eps(r) = 1;", "1 1").r("1").holds(Condition::Cb);
}

#[test]
fn per_procedure_witnesses_are_read_after_the_dequeue() {
    let offset = format!("at Client {{ V = n + 2; U = 1; }} at Server {{ V = n; U = 1; }} {ASSISTANTS}");
    queue(&offset, "1", "1", "2").winner(0, "1").holds(Condition::B);
    let plain = format!("at _ {{ V = n; U = n; }} {ASSISTANTS}");
    queue(&plain, "1", "1", "2").winner(1, "1").holds(Condition::B);
    assert_eq!(queue(&plain, "1", "1", "2").winner(0, "1").violates(Condition::B).proc, Some(0));
    queue(&plain, "1", "1", "2").outside(Condition::B);
}

#[test]
fn means_over_every_distribution() {
    let e = std::f64::consts::E;
    for (statements, v, mean) in [
        ("x ~ uniform(-1, 3);", "max(x, 0)", 9.0 / 8.0),
        ("x ~ uniform(0, 1);", "[abs(x - 0.3) < 0.0005]", 0.001),
        ("x ~ uniform(0, 1);", "exp(-20000 * x)", 5e-5),
        ("x ~ exp(2);", "exp(x)", 2.0),
        ("x ~ exp(1);", "floor(x)", 1.0 / (e - 1.0)),
        ("x ~ exp(1);", "[x > 30]", (-30f64).exp()),
        ("x ~ normal(1, 2);", "x^2", 5.0),
        ("x ~ normal(0, 1);", "abs(x)", (2.0 / std::f64::consts::PI).sqrt()),
        ("x ~ erlang(3, 2);", "x^2", 3.0),
        ("x ~ geometric(1/4);", "x", 4.0),
        ("x ~ uniform_int(1, 4);", "x^2", 7.5),
        ("let b ~ bernoulli(1/3); prob 1/4 { x := b; }", "x", 1.0 / 12.0),
        ("let a ~ exp(1); let b ~ exp(2); x := min(a, b);", "x", 1.0 / 3.0),
        ("let a ~ uniform(0, 1); x ~ uniform(0, a);", "[x < 1/2]", 0.5 + 2f64.ln() / 2.0),
        ("x ~ categorical(1, 2, 1);", "x^2", 1.5),
        ("x ~ binomial(5, 1/4);", "x^2", 2.5),
        ("x ~ poisson(3);", "x^2", 12.0),
        ("x ~ gamma(1/2, 2);", "x^2", 0.1875),
        ("x ~ gamma(5/2, 2);", "x", 1.25),
        ("x ~ lognormal(1, 1/2);", "x", 1.125f64.exp()),
        ("x ~ weibull(1/2, 3);", "x", 6.0),
        ("x ~ weibull(2, 3);", "[x > 3]", 1.0 / e),
        ("x ~ pareto(3, 2);", "x^2", 12.0),
        ("x ~ triangular(0, 1, 4);", "x", 5.0 / 3.0),
        ("x ~ triangular(0, 0, 2);", "[x > 1]", 0.25),
        ("skip;", "next(Step) - now()", 1.0),
    ] {
        body(statements, &format!("V = {v};")).has_mean("V", mean);
        // Certain bounds confirm that the mean exceeds a little less, and never that it exceeds a little more.
        let against = |share: f64| {
            let value = format!("V = if goal == 0 then {:e} else {v};", share * mean);
            body(&format!("{statements} goal := 2;"), &value)
        };
        assert!(matches!(against(0.97).examine(Condition::B), Finding::Violated(_)), "{statements} {v}");
        assert!(!against(1.00001).certainly_drifts(), "{statements} {v}");
    }
}

#[test]
fn a_divergent_mean_is_only_a_lower_bound() {
    let place = body("x ~ exp(1);", "V = exp(x) + 1000 * [x == 0];");
    assert!(matches!(place.examine(Condition::B), Finding::Unsure));
    let violation = body("x ~ exp(1);", "V = exp(x);").violates(Condition::B);
    assert_eq!(violation.message, "V rises by at least ~79 on average in one step");
    for rate in [2, 20] {
        let place = body(&format!("let t ~ exp(1); x := exp({rate} * t) - 2;"), "V = x + 2;");
        place.violates(Condition::B);
    }
    body("x ~ geometric(1/2);", "V = 2^x;").violates(Condition::B);
}

#[test]
fn many_samples_are_averaged_by_sampling() {
    let walk = |low: &str| {
        body(&format!("for i in 0..6 {{ let s ~ uniform({low}, 1); x := x + s; }}"), "V = x + 9;")
    };
    walk("0").violates(Condition::B);
    walk("-3/2").holds(Condition::B);
}

#[test]
fn a_source_races_a_timed_event() {
    let model = "
        var x: real;
        proc p0() { post(Timed, dirac(1)); post_rate(Source, 2); }
        proc Timed() { x := 1; }
        proc Source() { skip; }";
    let place = |time| {
        start(model, "reach false; V = x; W = now();", "")
            .vars("0")
            .event("Timed", time)
            .source("Source", "2")
    };
    place("1").has_mean("V", (-2f64).exp());
    place("1").has_mean("W", (1.0 - (-2f64).exp()) / 2.0);
    place("0").has_mean("V", 1.0);
    place("1").violates(Condition::B);
}

#[test]
fn a_drop_of_exactly_d_counts_despite_rounding() {
    let certs = |d| format!("U = if x == 0 then 0.3 else x + 0.1 + 0.1 - x; d(r) = {d}; eps(r) = 1;");
    body("x ~ uniform(1, 2);", &certs("0.1")).holds(Condition::Cb);
    body("x ~ uniform(1, 2);", &certs("0.1001")).violates(Condition::Cb);
}

#[test]
fn only_outcomes_of_positive_probability_break_the_invariant() {
    let hinted = |statements, invariant: &str| {
        let mut place = body(statements, &format!("invariant {invariant};"));
        place.1.draws = vec![(0, rat("1/2"))];
        place
    };
    hinted("x ~ uniform(0, 1);", "x != 1/2").holds(Condition::Invariant);
    hinted("x ~ uniform(0, 1);", "abs(x - 1/2) > 1e-20").violates(Condition::Invariant);
    hinted("prob 0 { x := 1; }", "x == 0").holds(Condition::Invariant);
    hinted("prob 1e-30 { x := 1; }", "x == 0").violates(Condition::Invariant);
    body("x ~ exp(1);", "invariant x < 7 || x > 7.001;").violates(Condition::Invariant);
    hinted("let s ~ uniform(0, 1); x := 1 / (s - 1/2);", "true").holds(Condition::Defined);
    hinted("let s ~ uniform(0, 1); x := sqrt(s - 1/1000);", "true").violates(Condition::Defined);
}

#[test]
fn equal_times_fire_in_posting_order() {
    let model = "
        proc p0() { let s ~ exp(1); post(A, dirac(s + 0.3)); post(B, dirac(s + 0.1 + 0.2)); }
        proc A() { skip; }
        proc B() { skip; }";
    start(model, "reach false; invariant before(A, B);", "").holds(Condition::Init);
    start(model, "reach false; invariant before(B, A);", "").violates(Condition::Init);
}

#[test]
fn undefined_operations_are_named() {
    for (statements, message) in [
        ("x := 1 / x;", "the divisor is 0"),
        ("x := ln(x);", "`ln` is taken of 0"),
        ("x := (x - 1)^(1/2);", "-1 is raised to the power 1/2, which is not whole"),
        ("goal := goal - 1;", "a `nat` is given the value -1"),
        ("x := peek();", "this is infinite, since no such timed event is pending"),
        ("prob x + 2 { skip; }", "the probability is 2, outside [0, 1]"),
        ("x ~ uniform(x, 0);", "the range from 0 to 0 is empty"),
        ("post(Step, dirac(x - 1));", "the delay is -1, which is negative"),
    ] {
        assert_eq!(body(statements, "").violates(Condition::Defined).message, message);
    }
    body("let t = peek(); if x != 0 && 1 / x > 0 { skip; } x := min(t, 0^x);", "").holds(Condition::Defined);
}

#[test]
fn a_chain_of_defs_takes_linear_time() {
    let chain: String = (1..=60).map(|n| format!("def f{n}(y) = f{0}(y) + f{0}(y);", n - 1)).collect();
    body("x := 1;", &format!("def f0(y) = y; {chain} V = f60(x);")).has_mean("V", 2f64.powi(60));
}

#[test]
fn a_violation_by_a_hair_is_exact() {
    let certs = format!("V = n; U = n; {ASSISTANTS}");
    queue(&certs, "1000000000001/1000000000000", "1", "2").violates(Condition::B);
    queue(&format!("invariant n <= 1000; {certs}"), "1", "1", "1000").violates(Condition::Invariant);
    let eps = |hair| format!("U = n; d(r) = 1; eps(r) = 2/3 + exp(1) - exp(1 - {hair});");
    queue(&eps("1e-30"), "1", "2", "2").violates(Condition::Cb);
    queue(&eps("-1e-30"), "1", "2", "2").holds(Condition::Cb);
}

#[test]
fn a_rare_branch_is_integrated_like_any_other() {
    let walk = |eps| {
        let statements = "let u ~ uniform(0, 1); if u <= 2^-10 { x ~ normal(x, 1); }";
        body(statements, &format!("U = x + 9; d(r) = 1/2; eps(r) = {eps} * normal_cdf(-1/2) / 1024;"))
    };
    walk("1").holds(Condition::Cb);
    walk("1.0001").violates(Condition::Cb);
}

#[test]
fn a_rational_next_to_an_irrational_rate_stands_for_it() {
    let model = "var n: int; proc p0() { post_rate(Up, sqrt(2)); } proc Up() { n := n + 1; }";
    let root = Interval::point(Rat::from(2)).sqrt().unwrap().lo().to_string();
    let place =
        |certs, rate: &str| start(model, &format!("reach false; {certs}"), "").vars("1").source("Up", rate);
    place("V = n;", &root).violates(Condition::B);
    place("V = n;", "1414/1000").outside(Condition::B);
    assert!(matches!(place("V = 1; U = [rate(Up)^2 == 2];", &root).examine(Condition::A), Finding::Unsure));
}

#[test]
fn a_search_tells_reachable_violations_from_others() {
    let found = |v: &str| {
        let Place(system, probe) = queue(&format!("V = {v}; U = 1;"), "2", "1", "2");
        let owed = obligations(&system).into_iter().find(|it| it.condition == Condition::A).unwrap();
        owed.requirements.iter().find_map(|owed| reachable(&system, owed, &probe))
    };
    let trace = found("abs(n - 2)").unwrap();
    assert!(trace.len() == 3 && trace[0].contains("p0") && trace[2].ends_with("Client  n = 2"), "{trace:?}");
    assert_eq!(found("abs(n - 1000)"), None);
}

#[test]
fn a_charge_has_a_column_of_its_own() {
    let model = "var n: nat; proc Arrive() rate 1 { n += 1; } proc Serve() rate 2 when n > 0 { n -= 1; record paid = n; }";
    let claim = |bound| format!("claim average(n) <= {bound} {{ G = n * (n + 1) / 2; step = 1/3; }}");
    start(model, &claim("1"), "").vars("1").holds(Condition::Bound);
    let violation = start(model, &claim("1/2"), "").vars("1").violates(Condition::Bound);
    assert_eq!(violation.message, "on average, G after + integral is above G + c * duration by 1/6");
    assert_eq!(
        violation.details[1..],
        [
            "outcome              probability  G after  integral  c * duration",
            "Arrive fires, n = 2  1/3          3        1/3       1/6",
            "Serve fires, n = 0   2/3          0        1/3       1/6",
            "E[G after + integral] = 4/3 > 7/6 = E[G + c * duration]",
        ]
    );
    let paid =
        |measure| start(model, &format!("claim mean({measure}) <= 1 {{ G = 0; step = 1; }}"), "").vars("1");
    paid("paid").holds(Condition::Defined);
    assert_eq!(paid("paid - 1").violates(Condition::Defined).message, "the measure is -1, which is negative");
}

#[test]
fn an_integrand_is_read_as_the_clock_runs() {
    let model = "var last: real; proc Report() rate 2 { last := now(); }";
    let age = |measure, bound| {
        start(model, &format!("claim average({measure}) <= {bound} {{ G = 0; step = 1; }}"), "").vars("0")
    };
    age("now() - last", "1/2").holds(Condition::Bound);
    age("now() - last", "1/2 - 1e-15").violates(Condition::Bound);
    age("now() - last", "1").holds(Condition::Defined);
    age("1 - now()", "1").violates(Condition::Defined);
}

#[test]
fn an_infinite_mean_is_certain() {
    let heavy = |law, g| {
        let model = format!("var x: real; proc p0() {{ x ~ {law}; }} proc Halve() rate 1 {{ x := x / 2; }}");
        start(&model, &format!("claim average(x) <= 0 {{ G = {g}; step = 1; }}"), "")
    };
    assert_eq!(
        heavy("pareto(1, 1)", "x").violates(Condition::Start).message,
        "G has no finite mean after `p0`"
    );
    heavy("pareto(2, 1)", "max(x, 3)^2 - x").violates(Condition::Start);
    heavy("pareto(1.01, 1)", "x").holds(Condition::Start);
    assert!(matches!(heavy("exp(1)", "exp(x)").examine(Condition::Start), Finding::Suspected(_)));
}

#[test]
fn what_floats_miss_is_no_violation() {
    let throw = |law, hit, eps| {
        let statements = format!("let s ~ {law}; if {hit} {{ goal := 1; }}");
        body(&statements, &format!("U = 1; d(r) = 1; eps(r) = {eps};"))
    };
    throw("uniform(0, 1)", "s * s * (1 - s) > 0.148", "0.02").holds(Condition::Cb);
    throw("uniform(0, 1)", "s * s * (1 - s) > 0.148", "0.03").violates(Condition::Cb);
    throw("uniform(8, 9)", "normal_cdf(s) < 1 - 1e-18", "0.5").holds(Condition::Cb);
    throw("uniform(8, 9)", "normal_cdf(s) < 1 - 1e-18", "0.9").violates(Condition::Cb);
    let wide = body("x ~ uniform(0, 1e18);", "invariant floor(x) != x || x == 0;");
    assert!(!matches!(wide.examine(Condition::Invariant), Finding::Violated(_)));
    let certs = format!("at _ {{ V = 1; U = [now() > 0]; }} {ASSISTANTS}");
    queue(&certs, "1", "1", "2").winner(0, "0").outside(Condition::A);
}

#[test]
fn a_rate_is_fixed_however_it_reaches_its_post() {
    let posts = [
        ("let r = sqrt(2); post_rate(Go, r, 1);", true),
        ("start(1, sqrt(2));", true),
        ("let pair = (sqrt(2), 1); let (r, i) = pair; start(i, r);", true),
        ("post_rate(Go, first(sqrt(2), n), 1);", true),
        ("let r = sqrt(2) + n; start(1, r);", false),
        ("let r ~ uniform(1, 2); start(1, r);", false),
    ];
    for (post, is_fixed) in posts {
        let model = format!(
            "var n: nat; def first(a, b) = a; proc Go(i: 0..2) {{ n += 1; }}
             fn start(i: nat, r: real) {{ post_rate(Go, r, i); }} proc p0() {{ {post} }}"
        );
        let all = super::postable(&system(&model, "reach n > 0;").model, &[]).unwrap();
        assert_eq!((all[1].any_rate, all[1].rates.len()), (!is_fixed, usize::from(is_fixed)), "{post}");
        assert!(!all[0].any_rate && all[0].rates.is_empty(), "{post}");
    }
}
