//! Sums over a pool, and the variable that they bind.
//!
//! All sums at one depth of nesting share a binder, so that equal sums are one term. A part that was taken out of a
//! sum therefore has a loose binder, and a statement about it could be mistaken for one about every member of every
//! sum. Three checks rule that out: [`super::Facts`] and [`super::Substitute::formula`] ignore such a statement, and a
//! solver sees it only [`Bool::skolemized`].

use std::cell::RefCell;

use super::atom::atom;
use super::{AtomKind, Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols};

/// The sum of `body` as `binder` runs over the `count` unnamed members that `pool` stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PoolSum {
    pub pool: Symbol,
    pub count: Num,
    pub binder: Symbol,
    pub body: Num,
}

thread_local! {
    /// By depth of nesting, from the innermost.
    static BINDERS: RefCell<Vec<Symbol>> = RefCell::default();
}

impl Symbol {
    /// A new name for an arbitrary member of a pool. No sum binds it: [`Num::pool_sum`] renames what it binds.
    pub fn member() -> Self {
        Self::new("event", "e", Domain::Real, Role::Bound)
    }
}

impl Symbols {
    /// Whether a term with these free symbols was taken out of a sum, and still has its binder.
    pub(super) fn has_loose_binder(&self) -> bool {
        BINDERS.with_borrow(|binders| binders.iter().any(|binder| self.contains(*binder)))
    }
}

impl Bool {
    /// Whether it is about no single member of a pool.
    pub fn is_closed(self) -> bool {
        self.symbols().is_closed()
    }

    /// Itself with a new unknown for each loose binder. It has a solution if this has one at some member.
    pub fn skolemized(self) -> Self {
        let mut binders = BINDERS.with_borrow(Vec::clone);
        binders.retain(|binder| self.mentions(*binder));
        // One at a time, since a substitution passes over just those sums in which nothing it replaces is free.
        let renamed = |formula, binder| Substitute::symbols([(binder, Symbol::member().num())]).bool(formula);
        binders.into_iter().fold(self, renamed)
    }
}

impl Num {
    /// Whether it is about no single member of a pool.
    pub fn is_closed(self) -> bool {
        self.symbols().is_closed()
    }

    /// The sum of `body` as `binder` runs over a pool of `count` members.
    pub fn pool_sum(pool: Symbol, count: Self, binder: Symbol, body: Self) -> Self {
        if count.is_zero() || !body.mentions(binder) {
            return count * body;
        }
        let inner: Vec<Symbol> = Parts::of_num(body).sums().map(|sum| sum.binder).collect();
        let is_free = |other: Symbol| count.mentions(other) || (other != binder && body.mentions(other));
        let canonical = BINDERS.with_borrow_mut(|binders| {
            let above = binders.iter().rposition(|b| inner.contains(b)).map_or(0, |at| at + 1);
            let depth = above + binders[above..].iter().take_while(|b| is_free(**b)).count();
            if depth == binders.len() {
                binders.push(Symbol::member());
            }
            binders[depth]
        });
        let body = if canonical == binder { body } else { body.with(binder, canonical.num()) };
        atom(AtomKind::Sum(PoolSum { pool, count, binder: canonical, body }))
    }
}
