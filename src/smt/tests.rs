use z3::SatResult;

use super::external::values;
use super::{Encoding, Query, Status, while_idle};
use crate::number::Rat;
use crate::term::{Bool, Domain, Num, Symbol};

fn script(formula: Bool, comment: &str) -> String {
    let encoding = Some(Encoding { products: true, integers: true });
    Query { status: Status::Unsat, formula, encoding }.script(comment)
}

fn answer(script: &str) -> SatResult {
    while_idle(|| {
        let solver = z3::Solver::new();
        solver.from_string(script.replace("(check-sat)\n(exit)", ""));
        solver.check()
    })
}

#[test]
fn any_name_stays_one_variable() {
    let names =
        ["div", "ite", "Real", "λ", "lambda", "real.pi", "größe", "a|b) (assert false", "x", "x", "1.5"];
    let unknowns = names.map(|name| Symbol::auxiliary(name, Domain::Nat).num());
    let rising = Bool::all(unknowns.windows(2).map(|pair| pair[0].lt(pair[1])));
    let total = Num::sum(unknowns);
    assert_eq!(answer(&script(rising & total.le(55), "one\n(assert false)\r(assert false)")), SatResult::Sat);
    assert_eq!(answer(&script(rising & total.le(54), "")), SatResult::Unsat);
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
