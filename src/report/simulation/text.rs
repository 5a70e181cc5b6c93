//! A simulation's result in words.

use super::data::percentiles;
use super::words::{counted, excess, figures, percent};
use crate::number::decimal;
use crate::simulate::{
    Bound, ClaimEstimate, Decision, Estimate, Estimation, Excess, Outcome, SeriesSummary, Simulation, Summary,
};
use crate::system::Measure;

/// `precision` is the half-width that was aimed at.
pub fn text(simulation: &Simulation, precision: f64) -> String {
    let Simulation { plan, summary, claims, series, .. } = simulation;
    let certificate = &plan.system.certificate;
    if simulation.breach.is_some() {
        return format!(
            "Stopped at the error, after {} with seed {}\n",
            counted(summary.runs, "run"),
            plan.seed
        );
    }
    let mut paragraphs = Vec::new();
    if certificate.goal.is_some() || (claims.is_empty() && series.is_empty()) {
        paragraphs.push(to_the_goal(simulation));
    }
    paragraphs.extend(claims.iter().map(|each| {
        section(&each.title(), claim(each), &each.estimation, each.confidence.is_none().then_some(precision))
    }));
    if claims.is_empty() {
        let name = |each: &SeriesSummary| &plan.system.model.series[each.series].name;
        paragraphs.extend(
            series
                .iter()
                .map(|each| section(name(each), summarised(each), &each.estimation, Some(precision))),
        );
    }
    let mut text = paragraphs.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n");
    if !certificate.invariant.is_empty() {
        text += if claims.is_empty() && series.is_empty() { "" } else { "\n" };
        text += "No run broke the invariant\n";
    }
    text
}

fn to_the_goal(Simulation { plan, summary, time_bound, .. }: &Simulation) -> Vec<String> {
    let (runs, events) = (counted(summary.runs, "run"), counted(summary.events, "event"));
    let share = |count: u64| percent(count as f64 / summary.runs as f64, 3);
    let mut lines = vec![format!("Simulated {runs} with seed {}: {events}", plan.seed)];
    lines.push(match plan.system.certificate.goal {
        Some(_) => {
            format!("Reached the goal: {} of {runs} ({})", summary.time.count, share(summary.time.count))
        }
        None => "There is no goal. To set one, add a certificate file with a line such as `reach n == 0;`"
            .to_owned(),
    });
    let others = [
        (summary.stuck, "Stuck with nothing pending".to_owned()),
        (summary.max_events, format!("Cut off by --max-events {}", plan.limits.events)),
        (summary.max_time, format!("Cut off by --max-time {}", decimal(plan.limits.time, 12))),
        (summary.outgrown, format!("Cut off as {}", excess(summary.excess.unwrap_or(Excess::Digits)))),
    ];
    for (count, why) in others.into_iter().filter(|(count, _)| *count > 0) {
        lines.push(format!("{why}: {} ({})", counted(count, "run"), share(count)));
    }
    lines.extend(summary.still_at.map(|time| {
        format!("The clock stood still in {} of those, at time {}", summary.stood_still, decimal(time, 12))
    }));
    lines.extend(mean_time(summary));
    lines.extend(time_bound.map(|Bound { value, proved }| match exactly(value) {
        value if proved => format!("Proved bound on the mean: {value}"),
        value => format!("W claims a mean of at most {value}. This is not proved: `desvc prove` says why"),
    }));
    lines
}

/// A value to six digits, or with all those before the point.
fn exactly(value: f64) -> String {
    decimal(value, (value.abs().log10() as usize + 1).clamp(6, 15))
}

fn mean_time(summary: &Summary) -> Vec<String> {
    let Summary { time, runs, .. } = summary;
    let figures = time
        .interval()
        .map_or_else(|| exactly(time.mean), |ci95| figures(Estimate { mean: time.mean, ci95 }));
    if time.count == 0 {
        return Vec::new();
    } else if time.count == *runs {
        return vec![format!("Mean time to the goal: {figures}")];
    }
    let reached = counted(time.count, "run");
    let caution = "The runs that were cut off are the long ones, so the true mean is likely higher";
    let mean = format!("Mean time to the goal, over only the {reached} that reached it: {figures}");
    [mean].into_iter().chain((summary.cut_off() > 0).then(|| caution.to_owned())).collect()
}

/// A heading with some lines under it, the last of which says what was run.
fn section(
    heading: &str,
    lines: Vec<String>,
    estimation: &Estimation,
    precision: Option<f64>,
) -> Vec<String> {
    let lines = lines.into_iter().chain(effort(estimation, precision));
    [heading.to_owned()].into_iter().chain(lines.map(|line| format!("  {line}"))).collect()
}

