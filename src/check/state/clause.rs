//! Expressions in frames of their own, and what each kind of place may read.

use super::checker::Checker;
use super::reads::{Reads, Sight};
use crate::check::advice::errors::error;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Clause, Expr};

impl Checker<'_> {
    /// Fails if `what` reads more than it may.
    pub fn restrict(&mut self, reads: &Reads, allowed: Sight, what: &str) -> Option<()> {
        let Some((needed, reading)) = reads.widest.filter(|(needed, _)| *needed > allowed) else {
            return Some(());
        };
        let (code, thing, help) = match (needed, allowed) {
            (Sight::Old, _) => ("old", "`old`", "`old(e)` stands only in a `descent` hint"),
            (Sight::Params, _) => {
                ("not_constant", "a parameter", "write `def` for a name that depends on parameters")
            }
            (_, Sight::Constants) => {
                ("not_constant", "the state", "write `def` for a name that depends on the state")
            }
            (_, Sight::Params) if what == "`assume`" => (
                "reads_state",
                "the state",
                "`assume` is about parameters; a fact about states is an `invariant`",
            ),
            (_, Sight::Params) => (
                "reads_state",
                "the state",
                "it is the same in every state, so build it from parameters and constants",
            ),
            (_, Sight::Variables) => (
                "reads_events",
                "the clock or what is pending",
                "a rate stays the same between events: keep what it needs in a `var`",
            ),
            _ => (
                "reads_events",
                "all that is queued",
                "a model has `count(P)`, `next(P)`, `len(q)` and `front(q)`, and keeps a total in a `var`",
            ),
        };
        let mut error = error(
            code,
            format!("{what} cannot read {thing}"),
            reading.span,
            format!("this reads {thing}"),
            help,
        );
        if reading.origin != reading.span {
            error = error.label(reading.origin, "through this");
        }
        self.fail(error)
    }

    pub fn restrict_to_model(&mut self, reads: &Reads) -> Option<()> {
        self.restrict(reads, Sight::Schedule, "a model")
    }

    /// An expression in a frame of its own. `check` may bind names in it first.
    pub fn clause(
        &mut self,
        what: &str,
        allowed: Sight,
        span: Span,
        check: impl FnOnce(&mut Self) -> Option<Expr>,
    ) -> Option<Clause> {
        let (expr, frame) = self.framed(span.file, check);
        self.restrict(&frame.reads, allowed, what)?;
        // Most clauses are optional, so one that vanished without an error would change the claim.
        assert!(expr.is_some() || self.errors > 0 || self.lost_names || self.dead, "{what} failed silently");
        Some(Clause { expr: expr?, frame: frame.slots, span })
    }

    pub fn assumptions(&mut self, items: &[&ast::Item]) -> Option<Vec<Clause>> {
        let conditions = items.iter().filter_map(|item| match &item.kind {
            ast::ItemKind::Assume(condition) => Some((condition, item.span)),
            _ => None,
        });
        self.each(conditions, |this, (condition, span)| {
            this.clause("`assume`", Sight::Params, span, |this| this.condition(condition))
        })
    }
}
