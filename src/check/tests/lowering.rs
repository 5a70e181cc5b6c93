//! The forms that the checker replaces by simpler ones, and the errors of the statements beside them.

use super::common::{MODEL, errors};
use crate::check::check;
use crate::check::testing::{sources, system};
use crate::source::limits::on_large_stack;
use crate::system::{Distribution, ExprKind, Place, Root, StmtKind, Type};

const MORE: &str = "
    enum Phase { Idle, Busy } enum Side { Left, Right }
    const T = [1, 0.4];
    var phase: Phase; var jobs: queue<(real, nat)>;
    fn bump(k: nat) { n += k; }
    proc Arrive() rate mu when on { record wait = x; }
    proc Timeout(id: nat) { skip; }";

#[test]
fn each_call_of_a_fn_has_its_own_slots_and_sites() {
    let start =
        system("var n: nat; fn f(k: nat) { n ~ uniform_int(0, k); } proc p0() { f(n); f(n); f(3); }", "")
            .model
            .start;
    let steps = start.body.iter().map(|stmt| match &stmt.kind {
        StmtKind::Assign(Place { root: Root::Local(slot), .. }, _) => format!("slot {slot}"),
        StmtKind::Sample(_, draw) => format!("site {}", draw.site),
        other => panic!("{other:?}"),
    });
    assert_eq!(steps.collect::<Vec<_>>(), ["slot 0", "site 0", "slot 1", "site 1", "site 2"]);
}

#[test]
fn a_fn_sees_no_local_of_its_caller() {
    let model = "var n: nat; fn f() { n := k; } proc P(i: 0..2) { let k = 1; f(); }";
    assert_eq!(errors(model, "", &[]), ["unknown_name k"]);
    let start = system("var n, m: nat; fn f() { m := n; } proc p0() { let n = 7; f(); }", "").model.start;
    assert!(
        matches!(&start.body[0].kind, StmtKind::Assign(_, value) if matches!(value.kind, ExprKind::Var(0)))
    );
}

#[test]
fn a_standing_source_is_not_looked_for_among_pending_events() {
    let system = system(
        "var n: nat[2]; proc S(i: 0..2) rate 2 when n[i] > 0 { n[i] := count(S); }",
        "reach rate(S) + rate(S(1)) + count(S(n[0])) + sum(i for S(i)) > 0 && all(i > 0 for S(i));",
    );
    assert!(system.model.procs.iter().all(|proc| proc.standing.is_some()));
    assert!(!format!("{system:?}").contains("Observe"));
}

#[test]
fn an_array_of_weights_is_spread() {
    for weights in ["w", "[1, 2, 3]", "[mu, x, 1]", "mu, 1, 2", "a"] {
        let procs = system(&format!("{MODEL} proc Z() {{ n ~ categorical({weights}); }}"), "").model.procs;
        let StmtKind::Sample(_, draw) = &procs.last().unwrap().body[0].kind else { panic!() };
        assert!(matches!(&draw.distribution, Distribution::Categorical(all) if all.len() == 3), "{weights}");
    }
}

#[test]
fn a_large_table_is_shared_by_its_uses() {
    let row =
        |i: usize| format!("[{}]", (0..200).map(|j| format!("{i}/{}", j + 1)).collect::<Vec<_>>().join(","));
    let table = (0..200).map(row).collect::<Vec<_>>().join(",");
    // Copies would pass the limit on unrolling a hundred times over.
    let certs =
        format!("const T = [{table}]; def at(t, i) = t[i][n]; V = sum(at(T, i % 200) for i in 0..5000);");
    assert_eq!(on_large_stack(|| system(MODEL, &certs)).unwrap().model.defs.len(), 200);
}

#[test]
fn param_sets_a_table_and_several_names_at_once() {
    let model = "const T = [1, 2]; param a: real[2]; param b: bool; var y: nat[len(T)];";
    let params = [("T".to_owned(), "[1,2,3],a=[1,2], b=1==1".to_owned())];
    let checked = check(&sources(model, ""), &params).system.unwrap().model;
    assert_eq!(checked.vars[0].ty, Type::Array(Type::Nat.into(), 3));
    assert!(checked.params.iter().all(|param| param.value.is_some()));
    assert_eq!(errors(model, "", &[("T", "1")]), ["value T"]);
}

#[test]
fn the_new_words_are_free_as_names() {
    let model = "param rate, when, within: real; var record, cancel, remove, from, fn, enum, claim, until, before: nat;
        enum E { model, at, unless } def front(y) = y;
        fn record(from: nat) { record := from; } fn remove(a: nat, b: nat) { remove += a + b; }
        proc rate() rate rate when when > 0 { record(front(1)); remove(fn, enum); cancel ~ poisson(1); record rates; }";
    let certs = "claim probability(before > 0 before until > claim) <= within; claim total(until until until > 0) <= 1;";
    assert_eq!(system(model, certs).certificate.claims.len(), 2);
}

