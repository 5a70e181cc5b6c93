use super::{Decision, Settings, Solver};
use crate::term::testing::{param, unknown};
use crate::term::{Bool, Domain, Func, Num, Oracle, Role, Symbol};

fn decide(formula: Bool) -> Decision {
    Solver::new(Settings::default()).decide(formula, &mut |_| true)
}

/// `claim` follows from the hypotheses, and its twin has a counterexample.
#[track_caller]
fn separates(hypotheses: Bool, claim: Bool, twin: Bool) {
    assert!(matches!(decide(hypotheses & !claim), Decision::Unsat), "{claim} is not proved");
    let Decision::Sat(valuation) = decide(hypotheses & !twin) else { panic!("{twin} is not refuted") };
    assert_eq!(valuation.evaluator().bool(hypotheses & !twin), Some(true));
}

fn rates() -> (Num, Num, Bool) {
    let (lambda, mu) = (param("lambda", Domain::Real), param("mu", Domain::Real));
    (lambda, mu, lambda.gt(0) & lambda.lt(mu))
}

#[test]
fn quotients_are_cleared_by_their_sign() {
    let ((lambda, mu, stable), n) = (rates(), unknown("n", Domain::Nat));
    let mean = n / (mu - lambda);
    separates(stable, (mean * mu).ge(n), (mean * lambda).ge(n));
    separates(stable, (lambda / (lambda - mu)).lt(0), (lambda / (lambda - mu)).lt(-1));
}

#[test]
fn a_quotient_by_zero_proves_nothing() {
    let (x, y) = (unknown("x", Domain::Real), unknown("y", Domain::Real));
    assert!(!matches!(decide(y.equals(0) & (x / y * y - x).lt(0) & x.gt(0)), Decision::Unsat));
    let (a, b) = (param("a", Domain::Real), param("b", Domain::Real));
    assert!(!matches!(decide(b.equals(0) & (a / b * b - a).lt(0) & a.gt(0)), Decision::Unsat));
}

#[test]
fn a_long_tandem_has_negative_drift_outside_its_box() {
    let rates: Vec<Num> = (0..=12).map(|i| param(&format!("mu{i}"), Domain::Positive)).collect();
    let queues: Vec<Num> = (0..12).map(|i| unknown(&format!("n{i}"), Domain::Nat)).collect();
    let total = Num::sum(rates.iter().copied());
    let stable = Bool::all(rates.windows(2).map(|pair| pair[0].lt(pair[1])));
    let outside =
        Bool::any(queues.iter().zip(rates.windows(2)).map(|(&n, mu)| n.ge(total / (mu[1] - mu[0]))));
    let served = (0..12).map(|i| {
        let joins = queues.get(i + 1).map_or(Num::zero(), |next| *next * 2 + 1);
        rates[i + 1] * queues[i].gt(0).indicator() * (joins - queues[i] * 2 + 1)
    });
    let drift = rates[0] * (queues[0] * 2 + 1) + Num::sum(served);
    separates(stable, outside.implies(drift.le(0)), drift.le(0));
}

#[test]
fn exponentials_are_ordered_and_convex() {
    let ((lambda, mu, stable), t) = (rates(), unknown("t", Domain::NonNeg));
    let (slow, fast) = ((-lambda * t).exp(), (-mu * t).exp());
    separates(stable, fast.le(slow), (fast * 2).le(slow));
    separates(stable, (-slow + 1).le(lambda * t), (-slow + 1).le(lambda * t * 9 / 10));
    separates(t.le(1), t.exp().le(t * 2 + 1), t.exp().le(t * 17 / 10 + 1));
}

#[test]
fn the_normal_tail_is_bounded() {
    let t = unknown("t", Domain::NonNeg);
    let (tail, density) = ((-t).func(Func::NormalCdf), t.func(Func::NormalPdf));
    separates(Bool::truth(true), density.le(tail * (t + 1)), density.le(tail * (t + Num::from(1) / 2)));
}

