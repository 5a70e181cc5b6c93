//! `desvc simulate`.

use crate::common::{CERTS, Folder, MODEL};

const RATES: &str = "--param lambda=1 --param mu=2";

/// The queue with a backlog of five jobs, which takes a mean time of 5 to clear at those rates.
fn backlog(certs: &str) -> Folder {
    let started = "proc p0() { n := 5; post_rate(Depart, mu);";
    Folder::with(&MODEL.replace("proc p0() {", started), certs)
}

fn simulate(options: &str) -> String {
    format!("simulate model.des certs.des {RATES} {options}")
}

#[test]
fn the_mean_stands_beside_the_proved_bound() {
    let folder = backlog(CERTS);
    let report = folder.run(&simulate("--json --runs 4000")).exits(0).json();
    assert_eq!((&report["runs"], &report["reached"]), (&4000.into(), &4000.into()));
    let [low, high] = [0, 1].map(|end| report["time_to_goal"]["ci95"][end].as_f64().unwrap());
    assert!(4.7 < low && low < high && high < 5.3, "{report}");
    assert_eq!(report["time_bound"], serde_json::json!({"value": 5.0, "proved": true}));
    folder
        .run(&simulate("--runs 10"))
        .exits(0)
        .says("Proved bound on the mean: 5\nNo run broke the invariant");
}

#[test]
fn a_false_or_lone_bound_is_not_called_proved() {
    for certs in [&CERTS.replace("n / (mu - lambda)", "n / mu"), "reach n == 0; W = now() + n / mu;"] {
        backlog(certs).run(&simulate("--runs 10")).exits(0).says("at most 2.5. This is not proved");
    }
}

#[test]
fn the_seed_alone_decides_the_result() {
    let folder = backlog("reach n == 0;");
    let output = |options| folder.run(&simulate(&format!("--json --runs 1500 {options}"))).exits(0).json();
    assert_eq!(output("--seed 7 --jobs 1"), output("--seed 7 --jobs 3"));
    assert_ne!(output("--seed 7")["events"], output("--seed 8")["events"]);
}

#[test]
fn runs_that_miss_the_goal_are_counted_and_named() {
    let folder = backlog("reach n == 0;");
    folder
        .run(&simulate("--runs 200 --max-events 9 --max-time 3"))
        .exits(0)
        .says("Cut off by --max-events 9")
        .says("Cut off by --max-time 3")
        .says("over only the");
    let report = folder.run(&simulate("--json --runs 20 --max-events 2")).exits(0).json();
    assert_eq!((&report["reached"], &report["cut_off"]["max_events"]), (&0.into(), &20.into()));
    assert!(report["time_to_goal"]["mean"].is_null());
    let coin = Folder::with("var goal: nat; proc p0() { goal ~ bernoulli(1/2); }", "");
    let report = coin.run("simulate model.des --json --runs 1000").exits(0).json();
    let [reached, stuck] = ["reached", "stuck"].map(|key| report[key].as_u64().unwrap());
    assert!(reached + stuck == 1000 && (430..570).contains(&stuck), "{report}");
}

#[test]
fn bad_parameters_are_named() {
    let folder = backlog(CERTS);
    folder.run("simulate model.des --param lambda=1").exits(2).says("needs a value for `mu`");
    let refused = folder.run("simulate model.des certs.des --param lambda=3 --param mu=2").exits(2);
    refused.says("assume lambda < mu;").says("lambda = 3, mu = 2");
}

#[test]
fn a_broken_invariant_comes_with_its_trace() {
    let folder = backlog("reach n == 0;\ninvariant n < 8;");
    folder.run(&simulate("--trace run.csv")).exits(1).says("breaks the invariant").says("Arrive  n = 8");
    assert!(folder.read("run.csv").ends_with(",Arrive,,8\n"));
    assert_eq!(folder.run(&simulate("--json")).exits(1).json()["diagnostics"][0]["line"], 2);
}

#[test]
fn the_invariant_is_owed_after_the_goal_only_under_always_reach() {
    let run =
        |claim| Folder::with(MODEL, &format!("{claim} n == 0; invariant n < 4;")).run(&simulate("--runs 50"));
    run("reach").exits(0).says("as soon as `p0` has run");
    run("always reach").exits(1).says("n = 4");
}

#[test]
fn an_undefined_operation_is_located() {
    let model =
        "var n: nat = 2;\nproc p0() { post(P, dirac(1)); }\nproc P() { n := n - 1; post(P, dirac(1)); }";
    Folder::with(model, "")
        .run("simulate model.des")
        .exits(1)
        .says("model.des:3:")
        .says("given the value -1");
}

#[test]
fn a_trace_is_csv_with_the_chosen_columns() {
    let model = "
        var load: int[2];
        var q: queue<real>;
        var on: bool;
        proc p0() { post(P, 1, 0.25, dirac(1/2)); }
        proc P(i: 0..2, x: real) { load[i] := -3; enqueue(q, x); on := true; }";
    let folder = Folder::with(model, "");
    assert_eq!(
        folder.run("simulate model.des --trace").exits(0).stdout,
        "time,event,args,load[0],load[1],len(q),on\n0,p0,,0,0,0,0\n0.5,P,1 0.25,0,-3,1,1\n"
    );
    folder.run("simulate model.des --vars q,load[1] --trace").exits(0).says("args,len(q),load[1]\n");
    folder.run("simulate model.des --vars lode --trace").exits(2).says("`load[0]`");
}

#[test]
fn a_plot_marks_the_bound() {
    let folder = backlog(CERTS);
    folder.run(&simulate("--runs 100 --plot queue.svg")).exits(0);
    let picture = folder.read("queue.svg");
    assert!(picture.starts_with("<svg ") && picture.ends_with("</svg>\n") && !picture.contains("NaN"));
    assert!(picture.contains(">n in the first 4 runs<") && picture.contains(">proved bound 5<"), "{picture}");
}

#[test]
fn no_output_takes_the_place_of_another_file() {
    let folder = backlog(CERTS);
    for options in [
        "--trace certs.des",
        "--plot model.des",
        "--trace a.svg --plot ./a.svg",
        "--json --trace",
        "--plot no/a.svg",
    ] {
        folder.run(&format!("simulate model.des {RATES} {options}")).exits(2);
    }
    assert_eq!(folder.read("certs.des"), CERTS);
    assert!(!folder.path("a.svg").exists());
}
