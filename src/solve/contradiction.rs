//! Refutes a conjunction by elimination: one comparison is taken as the claim, and the others as hypotheses.

use rustc_hash::FxHashSet;

use super::eliminate::{Advice, Eliminator};
use super::lemmas::{self, Point, Tier};
use super::solver::Solver;
use super::test_points::TestPoints;
use crate::simplify::Signs;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Memo, Num, Oracle, Parts, Rewrite, Role, Symbol, Symbols};

/// The most function values whose lemmas are used.
const FUNCTION_LIMIT: usize = 8;

/// How often the solver may fail on the parameters during one elimination.
const REFUSAL_LIMIT: usize = 3;

/// What patience multiplies the budget by.
const PATIENCE: usize = 6;

/// How likely a comparison is to be the one that cannot hold.
pub fn weight(comparison: Bool) -> usize {
    let is_simple = |atom: Atom| matches!(atom.kind(), AtomKind::Apply(..));
    let of =
        |p: Num| p.terms().len() + p.atoms().map(|atom| if is_simple(atom) { 1 } else { 2 }).sum::<usize>();
    comparison.compared().map_or(0, of)
}

/// The options of a disjunction that bears on the claim, and whether one of them may be the claim itself.
pub fn choice(formula: Bool) -> Option<(Vec<Bool>, bool)> {
    let conjuncts = formula.conjuncts();
    let claim = *conjuncts.iter().max_by_key(|conjunct| weight(**conjunct))?;
    let bears = |part: &&Bool| {
        let is_shared = |symbol: Symbol| claim.mentions(symbol);
        let symbols = part.symbols();
        symbols
            .iter()
            .any(|symbol| is_shared(symbol) && (symbols.only_params() || symbol.role() != Role::Param))
    };
    let disjunctions = conjuncts.iter().filter(|part| part.compared().is_none()).filter_map(|part| {
        let heaviest = Parts::of(*part).comparisons.into_iter().map(weight).max()?;
        (heaviest > weight(claim) || bears(&part)).then_some((heaviest, *part))
    });
    let Some((heaviest, disjunction)) = disjunctions.max() else {
        // Parameters that differ are ordered one way or the other, and that may fix the sign of a denominator.
        let differ = |part: &&Bool| part.is_negated() && part.symbols().only_params() && bears(part);
        return conjuncts.iter().filter(differ).find_map(|part| match part.kind() {
            &BoolKind::Zero(p) if !Signs::new(conjuncts.iter().copied()).is_nonzero(p) => {
                Some((vec![p.gt(0), p.lt(0)], false))
                    .filter(|(sides, _)| sides.iter().all(|s| !conjuncts.contains(s)))
            }
            _ => None,
        });
    };
    Some(((!disjunction).conjuncts().into_iter().map(|option| !option).collect(), heaviest > weight(claim)))
}

impl Solver {
    /// Whether one of the two weightiest comparisons contradicts the other conjuncts.
    pub(super) fn eliminates(&mut self, formula: Bool, is_patient: bool) -> bool {
        let mut claims = formula.conjuncts();
        claims.sort_by_key(|claim| std::cmp::Reverse((weight(*claim), *claim)));
        let conjuncts =
            self.with_lemmas(formula.conjuncts(), if is_patient { Tier::Fine } else { Tier::Rich });
        claims.into_iter().take(2).any(|claim| self.contradicts(claim, &conjuncts, is_patient))
    }

    /// Whether a comparison contradicts the other conjuncts. With patience the budget is larger, and the solver
    /// is asked about the parameters.
    pub(super) fn contradicts(&mut self, claim: Bool, conjuncts: &[Bool], is_patient: bool) -> bool {
        if claim.compared().is_none() {
            return false;
        }
        let others = bearing_on(claim, conjuncts);
        let key = (claim, Bool::all(others.iter().copied()), is_patient);
        if let Some(known) = self.contradictions.get(&key) {
            return *known;
        }
        let mut advisor = Advisor::new(self, &others, claim.symbols());
        advisor.refusals_left = if is_patient && !claim.symbols().only_params() { REFUSAL_LIMIT } else { 0 };
        let holds =
            Eliminator::new(&others, &mut advisor, if is_patient { PATIENCE } else { 1 }).proves(!claim);
        self.contradictions.insert(key, holds);
        holds
    }

