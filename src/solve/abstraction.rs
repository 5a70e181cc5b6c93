//! Makes a formula polynomial: each other atom is replaced by an unknown that stands in for it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::number::Rat;
use crate::term::{Atom, AtomKind, Bool, Domain, Memo, Num, Rewrite, Role, Symbol, Symbols, Valuation};

/// What a stand-in stands for.
#[derive(Clone)]
pub struct Meaning {
    pub original: Atom,
    /// With stand-ins in its operands.
    pub kind: AtomKind,
}

/// The stand-ins that a formula depends on. Each comes after those that its meaning mentions.
pub type Meanings = BTreeMap<Symbol, Meaning>;

/// The pass that brings stand-ins in. An atom always gets the same one.
#[derive(Default)]
pub struct StandIns {
    memo: Memo,
    meanings: FxHashMap<Symbol, Meaning>,
    /// Whether a stand-in is labelled with its term, which only dumps need.
    labelled: bool,
}

impl StandIns {
    pub fn new(labelled: bool) -> Self {
        Self { labelled, ..Self::default() }
    }

    pub fn behind(&self, symbols: &Symbols) -> Meanings {
        let (mut found, mut open): (_, Vec<Symbol>) = (Meanings::new(), symbols.iter().collect());
        while let Some(symbol) = open.pop() {
            let Some(meaning) = self.meanings.get(&symbol).filter(|_| !found.contains_key(&symbol)) else {
                continue;
            };
            found.insert(symbol, meaning.clone());
            match &meaning.kind {
                AtomKind::Sum(_) => continue,
                AtomKind::Ite(condition, ..) => open.extend(condition.symbols().iter()),
                _ => {}
            }
            open.extend(meaning.kind.operands().into_iter().flat_map(|operand| operand.symbols().iter()));
        }
        found
    }
}

impl Rewrite for StandIns {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        let (name, kind) = match atom.kind() {
            AtomKind::Apply(_, arguments) if arguments.is_empty() => return atom.into(),
            AtomKind::Apply(table, keys) => (
                format!("{}.entry", table.name()),
                AtomKind::Apply(*table, keys.iter().map(|k| self.num(*k)).collect()),
            ),
            AtomKind::Ite(condition, a, b) => {
                let name = if atom.indicated().is_some() { "aux.indicator" } else { "aux.if" };
                (name.to_owned(), AtomKind::Ite(self.bool(*condition), self.num(*a), self.num(*b)))
            }
            AtomKind::Div(a, b) => ("aux.quotient".to_owned(), AtomKind::Div(self.num(*a), self.num(*b))),
            AtomKind::Func(func, a) => (format!("aux.{}", func.name()), AtomKind::Func(*func, self.num(*a))),
            AtomKind::Sum(_) => ("aux.sum".to_owned(), atom.kind().clone()),
        };
        let label = if self.labelled { Num::from(atom).to_string() } else { name.clone() };
        let role = if atom.symbols().only_params() { Role::Param } else { Role::Auxiliary };
        let symbol = Symbol::new(name, label, atom.domain(), role);
        self.meanings.insert(symbol, Meaning { original: atom, kind });
        symbol.num()
    }
}

pub fn meaning_of(meanings: &Meanings, atom: Atom) -> Option<&Meaning> {
    meanings.get(&atom.as_symbol()?)
}

/// What `if`s are, and that a table has one entry for each key.
pub fn definitions(meanings: &Meanings) -> Bool {
    let (mut facts, mut entries) = (Vec::new(), Vec::new());
    for (symbol, meaning) in meanings {
        let value = symbol.num();
        match &meaning.kind {
            AtomKind::Ite(condition, a, b) => {
                facts.extend([condition.implies(value.equals(*a)), (!*condition).implies(value.equals(*b))]);
            }
            AtomKind::Apply(table, keys) => {
                let event = meaning.original.symbols().iter().find(|symbol| symbol.role() == Role::Bound);
                entries.push((*table, keys, value, event));
            }
            _ => {}
        }
    }
    for (at, (table, keys, value, event)) in entries.iter().enumerate() {
        for (other, other_keys, other_value, other_event) in &entries[..at] {
            // Each fact about a pool is about one event, so two of them are not compared.
            if table == other && (event == other_event || event.is_none() || other_event.is_none()) {
                let same = match table.domain() {
                    Domain::Bit => value.as_bool().iff(other_value.as_bool()),
                    _ => value.equals(*other_value),
                };
                facts.push(Bool::all(keys.iter().zip(*other_keys).map(|(a, b)| a.equals(*b))).implies(same));
            }
        }
    }
    Bool::all(facts)
}

/// Gives a model the values of the quotients, which a query may have multiplied out, and the tables' entries.
pub fn complete(model: &mut Valuation, meanings: &Meanings) {
    for (symbol, meaning) in meanings {
        let mut evaluator = model.evaluator();
        match &meaning.kind {
            AtomKind::Div(top, bottom) => {
                if let (Some(top), Some(bottom)) = (evaluator.rational(*top), evaluator.rational(*bottom)) {
                    model.set(*symbol, if bottom.is_zero() { bottom } else { top / bottom });
                }
            }
            AtomKind::Apply(table, keys) => {
                if let Some(keys) =
                    keys.iter().map(|key| evaluator.rational(*key)).collect::<Option<Vec<Rat>>>()
                {
                    let value = model.get(*symbol, &[]);
                    model.entries.entry((*table, keys)).or_insert(value);
                }
            }
            _ => {}
        }
    }
}
