//! Hypotheses, and what follows from them at a glance.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Atom, AtomKind, Bool, BoolKind, Domain, Memo, Mono, Num, Rewrite, Role, Sign, Substitute, Symbol,
};
use crate::number::Rat;

/// Answers whether a formula contradicts some hypotheses. `false` only means that it was not shown.
pub trait Oracle {
    fn refutes(&mut self, formula: Bool) -> bool;

    fn proves(&mut self, formula: Bool) -> bool {
        self.refutes(!formula)
    }

    /// `true` or `false` if the hypotheses decide the formula, and otherwise the formula.
    fn settle(&mut self, formula: Bool) -> Bool {
        if self.proves(formula) {
            Bool::truth(true)
        } else if self.refutes(formula) {
            Bool::truth(false)
        } else {
            formula
        }
    }
}

/// A conjunction of hypotheses. Equations that can be solved for an unknown have been, and the rest
/// are simplified by one another.
#[derive(Clone, Default)]
pub struct Facts {
    /// No value mentions a solved unknown.
    solved: FxHashMap<Symbol, Num>,
    conjuncts: Vec<Bool>,
    known: FxHashSet<Bool>,
    /// The greatest known lower bound of a polynomial without a constant term, and whether it is strict.
    lower: FxHashMap<Num, (Rat, bool)>,
}

impl Facts {
    /// The hypotheses that are left, over the unknowns that are not solved.
    pub fn formula(&self) -> Bool {
        Bool::all(self.conjuncts.iter().copied())
    }

    /// The unknowns that are solved, oldest first, with their values.
    pub fn solved(&self) -> impl Iterator<Item = (Symbol, Num)> + '_ {
        let mut solved: Vec<_> = self.solved.iter().map(|(symbol, value)| (*symbol, *value)).collect();
        solved.sort_unstable();
        solved.into_iter()
    }

    /// A pass that keeps the value of a term wherever the facts hold.
    pub fn reducer(&self) -> impl Rewrite + '_ {
        Reduce { facts: self, memo: Memo::default() }
    }

    /// These facts and one more, unless they plainly contradict each other. A conjunct with a loose binder is left out,
    /// which only adds solutions: the reducer would take it for a fact about each member of every sum.
    pub fn and(&self, mut formula: Bool) -> Option<Self> {
        if formula.symbols().has_loose_binder() {
            formula = Bool::all(formula.conjuncts().into_iter().filter(|c| !c.symbols().has_loose_binder()));
        }
        let mut next = self.clone();
        let mut news = vec![self.reducer().bool(formula)];
        while !news.is_empty() {
            let mut solved_now = super::Symbols::default();
            for conjunct in Bool::all(news).conjuncts() {
                if conjunct.is_false() || next.decide(conjunct) == Some(false) {
                    return None;
                }
                // Solving several equations at once is safe while none mentions another's unknown.
                let conjunct = next.pinched(conjunct).unwrap_or(conjunct);
                match solution(conjunct).filter(|_| !conjunct.symbols().meets(&solved_now)) {
                    Some((symbol, value)) => {
                        solved_now.insert(symbol);
                        let mut substitute = Substitute::symbols([(symbol, value)]);
                        next.solved.values_mut().for_each(|old| *old = substitute.num(*old));
                        next.solved.insert(symbol, value);
                        next.record(symbol.domain().admits(value));
                    }
                    None => next.record(conjunct),
                }
            }
            news = next.take_reducible();
        }
        Some(next)
    }

    fn record(&mut self, conjunct: Bool) {
        if self.decide(conjunct) == Some(true) {
            return;
        }
        self.conjuncts.push(conjunct);
        self.known.insert(conjunct);
        if let Some((p, strict)) = conjunct.as_inequality() {
            self.lower.insert(p - p.offset(), (-p.offset(), strict));
        }
    }

    /// Removes the conjuncts that the others simplify, and returns them simplified.
    fn take_reducible(&mut self) -> Vec<Bool> {
        let mut reducer = self.reducer();
        let pairs: Vec<(Bool, Bool)> =
            self.conjuncts.iter().map(|c| (*c, reducer.rebuild_bool(*c))).collect();
        drop(reducer);
        let is_stable =
            |&(old, new): &(Bool, Bool)| old == new && !new.is_false() && new.conjuncts().len() == 1;
        let (stable, changed): (Vec<_>, Vec<_>) = pairs.into_iter().partition(is_stable);
        if !changed.is_empty() {
            *self = Self { solved: std::mem::take(&mut self.solved), ..Self::default() };
            stable.into_iter().for_each(|(conjunct, _)| self.record(conjunct));
        }
        changed.into_iter().map(|(_, new)| new).collect()
    }

    /// The equation that an inequality makes together with the opposite one.
    fn pinched(&self, conjunct: Bool) -> Option<Bool> {
        let (p, false) = conjunct.as_inequality()? else { return None };
        self.implies_bound(-p, false).then(|| p.equals(0)).filter(|equation| solution(*equation).is_some())
    }

    /// Whether a known bound makes `p ≥ 0`, or `p > 0`.
    fn implies_bound(&self, p: Num, strict: bool) -> bool {
        self.lower.get(&(p - p.offset())).is_some_and(|(bound, open)| match bound.cmp(&-p.offset()) {
            Ordering::Greater => true,
            Ordering::Equal => *open || !strict,
            Ordering::Less => false,
        })
    }

    fn decide(&self, formula: Bool) -> Option<bool> {
        let holds = |formula: Bool| {
            formula.is_true()
                || self.known.contains(&formula)
                || match formula.kind() {
                    _ if self.lower.is_empty() => false,
                    BoolKind::Zero(p) if formula.is_negated() => {
                        self.implies_bound(*p, true) || self.implies_bound(-*p, true)
                    }
                    _ => formula.as_inequality().is_some_and(|(p, strict)| self.implies_bound(p, strict)),
                }
        };
        [true, false].into_iter().find(|value| holds(formula.negated_if(!value)))
    }
}

