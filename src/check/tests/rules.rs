//! Each sentence of the manual that allows one text and refuses its neighbour.

use super::common::{MODEL, errors};
use crate::check::testing::system;

/// Checks that each rule's first text is taken, and that its second gives this one error.
fn hold(rules: &[(&str, &str, &str)], files: impl Fn(&str) -> (String, String)) {
    for (allowed, refused, code) in rules {
        let (model, certs) = files(allowed);
        assert_eq!(errors(&model, &certs, &[]), [""; 0], "{allowed}");
        let (model, certs) = files(refused);
        let found = errors(&model, &certs, &[]);
        assert!(matches!(&found[..], [only] if only.starts_with(code)), "{refused}: {found:?}");
    }
}

#[test]
fn names_and_declarations() {
    let rules = [
        ("var real, V, reach: nat;", "var then: nat;", "keyword"),
        ("var μ₁: nat; def y = µ1 + 𝜇1;", "var μ₁, µ1: nat;", "repeated"),
        ("var Tick: nat;", "def mu = 1;", "repeated"),
        (
            "def abs(u, v) = u; var y: nat = abs(1, 2) + abs(z);",
            "def abs(u) = 1 / u; var y: nat = abs(z);",
            "type",
        ),
        ("var y: nat[L]; const L = K + 1;", "var y: nat[n];", "not_constant"),
        ("var y: nat = n;", "var y: nat = y;", "order"),
        ("var y: nat[2] = 3;", "var y: nat[2] = [1, 2, 3];", "list"),
        ("var y: nat[2][5]; def l = y[4][1] + len(y[0]);", "var y: nat[2][5] = [1, 2];", "list"),
        ("var y: map<bool, queue<nat>>;", "var y: map<nat[2], nat>;", "type"),
        ("param y: bool[2];", "param y: map<nat, nat>;", "type"),
        ("assume mu > K;", "assume mu > now();", "reads_state"),
        ("proc P(i: 0..K) { for j in 0..i { } }", "proc P(i: nat) { for j in 0..i { } }", "not_constant"),
    ];
    hold(&rules, |item| (format!("{MODEL} {item}"), String::new()));
}

#[test]
fn types_and_statements() {
    let rules = [
        ("x := n; n := floor(x);", "n := x;", "type"),
        ("n := n - 1;", "n := n / 2;", "type"),
        ("n := 6 / 2;", "n := 7 / 2;", "type"),
        ("z := z^n;", "z := n^z;", "type"),
        ("n := z % 2; x := now() % 1440;", "z := n % 0.5;", "type"),
        ("on := on != (n > 0);", "on := on < (n > 0);", "type"),
        ("n := [on];", "n := [n];", "type"),
        ("x := if on then 1 else x;", "x := if on then 1 else on;", "type"),
        ("x := min(1, 2, x);", "x := min(x);", "arguments"),
        ("n := len(q) + len(a);", "n := len(seen);", "type"),
        ("on := seen[z];", "on := seen[x];", "type"),
        ("let mu = 1; n := mu;", "n := mu;", "type"),
        ("grid := 0; grid[0] := [1, -1];", "a := [1, -1, 0];", "type"),
        ("if on { } else prob 0.5 { } else if on { }", "if on { } else skip;", "unexpected"),
        ("post(Job, 0, x, unif(0, 1));", "post(Job, x, 0, unif(0, 1));", "type"),
        ("post_rate(Job, mu, 0, x);", "post_rate(Job, 0, mu, x);", "type"),
        ("n ~ uniform_int(0, n);", "n ~ uniform_int(0, x);", "type"),
        ("x := next(Tick) + count(Serve(n));", "on := before(Tick, Job);", "reads_events"),
    ];
    hold(&rules, |stmt| (format!("{MODEL} proc Z() {{ {stmt} }}"), String::new()));
}

#[test]
fn certificates() {
    let rules = [
        ("const c = 1; def f = n; assume mu > c;", "param c: nat;", "wrong_file"),
        ("H(r) = r + mu;", "H(r) = r + n;", "reads_state"),
        ("descent n < old(n);", "exempt n < old(n);", "old"),
        ("V = sum(1 for Job) + sum(s for Job(_, s) if s > 0);", "V = sum(1 for Job(s, s));", "repeated"),
        ("V = sum(t for Tick @ t);", "V = sum(t for Serve @ t);", "source_time"),
        ("def c = n; V = sum(s for Job(c, s));", "V = sum(s for Job(x, s));", "type"),
        ("invariant all(k > 0 for k in q);", "V = max(k for k in q);", "pending"),
        ("at Job { V = size; } at _ { }", "at _ { V = size; }", "unknown_name"),
        ("at Serve(K - 1) { }", "at Serve(K) { }", "member"),
        ("at Serve(j) { U = a[j]; }", "at Serve(n + 1) { }", "not_constant"),
    ];
    hold(&rules, |certs| (MODEL.to_owned(), certs.to_owned()));
}

#[test]
fn only_a_number_or_a_boolean_is_the_default_goal() {
    let has_goal = |model| system(model, "").certificate.goal.is_some();
    assert_eq!(["var goal: nat;", "var goal: bool;", "def goal = true;"].map(has_goal), [true; 3]);
    assert_eq!(["var goal: queue<nat>;", "enum E { goal }", "def goal(y) = y;"].map(has_goal), [false; 3]);
}
