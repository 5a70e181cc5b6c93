//! Each kind of closed form against the interpreter's quadrature, with symbolic parameters on every side of
//! its case splits.

use super::{Mean, integrable, mean};
use crate::check::testing::system;
use crate::number::Rat;
use crate::refute::expectation;
use crate::solve::{Settings, Solver};
use crate::system::{Event, Probe, State as Concrete, System, Value};
use crate::term::{Bool, Num, Valuation};
use crate::wp::{Context, Outcomes, Reading, State};

/// Values of the parameters `a`, which is positive, and `b`, which has any sign.
const POINTS: [[&str; 2]; 5] = [["1", "0"], ["2", "1/2"], ["3/2", "-1"], ["1/2", "1/4"], ["3", "2"]];

fn drawing(body: &str, f: &str) -> System {
    let model = format!(
        "param a, b: real; assume a > 0; var x, y: real; var k: int;
         proc p0() {{ post(P, dirac(0)); }} proc P() {{ {body} }}"
    );
    system(&model, &format!("reach false; V = {f};"))
}

fn outcomes(cx: &Context) -> Outcomes<Num> {
    let run = cx.run(&cx.system.model.procs[0], &[], State::initial(&cx.system.model));
    let clause = cx.system.certificate.witnesses.all()[0].v.as_ref().unwrap();
    let f = Outcomes::Done(Reading::between(run.state).number(cx, clause).0);
    Outcomes::Draws(run.samples, Box::new(f))
}

fn closed_form(cx: &Context) -> Mean {
    mean(&outcomes(cx), &mut Solver::new(Settings::default()).oracle(Bool::truth(true)))
}

fn at(cx: &Context, point: [&str; 2]) -> (Valuation, Probe) {
    let (values, mut valuation) = (point.map(|value| value.parse::<Rat>().unwrap()), Valuation::default());
    for (param, value) in cx.params.iter().zip(&values) {
        valuation.set(param.scalar().as_atom().unwrap().as_symbol().unwrap(), value.clone());
    }
    let events = vec![Event { proc: 0, args: Vec::new(), time: Rat::ZERO }];
    let state =
        Concrete { vars: vec![Value::Number(Rat::ZERO); 3], now: Rat::ZERO, events, sources: Vec::new() };
    (
        valuation,
        Probe {
            params: values.map(Value::Number).into(),
            state: Some(state),
            winner: None,
            r: None,
            draws: Vec::new(),
        },
    )
}

#[track_caller]
fn agree(body: &str, integrands: &[&str]) {
    for f in integrands {
        let system = drawing(body, f);
        let cx = Context::assuming(&system);
        let mean = closed_form(&cx);
        assert!(mean.free.is_empty(), "{f} after {body} has no closed form: {:?}", mean.obstacle);
        for point in POINTS {
            let (valuation, probe) = at(&cx, point);
            assert_eq!(valuation.evaluator().bool(mean.converges), Some(true), "{f} at {point:?}");
            let ours = valuation
                .evaluator()
                .num(mean.value())
                .unwrap_or_else(|| panic!("{f} at {point:?}"))
                .to_f64();
            let theirs = expectation(&system, &crate::rules::obligations(&system), "V", &probe).unwrap();
            let tolerance = 4.0 * theirs.error + 1e-6 * (1.0 + ours.abs());
            assert!(
                (ours - theirs.value).abs() <= tolerance,
                "{f} after {body} at {point:?}: {ours}, not {theirs:?}"
            );
        }
    }
}

#[test]
fn exponential_and_erlang() {
    let integrands = [
        "x^3",
        "max(0, x - b)",
        "[b * x <= 1] * x",
        "[x < 2] * x * exp((a + b) * x)",
        "exp(-a * x) * abs(x - 1)",
    ];
    agree("x ~ exp(a);", &integrands);
    agree("x ~ erlang(3, a);", &integrands);
    agree("x ~ erlang(ceil(a), a);", &["x^2 + x * exp(-x)"]);
}

