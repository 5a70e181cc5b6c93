//! The result of `prove`, in words and as JSON.

use serde_json::{Value, json};

use super::diagnostic;
use super::excerpt::harmless;
use crate::number::decimal;
use crate::prove::{Judged, Report, Status, Theorem, TimeBound, Verdict};
use crate::source::Sources;

/// The most obligations, or procedures, that one line or list names.
const NAME_LIMIT: usize = 8;

pub fn json(report: &Report, sources: &Sources) -> Value {
    let obligation = |judged: &Judged| {
        json!({
            "id": judged.id,
            "condition": judged.condition.name(),
            "procedure": judged.procedure,
            "status": judged.status,
            "counterexample": judged.counterexample,
            "reason": judged.reason,
        })
    };
    let bound = |bound: &TimeBound| json!({"expression": bound.expression, "value": bound.value, "from_state": bound.from_state});
    json!({
        "verdict": report.verdict.name(),
        "obligations": report.obligations.iter().map(obligation).collect::<Value>(),
        "time_bound": report.time_bound.as_ref().map(bound),
        "diagnostics": diagnostic::json_list(&report.diagnostics, Some(sources)),
        "statistics": {"queries": report.statistics.queries, "query_size": report.statistics.size},
    })
}

/// What follows the diagnostics. It ends with a line end.
pub fn text(report: &Report) -> String {
    let total = report.obligations.len();
    let named = |status: Status| {
        let ids: Vec<&str> = report
            .obligations
            .iter()
            .filter(|judged| judged.status == status)
            .map(|judged| &*judged.id)
            .collect();
        let more = if ids.len() > NAME_LIMIT {
            format!(" and {} more", ids.len() - NAME_LIMIT)
        } else {
            String::new()
        };
        (!ids.is_empty()).then(|| ids[..ids.len().min(NAME_LIMIT)].join(", ") + &more)
    };
    let proved = report.obligations.iter().filter(|judged| judged.status == Status::Proved).count();
    let mut lines = Vec::new();
    match (report.verdict, &report.theorem) {
        (Verdict::Proved, Some(theorem)) => {
            lines.push(format!("Proved: all {total} obligations hold.\n"));
            lines.extend(claim(theorem));
            lines.extend(report.time_bound.iter().flat_map(time));
        }
        _ => {
            lines.extend(named(Status::Failed).map(|ids| format!("Failed: {ids}.")));
            lines.extend(named(Status::Unknown).map(|ids| format!("Unknown: {ids}.")));
            lines.extend((total > 1).then(|| format!("{proved} of {total} obligations hold.")));
            let is_refuted = report.obligations.iter().any(|judged| judged.counterexample.is_some());
            lines.extend(
                is_refuted
                    .then(|| "This rejects the certificate. The model may still reach its goal.".to_owned()),
            );
        }
    }
    lines.iter().map(|line| harmless(line) + "\n").collect()
}

fn claim(theorem: &Theorem) -> Vec<String> {
    let indented =
        |clauses: &[String]| clauses.iter().map(|clause| format!("    {clause}")).collect::<Vec<_>>();
    let free = (!theorem.free.is_empty()).then(|| format!("all {}", theorem.free.join(", ")));
    let scope: Vec<String> = theorem.fixed.iter().cloned().chain(free).collect();
    let mut lines = Vec::new();
    if !scope.is_empty() {
        lines.push(format!(
            "For {}{}",
            scope.join(" and "),
            if theorem.assumptions.is_empty() { "," } else { " such that" }
        ));
        lines.extend(indented(&theorem.assumptions));
    }
    let subject = if scope.is_empty() { "The model" } else { "the model" };
    lines.push(format!("{subject} reaches `{}` with probability 1:", theorem.goal));
    let starts = if theorem.always {
        "from the start, from almost every state of every run,"
    } else {
        "from the start,"
    };
    lines.push(format!(
        "{starts} and from every state{}",
        if theorem.invariant.is_empty() { "." } else { " where" }
    ));
    lines.extend(indented(&theorem.invariant));
    lines
}

fn time(bound: &TimeBound) -> Vec<String> {
    let value = bound.value.map(|value| decimal(value, 6)).filter(|value| *value != bound.expression);
    let mut rows = vec![(
        "from the start".to_owned(),
        value.map_or(bound.expression.clone(), |value| format!("{} ({value})", bound.expression)),
    )];
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    match &bound.from_state {
        Value::Object(by_proc) => {
            rows.extend(
                by_proc
                    .iter()
                    .take(NAME_LIMIT)
                    .map(|(proc, bound)| (format!("as {proc} is about to run"), text(bound))),
            );
            rows.extend(
                (by_proc.len() > NAME_LIMIT)
                    .then(|| ("for the others".to_owned(), "see `--json`".to_owned())),
            );
        }
        global => rows.push(("from such a state outside the goal".to_owned(), text(global))),
    }
    let width = rows.iter().map(|(from, _)| from.chars().count()).max().unwrap_or(0);
    let rows = rows.into_iter().map(|(from, bound)| format!("    {from:width$}  {bound}"));
    ["\nThe expected time to the goal is at most".to_owned()].into_iter().chain(rows).collect()
}
