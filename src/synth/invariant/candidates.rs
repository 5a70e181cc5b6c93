//! Candidates for the invariant: the linear equations, bounds and short clauses that hold at some sample states.

use indexmap::IndexSet;

use super::guesser::Guesser;
use crate::number::Rat;
use crate::synth::linear::{Span, Table};
use crate::synth::text::{relation, tight};
use crate::term::{Bool, Num, Role, Sign, Symbol};

/// The most conditions that clauses are made of.
const CONDITION_LIMIT: usize = 32;
/// How far a bound may move with more samples, and still be taken for a real one.
const LEEWAY: f64 = 2.0;

#[derive(Clone)]
pub struct Candidate {
    pub formula: Bool,
    pub text: String,
}

/// The kinds of candidate, the simplest first. Each is guessed by itself.
#[derive(Clone, Copy)]
pub enum Group {
    Equations,
    Bounds,
    Clauses,
    Facts,
}

pub const GROUPS: [Group; 4] = [Group::Equations, Group::Bounds, Group::Clauses, Group::Facts];

impl From<Bool> for Candidate {
    fn from(formula: Bool) -> Self {
        Self { formula, text: relation(formula) }
    }
}

impl Guesser {
    /// The candidates of a group that hold throughout a table, whose first `early` rows come from half of the runs.
    pub fn candidates(&self, group: Group, table: &Table, early: usize) -> Vec<Candidate> {
        let fact = |it: &Symbol| Candidate { formula: it.num().as_bool(), text: it.label().to_owned() };
        let mut all = match group {
            Group::Equations => self.equations(table),
            Group::Bounds => self
                .bounded
                .iter()
                .filter_map(|p| bound(*p, table, early, &self.stops))
                .map(Candidate::from)
                .collect(),
            Group::Clauses => self.clauses(table),
            Group::Facts => {
                let arises = |occasion: Bool| occasion.is_true() || table.bool(occasion).contains(&true);
                self.facts.iter().filter(|(_, occasion)| arises(*occasion)).map(|(it, _)| fact(it)).collect()
            }
        };
        all.retain(|new| !new.formula.is_true() && !table.bool(new.formula).contains(&false));
        all
    }

    fn equations(&self, table: &Table) -> Vec<Candidate> {
        let columns: Vec<_> = self.columns.iter().map(|(p, _)| table.num(*p)).collect();
        let modest: Vec<usize> =
            (0..columns[0].len()).filter(|at| columns.iter().all(|c| c[*at].abs() < 1e5)).collect();
        let (mut span, mut basis, mut equations) = (Span::default(), Vec::new(), Vec::new());
        for (&(p, is_feature), column) in self.columns.iter().zip(&columns) {
            match span.add(modest.iter().map(|at| column[*at]).collect()) {
                None => basis.push(p),
                Some(weights) if is_feature => {
                    let terms = weights.iter().zip(&basis).map(|(weight, own)| Some(*own * simple(*weight)?));
                    let value = terms.collect::<Option<Vec<Num>>>().map(Num::sum);
                    equations.extend(value.map(|value| Candidate {
                        formula: p.equals(value),
                        text: format!("{p} == {value}"),
                    }));
                }
                Some(_) => {}
            }
        }
        equations
    }

    /// The clauses of up to three literals from which none can be dropped.
    fn clauses(&self, table: &Table) -> Vec<Candidate> {
        let packed = |formula: Bool| -> Vec<u64> {
            let falsity = table.bool(!formula);
            falsity
                .chunks(64)
                .map(|chunk| chunk.iter().fold(0, |bits, bit| bits << 1 | u64::from(*bit)))
                .collect()
        };
        // Each literal with whether it is about control, and the rows at which it is false.
        let mut literals: Vec<(Bool, bool, Vec<u64>)> = Vec::new();
        let mut clauses: Vec<Candidate> = Vec::new();
        let holds = |rows: &[&Vec<u64>]| {
            (0..rows[0].len()).all(|at| rows.iter().fold(!0, |all, row| all & row[at]) == 0)
        };
        for &(condition, is_control) in &self.conditions {
            let sides = [condition, !condition].map(|side| (side, is_control, packed(side)));
            if let Some((side, ..)) = sides.iter().find(|side| holds(&[&side.2])) {
                clauses.push((*side).into());
            } else if let Some((same, ..)) = literals.iter().find(|known| known.2 == sides[0].2) {
                clauses.push(Candidate {
                    formula: same.iff(condition),
                    text: format!("{} == {}", tight(relation(condition)), tight(relation(*same))),
                });
            } else if literals.len() < 2 * CONDITION_LIMIT {
                literals.extend(sides);
            }
        }
        let clause = |parts: &[usize]| {
            let (last, premises) = (literals[parts[parts.len() - 1]].0, &parts[..parts.len() - 1]);
            let texts: Vec<String> = premises.iter().map(|at| relation(!literals[*at].0)).collect();
            let formula = Bool::any(parts.iter().map(|at| literals[*at].0));
            Candidate { formula, text: format!("{} => {}", texts.join(" && "), relation(last)) }
        };
        let pairs = || (0..literals.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let true_pairs: IndexSet<_> =
            pairs().filter(|(a, b)| holds(&[&literals[*a].2, &literals[*b].2])).collect();
        clauses.extend(true_pairs.iter().map(|(a, b)| clause(&[*a, *b])));
        for (a, b) in pairs().filter(|pair| !true_pairs.contains(pair)) {
            let is_new = |c: &usize| !true_pairs.contains(&(a, *c)) && !true_pairs.contains(&(b, *c));
            let is_control = |c: &usize| [a, b, *c].iter().any(|at| literals[*at].1);
            let third = (b + 1..literals.len()).filter(is_new).filter(is_control);
            clauses.extend(
                third.filter(|c| holds(&[a, b, *c].map(|at| &literals[at].2))).map(|c| clause(&[a, b, c])),
            );
        }
        clauses
    }
}

/// The fraction with a small denominator that `x` is.
fn simple(x: f64) -> Option<Rat> {
    let fits =
        |bottom: &i64| (x * *bottom as f64 - (x * *bottom as f64).round()).abs() < 1e-7 && x.abs() < 1e9;
    let bottom = (1..=20).chain([100, 1000]).find(fits)?;
    Some(Rat::from((x * bottom as f64).round() as i64) / Rat::from(bottom))
}

/// A lower bound on `p` that is unlikely to be an accident of the samples.
fn bound(p: Num, table: &Table, early: usize, stops: &[i64]) -> Option<Bool> {
    let column = table.num(p);
    let least = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
    let (lowest, at_first) = (least(&column), least(&column[..early]));
    let has_params = p.symbols().iter().any(|symbol| symbol.role() == Role::Param);
    let is_steady = at_first - lowest <= if p.is_integer() { LEEWAY } else { 0.0 };
    match simple(lowest) {
        Some(lowest) if is_steady && !has_params => Some(p.ge(lowest)),
        _ if lowest > 0.0 && p.sign() < Sign::Positive => Some(p.gt(0)),
        _ if lowest >= 0.0 => Some(p.ge(0)),
        _ if p.is_integer() && lowest >= -1.0 => Some(p.ge(-1)),
        _ => {
            stops.iter().find(|stop| -**stop as f64 <= lowest && p.terms().len() == 1).map(|stop| p.ge(-stop))
        }
    }
}
