//! The drifts and the descent probability, in closed form.

use super::Writer;
use super::cases::Part;
use crate::integrate::{Mean, mean};
use crate::rules::{After, Obligation, Place, Quantity, Rules, Settle, assistant, exempt, level};
use crate::solve::Solver;
use crate::system::Condition;
use crate::term::{Bool, Num, Oracle, Parts, Rewrite, Role};
use crate::wp::{Arrival, Outcomes};

/// With so few conditions, each so short, an expression is shown case by case.
const SPLIT_LIMIT: usize = 3;
const CONDITION_LENGTH: usize = 60;

pub fn parts(rules: &Rules, obligation: Obligation, writer: Writer, solver: &mut Solver) -> Vec<Part> {
    let mut parts = Vec::new();
    for place in rules.live.iter().flat_map(|live| live.readings(obligation.proc)) {
        let is_exempt = exempt(&rules.cx, &place.reading()).0;
        if obligation.condition == Condition::B && solver.oracle(place.facts.formula()).proves(is_exempt) {
            continue;
        }
        for (place, step) in place.steps(&rules.cx, solver) {
            let (relation, mean) =
                Step { rules, place: &place, outcomes: &step }.mean(obligation.condition, solver);
            for place in split(&place, mean.top, solver) {
                let (hypotheses, mut reducer) = (place.facts.formula(), place.facts.reducer());
                let mut oracle = solver.oracle(hypotheses);
                let mut settle = Settle::new(&mut oracle);
                let [top, bottom] = [mean.top, mean.bottom].map(|p| settle.num(reducer.num(p)));
                let mut lines =
                    vec![writer.expectation(obligation.condition, relation, top, bottom, hypotheses)];
                let converges = settle.bool(reducer.bool(mean.converges));
                lines.extend(
                    (!converges.is_true())
                        .then(|| writer.remark("finite only if", &writer.formula(converges))),
                );
                lines.extend(mean.obstacle.map(|term| {
                    writer.remark("still to be averaged, for want of a closed form for", &writer.plain(term))
                }));
                parts.push((place.facts.clone(), lines));
            }
        }
    }
    parts
}

struct Step<'a> {
    rules: &'a Rules<'a>,
    place: &'a Place,
    outcomes: &'a Outcomes<Arrival>,
}

/// How the true value stands to the one that is shown.
#[derive(Clone, Copy)]
pub enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

impl Step<'_> {
    /// The mean as the prover first tries it: without the jump on the target set, where that is safe.
    fn mean(&self, condition: Condition, solver: &mut Solver) -> (Relation, Mean) {
        let (cx, hypotheses) = (&self.rules.cx, self.place.facts.formula());
        let (quantity, loose) = match condition {
            Condition::B => (Quantity::V, Relation::AtMost),
            Condition::Time => (Quantity::W, Relation::AtMost),
            _ => (Quantity::U, Relation::AtLeast),
        };
        let before = quantity.read(cx, &self.place.reading()).map_or_else(Num::zero, |(value, _)| value);
        let d = assistant(cx, &cx.system.certificate.d, level()).0;
        let exact = self.outcomes.map(&mut |arrival, _| quantity.after(cx, arrival));
        let smoothed = self.rules.smoothed(self.place, &exact, quantity, solver);
        let mut oracle = solver.oracle(hypotheses);
        let leaves = |afters: &Outcomes<After>| {
            let mut leaves = Vec::new();
            afters.map(&mut |after, way| leaves.push((way, after.value())));
            leaves
        };
        let shown = smoothed.as_ref().unwrap_or(&exact);
        let mut pairs = leaves(shown).into_iter().zip(leaves(&exact));
        let is_equal = pairs.all(|((way, shown), (_, exact))| oracle.refutes(way & !shown.equals(exact)));
        let mut reducer = self.place.facts.reducer();
        let values = shown.map(&mut |after, _| match quantity {
            Quantity::U => reducer.bool(after.is_at_most(before - d)).indicator(),
            Quantity::V | Quantity::W => reducer.num(after.value() - before),
        });
        (if is_equal { Relation::Equal } else { loose }, mean(&values, &mut oracle))
    }
}

/// The parts of a place in which `p` has no `if`, if they are few.
fn split(place: &Place, p: Num, solver: &mut Solver) -> Vec<Place> {
    let is_about_state = |condition: &Bool| {
        condition.symbols().iter().all(|symbol| matches!(symbol.role(), Role::State | Role::Param))
    };
    let conditions: Vec<Bool> = Parts::of_num(p).comparisons.into_iter().filter(is_about_state).collect();
    let is_plain = conditions.iter().all(|condition| condition.to_string().len() <= CONDITION_LENGTH);
    let mut places = vec![place.clone()];
    for condition in conditions.iter().filter(|_| is_plain && conditions.len() <= SPLIT_LIMIT) {
        let sides = |place: Place| match Parts::of_num(place.facts.reducer().num(p)).comparisons.is_empty() {
            true => vec![place.clone()],
            false => [*condition, !*condition]
                .into_iter()
                .filter_map(|side| place.inhabited(side, solver))
                .collect(),
        };
        places = places.into_iter().flat_map(sides).collect();
    }
    places
}
