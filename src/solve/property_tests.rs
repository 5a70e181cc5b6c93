//! Tests that each lemma is true, and that no relaxation loses a solution.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rand::RngExt;

use super::case::Case;
use super::enclosure::near;
use super::lemmas::{self, Point, TABLE, Tier};
use super::rungs::Rung;
use super::solver::Effort;
use super::{Decision, Settings, Solver, units};
use crate::number::Rat;
use crate::smt::Answer;
use crate::term::testing::{Draw, rounds, unknown};
use crate::term::{Bool, Domain, Func, Num, Parts, Role, Symbol, Valuation};
use crate::workers::{self, Limits};

const FUNCTIONS: [Func; 7] =
    [Func::Exp, Func::Ln, Func::Sqrt, Func::Floor, Func::NormalCdf, Func::NormalPdf, Func::Gamma];
const RUNGS: [Rung; 7] = [
    Rung::Linear,
    Rung::Multiples,
    Rung::Whole,
    Rung::Real(Tier::Basic),
    Rung::Real(Tier::Rich),
    Rung::Shuffled(1),
    Rung::Exact,
];

fn symbol(p: Num) -> Symbol {
    p.as_atom().and_then(|atom| atom.as_symbol()).unwrap()
}

/// Runs a test in a worker. Z3 keeps hundreds of megabytes after some, which would slow down the forks of all later tests.
fn apart(test: impl Fn()) {
    let (deadline, cancel) = (Instant::now() + Duration::from_secs(3600), AtomicBool::new(false));
    assert_eq!(workers::once(Limits { jobs: 1, deadline, cancel: &cancel }, test), Ok(()));
}

/// Small, tiny or large, and of either sign.
fn spread(draw: &mut Draw) -> Rat {
    let scale = [(1, 1), (1, 1), (1, 7), (1, 500), (7, 3)][draw.random.random_range(0..5)];
    draw.value(Domain::Real) * Rat::from(scale.0) / Rat::from(scale.1)
}

#[test]
fn each_lemma_holds_numerically() {
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Real));
    // The arguments are related in each way that a lemma looks for.
    let points = |func: Func| {
        let arguments = match func {
            Func::Exp => vec![
                x,
                y,
                x + y,
                x + 1,
                x + y * x.func(Func::Ln).over(1.into()),
                x + x.func(Func::Ln).over(1.into()) * 3,
            ],
            Func::Ln => vec![x, y, x * y],
            Func::Gamma => vec![x, y, x + 1],
            _ => vec![x, y],
        };
        // Inside a quotient, a value is as opaque to the constructors as a stand-in is.
        let own = arguments.into_iter().map(|x| Point { x, y: x.func(func).over(1.into()) });
        let own = own.flat_map(|point| lemmas::mirrored(func, point));
        own.chain(lemmas::anchors(func)).collect::<Vec<_>>()
    };
    let sets = TABLE.iter().map(|lemma| lemma.about.iter().map(|func| points(*func)).collect::<Vec<_>>());
    let instances: Vec<Vec<Bool>> = (TABLE.iter().zip(sets))
        .map(|(lemma, sets)| lemmas::choices(&sets).map(|choice| (lemma.statement)(&choice)).collect())
        .collect();
    let mut checked = vec![0; TABLE.len()];
    for seed in rounds(60) {
        let (mut draw, mut point) = (Draw::new(seed), Valuation::default());
        [x, y].into_iter().for_each(|unknown| point.set(symbol(unknown), spread(&mut draw)));
        let mut evaluator = point.total_evaluator();
        for (at, lemma) in TABLE.iter().enumerate() {
            for instance in instances[at].iter().filter(|instance| !instance.is_true()) {
                let holds = evaluator.bool(*instance);
                assert_ne!(holds, Some(false), "{}: {instance} at {:?}", lemma.name, point.entries.values());
                checked[at] += usize::from(holds.is_some());
            }
        }
    }
    TABLE.iter().zip(checked).for_each(|(lemma, count)| assert!(count > 0, "{} was not checked", lemma.name));
}

#[test]
fn refinements_and_the_facts_of_a_quotient_hold_numerically() {
    let (x, y, q) = (unknown("x", Domain::Real), unknown("y", Domain::Real), unknown("q", Domain::Real));
    for seed in rounds(150) {
        let (mut draw, mut point) = (Draw::new(seed), Valuation::default());
        let [centre, step, bottom] = [(); 3].map(|()| spread(&mut draw));
        let top = &centre + step / Rat::from(2);
        point.set(symbol(q), if bottom.is_zero() { Rat::ZERO } else { &top / &bottom });
        point.set(symbol(x), top);
        point.set(symbol(y), bottom);
        assert_eq!(point.total_evaluator().bool(lemmas::quotient(q, x, y)), Some(true), "seed {seed}");
        for func in FUNCTIONS {
            let fact = near(func, Point { x, y: x.func(func) }, &centre, &Rat::ONE);
            assert_ne!(
                fact.and_then(|fact| point.total_evaluator().bool(fact)),
                Some(false),
                "seed {seed}: {fact:?}"
            );
        }
    }
}

