//! Pending events: `count`, `rate`, `next` and `before`, `sum`, `all` and `any` over them, and `cancel`.

use super::fold::{self, value_of};
use crate::check::advice::errors::{arity, error};
use crate::check::state::checker::Checker;
use crate::check::state::reads::Sight;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, FamilyId, Observer, Pending, Quantifier, StmtKind, Target, Type};

/// The arguments of a pattern such as `P(i, a, b)`, by their roles.
pub struct Parts<'p> {
    pub family: FamilyId,
    /// The expression that selects one member of a family.
    pub selector: Option<&'p ast::Expr>,
    /// The name that receives a family's index.
    pub index: Option<&'p ast::Name>,
    /// The names that receive the other arguments: all of them, or none.
    pub args: Vec<&'p ast::Name>,
}

impl Checker<'_> {
    /// Whether an argument can only be meant as a procedure.
    pub fn names_procedure(&self, arg: &ast::Expr) -> bool {
        let (ast::ExprKind::Name(name) | ast::ExprKind::Call(name, _)) = &arg.kind else { return false };
        self.families.contains_key(&name.text)
            && self.frame.get(&name.text).is_none()
            && self.global(&name.text).is_none()
    }

    /// A call of `count`, `rate` or `next` with one argument, or of `before` with two.
    pub fn observer(&mut self, function: &str, args: &[ast::Expr], span: Span) -> Option<Expr> {
        let sight = if matches!(function, "count" | "next") { Sight::Schedule } else { Sight::Aggregates };
        self.frame.reads.note(sight, span);
        let targets = self.each(args, Self::target)?;
        // A witness may be any function of the state, so it may tell apart the sources that `memoryless` has made.
        let reads_timing = function != "count" && !(function == "rate" && self.frame.is_witness);
        for target in targets.iter().filter(|_| reads_timing) {
            self.note_timing(Some(target.family), span);
        }
        let mut targets = targets.into_iter();
        let first = targets.next()?;
        // A standing source lacks its rates only after an error, or in a size or a rate, which cannot ask this.
        let is_standing = self.families[first.family].rates.is_some();
        let (observer, ty) = match function {
            "count" if is_standing => return self.standing_count(first, span),
            "rate" if is_standing => return self.standing_total(first, span),
            "count" => (Observer::Count(first), Type::Nat),
            "rate" => (Observer::Rate(first), Type::Real),
            "next" => (Observer::Next(first), Type::Real),
            _ => (Observer::Before(first, targets.next()?), Type::Bool),
        };
        Some(Expr { kind: ExprKind::Observe(observer), ty, span })
    }

    fn target(&mut self, written: &ast::Expr) -> Option<Target> {
        let span = written.span;
        let (name, args) = match &written.kind {
            ast::ExprKind::Name(name) => (name, &[][..]),
            ast::ExprKind::Call(name, args) => (name, &args[..]),
            _ => {
                let help = "write its name, or `P(i)` for one member of a family";
                return self.fail(error("procedure", "expected a procedure", span, "not a procedure", help));
            }
        };
        let family = self.family(name)?;
        let index = match (args, self.families[family].index.is_some()) {
            ([], _) => None,
            ([index], true) => Some(self.integer(index)?.into()),
            (_, true) => return self.fail(arity(name, args, &format!("{}(i)", name.text))),
            (_, false) => {
                let help = format!(
                    "write `{0}` alone; `sum(1 for {0}(a) if a == ...)` counts by argument",
                    name.text
                );
                return self.fail(error(
                    "procedure",
                    format!("`{}` is not a family", name.text),
                    span,
                    "it has no index",
                    help,
                ));
            }
        };
        Some(Target { family, index })
    }

    /// A name in the place of a family's index selects a member if `selects` says so. Any other name is bound.
    pub fn pattern<'p>(
        &mut self,
        pattern: &'p ast::Pattern,
        selects: fn(&Self, &str) -> bool,
    ) -> Option<Parts<'p>> {
        let family = self.family(&pattern.name)?;
        let declared = &self.families[family];
        let mut parts = Parts { family, selector: None, index: None, args: Vec::new() };
        let mut rest = pattern.args.as_slice();
        if let (Some(_), [first, others @ ..]) = (declared.index, rest) {
            match &first.kind {
                ast::ExprKind::Name(name) if !selects(self, &name.text) => parts.index = Some(name),
                _ => parts.selector = Some(first),
            }
            rest = others;
        }
        if !rest.is_empty() && rest.len() != declared.params.len() {
            let usage = format!("{}({})", pattern.name.text, declared.param_names().join(", "));
            return self.fail(arity(&pattern.name, &pattern.args, &usage));
        }
        parts.args = self.each(rest, |this, arg| match &arg.kind {
            ast::ExprKind::Name(name) => Some(name),
            _ => {
                let help = "bind a name here, and test it afterwards, as in `for P(a) if a == 0`";
                this.fail(error("pattern", "expected a name for this argument", arg.span, "not a name", help))
            }
        })?;
        Some(parts)
    }

    pub fn over_pending(
        &mut self,
        quantifier: Quantifier,
        over: &ast::Over,
        pattern: &ast::Pattern,
        time: Option<&ast::Name>,
        span: Span,
    ) -> Option<Expr> {
        self.frame.reads.note(Sight::Aggregates, span);
        let (target, parts) = self.selection(pattern, time)?;
        if let Some(time) = time {
            self.note_timing(Some(target.family), time.span);
            self.refuse_time_of_source(&target, &pattern.name, time)?;
        }
        if self.families[target.family].rates.is_some() {
            return self.over_standing(quantifier, over, target, parts.index, span);
        }
        let pending = self.pending(target, &parts, time, |this| this.filter_and_body(quantifier, over))?;
        let ty = pending.body.ty.clone();
        Some(Expr { kind: ExprKind::Observe(Observer::Over(quantifier, pending.into())), ty, span })
    }

    pub fn cancel(&mut self, pattern: &ast::Pattern, condition: Option<&ast::Expr>) -> Option<StmtKind> {
        let (target, parts) = self.selection(pattern, None)?;
        self.refuse_standing(target.family, &pattern.name, "cancelled")?;
        for name in &parts.args {
            let is_local = &*name.text != "_" && self.frame.get(&name.text).is_some();
            if is_local || (condition.is_none() && self.is_in_sight(&name.text)) {
                let message = format!("`{}` is bound anew here, so it selects no event", name.text);
                let help = format!("bind a new name and test it, as in `cancel P(a) if a == {};`", name.text);
                let error = error("pattern", message, name.span, "this hides the other", help);
                if condition.is_none() { self.report(error) } else { self.warn(error) }
            }
        }
        let pending = self.pending(target, &parts, None, |this| match condition {
            Some(condition) => Some((None, this.condition(condition)?)),
            None => Some((None, fold::boolean(true, pattern.name.span))),
        })?;
        Some(StmtKind::Cancel(pending.into()))
    }

    /// The procedures that a pattern ranges over. In the place of a family's index, only a new name is bound.
    fn selection<'p>(
        &mut self,
        pattern: &'p ast::Pattern,
        time: Option<&ast::Name>,
    ) -> Option<(Target, Parts<'p>)> {
        let parts = self.pattern(pattern, Self::is_in_sight)?;
        self.check_distinct(parts.index.into_iter().chain(parts.args.iter().copied()).chain(time));
        self.spend(self.families[parts.family].weight(), pattern.name.span)?;
        let index = present(parts.selector.map(|selector| self.integer(selector)))?;
        Some((Target { family: parts.family, index: index.map(Box::new) }, parts))
    }

    fn refuse_time_of_source(&mut self, target: &Target, name: &ast::Name, time: &ast::Name) -> Option<()> {
        let member = target.index.as_deref().and_then(value_of);
        // In dead code, an index is not known.
        let is_known = member.is_some() || target.index.is_none() || !self.dead;
        if let Some(armed) = self.families[target.family].armed_at(member).filter(|_| is_known) {
            let message = format!("`{}` can be a rate source, and a source has no time", name.text);
            let help = "leave out the `@`, or post it with `post(..., exp(rate))`";
            let error = error("source_time", message, time.span, "no such time", help);
            return self.fail(error.label(armed, "armed here"));
        }
        Some(())
    }

    /// Binds the names of a pattern while `inner` gives the filter and the body.
    fn pending(
        &mut self,
        target: Target,
        parts: &Parts,
        time: Option<&ast::Name>,
        inner: impl FnOnce(&mut Self) -> Option<(Option<Expr>, Expr)>,
    ) -> Option<Pending> {
        self.scoped(|this| {
            let declared = &this.families[target.family];
            let index_type = if declared.family.first_index < Some(0) { Type::Int } else { Type::Nat };
            let index = parts.index.map(|name| this.frame.bind_slot(name, Some(index_type)));
            let args = parts.args.iter().zip(&declared.params);
            let args = args.map(|(name, (_, ty))| this.frame.bind_slot(name, ty.clone())).collect();
            let time = time.map(|name| this.frame.bind_slot(name, Some(Type::Real)));
            let (filter, body) = inner(this)?;
            Some(Pending { target, index, args, time, filter, body })
        })
    }

    pub fn filter_and_body(
        &mut self,
        quantifier: Quantifier,
        over: &ast::Over,
    ) -> Option<(Option<Expr>, Expr)> {
        let filter = present(over.filter.as_ref().map(|filter| self.condition(filter)));
        let ty = if quantifier == Quantifier::Sum { Type::Real } else { Type::Bool };
        filter.zip(self.typed(&over.body, &ty))
    }
}

/// An optional part, unless it is there and has failed.
fn present<T>(part: Option<Option<T>>) -> Option<Option<T>> {
    part.map_or(Some(None), |checked| checked.map(Some))
}
