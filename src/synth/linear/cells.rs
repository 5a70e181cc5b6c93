//! Splits a set of states into cells, in each of which some terms have no `if` and the hypotheses are a
//! conjunction of comparisons.

use super::points::is_fixed;
use crate::solve::Solver;
use crate::term::{AtomKind, Bool, BoolKind, Facts, Mono, Num, Oracle, Parts, Rewrite, Role, Substitute};

/// A set of states, with some terms that are wanted there. In a cell proper, they have no `if`.
#[derive(Clone)]
pub struct Cell {
    pub facts: Facts,
    pub terms: Vec<Num>,
}

/// All the cells of a region. None if that takes more splits than the budget has left.
pub fn split(region: &Cell, budget: &mut usize, solver: &mut Solver) -> Option<Vec<Cell>> {
    let (mut open, mut done) = (vec![region.clone()], Vec::new());
    while let Some(Cell { facts, terms }) = open.pop() {
        let mut reducer = facts.reducer();
        let terms: Vec<Num> = terms.into_iter().map(|term| reducer.num(term)).collect();
        drop(reducer);
        let in_facts = || facts.formula().conjuncts().into_iter().find_map(in_hypothesis);
        let Some(condition) = terms.iter().find_map(|term| in_term(*term)).or_else(in_facts) else {
            done.push(Cell { facts, terms });
            continue;
        };
        *budget = budget.checked_sub(1)?;
        let sides = match *condition.kind() {
            BoolKind::Zero(p) => vec![(p.lt(0), false), (p.gt(0), false), (condition, true)],
            _ => vec![(!condition, false), (condition, true)],
        };
        for (side, holds) in sides.into_iter().rev() {
            if let Some(narrower) = narrowed(&facts, side, condition, holds)
                && !is_empty(bearing_on(side, &facts), solver)
            {
                let mut decided = Substitute::formula(condition, Bool::truth(holds));
                open.push(Cell {
                    facts: narrower,
                    terms: terms.iter().map(|term| decided.num(*term)).collect(),
                });
            }
        }
    }
    Some(done)
}

/// Products and quotients of unknowns of the state get a closer look, since polyhedra leave them out.
fn is_empty(formula: Bool, solver: &mut Solver) -> bool {
    let is_curved = |mono: &Mono| {
        let state = mono.partition(is_fixed).1;
        state.degree() > 1 || state.as_atom().is_some_and(|atom| matches!(atom.kind(), AtomKind::Div(..)))
    };
    solver.refutes(formula)
        || (Parts::of(formula).monomials.iter().any(is_curved)
            && solver.oracle(Bool::truth(true)).refutes(formula))
}

/// A condition with the facts that are linked to it by unknowns of the state.
fn bearing_on(condition: Bool, facts: &Facts) -> Bool {
    let mut left = facts.formula().conjuncts();
    left.retain(|fact| is_plain(*fact));
    let mut taken: Vec<Bool> =
        left.extract_if(.., |fact| fact.symbols().only_params()).chain([condition]).collect();
    let mut next = taken.len() - 1;
    while let Some(known) = taken.get(next).map(|fact| fact.symbols()) {
        let is_linked = |fact: &mut Bool| {
            fact.symbols().iter().any(|own| own.role() != Role::Param && known.contains(own))
        };
        taken.extend(left.extract_if(.., is_linked));
        next += 1;
    }
    Bool::all(taken)
}

/// Whether a fact is neither about the order of posting nor about sums over events. Those are costly, and seldom help.
fn is_plain(fact: Bool) -> bool {
    fact.symbols().iter().all(|symbol| !symbol.name().ends_with(".order"))
        && Parts::of(fact).sums().next().is_none()
}

/// The facts on one side of a condition. A disequation among them is dropped once a side of it is taken.
fn narrowed(facts: &Facts, side: Bool, condition: Bool, holds: bool) -> Option<Facts> {
    if holds || !matches!(condition.kind(), BoolKind::Zero(_)) {
        return facts.and(side);
    }
    let rest = Substitute::formula(condition, Bool::truth(false)).bool(facts.formula());
    let solved = facts.solved().map(|(symbol, value)| symbol.num().equals(value));
    Facts::default().and(Bool::all(solved))?.and(rest & side)
}

/// A comparison without `if`s, on which an `if` of the term depends. Sums over events stay closed.
fn in_term(p: Num) -> Option<Bool> {
    p.atoms().filter(|atom| !is_fixed(*atom)).find_map(|atom| match atom.kind() {
        AtomKind::Ite(condition, ..) => innermost(*condition),
        AtomKind::Sum(sum) => in_term(sum.count),
        kind => kind.operands().into_iter().find_map(in_term),
    })
}

fn innermost(formula: Bool) -> Option<Bool> {
    match formula.kind() {
        BoolKind::And(parts) => innermost(*parts.first()?),
        BoolKind::NonNeg(p) | BoolKind::Zero(p) => in_term(*p).or(Some(formula.unsigned())),
    }
}

/// What to split on next, so that a hypothesis becomes convex.
fn in_hypothesis(formula: Bool) -> Option<Bool> {
    if formula.symbols().only_params() || !is_plain(formula) {
        return None;
    }
    match formula.kind() {
        BoolKind::NonNeg(p) => in_term(*p),
        BoolKind::Zero(p) if !formula.is_negated() => in_term(*p),
        _ => innermost(formula),
    }
}
