//! `desvc check`, and how diagnostics look.

use crate::common::{CERTS, Folder, MODEL};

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
