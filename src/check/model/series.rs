//! Series: the names that `record` brings about, and their use in a claim's measure.

use crate::check::advice::errors::{error, repeated};
use crate::check::state::checker::Checker;
use crate::number::Rat;
use crate::source::{File, Span};
use crate::syntax::ast::{self, ItemKind};
use crate::system::{Expr, ExprKind, SeriesId, StmtKind, Type, Unary};

impl Checker<'_> {
    /// Enters each series that the text records, so that which there are does not depend on constants.
    pub fn enter_series(&mut self, items: &[&ast::Item]) {
        for item in items {
            match &item.kind {
                ItemKind::Proc(ast::Proc { body, .. }) | ItemKind::Fn(ast::Subroutine { body, .. }) => {
                    self.enter_recorded(body);
                }
                _ => {}
            }
        }
    }

    fn enter_recorded(&mut self, block: &[ast::Stmt]) {
        for stmt in block {
            match &stmt.kind {
                ast::StmtKind::Record(name, _) if !self.series.contains_key(&name.text) => {
                    self.series.insert(name.text.clone(), name.span);
                    self.refuse_namesake(name, File::Model);
                }
                ast::StmtKind::If(_, yes, no) | ast::StmtKind::Prob(_, yes, no) => {
                    self.enter_recorded(yes);
                    self.enter_recorded(no);
                }
                ast::StmtKind::For(_, _, body) => self.enter_recorded(body),
                _ => {}
            }
        }
    }

    /// Fails if `file` gives the name of a series to something else.
    fn refuse_namesake(&mut self, name: &ast::Name, file: File) -> Option<()> {
        let namesake = self.globals.get(&name.text).map(|(_, declared)| *declared);
        let Some(declared) = namesake.filter(|declared| declared.file == file) else { return Some(()) };
        let help = "a series needs a name of its own: rename one of them";
        self.fail(repeated(&format!("the name `{}`", name.text), name.span, declared, help))
    }

    pub fn record(&mut self, name: &ast::Name, value: Option<&ast::Expr>) -> Option<StmtKind> {
        let value = match value {
            Some(value) => self.quantity(value),
            None => self.constant(Rat::ONE, name.span),
        };
        Some(StmtKind::Record(self.series_named(name)?, value?))
    }

    /// A number, or a condition as 1 or 0.
    pub fn quantity(&mut self, written: &ast::Expr) -> Option<Expr> {
        let value = self.expr(written)?;
        if value.ty == Type::Bool {
            return self.unary(Unary::Indicator, value, written.span);
        }
        self.admit(&value.ty, &Type::Real, written.span)?;
        Some(value)
    }

    pub fn series_named(&mut self, name: &ast::Name) -> Option<SeriesId> {
        if let Some((series, _, first)) = self.series.get_full(&name.text) {
            self.note_use(name.span, *first, None);
            return Some(series);
        }
        let help = format!("the model makes its observations with `record {} = e;`", name.text);
        if self.global(&name.text).is_some() {
            return self.no_series(name.span);
        }
        self.unknown("series", name, |this| this.series.keys().map(|name| &**name).collect(), &help)
    }

    pub fn no_series<T>(&mut self, span: Span) -> Option<T> {
        let help = "name what the model observes with `record s = e;`; `average(e)` is the mean over time";
        self.fail(error("series", "this measure is about a series", span, "this names none", help))
    }

    /// The name of a series, in a measure where it stands for the observed value.
    pub fn observed_value(&mut self, name: &ast::Name) -> Option<Expr> {
        self.refuse_namesake(name, File::Certs)?;
        let series = self.series_named(name)?;
        if self.frame.observed.replace(Some(series)).flatten().is_some_and(|first| first != series) {
            let help = "record the whole expression as a series of its own";
            return self.fail(error("series", "a measure is about one series", name.span, "a second", help));
        }
        Some(Expr { kind: ExprKind::Local(0), ty: Type::Real, span: name.span })
    }
}
