//! The entries of queues: tuples, the names that take them apart, `front`, `remove`, and sums over a queue.

use std::rc::Rc;

use crate::check::advice::errors::{decimal_comma, error, mismatch};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::reads::Sight;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Entries, Expr, ExprKind, Quantifier, Slot, StmtKind, Type, Unary};

impl Checker<'_> {
    pub fn tuple(&mut self, written: &[ast::Expr], span: Span) -> Option<Expr> {
        let parts = self.each(written, |this, part| {
            let part = this.expr(part)?;
            this.component(&part.ty, part.span)?;
            Some(part)
        })?;
        let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
        Some(Expr { kind: ExprKind::Tuple(parts), ty, span })
    }

    /// Fails unless a tuple can hold a value of this type.
    pub fn component(&mut self, ty: &Type, span: Span) -> Option<()> {
        let help = "a tuple holds numbers, booleans and values of an `enum`";
        if ty.is_scalar() { Some(()) } else { self.fail(mismatch("a single value", ty, span, help)) }
    }

    /// Fails on `(0,5)` where no tuple is wanted.
    pub fn refuse_decimal_comma(&mut self, written: &ast::Expr) -> Option<()> {
        let ast::ExprKind::Tuple(parts) = &written.kind else { return Some(()) };
        decimal_comma(parts).map_or(Some(()), |error| self.fail(error))
    }

    /// Gives a value a new slot. One name stands for the value, and several for its components.
    pub fn bind_entry(&mut self, names: &[ast::Name], ty: Option<Type>) -> Option<Slot> {
        if let [name] = names {
            return Some(self.frame.bind_slot(name, ty));
        }
        self.check_distinct(names);
        let types: Option<Rc<[Type]>> = match ty {
            Some(Type::Tuple(types)) if types.len() == names.len() => Some(types.into()),
            Some(other) => {
                let message = format!("{} names cannot take apart a value of type `{other}`", names.len());
                let span = names[0].span.to(names[names.len() - 1].span);
                let help = "write one name for each component, and `_` for one that is not needed";
                self.fail(error("pattern", message, span, "these names", help))
            }
            None => None,
        };
        let slot = self.frame.slot();
        for (position, name) in names.iter().enumerate() {
            let field = types.clone().map(|types| Local::Field(slot, types, position));
            self.frame.bind(name, field.unwrap_or(Local::Unknown));
        }
        types.map(|_| slot)
    }

    /// The type of the entries of what has type `ty` and stands at `span`.
    pub fn entry_type(&mut self, ty: &Type, span: Span) -> Option<Type> {
        let help = match ty {
            Type::Queue(entry) => return Some((**entry).clone()),
            Type::Array(..) => "an array's entries are `a[i]`, for `i in 0..len(a)`",
            _ => "a queue is declared as in `var q: queue<nat>;`, and a range is written `0..n`",
        };
        self.fail(mismatch("a queue", ty, span, help))
    }

    pub fn front(&mut self, queue: &ast::Expr, span: Span) -> Option<Expr> {
        let queue = self.expr(queue)?;
        let ty = self.entry_type(&queue.ty, queue.span)?;
        Some(Expr { kind: ExprKind::Unary(Unary::Front, queue.into()), ty, span })
    }

    pub fn remove(&mut self, names: &[ast::Name], queue: &ast::Place, test: &ast::Expr) -> Option<StmtKind> {
        let (queue, ty) = self.queue(queue).unzip();
        let (entry, condition) = self.scoped(|this| this.bind_entry(names, ty).zip(this.condition(test)))?;
        Some(StmtKind::Remove { queue: queue?, entry, condition })
    }

    pub fn over_queue(
        &mut self,
        quantifier: Quantifier,
        over: &ast::Over,
        names: &[ast::Name],
        queue: &ast::Expr,
        span: Span,
    ) -> Option<Expr> {
        let queue = self.expr(queue)?;
        let ty = self.entry_type(&queue.ty, queue.span)?;
        self.frame.reads.note(Sight::Aggregates, span);
        let (entry, (filter, body)) =
            self.scoped(|this| this.bind_entry(names, Some(ty)).zip(this.filter_and_body(quantifier, over)))?;
        let ty = body.ty.clone();
        Some(Expr {
            kind: ExprKind::OverQueue(quantifier, Entries { queue, entry, filter, body }.into()),
            ty,
            span,
        })
    }
}
