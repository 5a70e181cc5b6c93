//! Unknowns, and sets of them.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::intern::{by_id, next_id};
use super::{Bool, Num, Sign};

/// The values that an unknown ranges over. Constructors rely on it, so each query states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Real,
    NonNeg,
    Positive,
    Int,
    Nat,
    /// A boolean, as 0 or 1. It occurs only through [`Num::as_bool`].
    Bit,
}

impl Domain {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Nat | Self::Bit)
    }

    pub fn sign(self) -> Sign {
        match self {
            Self::Real | Self::Int => Sign::Any,
            Self::NonNeg | Self::Nat | Self::Bit => Sign::NonNeg,
            Self::Positive => Sign::Positive,
        }
    }

    /// That `value` has this domain's sign.
    pub fn admits(self, value: Num) -> Bool {
        match self.sign() {
            Sign::Any => Bool::truth(true),
            Sign::NonNeg => value.ge(0),
            Sign::Positive => value.gt(0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Fixed for a whole run.
    Param,
    State,
    /// The outcome of a random choice.
    Sample,
    /// Stands for a member of a pool.
    Bound,
    /// Brought in on the way to a solver.
    Auxiliary,
}

struct Data {
    id: u32,
    name: String,
    label: String,
    domain: Domain,
    role: Role,
}

/// An unknown number, or an unknown function where it is applied to arguments.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Data);
by_id!(Symbol);

thread_local! {
    static ALL: RefCell<Vec<Symbol>> = RefCell::default();
    static NOT_PARAMS: RefCell<Symbols> = RefCell::default();
    static BOUND: RefCell<Symbols> = RefCell::default();
}

impl Symbol {
    /// A new unknown. `name` is a dotted name for solvers, and `label` is what a user would write for it.
    pub fn new(name: impl Into<String>, label: impl Into<String>, domain: Domain, role: Role) -> Self {
        let id = next_id(ALL.with_borrow(Vec::len));
        let symbol =
            Self(Box::leak(Box::new(Data { id, name: name.into(), label: label.into(), domain, role })));
        ALL.with_borrow_mut(|all| all.push(symbol));
        if role != Role::Param {
            NOT_PARAMS.with_borrow_mut(|set| set.insert(symbol));
        }
        if role == Role::Bound {
            BOUND.with_borrow_mut(|set| set.insert(symbol));
        }
        symbol
    }

    /// A new unknown that no user writes.
    pub fn auxiliary(name: &str, domain: Domain) -> Self {
        Self::new(name, name, domain, Role::Auxiliary)
    }

    fn id(&self) -> u32 {
        self.0.id
    }

    pub fn name(self) -> &'static str {
        &self.0.name
    }

    pub fn label(self) -> &'static str {
        &self.0.label
    }

    pub fn domain(self) -> Domain {
        self.0.domain
    }

    pub fn role(self) -> Role {
        self.0.role
    }

    pub fn num(self) -> Num {
        Num::apply(self, Vec::new())
    }
}

/// A set of symbols, in the order of their creation.
#[derive(Clone, Default)]
pub struct Symbols(SmallVec<[u64; 2]>);

impl Symbols {
    pub fn insert(&mut self, symbol: Symbol) {
        let word = symbol.id() as usize / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (symbol.id() % 64);
    }

    pub fn remove(&mut self, symbol: Symbol) {
        if let Some(word) = self.0.get_mut(symbol.id() as usize / 64) {
            *word &= !(1 << (symbol.id() % 64));
        }
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.0.get(symbol.id() as usize / 64).is_some_and(|word| word >> (symbol.id() % 64) & 1 == 1)
    }

    pub fn include(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(mine, theirs)| *mine |= theirs);
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(mine, theirs)| mine & theirs != 0)
    }

    /// Whether a term with these symbols is a constant. A sum never is: for want of other unknowns, it has its pool.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn only_params(&self) -> bool {
        NOT_PARAMS.with_borrow(|others| !self.meets(others))
    }

    /// Whether none stands for a member of a pool.
    pub fn is_closed(&self) -> bool {
        BOUND.with_borrow(|bound| !self.meets(bound))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Symbol> + '_ {
        let words = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        let ids = words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| at * 64 + bit)
        });
        ids.map(|id| ALL.with_borrow(|all| all[id]))
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        sets.into_iter().for_each(|set| all.include(set));
        all
    }
}

impl FromIterator<Symbol> for Symbols {
    fn from_iter<T: IntoIterator<Item = Symbol>>(symbols: T) -> Self {
        let mut set = Self::default();
        symbols.into_iter().for_each(|symbol| set.insert(symbol));
        set
    }
}
