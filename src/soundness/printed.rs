//! Each printed formula, read back as a user would read it. At the edges of the assumptions it is defined, and has the
//! value that the interpreter gives to what was proved.

use super::generate::Writer;
use super::{AMPLE_TIME, Check, Counts, ensure, keep, places, rounds, unguarded};
use crate::check::testing::{self, sources, system};
use crate::explain::{explain, page};
use crate::interpret::Generator;
use crate::prove::{Verdict, prove};
use crate::refute::{Estimate, expectation};
use crate::rules::obligations;
use crate::system::{Probe, System};
use crate::term::Notation;

/// The values of the parameters at which each formula is read.
const POINTS: usize = 12;

/// A claim whose G has the mean of a timer's W after `p0`, which `explain` shows.
const START_OF_G: &str =
    "invariant count(Go) == [!done]; claim total(1 until done) <= 1 { G = next(Go) - now(); }";

/// A model with a formula as its W, so that the interpreter reads the formula after `p0`.
fn reader(model: &str, formula: &str) -> System {
    system(model, &format!("reach false; W = {formula};"))
}

fn mean_of_w(system: &System, start: &Probe) -> Option<Estimate> {
    expectation(system, &obligations(system), "W", start)
}

/// Holds a printed formula against the mean of the W of `meant`.
fn reads_as(
    model: &str,
    printed: &str,
    meant: &System,
    generator: &mut Generator,
    counts: &mut Counts,
) -> Check {
    let read = reader(model, printed);
    for _ in 0..POINTS {
        let start = places::start(meant, generator).unwrap();
        let place = places::show(meant, &start);
        let expected =
            mean_of_w(meant, &start).ok_or_else(|| format!("the proof is undefined at {place}"))?;
        let found = mean_of_w(&read, &start).ok_or_else(|| format!("`{printed}` is undefined at {place}"))?;
        let error = 4.0 * (expected.error + expected.tail + found.error + found.tail) + 1e-6;
        ensure((found.value - expected.value).abs() <= error, || {
            format!("`{printed}` is {}, for a true {}, at {place}", found.value, expected.value)
        })?;
        counts.add("values read back");
    }
    Ok(())
}

#[test]
fn a_printed_time_is_the_mean_of_w() {
    rounds(&[("time bounds", 10), ("explained means", 10)], |generator, counts| {
        let texts @ [model, certs] = &Writer::new(generator).whole("timer");
        keep("timer", texts);
        let (system, options) = (system(model, certs), unguarded(AMPLE_TIME));
        let report = prove(&system, &sources(model, certs), &options);
        counts.add(format!("timers {}", report.verdict.name()));
        ensure(report.verdict != Verdict::Failed, || format!("a false refutation:\n{model}"))?;

        let bound = report.time_bound.map(|bound| bound.expression);
        let explained = explain(&testing::system(model, START_OF_G), Notation::Des, &options);
        let explained = page(&explained, Notation::Des);
        let mean = explained.lines().find_map(|line| line.trim().strip_prefix("E[G after p0] = "));
        for (kind, printed) in [("time bounds", bound.as_deref()), ("explained means", mean)] {
            // Without a closed form, the mean goes by its name.
            let Some(printed) = printed.filter(|text| !text.contains("after p0")) else { continue };
            counts.add(kind);
            reads_as(model, printed, &system, generator, counts)
                .map_err(|error| format!("{kind}: {error}\n{model}"))?;
        }
        Ok(())
    });
}

#[test]
fn a_printed_bound_is_the_one_that_was_claimed() {
    rounds(&[("bounds of claims", 8)], |generator, counts| {
        let [model, claimed] = &Writer::new(generator).whole("ceiling");
        let certs = &format!("claim probability(done) <= {claimed} {{ G = 1; }}");
        let report = prove(&system(model, certs), &sources(model, certs), &unguarded(AMPLE_TIME));
        let (Verdict::Proved, Some(bound)) = (report.verdict, &report.claims[0].bound) else { return Ok(()) };
        counts.add("bounds of claims");
        reads_as(model, &bound.expression, &reader(model, claimed), generator, counts)
            .map_err(|error| format!("{error}\n{certs}"))
    });
}
