//! Expressions: names, operators and conditionals.

use super::fold::{self, truth_of};
use crate::check::advice::errors::{error, mismatch};
use crate::check::builtins::function_usage;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::reads::Sight;
use crate::check::state::symbols::Global;
use crate::check::types::join;
use crate::source::Span;
use crate::syntax::{ast, number_value};
use crate::system::{Binary, Compare, Expr, ExprKind, Type, Unary};

impl Checker<'_> {
    pub fn expr(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.spend(1, expr.span)?;
        self.descend(1, expr.span)?;
        self.depth += 1;
        let checked = self.node(expr);
        self.depth -= 1;
        let checked = checked?;
        self.spend(checked.ty.height(), expr.span)?;
        Some(checked)
    }

    fn node(&mut self, expr: &ast::Expr) -> Option<Expr> {
        let span = expr.span;
        match &expr.kind {
            ast::ExprKind::Number(text) => {
                self.spend(text.len() / 16, span)?;
                self.constant(number_value(text)?, span)
            }
            ast::ExprKind::Bool(truth) => Some(fold::boolean(*truth, span)),
            ast::ExprKind::Name(name) => self.name(name),
            ast::ExprKind::Call(name, args) => self.call(name, args, span),
            ast::ExprKind::Weighted(name, _) => self.misplaced_weights(name),
            ast::ExprKind::Index(collection, index) => self.entry(collection, index, span),
            ast::ExprKind::Brackets(entries) => self.brackets(entries, span),
            ast::ExprKind::Tuple(parts) => self.tuple(parts, span),
            ast::ExprKind::Neg(operand) => {
                self.number(operand).and_then(|operand| self.unary(Unary::Neg, operand, span))
            }
            ast::ExprKind::Not(operand) => self.condition(operand).map(|operand| fold::not(operand, span)),
            ast::ExprKind::Sum(terms) => {
                self.each(terms, Self::number).and_then(|terms| self.sum(terms, span))
            }
            ast::ExprKind::Binary(operator, a, b) => self.operation(*operator, a, b, span),
            ast::ExprKind::Compare(first, rest) => self.comparisons(first, rest, span),
            ast::ExprKind::And(operands) => self.connective(false, operands, span),
            ast::ExprKind::Or(operands) => self.connective(true, operands, span),
            ast::ExprKind::If(condition, yes, no) => self.conditional(condition, yes, no, span),
            ast::ExprKind::Over(over) => self.over(over, span),
        }
    }

    pub fn name(&mut self, name: &ast::Name) -> Option<Expr> {
        let span = name.span;
        if let Some((local, bound)) = self.frame.get(&name.text).cloned() {
            let value = self.local(local, span);
            self.note_use(span, bound, value.as_ref().map(|value| &value.ty));
            return value;
        }
        if self.frame.observed.is_some() && self.series.contains_key(&name.text) {
            return self.observed_value(name);
        }
        let (kind, ty) = match self.global(&name.text) {
            Some(Global::Variant(of, position)) => {
                (ExprKind::Number(position.into()), &Some(Type::Enum(self.enums[of].0.clone())))
            }
            Some(Global::Def(def)) => return self.call_def(def, name, &[], span),
            Some(_) if self.declaring => {
                let message = format!("`{}` is not a constant", name.text);
                let help = "sizes and constants are built from `const`s, which `--param` can override too";
                return self.fail(error(
                    "not_constant",
                    message,
                    span,
                    "only a constant can stand here",
                    help,
                ));
            }
            Some(Global::Param(param)) => {
                self.frame.reads.note(Sight::Params, span);
                (ExprKind::Param(param), &self.params[param].ty)
            }
            Some(Global::Var(var)) => {
                self.frame.reads.note_var(var, span);
                (ExprKind::Var(var), &self.vars[var].ty)
            }
            None => return self.unknown_value(name),
        };
        let ty = ty.clone();
        self.note_use(span, self.globals[&name.text].1, None);
        Some(Expr { kind, ty: ty?, span })
    }

    pub fn local(&mut self, local: Local, span: Span) -> Option<Expr> {
        match local {
            Local::Number(value) => self.constant(value, span),
            Local::Bool(truth) => Some(fold::boolean(truth, span)),
            Local::Slot(slot, ty) => Some(Expr { kind: ExprKind::Local(slot), ty, span }),
            Local::Variant(position, ty) => Some(Expr { kind: ExprKind::Number(position), ty, span }),
            Local::Table(entries, ty) => Some(Expr { kind: ExprKind::Table(entries.0), ty, span }),
            Local::Field(slot, types, position) => {
                self.spend(types.len(), span)?;
                let tuple = Expr { kind: ExprKind::Local(slot), ty: Type::Tuple(types.to_vec()), span };
                Some(Expr {
                    kind: ExprKind::Field(tuple.into(), position),
                    ty: types[position].clone(),
                    span,
                })
            }
            Local::Unknown => None,
        }
    }

    pub fn unknown_value<T>(&mut self, name: &ast::Name) -> Option<T> {
        let word = &*name.text;
        let (kind, help) = if self.families.contains_key(word) {
            ("a procedure", format!("`count({word})` and `next({word})` tell of its pending events"))
        } else if self.series.contains_key(word) {
            ("a series", format!("only a claim names it, as in `claim mean({word}) <= ?;`"))
        } else if self.subroutines.contains_key(word) {
            ("a `fn`", "a `fn` is a statement and returns nothing; a `def` names an expression".to_owned())
        } else if self.dists.contains_key(word) {
            ("a distribution", format!("sample it first, as in `let y ~ {word};`, and then use `y`"))
        } else if self.enums.contains_key(word) {
            ("a type", "write one of its values, without the name of the type".to_owned())
        } else if self.globals.contains_key(word) {
            ("declared in the certificate", "a model cannot see it there: move it to the model".to_owned())
        } else if let Some(usage) = function_usage(word) {
            ("a function", format!("write `{usage}`, or declare a variable of this name"))
        } else {
            let help = match word {
                "V" | "U" | "W" => "a witness cannot name another: put the shared part in a `def`",
                "r" => "`r` is known only in `H(r)`, `d(r)` and `eps(r)`",
                "e" => "the exponential function is written `exp(x)`",
                _ => "declare it with `param`, `const`, `var`, `def` or `let`",
            };
            return self.unknown(
                "name",
                name,
                |this| this.frame.names().chain(this.global_names()).chain(["true", "false"]).collect(),
                help,
            );
        };
        self.fail(error(
            "not_a_value",
            format!("`{word}` is {kind}, and has no value here"),
            name.span,
            "not a value",
            help,
        ))
    }

    fn entry(&mut self, collection: &ast::Expr, index: &ast::Expr, span: Span) -> Option<Expr> {
        let collection = self.expr(collection);
        let (index, ty) = self.index(collection.as_ref().map(|of| (&of.ty, of.span)), index)?;
        self.select(collection?, index, ty, span)
    }

    /// An index into a collection of this type and place, and the type of the entries.
    pub fn index(&mut self, collection: Option<(&Type, Span)>, index: &ast::Expr) -> Option<(Expr, Type)> {
        match collection {
            Some((Type::Array(entry, _), _)) => Some((self.integer(index)?, (**entry).clone())),
            Some((Type::Map(key, entry), _)) => Some((self.typed(index, key)?, (**entry).clone())),
            Some((other, span)) => {
                let help = match other {
                    Type::Queue(_) => "a queue shows only its length, `len(q)`, and its front, `front(q)`",
                    _ => "a product with an indicator needs its `*`, as in `x * [c]`",
                };
                self.fail(mismatch("an array or a map", other, span, help))
            }
            None => self.expr(index).and(None),
        }
    }

    fn operation(
        &mut self,
        operator: ast::Operator,
        a: &ast::Expr,
        b: &ast::Expr,
        span: Span,
    ) -> Option<Expr> {
        let operator = match operator {
            ast::Operator::Mul => Binary::Mul,
            ast::Operator::Div => Binary::Div,
            ast::Operator::Mod => Binary::Mod,
            ast::Operator::Pow => Binary::Pow,
        };
        let (a, b) = (self.number(a), self.number(b));
        self.binary(operator, a?, b?, span)
    }

    fn comparisons(
        &mut self,
        first: &ast::Expr,
        rest: &[(ast::Relation, ast::Expr)],
        span: Span,
    ) -> Option<Expr> {
        let lefts = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        let links =
            self.each(lefts.zip(rest), |this, (a, (relation, b))| this.comparison(*relation, a, b))?;
        Some(fold::junction(false, links, span))
    }

    fn comparison(&mut self, relation: ast::Relation, a: &ast::Expr, b: &ast::Expr) -> Option<Expr> {
        let relation = comparison_of(relation);
        let (left, right) = (self.expr(a), self.expr(b));
        let (left, right) = (left?, right?);
        let is_equality = matches!(relation, Compare::Eq | Compare::Ne);
        if is_equality && matches!(left.ty, Type::Enum(_)) {
            self.admit(&right.ty, &left.ty, b.span)?;
        } else if !(is_equality && left.ty == Type::Bool && right.ty == Type::Bool) {
            self.admit(&left.ty, &Type::Real, a.span)?;
            self.admit(&right.ty, &Type::Real, b.span)?;
        }
        Some(fold::compare(relation, left, right, a.span.to(b.span)))
    }

    /// `||` if `decisive` is true, and otherwise `&&`.
    fn connective(&mut self, decisive: bool, operands: &[ast::Expr], span: Span) -> Option<Expr> {
        let (mut read, mut decided) = (Vec::new(), false);
        for operand in operands {
            let operand = self.dead_if(decided, |this| this.condition(operand));
            if !decided {
                decided = operand.as_ref().and_then(truth_of) == Some(decisive);
                read.push(operand);
            }
        }
        Some(fold::junction(decisive, read.into_iter().collect::<Option<_>>()?, span))
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr,
        yes: &ast::Expr,
        no: &ast::Expr,
        span: Span,
    ) -> Option<Expr> {
        let condition = self.condition(condition);
        let known = condition.as_ref().and_then(truth_of);
        let yes = self.dead_if(known == Some(false), |this| this.expr(yes));
        let no = self.dead_if(known == Some(true), |this| this.expr(no));
        let ty = yes.as_ref().zip(no.as_ref()).and_then(|(yes, no)| {
            join(&yes.ty, &no.ty).or_else(|| {
                let error = mismatch(
                    &format!("`{}`", yes.ty),
                    &no.ty,
                    no.span,
                    "both branches of an `if` need one type",
                );
                self.fail(error.label(yes.span, "the other branch"))
            })
        });
        match known {
            Some(true) => yes,
            Some(false) => no,
            None => {
                Some(Expr { kind: ExprKind::If(condition?.into(), yes?.into(), no?.into()), ty: ty?, span })
            }
        }
    }
}

pub fn comparison_of(relation: ast::Relation) -> Compare {
    match relation {
        ast::Relation::Eq => Compare::Eq,
        ast::Relation::Ne => Compare::Ne,
        ast::Relation::Lt => Compare::Lt,
        ast::Relation::Le => Compare::Le,
        ast::Relation::Gt => Compare::Gt,
        ast::Relation::Ge => Compare::Ge,
    }
}
