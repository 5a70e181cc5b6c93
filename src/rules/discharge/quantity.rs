//! The witnesses of `reach` by name, for the search. No proof reads them this way.

use crate::term::{Bool, Num};
use crate::wp::{Context, Reading};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    V,
    U,
    W,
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
}