#[test]
fn powers_of_ceilings_are_ordered() {
    let (x, r) = (unknown("x", Domain::Real), unknown("r", Domain::Real));
    let chance = |x: Num| Num::from(2).pow(-x.ceil());
    separates(x.gt(0) & x.le(r), chance(x).ge(chance(r)), chance(x).ge(Num::from(1) / 1000));
}

#[test]
fn whole_numbers_are_exact() {
    let (n, m) = (unknown("n", Domain::Int), unknown("m", Domain::Nat));
    separates(Bool::truth(true), (n * n).ge(n), (n * n).gt(n));
    separates((n * 2).equals(m), m.modulo(2.into()).equals(0), m.modulo(4.into()).equals(0));
}

#[test]
fn setting_a_flag_lowers_a_sum_over_a_pool() {
    let table = |name: &str, domain| Symbol::new(name, name, domain, Role::State);
    let (pool, id, used) = (table("pool", Domain::Nat), table("id", Domain::Nat), table("used", Domain::Nat));
    let (answered, event) =
        (table("answered", Domain::Bit), Symbol::new("e", "e", Domain::Real, Role::Bound));
    let (limit, served) = (param("R", Domain::Nat), unknown("served", Domain::Nat));
    let [id, used] = [id, used].map(|field| Num::apply(field, vec![event.num()]));
    let sum = |body: Num| Num::pool_sum(pool, pool.num(), event, body);
    let open = !Num::apply(answered, vec![id]).as_bool();
    let [before, after] = [open, open & !id.equals(served)].map(|open| sum(Num::ite(open, limit - used, 0)));
    let bounded = sum(used.gt(limit).indicator()).le(0);
    separates(Bool::truth(true), bounded.implies(after.le(before)), after.le(before));
    separates(bounded, before.le(limit * pool.num()), before.le(limit));
}

#[test]
fn the_events_of_a_nested_sum_are_not_taken_for_one() {
    let [pool, size] = ["pool", "size"].map(|name| Symbol::new(name, name, Domain::Nat, Role::State));
    let [outer, inner] = ["e", "f"].map(|name| Symbol::new(name, name, Domain::Real, Role::Bound));
    let of = |event: Symbol| Num::apply(size, vec![event.num()]);
    let sum = |event, body| Num::pool_sum(pool, pool.num(), event, body);
    // Sizes 1 and 2 meet both: no event has size 1 and none above it, and one has size 1.
    let is_top = sum(inner, of(inner).gt(of(outer)).indicator()).le(0);
    let none = sum(outer, (of(outer).equals(1) & is_top).indicator()).le(0);
    assert!(
        !Solver::new(Settings::default()).quickly(none & sum(outer, of(outer).equals(1).indicator()).ge(1))
    );
}

#[test]
fn a_counterexample_is_round_and_a_refused_one_is_replaced() {
    let (lambda, mu, stable) = rates();
    let mut offers = Vec::new();
    let mut confirm = |valuation: &crate::term::Valuation| {
        offers.push([lambda, mu].map(|rate| valuation.evaluator().num(rate).unwrap().to_string()));
        offers.len() == 3
    };
    let decision = Solver::new(Settings::default()).decide(stable & (mu * mu).gt(lambda * 3), &mut confirm);
    assert!(matches!(decision, Decision::Sat(_)));
    assert_eq!(offers[0], ["1", "2"]);
    assert!(offers[1] != offers[0] && offers[2] != offers[1] && offers[2] != offers[0]);
    assert!(matches!(Solver::new(Settings::default()).decide(stable, &mut |_| false), Decision::Unknown(_)));
}

#[test]
fn the_oracle_knows_signs() {
    let (lambda, mu, stable) = rates();
    let mut solver = Solver::new(Settings::default());
    let mut oracle = solver.oracle(stable);
    assert!(oracle.proves((lambda / mu).lt(1)) && oracle.proves((mu * mu).gt(lambda * lambda)));
    assert!(!oracle.proves(lambda.lt(1)) && !oracle.refutes(lambda.lt(1)));
}
