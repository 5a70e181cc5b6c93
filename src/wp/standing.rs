//! Standing sources, which are functions of the variables.

use super::context::Context;
use super::pending::Sources;
use super::read::{Reader, frame};
use super::state::State;
use crate::system::{Clause, ExprKind};
use crate::term::{Bool, Num, Sign};

impl Context<'_> {
    /// Gives each standing source the rate that it has in the state.
    pub(super) fn renew_standing(&self, state: &mut State) {
        for (proc, clause) in self.standing() {
            let (when, rate, _) = self.standing_rate(state, clause);
            let count = (when & is_positive(rate)).indicator();
            state.edit(proc).sources = vec![Sources { count, rate, args: Vec::new(), standing: Some(when) }];
        }
    }

    fn standing(&self) -> impl Iterator<Item = (usize, &Clause)> {
        let procs = self.system.model.procs.iter().enumerate();
        procs.filter_map(|(id, proc)| Some((id, proc.standing.as_ref()?)))
    }

    /// The condition of a source, its rate where that holds, and that reading them is defined.
    fn standing_rate(&self, state: &State, clause: &Clause) -> (Bool, Num, Bool) {
        let frame = &mut frame(&[], clause.frame);
        let is_zero = |kind: &ExprKind| matches!(kind, ExprKind::Number(x) if x.is_zero());
        let ((when, rate), defined) = Reader::new(self, state).apart(|reader| match &clause.expr.kind {
            ExprKind::If(when, rate, otherwise) if is_zero(&otherwise.kind) => {
                let when = reader.bool(when, frame);
                (when, reader.guarded(when, |reader| reader.number(rate, frame)))
            }
            _ => (Bool::truth(true), reader.number(&clause.expr, frame)),
        });
        (when, rate, defined)
    }
}

/// That `rate > 0`, without the factors that are plainly positive: `n * mu > 0` is `n > 0`.
fn is_positive(rate: Num) -> Bool {
    let positive = rate.common_factor().partition(|atom| atom.sign() == Sign::Positive).0;
    rate.without(positive).gt(0)
}
