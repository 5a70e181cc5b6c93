//! What the checker builds from well-formed text, and which error it gives for the rest.

use super::common::{MODEL, errors, expr};
use crate::check::testing::{sources, system};
use crate::check::{check, missing_clauses};
use crate::number::Rat;
use crate::source::limits::on_large_stack;
use crate::system::{ExprKind, Observer, StmtKind, Type, Value};

#[test]
fn constants_fold_by_the_precedence_of_the_operators() {
    let cases = [
        ("1 + 2 * 3 - 4 - 5", "-2"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-2 + 0^0", "5/4"),
        ("7 / 2 / 7", "1/2"),
        ("-7 % 3", "2"),
        ("-7.5 % 2 + 1_000", "2001/2"),
        ("[[1, 2], [3, 4]][1][0] + len([5]) + len(grid[0])", "6"),
        ("2.5e-3 + .5", "201/400"),
        ("3² − 2 · 2³ × 1", "-7"),
        ("floor(-1/2) + 10 * ceil(1/2) + abs(-100)", "109"),
        ("min(3, 1, 2) + max(i for i in 0..K if i != 2)", "2"),
        ("sum(sum(j for j in 0..i) for i in 0..5)", "10"),
        ("[1 < 2 <= 2] + [3 > 2 > 2] + len(grid)", "4"),
        ("[false => false => false] + [!1 == 2] + [true || false && false]", "3"),
        ("[all(false for i in 0..0)] + [any(true for i in 1..0)]", "1"),
        ("if K > 2 then 1 else 2 + 5", "1"),
    ];
    for (text, value) in cases {
        assert!(
            matches!(&expr(text).kind, ExprKind::Number(found) if *found == value.parse::<Rat>().unwrap()),
            "{text}"
        );
    }
}

#[test]
fn folding_drops_nothing_that_could_be_undefined() {
    let numbers = [
        "1 / 0",
        "0^-1",
        "(-1)^0.5",
        "1 % 0",
        "1 % -2",
        "0 * (1 / x)",
        "a[3]",
        "min(i for i in 0..0)",
        "sum(peek() for i in 0..1)",
    ];
    for text in
        numbers.into_iter().chain(["1 / x > 0 && false", "1 / x > 0 || true", "if 1 / x > 0 then 1 else 1"])
    {
        assert!(
            !matches!(expr(text).kind, ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Peek),
            "{text}"
        );
    }
    let ignoring = system(MODEL, "def one(y) = 1; V = one(1 / x);").certificate.witnesses.all()[0].v.clone();
    assert!(matches!(ignoring.unwrap().expr.kind, ExprKind::Call(_, args) if args.len() == 1));
}

#[test]
fn a_type_holds_every_value_of_its_expression() {
    let cases = [
        (
            Type::Nat,
            &[
                "n + R",
                "n * n",
                "n^R",
                "abs(z)",
                "z % 2",
                "[on]",
                "count(Tick)",
                "len(q)",
                "6 / 2",
                "ceil(n)",
            ][..],
        ),
        (
            Type::Int,
            &[
                "n - 1",
                "-n",
                "z^2",
                "floor(x)",
                "min(n, z)",
                "if on then n else z",
                "grid[2][1]",
                "sum(i - 1 for Job(i, s))",
            ],
        ),
        (Type::Real, &["n / 2", "n^z", "2^x", "abs(x)", "sqrt(n)", "min(n, peek())", "sum(s for Job(i, s))"]),
    ];
    for (ty, texts) in cases {
        for text in texts {
            assert_eq!(expr(text).ty, ty, "{text}");
        }
    }
}

#[test]
fn families_and_loops_unroll() {
    let model = system(
        "var n: nat[4];
         proc p0() { for i in 0..4 { let u ~ bernoulli(1/2); if i % 2 == 0 { n[i / 2] := u; } } }
         proc P(i: 2..4, y: real) { if i == 3 { n := 0; } }
         proc Q() { }",
        "",
    )
    .model;
    let shapes: Vec<_> =
        model.procs.iter().map(|proc| (proc.name.as_str(), proc.params.len(), proc.body.len())).collect();
    assert_eq!(shapes, [("P(2)", 1, 0), ("P(3)", 1, 1), ("Q", 0, 0)]);
    let sites = model.start.body.iter().filter_map(|stmt| match &stmt.kind {
        StmtKind::Sample(_, draw) => Some(draw.site),
        _ => None,
    });
    assert_eq!(
        (sites.collect::<Vec<_>>(), model.start.frame, model.start.body.len()),
        (vec![0, 1, 2, 3], 4, 6)
    );
}

#[test]
fn a_chain_of_defs_stays_a_chain() {
    let chain: String = (1..200).map(|i| format!("def f{i}(y) = f{0}(y) + f{0}(y + n);", i - 1)).collect();
    let checked = on_large_stack(|| system(MODEL, &format!("def f0(y) = y; {chain} V = f199(x);")));
    assert_eq!(checked.unwrap().model.defs.len(), 200);
}

#[test]
fn a_known_name_selects_a_member_and_a_new_one_is_bound() {
    let selects = |text: &str| match expr(text).kind {
        ExprKind::Observe(Observer::Over(_, pending)) => {
            (pending.target.index.is_some(), pending.index.is_some())
        }
        ExprKind::Sum(terms) => {
            (terms.iter().all(|term| format!("{term:?}").contains("index: Some(Expr")), false)
        }
        other => panic!("{other:?}"),
    };
    assert_eq!(selects("sum(s for Job(i, s))"), (false, true));
    for known in ["1", "K", "n", "R", "n + 1"] {
        assert_eq!(selects(&format!("sum(s for Job({known}, s))")), (true, false), "{known}");
    }
    assert_eq!(selects("sum(sum(s for Job(i, s)) for i in 0..2)"), (true, false));
}

#[test]
fn blocks_reach_their_procedures() {
    let system =
        system(MODEL, "at Serve(2), Tick { U = 7; } at Job(j) { U = 10 + i + j; V = size; } at _ { U = 1; }");
    let values = system.certificate.witnesses.all().iter().map(|witness| {
        match &witness.u.as_ref().unwrap().expr.kind {
            ExprKind::Number(value) => value.to_string(),
            other => panic!("{other:?}"),
        }
    });
    assert_eq!(values.collect::<Vec<_>>(), ["7", "1", "1", "7", "10", "12"]);
}

#[test]
fn words_of_certificates_and_of_solvers_are_free_as_names() {
    let model =
        "param rate, div, ite, Real, µ: real; var V, U, r, d, count, queue, at, model, reach, goal: nat;
        def next(i) = i + 1;
        proc p0() { at := next(count); model := 1; post(P, δ(μ)); let y ∼ unif(0, rate); } proc P() { }";
    let system =
        system(model, "V = V + count(P) + next(P) * next(count); U = U; H(r) = r; d(s) = s; ε(r) = div;");
    assert!(missing_clauses(&system).is_empty());
}

#[test]
fn errors_in_statements() {
    let cases = [
        ("n := 1 / 2;", "type 1 / 2"),
        ("z := x;", "type x"),
        ("n ~ exp(1);", "type exp(1)"),
        ("on ~ bernoulli(1/2);", "type bernoulli(1/2)"),
        ("x ~ erlang(x, 1);", "type x"),
        ("if n { }", "type n"),
        ("a[x] := 1;", "type x"),
        ("n[0] := 1;", "type n"),
        ("a := grid[0];", "type grid[0]"),
        ("enqueue(a, 1);", "type a"),
        ("on := dequeue(q);", "type q"),
        ("mu := 1;", "immutable mu"),
        ("let y = x; y := 1;", "immutable y"),
        ("if on { let y = x; } x := y;", "unknown_name y"),
        ("x := uniform(0, 1);", "distribution uniform"),
        ("post(Tick, 1);", "distribution 1"),
        ("post(Tick, dirac(on));", "type dirac(on)"),
        ("post(Job, 0, dirac(1));", "arguments Job"),
        ("post_rate(Tick);", "arguments Tick"),
        ("post(p0, dirac(1));", "p0 p0"),
        ("x := rate(Tick);", "reads_events rate(Tick)"),
        ("for i in 0..R { }", "not_constant R"),
        ("for i in 0..0 { n := m; }", "unknown_name m"),
        ("for i in 0..9 { n := on; }", "type on"),
        ("if false { n := on; }", "type on"),
        ("x := now;", "not_a_value now"),
        ("x := w(0);", "not_a_function w"),
    ];
    for (stmt, expected) in cases {
        assert_eq!(errors(&format!("{MODEL} proc Test() {{ {stmt} }}"), "", &[]), [expected], "{stmt}");
    }
}

#[test]
fn errors_in_declarations() {
    let cases = [
        ("var n: nat;", "repeated n"),
        ("proc Tick() { }", "repeated Tick"),
        ("proc P(y: nat, y: nat) { }", "repeated y"),
        ("proc P(y: nat, i: 0..2) { }", "range_parameter i"),
        ("var y: float;", "unknown_type float"),
        ("var y: nat[R];", "not_constant R"),
        ("var y: nat[-1];", "size -1"),
        ("var y: nat[2] = [1, 2, 3];", "list [1, 2, 3]"),
        ("var y: nat = later; var later: nat = 1;", "order later"),
        ("param y: queue<nat>;", "type queue"),
        ("const rho = mu / 2;", "not_constant mu"),
        ("const c = c + 1;", "recursive c"),
        ("def f(y) = g(y); def g(y) = f(y);", "recursive f"),
        ("def unused(y) = y + nothing;", "unknown_name nothing"),
        ("assume n > 0;", "reads_state n"),
        ("reach n == 0;", "wrong_file reach n == 0;"),
    ];
    for (item, expected) in cases {
        assert_eq!(errors(&format!("{MODEL} {item}"), "", &[]), [expected], "{item}");
    }
    assert_eq!(errors("var n: nat; proc p0() { n := k; }", "def k = 1;", &[]), ["not_a_value k"]);
}

#[test]
fn errors_in_certificates() {
    let cases = [
        ("V = 1; V = 2;", "repeated V = 2;"),
        ("reach on; always reach on;", "repeated always reach on;"),
        ("v = 1;", "unknown_clause v"),
        ("H = 1;", "clause_form H"),
        ("def t = now(); eps(r) = t;", "reads_state t"),
        ("assume true || count(Tick) > 0;", "reads_state count(Tick)"),
        ("V = old(n);", "old old(n)"),
        ("V = count(Tick(0));", "procedure Tick(0)"),
        ("V = sum(t for Serve @ t);", "source_time t"),
        ("V = sum(t for Serve(1) @ t) + sum(u for Serve(0) @ u);", "source_time u"),
        ("V = sum(1 for Job(i, s, u));", "arguments Job"),
        ("V = min(s for Job(i, s));", "pending min"),
        ("V = size;", "unknown_name size"),
        ("exempt true; at _ { U = 1; }", "mixed_forms exempt true;"),
        ("at Serve { } at Serve(1) { }", "repeated Serve"),
        ("at _ { } at _ { }", "repeated _"),
        ("at Serve(3) { }", "member 3"),
        ("at Tick { W = 1; } at _ { }", "partial_w _"),
        ("at _ { d(r) = 1; }", "clause_form d(r) = 1;"),
        ("var y: nat; V = y;", "wrong_file var y: nat;"),
    ];
    for (certs, expected) in cases {
        assert_eq!(errors(MODEL, certs, &[]), [expected], "{certs}");
    }
}

#[test]
fn missing_clauses_are_named() {
    let missing = |certs: &str| -> Vec<_> {
        missing_clauses(&system(MODEL, certs)).into_iter().map(|error| error.message).collect()
    };
    let rest = "reach on; H(r) = 1; d(r) = 1; eps(r) = 1;";
    assert!(missing(&format!("{rest} exempt true; U = 1;")).is_empty());
    assert_eq!(missing(&format!("{rest} exempt on; U = 1;")), ["the certificate lacks `V`"]);
    assert_eq!(
        missing(&format!("{rest} at Tick, Job {{ V = 1; }}")),
        ["the block for `Tick` lacks `U`", "`Serve(0)` has no witnesses"]
    );
    assert!(missing("")[0].contains("no `reach` clause"));
}

#[test]
fn overrides_set_parameters_and_resize_arrays() {
    let params = [("K", "2"), ("w", "[1/2, -3]"), ("mu", "1e-1")]
        .map(|(name, value)| (name.to_owned(), value.to_owned()));
    let model = check(&sources(MODEL, ""), &params).system.unwrap().model;
    let number = |text: &str| Value::Number(text.parse().unwrap());
    let values: Vec<_> = model.params.into_iter().map(|param| param.value).collect();
    assert_eq!(values, [Some(number("1/10")), Some(Value::List(vec![number("1/2"), number("-3")])), None]);
    assert_eq!(model.procs.len(), 5);
    for (name, value) in
        [("R", "-1"), ("R", "0.5"), ("mu", "1,5"), ("mu", "1/0"), ("mu", "true"), ("w", "[1,2]"), ("K", "x")]
    {
        assert_eq!(errors(MODEL, "", &[(name, value)]), [format!("value {name}")]);
    }
    assert_eq!(
        errors(MODEL, "", &[("nu", "1"), ("n", "1"), ("R", "1"), ("R", "2")]),
        ["name", "repeated R", "name n"]
    );
}