#[test]
fn no_rung_refutes_a_formula_that_has_a_solution() {
    let mut models = 0;
    for seed in rounds(60) {
        let mut draw = Draw::new(seed);
        let mut formula = draw.truths(3, 2);
        // With the unknowns held at the solution, one wrong fact is enough to lose it.
        for symbol in draw.unknowns.iter().skip(seed as usize % 3 * 2) {
            let value = draw.point.get(*symbol, &[]);
            formula = formula & symbol.num().ge(value.clone()) & symbol.num().le(value);
        }
        if Parts::of(formula).size() > 70 {
            continue;
        }
        let mut solver = Solver::new(Settings::default());
        let goal = solver.goal(formula);
        for rung in RUNGS {
            let answer = solver.attempt(&goal, rung, Effort::glance());
            assert!(!matches!(answer, Answer::Unsat), "seed {seed}: {formula}");
            models += usize::from(matches!(answer, Answer::Sat(_)));
        }
    }
    assert!(models > 200);
}

#[test]
fn elimination_proves_nothing_false() {
    let mut proved = 0;
    for seed in rounds(600) {
        let mut draw = Draw::new(seed);
        let mut polynomial = |terms: usize, degree: usize| {
            let term =
                |_| (0..=draw.random.random_range(0..degree)).fold(1.into(), |p: Num, _| p * draw.num(0).0);
            let p = Num::sum((0..terms).map(term).collect::<Vec<_>>());
            let order = draw.point.total_evaluator().num(p).and_then(|value| value.sign()).unwrap();
            let p = if order.is_lt() { -p } else { p };
            if order.is_ne() && draw.random.random() { p.gt(0) } else { p.ge(0) }
        };
        let hypotheses: Vec<Bool> = (0..10).map(|at| polynomial(2, 1 + at / 7)).collect();
        let truth = polynomial(3, 3);
        let mut solver = Solver::new(Settings::default());
        assert!(!solver.contradicts(truth, &hypotheses, true), "seed {seed}: {truth} under {hypotheses:?}");
        proved += usize::from(solver.contradicts(!truth, &hypotheses, true));
        let formula = Bool::all(hypotheses) & draw.truths(2, 1);
        assert!(seed % 5 > 0 || !solver.eliminates(formula, true), "seed {seed}: {formula}");
    }
    assert!(proved > 100);
}

/// With the unknowns held at or near the point by bounds of every kind, a wrong step is soon seen.
#[test]
fn elimination_between_tight_bounds_proves_nothing_false() {
    let mut proved = 0;
    for seed in rounds(1500) {
        let mut draw = Draw::new(seed);
        let [a, b, x] = [0, 1, 2].map(|at| draw.unknowns[at].num());
        let point = draw.point.clone();
        let value = |p: Num| point.total_evaluator().rational(p).map(Num::from);
        let mut hypotheses = Vec::new();
        for p in [a, b, x, -a, -b, -x * [1.into(), b, b + 2][seed as usize % 3]] {
            let margin = draw.random.random_range(0..3);
            let excess = p - value(p).unwrap() + Num::from(margin) / 2;
            hypotheses.push(if margin > 0 && draw.random.random() { excess.gt(0) } else { excess.ge(0) });
        }
        let terms = [x, x * x, x * x * x, a * x, b * x * x, a, Num::from(1) / a, x / (a - 1), x / b];
        let mut term = |_| terms[draw.random.random_range(0..terms.len())] * draw.value(Domain::Real);
        let p = Num::sum((0..1 + seed % 3).map(&mut term));
        let Some(p) = value(p).map(|at| p - at) else { continue };
        let mut solver = Solver::new(Settings::default());
        for truth in [p.ge(0), p.gt(Num::from(-1) / 20)] {
            assert!(
                !solver.contradicts(truth, &hypotheses, false),
                "seed {seed}: {truth} under {hypotheses:?}"
            );
        }
        proved += usize::from(solver.contradicts(p.gt(30), &hypotheses, false));
    }
    assert!(proved > 500);
}

