//! Says when more ticks would gain little. Nothing rests on this.

use crate::chain::question::Kind;

/// The share of a bound that is given away so that the ticks end early.
const TICK_SLACK: f64 = 1e-3;

/// Whether a straight line is nearly as good as the ticks that are left. `rises` has the least and the greatest
/// change of a value in one tick, after 1, 2, 4 and so on.
pub fn has_settled(kind: Kind, rises: &[(f64, f64)], value: f64, left: f64) -> bool {
    let [.., (_, before), (least, most)] = *rises else { return false };
    let end = (value + most * left).abs();
    let scale = if kind == Kind::Total { end } else { end.min((1.0 - end).abs()) };
    // A rare event comes at a steady rate, although the runs that have ended gain nothing.
    let is_rare = kind == Kind::Probability && rises.len() > 6 && most > 0.0 && end < 10.0 * TICK_SLACK;
    (most - least) * left <= TICK_SLACK * scale || is_rare && (before - most).abs() <= TICK_SLACK * most
}
