//! An exponential delay can become a source only if nothing reads when it ends, or that it is no source.

use super::{Result, refusal};
use crate::source::Span;
use crate::system::{
    Amount, Clause, Distribution, Expr, ExprKind, FamilyId, Measure, Observer, Pending, Place, Stmt,
    StmtKind, System, Target,
};

/// What the model and the measures post, and what they read of it. Witnesses do not matter to a chain.
struct Survey<'a> {
    system: &'a System,
    is_def_seen: Vec<bool>,
    exponential_posts: Vec<(FamilyId, Span)>,
    /// `peek()` reads every family, and names none.
    readers: Vec<(Option<FamilyId>, Span)>,
}

pub fn check(system: &System) -> Result<()> {
    let (model, certificate) = (&system.model, &system.certificate);
    let is_def_seen = vec![false; model.defs.len()];
    let mut survey = Survey { system, is_def_seen, exponential_posts: Vec::new(), readers: Vec::new() };
    for proc in model.procs.iter().chain([&model.start]) {
        survey.block(&proc.body);
    }
    let measured = certificate.claims.iter().flat_map(|claim| on_states(&claim.measure));
    survey.all(measured.chain(&certificate.goal).map(|clause| &clause.expr));
    for (family, reader) in survey.readers {
        let mut posts = survey.exponential_posts.iter();
        if let Some((_, post)) = posts.find(|(posted, _)| family.is_none_or(|family| family == *posted)) {
            let help =
                "a chain keeps no due times, and cannot tell such an event from a source: use `post_rate`";
            let error = refusal("this reads the timing of an exponential delay", reader, help);
            return Err(error.label(*post, "the delay").into());
        }
    }
    Ok(())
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

impl Survey<'_> {
    fn block(&mut self, block: &[Stmt]) {
        for statement in block {
            match &statement.kind {
                StmtKind::Assign(place, value) | StmtKind::Enqueue(place, value) => {
                    self.place(place);
                    self.expr(value);
                }
                StmtKind::Sample(place, draw) => {
                    self.place(place);
                    draw.distribution.map(|argument| self.expr(argument));
                }
                StmtKind::If(condition, yes, no) | StmtKind::Prob(_, condition, yes, no) => {
                    self.expr(condition);
                    self.block(yes);
                    self.block(no);
                }
                StmtKind::Dequeue { into, queue } => {
                    self.place(into);
                    self.place(queue);
                }
                StmtKind::Post { target, args, delay } => {
                    if matches!(delay.distribution, Distribution::Exp(_)) {
                        self.exponential_posts.push((target.family, delay.span));
                    }
                    self.all(args.iter().chain(target.index.as_deref()));
                    delay.distribution.map(|argument| self.expr(argument));
                }
                StmtKind::PostRate { target, args, rate } => {
                    self.all(args.iter().chain(target.index.as_deref()).chain([rate]));
                }
                StmtKind::Record(_, value) => self.expr(value),
                StmtKind::Cancel(pending) => self.pending(pending, statement.span),
                StmtKind::Remove { queue, condition, .. } => {
                    self.place(queue);
                    self.expr(condition);
                }
            }
        }
    }

    fn place(&mut self, place: &Place) {
        self.all(&place.path);
    }

    fn all<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) {
        parts.into_iter().for_each(|part| self.expr(part));
    }

    fn reads_timing(&mut self, target: &Target, span: Span) {
        self.readers.push((Some(target.family), span));
        self.all(target.index.as_deref());
    }

    fn pending(&mut self, pending: &Pending, span: Span) {
        self.readers.extend(pending.time.map(|_| (Some(pending.target.family), span)));
        self.all(pending.filter.iter().chain(pending.target.index.as_deref()).chain([&pending.body]));
    }

    fn expr(&mut self, expr: &Expr) {
        use ExprKind::*;
        match &expr.kind {
            Number(_) | Bool(_) | Param(_) | Var(_) | Local(_) | Now | Table(_) => {}
            Peek => self.readers.push((None, expr.span)),
            Observe(Observer::Count(target)) => self.all(target.index.as_deref()),
            Observe(Observer::Rate(target) | Observer::Next(target)) => self.reads_timing(target, expr.span),
            Observe(Observer::Before(first, second)) => {
                self.reads_timing(first, expr.span);
                self.reads_timing(second, expr.span);
            }
            Observe(Observer::Over(_, pending)) => self.pending(pending, expr.span),
            Call(def, args) => {
                self.all(args);
                if !std::mem::replace(&mut self.is_def_seen[*def], true) {
                    self.expr(&self.system.model.defs[*def].body.expr);
                }
            }
            Unary(_, a) | Field(a, _) | Old(a) => self.expr(a),
            Index(a, b) | Binary(_, a, b) | Compare(_, a, b) => self.all([&**a, b]),
            If(a, b, c) => self.all([&**a, b, c]),
            Sum(parts) | And(parts) | Or(parts) | Tuple(parts) => self.all(parts),
            Min(parts) | Max(parts) => {
                self.all(parts.iter().flat_map(|(filter, value)| filter.iter().chain([value])))
            }
            OverQueue(_, entries) => self.all(entries.filter.iter().chain([&entries.queue, &entries.body])),
        }
    }
}
