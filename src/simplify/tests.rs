use egg::{ENodeOrVar, PatternAst, Var};
use rand::RngExt;

use super::language::{Node, Op};
use super::rules::{RULES, instance, parse};
use super::term::Term;
use super::{Signs, formula, lowest_terms, number};
use crate::number::{Interval, Rat};
use crate::term::testing::{Draw, overlap, param, rounds, unknown};
use crate::term::{Bool, Domain, Func, Num, Oracle, Parts, Valuation};

/// The value of a pattern, with a formula as 0 or 1 and with every operation total. It uses no constructor.
fn evaluate(pattern: &PatternAst<Node>, value: &dyn Fn(Var) -> Rat) -> Option<Interval> {
    let (mut values, zero): (Vec<Interval>, _) = (Vec::new(), Interval::point(Rat::ZERO));
    let truth = |holds: bool| Interval::point(u8::from(holds).into());
    for node in pattern.as_ref() {
        let node = match node {
            ENodeOrVar::ENode(node) => node,
            ENodeOrVar::Var(variable) => {
                values.push(Interval::point(value(*variable)));
                continue;
            }
        };
        let x: Vec<&Interval> = node.children.iter().map(|at| &values[usize::from(*at)]).collect();
        let (holds, order) = (|at: usize| x[at].lo().is_one(), || (x[0] - x[1]).sign());
        let result = match node.op {
            Op::Term(term) => worth(term, &Valuation::default())?,
            Op::Add => x[0] + x[1],
            Op::Sub => x[0] - x[1],
            Op::Mul => x[0] * x[1],
            Op::Div => x[0].div(x[1]).unwrap_or(zero.clone()),
            Op::If => x[if holds(0) { 1 } else { 2 }].clone(),
            Op::Min => x[0].min(x[1]),
            Op::Max => x[0].max(x[1]),
            Op::Func(func) => func.enclose(x[0]).unwrap_or(zero.clone()),
            Op::Ge => truth(order()?.is_ge()),
            Op::Gt => truth(order()?.is_gt()),
            Op::Eq => truth(order()?.is_eq()),
            Op::And => truth(holds(0) && holds(1)),
            Op::Or => truth(holds(0) || holds(1)),
            Op::Not => truth(!holds(0)),
            Op::Whole => truth(x[0].exact()?.is_int()),
            Op::Given | Op::Common | Op::Polynomial(_) => x[x.len() - 1].clone(),
        };
        values.push(result);
    }
    values.pop()
}

fn worth(term: Term, point: &Valuation) -> Option<Interval> {
    match term {
        Term::Num(p) => point.total_evaluator().num(p),
        Term::Bool(formula) => Some(Interval::point(u8::from(point.total_evaluator().bool(formula)?).into())),
    }
}

const VARIABLES: [&str; 6] = ["?c", "?d", "?a", "?b", "?x", "?y"];

fn place(variable: Var) -> usize {
    VARIABLES.iter().position(|name| *name == variable.to_string()).unwrap()
}

#[test]
fn each_rule_holds_and_needs_each_of_its_side_conditions() {
    for rule in RULES {
        let (from, to) = (parse(rule.from), parse(rule.to));
        let needs: Vec<_> = rule.needs.iter().map(|need| parse(need)).collect();
        let (mut checked, mut is_needed) = (0, vec![false; needs.len()]);
        for seed in rounds(200) {
            let mut draw = Draw::new(seed);
            let values: Vec<Rat> =
                (0..6).map(|at| draw.value(if at < 2 { Domain::Bit } else { Domain::Real })).collect();
            let at_point = |pattern| evaluate(pattern, &|variable| values[place(variable)].clone());
            let Some((old, new)) = at_point(&from).zip(at_point(&to)) else { continue };
            let broken: Vec<usize> =
                (0..needs.len()).filter(|at| at_point(&needs[*at]).unwrap().lo().is_zero()).collect();
            match broken[..] {
                [] => assert!(overlap(&old, &new), "{} fails at {values:?}", rule.name),
                [only] => is_needed[only] |= !overlap(&old, &new),
                _ => {}
            }
            checked += usize::from(broken.is_empty());
        }
        assert!(checked >= 20 && !is_needed.contains(&false), "{}: {checked} {is_needed:?}", rule.name);
    }
}

#[test]
fn each_rule_holds_of_terms() {
    for rule in RULES {
        let (from, to) = (parse(rule.from), parse(rule.to));
        for seed in rounds(if rule.to.contains("given") || rule.to.contains("common") { 400 } else { 15 }) {
            let mut draw = Draw::new(seed);
            let mut signs = Signs::new(draw.truths(3, 0).conjuncts());
            let terms: Vec<Term> = (0..6)
                .map(|at| if at < 2 { Term::Bool(draw.bool(0).0) } else { Term::Num(draw.num(2).0) })
                .collect();
            let mut at_point = |pattern: &PatternAst<Node>| {
                worth(instance(pattern, &|variable| terms[place(variable)], &mut signs)?, &draw.point)
            };
            if rule.needs.iter().all(|need| at_point(&parse(need)).is_some_and(|holds| holds.lo().is_one()))
                && let Some((old, new)) = at_point(&from).zip(at_point(&to))
            {
                assert!(overlap(&old, &new), "{} fails at {terms:?}", rule.name);
            }
        }
    }
}

