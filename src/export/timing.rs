//! An exponential delay can become a source only if nothing reads when it ends, or that it is no source.

use super::{Result, refusal};
use crate::source::Span;
use crate::system::{
    Amount, Clause, Distribution, Expr, ExprKind, FamilyId, Measure, Observer, Pending, StmtKind, System,
};

/// A place that reads the timing of a family. `peek()` reads that of all, and names none.
type Reader = (Option<FamilyId>, Span);

/// Looks at the model and the measures. Witnesses do not matter to a chain.
pub fn check(system: &System) -> Result<()> {
    let (model, certificate) = (&system.model, &system.certificate);
    let measured = certificate.claims.iter().flat_map(|claim| on_states(&claim.measure));
    let mut open: Vec<&Expr> = measured.chain(&certificate.goal).map(|clause| &clause.expr).collect();
    let (mut posts, mut readers) = (Vec::new(), Vec::new());
    for statement in model.procs.iter().chain([&model.start]).flat_map(|proc| proc.statements()) {
        open.extend(statement.operands());
        match &statement.kind {
            StmtKind::Post { target, delay, .. } if matches!(delay.distribution, Distribution::Exp(_)) => {
                posts.push((target.family, delay.span));
            }
            StmtKind::Cancel(pending) => readers.extend(due_times(pending, statement.span)),
            _ => {}
        }
    }
    let mut is_def_seen = vec![false; model.defs.len()];
    while let Some(expr) = open.pop() {
        open.extend(expr.operands());
        match &expr.kind {
            ExprKind::Call(def, _) if !is_def_seen[*def] => {
                is_def_seen[*def] = true;
                open.push(&model.defs[*def].body.expr);
            }
            ExprKind::Peek => readers.push((None, expr.span)),
            ExprKind::Observe(Observer::Rate(target) | Observer::Next(target)) => {
                readers.push((Some(target.family), expr.span));
            }
            ExprKind::Observe(Observer::Before(first, second)) => {
                readers.extend([first, second].map(|target| (Some(target.family), expr.span)));
            }
            ExprKind::Observe(Observer::Over(_, pending)) => readers.extend(due_times(pending, expr.span)),
            _ => {}
        }
    }
    for (family, reader) in readers {
        if let Some((_, post)) = posts.iter().find(|(posted, _)| family.is_none_or(|it| it == *posted)) {
            let help = "a chain keeps no due times, and holds such an event as a source: use `post_rate`";
            let error = refusal("this reads the timing of an exponential delay", reader, help);
            return Err(error.label(*post, "the delay").into());
        }
    }
    Ok(())
}

fn due_times(pending: &Pending, span: Span) -> Option<Reader> {
    pending.time.map(|_| (Some(pending.target.family), span))
}

/// The clauses of a measure that may read the state.
fn on_states(measure: &Measure) -> Vec<&Clause> {
    match measure {
        Measure::Average(value) | Measure::Diverges(value) | Measure::At { value, .. } => vec![value],
        Measure::Mean(..) | Measure::Quantile(..) | Measure::Frequency(_) => Vec::new(),
        Measure::Probability(event, horizon) => horizon.before.iter().chain([event]).collect(),
        Measure::Total { amount: Amount::Integral(value) | Amount::Observed(_, value), until } => {
            vec![value, until]
        }
        Measure::TotalWithin { amount: Amount::Integral(value) | Amount::Observed(_, value), .. } => {
            vec![value]
        }
    }
}
