//! The drifts, the descent probabilities and the means after `p0`, in closed form.

use super::cases::Part;
use super::writer::{Relation, Writer};
use crate::integrate::Mean;
use crate::prove::Faithful;
use crate::rules::{Inequality, Place, Rules};
use crate::solve::Solver;
use crate::system::{Form, Requirement, Start};
use crate::term::{Bool, Num, Oracle, Parts, Rewrite, Role};

/// With so few conditions, each so short, an expression is shown case by case.
const SPLIT_LIMIT: usize = 3;
const CONDITION_LENGTH: usize = 60;

pub fn steps(rules: &Rules, requirement: &Requirement, writer: Writer, solver: &mut Solver) -> Vec<Part> {
    let (mut parts, form) = (Vec::new(), &requirement.form);
    for place in rules.within(&requirement.region) {
        for inequality in Inequality::all(rules, form, &place, solver) {
            let (is_exact, loss) = first_try(rules, &inequality, solver);
            let (subject, loose, mean) = match form {
                Form::Drift(drift) => (writer.excess(drift), Relation::AtMost, loss),
                _ => (writer.descent(), Relation::AtLeast, Mean { top: -loss.top, ..loss }),
            };
            let relation = if is_exact { Relation::Equal } else { loose };
            for place in split(&inequality.place, mean.top, solver) {
                parts.push(part(&place, &subject, relation, &mean, writer, solver));
            }
        }
    }
    parts
}

pub fn start(rules: &Rules, start: &Start, writer: Writer, solver: &mut Solver) -> Option<Part> {
    let mean = rules.mean_after_start(&start.witness, solver)?;
    Some(part(
        rules.start.as_ref()?,
        &writer.start(start.witness.name),
        Relation::Equal,
        &mean,
        writer,
        solver,
    ))
}

fn part(
    place: &Place,
    subject: &str,
    relation: Relation,
    mean: &Mean,
    writer: Writer,
    solver: &mut Solver,
) -> Part {
    let (hypotheses, mut reducer) = (place.facts.formula(), place.facts.reducer());
    let mut faithful = Faithful::new(solver, hypotheses);
    let [top, bottom] = [mean.top, mean.bottom].map(|p| faithful.settled(reducer.num(p)));
    let mut shown = vec![bottom];
    let mut shorten = |coefficient: Num| {
        let form = faithful.number(coefficient).unwrap_or(coefficient);
        shown.push(form);
        form
    };
    let mut lines = vec![writer.expectation(subject, relation, top, bottom, &mut shorten)];
    // The parts that read the state are printed as they stand.
    let of_state = top.monomials().flat_map(|mono| mono.factors()).map(|(atom, _)| Num::from(*atom));
    shown.extend(of_state.filter(|part| !part.symbols().only_params()));
    if !shown.into_iter().all(|part| faithful.is_defined(part)) {
        lines.push(writer.remark("where a divisor is 0, the quotient counts as", "0"));
    }
    let converges = reducer.bool(mean.converges);
    let converges = faithful.condition(converges).unwrap_or(converges);
    lines.extend((!converges.is_true()).then(|| writer.remark("finite only if", &writer.formula(converges))));
    let caveat = "still to be averaged, for want of a closed form for";
    lines.extend(mean.obstacle.map(|term| writer.remark(caveat, &writer.plain(term))));
    (place.facts.clone(), lines)
}

/// The mean loss as the prover first tries it, without the jump on the target set where that is safe, and whether
/// that is the true one.
fn first_try(rules: &Rules, inequality: &Inequality, solver: &mut Solver) -> (bool, Mean) {
    let Inequality { place, afters, witness, .. } = inequality;
    let smoothed = rules.smoothed(place, afters, *witness, solver);
    let shown = smoothed.as_ref().unwrap_or(afters);
    let mut pairs = Inequality::outcomes(shown).into_iter().zip(Inequality::outcomes(afters));
    let mut oracle = solver.oracle(place.facts.formula());
    let is_exact = pairs.all(|((shown, way), (exact, _))| oracle.refutes(way & !shown.equals(exact)));
    drop(oracle);
    (is_exact, inequality.mean(shown, solver))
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
