//! The encodings of a formula, from loose and cheap to exact. Each follows from the formula, so `unsat` on any
//! of them refutes it, while `sat` only gives a candidate.

use std::cmp::Ordering;

use super::abstraction::{self, Meanings};
use super::case::Case;
use super::denominators::Clear;
use super::lemmas::{self, Tier};
use super::products::Products;
use super::solver::{Effort, Question, Solver};
use super::units::normalised;
use crate::simplify::Signs;
use crate::smt::{Answer, Encoding, Engine, Status};
use crate::term::{AtomKind, Bool, Num, Oracle, Parts, Rewrite};

const LINEAR: Encoding = Encoding { products: false, integers: false };
const WHOLE: Encoding = Encoding { products: false, integers: true };
const REAL: Encoding = Encoding { products: true, integers: false };
pub const EXACT: Encoding = Encoding { products: true, integers: true };

/// The most terms of a comparison once its denominators are cleared, and if multiples of it are then taken.
const CLEARED_TERMS: usize = 3000;
const MULTIPLIED_TERMS: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rung {
    /// Each product is a variable.
    Linear,
    /// The same, with multiples of the formula's comparisons.
    Multiples,
    /// The same over the integers.
    Whole,
    /// Polynomials over the reals, with no denominators, and with unknowns measured from their bounds.
    Real(Tier),
    /// The same in the original unknowns, taken in the order that a seed gives.
    Shuffled(u32),
    /// Polynomials over the reals and the integers.
    Exact,
}

/// A formula with stand-ins for all its atoms but plain unknowns.
#[derive(Clone)]
pub struct Goal {
    pub formula: Bool,
    pub meanings: Meanings,
    /// Whether it has a product, a quotient or a function, so that [`Rung::Linear`] loses something.
    pub is_nonlinear: bool,
    pub has_functions: bool,
    pub has_sums: bool,
}

impl Solver {
    /// With facts about single events for its sums. They are many, so this comes late.
    pub(super) fn grounded(&mut self, formula: Bool) -> Goal {
        let grounded = self.sums.ground(formula);
        self.goal(grounded)
    }

    pub(super) fn goal(&mut self, formula: Bool) -> Goal {
        let formula = self.stand_ins.bool(formula);
        let meanings = self.stand_ins.behind(formula.symbols());
        let formula = formula & abstraction::definitions(&meanings);
        let has = |test: fn(&AtomKind) -> bool| meanings.values().any(|meaning| test(&meaning.kind));
        let has_functions = has(|kind| matches!(kind, AtomKind::Func(..)));
        let is_nonlinear = has_functions
            || has(|kind| matches!(kind, AtomKind::Div(..)))
            || Parts::of(formula).monomials.iter().any(|mono| mono.degree() > 1);
        let has_sums = has(|kind| matches!(kind, AtomKind::Sum(_)));
        Goal { formula, meanings, is_nonlinear, has_functions, has_sums }
    }

    pub(super) fn refutes_on(&mut self, goal: &Goal, rungs: &[Rung]) -> bool {
        let mut rungs = rungs.iter().filter(|rung| goal.is_nonlinear || **rung == Rung::Linear);
        rungs.any(|rung| matches!(self.attempt(goal, *rung, Effort::glance()), Answer::Unsat))
    }

    /// A model, if `effort` asks for one, has values for the goal's unknowns, stand-ins and tables.
    pub(super) fn attempt(&mut self, goal: &Goal, rung: Rung, effort: Effort) -> Answer {
        let tier = match rung {
            Rung::Linear => Tier::Basic,
            Rung::Real(tier) => tier,
            _ => Tier::Rich,
        };
        let formula = goal.formula & lemmas::functions(&goal.meanings, tier);
        let (case, encoding, engine) = match rung {
            Rung::Linear => (Case::of(linear(goal, formula)), LINEAR, Engine::Smt),
            Rung::Multiples => (Case::of(self.with_multiples(goal, formula)), LINEAR, Engine::Smt),
            Rung::Whole if !goal.is_nonlinear => (Case::of(formula), WHOLE, Engine::Smt),
            Rung::Whole => (Case::of(self.with_multiples(goal, formula)), WHOLE, Engine::Smt),
            Rung::Real(_) => (normalised(compact(self.polynomial(goal, formula))), REAL, Engine::Nlsat(0)),
            Rung::Shuffled(seed) => {
                (normalised(Case::of(self.polynomial(goal, formula))), REAL, Engine::Nlsat(seed))
            }
            Rung::Exact => (Case::of(self.polynomial(goal, formula)), EXACT, Engine::Smt),
        };
        if case.formula.is_false() {
            self.note_exactly(goal, tier, Status::Unsat);
            return Answer::Unsat;
        }
        let mut answer = self.ask(case.formula, encoding, engine, effort);
        if let (Answer::Sat(model), true) = (&mut answer, effort.wants_model) {
            case.restore(model);
            abstraction::complete(model, &goal.meanings);
        }
        answer
    }

