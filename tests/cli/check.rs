//! `desvc check`, how diagnostics look, and that what the checker lowers keeps its meaning.

use crate::common::{CERTS, Folder, MODEL, entries, root};

#[test]
fn accepts_a_model_with_or_without_its_certificate() {
    let folder = Folder::with(MODEL, CERTS);
    folder.run("check model.des").exits(0).says("No errors in model.des.");
    let report = folder.run("check model.des certs.des --json").exits(0).json();
    assert_eq!(report, serde_json::json!({"verdict": "ok", "diagnostics": []}));
}

#[test]
fn one_run_shows_every_error() {
    let model = MODEL
        .replace("n := n + 1;", "n = n + 1")
        .replace("post_rate(Depart, mu); }\n}", "post_rate(Depatr, mu); }\n}");
    let certs = CERTS
        .replace("d(r) = 1;", "d(r) = share;\ndef share = 1 / n;")
        .replace("U = n;", "U = n > lamda;\ndef mu = 2;");
    insta::assert_snapshot!(Folder::with(&model, &certs).run("check model.des certs.des").exits(2).stderr);
}

#[test]
fn json_counts_columns_in_characters() {
    let folder = Folder::with("var größe: nat;\nproc p0() { größe := gröse; }", "");
    let report = folder.run("check model.des --json").exits(2).json();
    assert_eq!(report["verdict"], "error");
    let error = &report["diagnostics"][0];
    assert_eq!(
        (&error["file"], &error["line"], &error["column"]),
        (&"model.des".into(), &2.into(), &22.into())
    );
    assert_eq!((&error["severity"], &error["help"]), (&"error".into(), &"did you mean `größe`?".into()));
    folder.run("check model.des").says("model.des:2:22");
}

#[test]
fn missing_clauses_are_a_warning_that_points_to_synth() {
    let folder = Folder::with(MODEL, "reach n == 0; V = n;");
    folder
        .run("check model.des certs.des")
        .exits(0)
        .says("lacks `U`, `H(r)`, `d(r)` and `eps(r)`")
        .says("desvc synth");
}

#[test]
fn a_certificate_finds_its_model() {
    let folder = Folder::with(MODEL, CERTS);
    folder.run("check certs.des").exits(0).says("model.des or certs.des");
    folder.write("my models/queue.des", MODEL);
    folder.write("proofs/named.des", format!("model \"../my models/queue.des\";\n{CERTS}"));
    folder.run("check proofs/named.des").exits(0).says("queue.des or proofs/named.des");
    folder.write("proofs/alone.des", CERTS);
    folder
        .run("check proofs/alone.des")
        .exits(2)
        .says("cannot read `proofs/model.des`")
        .says("model \"path\";");
    folder.write("proofs/wrong.des", "\nmodel \"gone.des\";");
    folder.run("check proofs/wrong.des").exits(2).says("proofs/wrong.des:2:1");
    folder.run("check model.des proofs/wrong.des").exits(0);
}

#[test]
fn a_long_line_is_quoted_in_part_and_control_characters_are_not_passed_on() {
    let terms = "1 + ".repeat(30_000);
    let ran = Folder::with(&format!("proc p0() {{ let x = {terms} /* \x1b[2J */ oops + {terms} 1; }}"), "")
        .run("check model.des");
    assert!(ran.stderr.len() < 2_000 && !ran.stderr.contains('\x1b'), "{}", ran.stderr);
    ran.exits(2).says("*/ oops + 1");
}

/// `tests/format-1` and `tests/format-2` hold files as earlier releases took or wrote them. They are never edited.
#[test]
fn files_of_earlier_releases_still_prove() {
    let folders = ["tests/format-1", "tests/format-2"].map(|format| entries(&root().join(format))).concat();
    let files: Vec<_> = folders.iter().flat_map(|folder| entries(folder)).collect();
    assert_eq!(files.len(), 24);
    for certs in files.iter().filter(|file| !file.ends_with("model.des")) {
        let output = Folder::empty().command(&["prove", certs.to_str().unwrap()]).output().unwrap();
        assert!(output.status.success(), "{}: {output:?}", certs.display());
    }
}

/// The exit status of the proof that `fact` holds after `p0`.
fn after_start(model: &str, fact: &str) -> Option<i32> {
    let certs =
        format!("reach {fact}; invariant {fact}; exempt true; U = 1; H(r) = 1; d(r) = 1; eps(r) = 1;");
    Folder::with(model, &certs).run("prove certs.des --jobs 1").code
}

