//! The simulator's numbers against exact arithmetic.

use std::cmp::Ordering;

use rand::{RngExt, SeedableRng};

use super::{Generator, Mixed, Run, Scalar};
use crate::number::{Interval, Rat};
use crate::system::Unary;

fn number<N: Scalar>(text: &str) -> N {
    N::from_rat(&text.parse::<Rat>().unwrap())
}

fn operate<N: Scalar>(operation: u8, a: &N, b: &N) -> Run<N> {
    match operation {
        0 => a.add(b),
        1 => a.sub(b),
        2 => a.mul(b)?,
        3 if b.signum()?.is_ne() => a.div(b)?,
        4 if b.signum()?.is_gt() => a.modulo(b)?,
        5 => a.apply(Unary::Floor)?,
        6 if a.signum()?.is_ne() => a.pow(&number("-2"))?,
        _ => a.pow(&number("3"))?,
    }
    .stored()
}

#[test]
fn a_comparison_of_rationals_is_right_or_undecided() {
    let seeds =
        ["0", "1", "-1", "1/10", "3/10", "-7/3", "9007199254740993", "9223372036854775807", "1/4294967311"];
    let mut generator = Generator::seed_from_u64(1);
    let (mut decided, mut undecided) = (0, 0);
    for _ in 0..150 {
        let mut pool: Vec<(Mixed, Interval)> =
            seeds.iter().map(|text| (number(text), number(text))).collect();
        for _ in 0..40 {
            let [a, b] = [(); 2].map(|()| &pool[generator.random_range(pool.len() / 3..pool.len())]);
            let operation = generator.random_range(0..8);
            let (Ok(mixed), Ok(exact)) = (operate(operation, &a.0, &b.0), operate(operation, &a.1, &b.1))
            else {
                continue;
            };
            if exact.size() > 900 {
                continue;
            }
            for (other, truth) in [a, b, &pool[0], &pool[1]] {
                let Ok(order) = mixed.order(other) else {
                    undecided += 1;
                    continue;
                };
                assert_eq!(
                    order,
                    exact.order(truth).unwrap(),
                    "{exact} against {truth}: {mixed:?}, {other:?}"
                );
                decided += 1;
            }
            pool.push((mixed, exact));
        }
    }
    assert!(undecided > 0 && decided > 50 * undecided, "{decided} and {undecided}");
}

#[test]
fn ticks_from_a_random_time_do_not_drift() {
    let start = Mixed::from_f64(1e9 * std::f64::consts::PI);
    let ticked = (0..20_000).fold(start.clone(), |now, _| now.add(&number("1/10")).stored().unwrap());
    assert_eq!(ticked.order(&start.add(&number("2000"))).unwrap(), Ordering::Equal);
    assert_eq!(ticked.sub(&start).to_string(), "2000");
    assert_eq!(ticked.add(&number("1/1000000000000")).order(&ticked).unwrap(), Ordering::Greater);
}

#[test]
fn exact_decimals_are_written_in_full() {
    for (value, text) in [
        ("1234567890123456789012345", "1234567890123456789012345"),
        ("1700000000000001/1000", "1700000000000.001"),
        ("-1/20", "-0.05"),
        ("1/3", "0.3333333333333333"),
    ] {
        assert_eq!(number::<Mixed>(value).to_string(), text);
    }
}
