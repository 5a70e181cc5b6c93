use std::cmp::Ordering;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

fn ratio(numerator: i64, denominator: i64) -> Interval {
    Interval::point(Rat::from(numerator) / Rat::from(denominator))
}

/// Asserts that `found` is narrow, and agrees with the 40 digits of `digits` · 10^`tens`.
fn assert_digits(found: &Interval, digits: &str, tens: i64) {
    let unit = ratio(10, 1).pow(&ratio(tens - 39, 1)).unwrap();
    let digits: Rat = digits.parse().unwrap();
    let expected = &Interval::new(&digits - Rat::ONE, &digits + Rat::ONE) * &unit;
    assert!(found.lo() <= expected.hi() && expected.lo() <= found.hi(), "{found} is not {expected}");
    assert!(found.hi() - found.lo() < unit.lo() * Rat::from(1000), "{found} is too wide");
}

#[test]
fn rational_results_are_exact() {
    assert_eq!(ratio(0, 1).exp(), Some(ratio(1, 1)));
    assert_eq!(ratio(1, 1).ln(), Some(ratio(0, 1)));
    assert_eq!(ratio(9, 4).sqrt(), Some(ratio(3, 2)));
    assert_eq!(ratio(0, 1).normal_cdf(), ratio(1, 2));
    assert_eq!(ratio(-2, 3).pow(&ratio(-3, 1)), Some(ratio(-27, 8)));
    assert_eq!(ratio(4, 9).pow(&ratio(3, 2)), Some(ratio(8, 27)));
    assert_eq!(ratio(0, 1).pow(&ratio(0, 1)), Some(ratio(1, 1)));
    assert_eq!(ratio(-1, 1).pow(&ratio(1_000_000_000_001, 1)), Some(ratio(-1, 1)));
    assert_eq!(&ratio(0, 1) * &ratio(1, 1).exp().unwrap(), ratio(0, 1));
}

#[test]
fn refuses_what_is_undefined_undecided_or_huge() {
    let around_zero = ratio(-1, 1).hull(&ratio(1, 1));
    assert_eq!(around_zero.sign(), None);
    assert_eq!(ratio(1, 1).div(&around_zero), None);
    assert_eq!(around_zero.sqrt(), None);
    assert_eq!(around_zero.powi(2), ratio(0, 1).hull(&ratio(1, 1)));
    assert_eq!(ratio(0, 1).ln(), None);
    assert_eq!(ratio(0, 1).pow(&ratio(-1, 1)), None);
    assert_eq!(ratio(-8, 1).pow(&ratio(1, 3)), None);
    assert_eq!(ratio(1 << 40, 1).exp(), None);
    assert_eq!(ratio(3, 1).pow(&ratio(1 << 40, 1)), None);
    assert_eq!(ratio(-1 << 40, 1).exp().unwrap().lo(), &Rat::ZERO);
    assert_eq!(ratio(-1000, 1).exp().unwrap().sign(), Some(Ordering::Greater));
}

#[test]
fn agrees_with_reference_digits() {
    assert_digits(&ratio(1, 1).exp().unwrap(), "2718281828459045235360287471352662497757", 0);
    assert_digits(&ratio(-5000, 3).exp().unwrap(), "1499213535618868712664310848245045971259", -724);
    assert_digits(&ratio(1000, 7).ln().unwrap(), "4961845129926823746948621620609912893166", 0);
    assert_digits(&ratio(1000001, 1000000).ln().unwrap(), "9999995000003333330833335333331666668095", -7);
    assert_digits(&ratio(2, 3).sqrt().unwrap(), "8164965809277260327324280249019637973220", -1);
    assert_digits(&ratio(7, 2).normal_pdf(), "8726826950457600656011929613112427263034", -4);
    assert_digits(&ratio(1, 3).normal_cdf(), "6305586598182363617272077179304264166717", -1);
    assert_digits(&ratio(-79, 10).normal_cdf(), "1394517146659268252840825951180435378676", -15);
    assert_digits(&ratio(-8, 1).normal_cdf(), "6220960574271784123515995172588188422489", -16);
    assert_digits(&ratio(-30, 1).normal_cdf(), "4906713927148187059533809256580190471997", -198);
}

#[test]
fn agrees_with_floats_and_with_inverses() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..300 {
        let x = ratio(rng.random_range(-3000..3000), rng.random_range(100..1000));
        let close = |found: Interval, expected: f64| {
            assert!(found.lo() <= found.hi());
            assert!((found.to_f64() - expected).abs() <= 1e-11 * expected.abs(), "{found} at {x}");
        };
        let (float, exp) = (x.to_f64(), x.exp().unwrap());
        close(exp.clone(), float.exp());
        close(x.normal_cdf(), libm::erfc(-float / 2f64.sqrt()) / 2.0);
        close(x.normal_pdf(), (-float * float / 2.0).exp() / std::f64::consts::TAU.sqrt());
        assert!(exp.ln().unwrap().lo() <= x.lo());
        assert!(exp.ln().unwrap().hi() >= x.hi());
        assert_eq!((&exp.sqrt().unwrap().powi(2) - &exp).sign(), None);
    }
}

#[test]
fn prints_rationals_exactly_and_the_rest_as_decimals() {
    assert_eq!(show(ratio(-5, 2).lo()), "-5/2");
    assert_eq!(ratio(3, 1).to_string(), "3");
    assert_eq!(ratio(2, 1).sqrt().unwrap().to_string(), "~1.414213562");
    assert_eq!(ratio(-1000, 1).exp().unwrap().to_string(), "~5.075958898e-435");
    assert_eq!(from_f64(0.375).as_ref(), ratio(3, 8).exact());
    assert_eq!(from_f64(f64::NAN), None);
}

#[test]
fn gamma_is_enclosed_tightly() {
    for x in ["1/1000", "1/2", "3/2", "5", "73/10", "201/2"].map(|x| x.parse::<Rat>().unwrap()) {
        let (value, near) = (Interval::point(x.clone()).gamma().unwrap(), libm::tgamma(super::to_f64(&x)));
        assert!(
            [value.lo(), value.hi()].iter().all(|end| (super::to_f64(end) / near - 1.0).abs() < 1e-13),
            "{x}"
        );
    }
    assert_eq!(Interval::point(Rat::from(5)).gamma(), Some(Interval::point(Rat::from(24))));
    assert_eq!(Interval::point(Rat::ZERO).gamma(), None);
}
