//! Binary decision diagrams of formulas without negation, and their chances.
//!
//! A `max` is at most x if all its operands are, and a `min` if any is. The diagram of that formula asks each question
//! once at most, however often an operand occurs. That is how the k-th of n replies gets its law.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bounds::Bounds;

/// The most pairs of formulas that are joined.
const WORK_LIMIT: usize = 200_000;

/// False, true, or 2 more than the position of a [`Decision`].
pub type Formula = usize;
const FALSE: Formula = 0;
const TRUE: Formula = 1;

/// Its branches come before it, and ask only of earlier events.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Decision {
    event: usize,
    yes: Formula,
    no: Formula,
}

#[derive(Default)]
pub struct Builder {
    decisions: IndexSet<Decision, FxBuildHasher>,
    joined: FxHashMap<(bool, Formula, Formula), Formula>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Diagram {
    decisions: Vec<Decision>,
    root: Formula,
}

impl Builder {
    pub fn event(&mut self, event: usize) -> Formula {
        self.decide(Decision { event, yes: TRUE, no: FALSE })
    }

    fn decide(&mut self, decision: Decision) -> Formula {
        if decision.yes == decision.no { decision.yes } else { 2 + self.decisions.insert_full(decision).0 }
    }

    /// That both hold, or else that either does. None if it takes too long.
    pub fn join(&mut self, needs_both: bool, a: Formula, b: Formula) -> Option<Formula> {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || a <= TRUE {
            return Some(if (a == TRUE) == needs_both { b } else { a });
        }
        if let Some(known) = self.joined.get(&(needs_both, a, b)) {
            return Some(*known);
        }
        if self.joined.len() > WORK_LIMIT {
            return None;
        }
        let event = self.decisions[a - 2].event.max(self.decisions[b - 2].event);
        let [first, second] = [a, b].map(|formula| match self.decisions[formula - 2] {
            own if own.event == event => own,
            _ => Decision { event, yes: formula, no: formula },
        });
        let (yes, no) = stacker::maybe_grow(64 << 10, 1 << 20, || {
            self.join(needs_both, first.yes, second.yes).zip(self.join(needs_both, first.no, second.no))
        })?;
        let joined = self.decide(Decision { event, yes, no });
        self.joined.insert((needs_both, a, b), joined);
        Some(joined)
    }

    pub fn finish(self, root: Formula) -> Diagram {
        Diagram { decisions: self.decisions.into_iter().collect(), root }
    }
}

impl Diagram {
    pub fn size(&self) -> usize {
        self.decisions.len()
    }

    /// From the chances of the events, which are independent. It rises with each of them.
    pub fn chance(&self, events: &[Bounds]) -> Bounds {
        let mut chances = Vec::with_capacity(2 + self.decisions.len());
        chances.extend([Bounds::ZERO, Bounds::ONE]);
        for decision in &self.decisions {
            let (p, yes, no) = (events[decision.event], chances[decision.yes], chances[decision.no]);
            chances.push(Bounds {
                low: p.low * yes.low + (1.0 - p.low) * no.low,
                high: p.high * yes.high + (1.0 - p.high) * no.high,
            });
        }
        // No term is negative, and each event adds three roundings.
        chances[self.root].widened(4.0 * events.len() as f64 * f64::EPSILON).clamped()
    }
}
