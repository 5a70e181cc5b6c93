//! Enclosures of models with timers, against formulas and against simulation.

use rand::seq::IndexedRandom;

use super::{claims, enclose, ends, is_borne_out};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::soundness::{Check, ensure, keep, rounds};

struct Law {
    text: &'static str,
    mean: f64,
    mean_square: f64,
}

const fn law(text: &'static str, mean: f64, mean_square: f64) -> Law {
    Law { text, mean, mean_square }
}

/// Each has a mean of about 1. The fixed and the whole ones make ties.
const LAWS: [Law; 12] = [
    law("dirac(1)", 1.0, 1.0),
    law("dirac(0.7)", 0.7, 0.49),
    law("uniform_int(0, 2)", 1.0, 5.0 / 3.0),
    law("uniform(0, 2)", 1.0, 4.0 / 3.0),
    law("uniform(0.37, 1.63)", 1.0, 1.1323),
    law("triangular(0, 1, 2)", 1.0, 7.0 / 6.0),
    law("triangular(0.5, 0.5, 2)", 1.0, 1.125),
    law("gamma(2.5, 2.5)", 1.0, 1.4),
    law("lognormal(-0.08, 0.4)", 1.0, 1.173_510_870_991_810_3),
    law("weibull(2, 1)", 0.886_226_925_452_758, 1.0),
    law("pareto(9, 8 / 9)", 1.0, 64.0 / 63.0),
    law("erlang(3, 3)", 1.0, 4.0 / 3.0),
];

fn each_law(times: u64) -> Vec<(&'static str, u64)> {
    LAWS.iter().map(|law| (law.text, times)).collect()
}

/// The enclosure holds the value, and is no wider than a share of it.
fn encloses(model: &str, measure: &str, recipe: &str, value: f64, widest: f64) -> Check {
    let certs = claims(&[measure.to_owned()], recipe);
    keep("timers", &[model.to_owned(), certs.clone()]);
    let named = |error| format!("{measure} is {value}: {error}\n{model}\n{certs}");
    let [low, high] = ends(&enclose(&system(model, &certs), 0).map_err(named)?.enclosure);
    let is_inside = low <= value * (1.0 + 1e-12) && value * (1.0 - 1e-12) <= high;
    ensure(is_inside && high - low <= widest * value, || named(format!("[{low}, {high}]")))
}

/// The formulas of Pollaczek and Khinchine. A low precision leaves much to the level and to the tails.
#[test]
fn one_server_meets_its_formulas() {
    rounds(&each_law(1), |generator, counts| {
        let Law { text, mean, mean_square } = LAWS.choose(generator).unwrap();
        let rate: f64 = *[0.01, 0.5, 0.8].choose(generator).unwrap();
        let (length, add, take) = *[
            ("n", "n += 1;", "n -= 1;"),
            ("len(jobs)", "enqueue(jobs, now());", "let since = dequeue(jobs);"),
            ("n", "n += 1; enqueue(jobs, 0);", "n -= 1; let job = dequeue(jobs);"),
        ]
        .choose(generator)
        .unwrap();
        let model = format!(
            "var n: nat; var jobs: queue<real>;
             proc Arrive() rate {rate} {{ {add} if {length} == 1 {{ post(Done, {text}); }} }}
             proc Done() {{ {take} record served; if {length} > 0 {{ post(Done, {text}); }} }}"
        );
        let load = rate * mean;
        let formulas = [
            (format!("average({length})"), load + rate * rate * mean_square / (2.0 * (1.0 - load))),
            (format!("average({length} > 0)"), load),
            ("frequency(served)".to_owned(), rate),
        ];
        let (measure, value) = formulas.choose(generator).unwrap();
        counts.add(*text);
        encloses(&model, measure, "states = 20000; precision = 0.05;", *value, 0.05)
    });
}

/// Parts that fail and are rebuilt independently are down for a share that depends on the mean only.
#[test]
fn independent_parts_meet_their_formulas() {
    rounds(&each_law(1), |generator, counts| {
        let Law { text, mean, .. } = LAWS.choose(generator).unwrap();
        let rate: f64 = *[0.001, 0.5].choose(generator).unwrap();
        let model = format!(
            "var down: nat;
             proc Fail() rate {rate} * (2 - down) when down < 2 {{ down += 1; post(Rebuilt, {text}); }}
             proc Rebuilt() {{ down -= 1; }}"
        );
        let share = rate * mean / (1.0 + rate * mean);
        let formulas = [("average(down)", 2.0 * share), ("average(down == 2)", share * share)];
        let (measure, value) = formulas.choose(generator).unwrap();
        counts.add(*text);
        encloses(&model, measure, "states = 8000; precision = 0.3;", *value, 2.0)
    });
}

