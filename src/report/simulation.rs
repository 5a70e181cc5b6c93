//! The result of a simulation, as text and as JSON.

use serde_json::{Value, json};

use crate::number::decimal;
use crate::simulate::{Plan, Summary};

/// E[W after `p0`] at the simulation's parameters.
#[derive(Clone, Copy)]
pub struct Bound {
    pub value: f64,
    /// Whether the prover accepts the whole certificate there.
    pub proved: bool,
}

impl Bound {
    pub fn name(self) -> &'static str {
        if self.proved { "proved bound" } else { "unproved bound" }
    }
}

pub struct Simulation<'a> {
    pub plan: Plan<'a>,
    pub summary: Summary,
    pub bound: Option<Bound>,
    /// Whether the invariant was read, and no run broke it.
    pub kept_invariant: bool,
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Simulation<'_> {
    pub fn text(&self) -> String {
        let Self { plan, summary, .. } = self;
        let (runs, events) = (counted(summary.runs, "run"), counted(summary.events, "event"));
        let mut lines = vec![format!("Simulated {runs} with seed {}: {events}", plan.seed)];
        if summary.breach.is_some() {
            return format!("Stopped at the error, after {runs} with seed {}\n", plan.seed);
        } else if plan.system.certificate.goal.is_some() {
            lines.push(format!(
                "Reached the goal: {} of {runs} ({})",
                summary.time.count,
                self.share(summary.time.count)
            ));
        } else {
            lines.push(
                "There is no goal. To set one, add a certificate file with a line such as `reach n == 0;`"
                    .to_owned(),
            );
        }
        let others = [
            (summary.stuck, "Stuck with nothing pending".to_owned()),
            (summary.max_events, format!("Cut off by --max-events {}", plan.limits.events)),
            (summary.max_time, format!("Cut off by --max-time {}", decimal(plan.limits.time, 12))),
            (summary.outgrown, "Cut off as a number or the event queue grew too large".to_owned()),
        ];
        for (count, why) in others.into_iter().filter(|(count, _)| *count > 0) {
            lines.push(format!("{why}: {} ({})", counted(count, "run"), self.share(count)));
        }
        lines.extend(self.mean());
        lines.extend(self.bound.map(|Bound { value, proved }| match decimal(value, 6) {
            value if proved => format!("Proved bound on the mean: {value}"),
            value => {
                format!("W claims a mean of at most {value}. This is not proved: `desvc prove` says why")
            }
        }));
        lines.extend(self.kept_invariant.then(|| "No run broke the invariant".to_owned()));
        lines.join("\n") + "\n"
    }

    /// A percentage, which is 100 only for all the runs.
    fn share(&self, count: u64) -> String {
        let percent = 100.0 * count as f64 / self.summary.runs as f64;
        let mut texts = (3..17).map(|digits| decimal(percent, digits));
        texts.find(|text| text != "100" || count == self.summary.runs).unwrap_or_default() + "%"
    }

    fn mean(&self) -> Option<String> {
        let (summary, time) = (&self.summary, self.summary.time);
        if time.count == 0 {
            return None;
        }
        let figures = match time.interval() {
            Some([low, high]) => {
                // Enough digits that the ends of the interval differ in the last two.
                let digits = ((time.mean / (high - low)).log10() + 3.0).clamp(4.0, 10.0) as usize;
                let [mean, low, high] = [time.mean, low, high].map(|value| decimal(value, digits));
                format!("{mean} (95% interval {low} to {high})")
            }
            None => decimal(time.mean, 6),
        };
        let partial =
            format!("Mean time to the goal, over only the {} that reached it", counted(time.count, "run"));
        Some(match (time.count == summary.runs, summary.cut_off()) {
            (true, _) => format!("Mean time to the goal: {figures}"),
            (false, 0) => format!("{partial}: {figures}"),
            (false, _) => format!(
                "{partial}: {figures}\nThe runs that were cut off are the long ones, so the true mean is likely higher"
            ),
        })
    }

    pub fn json(&self, diagnostics: Value) -> Value {
        let summary = &self.summary;
        json!({
            "runs": summary.runs,
            "reached": summary.time.count,
            "stuck": summary.stuck,
            "cut_off": {"max_events": summary.max_events, "max_time": summary.max_time, "outgrown": summary.outgrown},
            "events": summary.events,
            "seed": self.plan.seed,
            "time_to_goal": {"mean": (summary.time.count > 0).then_some(summary.time.mean), "ci95": summary.time.interval()},
            "time_bound": self.bound.map(|bound| json!({"value": bound.value, "proved": bound.proved})),
            "diagnostics": diagnostics,
        })
    }
}
