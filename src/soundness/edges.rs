//! The whole prover on small models whose certificates are false only at the edge of a guard, or only where a coin
//! is not tossed. A long warm-up keeps runs away from the fault.

use rand::RngExt;

use super::generate::Writer;
use super::refute::refutations;
use super::rewrites::behind_a_warm_up;
use super::{AMPLE_TIME, Check, Counts, ensure, keep, places, rounds, unguarded};
use crate::check::testing::{sources, system};
use crate::interpret::Generator;
use crate::prove::{Verdict, prove};

/// The states at which the interpreter tries the obligations.
const STATES: usize = 60;

fn play(kind: &str, generator: &mut Generator, counts: &mut Counts) -> Check {
    let [model, certs] = Writer::new(generator).whole(kind);
    let plain = system(&model, &certs);
    let found = refutations(&plain, STATES, generator).pop();

    let model = if generator.random() { behind_a_warm_up(&model) } else { model };
    let texts @ [model, certs] = &[model, certs];
    keep(kind, texts);
    let verdict = prove(&system(model, certs), &sources(model, certs), &unguarded(AMPLE_TIME)).verdict;

    let truth = if found.is_some() { "false" } else { "unrefuted" };
    counts.add(format!("{kind}: {truth}, {}", verdict.name()));
    let Some(found) = found else { return Ok(()) };
    ensure(verdict != Verdict::Proved, || {
        let place = places::show(&plain, &found.probe);
        format!("a false proof: {:#?}\n{place}\n{model}\n{certs}", found.violation)
    })
}

#[test]
fn a_guarded_quotient_hides_no_state() {
    let wanted = [("gauge: false, failed", 8), ("gauge: unrefuted, proved", 2)];
    rounds(&wanted, |generator, counts| play("gauge", generator, counts));
}

#[test]
fn a_coin_counts_only_where_it_is_tossed() {
    let wanted = [("overhaul: false, failed", 6), ("overhaul: unrefuted, proved", 1)];
    rounds(&wanted, |generator, counts| play("overhaul", generator, counts));
}
