//! Tests of the prover against the interpreter, on random models and on mutants of the examples.
//!
//! Each test is a series of rounds, and a round depends on its seed alone. `DESVC_SOUNDNESS_SECONDS` makes each test
//! go on for that long, and `DESVC_SOUNDNESS_SEED` sets the first seed.

mod generate;
mod means;
mod mutants;
mod obligations;
mod places;
mod point;
mod rates;
mod refute;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::interpret::Generator;
use crate::prove::Options;
use crate::solve::pool;

/// The time after which the prover's side of a comparison is given up.
const PATIENCE: Duration = Duration::from_secs(4);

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

    /// Asks for `least` of a thing, unless the rounds were chosen through the environment.
    #[track_caller]
    fn expect(&self, what: &str, least: u64) {
        let enough = self.0.get(what).is_some_and(|count| *count >= least);
        assert!(enough || setting("SECONDS").is_some(), "fewer than {least} of `{what}` in {:#?}", self.0);
    }
}

fn setting(name: &str) -> Option<u64> {
    let name = format!("DESVC_SOUNDNESS_{name}");
    std::env::var(&name)
        .ok()
        .map(|text| text.parse().unwrap_or_else(|_| panic!("{name} is not a whole number")))
}

/// Plays `quick` rounds or, in the long mode, as many as there is time for. All are played even if some fail.
fn rounds(quick: u64, mut round: impl FnMut(&mut Generator, &mut Counts) -> Check) -> Counts {
    let (first, seconds, start) = (setting("SEED").unwrap_or(0), setting("SECONDS"), Instant::now());
    let (mut counts, mut failed) = (Counts::default(), Vec::new());
    for seed in first.. {
        counts.add("rounds");
        if let Err(disagreement) = round(&mut Generator::seed_from_u64(seed), &mut counts) {
            println!("Seed {seed}: {disagreement}\n");
            failed.push(seed);
        }
        if seconds.map_or(seed + 1 == first + quick, |seconds| start.elapsed().as_secs() >= seconds) {
            break;
        }
    }
    println!("{:#?}", counts.0);
    assert!(failed.is_empty(), "replay with DESVC_SOUNDNESS_SECONDS=0 and DESVC_SOUNDNESS_SEED from {failed:?}");
    counts
}

/// Does symbolic work in a process of its own, as the prover does. Where that gives up, the reason is counted.
fn in_worker(generator: &mut Generator, counts: &mut Counts, job: impl Fn(&mut Generator, &mut Counts) -> Check) -> Check {
    let seed = generator.random();
    let answer = pool::once(Options::within(PATIENCE).limits(), || {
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
