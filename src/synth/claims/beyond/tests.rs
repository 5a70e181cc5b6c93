use std::time::Duration;

use super::cover;
use crate::check::testing::sources;
use crate::prove::{Options, Status};
use crate::synth::search::Search;
use crate::synth::text::{Draft, Inputs};
use crate::system::Condition::{Bound, Defined, Init, Invariant, Progress};

const PATIENCE: Duration = Duration::from_secs(300);

fn searching<T>(model: &str, certs: &str, work: impl FnOnce(&Search, &Draft) -> T) -> T {
    let (sources, options) = (sources(model, certs), Options::within(PATIENCE));
    let inputs = Inputs { sources: &sources, params: &[] };
    let search = Search::new(inputs, &options, &|_| {});
    work(&search, &Draft::new(inputs))
}

fn covered(model: &str, measure: &str) -> Option<String> {
    let certs = format!("claim {measure} <= 1000 {{ states = 1000; }}");
    searching(model, &certs, |search, draft| Some(cover(search, 0, draft)?.text()))
}

fn status(model: &str, certs: &str) -> Status {
    searching(model, certs, |search, draft| {
        search.judge(draft, &[Defined, Init, Invariant, Progress, Bound], 0).status
    })
}

/// The recipe for a model, which is proved there, and fails once the first text is replaced by the second.
#[track_caller]
fn recipe(model: &str, measure: &str, (text, twin): (&str, &str)) -> String {
    let certs = covered(model, measure).expect("a recipe");
    assert_eq!(status(model, &certs), Status::Proved, "{certs}");
    assert_eq!(status(&model.replace(text, twin), &certs), Status::Failed, "{certs}");
    certs
}

/// The number after the first `<=` of the cut.
fn level(certs: &str) -> u32 {
    let bound = certs.split_once("cut =").and_then(|(_, cut)| cut.split_once("<= ")).expect("a cut").1;
    bound.split([' ', ';']).next().and_then(|number| number.parse().ok()).expect("a number")
}

const QUEUE: &str = "var n: nat;
    proc Arrive() rate 0.9 { n += 1; }
    proc Serve() rate 1 when n > 0 { n -= 1; record served; }";

#[test]
fn the_cut_of_a_queue_ends_near_its_mean_length() {
    let certs = recipe(QUEUE, "average(n)", ("0.9", "1.1"));
    assert!((9..=12).contains(&level(&certs)), "{certs}");
}

#[test]
fn an_overloaded_queue_has_no_cut() {
    assert_eq!(covered(&QUEUE.replace("0.9", "1.1"), "average(n)"), None);
}

#[test]
fn an_overloaded_queue_has_a_growth() {
    let certs = recipe(&QUEUE.replace("0.9", "1.1"), "expected(n at 50)", ("1.1", "110"));
    assert!(certs.contains("growth =") && !certs.contains("cut ="), "{certs}");
}

#[test]
fn a_total_ends_before_the_queue_is_empty() {
    recipe(&QUEUE.replace("nat", "nat = 1"), "total(served until n == 0)", ("0.9", "1.1"));
}

#[test]
fn many_servers_need_no_table() {
    let model = "var n: nat; proc Arrive() rate 478 { n += 1; } proc Serve() rate min(n, 500) { n -= 1; }";
    let certs = recipe(model, "average(n)", ("478", "501"));
    assert!((478..700).contains(&level(&certs)), "{certs}");
}

#[test]
fn posted_delays_become_sources_and_what_nothing_reads_is_left_out() {
    let model = "var jobs: queue<real>; var served: nat;
        proc Arrive() rate 0.5 { enqueue(jobs, now()); if len(jobs) == 1 { post(Done, exp(1)); } }
        proc Done() { let t = dequeue(jobs); served += 1; if len(jobs) > 0 { post(Done, exp(1)); } }";
    let certs = recipe(model, "average(len(jobs))", ("0.5", "1.5"));
    assert!(certs.contains("memoryless;") && certs.contains("count(Done) <= 1"), "{certs}");
    assert!(!certs.contains("served"), "{certs}");
}

#[test]
fn a_server_that_takes_turns_gets_an_invariant_about_the_queue_it_is_at() {
    let model = "var n: nat[2]; var at: nat; var serving: bool;
        proc Arrive(i: 0..2) rate 0.25 { n[i] += 1; }
        proc Walk() rate 4 when !serving { at := 1 - at; serving := n[at] > 0; }
        proc Serve() rate 1 when serving { n[at] -= 1; serving := false; }";
    let certs = recipe(model, "average(n[0] + n[1])", ("0.25", "0.5"));
    assert!(certs.contains("n[at] > 0") && certs.contains("at <= 1"), "{certs}");
}