#[test]
fn uniform() {
    agree(
        "x ~ uniform(b, b + a);",
        &["x^2", "min(abs(x), 1)", "exp(b * x) * x", "[x == 1] + [x != b]", "[b * x == 0]"],
    );
}

#[test]
fn guards_that_are_not_linear() {
    let guards = [
        "[x^2 <= a]",
        "[b * x^2 + x >= 1]",
        "[exp(x) >= b]",
        "[ln(x) < b]",
        "[sqrt(x) >= b]",
        "[b / x >= 1]",
        "[floor(2 * x) <= b]",
    ];
    agree("x ~ uniform(0, 3);", &guards);
}

#[test]
fn logarithms_roots_and_quotients() {
    agree(
        "x ~ uniform(0, a);",
        &["x * ln(2 * x)", "x * sqrt(x + 1)", "x^2 / (x + a)", "(1 / (x - 2 * a))^2", "ln(1 + b^2 * x)"],
    );
}

#[test]
fn normal() {
    agree(
        "x ~ normal(b, a);",
        &["x^4", "max(0, x)^2", "exp(x / 2) * [x < 1]", "normal_cdf(b * x + 1) * x^2", "normal_pdf(x)"],
    );
    agree("x ~ exp(a);", &["x * normal_cdf(b * x - 1)", "normal_pdf(1 - x)"]);
    agree("x ~ normal(b, 1); y ~ normal(x, a);", &["max(0, y)"]);
}

#[test]
fn discrete() {
    agree("k ~ geometric(1 / (1 + b^2));", &["k^2", "min(k, a)", "[k == 2]", "k * 2^-k"]);
    agree("k ~ uniform_int(-1, ceil(a));", &["k^3", "max(k, b)", "2^k * [k != 1]"]);
    agree("k ~ uniform_int(1, 6); y ~ bernoulli(1 / (1 + a));", &["(k % 4) * y"]);
}

#[test]
fn samples_that_depend_on_each_other() {
    agree("x ~ exp(a); y ~ uniform(0, x);", &["x * y"]);
    agree("x ~ exp(a); y ~ exp(1);", &["max(0, x - y + b)", "[x < y] * exp(x) * [y < 3]"]);
    agree("x ~ uniform(0, a); y ~ uniform(1, 2);", &["max(0, x * y - b)"]);
    agree("if b > 0 { x ~ uniform(0, b); } else { x := 7; }", &["x^2"]);
}

#[test]
fn divergence_is_a_condition() {
    for body in ["x ~ exp(a);", "x ~ erlang(ceil(a), a);", "k ~ geometric(1 - exp(-a)); x := k;"] {
        let system = drawing(body, "exp(b * x)");
        let cx = Context::assuming(&system);
        let converges = closed_form(&cx).converges;
        let found = [["1", "1/2"], ["1", "2"]].map(|point| at(&cx, point).0.evaluator().bool(converges));
        assert_eq!(found, [Some(true), Some(false)], "{body}");
    }
}

#[test]
fn what_has_no_closed_form_keeps_its_sample() {
    let system = drawing("x ~ exp(a);", "x + exp(-x^2)");
    let mean = closed_form(&Context::assuming(&system));
    assert_eq!(mean.obstacle.unwrap().to_string(), "exp(-sample0^2)");
    assert!(mean.top.mentions(mean.free[0].symbol));
}

#[test]
fn counts() {
    agree("k ~ categorical(a, 1, b^2);", &["k^2", "ln(k + a)"]);
    let anywhere = ["k^3", "k * 2^k", "exp(b * k)", "max(0, k - 2)^2", "[k == 1]"];
    agree("k ~ poisson(b^2);", &anywhere);
    agree("k ~ binomial(3, 1 / (1 + b^2));", &anywhere);
    agree("k ~ binomial(ceil(2 * a), 1 / (1 + b^2));", &anywhere);
    agree("k ~ binomial(ceil(2 * a), 1 / 3);", &["k * [k >= ceil(2 * a) - 1]"]);
    agree("k ~ poisson(a); y ~ binomial(ceil(a), 1 / 3);", &["[k + y == 1]"]);
}

