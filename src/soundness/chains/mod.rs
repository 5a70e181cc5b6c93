//! Enclosures from listed states against exact solutions, known formulas, simulation and the transformer.

mod enumerate;
mod fresh;
mod generate;
mod timers;
mod truth;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{AMPLE_TIME, Check, Counts, ensure, keep, rounds, unguarded};
use crate::chain::{self, Enclosed, Enclosure};
use crate::check::testing::{sources, system};
use crate::interpret::Generator;
use crate::number::{Rat, from_f64, to_f64};
use crate::prove::{Opinion, Verdict, opinions, prove};
use crate::simulate::{Budget, estimate};
use crate::system::{Compare, System};
use enumerate::Graph;
use generate::{FEATURES, Sketch};
use truth::{Truth, truth};

/// The most states of a model that is solved exactly.
const EXACT_LIMIT: usize = 64;

/// The operations of one estimate.
const WORK: u64 = 300_000;

/// That simulation does not contradict an enclosure. Short runs miss the jobs that stay long, so a contradiction counts
/// only if much longer runs bear it out.
fn is_borne_out(system: &System, claim: usize, [low, high]: [f64; 2], generator: &mut Generator) -> Check {
    let seed = generator.random();
    let contradiction = |work| {
        let budget = Budget { seed, ..Budget::of(work) };
        let found = estimate(&system.model, &[], &system.certificate.claims[claim].measure, &budget);
        (found.contradicts(Compare::Ge, low) || found.contradicts(Compare::Le, high)).then_some(found)
    };
    match contradiction(WORK).and_then(|_| contradiction(100 * WORK)) {
        Some(found) => Err(format!("[{low}, {high}], but {found:?}")),
        None => Ok(()),
    }
}

/// A lower bound for each measure, since only that lets runs leave the listed states of a total.
fn claims(measures: &[String], recipe: &str) -> String {
    measures.iter().map(|measure| format!("claim {measure} >= 0 {{ {recipe} }}\n")).collect()
}

/// As precisely as the recipe asks, whatever the claim's bound is.
fn enclose(system: &System, claim: usize) -> Result<Enclosed, String> {
    let (claim, options) = (&system.certificate.claims[claim], unguarded(AMPLE_TIME));
    chain::enclose(system, claim, &options.budget(), &|_| false).map_err(|obstacle| obstacle.message)
}

fn ends(enclosure: &Enclosure) -> [f64; 2] {
    [enclosure.low(), enclosure.high()].map(|end| end.map_or(f64::INFINITY, to_f64))
}

fn holds(enclosure: &Enclosure, truth: &Truth) -> Check {
    let (value, slack) = match truth {
        Truth::Exactly(value) => (value, Rat::ZERO),
        Truth::Nearly(value) => (value, from_f64(1e-12 * (1.0 + to_f64(value))).unwrap()),
        Truth::Infinite => {
            return ensure(enclosure.high().is_none(), || "an infinite total is bounded".into());
        }
        Truth::Unknown => return Err("a measure that has no value is enclosed".into()),
    };
    let is_inside = enclosure.low().is_some_and(|low| *low <= value + &slack)
        && enclosure.high().is_none_or(|high| *high >= value - &slack);
    ensure(is_inside, || format!("{:?} misses {}", ends(enclosure), to_f64(value)))
}

fn against_the_twin(generator: &mut Generator, counts: &mut Counts) -> Check {
    let sketch = Sketch::new(generator);
    let (model, measures) = (sketch.model(), sketch.measures(generator));
    let all = claims(&measures, "states = 1000; precision = 1e-7;");
    let few = claims(&measures, &format!("states = {};", generator.random_range(1..8)));
    let twin = system(&sketch.twin(), &all);
    let Some(graph) = Graph::new(&twin.model, EXACT_LIMIT) else { return Ok(()) };
    let (whole, part) = (system(&model, &all), system(&model, &few));
    sketch.features.into_iter().for_each(|feature| counts.add(feature));
    keep("chain", &[model.clone(), all]);

    for (at, measure) in measures.iter().enumerate() {
        let truth = truth(&graph, &twin.certificate.claims[at].measure);
        let named = |error| format!("{measure}: {error}\n{model}");
        match enclose(&whole, at) {
            Ok(Enclosed { enclosure, .. }) => {
                holds(&enclosure, &truth).map_err(named)?;
                // A quantile at the very end of an atom cannot be told from the next value.
                let is_narrow = enclosure.spread() < 1e-5 || enclosure.width() < 1e-100;
                ensure(is_narrow || measure.starts_with("quantile"), || {
                    named(format!("{:?}", ends(&enclosure)))
                })?;
                counts.add(if enclosure.low().is_some() { "finite measures" } else { "infinite totals" });
            }
            // Where runs settle in several classes, no quantile is enclosed.
            Err(_) if measure.starts_with("quantile") => counts.add("quantiles without an enclosure"),
            Err(reason) => return Err(named(reason)),
        }
        if let Ok(Enclosed { enclosure, is_closed: false, .. }) = enclose(&part, at) {
            holds(&enclosure, &truth).map_err(|error| named(format!("{error}, with\n{few}")))?;
            counts.add("enclosures that runs leave");
        }
    }
    Ok(())
}