/// An unknown of the state that the conjunct fixes, with its value. Newer unknowns are preferred.
fn solution(conjunct: Bool) -> Option<(Symbol, Num)> {
    let is_free = |symbol: &Symbol| matches!(symbol.role(), Role::State | Role::Auxiliary);
    if let Some(bit) = conjunct.as_bit() {
        return Some((bit.as_symbol().filter(is_free)?, Num::from(i64::from(!conjunct.is_negated()))));
    }
    let p = match (conjunct.kind(), conjunct.as_inequality()) {
        (BoolKind::Zero(p), _) if !conjunct.is_negated() => *p,
        // Zero is the least value of its domain.
        (_, Some((p, false))) if (-p).as_atom().is_some_and(|atom| atom.sign() == Sign::NonNeg) => p,
        _ => return None,
    };
    let mut candidates: Vec<Symbol> =
        p.monomials().filter_map(Mono::as_atom).filter_map(Atom::as_symbol).collect();
    candidates.sort_unstable();
    candidates.into_iter().rev().filter(is_free).find_map(|symbol| {
        let [rest, scale] = p.in_powers_of(symbol)?[..] else { return None };
        let value = -rest / scale.as_constant()?;
        let fits = symbol.domain() != Domain::Bit && (value.is_integer() || !symbol.domain().is_integer());
        // A sample is integrated out later, so the state must not come to depend on it.
        let is_state = value.symbols().iter().all(|other| other.role() != Role::Sample);
        (fits && is_state).then_some((symbol, value))
    })
}

struct Reduce<'a> {
    facts: &'a Facts,
    memo: Memo,
}

impl Rewrite for Reduce<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        if let Some(value) = atom.as_symbol().and_then(|symbol| self.facts.solved.get(&symbol)) {
            return self.num(*value);
        }
        if let AtomKind::Div(top, bottom) = *atom.kind() {
            let bottom = self.num(bottom);
            // The constructor cancels by itself where the form of the divisor allows it.
            if !bottom.is_plainly_nonzero() && self.facts.decide(bottom.equals(0)) == Some(false) {
                return self.num(top).over_nonzero(bottom);
            }
        }
        self.rebuild_atom(atom)
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        let rebuilt = self.rebuild_bool(formula);
        self.facts.decide(rebuilt).map_or(rebuilt, Bool::truth)
    }
}
