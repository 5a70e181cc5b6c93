//! Holds the bounds that were found against simulation.

use super::sample::{Setting, points};
use crate::number::decimal;
use crate::refute::expectation;
use crate::rules::obligations;
use crate::simulate::{Batch, Budget, Limits, Plan, estimate, value_of};
use crate::synth::workspace::Workspace;
use crate::system::{Compare, Probe};

/// The operations spent on each bound.
const WORK: u64 = 300_000;
/// A bound is loose if it is this many times the far end of the simulated interval.
const LOOSE: f64 = 2.0;

/// A sentence for each loose bound, of these claims and perhaps of the time.
pub fn remarks(ws: &Workspace, claims: &[usize], has_time: bool) -> Option<Vec<String>> {
    let (system, params) = (ws.cx.system, &points(ws).into_iter().next()?);
    let place = Setting::of(&system.model, params).phrase();
    let remark = |subject: &str, bound: f64, [low, high]: [f64; 2], is_lower: bool| {
        let is_loose = if is_lower { low > LOOSE * bound } else { bound > LOOSE * high && high > 0.0 };
        let [bound, mean] = [bound, low.midpoint(high)].map(|x| decimal(x, 3));
        is_loose.then(|| {
            format!(
                "The bound on {subject} is loose: it is {bound}{place}, where simulation gives about {mean}."
            )
        })
    };
    let of_claim = |id: &usize| {
        let claim = &system.certificate.claims[*id];
        let found =
            estimate(&system.model, params, &claim.measure, &Budget { precision: 0.2, ..Budget::of(WORK) });
        let (bound, is_lower) =
            (value_of(&system.model, params, claim.given_bound()?)?, claim.relation()? == Compare::Ge);
        remark(&format!("claim {}", id + 1), bound, found.estimate?.ci95, is_lower)
    };
    let of_time = || {
        let limits = Limits { events: WORK / 100, time: f64::INFINITY, past_goal: false };
        let summary = Plan { system, params, limits, seed: 0 }
            .run(Batch { runs: 200, work: WORK, jobs: 1, keep: 0 }, |_| {});
        let bound = expectation(system, &obligations(system), "W", &Probe::at_start(params.clone()))?.value;
        remark("the time", bound, summary.time.interval().filter(|_| summary.cut_off() == 0)?, false)
    };
    Some(claims.iter().filter_map(of_claim).chain(has_time.then(of_time).flatten()).collect())
}
