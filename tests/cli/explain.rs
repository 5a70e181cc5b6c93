//! `desvc explain` shows the drifts of the paper's Table 1.

use std::process::Command;

use crate::common::{Folder, MODEL, Ran, has_program, root};

fn explain(example: &str, flags: &[&str]) -> Ran {
    let certs = root().join("examples").join(example).join("certs.des");
    Ran::from(Folder::empty().command(&["explain"]).arg(certs).args(flags).output().unwrap()).exits(0)
}

#[test]
fn the_drifts_are_those_of_the_table() {
    insta::assert_snapshot!(explain("mm1", &[]).stdout);
    explain("feedback", &[]).says("E[V after] - V = (lambda + mu * p - mu) / (lambda + mu)");
    explain("priority", &[]).says("E[V after] - V = (lambda + mu * p - mu) / (lambda + mu)");
    explain("tandem2", &[])
        .says("<= (2 * n1 * (lambda - mu1) + 2 * n2 * (mu1 - mu2) + lambda + 2 * mu1 + mu2) /");
    explain("tandem3", &[]).says("+ 2 * n3 * (mu2 - mu3) + lambda + 2 * mu1 + 2 * mu2 + mu3) /");
}

#[test]
fn latex_is_a_whole_document() {
    explain("mm1", &["--latex"])
        .says(r"\mathbb{E}[V'] - V = \frac{\lambda - \mu}{\lambda + \mu}")
        .says(r"\end{document}");
}

#[test]
fn latex_compiles() {
    if !has_program("pdflatex") {
        return;
    }
    let odd = Folder::with(
        "param λ₁, a_b_c, größe: real; assume λ₁ > 0; var 队列: nat; proc _Ü() rate λ₁ { 队列 += 1; }",
        "claim average(队列 % 2) <= a_b_c { G = größe * 队列^2; step = 1; }",
    );
    let examples = ["mm1", "md1", "routers", "latency", "retry-storm", "pollaczek-khinchine", "tandem"];
    let pages = examples.into_iter().map(|example| explain(example, &["--latex"]));
    for page in pages.chain([odd.run("explain model.des certs.des --latex").exits(0)]) {
        odd.write("page.tex", &page.stdout);
        let mut latex = Command::new("pdflatex");
        latex.args(["-interaction=nonstopmode", "-halt-on-error", "page.tex"]).current_dir(odd.path(""));
        let output = latex.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
}

#[test]
fn a_supermartingale_alone_has_a_drift() {
    let ran = Folder::with(MODEL, "V = n;").run("explain model.des certs.des").exits(0);
    let ran = ran.says("(lambda * count(Arrive) - mu * count(Depart)) /");
    assert!(!ran.stdout.contains("Cb:"));
}
