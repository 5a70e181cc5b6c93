//! The values of the witnesses, where they are read and where a step ends.

use crate::system::Clause;
use crate::term::{Bool, Domain, Num, Role, Symbol};
use crate::wp::{Arrival, Context, Reading, State};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    V,
    U,
    W,
}

/// A witness where a step ends.
#[derive(Clone, Copy)]
pub struct After {
    /// That the state lies in the witness's target set.
    pub on_target: Bool,
    /// What it counts as there.
    pub rest: Num,
    /// Its clause, and that the clause is defined. Without a clause, the state is on the target.
    pub written: Option<(Num, Bool)>,
}

impl After {
    pub fn value(self) -> Num {
        self.written.map_or(self.rest, |(value, _)| Num::ite(self.on_target, self.rest, value))
    }

    pub fn is_at_most(self, level: Num) -> Bool {
        self.on_target
            .select(self.rest.le(level), self.written.map_or(self.rest, |(value, _)| value).le(level))
    }

    /// That the clause alone is less than the witness, or undefined.
    pub fn undercuts(self) -> Bool {
        self.written
            .map_or(Bool::truth(false), |(value, defined)| self.on_target & !(defined & value.ge(self.rest)))
    }
}

/// That the `exempt` clause holds, and that it is defined.
pub fn exempt(cx: &Context, at: &Reading) -> (Bool, Bool) {
    match cx.system.certificate.witnesses.get(at.proc).and_then(|witness| witness.exempt.as_ref()) {
        Some(clause) => at.all(cx, [clause]),
        None => (Bool::truth(false), Bool::truth(true)),
    }
}

impl Quantity {
    /// The value of its clause, and that the clause is defined.
    pub fn read(self, cx: &Context, at: &Reading) -> Option<(Num, Bool)> {
        let witness = cx.system.certificate.witnesses.get(at.proc)?;
        let clause = match self {
            Self::V => &witness.v,
            Self::U => &witness.u,
            Self::W => &witness.w,
        };
        Some(at.number(cx, clause.as_ref()?))
    }

    pub fn after(self, cx: &Context, Arrival { goal, at, .. }: &Arrival) -> After {
        let on_target = if self == Self::V && !goal.is_true() { *goal | exempt(cx, at).0 } else { *goal };
        let rest = if self == Self::W { at.state.now } else { Num::zero() };
        After { on_target, rest, written: if on_target.is_true() { None } else { self.read(cx, at) } }
    }
}

/// An arbitrary r ≥ 0.
pub fn level() -> Num {
    Symbol::new("r", "r", Domain::NonNeg, Role::State).num()
}

/// H, d or eps at `r`, and that it is defined. A missing one is zero, which proves nothing.
pub fn assistant(cx: &Context, clause: &Option<Clause>, r: Num) -> (Num, Bool) {
    let at = Reading { state: State::initial(&cx.system.model), proc: None, args: vec![r.into()] };
    clause.as_ref().map_or((Num::zero(), Bool::truth(true)), |clause| at.number(cx, clause))
}
