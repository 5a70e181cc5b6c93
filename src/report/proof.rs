//! The result of `prove`, in words and as JSON.

use serde_json::{Value, json};

use super::diagnostic;
use super::excerpt::harmless;
use crate::prove::{
    Claimed, Formula, Judged, Rechecked, Report, Status, Theorem, TimeBound, Verdict, is_numeral,
};
use crate::source::Sources;

/// The most obligations, or procedures, that one line or list names.
const NAME_LIMIT: usize = 8;

pub fn json(report: &Report, sources: &Sources) -> Value {
    let obligation = |judged: &Judged| {
        json!({
            "id": judged.id,
            "condition": judged.condition.name(),
            "claim": judged.claim,
            "procedure": judged.procedure,
            "status": judged.status,
            "counterexample": judged.counterexample,
            "reason": judged.reason,
        })
    };
    let bound = |bound: &TimeBound| {
        json!({
            "expression": bound.expression,
            "value": bound.value,
            "rounded": bound.rounded,
            "from_state": bound.from_state,
        })
    };
    let formula =
        |it: &Formula| json!({"expression": it.expression, "value": it.value, "rounded": it.rounded});
    let claim = |claim: &Claimed| {
        json!({
            "text": claim.text,
            "status": claim.status,
            "bound": claim.bound.as_ref().map(formula),
            "enclosure": claim.enclosure(),
            "states": claim.enclosed.as_ref().map(|enclosed| enclosed.states),
        })
    };
    let recheck = |it: &Rechecked| {
        let open: Value =
            it.open.iter().map(|(query, reason)| json!({"query": query, "reason": reason})).collect();
        json!({"queries": it.queries, "confirmed": it.confirmed, "contradicted": it.contradicted, "open": open})
    };
    json!({
        "verdict": report.verdict.name(),
        "obligations": report.obligations.iter().map(obligation).collect::<Value>(),
        "claims": report.claims.iter().map(claim).collect::<Value>(),
        "recheck": report.rechecked.as_ref().map(recheck),
        "time_bound": report.time_bound.as_ref().map(bound),
        "diagnostics": diagnostic::json_list(&report.diagnostics, Some(sources)),
        "statistics": {"queries": report.statistics.queries, "query_size": report.statistics.size},
        "summary": text(report),
    })
}

