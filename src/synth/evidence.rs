//! What simulation suggests about a claim that the search could not prove.

use indexmap::IndexSet;

use super::workspace::Workspace;
use crate::number::decimal;
use crate::simulate::{Survey, survey};

/// The sample points at which runs are made.
const POINTS: usize = 6;

/// A sentence about the sample point at which the runs fare worst.
pub fn describe(ws: &Workspace) -> String {
    let (points, system) = (ws.points, ws.cx.system);
    let distinct: IndexSet<Vec<u64>> =
        points.rows[..POINTS].iter().map(|row| row.iter().map(|x| x.to_bits()).collect()).collect();
    let grows = |survey: &Survey| survey.queue_grows || !survey.growing.is_empty();
    let relevant = |survey: Survey| {
        let is_feature = |var: &usize| {
            let name = &system.model.vars[*var].name;
            let mut labels = ws.features.all.iter().map(|feature| feature.symbol.label());
            labels.any(|label| label.trim_start_matches("len(").split([')', '[']).next() == Some(name))
        };
        Survey { growing: survey.growing.iter().copied().filter(is_feature).collect(), ..survey }
    };
    let surveys =
        (0..distinct.len()).map(|point| (point, relevant(survey(system, &points.values(ws.cx, point)))));
    let badness = |survey: &Survey| f64::from(grows(survey)) + survey.stuck - survey.reached;
    let Some((point, worst)) = surveys.max_by(|a, b| badness(&a.1).total_cmp(&badness(&b.1))) else {
        return String::new();
    };
    let values = points
        .symbols
        .iter()
        .zip(&points.rows[point])
        .map(|(symbol, x)| format!("{} = {}", symbol.label(), decimal(*x, 3)));
    let values = values.collect::<Vec<_>>().join(", ");
    let place =
        if values.is_empty() { "In simulated runs".to_owned() } else { format!("In runs with {values}") };
    let percent = |share: f64| (100.0 * share).round();
    let mut growing: Vec<String> =
        worst.growing.iter().map(|var| format!("`{}`", system.model.vars[*var].name)).collect();
    growing.extend(worst.queue_grows.then(|| "the event queue".to_owned()));
    if !growing.is_empty() && (system.certificate.always || worst.reached < 0.8) {
        let verb = if growing.len() == 1 { "keeps" } else { "keep" };
        format!("{place}, {} {verb} growing, so the claim may be false.", growing.join(" and "))
    } else if worst.stuck > 0.0 {
        format!(
            "{place}, {}% stop outside the goal with nothing pending, so the claim looks false.",
            percent(worst.stuck)
        )
    } else if worst.reached < 1.0 {
        format!(
            "{place}, only {}% reach the goal soon, so the claim may be false or the mean time infinite.",
            percent(worst.reached)
        )
    } else {
        "Every simulated run reaches the goal, so the claim may be true and need a witness outside the templates.".to_owned()
    }
}
