use std::time::Duration;

use super::numeral::values;
use super::{Answer, Encoding, Engine, External, Problem, Query, Status, check};
use crate::number::Rat;
use crate::term::{Bool, Domain, Num, Symbol};

fn script(formula: Bool, comment: &str) -> String {
    let encoding = Encoding { products: true, integers: true };
    Query { status: Status::Unsat, formula, encoding }.script(comment)
}

/// What the `z3` program beside the library says.
#[cfg(not(any(feature = "vendored", feature = "wheel")))]
fn answer(script: &str) -> Option<Answer> {
    let command = [concat!(env!("DESVC_Z3_LIB"), "/../bin/z3"), "-in"].map(str::to_owned);
    External(&command).answer(&Status::take_from(script).unwrap().1, Duration::from_secs(60)).unwrap()
}

#[test]
fn values_are_exact_beyond_64_bits() {
    let [tiny, huge] =
        [("p", Domain::Real), ("n", Domain::Nat)].map(|(name, domain)| Symbol::auxiliary(name, domain));
    let scale = Num::from(1_000_000_000_000i64) * Num::from(1_000_000_000_000i64);
    let formula = tiny.num().gt(0) & (tiny.num() * scale).lt(1) & huge.num().gt(scale);
    let problem = Problem::new(formula, Encoding { products: false, integers: true });
    let Answer::Sat(values) = check(&problem, Engine::Smt, 1_000_000, true) else {
        panic!("it has solutions")
    };
    assert_eq!(values.evaluator().bool(formula), Some(true));
}

#[cfg(not(any(feature = "vendored", feature = "wheel")))]
#[test]
fn any_name_stays_one_variable() {
    let names =
        ["div", "ite", "Real", "λ", "lambda", "real.pi", "größe", "a|b) (assert false", "x", "x", "1.5"];
    let unknowns = names.map(|name| Symbol::auxiliary(name, Domain::Nat).num());
    let rising = Bool::all(unknowns.windows(2).map(|pair| pair[0].lt(pair[1])));
    let total = Num::sum(unknowns);
    let comment = "one\n(assert false)\r(assert false)\n(set-info :status sat)\n";
    assert!(matches!(answer(&script(rising & total.le(55), comment)), Some(Answer::Sat(_))));
    assert!(matches!(answer(&script(rising & total.le(54), "")), Some(Answer::Unsat)));
}

#[test]
fn shared_terms_are_written_once() {
    let x = Symbol::auxiliary("x", Domain::Real).num();
    let nested = (1..40).fold(x.gt(0), |inner, k| inner.iff(x.gt(k)));
    assert!(script(nested, "").len() < 20_000);
}

#[test]
fn values_are_read_strictly() {
    let half = Rat::ONE / Rat::from(2);
    let read = values("sat\n((a (- (/ 1.0 2.0))) (b true) (c 0.5) (d (root-obj x 1)) (e (/ 1 0)))");
    assert_eq!(read, Some(vec![Some(-half.clone()), Some(Rat::ONE), Some(half), None, None]));
    for nonsense in ["", "sat", "sat ((a 1)", "sat ((a 1)))", "unsat ((a 1))", &"(".repeat(100_000)] {
        assert_eq!(values(nonsense), None);
    }
}
