//! Holds the bounds that were found against simulation.

use super::sample::{Setting, points};
use crate::number::decimal;
use crate::refute::expectation;
use crate::rules::obligations;
use crate::simulate::{Batch, Budget, Limits, Outcome, Plan, estimate, value_of};
use crate::synth::workspace::Workspace;
use crate::system::{Compare, Measure, Probe, Value};

/// The operations spent on each bound.
const WORK: u64 = 300_000;
/// A bound is loose if it is this many times the far end of the simulated interval.
const LOOSE: f64 = 2.0;

/// A sentence for each loose bound, of these claims and perhaps of the time.
pub fn remarks(ws: &Workspace, claims: &[usize], has_time: bool) -> Option<Vec<String>> {
    let (system, points) = (ws.cx.system, points(ws));
    // Near the edge of stability a bound is large, and short runs fall far below the true value.
    let calmest = |bound: &dyn Fn(&Vec<Value>) -> Option<f64>| {
        points.iter().filter_map(|params| Some((params, bound(params)?))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let remark = |subject: &str, params: &[Value], bound: f64, [low, high]: [f64; 2], is_lower: bool| {
        let is_loose = if is_lower { low > LOOSE * bound } else { bound > LOOSE * high && high > 0.0 };
        let [bound, mean] = [bound, low.midpoint(high)].map(|x| decimal(x, 3));
        let place = Setting::of(&system.model, params).phrase();
        let figures = format!("it is {bound}{place}, where simulation gives about {mean}");
        is_loose.then(|| format!("The bound on {subject} is loose: {figures}."))
    };
    let of_claim = |id: &usize| {
        let claim = &system.certificate.claims[*id];
        let value = |params: &Vec<Value>| value_of(&system.model, params, claim.given_bound()?);
        let (params, bound) = calmest(&value)?;
        let is_lower = claim.relation()? == Compare::Ge;
        let is_empty = |params: &Vec<Value>| value(params) == Some(if is_lower { 0.0 } else { 1.0 });
        if matches!(claim.measure, Measure::Probability(..)) && points.iter().all(is_empty) {
            return Some(format!("The bound on claim {} is true of any probability.", id + 1));
        }
        let found =
            estimate(&system.model, params, &claim.measure, &Budget { precision: 0.2, ..Budget::of(WORK) });
        let interval = found.estimate.filter(|_| matches!(found.outcome, Outcome::Precise))?.ci95;
        remark(&format!("claim {}", id + 1), params, bound, interval, is_lower)
    };
    let of_time = || {
        let owed = obligations(system);
        let (params, bound) = calmest(&|params| {
            Some(expectation(system, &owed, "W", &Probe::at_start(params.clone()))?.value)
                .filter(|it| *it > 0.0)
        })?;
        let limits = Limits { events: WORK / 100, time: f64::INFINITY, past_goal: false };
        let batch = Batch { runs: 200, work: WORK, jobs: 1, keep: 0 };
        let summary = Plan { system, params, limits, seed: 0 }.run(batch, |_| {});
        remark("the time", params, bound, summary.time.interval().filter(|_| summary.cut_off() == 0)?, false)
    };
    Some(claims.iter().filter_map(of_claim).chain(has_time.then(of_time).flatten()).collect())
}
