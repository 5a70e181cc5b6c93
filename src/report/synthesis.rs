//! The result of `synth`, in words and as JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::excerpt::harmless;
use super::proof;
use crate::prove::{Report, Verdict};
use crate::source::Sources;
use crate::synth::{Quality, Simulated, Subject, Synthesis};

/// The most lines of an unfinished certificate that are shown.
const LINE_LIMIT: usize = 60;
const LATE: &str =
    "The time limit cut a part of the search short, so a longer `--timeout` may give another result.";

/// The object of `prove --json`, with the search's own fields.
pub fn json(result: &Synthesis, report: &Report, sources: &Sources, summary: &str) -> Value {
    let (mut object, diagnosis) = (proof::json(report, sources), &result.diagnosis);
    object["summary"] = json!(summary);
    object["certificate"] = json!(result.text);
    object["found"] = json!(result.found);
    object["missing"] = json!(result.missing);
    object["assumption"] = json!(result.assumption);
    object["divergence"] = json!(
        result
            .divergence
            .as_ref()
            .map(|(quantity, conditions)| json!({"quantity": quantity, "conditions": conditions}))
    );
    object["disproof"] = json!(diagnosis.disproof);
    object["simulation"] = json!(diagnosis.outlook);
    object["advice"] = json!(diagnosis.advice);
    object["timed_out"] = json!(result.timed_out);
    let loose = result.qualities.iter().filter(|quality| quality.is_loose).map(|quality| &quality.sentence);
    object["remarks"] = loose.chain(&result.remarks).cloned().collect();

    let quality_of = |subject| json!(result.qualities.iter().find(|it| it.subject == subject).map(quality));
    for (id, claim) in object["claims"].as_array_mut().into_iter().flatten().enumerate() {
        let evidence = diagnosis.evidence.iter().find(|evidence| evidence.claim == Some(id));
        claim["quality"] = quality_of(Subject::Claim(id));
        claim["estimate"] = json!(evidence.and_then(|evidence| evidence.simulated.as_ref()).map(estimate));
        claim["decision"] = json!(evidence.and_then(|evidence| evidence.decision.as_ref()));
    }
    if object["time_bound"].is_object() {
        object["time_bound"]["quality"] = quality_of(Subject::Time);
    }
    object
}

fn quality(quality: &Quality) -> Value {
    json!({
        "kind": quality.grade,
        "gap": quality.gap,
        "estimate": quality.simulated.as_ref().map(estimate),
        "text": quality.sentence,
    })
}

fn estimate(simulated: &Simulated) -> Value {
    let params: Value = simulated.params.0.iter().cloned().collect();
    json!({"mean": simulated.mean, "ci95": simulated.ci95, "params": params})
}

fn joined(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| harmless(line.trim_end()) + "\n").collect()
}

fn assumption(result: &Synthesis) -> Option<String> {
    result.assumption.as_ref().map(|assumption| format!("Added an assumption: {assumption}"))
}

/// What is known outside the assumption that was added.
fn outside(result: &Synthesis) -> Option<String> {
    result.assumption.as_ref()?;
    Some(match result.divergence.as_ref().filter(|(_, conditions)| !conditions.is_empty()) {
        Some((quantity, conditions)) => format!(
            "`{quantity}` is proved to diverge where {}. All other parameters are left open.",
            conditions.join(", and where ")
        ),
        None => "The added assumption is sufficient, and may not be necessary: nothing is proved outside it."
            .to_owned(),
    })
}

pub fn success(result: &Synthesis, report: &Report, file: Option<&Path>) -> String {
    let added = if result.found.is_empty() { "nothing".to_owned() } else { result.found.join(", ") };
    let place = file.map_or(String::new(), |path| format!(", and wrote {}", path.display()));
    let qualities = result.qualities.iter().map(|quality| quality.sentence.clone());
    let late = result.timed_out.then(|| LATE.to_owned());
    let notes: Vec<String> =
        outside(result).into_iter().chain(qualities).chain(result.remarks.clone()).chain(late).collect();
    joined(assumption(result).into_iter().chain([format!("Added {added}{place}.")]))
        + &proof::text(report)
        + &joined(notes.first().map(|_| String::new()).into_iter().chain(notes))
}

/// `may_assume` says that `--region` could still be tried.
pub fn shortfall(result: &Synthesis, report: &Report, may_assume: bool) -> String {
    let (diagnosis, mut lines) = (&result.diagnosis, Vec::from_iter(assumption(result)));
    let region = "If the claim needs a condition on the parameters, `--region` looks for one.";
    if let Some(disproof) = &diagnosis.disproof {
        let subject =
            diagnosis.culprit.map_or("the claim".to_owned(), |id| format!("`{}`", result.claims[id].text));
        lines.extend([format!("Failed: {subject} is false."), format!("  {disproof}")]);
        lines.extend((may_assume && diagnosis.refutation.is_none()).then(|| format!("  {region}")));
        return joined(lines);
    }
    let cause = match report.verdict {
        Verdict::Proved => "the claim is proved, but no time bound was found",
        Verdict::Failed => "the search found nothing that mends the failure above",
        _ if result.timed_out => "the time limit was reached",
        _ => "the search found no certificate",
    };
    lines.push(format!("Unknown: {cause}."));
    let lists = [("Found", &result.found), ("Not found", &result.missing)]
        .into_iter()
        .filter(|(_, kinds)| !kinds.is_empty());
    lines.extend(lists.map(|(title, kinds)| format!("  {title}: {}", kinds.join(", "))));
    // After a counterexample, the one thing to do is to mend that.
    if report.verdict != Verdict::Failed {
        let next = match &diagnosis.advice {
            _ if result.missing.is_empty() => {
                Some("The given clauses are not proved: `desvc prove` on the text below says why.")
            }
            Some(advice) => Some(advice.as_str()),
            None => (may_assume && report.verdict != Verdict::Proved).then_some(region),
        };
        let remarks = result.qualities.iter().map(|quality| &quality.sentence).chain(&result.remarks);
        let outlook = diagnosis.outlook.iter().flat_map(|sentences| sentences.lines());
        lines.extend(remarks.map(String::as_str).chain(outlook).chain(next).map(|line| format!("  {line}")));
    }
    lines.extend([String::new(), "So far:".to_owned()]);
    lines.extend(result.text.lines().take(LINE_LIMIT).map(|line| format!("  {line}")));
    lines.extend(
        (result.text.lines().count() > LINE_LIMIT).then(|| "  ... (`--json` has all of it)".to_owned()),
    );
    joined(lines)
}
