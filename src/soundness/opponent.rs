//! The search as an opponent. It looks for the least bound that the prover accepts, so it finds any slack that a wrong
//! hypothesis gives. Simulation then tells whether the bound is true.

use std::env;
use std::process::Command;

use super::generate::Writer;
use super::promises::keeps_its_promises;
use super::{Check, Counts, keep, patience, rounds, unguarded};
use crate::check::testing::{sources, system};
use crate::interpret::Generator;
use crate::synth::{Inputs, Wishes, synthesize};

fn play(kind: &str, generator: &mut Generator, counts: &mut Counts) -> Check {
    let texts @ [model, spec] = &Writer::new(generator).whole(kind);
    keep(kind, texts);
    let wishes = Wishes { time: system(model, spec).certificate.goal.is_some(), ..Wishes::default() };
    let inputs = Inputs { sources: &sources(model, spec), params: &[] };
    let found = synthesize(inputs, wishes, &unguarded(2 * patience()), &|_| {});
    counts.add(format!("{kind}: {}", if found.proof.is_some() { "proved" } else { "not proved" }));
    if found.proof.is_none() {
        return Ok(());
    }
    // The runs are those of the model as it is written.
    keeps_its_promises(&system(model, &found.text.replace("memoryless;", "")), generator, counts)
        .map_err(|error| format!("a false proof: {error}\n{model}\n{}", found.text))
}

/// Runs a test again in a process of its own, unless this is that process. A search forks hundreds of workers, which is
/// too slow once other tests have filled the memory.
fn has_run_alone(test: &str) -> bool {
    const ALONE: &str = "DESVC_SOUNDNESS_ALONE";
    if env::var_os(ALONE).is_some() {
        return false;
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(ALONE, "1").args(["--nocapture", "--exact", &format!("soundness::opponent::{test}")]);
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    println!("{said}");
    assert!(output.status.success() && said.contains("1 passed"));
    true
}

#[test]
fn the_least_time_bound_that_is_accepted_is_true() {
    if has_run_alone("the_least_time_bound_that_is_accepted_is_true") {
        return;
    }
    rounds(
        &[("relay: proved", 4), ("crowd: proved", 2), ("time bounds that runs respect", 5)],
        |generator, counts| {
            play("relay", generator, counts)?;
            play("crowd", generator, counts)
        },
    );
}

#[test]
fn the_best_bound_of_a_claim_that_is_accepted_is_true() {
    if has_run_alone("the_best_bound_of_a_claim_that_is_accepted_is_true") {
        return;
    }
    rounds(&[("claims that runs respect", 8)], |generator, counts| play("station", generator, counts));
}
