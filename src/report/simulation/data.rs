//! A simulation's result for programs: JSON, and a sweep as CSV.

use serde_json::{Map, Value, json};

use crate::number::decimal;
use crate::simulate::{
    Bound, ClaimEstimate, Decision, Estimate, Estimation, Outcome, SeriesSummary, Simulation, Sweep,
};

const PERCENTILES: [f64; 5] = [50.0, 90.0, 95.0, 99.0, 99.9];
const SWEEP_HEADINGS: [&str; 7] = ["measure", "estimate", "low", "high", "bound", "proved", "outcome"];

/// Each percentile of a series that has settled, as far as ten observations lie beyond it.
pub fn percentiles(estimation: &Estimation) -> Vec<(f64, f64)> {
    let Some(histogram) = estimation.histogram.as_ref().filter(|_| estimation.estimate.is_some()) else {
        return Vec::new();
    };
    let levels = PERCENTILES.into_iter().filter(|level| histogram.count as f64 * (100.0 - level) >= 1000.0);
    levels.filter_map(|level| Some((level, histogram.quantile(level / 100.0)?))).collect()
}

pub fn json(simulation: &Simulation, diagnostics: Value) -> Value {
    let Simulation { plan, summary, .. } = simulation;
    let cut_off =
        json!({"max_events": summary.max_events, "max_time": summary.max_time, "outgrown": summary.outgrown});
    let mean = (summary.time.count > 0).then_some(summary.time.mean);
    let series = |each: &SeriesSummary| series(&plan.system.model.series[each.series].name, each);
    json!({
        "runs": summary.runs,
        "reached": summary.time.count,
        "stuck": summary.stuck,
        "cut_off": cut_off,
        "events": summary.events,
        "seed": plan.seed,
        "time_to_goal": {"mean": mean, "ci95": summary.time.interval()},
        "time_bound": simulation.time_bound.map(bound),
        "claims": simulation.claims.iter().map(claim).collect::<Value>(),
        "series": simulation.series.iter().map(series).collect::<Value>(),
        "decision": (!simulation.claims.is_empty()).then(|| simulation.decision().name()),
        "timed_out": simulation.timed_out(),
        "diagnostics": diagnostics,
    })
}

fn bound(Bound { value, proved }: Bound) -> Value {
    json!({"value": value, "proved": proved})
}

pub fn estimate(Estimate { mean, ci95 }: Estimate) -> Value {
    json!({"mean": mean, "ci95": ci95})
}

/// Adds the fields that every estimate has.
fn with_estimation(mut object: Value, estimation: &Estimation) -> Value {
    object["estimate"] = estimation.estimate.map(estimate).into();
    object["outcome"] = estimation.outcome.name().into();
    object["runs"] = estimation.runs.into();
    object["events"] = estimation.events.into();
    object["warm_up"] = estimation.warm_up.into();
    object
}

fn claim(each: &ClaimEstimate) -> Value {
    let mut object = with_estimation(json!({"text": each.claim.text}), &each.estimation);
    object["at_most"] =
        if let Outcome::Unseen(most) = each.estimation.outcome { most.into() } else { Value::Null };
    object["bound"] = each.bound().map(bound).into();
    object["bounds"] = each.bounds().into_iter().map(bound).collect();
    object["contradicted"] = each.contradicted().is_some().into();
    object["decision"] = each.decision().name().into();
    object
}

fn series(name: &str, SeriesSummary { estimation, frequency, .. }: &SeriesSummary) -> Value {
    let mut object = with_estimation(json!({"name": name}), estimation);
    let percentiles =
        percentiles(estimation).into_iter().map(|(level, value)| (level.to_string(), value.into()));
    object["observations"] = estimation.histogram.as_ref().map_or(0, |histogram| histogram.count).into();
    object["percentiles"] = percentiles.collect::<Map<_, _>>().into();
    object["frequency"] = frequency.map(estimate).into();
    object
}

pub fn csv_heading(parameter: &str, has_decisions: bool) -> String {
    let headings: Vec<&str> = SWEEP_HEADINGS.into_iter().chain(has_decisions.then_some("decision")).collect();
    // No name has a dot, so a prefix keeps it apart from the fixed headings.
    let prefix = if headings.contains(&parameter) { "param." } else { "" };
    format!("{prefix}{parameter},{}\n", headings.join(","))
}

/// A line for each measure at one of the values.
pub fn csv_rows(sweep: &Sweep, position: usize, has_decisions: bool) -> String {
    let number = |value: Option<f64>| value.map_or_else(String::new, |value| decimal(value, 12));
    let mut text = String::new();
    for curve in &sweep.curves {
        let point = &curve.points[position];
        let mut cells = vec![decimal(sweep.values[position].number, 15), quoted(&curve.title)];
        cells.push(number(point.estimate.map(|estimate| estimate.mean)));
        cells.extend([0, 1].map(|end| number(point.estimate.map(|estimate| estimate.ci95[end]))));
        cells.push(number(point.bound.map(|bound| bound.value)));
        cells.push(point.bound.map_or_else(String::new, |bound| bound.proved.to_string()));
        cells.push(point.outcome.to_owned());
        cells.extend(has_decisions.then(|| point.decision.map_or("", Decision::name).to_owned()));
        text += &(cells.join(",") + "\n");
    }
    text
}

fn quoted(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}
