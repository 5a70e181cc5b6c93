use super::bounds::Bounds;
use crate::number::{Interval, from_f64};

/// The functions of `libm` are trusted to a few units in the last place. Those of [`Interval`] trust nothing.
#[test]
fn floats_enclose_what_rationals_do() {
    type Function<'a> = (fn(Bounds) -> Bounds, fn(&Interval) -> Option<Interval>, &'a dyn Fn(i32) -> f64);
    let positive = |i: i32| 1.37_f64.powi(i - 60);
    let signed = |i: i32| positive(i / 2 + 30).min(37.0) * f64::from(1 - 2 * (i % 2));
    let functions: [Function; 5] = [
        (Bounds::exp, Interval::exp, &|i| 15.0 * signed(i)),
        (Bounds::exp_m1, |x| Some(&x.exp()? - &Interval::point(1.into())), &signed),
        (Bounds::ln, Interval::ln, &positive),
        (Bounds::ln_gamma, |x| x.gamma()?.ln(), &|i| positive(i).min(200.5)),
        (Bounds::normal_cdf, |x| Some(x.normal_cdf()), &signed),
    ];
    for (at, (in_floats, exactly, points)) in functions.into_iter().enumerate() {
        for x in (0..90).map(points) {
            let exact = exactly(&Interval::point(from_f64(x).unwrap())).unwrap();
            let (bounds, middle) = (in_floats(Bounds::point(x)), exact.to_f64());
            assert!(
                bounds.low <= middle && middle <= bounds.high,
                "function {at} at {x}: {bounds:?}, {exact}"
            );
            assert!(
                bounds.high - bounds.low <= 1e-11 * middle.abs() + 1e-13,
                "function {at} at {x}: {bounds:?}"
            );
        }
    }
}
