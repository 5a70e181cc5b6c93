//! What a simulation found to be wrong, or cannot vouch for.

use super::words::{counted, excess, figures, percent};
use crate::number::decimal;
use crate::simulate::{Bound, Estimation, Lag, Outcome, Simulation};
use crate::source::{Diagnostic, Span};

/// The share of the events whose delay may be lost to rounding without a word.
const LOST_SHARE: f64 = 0.01;

pub fn diagnostics(simulation: &Simulation) -> Vec<Diagnostic> {
    let mut all = of_the_goal(simulation);
    for each in &simulation.claims {
        let (span, estimation) = (each.claim.span, &each.estimation);
        all.extend(of_an_estimate(estimation, "this measure", span));
        all.extend(
            each.contradicted()
                .map(|bound| contradiction(bound, estimation.estimate.map(figures), Some(span))),
        );
    }
    for each in simulation.series.iter().filter(|_| simulation.claims.is_empty()) {
        let series = &simulation.plan.system.model.series[each.series];
        all.extend(of_an_estimate(&each.estimation, &format!("`{}`", series.name), series.span));
    }
    all.extend(simulation.breach.as_ref().map(|(plan, run, breach)| plan.explain(*run, breach)));
    all
}

fn of_the_goal(simulation: &Simulation) -> Vec<Diagnostic> {
    let (summary, certificate) = (&simulation.summary, &simulation.plan.system.certificate);
    let mut all = Vec::new();
    if let Some(goal) = certificate.goal.as_ref().filter(|_| simulation.starts_in_goal()) {
        let help = "start the model outside the goal to measure the time to it, or watch it run on with `--past-goal`";
        let message = "every run is in the goal as soon as `p0` has run";
        all.push(Diagnostic::warning("simulate::starts_in_goal", message).label(goal.span, "").help(help));
    }
    all.extend(
        summary.time.carriers().map(|carriers| heavy_tail(carriers, summary.time.count, "the mean time")),
    );
    if certificate.goal.is_some() || simulation.claims.is_empty() {
        all.extend(summary.still_at.map(stands_still));
        all.extend(coarse_clock(summary.lost_delays, summary.events));
    }
    let w = certificate.witnesses.all().iter().find_map(|witness| Some(witness.w.as_ref()?.span));
    let mean = Some(decimal(summary.time.mean, 6));
    all.extend(simulation.contradicted_time().map(|bound| contradiction(bound, mean, w)));
    all
}

pub fn of_an_estimate(estimation: &Estimation, name: &str, span: Span) -> Vec<Diagnostic> {
    let stops = |message: String| Diagnostic::warning("simulate::stops", message);
    let outcome = match &estimation.outcome {
        Outcome::Drifting(ends) => Some(drifting(name, *ends, estimation.length)),
        Outcome::StandsStill(time) => Some(stands_still(*time)),
        Outcome::Stuck => Some(
            stops("a run stops with nothing pending, so the model has no long run".to_owned())
                .help("`total(... until ...)` and `probability(...)` are the measures of a model that stops"),
        ),
        Outcome::Outgrown(why) => {
            Some(Diagnostic::warning("simulate::outgrown", format!("a run was cut off as {}", excess(*why))))
        }
        _ if estimation.stuck > 0 => {
            let stuck = counted(estimation.stuck, "run");
            Some(stops(format!("{stuck} stopped before the condition held, which the claim rules out")))
        }
        _ => None,
    };
    let tail = estimation.carriers.map(|carriers| heavy_tail(carriers, estimation.runs, name));
    let tail = tail.or_else(|| {
        estimation.is_heavy.then(|| doubtful_mean(format!("a few stretches of the runs carry {name}")))
    });
    let short = estimation.lag.map(|lag| too_short(lag, name, estimation.length));
    let all = [outcome, short, tail, coarse_clock(estimation.lost_delays, estimation.events)];
    // A diagnostic points into one file.
    let placed =
        |warning: Diagnostic| if warning.labels.is_empty() { warning.label(span, "") } else { warning };
    all.into_iter().flatten().map(placed).collect()
}

fn too_short(lag: Lag, name: &str, length: u64) -> Diagnostic {
    let message = format!("runs of {} are too short for {name}", counted(length, "event"));
    let warning = Diagnostic::warning("simulate::too_short", message)
        .help("the long-run value may be far from what these runs show: `--effort` allows longer ones");
    match lag {
        Lag::Rare(proc) => warning.label(proc, "this is pending, and has hardly fired"),
        Lag::Timer(proc) => warning.label(proc, "this waits for much of a run"),
        Lag::Threshold(span) => warning.label(span, "the runs are still on their way to where this changes"),
        Lag::Memory => Diagnostic {
            details: vec!["its value changes about as slowly as a run is long".to_owned()],
            ..warning
        },
    }
}

fn drifting(name: &str, ends: [f64; 2], length: u64) -> Diagnostic {
    let [early, late] = ends.map(|value| decimal(value, 4));
    let detail = format!("in runs of {length} events it still went from {early} to {late}");
    let warning = Diagnostic::warning("simulate::not_stationary", format!("{name} does not look stationary"));
    let help = "the model may be unstable at these parameters, or need longer to settle: raise `--effort` to see which";
    Diagnostic { details: vec![detail], ..warning.help(help) }
}

fn stands_still(time: f64) -> Diagnostic {
    let message =
        format!("the clock stands still: it never left {}, while events kept firing", decimal(time, 12));
    Diagnostic::warning("simulate::clock_stands_still", message)
        .help("look for procedures that post each other with a delay that is 0, or shrinks to it; `--trace` shows them")
}

fn heavy_tail((few, share): (usize, f64), runs: u64, name: &str) -> Diagnostic {
    let verb = if few == 1 { "makes" } else { "make" };
    let message =
        format!("a few runs carry the mean: {few} of {runs} {verb} up {} of {name}", percent(share, 2));
    doubtful_mean(message)
}

fn doubtful_mean(message: String) -> Diagnostic {
    Diagnostic::warning("simulate::heavy_tail", message)
        .help("the true mean may be far higher, or infinite, and the interval cannot be trusted")
}

fn coarse_clock(lost: u64, events: u64) -> Option<Diagnostic> {
    let message = format!("{} were shorter than the rounding of the clock", counted(lost, "random delay"));
    let help = "the order of such events is not faithful: a random time keeps about 14 digits";
    (lost > 1 && lost as f64 > LOST_SHARE * events as f64)
        .then(|| Diagnostic::warning("simulate::coarse_clock", message).help(help))
}

fn contradiction(bound: Bound, estimate: Option<String>, span: Option<Span>) -> Diagnostic {
    let message =
        format!("the runs lie on the wrong side of the {} {}", bound.name(), decimal(bound.value, 6));
    let diagnostic = if bound.proved {
        let help = "unless something too rare or too slow for these runs decides the value, this is a bug: please report it";
        Diagnostic::error("simulate::contradicts_proof", message).help(help)
    } else {
        Diagnostic::warning("simulate::contradicts_claim", message)
            .help("the bound is likely false at these parameters")
    };
    let label = estimate.map_or_else(String::new, |estimate| format!("the runs give {estimate}"));
    span.into_iter().fold(diagnostic, |diagnostic, span| diagnostic.label(span, &label))
}
