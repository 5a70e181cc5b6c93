//! Looks for two numbers that are shown to lie on either side of a quantile, and close to it.

use crate::chain::ages::Shares;
use crate::number::{Interval, Rat, from_f64, to_f64};

/// `values` are those that are observed as constants, in order. No age beyond `longest` is counted.
pub fn propose(
    shares: &mut Shares,
    level: &Interval,
    values: &[Rat],
    longest: f64,
    precision: f64,
) -> (Option<Rat>, Option<Rat>) {
    // Each test solves the chain. So where a rough law tells the quantile, only two are made.
    let exact = |x: f64| from_f64(x).unwrap_or_default();
    if longest > 0.0 {
        let mut seems_above = |x: f64| shares.seems_up_to(&exact(x)) >= level.to_f64();
        let (low, high) = threshold(longest, precision / 10.0, &mut seems_above);
        let (low, high) = (exact(low * (1.0 - precision / 6.0)), exact(high * (1.0 + precision / 6.0)));
        let is_an_age = low > Rat::ZERO && !values.iter().any(|value| (&low..=&high).contains(&value));
        if is_an_age && shares.is_above_quantile(level, &high) && shares.is_below_quantile(level, &low) {
            return (Some(low), Some(high));
        }
    }
    // A quantile that is one of the values is found exactly.
    let high = values.get(values.partition_point(|value| !shares.is_above_quantile(level, value))).cloned();
    let low =
        values[..values.partition_point(|value| shares.is_below_quantile(level, value))].last().cloned();
    if longest == 0.0 || (low.is_some() && low == high) {
        return (low, high);
    }
    let mut is_above = |x: f64| shares.is_above_quantile(level, &exact(x));
    let most = high.as_ref().map_or(longest, to_f64).max(0.0);
    let upper = (most > 0.0 && is_above(most)).then(|| threshold(most, precision, &mut is_above).1);
    let mut is_not_below = |x: f64| !shares.is_below_quantile(level, &exact(x));
    // Mostly the two sides meet, and the lower one need not be sought.
    let near = upper.map(|upper| upper * (1.0 - precision / 3.0)).filter(|near| !is_not_below(*near));
    let lower = near.unwrap_or_else(|| threshold(upper.unwrap_or(most), precision, &mut is_not_below).0);
    let lower = Some(lower).filter(|lower| !is_not_below(*lower));
    (low.max(lower.map(exact)), [high, upper.map(exact)].into_iter().flatten().min())
}

/// Two numbers up to `most`, close together, between which a test begins to hold. The first is 0 if it always does.
fn threshold(most: f64, precision: f64, holds: &mut dyn FnMut(f64) -> bool) -> (f64, f64) {
    let (mut low, mut high) = (most / 8.0, most);
    while holds(low) {
        (low, high) = (low / 8.0, low);
        if high <= most * 1e-12 {
            return (0.0, high);
        }
    }
    while high > low * (1.0 + (precision / 5.0).max(1e-15)) {
        let middle = (low * high).sqrt();
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    (low, high)
}
