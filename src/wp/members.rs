//! Any number of unnamed things: pending events, sources, or the entries of a FIFO. They are numbered from 0, in
//! their order, and known through sums over them.

use crate::term::{Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol};

/// Those of `count` members that have not been taken out.
#[derive(Clone, Copy)]
pub struct Members {
    pub symbol: Symbol,
    pub count: Num,
    kept: Option<Kept>,
}

#[derive(Clone, Copy)]
struct Kept {
    member: Symbol,
    condition: Bool,
    /// Numbers those that meet the condition. It is new for each condition.
    pick: Symbol,
}

impl Members {
    pub fn new(symbol: Symbol, count: Num) -> Self {
        Self { symbol, count, kept: None }
    }

    /// That the member with this number has not been taken out.
    pub fn keeps(&self, member: Num) -> Bool {
        let at = |kept: Kept| Substitute::symbols([(kept.member, member)]).bool(kept.condition);
        self.kept.map_or(Bool::truth(true), at)
    }

    /// Those of them that meet a condition.
    pub fn retained(&self, keep: impl FnOnce(Num) -> Bool) -> Self {
        self.redefined(|member| self.keeps(member) & keep(member))
    }

    /// `if condition then self else other`, for two that come from the same members.
    pub fn select(&self, condition: Bool, other: &Self) -> Self {
        if self.kept.map(|kept| kept.pick) == other.kept.map(|kept| kept.pick) {
            return *self;
        }
        self.redefined(|member| condition.select(self.keeps(member), other.keeps(member)))
    }

    fn redefined(&self, keep: impl FnOnce(Num) -> Bool) -> Self {
        let (member, pick) = (Symbol::member(), Symbol::auxiliary("survivor", Domain::Nat));
        let condition = keep(member.num());
        Self { kept: (!condition.is_true()).then_some(Kept { member, condition, pick }), ..*self }
    }

    /// Whether they can differ in having been taken out.
    pub fn is_thinned(&self) -> bool {
        self.kept.is_some_and(|kept| kept.condition.mentions(kept.member))
    }

    /// The sums of some functions of a member's number.
    pub fn sums<const N: usize>(&self, of: impl FnOnce(Num) -> [Num; N]) -> [Num; N] {
        if self.count.is_zero() {
            return [Num::zero(); N];
        }
        let binder = Symbol::member();
        let conjuncts = self.keeps(binder.num()).conjuncts();
        let (own, shared): (Vec<_>, Vec<_>) = conjuncts.into_iter().partition(|part| part.mentions(binder));
        let [own, shared] = [own, shared].map(|parts| Bool::all(parts).indicator());
        of(binder.num()).map(|body| shared * Num::pool_sum(self.symbol, self.count, binder, own * body))
    }

    pub fn size(&self) -> Num {
        if self.kept.is_none() { self.count } else { self.sums(|_| [1.into()])[0] }
    }

    /// The number of the one that has `position` others before it, if there is such a one.
    pub fn nth(&self, position: Num) -> Num {
        let Some(Kept { member, condition, pick }) = self.kept.filter(|_| self.is_thinned()) else {
            return position;
        };
        // Which one it is varies with whatever the condition reads, so all that is an argument.
        let read = Parts::of(condition).atoms.into_iter().filter_map(|atom| atom.as_symbol());
        let read = read.filter(|x| *x != member && x.role() != Role::Param && condition.mentions(*x));
        let read =
            read.map(|x| if x.domain() == Domain::Bit { x.num().as_bool().indicator() } else { x.num() });
        let marked = Num::pool_sum(self.symbol, self.count, member, condition.indicator());
        Num::apply(pick, [self.symbol.num(), marked, position].into_iter().chain(read).collect())
    }

    /// The same members in other terms.
    pub fn rewritten(&self, pass: &mut impl Rewrite) -> Self {
        let kept = self.kept.map(|kept| Kept { condition: pass.bool(kept.condition), ..kept });
        Self { symbol: self.symbol, count: pass.num(self.count), kept }
    }
}
