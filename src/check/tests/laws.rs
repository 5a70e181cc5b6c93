//! `dist`, `mixture` and `histogram`.

use super::common::errors;
use crate::check::testing::system;
use crate::system::{Distribution, Stmt, StmtKind};

/// The statements of a block and of its branches, and how deeply they nest.
fn flattened<'s>(block: &'s [Stmt], all: &mut Vec<&'s StmtKind>) -> usize {
    let depths = block.iter().map(|stmt| match &stmt.kind {
        StmtKind::If(_, yes, no) => 1 + flattened(yes, all).max(flattened(no, all)),
        other => {
            all.push(other);
            0
        }
    });
    depths.max().unwrap_or(0)
}

#[test]
fn a_mixture_ends_as_plain_posts() {
    let model = "dist slow = exp(0.1); proc P() { post(P, mixture(9: erlang(2, 1), 1: slow)); }";
    for (certs, is_source) in [("", false), ("memoryless;", true)] {
        let (system, mut all) = (system(model, certs), Vec::new());
        flattened(&system.model.procs[0].body, &mut all);
        let [StmtKind::Sample(_, choice), StmtKind::Post { delay, .. }, slow] = all[..] else {
            panic!("{all:?}")
        };
        assert!(matches!(&choice.distribution, Distribution::Categorical(weights) if weights.len() == 2));
        assert!(matches!(delay.distribution, Distribution::Erlang(..)));
        assert_eq!(matches!(slow, StmtKind::PostRate { .. }), is_source);
    }
}

#[test]
fn a_large_histogram_stays_shallow() {
    let (edges, counts) = (Vec::from_iter(0..=8192), vec![1; 8192]);
    let model = format!("proc P() {{ let x ~ histogram({edges:?}, {counts:?}); post(P, dirac(x)); }}");
    assert_eq!(flattened(&system(&model, "").model.procs[0].body, &mut Vec::new()), 13);
}

#[test]
fn the_new_words_stay_names() {
    let model = "var dist, mixture: real; def histogram(a, b) = a + b; dist dist = exp(1);
        proc P() { dist ~ dist; dist := histogram(dist, mixture); mixture ~ mixture(mixture: dist, 1: dist); }";
    assert_eq!(errors(model, "", &[]), [""; 0]);
}

#[test]
fn each_mistake_has_its_place() {
    for (text, expected) in [
        ("dist a = exp(n);", "reads_state n"),
        ("dist a = dirac(now());", "reads_state now()"),
        ("dist a = exp(k); proc Q(k: nat) { x ~ a; }", "unknown_name k"),
        ("dist a = mixture(1: b); dist b = a;", "recursive a"),
        ("dist a = exp(1); dist a = exp(2);", "repeated a"),
        ("dist a = 3;", "distribution 3"),
        ("dist a = exp(1); proc Q() { x := a; }", "not_a_value a"),
        ("dist a = exp(1); proc Q() { x ~ a(2); }", "arguments a"),
        ("dist a = exp(1); proc Q() { n ~ a; }", "type a"),
        ("dist a = dirac(true); proc Q() { post(Q, a); }", "type a"),
        ("proc Q() { x ~ servise; }", "unknown_name servise"),
        ("proc Q() { x ~ n; }", "distribution n"),
        ("proc Q() { x := mixture(1: exp(1)); }", "distribution mixture"),
        ("dist a = mixture(exp(1), exp(2));", "arguments mixture"),
        ("dist a = exp(rate: 2);", "arguments exp"),
        ("dist a = mixture(true: exp(1));", "type true"),
        ("dist a = mixture(1: exp(1), 1: dirac(true));", "type dirac(true)"),
        ("dist a = histogram([0, 1]);", "arguments histogram"),
        ("dist a = histogram([0, 1], [3, 4]);", "histogram [0, 1]"),
        ("dist a = histogram([0, 2, 2], [3, 4]);", "histogram [0, 2, 2]"),
    ] {
        assert_eq!(errors(&format!("var n: nat; var x: real; {text}"), "", &[]), [expected], "{text}");
    }
    assert_eq!(errors("proc p0() {}", "dist a = exp(1);", &[]), ["wrong_file dist a = exp(1);"]);
}

#[test]
fn a_chain_of_doubling_mixtures_meets_the_limit() {
    let chain: String = (0..40).map(|i| format!("dist d{i} = mixture(1: d{0}, 1: d{0});", i + 1)).collect();
    let found = errors(&format!("{chain} dist d40 = exp(1);"), "", &[]);
    assert!(matches!(&found[..], [only] if only.starts_with("unrolling")), "{found:?}");
}
