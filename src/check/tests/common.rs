//! A model to try things on, and short forms of what the checker gives.

use crate::check::check;
use crate::check::testing::sources;
use crate::system::{Expr, ExprKind};

pub const MODEL: &str = "
    const K = 3;
    param mu: real; param w: real[K]; param R: nat;
    var n: nat; var z: int; var x: real; var on: bool;
    var a: nat[K]; var grid: int[2][3]; var q: queue<nat>; var seen: map<nat, bool>;
    proc p0() { post(Tick, dirac(1)); post_rate(Serve, mu, 0); post(Job, 1, 0.5, exp(mu)); }
    proc Tick() { skip; }
    proc Serve(i: 0..K) { skip; }
    proc Job(i: 0..2, size: real) { skip; }";

/// The checked form of an expression in a certificate.
pub fn expr(text: &str) -> Expr {
    let wrapped = |test: &str| check(&sources(MODEL, &format!("reach ({text}) {test};")), &[]).system;
    let goal = wrapped("== x").or_else(|| wrapped("== on")).expect(text).certificate.goal.unwrap();
    let ExprKind::Compare(_, left, _) = goal.expr.kind else { panic!("{text}") };
    *left
}

/// The code of each error and warning, with the text that it points at.
pub fn errors(model: &str, certs: &str, params: &[(&str, &str)]) -> Vec<String> {
    let sources = sources(model, certs);
    let params: Vec<_> = params.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let checked = check(&sources, &params);
    assert_eq!(checked.system.is_none(), checked.diagnostics.iter().any(|each| each.is_error()));
    let describe = |error: &crate::source::Diagnostic| {
        assert!(error.help.is_some(), "{error:?}");
        let place = error.labels.first().map_or("", |label| sources.snippet(label.span));
        format!("{} {place}", error.code.rsplit("::").next().unwrap()).trim().to_owned()
    };
    checked.diagnostics.iter().map(describe).collect()
}
