//! The arithmetic of a step, as a table of its outcomes.

use super::average::{Averager, Label};
use super::tally::{Row, Tally};
use crate::interpret::{Scalar, show};
use crate::number::decimal;
use crate::refute::step::Question;

/// The most lines of outcomes in a table.
const ROW_LIMIT: usize = 10;

pub fn rounded(value: f64) -> String {
    let text = decimal(value, 6);
    if text == "0" { text } else { format!("~{text}") }
}

fn number<N: Scalar>(value: &N) -> String {
    match show::short(value) {
        text if N::RIGOROUS || !text.contains('.') => text,
        _ => rounded(value.to_f64()),
    }
}

/// The mean of each part, given that one of these rows is the outcome.
fn means<N: Scalar>(rows: &[Row<N>], mass: &N) -> Vec<String> {
    let sum = |at: usize| rows.iter().fold(N::zero(), |sum, row| sum.add(&row.parts[at]));
    let mean = |at| sum(at).div(mass).map_or_else(|_| "?".to_owned(), |mean| number(&mean));
    (0..rows[0].parts.len()).map(mean).collect()
}

pub fn lines<N: Scalar>(averager: &Averager<N>, tally: Tally<N>) -> Vec<String> {
    let mut rows: Vec<Row<N>> =
        tally.rows.into_iter().filter(|row| N::RIGOROUS || row.mass.to_f64() > 1e-9).collect();
    let mut rest = Vec::new();
    if rows.len() > ROW_LIMIT {
        rows.sort_by(|a, b| b.mass.to_f64().total_cmp(&a.mass.to_f64()));
        rest = rows.split_off(ROW_LIMIT - 1);
    }
    let mut lines = vec![header(averager.question, N::RIGOROUS)];
    for row in &rows {
        let label = &averager.labels[row.label];
        let mut line = vec![story(averager, label), number(&row.mass)];
        line.extend(label.first.clone());
        line.extend(means(std::slice::from_ref(row), &row.mass).into_iter().skip(label.first.iter().len()));
        if matches!(averager.question, Question::Descent(_)) {
            line.push(if label.counts { "yes" } else { "no" }.to_owned());
        }
        lines.push(line);
    }
    if !rest.is_empty() {
        let mass = rest.iter().fold(N::zero(), |sum, row| sum.add(&row.mass));
        lines.push([vec![format!("{} others", rest.len()), number(&mass)], means(&rest, &mass)].concat());
    }
    show::table(&lines)
}

fn header(question: Question, is_exact: bool) -> Vec<String> {
    let after = |name: &str| format!("{}{name} after", if is_exact { "" } else { "mean " });
    let mut header = vec!["outcome".to_owned(), "probability".to_owned()];
    match question {
        Question::After(witness) => header.push(after(witness.name)),
        Question::Descent(descent) => {
            header.extend([after(descent.variant.name), format!("drops by {}", descent.drop.name)])
        }
        Question::Drift(drift) => {
            header.extend(drift.witness.iter().map(|witness| after(witness.name)));
            header.extend(drift.cost.iter().chain(&drift.income).map(|charge| charge.name.clone()));
        }
        _ => {}
    }
    header
}

fn story<N: Scalar>(averager: &Averager<N>, label: &Label) -> String {
    let place = &*averager.place;
    let winner = label.winner.map(|proc| &place.system.model.procs[proc].name);
    let races_first = !place.is_start && place.dequeued.is_none();
    let branches =
        label.branches.iter().map(|first| if *first { "`prob` taken" } else { "`prob` not taken" });
    let parts = [
        winner.filter(|_| races_first).map(|name| format!("{name} fires")).unwrap_or_default(),
        show::list(branches.map(str::to_owned)),
        label.changes.clone(),
        winner.filter(|_| !races_first).map(|name| format!("{name} is next")).unwrap_or_default(),
    ];
    let story = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    match (label.landing, story.is_empty()) {
        (None, true) => "any".to_owned(),
        (None, false) => story,
        (Some(landing), true) => landing.to_owned(),
        (Some(landing), false) => format!("{story} ({landing})"),
    }
}
