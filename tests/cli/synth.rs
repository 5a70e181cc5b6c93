//! `desvc synth`.

use std::fs;
use std::time::{Duration, Instant};

use crate::case::Case;
use crate::common::{CERTS, Folder, MODEL, root};

const CLAIM: &str = "assume lambda < mu;\nalways reach n == 0;\n";

fn case(name: &str, file: &str) -> Folder {
    Case::open(format!("tests/cases/synth/{name}/{file}")).into_folder()
}

/// The value of a certificate's time bound at some parameters.
fn bound(folder: &Folder, params: &str) -> f64 {
    let params: String = params.split_whitespace().map(|param| format!(" --param {param}")).collect();
    let report = folder.run(&format!("prove model.des found.des --json{params}")).exits(0).json();
    report["time_bound"]["value"].as_f64().unwrap()
}

fn check_all(cases: &[&str]) {
    for case in cases {
        let (name, file) = case.split_once('/').unwrap_or((case, "spec"));
        assert_eq!(Case::open(format!("tests/cases/synth/{name}/{file}.des")).check(|_| true), 1);
    }
}

#[test]
fn queues_with_sources_alone() {
    check_all(&[
        "priority",
        "mm1-fifo",
        "mmc",
        "finite-buffer/time",
        "breakdowns",
        "threshold",
        "tandem2/recurrent",
    ]);
}

#[test]
fn networks_of_many_stations() {
    check_all(&["long-line", "long-line/false", "ring", "ring/false", "tandem2", "tandem3"]);
}

#[test]
fn protocols_with_messages_and_timeouts() {
    for name in ["two-phase-commit", "alternating-bit", "handshake", "quorum", "gossip", "long-cable"] {
        check_all(&[name, &format!("{name}/false")]);
    }
    check_all(&["alternating-bit/throughput"]);
}

#[test]
fn turns_entries_and_crowding() {
    for name in ["round-robin", "box-office", "logistic"] {
        check_all(&[name, &format!("{name}/false")]);
    }
}

#[test]
fn walks_whose_steps_grow() {
    check_all(&["lengthening-steps", "lengthening-steps/false"]);
}

#[test]
fn queues_with_timed_events() {
    check_all(&["uniform-service", "dm1", "timeout-retry", "stop-and-wait"]);
}

#[test]
fn walks() {
    check_all(&[
        "uniform-walk",
        "lindley",
        "ruin",
        "amber-geometric-exp",
        "amber-linear-past-1",
        "amber-symb-1d-rw",
    ]);
}

#[test]
fn false_claims_are_not_proved() {
    check_all(&["mm1/overloaded", "batch/false", "biased-walk/false", "amber-biased-random-walk-nast-1"]);
}

#[test]
fn walks_whose_lean_fades() {
    check_all(&["leaning-walk-rates", "leaning-walk-rates/false"]);
}