#[test]
fn delays() {
    agree("x ~ gamma(a + 1, 2);", &["x^2 + x * exp(-x)"]);
    agree("x ~ gamma(2, a);", &["min(x, 1)"]);
    agree("x ~ lognormal(b, a / 4);", &["x^2", "min(x, a)", "ln(x) + 1 / x + sqrt(a * x)", "x^b"]);
    agree("x ~ pareto(a + 4, a);", &["x^2", "max(0, x - 2)", "ln(x) / x", "[x > b]"]);
    agree("x ~ weibull(a + 1, 2);", &["x^2 + x", "[x > b]", "sqrt(x)"]);
    agree("x ~ weibull(1 / 2, a);", &["min(x, 2)"]);
    agree("x ~ exp(a);", &["x^0.4 + min(x, 1)", "[x^0.4 > a]"]);
    agree("x ~ weibull(1, a);", &["exp(-x)"]);
}

#[test]
fn many_coins() {
    let heads = "for i in 0..8 { prob 1 / (1 + a) { k += 1; } }";
    agree(heads, &["k^2", "max(k, 3)", "[k >= b]"]);
    agree(&format!("{heads} x ~ uniform(0, 1 + k);"), &["x^2", "min(x, 2) * k"]);
    agree(&format!("prob 1 / 3 {{ {heads} }} else {{ k := 9; }}"), &["min(k, 4)"]);
    // More than their number is read of these.
    agree("for i in 0..8 { prob 1 / (1 + a) { k += 1; y := i; } }", &["min(k, 3) + y"]);
    agree("for i in 0..8 { prob 1 / 3 { k += 1 + [i == 5]; } }", &["min(k, 3)"]);
    agree("for i in 0..8 { prob 1 / (2 + k) { k += 1; } }", &["min(k, 3)"]);
}

#[test]
fn triangular() {
    let integrands = ["x^2", "exp(b * x)", "max(x, 1)"];
    agree("x ~ triangular(0, b^2, b^2 + a);", &integrands);
    agree("x ~ triangular(-a, 0, b^2);", &integrands);
}

/// Whether the integrand is integrable at b = 1/2 and at b = 2, with a = 1.
fn is_integrable(body: &str, f: &str) -> [bool; 2] {
    let system = drawing(body, f);
    let cx = Context::assuming(&system);
    let finite = integrable(&outcomes(&cx), &mut Solver::new(Settings::default()).oracle(Bool::truth(true)));
    [["1", "1/2"], ["1", "2"]].map(|point| at(&cx, point).0.evaluator().bool(finite).unwrap())
}

#[test]
fn a_moment_that_does_not_exist_is_not_finite() {
    let heavy = "x ~ pareto(b^2, a);";
    assert_eq!(is_integrable(heavy, "x"), [false, true]);
    assert_eq!(is_integrable(heavy, "x^4"), [false, false]);
    assert_eq!(is_integrable(heavy, "min(x, 1)"), [true, true]);
    assert_eq!(is_integrable(heavy, "1 / (1 + x)"), [true, true]);
    assert_eq!(is_integrable("x ~ pareto(b^2, a); y ~ pareto(b^2, a);", "x - y"), [false, true]);
    assert_eq!(is_integrable("x ~ pareto(b^2, a); y ~ uniform(-1, 1);", "x * y"), [false, true]);
    assert_eq!(is_integrable("x ~ lognormal(b, a);", "exp(x / 100)"), [false, false]);
    assert_eq!(is_integrable("x ~ lognormal(b, a);", "x^3 * exp(-x) + ln(1 + x)"), [true, true]);
    assert!(!is_integrable("x ~ weibull(b^2, a);", "1 / x")[0]);
    assert_eq!(is_integrable("x ~ weibull(b^2 + 3, a);", "1 / x"), [true, true]);
}