fn claim(each: &ClaimEstimate) -> Vec<String> {
    let estimation = &each.estimation;
    let is_probability =
        matches!(each.claim.measure, Measure::Probability(..) | Measure::At { is_probability: true, .. });
    let mut lines = vec![value("Estimate", estimation, is_probability)];
    let bounds: Vec<String> = each.bounds().into_iter().map(|bound| exactly(bound.value)).collect();
    match &bounds[..] {
        [bound] if each.proved => lines.push(format!("Proved bound: {bound}")),
        [bound] => lines.push(format!("Claimed bound: {bound}, which is not proved")),
        [low, high] if each.proved => lines.push(format!("Proved bounds: {low} and {high}")),
        [low, high] => lines.push(format!("Claimed bounds: {low} and {high}, which are not proved")),
        _ => {}
    }
    lines.extend(each.confidence.map(|confidence| {
        let confidence = percent(confidence, 6);
        match each.decision() {
            Decision::Holds => format!("Decision: it holds, at {confidence} confidence"),
            Decision::Violated => format!("Decision: it is violated, at {confidence} confidence"),
            Decision::Undecided => format!("Decision: none, at {confidence} confidence"),
        }
    }));
    if estimation.unsettled > 0 {
        let (unsettled, events) = (counted(estimation.unsettled, "run"), counted(estimation.length, "event"));
        lines.push(format!("{unsettled} had not settled it when cut off, after at most {events}"));
    }
    lines
}

fn summarised(SeriesSummary { estimation, frequency, .. }: &SeriesSummary) -> Vec<String> {
    if let Some(frequency) = frequency {
        return vec![format!("Observations per unit of time: {}", figures(*frequency))];
    }
    let each =
        percentiles(estimation).into_iter().map(|(level, value)| format!("p{level} {}", decimal(value, 4)));
    let percentiles = each.collect::<Vec<_>>().join(", ");
    let percentiles = (!percentiles.is_empty()).then(|| format!("Percentiles: {percentiles}"));
    [value("Mean", estimation, false)].into_iter().chain(percentiles).collect()
}

/// The estimate under this name, or why there is none.
pub fn value(name: &str, estimation: &Estimation, is_probability: bool) -> String {
    let none = |why: &str| format!("No estimate: {why}");
    match (estimation.estimate, &estimation.outcome) {
        (Some(estimate), Outcome::TooShort) => {
            format!("{name}, from runs that are too short: {}", figures(estimate))
        }
        (Some(estimate), _) => format!("{name}: {}", figures(estimate)),
        (_, Outcome::Unseen(Some(most))) => {
            format!(
                "Never seen: the probability is below {} at 95% confidence, and need not be 0",
                decimal(*most, 2)
            )
        }
        (_, Outcome::Unseen(None)) if is_probability => {
            "Never seen, which does not make the probability 0".to_owned()
        }
        (_, Outcome::Unseen(None)) => {
            "Never seen to be anything but 0, which does not make the mean 0".to_owned()
        }
        (_, Outcome::Censored(least)) => {
            none(&format!("runs were cut off, and had a mean of {} by then", decimal(*least, 4)))
        }
        (_, Outcome::Trend(means)) => {
            let ([early, late], events) = (means.map(|mean| decimal(mean, 4)), estimation.length);
            format!("Its mean was {early} after {} events, and {late} after {events}", events / 4)
        }
        (_, Outcome::Drifting(_)) => none("it does not look stationary"),
        (_, Outcome::TooShort) => none("the runs are too short for it to settle"),
        (_, Outcome::Breach(..)) => none("a run does something undefined"),
        (_, Outcome::Stuck) => none("a run stopped, with nothing pending"),
        (_, Outcome::StandsStill(_)) => none("the clock stands still"),
        (_, Outcome::Outgrown(why)) => none(excess(*why)),
        (_, Outcome::NoLevel) => none("the level of the quantile is not between 0 and 1"),
        _ => none("the limits allow too few observations"),
    }
}

/// What was run, and why no more. A test aims at no precision.
fn effort(estimation: &Estimation, precision: Option<f64>) -> Option<String> {
    let Estimation { runs, events, warm_up, .. } = *estimation;
    let mut effort = format!("{} and {}", counted(runs, "run"), counted(events, "event"));
    if warm_up > 0 {
        effort += &format!(", with a warm-up of up to {warm_up} in each run");
    }
    let limit = if estimation.timed_out { "Stopped by --timeout" } else { "Stopped at a limit" };
    let aim = precision.map(|precision| percent(precision, 3));
    (runs > 0).then(|| match (&estimation.outcome, estimation.estimate, aim) {
        (Outcome::Precise, _, Some(aim)) => format!("Reached a half-width of {aim} in {effort}"),
        (Outcome::Limit, Some(estimate), Some(aim))
            if (precision.unwrap_or(0.0)..10.0).contains(&estimate.precision()) =>
        {
            let reached = percent(estimate.precision(), 2);
            format!("{limit}, with a half-width of {reached} and not {aim}, after {effort}")
        }
        (Outcome::Trend(_), ..) | (_, _, None) if !estimation.timed_out => format!("Made {effort}"),
        _ => format!("{limit}, after {effort}"),
    })
}
