//! The assumptions, and the signs that they give the parameters.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::read::Reading;
use super::state::State;
use crate::number::Rat;
use crate::system::System;
use crate::term::{Atom, Bool, Domain, Mono, Num, Role, Sign, Substitute, Symbol};

impl<'a> Context<'a> {
    /// The parameters carry the signs that the assumptions plainly give them, so terms simplify by
    /// their form. That leaves out only parameters that break the assumptions, so nothing about the assumptions
    /// themselves may be concluded here.
    pub fn assuming(system: &'a System) -> Self {
        let plain = Self::plain(system);
        let signed = signs(plain.assumptions().0).into_iter().filter_map(|(symbol, sign)| {
            let domain = match (symbol.domain(), sign) {
                (Domain::Real, Sign::Positive) => Domain::Positive,
                (Domain::Real, Sign::NonNeg) => Domain::NonNeg,
                (Domain::Int, Sign::Positive | Sign::NonNeg) => Domain::Nat,
                _ => return None,
            };
            Some((symbol, Symbol::new(symbol.name(), symbol.label(), domain, Role::Param).num()))
        });
        let mut rename = Substitute::symbols(signed);
        let params = plain.params.iter().map(|param| param.rewritten(&mut rename)).collect();
        Self::new(system, params)
    }

    /// The conjunction of the assumptions, and that reading it is defined.
    pub fn assumptions(&self) -> (Bool, Bool) {
        Reading::between(State::initial(&self.system.model)).all(self, &self.system.model.assumptions)
    }
}

/// The signs that follow from conjuncts `x ≥ p` and `x > p`, where every term of `p` is not negative.
fn signs(assumptions: Bool) -> Vec<(Symbol, Sign)> {
    let bounds: Vec<(Num, bool)> =
        assumptions.conjuncts().into_iter().filter_map(Bool::as_inequality).collect();
    let mut known: FxHashMap<Atom, Sign> = FxHashMap::default();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(p, strict) in &bounds {
            let (above, below) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
            let [(mono, _)] = above.terms() else { continue };
            let Some(atom) = mono.as_atom() else { continue };
            let of_atom = |atom: Atom| known.get(&atom).copied().unwrap_or(atom.sign());
            let of = |mono: Mono| mono.factors().iter().map(|f| of_atom(f.0)).min().unwrap_or(Sign::Positive);
            let terms: Vec<Sign> = below.terms().iter().map(|term| of(term.0).max(term.0.sign())).collect();
            let sign = if strict || terms.contains(&Sign::Positive) { Sign::Positive } else { Sign::NonNeg };
            if !terms.contains(&Sign::Any) && sign > of_atom(atom) {
                known.insert(atom, sign);
                changed = true;
            }
        }
    }
    let mut signs: Vec<_> =
        known.into_iter().filter_map(|(atom, sign)| Some((atom.as_symbol()?, sign))).collect();
    signs.sort_unstable();
    signs
}