/// A long sum is taken in one pass. All members but two are held at the point, so that little slack hides a wrong step.
#[test]
fn elimination_over_a_family_proves_nothing_false() {
    apart(|| {
        let mut proved = 0;
        for seed in rounds(60) {
            let mut draw = Draw::new(seed);
            let a = draw.unknowns[0].num();
            let mut members = Vec::new();
            for at in 0..20 {
                let domain = [Domain::Nat, Domain::NonNeg, Domain::Real][at % 3];
                let (member, value) = (
                    Symbol::new(format!("x{at}"), format!("x{at}"), domain, Role::State),
                    draw.value(domain),
                );
                draw.point.set(member, value);
                members.push(member.num());
            }
            let point = draw.point.clone();
            let value = |p: Num| Num::from(point.total_evaluator().rational(p).unwrap());
            let (mut hypotheses, mut terms) = (vec![a.ge(value(a)), a.le(value(a))], Vec::new());
            for (at, &x) in members.iter().enumerate() {
                let is_held = at % 10 != seed as usize % 10;
                let mut margin = || if is_held { 0 } else { draw.random.random_range(0..3) };
                let shifted = if at % 4 == 0 { x + a } else { x };
                hypotheses.extend([shifted.ge(value(shifted) - margin()), x.le(value(x) + margin())]);
                let curved = if at % 3 == 2 { x * a } else { x * x };
                terms.extend([x, curved].map(|term| term * draw.random.random_range(1..4) * [1, -1][at % 2]));
                terms.push(if is_held {
                    Num::zero()
                } else {
                    members[0] * x.ge(1).indicator() * draw.value(Domain::Real)
                });
            }
            let p = Num::sum(terms);
            let (p, mut solver) = (p - value(p), Solver::new(Settings::default()));
            for truth in [p.ge(0), p.le(0)] {
                assert!(
                    !solver.contradicts(truth, &hypotheses, false),
                    "seed {seed}: {truth} under {hypotheses:?}"
                );
            }
            proved += usize::from(solver.contradicts(p.gt(1000), &hypotheses, false));
        }
        assert!(proved > 30, "{proved}");
    });
}

#[test]
fn a_unit_is_chosen_only_where_the_scale_is_free() {
    let [lambda, mu, t] = ["lambda", "mu", "t"].map(|name| unknown(name, Domain::Positive));
    let n = unknown("n", Domain::Nat);
    let free = lambda.lt(mu * n) & (lambda * t).gt(n + 1) & (mu * mu * t).lt(lambda + mu);
    let unknowns = |formula| units::normalised(Case::of(formula)).formula.symbols().iter().count();
    assert_eq!(unknowns(free), 3);
    for tie in [lambda.gt(2), t.lt(n), (lambda * mu * t).ge(3), t.lt(mu)] {
        assert_eq!(unknowns(free & tie), 4, "{tie}");
    }
}

#[test]
fn the_whole_ladder_finds_a_solution_and_never_denies_one() {
    let mut found = 0;
    for seed in rounds(40) {
        let formula = Draw::new(seed).truths(5, 1);
        match Solver::new(Settings::default()).decide(formula, &mut |_| true) {
            Decision::Unsat => panic!("seed {seed}: {formula}"),
            Decision::Sat(point) => found += usize::from(point.total_evaluator().bool(formula).unwrap()),
            Decision::Unknown(_) => {}
        }
    }
    assert!(found > 35);
}

#[test]
fn the_facts_about_sums_hold_of_any_pool() {
    apart(|| {
        let [pool, size, age] =
            ["pool", "size", "age"].map(|name| Symbol::new(name, name, Domain::Nat, Role::State));
        let (event, x) = (Symbol::new("e", "e", Domain::Real, Role::Bound), unknown("x", Domain::Real));
        let body = |kind: usize, size: Num, age: Num, x: Num| match kind {
            0 => size,
            1 => size - age * x,
            2 => size.gt(age).indicator(),
            3 => Num::ite(age.ge(x), size - 2, age),
            4 => (size * age).max(x),
            _ => (size - x) / (x * x + 1) * age.le(1).indicator(),
        };
        for seed in rounds(60) {
            let mut draw = Draw::new(seed);
            let mut value = |domain| Num::from(draw.value(domain));
            let events: Vec<[Num; 2]> =
                (0..seed % 4).map(|_| [value(Domain::Nat), value(Domain::Nat)]).collect();
            let at = value(Domain::Real);
            let mut formula = pool.num().equals(events.len() as i64) & x.ge(at) & x.le(at);
            for _ in 0..3 {
                let kind = draw.random.random_range(0..6);
                let [size, age] = [size, age].map(|field| Num::apply(field, vec![event.num()]));
                let total = Num::sum(events.iter().map(|[size, age]| body(kind, *size, *age, at)));
                formula =
                    formula & Num::pool_sum(pool, pool.num(), event, body(kind, size, age, x)).equals(total);
            }
            let mut solver = Solver::new(Settings::default());
            let with_facts = solver.with_pointwise_facts(formula);
            let goal = solver.grounded(with_facts);
            let answer = solver.attempt(&goal, Rung::Linear, Effort::glance());
            assert!(!matches!(answer, Answer::Unsat), "seed {seed}: {formula}");
        }
    });
}
