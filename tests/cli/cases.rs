//! The files of `tests/cases` come out as their comments say. `case.rs` lists the comments.

use crate::case::Case;

fn check(folder: &str, is_wanted: fn(&str) -> bool) {
    let checked: usize = Case::all(&format!("tests/cases/{folder}")).map(|case| case.check(is_wanted)).sum();
    assert!(checked > 0);
}

#[test]
fn no_known_fault_comes_back() {
    check("faults", |_| true);
}

#[test]
fn the_whole_language_is_proved_about() {
    check("language", |_| true);
}

#[test]
fn witnesses_of_claims_are_checked() {
    check("claims", |expectation| !expectation.starts_with('s'));
}

#[test]
fn witnesses_of_claims_are_found() {
    check("claims", |expectation| expectation == "synth");
}

#[test]
fn false_claims_get_no_witnesses() {
    check("claims", |expectation| expectation == "synth none");
}

#[test]
fn measures_are_estimated() {
    check("claims", |expectation| expectation == "simulate");
}

#[test]
fn models_from_elsewhere_are_proved_from_the_claim() {
    ["natural", "peers", "reports"].into_iter().for_each(|folder| check(folder, |_| true));
}

#[test]
fn questions_with_numbers_are_answered_state_by_state() {
    check("chains", |_| true);
}

#[test]
fn percentiles_of_latency_are_enclosed() {
    check("delays", |_| true);
}

/// `synth.rs` runs a sample of these.
#[test]
#[ignore = "takes some minutes"]
fn every_goal_is_reached() {
    check("synth", |_| true);
}
