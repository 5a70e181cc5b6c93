//! Observations that are computed from fresh samples, against simulation and known formulas.

use rand::seq::IndexedRandom;

use super::{claims, enclose, ends, is_borne_out};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::soundness::{ensure, rounds};

/// `n` is the state of the chain.
const LAWS: [&str; 12] = [
    "exp(1 + n)",
    "erlang(n + 1, 2)",
    "gamma(0.6, 0.5)",
    "gamma(7.5, 4)",
    "weibull(0.8, 1 + n)",
    "weibull(3, sqrt(2))",
    "pareto(4.5, 0.7)",
    "normal(3, 0.4 + n / 10)",
    "lognormal(n / 3, 0.5)",
    "uniform(0.2, 2 + n)",
    "triangular(0, n, 2)",
    "mixture(3: exp(2), 1: uniform(1, 4))",
];

/// Of three samples. Some let a sample steer the chain, and some use one twice.
const BODIES: [&str; 13] = [
    "record s = if a + b <= c then a + b else c;",
    "record s = max(0, a + 2 * b + c / 3);",
    "record s = max(a, b, c, 0.3); record s = 1;",
    "record s = max(0, min(a, 0.5 + b));",
    "record s = max(0, min(a, b), min(max(a, b), c));",
    "record s = max(c + a, c + b + 1, 0);",
    "record s = max(0, 6 - max(a, b) - c);",
    "record s = max(0, min(a + b, 4));",
    "record s = abs(a - 1) + abs(b);",
    "record s = max(0, c + (if a > 1.5 then 1.5 + b else a));",
    "record s = max(a, 0); if max(a, b) > 2 { n := 0; }",
    "if 2 * a < 2 || min(a, c) >= 1.7 { record s = max(0, a, b); } else { n := 2; }",
    "prob 0.3 { record s = max(0, a + a - b); } else { record s = if c > 1 then 1 else max(c, 0); }",
];

fn model([a, b, c]: [&str; 3], body: &str) -> String {
    format!(
        "var n: nat;
         proc Turn() rate 0.5 {{ n := (n + 1) % 3; }}
         proc Request() rate 2 {{ let a ~ {a}; let b ~ {b}; let c ~ {c}; {body} }}"
    )
}

#[test]
fn fresh_observations_agree_with_simulation() {
    let wanted: Vec<_> = LAWS.into_iter().chain(BODIES).map(|what| (what, 1)).collect();
    rounds(&wanted, |generator: &mut Generator, counts| {
        let (laws, body) =
            ([(); 3].map(|()| *LAWS.choose(generator).unwrap()), BODIES.choose(generator).unwrap());
        let measures = ["mean(s > 2)", "mean(s <= 1)", "quantile(s, 0.6)", "quantile(s, 0.9)", "mean(s)"];
        let (model, measure) = (model(laws, body), measures.choose(generator).unwrap().to_string());
        let named = |error| format!("{measure}: {error}\n{model}");
        let system =
            system(&model, &claims(std::slice::from_ref(&measure), "states = 10; precision = 0.02;"));
        let enclosure = match enclose(&system, 0) {
            Ok(enclosed) => enclosed.enclosure,
            // A normal sample may have no mean that is known to be positive, or be cut where it has hardly any chance.
            Err(_) if laws.iter().any(|law| law.starts_with("normal")) => return Ok(()),
            Err(reason) => return Err(named(reason)),
        };
        let [low, high] = ends(&enclosure);
        // A heavy tail stretches the grid of a sum, so its finest step may fall short of the precision.
        let share = if laws.iter().any(|law| law.starts_with("pareto")) { 0.1 } else { 0.02 };
        ensure(high - low <= share * high + 1e-4, || named(format!("[{low}, {high}] is wide")))?;
        is_borne_out(&system, 0, [low, high], generator).map_err(named)?;
        laws.into_iter().chain([*body]).for_each(|what| counts.add(what));
        Ok(())
    });
}