    fn with_multiples(&mut self, goal: &Goal, formula: Bool) -> Bool {
        let mut sign_of = |factor| self.sign(goal, factor);
        let mut clear = Clear::new(&goal.meanings, &mut sign_of, MULTIPLIED_TERMS);
        let comparisons = Parts::of(formula).comparisons;
        let links =
            Bool::all(comparisons.into_iter().map(|comparison| comparison.iff(clear.bool(comparison))));
        let both_ways = formula & clear.bool(formula) & clear.signs() & lemmas::quotients(&goal.meanings);
        let mut products = Products::of(both_ways, &goal.meanings);
        products.multiply(both_ways);
        both_ways & links & products.facts()
    }

    /// The formula without the quotients that can be multiplied out, and with the meaning of the others.
    fn polynomial(&mut self, goal: &Goal, formula: Bool) -> Bool {
        let mut sign_of = |factor| self.sign(goal, factor);
        let mut clear = Clear::new(&goal.meanings, &mut sign_of, CLEARED_TERMS);
        let mut cleared = clear.bool(formula) & clear.signs();
        for (symbol, meaning) in goal.meanings.iter().rev() {
            if let (AtomKind::Div(top, bottom), true) = (&meaning.kind, cleared.mentions(*symbol)) {
                cleared = cleared & lemmas::is_quotient(symbol.num(), *top, *bottom);
            }
        }
        cleared
    }

    /// The sign that the goal's hypotheses give to a polynomial, if that is shown and is not zero.
    fn sign(&mut self, goal: &Goal, p: Num) -> Option<Ordering> {
        let signs = [(Ordering::Greater, p.le(0)), (Ordering::Less, p.ge(0))];
        let conjuncts = goal.formula.conjuncts();
        let mut glance = Signs::new(conjuncts.iter().copied());
        if let Some((sign, _)) = signs.iter().find(|(_, other)| glance.refutes(*other)) {
            return Some(*sign);
        }
        // Hypotheses about the state rarely bear on a sign of parameters, and the largest is the claim.
        const SIZE_LIMIT: usize = 60;
        let bears = |part: &Bool| {
            (part.symbols().only_params() || !p.symbols().only_params())
                && Parts::of(*part).size() <= SIZE_LIMIT
        };
        let hypotheses = Bool::all(conjuncts.into_iter().filter(bears));
        let proved = signs.into_iter().find(|(_, other)| {
            self.remembered(hypotheses & *other, Question::Sign, |this, formula| {
                let meanings = this.stand_ins.behind(formula.symbols());
                let formula =
                    formula & abstraction::definitions(&meanings) & lemmas::functions(&meanings, Tier::Basic);
                let small =
                    Goal { formula, meanings, is_nonlinear: true, has_functions: false, has_sums: false };
                let with_quotients = formula & lemmas::quotients(&small.meanings);
                let is_nonlinear = Parts::of(with_quotients).monomials.iter().any(|mono| mono.degree() > 1);
                let effort = Effort::glance();
                matches!(this.ask(linear(&small, formula), LINEAR, Engine::Smt, effort), Answer::Unsat)
                    || (is_nonlinear
                        && matches!(this.ask(with_quotients, REAL, Engine::Nlsat(0), effort), Answer::Unsat))
            })
        });
        proved.map(|(sign, _)| sign)
    }
}

/// The formula with its unknowns measured from their bounds, unless that multiplies its terms.
fn compact(formula: Bool) -> Case {
    let (size, shifted) = (Parts::of(formula).size(), Case::of(formula).shifted());
    if Parts::of(shifted.formula).size() <= 2 * size + 60 { shifted } else { Case::of(formula) }
}

fn linear(goal: &Goal, formula: Bool) -> Bool {
    let formula = formula & lemmas::quotients(&goal.meanings);
    formula & Products::of(formula, &goal.meanings).facts()
}