#[test]
fn a_proved_sign_is_true() {
    let mut proved = 0;
    for seed in rounds(1000) {
        let mut draw = Draw::new(seed);
        let hypotheses = draw.truths(6, 1);
        let mut signs = Signs::new(hypotheses.conjuncts());
        for _ in 0..4 {
            let truth = draw.truths(1, 1);
            assert!(!signs.refutes(truth), "seed {seed}: {truth} under {hypotheses}");
            proved += usize::from(!truth.is_true() && signs.proves(truth));
        }
    }
    assert!(proved > 500);
}

#[test]
fn simplification_keeps_the_value() {
    let mut changed = 0;
    for seed in rounds(500) {
        let mut draw = Draw::new(seed);
        let hypotheses = draw.truths(3, 0);
        let old = hypotheses & draw.truths(2, 3);
        let new = formula(old);
        changed += usize::from(new != old);
        assert_ne!(draw.point.total_evaluator().bool(new), Some(false), "seed {seed}: {old} became {new}");
        for _ in 0..4 {
            let point = draw.another_point();
            let [before, after] = [old, new].map(|formula| point.total_evaluator().bool(formula));
            assert!(
                before.is_none() || after.is_none() || before == after,
                "seed {seed}: {old} became {new}"
            );
        }
        let depth = draw.random.random_range(2..=3);
        let (p, expected) = draw.num(depth);
        let (top, bottom) = lowest_terms(p);
        let is_defined = Parts::of_num(p)
            .atoms
            .iter()
            .all(|atom| draw.point.total_evaluator().bool(atom.kind().is_in_domain()) == Some(true));
        for shown in [number(p, hypotheses)].into_iter().chain(is_defined.then(|| top.over(bottom))) {
            if let Some((found, expected)) = draw.point.total_evaluator().num(shown).zip(expected.as_ref()) {
                assert!(overlap(&found, expected), "seed {seed}: {p} became {shown}");
            }
        }
    }
    assert!(changed > 100);
}

#[test]
fn rules_fire_only_where_their_side_conditions_are_proved() {
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Real));
    let (ln, root) = (x.func(Func::Ln), x.func(Func::Sqrt));
    for (p, value) in [(ln.exp(), x), (root * root, x), ((x * x).func(Func::Sqrt), x), (y / x * x, y)] {
        let differs = !p.equals(value);
        assert!(formula(x.gt(0) & differs).is_false(), "{p}");
        assert!(!formula(y.gt(0) & differs).is_false(), "{p}");
    }
    assert_eq!(formula(x.exp().ge(y.exp())), x.ge(y));
    assert_eq!(formula(x.min(y).ge(1)), x.ge(1) & y.ge(1));
    assert_eq!(formula(x.ceil().le(2)), x.le(2));
}

#[test]
fn a_quotient_by_zero_does_not_make_one_equal_zero() {
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Real));
    let nothing = |x: Num| x.exp().func(Func::Ln) - x;
    let guarded = Num::ite(y.gt(5), nothing(x) / nothing(y), y);
    assert!(!formula(guarded.equals(1)).is_false());
}

#[test]
fn numbers_are_shown_over_common_denominators() {
    let (lambda, mu, n) =
        (param("lambda", Domain::Real), param("mu", Domain::Real), unknown("n", Domain::Nat));
    let shown = |p: Num| number(p, lambda.gt(0) & mu.gt(lambda)).to_string();
    let (up, down, one) = (lambda / (lambda + mu), mu / (lambda + mu), Num::from(1));
    assert_eq!(shown(up * (n + 1) + down * (n - 1) - n), "(lambda - mu) / (lambda + mu)");
    assert_eq!(shown(n / (mu - lambda)), "n / (mu - lambda)");
    assert_eq!(shown((n + 1) / (mu - lambda)), "(n + 1) / (mu - lambda)");
    assert_eq!(shown(n / mu / (one - lambda / mu)), "n / (mu - lambda)");
    assert_eq!(shown(one / lambda + one / (mu - lambda)), "mu / (lambda * (mu - lambda))");
    assert_eq!(shown(Num::ite((lambda + mu).gt(0), n, 0)), "n");
}

#[test]
fn a_reader_sees_a_divisor_cancelled_only_where_it_is_not_zero() {
    let c = param("c", Domain::NonNeg);
    let one_or_zero = c * (Num::from(1) / c);
    assert_eq!(number(one_or_zero, Bool::truth(true)), one_or_zero);
    assert_eq!(number(one_or_zero, c.gt(0)), 1.into());
    assert_eq!(number(Num::ite(c.gt(0), one_or_zero, 3), Bool::truth(true)), Num::ite(c.gt(0), 1, 3));
}
