//! Warnings of claims that mean something else than they seem to. Each names the form that says it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trend::Trends;
use crate::check::advice::errors::error;
use crate::check::state::checker::Checker;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, ItemKind, StmtKind};
use crate::system::{Amount, Claim, Clause, Measure};

impl Checker<'_> {
    pub fn warn_of_misreadings(&mut self, claims: &[Claim], items: &[&ast::Item]) {
        let mut trends = Trends::new(&self.defs.copies);
        let mut warnings = Vec::new();
        for claim in claims {
            for (condition, form) in conditions(&claim.measure) {
                if trends.of(&condition.expr).may_rise {
                    warnings.push(read_only_at_events(condition, form));
                }
            }
            if let Measure::Total { amount, .. } | Measure::TotalWithin { amount, .. } = &claim.measure
                && let Amount::Observed(series, value) = amount
                && let Some((name, _)) = self.series.get_index(*series)
                && let Some(record) = recorded_at_start(items, name)
            {
                warnings.push(omits_start(name, value, record));
            }
        }
        warnings.into_iter().for_each(|warning| self.warn(warning));
    }
}

/// The conditions that a measure reads only between events, each with the form that speaks of a time.
fn conditions(measure: &Measure) -> Vec<(&Clause, &'static str)> {
    match measure {
        Measure::Probability(event, horizon) => {
            let at = "for the state at a time, write `probability(a at T)`, and for a deadline `probability(a within T)`";
            let within =
                "for a deadline, write `probability(a within T)` or `probability(a before b within T)`";
            [(event, at)].into_iter().chain(horizon.before.as_ref().map(|other| (other, within))).collect()
        }
        Measure::Total { until, .. } => vec![(until, "for a total up to a time, write `total(e within T)`")],
        _ => Vec::new(),
    }
}

fn read_only_at_events(condition: &Clause, form: &str) -> Diagnostic {
    let message = "this condition can come true between two events, but it is read only at events";
    let help = format!("{form}; or let the model post an event for that moment");
    error(
        "clock_condition",
        message,
        condition.span,
        "the clock counts only once the next event has run",
        help,
    )
}

fn omits_start(series: &str, value: &Clause, record: Span) -> Diagnostic {
    let message = format!("this total leaves out what `p0` records of `{series}`");
    let help = "to count it, record it in a procedure `First`, and write `post(First, dirac(0));` in `p0`";
    error("total_omits_start", message, value.span, "counted from the first event on", help)
        .label(record, "`p0` records this")
}

/// A `record` of the series in `p0`, or in a `fn` that it leads to.
fn recorded_at_start(items: &[&ast::Item], series: &str) -> Option<Span> {
    let (mut blocks, mut subroutines) = (Vec::new(), FxHashMap::default());
    for item in items {
        match &item.kind {
            ItemKind::Proc(proc) if &*proc.name.text == "p0" => blocks.push(&proc.body),
            ItemKind::Fn(subroutine) => {
                subroutines.insert(&*subroutine.name.text, &subroutine.body);
            }
            _ => {}
        }
    }
    let mut called = FxHashSet::default();
    while let Some(block) = blocks.pop() {
        for stmt in block {
            match &stmt.kind {
                StmtKind::Record(name, _) if &*name.text == series => return Some(stmt.span),
                StmtKind::If(_, yes, no) | StmtKind::Prob(_, yes, no) => blocks.extend([yes, no]),
                StmtKind::For(_, _, body) => blocks.push(body),
                StmtKind::Call(name, _) if called.insert(&*name.text) => {
                    blocks.extend(subroutines.get(&*name.text));
                }
                _ => {}
            }
        }
    }
    None
}
