//! What an expression reads, even through `def`s.

use crate::source::Span;
use crate::system::VarId;

/// Each place that may read one of these may also read those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sight {
    Constants,
    Params,
    Variables,
    /// `now()`, `peek()`, `count` and `next`.
    Schedule,
    /// `rate`, `before`, and `sum`, `all` and `any` over a queue or over pending events.
    Aggregates,
    Old,
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The place in the expression at hand.
    pub span: Span,
    /// The same or, if that calls a `def`, the place where the reading happens in the end.
    pub origin: Span,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Reads {
    /// The first reading that needs the widest sight.
    pub widest: Option<(Sight, Reading)>,
    /// The variable that is declared last.
    pub last_var: Option<(VarId, Reading)>,
}

fn keep_greater<K: Ord + Copy>(known: &mut Option<(K, Reading)>, key: K, span: Span, origin: Span) {
    if known.is_none_or(|(known, _)| known < key) {
        *known = Some((key, Reading { span, origin }));
    }
}

impl Reads {
    pub fn note(&mut self, sight: Sight, span: Span) {
        keep_greater(&mut self.widest, sight, span, span);
    }

    pub fn note_var(&mut self, var: VarId, span: Span) {
        self.note(Sight::Variables, span);
        keep_greater(&mut self.last_var, var, span, span);
    }

    /// Adds what a `def` reads, which is called at `span`.
    pub fn note_call(&mut self, inner: &Reads, span: Span) {
        if let Some((sight, reading)) = inner.widest {
            keep_greater(&mut self.widest, sight, span, reading.origin);
        }
        if let Some((var, reading)) = inner.last_var {
            keep_greater(&mut self.last_var, var, span, reading.origin);
        }
    }
}
