//! What certificates see of the event queue: `count`, `rate`, `next`, `before`, and `sum`, `all` and `any`
//! over pending events.

use super::checker::{Checker, arity, error};
use super::declare::Global;
use super::fold::value_of;
use super::reads::Sight;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, FamilyId, Observer, Pending, Quantifier, Target, Type};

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
        self.frame.reads.note(Sight::Events, span);
        let mut targets = self.each(args, Self::target)?.into_iter();
        let first = targets.next()?;
        let (observer, ty) = match function {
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

    /// A name in the place of a family's index selects a member if it is a local or a `const`, as in
    /// `def load(i) = sum(s for Job(i, s))`. Any other name is bound.
    pub fn pattern<'p>(&mut self, pattern: &'p ast::Pattern) -> Option<Parts<'p>> {
        let family = self.family(&pattern.name)?;
        let declared = &self.families[family];
        let mut parts = Parts { family, selector: None, index: None, args: Vec::new() };
        let mut rest = pattern.args.as_slice();
        if let (Some(_), [first, others @ ..]) = (declared.index, rest) {
            let is_const = |name: &str| matches!(self.global(name), Some(Global::Def(def)) if self.defs.declared[def].is_const);
            let is_known = |name: &str| name != "_" && (self.frame.get(name).is_some() || is_const(name));
            match &first.kind {
                ast::ExprKind::Name(name) if !is_known(&name.text) => parts.index = Some(name),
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
        self.frame.reads.note(Sight::Events, span);
        let Parts { family, selector, index, args } = self.pattern(pattern)?;
        self.check_distinct(index.into_iter().chain(args.iter().copied()).chain(time));
        self.spend(self.families[family].weight(), span)?;
        let selector = selector.map(|selector| self.integer(selector));
        let member = selector.iter().flatten().find_map(value_of);
        // In dead code, an index is not known.
        let is_known = member.is_some() || selector.is_none() || !self.dead;
        if let (Some(time), Some(armed), true) = (time, self.families[family].armed_at(member), is_known) {
            let message = format!("`{}` can be a rate source, and a source has no time", pattern.name.text);
            let help = "leave out the `@`, or post it with `post(..., exp(rate))`";
            self.report(
                error("source_time", message, time.span, "no such time", help).label(armed, "armed here"),
            );
        }
        self.scoped(|this| {
            let declared = &this.families[family];
            let index_type = if declared.family.first_index < Some(0) { Type::Int } else { Type::Nat };
            let index = index.map(|name| this.frame.bind_slot(name, Some(index_type)));
            let args = args
                .iter()
                .zip(&declared.params)
                .map(|(name, (_, ty))| this.frame.bind_slot(name, ty.clone()));
            let args = args.collect();
            let time = time.map(|name| this.frame.bind_slot(name, Some(Type::Real)));
            let filter = over.filter.as_ref().map(|filter| this.condition(filter));
            let body = if quantifier == Quantifier::Sum {
                this.number(&over.body)
            } else {
                this.condition(&over.body)
            }?;
            let target = Target { family, index: present(selector)?.map(Box::new) };
            let (ty, filter) = (body.ty.clone(), present(filter)?);
            let pending = Pending { target, index, args, time, filter, body };
            Some(Expr { kind: ExprKind::Observe(Observer::Over(quantifier, pending.into())), ty, span })
        })
    }
}

/// An optional part, unless it is there and has failed.
fn present<T>(part: Option<Option<T>>) -> Option<Option<T>> {
    part.map_or(Some(None), |checked| checked.map(Some))
}
