//! Tables, which are constant arrays, and the other meaning of brackets.

use super::fold::value_of;
use crate::check::advice::errors::{error, mismatch};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::types::join;
use crate::source::{Span, limits};
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, Type, Unary};

impl Checker<'_> {
    /// One condition in brackets is 1 or 0. Anything else is a table.
    pub fn brackets(&mut self, written: &[ast::Expr], span: Span) -> Option<Expr> {
        let mut entries = self.each(written, Self::expr)?;
        if let [only] = &entries[..]
            && (only.ty == Type::Bool || (Local::constant(only).is_none() && !self.dead))
        {
            self.admit(&only.ty, &Type::Bool, only.span)?;
            return self.unary(Unary::Indicator, entries.pop()?, span);
        }
        if let Some(unknown) = entries.iter().find(|entry| Local::constant(entry).is_none()) {
            let help =
                "a table holds exact constants; for unknown ones, declare an array: `param mu: real[2];`";
            let message = "an entry of this table is not constant";
            return self.fail_if_live(error("list", message, unknown.span, "not a known value", help));
        }
        let ty = Type::Array(self.common_type(&entries)?.into(), entries.len());
        if ty.cells().1 > limits::ARRAY {
            let error = limits::exceeded("array", "this table is too large", span, limits::ARRAY, "entries");
            return self.fail(error.help("give a formula for most of its entries"));
        }
        Some(Expr { kind: ExprKind::Table(entries.into()), ty, span })
    }

    fn common_type(&mut self, entries: &[Expr]) -> Option<Type> {
        entries.iter().try_fold(entries.first()?.ty.clone(), |ty, entry| {
            join(&ty, &entry.ty).or_else(|| {
                let help = "the entries of a table have one type, and its rows one length";
                self.fail(mismatch(&format!("`{ty}`"), &entry.ty, entry.span, help))
            })
        })
    }

    /// The entry, of type `ty`, of an array or a map. That of a table at a constant index is a constant.
    pub fn select(&mut self, collection: Expr, index: Expr, ty: Type, span: Span) -> Option<Expr> {
        let position = value_of(&index).and_then(|index| usize::try_from(index.numerator()).ok());
        if let (ExprKind::Table(entries), Some(position)) = (&collection.kind, position)
            && let Some(entry) = entries.get(position)
        {
            return self.local(Local::constant(entry)?, span);
        }
        Some(Expr { kind: ExprKind::Index(collection.into(), index.into()), ty, span })
    }
}
