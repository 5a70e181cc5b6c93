//! Names the cases of an obligation by what tells them apart.

use indexmap::{IndexMap, IndexSet};

use super::page::Case;
use super::writer::Writer;
use crate::rules::Rules;
use crate::solve::Solver;
use crate::system::{Condition, Obligation};
use crate::term::{Bool, Domain, Facts};

/// Lines of mathematics, and the hypotheses under which they stand.
pub type Part = (Facts, Vec<String>);

/// Parts under the same hypotheses become one case, and so do cases that say the same.
pub fn merged(
    rules: &Rules,
    obligation: &Obligation,
    parts: Vec<Part>,
    writer: Writer,
    solver: &mut Solver,
) -> Vec<Case> {
    let mut by_place: IndexMap<Vec<Bool>, IndexSet<String>> = IndexMap::new();
    for (facts, lines) in parts {
        by_place.entry(conditions(&facts)).or_default().extend(lines);
    }
    let given = given(rules, obligation);
    let mut by_lines: IndexMap<Vec<String>, Vec<Vec<String>>> = IndexMap::new();
    for (mut conditions, lines) in by_place {
        // What follows from the rest goes, the queue's bookkeeping and the long conditions first.
        conditions.sort_by_cached_key(|condition| {
            let text = condition.to_string();
            (text.contains("count("), text.len(), text)
        });
        for at in (0..conditions.len()).rev() {
            let condition = conditions.remove(at);
            if !solver.refutes(Bool::all(conditions.iter().copied()) & given & !condition) {
                conditions.insert(at, condition);
            }
        }
        by_lines
            .entry(lines.into_iter().collect())
            .or_default()
            .push(conditions.into_iter().map(|condition| writer.formula(condition)).collect());
    }
    let is_single = by_lines.len() == 1 && obligation.requirements.iter().any(|it| it.form.is_about_a_mean());
    let case = |(lines, mut when): (_, Vec<Vec<String>>)| {
        when.dedup();
        Case { when: if is_single || when.iter().any(Vec::is_empty) { Vec::new() } else { when }, lines }
    };
    by_lines.into_iter().map(case).collect()
}

fn conditions(facts: &Facts) -> Vec<Bool> {
    let equations = facts.solved().map(|(symbol, value)| match symbol.domain() {
        Domain::Bit => symbol.num().as_bool().negated_if(value.is_zero()),
        _ => symbol.num().equals(value),
    });
    equations.chain(facts.formula().conjuncts()).collect()
}

/// What the obligation's statement takes for granted.
fn given(rules: &Rules, obligation: &Obligation) -> Bool {
    let Some(anywhere) = &rules.anywhere else { return Bool::truth(true) };
    let (cx, state) = (&rules.cx, &anywhere.origin);
    let is_live = obligation.claim.is_none()
        && !matches!(obligation.condition, Condition::Defined | Condition::Init | Condition::Invariant);
    let mut given = conditions(&anywhere.facts);
    given.extend([cx.invariant(state).0, Bool::truth(!is_live) | !cx.goal(state).0]);
    // A procedure that has no sources runs because its event is the earliest.
    let timed = obligation.proc.filter(|proc| state.pending[*proc].sources.is_empty());
    given.extend(timed.and_then(|proc| state.heads_of(proc).next()).map(|(id, _)| state.leads(Some(id))));
    Bool::all(given)
}
