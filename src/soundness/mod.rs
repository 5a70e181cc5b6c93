//! Tests of the prover against the interpreter, on random models and on mutants of the examples.
//!
//! Each test is a series of rounds, and a round depends on its seed alone. `DESVC_SOUNDNESS_SECONDS` makes each test
//! go on for that long, and `DESVC_SOUNDNESS_SEED` sets the first seed. `DESVC_SOUNDNESS_KEEP` names a folder in which
//! the whole models are left, for a replay with the executable.

mod chains;
mod coverage;
mod edges;
mod generate;
mod means;
mod mutants;
mod obligations;
mod opponent;
mod paths;
mod pins;
mod places;
mod printed;
mod promises;
mod rates;
mod refute;
mod rewrites;
mod samples;

use std::collections::BTreeMap;
use std::fs;
use std::hash::BuildHasher;
use std::path::Path;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::interpret::Generator;
use crate::prove::Options;
use crate::workers;

/// A quick test that has not seen what it wants after this many rounds fails.
const ROUND_LIMIT: u64 = 200;

/// A disagreement, in words.
type Check = Result<(), String>;

fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(otherwise()) }
}

/// How often each thing happened, so that a test can show that it did not pass idly.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Counts(BTreeMap<String, u64>);

impl Counts {
    fn add(&mut self, what: impl Into<String>) {
        *self.0.entry(what.into()).or_default() += 1;
    }
}

fn setting(name: &str) -> Option<u64> {
    let name = format!("DESVC_SOUNDNESS_{name}");
    std::env::var(&name)
        .ok()
        .map(|text| text.parse().unwrap_or_else(|_| panic!("{name} is not a whole number")))
}

fn is_long() -> bool {
    setting("SECONDS").is_some()
}

/// The time after which the prover's side of a comparison is given up.
fn patience() -> Duration {
    Duration::from_secs(if is_long() { 5 } else { 2 })
}

/// For a small model, which takes a fraction of a second. A busy machine must not turn its verdict into `unknown`.
const AMPLE_TIME: Duration = Duration::from_secs(60);

/// The prover by itself: no second look stands between its mistakes and a test.
fn unguarded(time: Duration) -> Options<'static> {
    Options { jobs: 1, retries: 0, traces: false, second_look: 0, ..Options::within(time) }
}

fn keep(kind: &str, [model, certs]: &[String; 2]) {
    let Some(folder) = std::env::var_os("DESVC_SOUNDNESS_KEEP") else { return };
    let folder = Path::new(&folder).join(format!("{kind}-{:x}", FxBuildHasher.hash_one((model, certs))));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("model.des"), model).unwrap();
    fs::write(folder.join("certs.des"), certs).unwrap();
}

/// Plays rounds until each of the `wanted` counts is reached or, in the long mode, until the time is up. So a slow
/// machine plays more rounds, and checks no less.
fn rounds(wanted: &[(&str, u64)], mut round: impl FnMut(&mut Generator, &mut Counts) -> Check) {
    let (first, seconds, start) = (setting("SEED").unwrap_or(0), setting("SECONDS"), Instant::now());
    let (mut counts, mut failed) = (Counts::default(), Vec::new());
    for seed in first.. {
        counts.add("rounds");
        if let Err(disagreement) = round(&mut Generator::seed_from_u64(seed), &mut counts) {
            println!("Seed {seed}: {disagreement}\n");
            failed.push(seed);
        }
        let is_enough =
            wanted.iter().all(|(what, least)| counts.0.get(*what).is_some_and(|count| count >= least));
        match seconds {
            Some(seconds) if start.elapsed().as_secs() >= seconds => break,
            None if is_enough || !failed.is_empty() => break,
            None => assert!(seed - first < ROUND_LIMIT, "{wanted:?} is wanted, but {counts:#?}"),
            Some(_) => {}
        }
    }
    println!("{:#?}", counts.0);
    assert!(
        failed.is_empty(),
        "replay with DESVC_SOUNDNESS_SECONDS=0 and DESVC_SOUNDNESS_SEED from {failed:?}"
    );
}

/// Does symbolic work in a process of its own, as the prover does. Where that gives up, the reason is counted.
fn in_worker(
    generator: &mut Generator,
    counts: &mut Counts,
    job: impl Fn(&mut Generator, &mut Counts) -> Check,
) -> Check {
    let seed = generator.random();
    let answer = workers::once(Options::within(patience()).limits(), || {
        let mut counts = Counts::default();
        (job(&mut Generator::seed_from_u64(seed), &mut counts), counts)
    });
    match answer {
        Ok((check, own)) => {
            own.0.into_iter().for_each(|(what, count)| *counts.0.entry(what).or_default() += count);
            check
        }
        Err(reason) => {
            counts.add(format!("given up: {}", reason.split('`').next().unwrap_or_default()));
            ensure(!reason.starts_with("internal error"), || reason)
        }
    }
}
