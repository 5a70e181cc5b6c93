//! Constant ranges, and the unrolling of `sum`, `all`, `any`, `min` and `max` over them.

use std::ops::Range;

use dashu_int::IBig;

use super::fold::{self, truth_of, value_of};
use crate::check::advice::errors::error;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::types::widest;
use crate::number::Rat;
use crate::source::{Span, limits};
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, Quantifier, Type};

/// The values of a range's body, each with its filter unless that is known to hold.
type Operands = Vec<(Option<Expr>, Expr)>;

impl Checker<'_> {
    pub fn whole_constant(&mut self, expr: &ast::Expr, what: &str) -> Option<IBig> {
        let checked = self.integer(expr)?;
        let Some(value) = value_of(&checked) else {
            let help = "build it from numbers, `const`s and loop indices; `--param` can override a `const`";
            return self.fail_if_live(error(
                "not_constant",
                format!("{what} must be constant"),
                expr.span,
                "not a known integer",
                help,
            ));
        };
        Some(value.numerator().clone())
    }

    pub fn range(&mut self, range: &ast::Range) -> Option<Range<i64>> {
        let what = "the bound of a range";
        let (start, end) =
            self.whole_constant(&range.start, what).zip(self.whole_constant(&range.end, what))?;
        let span = range.start.span.to(range.end.span);
        if &end - &start > limits::RANGE.into() {
            let error = limits::exceeded("range", "this range is too long", span, limits::RANGE, "values");
            return self.fail_if_live(
                error.help(
                    "ranges are unrolled; a procedure that posts itself can repeat any number of times",
                ),
            );
        }
        match (i32::try_from(start), i32::try_from(end)) {
            (Ok(start), Ok(end)) => Some(start.into()..end.into()),
            _ => {
                let error = limits::exceeded(
                    "range",
                    "a bound of this range is too large",
                    span,
                    i32::MAX as usize,
                    "in size",
                );
                self.fail_if_live(error.help("count from 0, and add the offset where the index is used"))
            }
        }
    }

    /// Runs `body` with `name` bound to each value of the range, until it gives false or meets an error.
    /// Where there is no value to run it for, it runs once as dead code.
    pub fn unroll(
        &mut self,
        name: &ast::Name,
        range: Option<Range<i64>>,
        mut body: impl FnMut(&mut Self) -> Option<bool>,
    ) -> Option<()> {
        let Some(values) = range.clone().filter(|values| !values.is_empty() && !self.dead) else {
            let checked = self.dead_if(true, |this| {
                this.scoped(|this| {
                    this.frame.bind(name, Local::Slot(0, Type::Nat));
                    body(this)
                })
            });
            return range.filter(|_| checked.is_some() || !self.dead).map(drop);
        };
        let errors = self.errors;
        for value in values {
            self.spend(1, name.span)?;
            let goes_on = self.scoped(|this| {
                this.frame.bind(name, Local::Number(value.into()));
                body(this)
            })?;
            if !goes_on {
                break;
            }
            if self.errors > errors {
                return None;
            }
        }
        Some(())
    }

    pub fn over(&mut self, over: &ast::Over, span: Span) -> Option<Expr> {
        let function = &*over.function.text;
        let quantifier = match function {
            "sum" => Some(Quantifier::Sum),
            "all" => Some(Quantifier::All),
            "any" => Some(Quantifier::Any),
            "min" | "max" => None,
            _ => {
                let help = "`for` stands in `sum`, `all`, `any`, `min` and `max`";
                return self.unknown(
                    "function over a range",
                    &over.function,
                    |_| vec!["sum", "all", "any", "min", "max"],
                    help,
                );
            }
        };
        let (name, range) = match (&over.binder, quantifier) {
            (ast::Binder::Range(name, range), _) => (name, range),
            (ast::Binder::Pending(pattern, time), Some(quantifier)) => {
                return self.over_pending(quantifier, over, pattern, time.as_ref(), span);
            }
            (ast::Binder::Entries(names, queue), Some(quantifier)) => {
                return self.over_queue(quantifier, over, names, queue, span);
            }
            (_, None) => {
                let message = format!("`{function}` ranges neither over pending events nor over a queue");
                let help = "`next(P)` is the earliest time; state another bound with `all(... for P(a) @ t)`";
                return self.fail(error(
                    "pending",
                    message,
                    over.function.span,
                    "only `sum`, `all` and `any` do",
                    help,
                ));
            }
        };
        let decisive = match quantifier {
            Some(Quantifier::All) => Some(false),
            Some(Quantifier::Any) => Some(true),
            _ => None,
        };
        let operands = self.operands(over, name, range, decisive)?;
        match (decisive, quantifier) {
            (Some(decisive), _) => {
                let guarded = operands.into_iter().map(|(filter, value)| match filter {
                    Some(filter) if decisive => fold::junction(false, vec![filter, value], span),
                    Some(filter) => fold::junction(true, vec![fold::not(filter, span), value], span),
                    None => value,
                });
                Some(fold::junction(decisive, guarded.collect(), span))
            }
            (None, Some(_)) => {
                let zero = self.constant(Rat::ZERO, span)?;
                let terms = operands.into_iter().map(|(filter, value)| match filter {
                    Some(filter) => {
                        let (ty, span) = (widest([&value.ty]), value.span);
                        Expr {
                            kind: ExprKind::If(filter.into(), value.into(), zero.clone().into()),
                            ty,
                            span,
                        }
                    }
                    None => value,
                });
                self.sum(terms.collect(), span)
            }
            (None, None) => self.extreme(function == "min", operands, span),
        }
    }

    /// With `decisive`, the body is a condition, and nothing is read after a value that is known to be that.
    fn operands(
        &mut self,
        over: &ast::Over,
        name: &ast::Name,
        range: &ast::Range,
        decisive: Option<bool>,
    ) -> Option<Operands> {
        let ty = if decisive.is_some() { Type::Bool } else { Type::Real };
        let (range, was_dead) = (self.range(range), self.dead);
        let (mut operands, mut body_is_checked) = (Vec::new(), false);
        self.unroll(name, range, |this| {
            let filter = over.filter.as_ref().map(|filter| this.condition(filter));
            let known = filter.as_ref().map_or(Some(true), |filter| truth_of(filter.as_ref()?));
            if known == Some(false) {
                if !std::mem::replace(&mut body_is_checked, true) {
                    this.dead_if(true, |this| this.typed(&over.body, &ty));
                }
                return Some(true);
            }
            let value = this.typed(&over.body, &ty)?;
            let filter = if known.is_some() { None } else { Some(filter??) };
            let decides = filter.is_none() && decisive.is_some() && truth_of(&value) == decisive;
            if this.dead == was_dead {
                operands.push((filter, value));
            }
            Some(!decides)
        })?;
        Some(operands)
    }
}
