//! A system with symbols for its parameters.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::read::{Calls, Reading};
use super::unknown::Unknown;
use super::{State, Value};
use crate::number::Rat;
use crate::system::System;
use crate::term::{Atom, Bool, Domain, Mono, Num, Role, Sign, Substitute, Symbol};

#[derive(Clone)]
pub struct Context<'a> {
    pub system: &'a System,
    pub params: Vec<Value>,
    /// The calls of `def`s that read no state.
    pub(super) constants: RefCell<Calls>,
}

impl<'a> Context<'a> {
    /// The parameters range over their whole types.
    pub fn plain(system: &'a System) -> Self {
        let params = system.model.params.iter().map(|param| match &param.value {
            Some(value) => Value::known(value),
            None => {
                Unknown::new(&format!("param.{}", param.name), &param.name, &param.ty, Role::Param).at(&[])
            }
        });
        Self { system, params: params.collect(), constants: RefCell::default() }
    }

    /// The parameters carry the signs that the assumptions plainly give them, so terms simplify by
    /// their form. Nothing about the assumptions themselves may be concluded here.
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
        Self { system, params, constants: RefCell::default() }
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
