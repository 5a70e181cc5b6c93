//! How good a bound that was found is: by a proved bound from the other side if there is one, and else by simulation.

use serde::{Deserialize, Serialize};

use super::sample::{Setting, Simulated, Trials};
use crate::number::{Direction, decimal};
use crate::prove::Claimed;
use crate::refute::expectation;
use crate::rules::obligations;
use crate::simulate::{Batch, Budget, Limits, Outcome, Plan, estimate, value_of};
use crate::system::{Bound, Claim, ClaimId, Compare, Probe, Value};

/// The operations spent on each bound, at most.
const WORK: u64 = 10_000_000;
/// The half-width at which an estimate is good enough, as a share of it.
const PRECISION: f64 = 0.05;
/// A bound is loose if it is this many times the far end of the simulated interval.
const LOOSE: f64 = 2.0;
/// A proved opposite bound that is further off than this share says less than simulation may.
const WIDE: f64 = 1.0;

/// What a bound is about.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Claim(ClaimId),
    /// The expected time to the goal.
    Time,
}

/// What a bound was held against.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    Exact,
    Enclosed,
    Simulated,
    Unknown,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Quality {
    pub subject: Subject,
    pub grade: Grade,
    /// Its distance from the opposite bound or from the estimate, as a share of that.
    pub gap: Option<f64>,
    pub simulated: Option<Simulated>,
    pub sentence: String,
    /// Whether it is far from the simulated value, or true of any probability.
    pub is_loose: bool,
}

impl Quality {
    /// `predicate` ends the sentence that begins with the bound's name.
    fn new(subject: Subject, grade: Grade, predicate: &str) -> Self {
        let name = match subject {
            Subject::Claim(id) => format!("claim {}", id + 1),
            Subject::Time => "the time".to_owned(),
        };
        let (sentence, gap) =
            (format!("The bound on {name} {predicate}."), (grade == Grade::Exact).then_some(0.0));
        Self { subject, grade, gap, simulated: None, sentence, is_loose: false }
    }

    pub fn unknown(subject: Subject) -> Self {
        let predicate =
            "may be far from the truth: no opposite bound is proved, and short runs give no estimate";
        Self::new(subject, Grade::Unknown, predicate)
    }

    fn enclosed(id: ClaimId, gap: f64, place: &str) -> Self {
        let predicate = format!("is within {} of a proved opposite bound{place}", percent(gap));
        Self { gap: Some(gap), ..Self::new(Subject::Claim(id), Grade::Enclosed, &predicate) }
    }

    /// What the proof itself shows, if it bounds the measure from both sides.
    pub fn by_proof(id: ClaimId, claim: &Claim, claimed: &Claimed) -> Option<Self> {
        let exact = |predicate| Some(Self::new(Subject::Claim(id), Grade::Exact, predicate));
        let listed = claimed.enclosed.as_ref().map(|enclosed| &enclosed.enclosure);
        if matches!(claim.bound, Some((Compare::Eq, Bound::Given(_)))) {
            return exact("is exact");
        } else if listed.is_some_and(|enclosure| enclosure.low().is_none()) {
            return exact("can be raised at will, since the measure is proved to be infinite");
        }
        if let Some(enclosed) = claimed.enclosed.as_ref().filter(|enclosed| !enclosed.extremes.is_empty()) {
            return Self::by_worst_case(id, claimed, &enclosed.extremes);
        }
        // What is printed has been rounded, so it lies outside the enclosure.
        let (bound, [low, high]) = (claimed.bound.as_ref()?, claimed.enclosure()?);
        let [low, high] = match claim.relation()? {
            Compare::Le => [low, bound.value?],
            Compare::Ge => [bound.value?, high],
            _ => bound.ends?,
        };
        if low == high {
            return exact("is exact");
        }
        let gap = (high - low) / low;
        (low > 0.0 && gap.is_finite()).then(|| Self::enclosed(id, gap, ""))
    }

    /// Over ranges of the parameters, each bound is held against the worst point that was found.
    fn by_worst_case(id: ClaimId, claimed: &Claimed, extremes: &[crate::chain::Extreme]) -> Option<Self> {
        let (bound, mut gap) = (claimed.bound.as_ref()?, 0.0f64);
        for extreme in extremes {
            let end = bound.ends.map(|ends| ends[usize::from(extreme.is_greatest)]).or(bound.value)?;
            let reached =
                if extreme.is_greatest { extreme.enclosure.low() } else { extreme.enclosure.high() };
            let reached = crate::number::to_f64(reached?);
            gap = gap.max((end - reached).abs() / end.min(reached));
        }
        let predicate = format!("is within {} of the worst case in the ranges", percent(gap));
        gap.is_finite()
            .then(|| Self { gap: Some(gap), ..Self::new(Subject::Claim(id), Grade::Enclosed, &predicate) })
    }

    /// Whether simulation has nothing to add.
    pub fn is_settled(&self) -> bool {
        self.gap.is_some_and(|gap| gap <= WIDE)
    }

