//! The one cell that lies around an example state, where there are too many to list.

use super::cells::Cell;
use super::points::is_fixed;
use crate::number::Rat;
use crate::solve::Solver;
use crate::term::{
    Atom, AtomKind, Bool, BoolKind, Evaluator, Facts, Memo, Num, Parts, Rewrite, Role, Substitute, Symbol,
    Valuation,
};

/// Takes each `if` and each disjunction the way that it goes at one state.
struct Follow<'a> {
    /// Gives the parameters their values, and each sum over events an unknown of its own.
    plain: Substitute,
    state: Evaluator<'a>,
    /// The comparisons that decided those ways.
    taken: Vec<Bool>,
    memo: Memo,
}

/// A cell of a region in which a formula holds somewhere, at these values of the parameters, and the condition that
/// cuts it out of the region.
pub fn around(
    region: &Cell,
    wanted: Bool,
    params: &[(Symbol, Rat)],
    solver: &mut Solver,
) -> Option<(Cell, Bool)> {
    let mut reducer = region.facts.reducer();
    let terms: Vec<Num> = region.terms.iter().map(|term| reducer.num(*term)).collect();
    let formula = region.facts.formula() & reducer.bool(wanted);
    let mut parts = Parts::of(formula);
    terms.iter().for_each(|term| parts.add_num(*term));
    let sums = parts.atoms.into_iter().filter(|atom| matches!(atom.kind(), AtomKind::Sum(_)));
    let sums = sums.map(|sum| (sum, Symbol::new("total", "total", sum.domain(), Role::State).num()));
    let values = params.iter().filter_map(|(x, value)| Some((x.num().as_atom()?, value.clone().into())));
    let mut plain = Substitute::atoms(sums.chain(values));
    let formula = plain.bool(formula);
    let state = on_an_axis(formula).or_else(|| solver.example(formula))?;
    let mut follow = Follow { plain, state: state.evaluator(), taken: Vec::new(), memo: Memo::default() };
    let terms: Vec<Num> = terms.into_iter().map(|term| follow.num(term)).collect();
    let (fixed, others): (Vec<Bool>, Vec<Bool>) =
        region.facts.formula().conjuncts().into_iter().partition(|fact| fact.symbols().only_params());
    others.into_iter().for_each(|fact| follow.explain(fact));
    let cut = Bool::all(follow.taken);
    let facts = Facts::default().and(Bool::all(fixed) & cut)?;
    let mut reducer = facts.reducer();
    let terms = terms.into_iter().map(|term| reducer.num(term)).collect();
    drop(reducer);
    Some((Cell { facts, terms }, cut))
}

/// A solution in which one unknown alone is not zero. In a network those are the telling ones, and the solver is slow.
fn on_an_axis(formula: Bool) -> Option<Valuation> {
    let mut points =
        formula.symbols().iter().flat_map(|x| [2, 1].map(|value| (x, value))).map(|(x, value)| {
            let mut point = Valuation::default();
            point.set(x, value.into());
            point
        });
    points.find(|point| point.is_valid() && point.evaluator().bool(formula) == Some(true))
}

impl Follow<'_> {
    fn holds(&mut self, formula: Bool) -> bool {
        self.state.bool(self.plain.bool(formula)).unwrap_or(false)
    }

    /// Takes as few of a formula's comparisons as show whether it holds at the state.
    fn explain(&mut self, formula: Bool) {
        let (positive, mut taken) = (formula.unsigned(), Vec::new());
        let holds = self.holds(positive);
        match *positive.kind() {
            BoolKind::And(ref parts) if holds => parts.iter().for_each(|part| self.explain(*part)),
            BoolKind::And(ref parts) => {
                let broken = parts.iter().find(|part| !self.holds(**part));
                broken.into_iter().for_each(|part| self.explain(*part));
            }
            BoolKind::NonNeg(p) => taken.push(self.num(p).ge(0).negated_if(!holds)),
            BoolKind::Zero(p) if holds => taken.push(self.num(p).equals(0)),
            BoolKind::Zero(p) => {
                let side = if self.holds(p.gt(0)) { p } else { -p };
                taken.push(self.num(side).gt(0));
            }
        }
        self.taken.extend(taken);
    }
}

impl Rewrite for Follow<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        match *atom.kind() {
            _ if is_fixed(atom) => atom.into(),
            AtomKind::Sum(_) => atom.into(),
            AtomKind::Ite(condition, a, b) => {
                self.explain(condition);
                let branch = if self.holds(condition) { a } else { b };
                self.num(branch)
            }
            _ => self.rebuild_atom(atom),
        }
    }
}
