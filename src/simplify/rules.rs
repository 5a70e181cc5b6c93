//! The rewrite rules. Sums and products need none, since they are kept in canonical form.

use egg::{ENodeOrVar, PatternAst, Var};

use super::language::Node;
use super::signs::Signs;
use super::term::Term;

/// `from` equals `to` wherever all of `needs` hold.
pub struct Rule {
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests name what fails"))]
    pub name: &'static str,
    pub from: &'static str,
    pub to: &'static str,
    pub needs: &'static [&'static str],
}

const fn rule(
    name: &'static str,
    from: &'static str,
    to: &'static str,
    needs: &'static [&'static str],
) -> Rule {
    Rule { name, from, to, needs }
}

/// The variables `?c` and `?d` stand for formulas, and the others for numbers.
#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    rule("ge-holds", "(>= ?a 0)", "true", &["(>= ?a 0)"]),
    rule("ge-fails", "(>= ?a 0)", "false", &["(> 0 ?a)"]),
    rule("eq-fails", "(= ?a 0)", "false", &["(not (= ?a 0))"]),

    rule("if-context", "(if ?c ?a ?b)", "(if ?c (given ?c ?a) (given (not ?c) ?b))", &[]),
    rule("if-merge", "(if ?c (if ?d ?a ?b) ?b)", "(if (and ?c ?d) ?a ?b)", &[]),
    rule("if-times-if", "(* (if ?c ?a ?b) (if ?c ?x ?y))", "(if ?c (* ?a ?x) (* ?b ?y))", &[]),
    rule("if-plus-if", "(+ (if ?c ?a ?b) (if ?c ?x ?y))", "(if ?c (+ ?a ?x) (+ ?b ?y))", &[]),
    rule("if-at-least", "(>= (if ?c ?a ?b) ?x)", "(if ?c (>= ?a ?x) (>= ?b ?x))", &[]),
    rule("if-at-most", "(>= ?x (if ?c ?a ?b))", "(if ?c (>= ?x ?a) (>= ?x ?b))", &[]),
    rule("if-equals", "(= (if ?c ?a ?b) ?x)", "(if ?c (= ?a ?x) (= ?b ?x))", &[]),
    rule("min-at-least", "(>= (min ?a ?b) ?x)", "(and (>= ?a ?x) (>= ?b ?x))", &[]),
    rule("min-at-most", "(>= ?x (min ?a ?b))", "(or (>= ?x ?a) (>= ?x ?b))", &[]),
    rule("max-at-least", "(>= (max ?a ?b) ?x)", "(or (>= ?a ?x) (>= ?b ?x))", &[]),
    rule("max-at-most", "(>= ?x (max ?a ?b))", "(and (>= ?x ?a) (>= ?x ?b))", &[]),

    rule("common-denominator", "?a", "(common ?a)", &[]),
    rule("over-exp", "(/ ?a (exp ?b))", "(* ?a (exp (- 0 ?b)))", &[]),
    rule("quotient-at-least-0", "(>= (/ ?a ?b) 0)", "(>= ?a 0)", &["(> ?b 0)"]),
    rule("quotient-at-most-0", "(>= 0 (/ ?a ?b))", "(>= 0 ?a)", &["(> ?b 0)"]),
    rule("quotient-is-0", "(= (/ ?a ?b) 0)", "(= ?a 0)", &["(not (= ?b 0))"]),

    rule("exp-ln", "(exp (ln ?a))", "?a", &["(> ?a 0)"]),
    rule("exp-plus-ln", "(exp (+ (ln ?a) ?b))", "(* ?a (exp ?b))", &["(> ?a 0)"]),
    rule("exp-minus-ln", "(exp (- ?b (ln ?a)))", "(/ (exp ?b) ?a)", &["(> ?a 0)"]),
    rule("exp-order", "(>= (exp ?a) (exp ?b))", "(>= ?a ?b)", &[]),
    rule("exp-at-least-1", "(>= (exp ?a) 1)", "(>= ?a 0)", &[]),
    rule("exp-at-most-1", "(>= 1 (exp ?a))", "(>= 0 ?a)", &[]),

    rule("ln-exp", "(ln (exp ?a))", "?a", &[]),
    rule("ln-times-exp", "(ln (* ?a (exp ?b)))", "(+ (ln ?a) ?b)", &["(> ?a 0)"]),
    rule("ln-order", "(>= (ln ?a) (ln ?b))", "(>= ?a ?b)", &["(> ?a 0)", "(> ?b 0)"]),
    rule("ln-at-least-0", "(>= (ln ?a) 0)", "(>= ?a 1)", &["(> ?a 0)"]),
    rule("ln-at-most-0", "(>= 0 (ln ?a))", "(>= 1 ?a)", &[]),

    rule("sqrt-squared", "(* (sqrt ?a) (sqrt ?a))", "?a", &["(>= ?a 0)"]),
    rule("sqrt-of-square", "(sqrt (* ?a ?a))", "?a", &["(>= ?a 0)"]),
    rule("sqrt-order", "(>= (sqrt ?a) (sqrt ?b))", "(>= ?a ?b)", &["(>= ?a 0)"]),

    rule("floor-at-least", "(>= (floor ?a) ?b)", "(>= ?a ?b)", &["(whole ?b)"]),
    rule("floor-at-most", "(>= ?b (floor ?a))", "(> (+ ?b 1) ?a)", &["(whole ?b)"]),
    rule("cdf-order", "(>= (normal_cdf ?a) (normal_cdf ?b))", "(>= ?a ?b)", &[]),
];

pub fn parse(pattern: &str) -> PatternAst<Node> {
    pattern.parse().expect("a test parses every rule")
}

/// The term that a pattern gives for these values of its variables.
pub fn instance(pattern: &PatternAst<Node>, value: &dyn Fn(Var) -> Term, signs: &mut Signs) -> Option<Term> {
    let mut terms: Vec<Term> = Vec::new();
    for node in pattern.as_ref() {
        terms.push(match node {
            ENodeOrVar::Var(variable) => value(*variable),
            ENodeOrVar::ENode(node) => {
                let operands: Vec<Term> = node.children.iter().map(|at| terms[usize::from(*at)]).collect();
                node.op.apply(&operands, signs)?
            }
        });
    }
    terms.pop()
}