#[test]
fn each_attempt_says_why_it_missed() {
    let folder = Folder::with(MODEL, CLAIM);
    let log = |jobs: usize| {
        let ran = folder.run(&format!("synth model.des certs.des --verbose --timeout 300 --jobs {jobs}"));
        let ran = ran.exits(0).says("by exempting every state: does not apply: U has no bound work=");
        let ran = ran.says("the certificate has V, the exempt set and H by U itself");
        let attempts = ran.stderr.lines().filter(|line| line.contains("work="));
        attempts.map(|line| line.split_once("s ").unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(log(1), log(4));
}

#[test]
fn the_busy_periods_are_exact() {
    for (name, params, mean) in
        [("mm1", "lambda=1 mu=3 n0=5", 2.5), ("md1", "lambda=1 service=1/2 n0=3", 3.0)]
    {
        let folder = case(name, "spec.des");
        folder.run("synth model.des certs.des --time -o found.des").exits(0);
        assert_eq!(bound(&folder, params), mean);
    }
}

#[test]
fn the_result_is_what_a_person_would_write() {
    let ran = Folder::with(MODEL, CLAIM).run("synth model.des certs.des --time").exits(0).says("Proved");
    let added = "\ninvariant count(Arrive) == 1;\ninvariant count(Depart) == [n >= 1];\n\nV = n;\nU = n;\nH(r) = r;\n\
        d(r) = 1;\neps(r) = mu / (lambda + mu);\nW = now() + n / (mu - lambda);\n";
    assert_eq!(ran.stdout, format!("{CLAIM}{added}"));
}

#[test]
fn the_region_is_the_stability_condition() {
    let regions = [
        ("mm1", "lambda < mu"),
        ("feedback", "lambda < mu * (1 - p)"),
        ("priority", "lambda * (p + p^2 + 1) < mu"),
        ("timeout-retry", "lambda * (R + 1) < mu"),
        ("tandem2", "lambda < mu1 && lambda < mu2"),
    ];
    for (name, region) in regions {
        let folder = case(name, "spec.des");
        folder.write("certs.des", folder.read("certs.des").lines().last().unwrap());
        let report = folder.run("synth model.des certs.des --region --json --timeout 300").exits(0).json();
        assert_eq!(report["assumption"], format!("assume {region};"));
    }
}

#[test]
fn an_assumption_is_added_only_if_allowed_and_needed() {
    let stable = Folder::with(MODEL, CLAIM).run("synth model.des certs.des --region --json").exits(0).json();
    assert!(stable["assumption"].is_null());
    let unstable = Folder::with(MODEL, "always reach n == 0;");
    let ran = unstable.run("synth model.des certs.des").exits(3).says("`n` keeps growing").says("`--region`");
    assert_eq!(ran.says("Found: invariant, U, d, eps").says("Not found: V, H").stdout, "");
}

#[test]
fn given_clauses_stay_as_written() {
    let partial = [
        "V = 2*n;  // twice\nU=n ;",
        "U = 3 * n;",
        "V = n + 1/2;",
        "invariant count(Arrive) == 1;\nH(r) = r + 7;\neps(r) = mu / (2 * (lambda + mu));",
        "at Arrive { V = n + 2; U = n + 2; }\nat _ { V = n; U = n; }",
    ];
    for clauses in partial {
        let (folder, given) = (Folder::with(MODEL, ""), format!("{CLAIM}{clauses}"));
        folder.write("certs.des", &given);
        folder.run("synth model.des certs.des -o found.des").exits(0);
        assert!(folder.read("found.des").starts_with(&given));
        folder.run("prove model.des found.des").exits(0);
    }
    assert_eq!(
        Folder::with(MODEL, CERTS).run("synth model.des certs.des").exits(0).says("Added nothing").stdout,
        CERTS
    );
}

#[test]
fn blocks_get_what_they_lack() {
    let folder = Folder::with(MODEL, &format!("{CLAIM}at Depart {{ V = n; }}\n"));
    folder.run("synth model.des certs.des --time -o found.des").exits(0);
    assert!(
        folder.read("found.des").contains("at Depart { V = n; U = n; W = now() + (n - 1) / (mu - lambda); }")
    );
    folder.run("prove model.des found.des").exits(0);
}

#[test]
fn a_false_clause_gets_its_counterexample() {
    for (clause, failure) in [
        ("invariant n == 7;", "`init` fails"),
        ("V = 2^n; U = n;", "`B` fails"),
        ("assume mu < lambda;", "`assumptions` fails"),
    ] {
        Folder::with(MODEL, &format!("{CLAIM}{clause}"))
            .run("synth model.des certs.des")
            .exits(3)
            .says(failure);
    }
}

#[test]
fn names_in_use_are_avoided() {
    let model = "param r, work: real; assume r > 0 && work > 0; var t: real = 9; var until_step: nat;
        proc p0() { post(Step, dirac(work)); }
        proc Step() { prob 1/3 { t := t + r; } else { t := t - r; } post(Step, dirac(work)); }";
    Folder::with(model, "reach t <= 0;")
        .run("synth model.des certs.des --time")
        .exits(0)
        .says("d(level) = r;");
}

#[test]
fn fixed_parameters_are_named_in_the_result() {
    let ran =
        Folder::with(MODEL, CLAIM).run("synth model.des certs.des --param lambda=1 --param mu=3").exits(0);
    ran.says("// Found with --param lambda=1 --param mu=3.").says("eps(r) = 3 / 4;");
}

#[test]
fn the_time_limit_holds() {
    let read = |file| fs::read_to_string(root().join("examples/routers").join(file)).unwrap();
    let (folder, started) = (Folder::with(&read("model.des"), "reach goal == 1;"), Instant::now());
    let report = folder.run("synth model.des certs.des --timeout 0.3 --json").exits(3).json();
    assert_eq!(report["verdict"], "unknown");
    assert_eq!(report["timed_out"], true);
    assert!(started.elapsed() < Duration::from_secs(20));
}

#[test]
fn bad_input_is_refused() {
    let folder = Folder::with(MODEL, "assume lambda < mu;");
    folder.run("synth model.des certs.des").exits(2).says("the claim is missing");
    folder.write("certs.des", CLAIM);
    folder.run("synth model.des certs.des -o certs.des").exits(2);
    assert_eq!(folder.read("certs.des"), CLAIM);
}

const BUFFER: &str = "const room = 3;\nparam lambda: real;\nassume lambda > 0;\nvar n: nat;\n\
    proc Arrive() rate lambda { record lost = n == room; if n < room { n += 1; } }\n\
    proc Serve() rate 2 when n > 0 { n -= 1; }\n";

#[test]
fn the_least_value_comes_with_its_certificate() {
    // At load 1/2, a buffer for k loses 1 in 2^(k + 1) - 1.
    let folder = Folder::with(BUFFER, "claim mean(lost) <= 0.01;\n");
    let command = "synth model.des certs.des --param lambda=1 --json --least";
    let report = folder.run(&format!("{command} room=1..40 -o found.des")).exits(0).json();
    assert_eq!(report["solution"]["value"], 6);
    assert_eq!(report["solution"]["neighbour"], serde_json::json!({"value": 5, "decision": "violated"}));
    assert!(folder.read("found.des").contains("// Found with --param lambda=1 --param room=6."));
    folder.run("prove model.des found.des --param lambda=1 --param room=6").exits(0);
    folder.run("prove model.des found.des --param lambda=1 --param room=5").exits(1);

    let none = folder.run(&format!("{command} room=1..3")).exits(1).json();
    assert!(none["solution"].is_null());
    folder.run(&format!("{command} room=1..3 -o -")).exits(2);
}

#[test]
fn each_bound_that_is_filled_in_has_a_quality() {
    let folder = Folder::with(BUFFER, "claim mean(lost /* share */) <= ?;\nclaim average(n) <= 3;\n");
    let report = folder.run("synth model.des certs.des --param lambda=1 --json").exits(0).json();
    let [filled, given] = [0, 1].map(|id| &report["claims"][id]);
    assert_eq!(filled["quality"]["kind"], "enclosed");
    assert!(filled["quality"]["gap"].as_f64().unwrap() <= 1e-3 && given["quality"].is_null());
    assert!(!filled["text"].as_str().unwrap().contains("share"));

    let folder = Folder::with(MODEL, "assume lambda < mu;\nclaim average(n) <= ?;\n");
    let report = folder.run("synth model.des certs.des --json").exits(0).json();
    assert_eq!(report["claims"][0]["quality"]["kind"], "simulated");
    assert!(report["remarks"].as_array().unwrap().is_empty());
}
