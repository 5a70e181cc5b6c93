//! What another setting changes, in words and as JSON.

use serde_json::{Value, json};

use super::data::estimate;
use super::text::value;
use super::warnings::of_an_estimate;
use super::words::figures;
use crate::number::decimal;
use crate::simulate::{Comparison, Contrast};
use crate::source::Diagnostic;

pub fn text(Comparison { setting, contrasts }: &Comparison) -> String {
    let mut text = format!("With {setting}, on the same random numbers:\n");
    for Contrast { title, difference, .. } in contrasts {
        let [before, after] = &difference.estimations;
        let lines = match (difference.estimate, before.estimate, after.estimate) {
            (Some(change), Some(before), Some(after)) => {
                let [before, after] = [before, after].map(|side| decimal(side.mean, 4));
                let verdict = match change.ci95 {
                    [low, _] if low > 0.0 => "It rises",
                    [_, high] if high < 0.0 => "It falls",
                    _ => "The runs show no clear change,",
                };
                [format!("Difference: {}", figures(change)), format!("{verdict} from {before} to {after}")]
            }
            _ => [("As given", before), ("With that", after)]
                .map(|(name, side)| format!("{name}. {}", value("Estimate", side, false))),
        };
        text += &format!("{title}\n  {}\n", lines.join("\n  "));
    }
    text
}

pub fn json(Comparison { setting, contrasts }: &Comparison) -> Value {
    let entry = |Contrast { title, difference, .. }: &Contrast| {
        let [before, after] = &difference.estimations;
        json!({
            "measure": title,
            "before": before.estimate.map(estimate),
            "after": after.estimate.map(estimate),
            "difference": difference.estimate.map(estimate),
        })
    };
    json!({"setting": setting, "measures": contrasts.iter().map(entry).collect::<Value>()})
}

/// The warnings about the other design.
pub fn diagnostics(Comparison { setting, contrasts }: &Comparison) -> Vec<Diagnostic> {
    let all = contrasts
        .iter()
        .flat_map(|each| of_an_estimate(&each.difference.estimations[1], "this measure", each.span));
    all.map(|each| Diagnostic { message: format!("with {setting}, {}", each.message), ..each }).collect()
}
