//! Claims: what they become, what they lack, and how they go wrong.

use super::common::errors;
use crate::check::missing_clauses;
use crate::check::testing::{sources, system};
use crate::system::{Amount, Bound, Compare, ExprKind, Measure, Type, Unary};

const MODEL: &str = "param mu: real; var n, goal: nat;
    proc P() rate mu { record wait = n; if false { record lost; } }";

#[test]
fn a_claim_keeps_its_text_and_its_end() {
    let certs = "claim mean(wait > 2)  <= ? ;\nclaim average(n > 0) == mu { G = n; }";
    let (claims, sources) = (system(MODEL, certs).certificate.claims, sources(MODEL, certs));
    let parts =
        claims.iter().map(|claim| [&claim.text, sources.snippet(claim.span), sources.snippet(claim.end)]);
    let expected = [
        ["mean(wait > 2) <= ?", "claim mean(wait > 2)  <= ?", ";"],
        ["average(n > 0) == mu", "claim average(n > 0) == mu", "{ G = n; }"],
    ];
    assert_eq!(parts.collect::<Vec<_>>(), expected);
    assert!(matches!(claims[0].bound, Some((Compare::Le, Bound::Wanted(_)))));
    let Measure::Average(busy) = &claims[1].measure else { panic!() };
    assert!(matches!((&busy.expr.kind, &busy.expr.ty), (ExprKind::Unary(Unary::Indicator, _), Type::Nat)));
}

#[test]
fn a_total_sums_a_series_if_it_names_one() {
    let certs = "claim total(2 * lost until n > 1) <= 1; claim total(2 * n until n > 1) < 1;";
    let claims = system(MODEL, certs).certificate.claims;
    assert!(matches!(claims[0].measure, Measure::Total { amount: Amount::Observed(1, _), .. }));
    assert!(matches!(claims[1].measure, Measure::Total { amount: Amount::Integral(_), .. }));
}

#[test]
fn a_claim_implies_no_goal_and_makes_the_invariant_hold_always() {
    let shape = |certs| {
        let certificate = system(MODEL, certs).certificate;
        (certificate.goal.is_some(), certificate.always)
    };
    assert_eq!(shape(""), (true, false));
    assert_eq!(shape("claim diverges(n);"), (false, true));
    assert_eq!(shape("claim diverges(n); reach n > 0;"), (true, true));
}

#[test]
fn what_a_claim_lacks_is_named() {
    let missing = |certs| -> Vec<_> {
        missing_clauses(&system(MODEL, certs)).into_iter().map(|error| error.message).collect()
    };
    assert!(missing("claim probability(n > 1 within 3) <= 1 { G = 1; }").is_empty());
    assert_eq!(missing("claim average(n) <= 1 { G = n; }"), ["the claim lacks `step`"]);
    assert_eq!(
        missing("claim average(n) <= ? { G = n; step = 1; }"),
        ["the claim's bound is still to be found"]
    );
}

#[test]
fn errors_in_claims() {
    let cases = [
        ("claim avrage(n) <= 1;", "unknown_name avrage"),
        ("claim average(n, 1) <= 1;", "measure average(n, 1)"),
        ("claim total(n) <= 1;", "measure total(n)"),
        ("claim probability(n > 0 until n > 1) <= 1;", "measure probability(n > 0 until n > 1)"),
        ("claim average(wait) <= 1;", "not_a_value wait"),
        ("claim average(old(n)) <= 1;", "old old(n)"),
        ("claim mean(n) <= 1;", "series n"),
        ("claim mean(wait + lost) <= 1;", "series lost"),
        ("claim mean(wait + n) <= 1;", "reads_state n"),
        ("def wait = 1; claim mean(wait) <= 1;", "repeated wait"),
        ("claim frequency(wait > 1) <= 1;", "series wait > 1"),
        ("claim frequency(wiat) <= 1;", "unknown_name wiat"),
        ("claim quantile(wait, n) <= 1;", "reads_state n"),
        ("claim quantile(wait, 99) <= 1;", "level 99"),
        ("claim average(n) <= 1 { G_low = n; }", "unknown_clause G_low"),
        ("claim probability(n) <= 1;", "type n"),
        ("claim probability(n > 0 within now()) <= 1;", "reads_state now()"),
        ("claim average(n) <= n;", "reads_state n"),
        ("claim average(n);", "bound claim average(n)"),
        ("claim average(n) < 1;", "bound claim average(n) < 1"),
        ("claim quantile(wait, 0.9) > 1;", "bound claim quantile(wait, 0.9) > 1"),
        ("claim expected(n) <= 1;", "measure expected(n)"),
        ("claim expected(n at n) <= 1;", "reads_state n"),
        ("claim total(n until n > 0 within 1) <= 1;", "measure total(n until n > 0 within 1)"),
        ("claim average(n) in [0, n];", "reads_state n"),
        ("claim diverges(n) <= 1;", "bound claim diverges(n) <= 1"),
        ("claim probability(n > 0) < ?;", "bound ?"),
        ("claim average(n) <= 2 * ?;", "character ?"),
        ("claim average(n) <= 1 { V = n; }", "unknown_clause V"),
        ("claim average(n) <= 1 { G = n; G = 1; }", "repeated G = 1;"),
        ("claim average(n) <= 1 { G(r) = n; }", "clause_form G"),
        ("claim average(n) <= 1 { step = n; }", "reads_state n"),
        ("claim mean(wait) <= 1 { G = wait; }", "not_a_value wait"),
        ("claim average(n) <= 1; G = n;", "unknown_clause G"),
        ("claim average(n) <= 1; V = n;", "idle_witness V = n;"),
    ];
    for (certs, expected) in cases {
        assert_eq!(errors(MODEL, certs, &[]), [expected], "{certs}");
    }
}
