//! Splits a set of states into cells, in each of which some terms have no `if` and the hypotheses are a
//! conjunction of comparisons.

use super::points::is_fixed;
use crate::solve::Solver;
use crate::term::{AtomKind, Bool, BoolKind, Facts, Num, Rewrite, Substitute, give_up};

/// The most splits of one set.
const SPLIT_LIMIT: usize = 4_000;

pub struct Cell {
    pub facts: Facts,
    pub terms: Vec<Num>,
}

pub fn split(facts: &Facts, terms: &[Num], solver: &mut Solver) -> Vec<Cell> {
    let (mut open, mut done) = (vec![Cell { facts: facts.clone(), terms: terms.to_vec() }], Vec::new());
    for _ in 0..SPLIT_LIMIT {
        let Some(Cell { facts, terms }) = open.pop() else { return done };
        let mut reducer = facts.reducer();
        let terms: Vec<Num> = terms.into_iter().map(|term| reducer.num(term)).collect();
        drop(reducer);
        let in_facts = || facts.formula().conjuncts().into_iter().find_map(in_hypothesis);
        let Some(condition) = terms.iter().find_map(|term| in_term(*term)).or_else(in_facts) else {
            done.push(Cell { facts, terms });
            continue;
        };
        let sides = match *condition.kind() {
            BoolKind::Zero(p) => vec![(p.lt(0), false), (p.gt(0), false), (condition, true)],
            _ => vec![(!condition, false), (condition, true)],
        };
        for (side, holds) in sides.into_iter().rev() {
            if let Some(narrower) = narrowed(&facts, side, condition, holds)
                && !solver.refutes(narrower.formula())
            {
                let mut decided = Substitute::formula(condition, Bool::truth(holds));
                open.push(Cell {
                    facts: narrower,
                    terms: terms.iter().map(|term| decided.num(*term)).collect(),
                });
            }
        }
    }
    give_up("the model has too many cases")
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

/// What to split on next, so that a hypothesis becomes convex. The order of posting is left open.
fn in_hypothesis(formula: Bool) -> Option<Bool> {
    let symbols = formula.symbols();
    if symbols.only_params() || symbols.iter().any(|symbol| symbol.name().ends_with(".order")) {
        return None;
    }
    match formula.kind() {
        BoolKind::NonNeg(p) => in_term(*p),
        BoolKind::Zero(p) if !formula.is_negated() => in_term(*p),
        _ => innermost(formula),
    }
}