fn of_exponentials(body: &str, measure: &str) -> Result<[f64; 2], String> {
    let certs = claims(&[measure.to_owned()], "states = 10; precision = 0.01;");
    Ok(ends(&enclose(&system(&model(["exp(1)"; 3], body), &certs), 0)?.enclosure))
}

#[test]
fn fresh_observations_hold_the_formulas() {
    let tail = |x: f64| (-x).exp();
    let median = "record s = max(min(a, b), min(max(a, b), c));";
    let formulas = [
        ("record s = a + b + c;", "mean(s > 6)", 25.0 * tail(6.0)),
        ("record s = if a + b > 5 then 5 else a + b;", "mean(s >= 5)", 6.0 * tail(5.0)),
        ("if a < b { record s = c + a; } else { record s = c + b; }", "mean(s)", 1.5),
        ("record s = if a >= b then a else b;", "mean(s > 1)", 2.0 * tail(1.0) - tail(2.0)),
        ("record s = max(0, c + a, c + b);", "mean(s > 2)", 4.0 * tail(2.0) + tail(4.0)),
        ("record s = a + a;", "mean(s > 6)", tail(3.0)),
        ("record s = a - b;", "mean(s < -1)", tail(1.0) / 2.0),
        ("record s = max(a, a);", "mean(s > 20)", tail(20.0)),
        ("record s = max(c + a, c + b) - c;", "mean(s)", 1.5),
        ("record s = min(a, 2 + b);", "quantile(s, 0.99)", 1.0 + 10_f64.ln()),
        (median, "mean(s > 2)", 3.0 * tail(4.0) - 2.0 * tail(6.0)),
        (median, "mean(s)", 5.0 / 6.0),
        ("record s = min(a, 0.3);", "mean(s >= 0.3)", tail(0.3)),
        ("record s = min(a, 0.3);", "mean(s < 0.3)", 1.0 - tail(0.3)),
        ("record s = min(a, 0.3);", "quantile(s, 0.9)", 0.3),
        ("record s = if a > 2 then 2 + b else a;", "mean(s > 5)", tail(5.0)),
        ("record s = a; if a > 1 { record s = a; }", "mean(s > 2)", 2.0 * tail(2.0) / (1.0 + tail(1.0))),
        ("let x ~ gamma(0.5, 1); record s = x;", "mean(s > 2)", libm::erfc(2_f64.sqrt())),
        ("let x ~ gamma(0.5, 1); record s = x > 49;", "mean(s)", libm::erfc(7.0)),
        ("let x ~ pareto(1.5, 1); record s = max(x, 4);", "mean(s)", 5.0),
    ];
    for (body, measure, value) in formulas {
        let [low, high] =
            of_exponentials(body, measure).unwrap_or_else(|why| panic!("{body} {measure}: {why}"));
        let holds = low <= value * (1.0 + 1e-14) && value * (1.0 - 1e-14) <= high;
        assert!(holds && high <= 1.01 * low, "{body} {measure}: [{low}, {high}] for {value}");
    }
}

#[test]
fn samples_that_are_not_independent_or_not_fresh_are_refused() {
    let bodies = [
        "record s = a + max(a, b);",
        "record s = max(a + b, b + c, c + a);",
        "record s = if a > b then a else c;",
        "record s = a * b;",
        "record s = a + n; if a > b { n := 0; }",
        "record s = a; if a > b { record s = a; }",
        "if a > b { prob 0.5 { record s = a; } } else { record s = b; }",
        "record s = if min(a, 1) + min(b, 1) == 2 then 9 else 1;",
        "let x ~ normal(a, 1); record s = x;",
    ];
    for body in bodies {
        assert!(of_exponentials(body, "quantile(s, 0.9)").is_err(), "{body}");
    }
    let stored = "var last: real; proc Request() rate 1 { let a ~ exp(1); record s = a + last; last := a; }";
    for measure in ["quantile(s, 0.9)", "mean(s)"] {
        assert!(enclose(&system(stored, &claims(&[measure.to_owned()], "states = 10;")), 0).is_err());
    }
}
