//! `desvc explain` shows the drifts of the paper's Table 1.

use crate::common::{Folder, MODEL, Ran, root};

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
fn a_supermartingale_alone_has_a_drift() {
    let ran = Folder::with(MODEL, "V = n;").run("explain model.des certs.des").exits(0);
    let ran = ran.says("(lambda * count(Arrive) - mu * count(Depart)) /");
    assert!(!ran.stdout.contains("Cb:"));
}
