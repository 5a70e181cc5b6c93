use super::testing::{Draw, overlap, rounds, unknown};
use super::{Bool, Domain, Facts, Num, Parts, Rewrite, Role, Sign, Substitute, Symbol};
use crate::number::Rat;

#[test]
fn constructors_keep_the_value() {
    let mut compared = 0;
    for seed in rounds(1500) {
        let mut draw = Draw::new(seed);
        let ((p, expected), (formula, holds)) = (draw.num(3), draw.bool(2));
        let mut evaluator = draw.point.evaluator();
        if let Some((found, expected)) = evaluator.num(p).zip(expected) {
            assert!(overlap(&found, &expected), "seed {seed}: {p} is {found}, not {expected}");
            compared += 1;
        }
        if let Some((found, expected)) = evaluator.bool(formula).zip(holds) {
            assert_eq!(found, expected, "seed {seed}: {formula}");
        }
    }
    assert!(compared > 900);
}

#[test]
fn what_a_form_shows_is_true() {
    for seed in rounds(600) {
        let mut draw = Draw::new(seed);
        let whole = draw.num(3).0;
        let mut evaluator = draw.point.evaluator();
        for p in Parts::of_num(whole).monomials.into_iter().map(Num::from).chain([whole]) {
            let Some(value) = evaluator.num(p) else { continue };
            assert!(p.sign() < Sign::NonNeg || *value.hi() >= Rat::ZERO, "seed {seed}: {p}");
            assert!(p.sign() < Sign::Positive || *value.hi() > Rat::ZERO, "seed {seed}: {p}");
            assert!(p.bound(false).is_none_or(|(most, _)| *value.lo() <= most), "seed {seed}: {p}");
            assert!(!p.is_integer() || value.exact().is_none_or(Rat::is_int), "seed {seed}: {p}");
        }
    }
}

#[test]
fn substitution_agrees_with_evaluation() {
    for seed in rounds(600) {
        let mut draw = Draw::new(seed);
        let (p, expected) = draw.num(3);
        let some = draw.unknowns.iter().skip(seed as usize % 4);
        let pinned = Substitute::symbols(some.map(|s| (*s, draw.point.get(*s, &[]).into()))).num(p);
        if let Some((found, expected)) = draw.point.evaluator().num(pinned).zip(expected) {
            assert!(overlap(&found, &expected), "seed {seed}: {p} became {pinned}");
        }
    }
}

#[test]
fn facts_keep_the_solutions_and_their_reducer_keeps_the_value() {
    let mut solved = 0;
    for seed in rounds(600) {
        let mut draw = Draw::new(seed);
        let (first, second) = (draw.truths(3, 1), draw.truths(2, 1));
        let facts = Facts::default().and(first).and_then(|facts| facts.and(second));
        let facts = facts.unwrap_or_else(|| panic!("seed {seed}: {first} and {second} do hold together"));
        let equations = Bool::all(facts.solved().map(|(symbol, value)| symbol.num().equals(value)));
        let kept = facts.formula() & equations;
        solved += facts.solved().count();
        assert_ne!(draw.point.evaluator().bool(kept), Some(false), "seed {seed}: {first} and {second}");
        for _ in 0..5 {
            let point = draw.another_point();
            let [old, new] = [first & second, kept].map(|formula| point.evaluator().bool(formula));
            assert!(old.is_none() || new.is_none() || old == new, "seed {seed}: {first} and {second}");
        }
        let (p, expected) = draw.num(3);
        if let Some((found, expected)) = draw.point.evaluator().num(facts.reducer().num(p)).zip(expected) {
            assert!(overlap(&found, &expected), "seed {seed}: {p} under {kept}");
        }
    }
    assert!(solved > 100);
}

#[test]
fn what_is_said_of_one_member_does_not_reach_under_a_sum() {
    let [pool, size] = ["pool", "size"].map(|name| Symbol::new(name, name, Domain::Nat, Role::State));
    let member = Symbol::member();
    let large =
        Num::pool_sum(pool, pool.num(), member, Num::apply(size, vec![member.num()]).ge(3).indicator());
    let parts = Parts::of_num(large);
    let loose = parts.comparisons[0];
    assert!(!loose.is_closed() && large.is_closed());
    assert_eq!(parts.conditions().count(), 0);
    assert_eq!(large.given(loose), large);
    assert_eq!(Facts::default().and(loose).unwrap().reducer().num(large), large);
    let renamed = (loose & large.le(0)).skolemized();
    assert!(!renamed.conjuncts().contains(&loose) && renamed.conjuncts().contains(&large.le(0)));
}

#[test]
fn a_nested_sum_keeps_its_two_events_apart() {
    let [pool, size] = ["pool", "size"].map(|name| Symbol::new(name, name, Domain::Nat, Role::State));
    let [outer, inner] = ["e", "f"].map(|name| Symbol::new(name, name, Domain::Real, Role::Bound));
    let (x, of) = (unknown("x", Domain::Real), |event: Symbol| Num::apply(size, vec![event.num()]));
    let sum = |event, body| Num::pool_sum(pool, pool.num(), event, body);
    let nested = sum(outer, sum(inner, (of(outer) - of(inner)) * x));
    let rebuilt = nested.with(x.as_atom().and_then(|x| x.as_symbol()).unwrap(), 1);
    assert_eq!(Parts::of_num(rebuilt).sums().count(), 2);
    assert_eq!(rebuilt, sum(outer, sum(inner, of(outer) - of(inner))));
    assert!(rebuilt.symbols().iter().eq([pool, size]));
}
