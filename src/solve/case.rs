//! Changes of variable that keep a formula's solutions: equations are solved, and an unknown with a lower
//! bound is measured from that bound, so that hypotheses turn into signs.

use crate::number::Rat;
use crate::term::{
    AtomKind, Bool, Domain, Facts, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols, Valuation,
};

/// The most terms of a hypothesis by which an unknown is shifted.
const TERM_LIMIT: usize = 8;
/// The highest power of an unknown that is shifted by a sum.
const DEGREE_LIMIT: u32 = 4;
/// The longest label that goes into that of a slack.
const LABEL_LIMIT: usize = 60;

/// A formula, and how its unknowns relate to those of the one that it came from.
#[derive(Clone)]
pub struct Case {
    pub formula: Bool,
    /// Unknowns that are gone. Each value is in those that are left, or that went later.
    removed: Vec<(Symbol, Num)>,
    /// Unknowns that are new. Each value is in the original ones, or those that came earlier.
    added: Vec<(Symbol, Num)>,
}

impl Case {
    pub fn of(formula: Bool) -> Self {
        Self { formula, removed: Vec::new(), added: Vec::new() }
    }

    /// Itself with its equations solved and its conjuncts simplified by one another.
    pub fn reduced(mut self) -> Self {
        let Some(facts) = Facts::default().and(self.formula) else { return Self::of(Bool::truth(false)) };
        self.removed.extend(facts.solved());
        Self { formula: facts.formula(), ..self }
    }

    /// The part of it where `condition` holds.
    pub fn given(&self, condition: Bool) -> Self {
        let formula = Substitute::formula(condition, Bool::truth(true)).bool(self.formula) & condition;
        Self { formula, ..self.clone() }.reduced()
    }

    /// The part of it where these unknowns have these values, which lie in their domains.
    pub fn with(&self, values: Vec<(Symbol, Num)>) -> Self {
        let formula = Substitute::symbols(values.iter().copied()).bool(self.formula);
        Self { formula, removed: [self.removed.clone(), values].concat(), added: self.added.clone() }
    }

    /// Itself with `x = bound + slack` for each simple lower bound on an unknown `x`.
    pub fn shifted(mut self) -> Self {
        let mut bounds: Vec<(Num, bool)> =
            self.formula.conjuncts().into_iter().filter_map(Bool::as_inequality).collect();
        bounds.retain(|(p, _)| p.terms().len() <= TERM_LIMIT);
        bounds.sort_by_key(|(p, _)| (!p.symbols().only_params(), p.terms().len()));
        let monomials = Parts::of(self.formula).monomials;
        let high =
            monomials.iter().flat_map(|mono| mono.factors()).filter(|(_, power)| *power > DEGREE_LIMIT);
        let high: Vec<Symbol> = high.filter_map(|(atom, _)| atom.as_symbol()).collect();
        let (mut values, mut ranges): (Vec<(Symbol, Num)>, _) = (Vec::new(), vec![self.formula]);
        for (bound, strict) in bounds {
            let p = Substitute::symbols(values.iter().copied()).num(bound);
            let Some((x, excess)) =
                excess(p, strict).filter(|(x, p)| p.terms().len() == 1 || !high.contains(x))
            else {
                continue;
            };
            let domain = match (x.domain().is_integer(), strict) {
                (true, _) => Domain::Nat,
                (false, true) => Domain::Positive,
                (false, false) => Domain::NonNeg,
            };
            let role = if p.symbols().only_params() { Role::Param } else { Role::Auxiliary };
            // A label that quotes earlier labels can grow exponentially.
            let is_plain =
                excess.atoms().all(|atom| atom.as_symbol().is_some_and(|x| x.label().len() <= LABEL_LIMIT));
            let label = if is_plain { excess.to_string() } else { "slack".to_owned() };
            let slack = Symbol::new("aux.slack", label, domain, role);
            let value = x.num() - excess + slack.num();
            values.iter_mut().for_each(|(_, old)| *old = old.with(x, value));
            values.push((x, value));
            ranges.push(x.domain().admits(value));
            self.added.push((slack, excess));
            self.removed.push((x, value));
        }
        Self { formula: Substitute::symbols(values).bool(Bool::all(ranges)), ..self }
    }

    /// The unknowns that are new.
    pub fn slacks(&self) -> Symbols {
        self.added.iter().map(|(slack, _)| *slack).collect()
    }

    /// Adds the values of the unknowns that are gone.
    pub fn restore(&self, valuation: &mut Valuation) {
        assign(valuation, self.removed.iter().rev());
    }

    /// Adds the values of the unknowns that are new.
    pub fn extend(&self, valuation: &mut Valuation) {
        assign(valuation, self.added.iter());
    }
}

fn assign<'a>(valuation: &mut Valuation, values: impl Iterator<Item = &'a (Symbol, Num)>) {
    for (symbol, value) in values {
        if let Some(value) = valuation.total_evaluator().rational(*value) {
            valuation.set(*symbol, value);
        }
    }
}

/// An unknown that `p ≥ 0`, or `p > 0`, bounds from below by a rational expression, and by how much it
/// exceeds that bound.
fn excess(p: Num, strict: bool) -> Option<(Symbol, Num)> {
    let holds = if strict { p.gt(0) } else { p.ge(0) };
    let is_rational = Parts::of_num(p).atoms.iter().all(|atom| !matches!(atom.kind(), AtomKind::Func(..)));
    if holds.is_true() || !is_rational || p.terms().len() > TERM_LIMIT {
        return None;
    }
    let linear = p.terms().iter().filter(|(_, scale)| *scale > Rat::ZERO);
    let candidates = linear.filter_map(|(mono, scale)| {
        let x =
            mono.as_atom()?.as_symbol().filter(|x| x.domain() != Domain::Bit && x.role() != Role::Bound)?;
        let excess = p / scale.clone();
        let fits = !x.domain().is_integer() || (excess.is_integer() && !strict);
        (fits && !(excess - x.num()).mentions(x)).then_some((x, excess))
    });
    candidates.max_by_key(|(x, _)| (x.role() != Role::Param, *x))
}
