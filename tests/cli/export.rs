//! `desvc export`. `python/tests/test_storm.py` has Storm compute the values.

use crate::common::Folder;

const QUEUE: &str = "var n: nat; proc Arrive() rate 1 { n += 1; } proc Serve() rate 2 when n > 0 { n -= 1; }";

#[test]
fn claims_become_properties_and_the_cut_is_named() {
    let folder =
        Folder::with(QUEUE, "claim average(n) <= ?; claim probability(n > 3 within 2) <= ?; reach n == 2;");
    let chain = folder.run("export model.des certs.des --jani --cap 9").exits(0).says("Cut at 9: n.").json();
    let names: Vec<_> = chain["properties"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(chain["type"], "ctmc");
    assert_eq!(names, ["claim0", "claim1", "time"]);
    folder.run("export model.des certs.des --jani").exits(0).says("--cap");
    folder.run("export model.des certs.des --jani --cap 9 -o model.des").exits(2);
    assert_eq!(folder.read("model.des"), QUEUE);
}

#[test]
fn a_cut_sample_is_named_and_only_basic_operators_are_used() {
    let model = "var full: bool; proc Batch() rate 1 { let k ~ poisson(3); full := k >= 4; }";
    let ran =
        Folder::with(model, "claim average(full) == ?;").run("export model.des certs.des --jani --cap 9");
    let ran = ran.exits(0).says("Samples are cut");
    assert!(!ran.stdout.contains(['≥', '>']), "{}", ran.stdout);
}

#[test]
fn what_a_chain_cannot_hold_is_pointed_at() {
    let refused = [
        ("proc p0() { post(A, dirac(1)); } proc A() { }", "", "model.des:1:21"),
        ("var x: real; proc A() rate 1 { x ~ uniform(0, 1); }", "claim average(x) <= ?;", "model.des:1:"),
        ("var t: real; proc A() rate 1 { t := now(); }", "claim average(t) <= ?;", ".des:1:"),
        (
            "var q: queue<real>; proc A() rate 1 { enqueue(q, now()); }",
            "claim average(sum(t for t in q)) <= ?;",
            ".des:1:",
        ),
        ("proc p0() { post(A, exp(1)); } proc A() { record s = peek() < now() + 1; }", "", "model.des:1:54"),
        (
            "def r = rate(A); proc p0() { post(A, exp(1)); } proc A() { }",
            "claim average(r) <= ?;",
            "model.des:1:9",
        ),
        (QUEUE, "claim diverges(n);", "certs.des:1:1"),
    ];
    for (model, certs, place) in refused {
        let ran = Folder::with(model, certs).run("export model.des certs.des --jani --cap 5");
        ran.exits(2).says("export::unsupported").says(place);
    }
}
