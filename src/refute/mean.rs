//! The mean of a quantity over one step, by the best method that the work allows, and the table behind it.

use super::average::{Averager, Label, Row, Tally};
use super::replay::{Landing, Quantity, Question, Trial};
use crate::interpret::{Float, Run, Scalar, Stop, show};
use crate::number::{Interval, decimal};
use crate::system::{Probe, ProcId, System};

/// The relative errors that quadrature aims for, one after the other.
const TOLERANCES: [f64; 2] = [1e-8, 1e-3];
/// The most lines of outcomes in a table.
const ROW_LIMIT: usize = 10;

/// An expectation or a probability.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub value: f64,
    /// A generous estimate of the distance to the true value.
    pub error: f64,
    /// How much higher still the far tails may put it. This is large where the mean diverges.
    pub tail: f64,
    /// An interval that certainly holds it. There is none if a continuous sample had to be integrated over.
    pub exact: Option<Interval>,
}

pub struct Mean {
    pub estimate: Estimate,
    /// A header, and a line for each kind of outcome.
    pub table: Vec<String>,
    /// The winner of the race in the outcome that leaves the witness highest.
    pub worst: Option<ProcId>,
}

impl Estimate {
    pub fn show(&self) -> String {
        match &self.exact {
            Some(exact) => show::short(exact),
            None if self.is_open_ended() => format!("at least {}", rounded(self.value)),
            None => rounded(self.value),
        }
    }

    /// Whether it is no more than a lower bound.
    pub fn is_open_ended(&self) -> bool {
        self.tail > self.error.max(1e-6 * self.value.abs())
    }
}

fn rounded(value: f64) -> String {
    let text = decimal(value, 6);
    if text == "0" { text } else { format!("~{text}") }
}

pub fn mean(system: &System, quantity: Quantity, probe: &Probe, work: u64) -> Run<Mean> {
    let question = Question::Mean(quantity);
    let mut trial = Trial::<Interval>::at_witness(system, probe).ok_or(Stop::Undecided)?;
    let mut averager = Averager::new(&mut trial, question, work, 0.0);
    match averager.sum() {
        Ok(tally) => {
            let total = tally.total();
            let value = total.to_f64();
            let estimate = Estimate {
                value,
                error: total.radius() + value.abs() * f64::EPSILON,
                tail: 0.0,
                exact: Some(total),
            };
            return Ok(Mean {
                estimate,
                worst: worst(&averager, &tally),
                table: table(system, quantity, &averager, tally),
            });
        }
        Err(Stop::Undefined(fault)) => return Err(Stop::Undefined(fault)),
        Err(_) => {}
    }
    let mut trial = Trial::<Float>::at_witness(system, probe).ok_or(Stop::Undecided)?;
    for tolerance in TOLERANCES.map(Some).into_iter().chain([None]) {
        let mut averager = Averager::new(&mut trial, question, work, tolerance.unwrap_or(0.0));
        match if tolerance.is_some() { averager.sum() } else { averager.sample() } {
            Ok(tally) => {
                let size: f64 = tally.rows.iter().map(|row| row.value.to_f64().abs()).sum();
                let estimate = Estimate {
                    value: tally.total().to_f64(),
                    error: tally.error + 1e-9 * size,
                    tail: tally.tail,
                    exact: None,
                };
                return Ok(Mean {
                    estimate,
                    worst: worst(&averager, &tally),
                    table: table(system, quantity, &averager, tally),
                });
            }
            Err(Stop::Undefined(_)) => break,
            Err(_) => {}
        }
    }
    Err(Stop::Undecided)
}

fn worst<N: Scalar>(averager: &Averager<N>, tally: &Tally<N>) -> Option<ProcId> {
    let after = |row: &Row<N>| row.witness.to_f64() / row.mass.to_f64();
    let rows = tally.rows.iter().filter(|row| row.mass.to_f64() > 0.0);
    averager.labels[rows.max_by(|a, b| after(a).total_cmp(&after(b)))?.label].winner
}

fn table<N: Scalar>(
    system: &System,
    quantity: Quantity,
    averager: &Averager<N>,
    tally: Tally<N>,
) -> Vec<String> {
    let number = |value: &N| match show::short(value) {
        text if N::RIGOROUS || !text.contains('.') => text,
        _ => rounded(value.to_f64()),
    };
    let mut rows: Vec<Row<N>> =
        tally.rows.into_iter().filter(|row| N::RIGOROUS || row.mass.to_f64() > 1e-9).collect();
    let mut rest = Vec::new();
    if rows.len() > ROW_LIMIT {
        rows.sort_by(|a, b| b.mass.to_f64().total_cmp(&a.mass.to_f64()));
        rest = rows.split_off(ROW_LIMIT - 1);
    }
    let average =
        |witness: &N, mass: &N| witness.div(mass).map_or_else(|_| "?".to_owned(), |mean| number(&mean));
    let (name, last) = match quantity {
        Quantity::V => ("V", ""),
        Quantity::W => ("W", ""),
        Quantity::Descent => ("U", "drops by d(r)"),
    };
    let after = format!("{}{name} after", if N::RIGOROUS { "" } else { "mean " });
    let mut lines = vec![vec!["outcome".to_owned(), "probability".to_owned(), after, last.to_owned()]];
    for row in &rows {
        let label = &averager.labels[row.label];
        let counts = if last.is_empty() {
            ""
        } else if label.counts {
            "yes"
        } else {
            "no"
        };
        let after = label.witness.clone().unwrap_or_else(|| average(&row.witness, &row.mass));
        lines.push(vec![describe(system, label), number(&row.mass), after, counts.to_owned()]);
    }
    if !rest.is_empty() {
        let sum = |part: fn(&Row<N>) -> &N| rest.iter().fold(N::zero(), |sum, row| sum.add(part(row)));
        let (mass, witness) = (sum(|row| &row.mass), sum(|row| &row.witness));
        lines.push(vec![format!("{} others", rest.len()), number(&mass), average(&witness, &mass)]);
    }
    show::table(&lines)
}

fn describe(system: &System, label: &Label) -> String {
    let winner = label.winner.map(|proc| &system.model.procs[proc].name);
    let per_proc = system.certificate.witnesses.is_per_proc();
    let branches = label
        .branches
        .iter()
        .map(|first| if *first { "`prob` taken" } else { "`prob` not taken" }.to_owned());
    let parts = [
        winner.filter(|_| !per_proc).map(|name| format!("{name} fires")).unwrap_or_default(),
        show::list(branches),
        label.changes.clone(),
        winner.filter(|_| per_proc).map(|name| format!("{name} is next")).unwrap_or_default(),
    ];
    let story = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    match (label.landing, story.is_empty()) {
        (Landing::Live, _) => story,
        (Landing::Goal, true) => "goal".to_owned(),
        (Landing::Goal, false) => format!("{story} (goal)"),
        (Landing::Exempt, _) => format!("{story} (exempt)"),
    }
}