    /// The conjuncts, and what the lemmas say of the functions in them once their premises are settled.
    fn with_lemmas(&mut self, mut conjuncts: Vec<Bool>, tier: Tier) -> Vec<Bool> {
        let compared = conjuncts.iter().filter_map(|conjunct| conjunct.compared());
        let mut atoms: Vec<Atom> = compared.flat_map(Num::atoms).filter(|atom| is_function(*atom)).collect();
        // A tangent brings out the constants of an argument, as the ln(q) of q^n.
        let inner: Vec<Atom> =
            atoms.iter().flat_map(|atom| atom.kind().operands()).flat_map(Num::atoms).collect();
        atoms.extend(inner.into_iter().filter(|atom| is_function(*atom) && atom.symbols().only_params()));
        atoms.sort_unstable();
        atoms.dedup();
        if atoms.is_empty() || atoms.len() > FUNCTION_LIMIT {
            return conjuncts;
        }
        let facts = *self.lemmas.entry((atoms, tier)).or_insert_with_key(|(atoms, _)| {
            let values = atoms.iter().filter_map(|atom| match *atom.kind() {
                AtomKind::Func(func, x) => Some((func, Point { x, y: (*atom).into() }, *atom)),
                _ => None,
            });
            lemmas::about(values, tier)
        });
        // Only hypotheses that bear on the arguments are used, so that most cases share the result.
        let state: Symbols = facts.symbols().iter().filter(|symbol| symbol.role() != Role::Param).collect();
        let bears = |part: &Bool| {
            let is_related = part.symbols().only_params() || part.symbols().meets(&state);
            is_related && part.compared().is_some() && !has_function(*part)
        };
        let hypotheses: Vec<Bool> = conjuncts.iter().copied().filter(bears).collect();
        let key = (facts, Bool::all(hypotheses.iter().copied()));
        let settled = self.settled.get(&key).copied().unwrap_or_else(|| {
            let mut advisor = Advisor::new(self, &hypotheses, facts.symbols());
            Premises(Eliminator::new(&hypotheses, &mut advisor, 1), Memo::default()).bool(facts)
        });
        self.settled.insert(key, settled);
        conjuncts.extend(settled.conjuncts().into_iter().filter(|fact| fact.compared().is_some()));
        conjuncts
    }
}

/// Answers the eliminator's questions.
struct Advisor<'a> {
    solver: &'a mut Solver,
    /// The hypotheses and the unknowns: those of the parameters alone, and then all of them.
    scopes: [(Bool, Vec<Symbol>); 2],
    /// How often the solver may still fail before it is left alone.
    refusals_left: usize,
}

impl<'a> Advisor<'a> {
    fn new(solver: &'a mut Solver, hypotheses: &[Bool], others: &Symbols) -> Self {
        let scopes = [true, false].map(|is_narrow| {
            let own = hypotheses.iter().copied().filter(|part| !is_narrow || part.symbols().only_params());
            let unknowns = others.iter().filter(|symbol| !is_narrow || symbol.role() == Role::Param);
            (Bool::all(own), unknowns.collect())
        });
        Self { solver, scopes, refusals_left: 0 }
    }
}

impl Advice for Advisor<'_> {
    fn doubts(&mut self, p: Num) -> bool {
        let scope = self.scopes[usize::from(!p.symbols().only_params())].clone();
        let new = |(hypotheses, others): &(Bool, Vec<Symbol>)| {
            TestPoints::new(*hypotheses, &others.iter().copied().collect())
        };
        self.solver.test_points.entry(scope).or_insert_with_key(new).doubts(p)
    }

    fn proves(&mut self, claim: Bool) -> bool {
        let holds = self.refusals_left > 0 && self.solver.oracle(self.scopes[0].0).proves(claim);
        self.refusals_left = self.refusals_left.saturating_sub(usize::from(!holds));
        holds
    }
}

/// The other comparisons that are about the parameters, or are linked to the claim by terms of the state.
fn bearing_on(claim: Bool, conjuncts: &[Bool]) -> Vec<Bool> {
    let state = |part: Bool| {
        let atoms = part.compared().into_iter().flat_map(Num::atoms);
        atoms.filter(|atom| !atom.symbols().only_params())
    };
    let others = conjuncts.iter().copied().filter(|other| *other != claim && other.compared().is_some());
    let (mut taken, mut left): (Vec<Bool>, Vec<Bool>) =
        others.partition(|other| other.symbols().only_params());
    let (mut reached, mut open): (FxHashSet<Atom>, Vec<Atom>) =
        (FxHashSet::default(), state(claim).collect());
    while !open.is_empty() {
        while let Some(atom) = open.pop() {
            if reached.insert(atom) && !matches!(atom.kind(), AtomKind::Apply(..) | AtomKind::Sum(_)) {
                open.extend(atom.kind().operands().into_iter().flat_map(Num::atoms));
            }
        }
        for linked in left.extract_if(.., |other| state(*other).any(|atom| reached.contains(&atom))) {
            open.extend(state(linked));
            taken.push(linked);
        }
    }
    taken
}

fn has_function(formula: Bool) -> bool {
    formula.compared().is_some_and(|p| p.atoms().any(is_function))
}

fn is_function(atom: Atom) -> bool {
    matches!(atom.kind(), AtomKind::Func(..))
}

/// Settles the comparisons that have no function.
struct Premises<'a>(Eliminator<'a>, Memo);

impl Rewrite for Premises<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.1
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        if formula.compared().is_none() {
            return self.rebuild_bool(formula);
        }
        let mut holds =
            |value: &bool| !has_function(formula) && self.0.proves_at_once(formula.negated_if(!value));
        [true, false].iter().find(|value| holds(value)).map_or(formula, |value| Bool::truth(*value))
    }
}
