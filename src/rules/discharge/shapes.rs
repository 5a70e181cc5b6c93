//! Splits the invariant's states by their flags and by what is pending, where that gives few shapes.
//! Within a shape most `if`s vanish. Where there would be many, the states stay merged.
//!
//! [`conditions`] only proposes what to split on. [`gather`] covers all states for any list of conditions.

use indexmap::IndexSet;

use super::place::Place;
use crate::solve::Solver;
use crate::term::{Bool, Facts, Parts, Rewrite};
use crate::wp::State;

/// The most conditions to split on, and the most shapes, where timed events make the integrals piecewise.
const WITH_TIMED_EVENTS: (usize, usize) = (32, 64);
/// Rate sources alone merge well.
const WITH_SOURCES_ALONE: (usize, usize) = (3, 8);

pub fn split(invariant: Place, solver: &mut Solver) -> Vec<Place> {
    let conditions = conditions(&invariant.origin);
    let is_timed = invariant.origin.heads().next().is_some();
    let (most_conditions, limit) = if is_timed { WITH_TIMED_EVENTS } else { WITH_SOURCES_ALONE };
    let mut shapes = Vec::new();
    if conditions.len() <= most_conditions
        && gather(invariant.facts.clone(), &conditions, limit, solver, &mut shapes)
    {
        shapes.into_iter().map(|facts| invariant.under(facts)).collect()
    } else {
        vec![invariant]
    }
}

fn conditions(state: &State) -> Vec<Bool> {
    let scalars = state.vars.iter().flat_map(|var| var.scalars());
    let counts = state.pending.iter().flat_map(|pending| &pending.sources).map(|alike| alike.count);
    let mut found: IndexSet<Bool> =
        scalars.flat_map(|scalar| Parts::of_num(scalar).conditions().collect::<Vec<_>>()).collect();
    found.extend(state.heads().map(|(_, event)| event.present.unsigned()));
    found.extend(counts.flat_map(|count| Parts::of_num(count).conditions().collect::<Vec<_>>()));
    found.retain(|condition| condition.as_constant().is_none() && condition.is_closed());
    found.into_iter().collect()
}

/// Adds the shapes under these facts, and tells whether they are still within the limit. Each condition is taken
/// both ways, and a side is left out only if it is refuted, so the shapes cover all states.
fn gather(
    facts: Facts,
    conditions: &[Bool],
    limit: usize,
    solver: &mut Solver,
    shapes: &mut Vec<Facts>,
) -> bool {
    let Some((first, later)) = conditions.split_first() else {
        shapes.push(facts);
        return shapes.len() <= limit;
    };
    let condition = facts.reducer().bool(*first);
    // A condition on the member that a sum binds has no one value in a state.
    if condition.as_constant().is_some() || !condition.is_closed() {
        return gather(facts, later, limit, solver, shapes);
    }
    [!condition, condition].into_iter().all(|side| match facts.and(side) {
        Some(narrower) if !solver.rules_out(narrower.formula()) => {
            gather(narrower, later, limit, solver, shapes)
        }
        _ => true,
    })
}
