//! `desvc simulate`.

use crate::common::{CERTS, Folder, MODEL, Ran};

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

/// Erlang's loss system, which loses 2/3, 2/5, 4/19 and 2/21 of its calls with one to four lines.
const LINES: &str = "
    const c = 1;
    param load: real;
    assume load < 50;
    var busy: nat;
    proc Call() rate load { record lost = busy == c; if busy < c { busy += 1; } }
    proc Finish() rate busy { busy -= 1; }";

fn lines(claim: &str, options: &str) -> Ran {
    Folder::with(LINES, claim).run(&format!("simulate model.des certs.des {options}"))
}

#[test]
fn the_exit_status_is_the_decision() {
    for (bound, options, code, decision) in [
        ("<= 0.7", "--decide", 0, "holds"),
        ("in [0.6, 0.65]", "--decide", 1, "violated"),
        ("<= 2/3", "--decide --effort 0.0002", 3, "undecided"),
        ("<= 2/3", "--decide --timeout 0.2", 3, "undecided"),
        ("<= 0.5", "", 1, "violated"),
        ("<= 2/3", "", 0, "undecided"),
    ] {
        let ran = lines(&format!("claim mean(lost) {bound};"), &format!("--param load=2 --json {options}"));
        let report = ran.exits(code).json();
        assert_eq!(report["claims"][0]["decision"], decision, "{bound} {options}");
        assert_eq!(report["timed_out"], options.contains("--timeout"));
    }
    lines("claim mean(lost) <= ?;", "--param load=2 --decide").exits(2).says("no claim to decide");
}

#[test]
fn a_search_gives_the_value_and_its_neighbour() {
    let report = lines("claim mean(lost) <= 0.25;", "--param load=2 --least c=1..5 --json").exits(0).json();
    assert_eq!((&report["solution"]["name"], &report["solution"]["value"]), (&"c".into(), &3.into()));
    assert_eq!(report["solution"]["neighbour"], serde_json::json!({"value": 2, "decision": "violated"}));
    let within = "claim probability(busy == 1 within 1) <= 0.5;";
    let report =
        lines(within, "--greatest load=0.1..100 --precision 10% --effort 0.001 --json").exits(0).json();
    let load = report["solution"]["value"].as_f64().unwrap();
    assert!(0.55 < load && load < 2f64.ln(), "{load}");
    let none = lines("claim mean(lost) <= 0.25;", "--param load=2 --least c=1..2 --json").exits(1).json();
    assert!(none["solution"].is_null());
    for options in ["--least c=5..1", "--least lod=1..2", "--least load=1..2", "--least c=1..2 --sweep c=1,2"]
    {
        lines("claim mean(lost) <= 0.25;", &format!("--param load=2 {options}")).exits(2);
    }
}

#[test]
fn another_setting_gets_its_difference() {
    let options = "--param load=2,c=1 --against c=2 --effort 0.002 --json";
    let report = lines("claim mean(lost) == ?;", options).exits(0).json();
    let difference = report["against"]["measures"][0]["difference"]["mean"].as_f64().unwrap();
    assert!((difference - (2.0 / 5.0 - 2.0 / 3.0)).abs() < 0.02, "{difference}");
    lines("claim mean(lost) == ?;", "--param load=2 --against load=60").exits(2).says("at load = 60");
}

#[test]
fn a_queue_that_outgrows_the_memory_is_cut_off() {
    let model =
        "var q: queue<(real, nat)>; proc Burst() rate 1 { for i in 0..200 { enqueue(q, (now(), i)); } }";
    let report = Folder::with(model, "reach false;").run("simulate model.des certs.des --runs 1 --json");
    assert_eq!(report.exits(0).json()["cut_off"]["outgrown"], 1);
}

#[test]
fn a_sweep_keeps_its_rows_and_leaves_comments_out() {
    let folder = Folder::with(LINES, "claim mean(lost /* \u{ffff}, \"or\" */) <= 0.5;");
    let sweep = "simulate model.des certs.des --param load=2 --sweep c=1,2 --effort 0.001";
    let ran = folder.run(&format!("{sweep} --decide --plot sweep.svg")).exits(1);
    let rows: Vec<&str> = ran.stdout.lines().collect();
    assert!(rows[1].starts_with("1,mean(lost ) <= 0.5,") && rows[1].ends_with(",violated"), "{rows:?}");
    assert!(rows[2].ends_with(",holds") && !folder.read("sweep.svg").contains('\u{ffff}'));
    if std::path::Path::new("/dev/full").exists() {
        let ran = folder.run(&format!("{sweep} --plot /dev/full")).exits(2).says("cannot write");
        assert_eq!(ran.stdout.lines().count(), 3);
    }
}

#[test]
fn a_dash_is_standard_output_and_a_des_file_keeps_its_kind() {
    let folder = backlog("assume lambda < mu; reach n == 0;");
    assert!(folder.run(&simulate("--runs 10 --plot -")).exits(0).stdout.starts_with("<svg "));
    let export = format!("export model.des --jani --cap 9 {RATES} -o");
    assert!(folder.run(&format!("{export} -")).exits(0).json().is_object());
    assert!(!folder.path("-").exists());
    folder.write("mine.des", MODEL);
    folder.write("found.des", CERTS);
    for command in [format!("{export} mine.des"), format!("{export} found.des")] {
        folder.run(&command).exits(2).says("is not overwritten");
    }
    folder.run("synth model.des certs.des -o mine.des").exits(2).says("holds a model");
    assert_eq!((folder.read("mine.des"), folder.read("found.des")), (MODEL.to_owned(), CERTS.to_owned()));
    folder.run("synth model.des certs.des -o found.des").exits(0);
}