#[test]
fn lowered_forms_mean_what_the_manual_says() {
    let standing = "var n: nat[3] = [0, 2, 5]; var k: nat = 2; proc S(i: 1..3) rate n[i] when n[i] > 2 { }";
    let cases = [
        ("var a, b: int = 1; fn f(u: int) { a += 1; b := u; } proc p0() { f(a); }", "b == 1", "b == 2"),
        ("var a: int = 5; proc p0() { a -= 1 + 2; }", "a == 2", "a == 6"),
        ("var x: real = -1.5; proc p0() { x := x % 2.25; }", "x == 0.75", "x == -1.5"),
        ("enum E { A, B } var e: E[2]; proc p0() { e[1] := B; }", "e[0] == A && e[1] != A", "e[0] == B"),
        (standing, "count(S) == 1 && rate(S(k)) == 5 && rate(S(k - 1)) == 0", "count(S) == 2"),
        (standing, "sum(i for S(i)) == 2 && all(i == 2 for S(i))", "any(i == 1 for S(i))"),
        (standing, "count(S(k)) == 1", "count(S(k + 1)) == 0"),
        (
            "var k: nat = 1; proc p0() { post(J, 0, 7, dirac(1)); } proc J(i: 0..2, s: nat) { }",
            "any(s == 7 for J(i, s))",
            "any(s == 7 for J(k, s))",
        ),
    ];
    for (model, holds, fails) in cases {
        assert_eq!([holds, fails].map(|fact| after_start(model, fact)), [Some(0), Some(1)], "{holds}");
    }
}

#[test]
fn an_argument_of_a_fn_must_fit_its_type() {
    let model = |call| format!("var n: nat; fn f(k: nat, t: real) {{ }} proc p0() {{ {call} }}");
    let statuses = ["f(n, 0);", "f(n - 1, 0);", "f(-1, 0);", "f(n, peek());"]
        .map(|call| after_start(&model(call), "true"));
    assert_eq!(statuses, [0, 1, 1, 1].map(Some));
}

/// The verdict on a bound for the mean time of one delay, which `body` draws and posts.
fn verdict_on_delay(body: &str, mean: &str) -> Option<i32> {
    let model = format!(
        "dist spread = histogram([0, 2, 4, 10], [1, 0, 3]);
        dist nested = mixture(1: erlang(2, 1), 1: mixture(1: dirac(8), 3: exp(1/4)), 2: spread);
        var goal: bool; var x: real;
        proc p0() {{ post(Start, dirac(0)); }}
        proc Start() {{ {body} }}
        proc End() {{ goal := true; }}"
    );
    let certs = format!(
        "invariant count(Start) + count(End) == 1 && (count(Start) == 1 => next(Start) == 0);
        exempt true; U = 1 + count(Start); H(r) = 2; d(r) = 1; eps(r) = 1;
        W = if count(Start) == 1 then {mean} else next(End);"
    );
    Folder::with(&model, &certs).run("prove model.des certs.des --timeout 120").code
}

#[test]
fn mixed_laws_have_their_exact_means() {
    for (body, mean) in [
        ("post(End, spread);", "5.5"),
        ("post(End, nested);", "4.5"),
        ("x ~ nested; post(End, dirac(x));", "4.5"),
        ("let y ~ nested; post(End, dirac(y));", "4.5"),
    ] {
        assert_eq!(verdict_on_delay(body, mean), Some(0), "{body}");
        assert_eq!(verdict_on_delay(body, &format!("{mean} - 0.01")), Some(1), "{body}");
    }
}

#[test]
fn a_mixture_owes_valid_weights_and_valid_branches() {
    for (law, code) in [
        ("mixture(1: exp(1), 0: exp(-1))", 0),
        ("mixture(1: exp(1), 1: exp(-1))", 1),
        ("mixture(-1: exp(1), -1: exp(1))", 1),
        ("mixture(0: exp(1))", 1),
        ("histogram([0, 1, 2], [2, -1])", 1),
        ("histogram([-1, 1], [1])", 1),
    ] {
        assert_eq!(verdict_on_delay(&format!("post(End, {law});"), "9"), Some(code), "{law}");
    }
}
