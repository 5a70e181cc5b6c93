//! Treats thresholds as unknowns of the state. A threshold is a parameter that the state is compared with, such as
//! the bound of a loop.
//!
//! Each order of the thresholds gives other cells, and the best coefficients for them may have too many cases to write
//! down. With the thresholds as coordinates, a program asks for coefficients that serve them all.

use std::cell::OnceCell;

use super::{Balance, Region};
use crate::synth::linear::Cell;
use crate::term::{Bool, Facts, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols};

impl Balance<'_> {
    /// The same conditions, owed of one solution for all values of the thresholds. None if there are no thresholds.
    pub(super) fn with_open_thresholds(&self) -> Option<Self> {
        if self.ws.points.symbols.is_empty() {
            return None;
        }
        let (mut parts, mut reduced) = (Parts::of(Bool::truth(true)), Vec::new());
        for Region { cell, .. } in &self.regions {
            let mut reducer = cell.facts.reducer();
            let terms: Vec<Num> = cell.terms.iter().map(|term| reducer.num(*term)).collect();
            parts.add(cell.facts.formula());
            terms.iter().for_each(|term| parts.add_num(*term));
            reduced.push(terms);
        }
        let tests = parts.comparisons.iter().map(|test| test.symbols()).filter(|read| !read.only_params());
        let compared = Symbols::union(tests);
        let thresholds = self.ws.points.symbols.iter().copied().filter(|param| compared.contains(*param));
        let opened = |param: Symbol| Symbol::new("threshold", param.label(), param.domain(), Role::State);
        let unknowns: Vec<_> = thresholds.map(|param| (param, opened(param).num())).collect();
        if unknowns.is_empty() {
            return None;
        }
        let mut open = Substitute::symbols(unknowns);
        let regions = self.regions.iter().zip(reduced).filter_map(|(Region { cell, extent }, terms)| {
            let terms = terms.into_iter().map(|term| open.num(term)).collect();
            let facts = Facts::default().and(open.bool(cell.facts.formula()))?;
            Some(Region { cell: Cell { facts, terms }, extent: *extent })
        });
        Some(Self {
            regions: regions.collect(),
            listed: OnceCell::new(),
            unknowns: self.unknowns.clone(),
            limits: self.limits.clone(),
            ..*self
        })
    }
}