    fn by_runs(subject: Subject, bound: f64, is_lower: bool, simulated: Simulated) -> Self {
        let Simulated { mean, ci95: [low, high], .. } = simulated;
        let is_loose = if is_lower { low > LOOSE * bound } else { bound > LOOSE * high && high > 0.0 };
        let gap = Some((bound - mean).abs() / mean).filter(|gap| gap.is_finite());
        let verdict = match gap {
            _ if is_loose => "is loose".to_owned(),
            // A bound on the wrong side of the estimate shows only the error of the runs.
            _ if if is_lower { bound >= low } else { bound <= high } => "agrees with simulation".to_owned(),
            Some(gap) => {
                format!("is {} {} the estimate", percent(gap), if is_lower { "below" } else { "above" })
            }
            None => "is above the estimate".to_owned(),
        };
        let (bound, place) = (decimal(bound, 3), simulated.params.phrase());
        let predicate =
            format!("{verdict}: it is {bound}{place}, where simulation gives {}", simulated.figures());
        Self { gap, is_loose, simulated: Some(simulated), ..Self::new(subject, Grade::Simulated, &predicate) }
    }
}

/// Rounded up, to two digits.
fn percent(share: f64) -> String {
    let exact = crate::number::from_f64(100.0 * share).unwrap_or_default();
    format!("{}%", crate::number::Decimal::new(&exact, 2, Direction::Up))
}

/// None if the runs give no estimate.
pub fn by_simulation(trials: &Trials, subject: Subject) -> Option<Quality> {
    let at = |trials: &Trials| match subject {
        Subject::Claim(id) => of_claim(trials, id),
        Subject::Time => of_time(trials),
    };
    at(trials).or_else(|| at(&Trials { points: trials.wider.clone(), wider: Vec::new(), ..*trials }))
}

/// The point at which a bound is least. Near the edge of stability short runs fall far below the true value.
fn calmest<'a>(trials: &'a Trials, bound: impl Fn(&[Value]) -> Option<f64>) -> Option<(&'a [Value], f64)> {
    let bounds = trials.points.iter().filter_map(|params| Some((&params[..], bound(params)?)));
    bounds.min_by(|a, b| a.1.total_cmp(&b.1))
}

fn of_claim(trials: &Trials, id: ClaimId) -> Option<Quality> {
    let (model, claim) = (&trials.system.model, &trials.system.certificate.claims[id]);
    let (sides, is_lower) = (claim.inequalities(), claim.is_lower());
    let value = |params: &[Value]| value_of(model, params, sides.last()?.1);
    let (params, bound) = calmest(trials, value)?;
    let setting = Setting::of(model, params);
    if let [(_, low), _] = sides[..]
        && let Some(low) =
            value_of(model, params, low).filter(|low| *low > 0.0 && bound <= (1.0 + WIDE) * low)
    {
        return Some(Quality::enclosed(id, (bound - low).max(0.0) / low, &setting.phrase()));
    }
    let budget = Budget { precision: PRECISION, deadline: Some(trials.deadline), ..Budget::of(WORK) };
    let found = estimate(model, params, &claim.measure, &budget);
    let simulated =
        Simulated::of(&found, setting).filter(|_| matches!(found.outcome, Outcome::Precise | Outcome::Limit));
    let quality = simulated.map(|simulated| Quality::by_runs(Subject::Claim(id), bound, is_lower, simulated));

    let is_empty = |params: &Vec<Value>| value(params) == Some(if is_lower { 0.0 } else { 1.0 });
    if claim.measure.is_share() && sides.len() == 1 && trials.points.iter().all(is_empty) {
        let sentence = format!("The bound on claim {} is true of any probability.", id + 1);
        let quality = quality.unwrap_or_else(|| Quality::unknown(Subject::Claim(id)));
        let figures = quality.simulated.as_ref().map_or(String::new(), |simulated| {
            format!(" Simulation{} gives {}.", simulated.params.phrase(), simulated.figures())
        });
        return Some(Quality { sentence: sentence + &figures, is_loose: true, ..quality });
    }
    quality
}

fn of_time(trials: &Trials) -> Option<Quality> {
    let (system, owed) = (trials.system, obligations(trials.system));
    let (params, bound) = calmest(trials, |params| {
        Some(expectation(system, &owed, "W", &Probe::at_start(params.to_vec()))?.value).filter(|it| *it > 0.0)
    })?;
    let limits = Limits { events: 3_000, time: f64::INFINITY, past_goal: false };
    let batch = Batch { runs: 200, work: WORK / 30, jobs: 1, keep: 0 };
    let summary = Plan { system, params, limits, seed: 0 }.run(batch, |_| {});
    let ci95 = summary
        .time
        .interval()
        .filter(|ends| summary.cut_off() == 0 && ends.iter().all(|end| end.is_finite()))?;
    let simulated =
        Simulated { mean: ci95[0].midpoint(ci95[1]), ci95, params: Setting::of(&system.model, params) };
    Some(Quality::by_runs(Subject::Time, bound, false, simulated))
}
