//! Tests of the prover against the interpreter, on random models and on mutants of the examples.
//!
//! Each test is a series of rounds, and a round depends on its seed alone. `DESVC_SOUNDNESS_SECONDS` makes each test
//! go on for that long, and `DESVC_SOUNDNESS_SEED` sets the first seed.

mod generate;
mod places;
mod rates;
mod refute;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use rand::SeedableRng;

use crate::interpret::Generator;

/// How often each thing happened, so that a test can show that it did not pass idly.
#[derive(Debug, Default)]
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
fn rounds(quick: u64, mut round: impl FnMut(&mut Generator, &mut Counts)) -> Counts {
    let (first, seconds, start) = (setting("SEED").unwrap_or(0), setting("SECONDS"), Instant::now());
    let (mut counts, mut failed) = (Counts::default(), Vec::new());
    for seed in first.. {
        counts.add("rounds");
        if catch_unwind(AssertUnwindSafe(|| round(&mut Generator::seed_from_u64(seed), &mut counts))).is_err()
        {
            eprintln!("That was seed {seed}.");
            failed.push(seed);
        }
        if seconds.map_or(seed + 1 == first + quick, |seconds| start.elapsed().as_secs() >= seconds) {
            break;
        }
    }
    println!("{:#?}", counts.0);
    assert!(
        failed.is_empty(),
        "replay with DESVC_SOUNDNESS_SECONDS=0 and DESVC_SOUNDNESS_SEED from {failed:?}"
    );
    counts
}