/// What follows the diagnostics. It ends with a line end.
pub fn text(report: &Report) -> String {
    let mut lines = match (report.verdict, &report.theorem) {
        (Verdict::Proved, Some(theorem)) => proof(report, theorem),
        _ => shortfall(report),
    };
    lines.extend(report.rechecked.iter().flat_map(recheck));
    lines.iter().map(|line| harmless(line) + "\n").collect()
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> Option<String> {
    let names: Vec<&str> = names.map(String::as_str).collect();
    let (shown, more) = names.split_at(names.len().min(NAME_LIMIT));
    let more = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
    (!names.is_empty()).then(|| shown.join(", ") + &more)
}

fn shortfall(report: &Report) -> Vec<String> {
    let with = |status: Status| report.obligations.iter().filter(move |judged| judged.status == status);
    let named = |status: Status| listed(with(status).map(|judged| &judged.id));
    let (proved, total) = (with(Status::Proved).count(), report.obligations.len());
    let mut lines = Vec::new();
    lines.extend(named(Status::Failed).map(|ids| format!("Failed: {ids}.")));
    lines.extend(named(Status::Unknown).map(|ids| format!("Unknown: {ids}.")));
    lines.extend((total > 1).then(|| format!("{proved} of {total} obligations hold.")));
    if report.claims.len() > 1 {
        lines.extend(report.claims.iter().zip(1..).map(|(claim, number)| {
            let status = Verdict::from(claim.status).name();
            format!("    claim{number}  {status:7}  {}", claim.text)
        }));
    }
    if report.obligations.iter().any(|judged| judged.counterexample.is_some()) {
        let hope = if report.claims.is_empty() {
            "The model may still reach its goal"
        } else {
            "What it claims may still be true"
        };
        lines.push(format!("This rejects the certificate. {hope}."));
    }
    lines
}

fn recheck(rechecked: &Rechecked) -> Vec<String> {
    let Rechecked { queries, confirmed, contradicted, open } = rechecked;
    let mut lines = vec![format!("\nThe second solver confirmed {confirmed} of {queries} queries.")];
    lines.extend(listed(contradicted.iter()).map(|names| format!("It contradicted {names}.")));
    let left = listed(open.iter().map(|(name, _)| name)).zip(open.first());
    lines.extend(left.map(|(names, (_, reason))| format!("It left open {names}. On the first, {reason}.")));
    lines
}

fn indented(clauses: &[String]) -> impl Iterator<Item = String> {
    clauses.iter().map(|clause| format!("    {clause}"))
}

fn proof(report: &Report, theorem: &Theorem) -> Vec<String> {
    let mut lines = vec![format!("Proved: all {} obligations hold.\n", report.obligations.len())];
    let free = (!theorem.free.is_empty()).then(|| format!("all {}", theorem.free.join(", ")));
    let scope: Vec<String> = theorem.fixed.iter().cloned().chain(free).collect();
    if !scope.is_empty() {
        let link = if theorem.assumptions.is_empty() { "," } else { " such that" };
        lines.push(format!("For {}{link}", scope.join(" and ")));
        lines.extend(indented(&theorem.assumptions));
    }
    let first = lines.len();
    for ((claim, is_plain), number) in report.claims.iter().zip(&theorem.is_plain).zip(1..) {
        let rounded = claim.bound.as_ref().and_then(|bound| bound.rounded.as_deref());
        let value = bracketed(rounded.filter(|_| !is_plain));
        let end = if number < report.claims.len() || theorem.goal.is_some() { ";" } else { "." };
        lines.push(format!("{}{value}{end}", claim.statement));
    }
    lines.extend(theorem.goal.iter().flat_map(|goal| reach(theorem, goal)));
    if let Some(line) = lines.get_mut(first).filter(|_| scope.is_empty()) {
        line[..1].make_ascii_uppercase();
    }
    for (condition, number) in theorem.decided.iter().zip(1..) {
        let claim = if report.claims.len() == 1 { "the claim".to_owned() } else { format!("claim {number}") };
        lines.extend(condition.iter().map(|condition| {
            format!("No event counts for {claim}, since `{condition}` holds as a run starts.")
        }));
    }
    for (claim, number) in report.claims.iter().zip(1..) {
        let subject = if report.claims.len() == 1 {
            "the measure".to_owned()
        } else {
            format!("the measure of claim {number}")
        };
        lines.extend(claim.enclosed.iter().map(|enclosed| {
            let states = match enclosed.is_closed {
                true => format!("all {} states", enclosed.states),
                false => format!("{} listed states", enclosed.states),
            };
            format!(
                "On {states}, {subject} was shown to be {}.",
                Formula::range_in_words(&enclosed.enclosure)
            )
        }));
        lines.extend(claim.enclosed.iter().flat_map(|enclosed| &enclosed.extremes).map(|extreme| {
            let which = if extreme.is_greatest { "greatest" } else { "least" };
            format!("The {which} value found in the ranges is {}.", Formula::extreme_in_words(extreme))
        }));
    }
    lines.extend(theorem.has_ratios.then(|| "A long-run value is a ratio of expected totals.".to_owned()));
    lines.extend(report.time_bound.iter().flat_map(time));
    lines
}

fn reach(theorem: &Theorem, goal: &str) -> Vec<String> {
    let starts = if theorem.always {
        "from the start, from almost every state of every run,"
    } else {
        "from the start,"
    };
    let states =
        format!("{starts} and from every state{}", if theorem.invariant.is_empty() { "." } else { " where" });
    [format!("the model reaches `{goal}` with probability 1:"), states]
        .into_iter()
        .chain(indented(&theorem.invariant))
        .chain(
            listed(theorem.memoryless.iter())
                .map(|names| format!("A state does not say when the exponential delays of {names} end.")),
        )
        .collect()
}

/// A number to follow a formula, if there is one.
fn bracketed(rounded: Option<&str>) -> String {
    rounded.map_or(String::new(), |number| format!(" ({number})"))
}

fn time(bound: &TimeBound) -> Vec<String> {
    let value = bracketed(bound.rounded.as_deref().filter(|_| !is_numeral(&bound.expression)));
    let mut rows = vec![("from the start".to_owned(), format!("{}{value}", bound.expression))];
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