/// So many models with each feature, and some other counts.
fn with_each_feature<'a>(models: u64, others: &[(&'a str, u64)]) -> Vec<(&'a str, u64)> {
    FEATURES.iter().map(|feature| (feature.name, models)).chain(others.iter().copied()).collect()
}

#[test]
fn enclosures_hold_the_exact_solutions() {
    let wanted = [("finite measures", 300), ("infinite totals", 3), ("enclosures that runs leave", 100)];
    rounds(&with_each_feature(2, &wanted), against_the_twin);
}

#[test]
fn the_transformer_agrees_with_the_listed_steps() {
    rounds(&with_each_feature(2, &[("Agrees", 150)]), |generator, counts| {
        let sketch = Sketch::new(generator);
        let (model, [a, b]) = (sketch.model(), sketch.features);
        let system = system(&model, &claims(&[format!("average({a} + {b})")], "states = 1000;"));
        let samples = enclose(&system, 0)?.samples;
        for opinion in opinions(&system, &samples, unguarded(AMPLE_TIME).limits()) {
            ensure(!matches!(opinion, Opinion::Disagrees(_)), || format!("{opinion:?}\n{model}"))?;
            counts.add(format!("{opinion:?}"));
            if opinion == Opinion::Agrees {
                sketch.features.into_iter().for_each(|feature| counts.add(feature));
            }
        }
        Ok(())
    });
}

#[test]
fn enclosures_agree_with_simulation() {
    rounds(&[("measures of ages", 6), ("other measures", 6)], |generator, counts| {
        let mut sketches = std::iter::repeat_with(|| Sketch::new(generator));
        let sketch = sketches.find(|sketch| sketch.features.contains(&"stamps")).unwrap();
        let of_ages = ["mean(age > 1)", "mean(age <= 0.3)", "quantile(age, 0.5)", "quantile(age, 0.9)"];
        let other = sketch.measures(generator).choose(generator).unwrap().clone();
        let measures = [of_ages.choose(generator).unwrap().to_string(), other];
        let model = sketch.model();
        let system = system(&model, &claims(&measures, "states = 2000; precision = 0.01;"));
        for (at, kind) in ["measures of ages", "other measures"].into_iter().enumerate() {
            let Ok(Enclosed { enclosure, .. }) = enclose(&system, at) else { continue };
            let [low, high] = ends(&enclosure);
            if enclosure.spread() > 0.05 || !high.is_finite() {
                continue;
            }
            is_borne_out(&system, at, [low, high], generator)
                .map_err(|error| format!("{}: {error}\n{model}", measures[at]))?;
            counts.add(kind);
        }
        Ok(())
    });
}

/// One server, to which batches come at rate 1. So few states are listed that what F says of the others matters.
#[test]
fn enclosures_hold_the_formulas_of_unbounded_queues() {
    // Each law of a batch has its mean and its mean square, in quarters.
    let batches =
        [("dirac(1)", 4, 4), ("uniform_int(1, 2)", 6, 10), ("geometric(2/3)", 6, 12), ("poisson(1)", 4, 8)];
    let wanted: Vec<_> = batches.iter().map(|(law, ..)| (*law, 1)).collect();
    rounds(&wanted, |generator, counts| {
        let &(law, mean, square) = batches.choose(generator).unwrap();
        let [mean, square] = [mean, square].map(|quarters: u32| Rat::from(quarters) / Rat::from(4));
        let (speed, first) = (generator.random_range(3..7), generator.random_range(1..4));
        let spare = Rat::from(speed) - &mean;
        let model = format!(
            "var n: nat = {first};
             proc Arrive() rate 1 {{ let k ~ {law}; n += k; }}
             proc Serve() rate {speed} when n > 0 {{ n -= 1; record served; }}"
        );
        let formulas = [
            ("average(n)", (square + &mean) / (Rat::from(2) * &spare)),
            ("average(n > 0)", &mean / Rat::from(speed)),
            ("frequency(served)", mean.clone()),
            ("total(1 until n == 0)", Rat::from(first) / spare),
        ];
        let states = generator.random_range(8..30);
        let measures = formulas.each_ref().map(|(measure, _)| measure.to_string());
        let certs = claims(&measures, &format!("states = {states}; cut = n <= 4; F = 3 * n^2;"));
        let (system, sources) = (system(&model, &certs), sources(&model, &certs));
        let report = prove(&system, &sources, &unguarded(AMPLE_TIME));
        ensure(report.verdict == Verdict::Proved, || format!("it is not proved:\n{model}\n{certs}"))?;
        for (at, (measure, value)) in formulas.into_iter().enumerate() {
            let named = |error| format!("{measure}: {error}\n{model}\n{certs}");
            let Enclosed { enclosure, is_closed, .. } = enclose(&system, at).map_err(named)?;
            ensure(!is_closed && enclosure.high().is_some(), || named("F is not used".into()))?;
            holds(&enclosure, &Truth::Exactly(value)).map_err(named)?;
        }
        counts.add(law);
        Ok(())
    });
}