/// A request races its timeout, and a source may call both off. So no timer outlives the first expiry.
fn timeout(generator: &mut Generator, law: &str) -> String {
    let limit = ["0.2", "1", "1.63", "2", "7"].choose(generator).unwrap();
    let ask = format!("cancel A; cancel B; post(A, {law}); post(B, dirac({limit}));");
    let endings = [ask.clone(), "cancel A; cancel B;".to_owned(), "post(Pass, dirac(0));".to_owned()];
    let [a, b] = [(); 2].map(|()| endings.choose(generator).unwrap());
    let source = [format!("if count(A) == 0 {{ {ask} }}"), format!("prob 1/2 {{ {ask} }}")];
    format!(
        "var on: bool; var x: nat;
         proc p0() {{ {ask} }}
         proc A() {{ on := true; record seen = x; {a} }}
         proc B() {{ on := false; x := 0; {b} }}
         proc Pass() {{ {ask} }}
         proc Source() rate 1 + [on] {{ x := min(x + 1, 2); {} }}",
        source.choose(generator).unwrap()
    )
}

#[test]
fn a_race_with_a_timeout_is_enclosed_narrowly() {
    rounds(&each_law(1), |generator, counts| {
        let law = LAWS.choose(generator).unwrap().text;
        let measure = *["average(x)", "average(on)", "frequency(seen)"].choose(generator).unwrap();
        let model = timeout(generator, law);
        let [low, high] = agrees_with_simulation(generator, &model, measure)?.ok_or_else(|| model.clone())?;
        counts.add(law);
        // An opponent decides ties.
        let has_ties = ["dirac", "uniform_int"].iter().any(|name| law.starts_with(name));
        ensure(has_ties || high - low <= 0.05 * high + 1e-3, || {
            format!("{measure}: [{low}, {high}]\n{model}")
        })
    });
}

/// The ends of the enclosure, if there is one.
fn agrees_with_simulation(
    generator: &mut Generator,
    model: &str,
    measure: &str,
) -> Result<Option<[f64; 2]>, String> {
    let certs = claims(&[measure.to_owned()], "states = 6000; precision = 0.05;");
    keep("timers", &[model.to_owned(), certs.clone()]);
    let system = system(model, &certs);
    let Ok(enclosed) = enclose(&system, 0) else { return Ok(None) };
    let [low, high] = ends(&enclosed.enclosure);
    is_borne_out(&system, 0, [low, high], generator)
        .map_err(|error| format!("{measure}: {error}\n{model}"))?;
    Ok(Some([low, high]))
}

/// Two timers and a source, whose order matters. Each posts, cancels and hands over at random.
fn tangle(generator: &mut Generator) -> String {
    let [first, second] = [(); 2].map(|()| LAWS.choose(generator).unwrap().text);
    let mut body = || {
        let statements = [
            format!("if count(A) == 0 {{ post(A, {first}); }}"),
            format!("if count(B) == 0 {{ post(B, {second}); }}"),
            format!("cancel A; post(A, {first});"),
            format!("cancel A; cancel B; post(A, {first}); post(B, {second});"),
            "prob 1/3 { cancel B; }".to_owned(),
            "if count(Pass) == 0 { post(Pass, dirac(0)); }".to_owned(),
            "on := !on;".to_owned(),
            "if on { x := min(x + 1, 2); }".to_owned(),
            "record seen = x;".to_owned(),
        ];
        [(); 2].map(|()| statements.choose(generator).unwrap().clone()).join(" ")
    };
    let [start, a, b, source] = [(); 4].map(|()| body());
    let rate = ["0.3", "1", "1 + [on]"].choose(generator).unwrap();
    format!(
        "var on: bool; var x: nat;
         proc p0() {{ post(A, {first}); {start} }}
         proc A() {{ on := true; {a} }}
         proc B() {{ x := 0; {b} }}
         proc Pass() {{ x := if on then 2 else 1; }}
         proc Source() rate {rate} {{ record seen = 1; prob 1/4 {{ x := 0; }} {source} if count(A) == 0 {{ post(A, {first}); }} }}"
    )
}

#[test]
fn enclosures_with_timers_agree_with_simulation() {
    let measures = [
        "average(x)",
        "average(on)",
        "mean(seen)",
        "frequency(seen)",
        "probability(x == 2 within 2)",
        "probability(x == 2 within 40)",
        "probability(on at 2)",
        "total(x within 3)",
        "total(seen within 1)",
    ];
    let wanted: Vec<_> = measures.iter().map(|measure| (*measure, 1)).chain([("narrow", 8)]).collect();
    rounds(&wanted, |generator, counts| {
        let (model, measure) = (tangle(generator), *measures.choose(generator).unwrap());
        match agrees_with_simulation(generator, &model, measure)? {
            Some([low, high]) => {
                counts.add(measure);
                counts.add(if high - low < 0.1 * high { "narrow" } else { "wide" });
            }
            None => counts.add("no enclosure"),
        }
        Ok(())
    });
}
