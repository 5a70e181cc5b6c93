use super::testing::{Draw, overlap, rounds, unknown};
use super::{Bool, Domain, Facts, Func, Num, Parts, Rewrite, Role, Sign, Substitute, Symbol};
use crate::number::Rat;

#[test]
fn constructors_keep_the_value() {
    let mut compared = 0;
    for seed in rounds(1500) {
        let mut draw = Draw::new(seed);
        let ((p, expected), (formula, holds)) = (draw.num(3), draw.bool(2));
        let mut evaluator = draw.point.total_evaluator();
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
        let mut evaluator = draw.point.total_evaluator();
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
        if let Some((found, expected)) = draw.point.total_evaluator().num(pinned).zip(expected) {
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
        assert_ne!(draw.point.total_evaluator().bool(kept), Some(false), "seed {seed}: {first} and {second}");
        for _ in 0..5 {
            let point = draw.another_point();
            let [old, new] = [first & second, kept].map(|formula| point.total_evaluator().bool(formula));
            assert!(old.is_none() || new.is_none() || old == new, "seed {seed}: {first} and {second}");
        }
        let (p, expected) = draw.num(3);
        if let Some((found, expected)) =
            draw.point.total_evaluator().num(facts.reducer().num(p)).zip(expected)
        {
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

/// The values around the edge of every domain.
const EDGES: [&str; 5] = ["-1", "-1/2", "0", "1/2", "2"];

fn symbol_of(unknown: Num) -> Symbol {
    unknown.as_atom().and_then(|atom| atom.as_symbol()).unwrap()
}

#[test]
fn each_operation_has_one_value_outside_its_domain() {
    let [zero, one, minus_two] = [0, 1, -2].map(Num::from);
    let third = one / 3;
    let nothing =
        [one / zero, zero / zero, zero.func(Func::Ln), minus_two.func(Func::Ln), minus_two.func(Func::Sqrt)];
    assert_eq!(nothing, [zero; 5]);
    assert_eq!(
        [zero.pow(minus_two), zero.pow(-third), minus_two.pow(third), minus_two.pow(one / 2)],
        [zero; 4]
    );
    assert_eq!([zero.func(Func::Gamma), zero.pow(zero), one.modulo(zero)], [one; 3]);
}

#[test]
fn it_does_not_matter_when_an_unknown_gets_its_value() {
    let forms: [fn(Num, Num) -> Num; 14] = [
        |x, y| x / y,
        |x, _| x / x,
        |x, y| x * y / x,
        |x, y| x * x * y / x,
        |x, y| x * y / (x * x),
        |x, y| (x * x - y * y) / (x - y),
        |x, y| (x * y + x) / (x * y),
        |x, y| y / (y / x),
        |x, y| x.modulo(y),
        |x, y| x.pow(y),
        |x, y| (x * y).func(Func::Ln).exp(),
        |x, y| x.func(Func::Sqrt).powi(2) / y.func(Func::Sqrt),
        |x, y| x.func(Func::Gamma) / y.func(Func::Gamma),
        |x, y| (x / y).ge(1).indicator() + (x / y).equals(0).indicator() * 2,
    ];
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Real));
    let edges = EDGES.map(|edge| Num::from(edge.parse::<Rat>().unwrap()));
    for form in forms {
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let whole = form(x, y);
            let facts = Facts::default().and(x.equals(a) & y.equals(b)).unwrap();
            let mut ways = vec![
                whole.with(symbol_of(x), a).with(symbol_of(y), b),
                whole.with(symbol_of(y), b).with(symbol_of(x), a),
                facts.reducer().num(whole),
            ];
            // Solving one equation may make a dividend of a divisor, before the other makes both 0.
            ways.extend((a == b).then(|| whole.with(symbol_of(x), y).with(symbol_of(y), b)));
            let expected = form(a, b).enclosure().unwrap();
            for way in ways {
                assert!(overlap(&way.enclosure().unwrap(), &expected), "{whole} is {way} at {a}, {b}");
            }
        }
    }
}

#[test]
fn a_divisor_cancels_once_it_is_known_not_to_be_zero() {
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Positive));
    assert_eq!(x * y / y, x);
    assert_ne!(x * y / x, y);
    assert_eq!(Facts::default().and(x.lt(0)).unwrap().reducer().num(x * y / x), y);
}

#[test]
fn an_exponent_never_wraps_around() {
    let squared_often = || (0..32).fold(unknown("x", Domain::Real), |x, _| x * x).to_string();
    let reason = std::panic::catch_unwind(squared_often).unwrap_err();
    assert_eq!(&**reason.downcast_ref::<Box<str>>().unwrap(), "a power is too high");
}

#[test]
fn a_sum_is_no_constant() {
    let (pool, member) = (Symbol::auxiliary("pool", Domain::Real), Symbol::member());
    let later = Num::pool_sum(pool, 4.into(), member, member.num().ge(1).indicator()).exp();
    assert!(!later.symbols().is_empty() && !later.symbols().only_params());
    assert!(later.enclosure().is_none());
}