#[test]
fn errors_in_statements() {
    let cases = [
        ("post(Arrive, dirac(1));", "standing Arrive"),
        ("post_rate(Arrive, 1);", "standing Arrive"),
        ("cancel Arrive;", "standing Arrive"),
        ("let id = n; cancel Timeout(id);", "pattern id"),
        ("let id = n; cancel Timeout(id) if id == id;", "pattern id"),
        ("cancel Timeout(1);", "pattern 1"),
        ("cancel Job(x, _);", "type x"),
        ("record n;", "repeated n"),
        ("record s = q;", "type q"),
        ("x := wait;", "not_a_value wait"),
        ("x := sum(k for k in q);", "reads_events sum(k for k in q)"),
        ("n := front(a);", "type a"),
        ("remove k from a if k > 0;", "type a"),
        ("remove (s, k) from q if k > 0;", "pattern s, k"),
        ("let (s, k, l) = dequeue(jobs);", "pattern s, k, l"),
        ("let (s, s) = front(jobs);", "repeated s"),
        ("enqueue(jobs, (1, x));", "type (1, x)"),
        ("enqueue(jobs, (1, a));", "type a"),
        ("x := dequeue(jobs);", "type jobs"),
        ("x := (0,5);", "decimal_comma 0,5"),
        ("bump();", "arguments bump"),
        ("bump(x);", "type x"),
        ("n := bump(1);", "not_a_value bump"),
        ("Tick();", "not_a_fn Tick"),
        ("phase := 1;", "type 1"),
        ("phase := Left;", "type Left"),
        ("n := Busy;", "type Busy"),
        ("on := phase < 1;", "type phase"),
        ("on := phase == Left;", "type Left"),
        ("n := a[Idle];", "type Idle"),
        ("Idle := Busy;", "immutable Idle"),
        ("T[0] := 1;", "immutable T"),
        ("n := T[n];", "type T[n]"),
        ("x := [1, x][n];", "list x"),
        ("x := [[1, 2], [3]][n][n];", "type [3]"),
        ("on += 1;", "type on"),
        ("n += 0.5;", "type n += 0.5;"),
        ("n := x % 2;", "type x % 2"),
        ("n ~ binomial(x, 1/2);", "type x"),
        ("n ~ gamma(1, 1);", "type gamma(1, 1)"),
        ("x ~ triangular(1, 2);", "arguments triangular"),
    ];
    for (stmt, expected) in cases {
        assert_eq!(errors(&format!("{MODEL} {MORE} proc Z() {{ {stmt} }}"), "", &[]), [expected], "{stmt}");
    }
}

#[test]
fn errors_in_declarations() {
    let cases = [
        ("proc P() rate now() { }", "reads_events now()"),
        ("proc P() rate 1 when count(Arrive) > 0 { }", "reads_events count(Arrive)"),
        ("def c = count(P); proc P() rate c { }", "reads_events c"),
        ("proc P() rate 1 when peek() > 0 { }", "reads_events peek()"),
        ("proc P(k: nat) rate 1 { }", "standing k"),
        ("proc P() rate on { }", "type on"),
        ("fn f() { f(); }", "recursive f"),
        ("fn f() { g(); } fn g() { if false { f(); } }", "recursive f"),
        ("fn f(k: nat) { k := 1; }", "immutable k"),
        ("fn f() { x := rate(Tick); }", "reads_events rate(Tick)"),
        ("fn bump() { }", "repeated bump"),
        ("enum Other { Idle }", "repeated Idle"),
        ("enum Phase { Other }", "repeated Phase"),
        ("enum nat { Other }", "repeated nat"),
        ("param p: Phase;", "type Phase"),
        ("var pair: (nat, nat);", "unknown_type (nat, nat)"),
        ("var pairs: queue<(nat, nat[2])>;", "type nat"),
        ("claim average(n) <= 1;", "wrong_file claim average(n) <= 1;"),
    ];
    for (item, expected) in cases {
        assert_eq!(errors(&format!("{MODEL} {MORE} {item}"), "", &[]), [expected], "{item}");
    }
    assert_eq!(errors("proc p0() rate 1 { }", "", &[]), ["p0 1"]);
    assert_eq!(errors(&format!("{MODEL} {MORE}"), "V = sum(t for Arrive @ t);", &[]), ["source_time t"]);
}

#[test]
fn exp_is_queried_only_where_it_looks_like_a_sample() {
    let warns = |stmt: &str| {
        let model = format!("{MODEL} const e = exp(1); def service = exp(mu); proc Z() {{ {stmt} }}");
        errors(&model, "", &[]).iter().map(|each| assert!(each.starts_with("exp_function"), "{each}")).count()
            == 1
    };
    let samples = [
        "post(Tick, dirac(1 + exp(2)));",
        "post(Tick, dirac(min(3, exp(n * w[n]))));",
        "post(Tick, dirac(service));",
        "post(Job, 0, exp(mu), dirac(1));",
        "post_rate(Tick, exp(mu));",
        "let s = exp(1 / mu);",
        "x += exp(mu);",
    ];
    let functions = [
        "post(Tick, exp(mu));",
        "post(Tick, dirac(exp(-mu)));",
        "post(Tick, dirac(e + e^mu));",
        "post(Tick, dirac(exp(n)));",
        "let s ~ normal(0, 1); post(Tick, dirac(exp(s)));",
        "prob exp(mu) / (1 + exp(mu)) { }",
        "x := exp(x);",
    ];
    assert_eq!(samples.map(warns), [true; 7]);
    assert_eq!(functions.map(warns), [false; 7]);
}
