//! Calls of the built-in functions.

use super::fold::value_of;
use crate::check::advice::errors::{arity, error, mismatch};
use crate::check::builtins::{FUNCTIONS, distribution_usage, function_usage, name_in};
use crate::check::state::checker::Checker;
use crate::check::state::reads::Sight;
use crate::check::state::symbols::Global;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, Type, Unary};

/// Whether an array is there in every state, so that nothing is lost if it is not read.
fn is_always_defined(array: &Expr) -> bool {
    match &array.kind {
        ExprKind::Var(_) | ExprKind::Param(_) | ExprKind::Local(_) | ExprKind::Table(_) => true,
        ExprKind::Index(outer, index) => {
            let position = value_of(index).and_then(|index| usize::try_from(index.numerator()).ok());
            let is_inside = matches!((&outer.ty, position), (Type::Array(_, size), Some(at)) if at < *size);
            is_inside && is_always_defined(outer)
        }
        _ => false,
    }
}

impl Checker<'_> {
    /// A `def` hides the built-in function of its name, but only in the calls that fit the `def`.
    pub fn call(&mut self, name: &ast::Name, args: &[ast::Expr], span: Span) -> Option<Expr> {
        if let Some(Global::Def(def)) = self.global(&name.text) {
            let fits = self.defs.declared[def].params.len() == args.len()
                && !args.first().is_some_and(|first| self.names_procedure(first));
            if fits || function_usage(&name.text).is_none() {
                return self.call_def(def, name, args, span);
            }
        }
        let function = match (&*name.text, args) {
            ("abs", [_]) => Unary::Abs,
            ("floor", [_]) => Unary::Floor,
            ("ceil", [_]) => Unary::Ceil,
            ("sqrt", [_]) => Unary::Sqrt,
            ("exp", [_]) => Unary::Exp,
            ("ln", [_]) => Unary::Ln,
            ("normal_cdf", [_]) => Unary::NormalCdf,
            ("normal_pdf", [_]) => Unary::NormalPdf,
            ("len", [collection]) => return self.length(collection, span),
            ("front", [queue]) => return self.front(queue, span),
            (word @ ("min" | "max"), [_, _, ..]) => {
                let operands = self.each(args, |this, arg| Some((None, this.number(arg)?)))?;
                return self.extreme(word == "min", operands, span);
            }
            (word @ ("now" | "peek"), []) => {
                self.frame.reads.note(Sight::Schedule, span);
                if word == "peek" {
                    self.note_timing(None, span);
                }
                return Some(Expr {
                    kind: if word == "now" { ExprKind::Now } else { ExprKind::Peek },
                    ty: Type::Real,
                    span,
                });
            }
            ("old", [operand]) => {
                self.frame.reads.note(Sight::Old, span);
                let operand = self.expr(operand)?;
                return Some(Expr { ty: operand.ty.clone(), kind: ExprKind::Old(operand.into()), span });
            }
            ("count" | "rate" | "next", [_]) | ("before", [_, _]) => {
                return self.observer(&name.text, args, span);
            }
            _ => return self.bad_call(name, args),
        };
        let operand = self.number(&args[0])?;
        self.unary(function, operand, span)
    }

    fn length(&mut self, collection: &ast::Expr, span: Span) -> Option<Expr> {
        let collection = self.expr(collection)?;
        let help = "`len` measures a queue, or an array that is named alone or at a constant index";
        match &collection.ty {
            Type::Queue(_) => self.unary(Unary::Len, collection, span),
            Type::Array(_, size) if is_always_defined(&collection) => self.constant((*size).into(), span),
            Type::Array(..) => self.fail_if_live(mismatch("a queue", &collection.ty, collection.span, help)),
            other => self.fail(mismatch("a queue", other, collection.span, help)),
        }
    }

    pub fn bad_call<T>(&mut self, name: &ast::Name, args: &[ast::Expr]) -> Option<T> {
        let word = &*name.text;
        if let Some(usage) = function_usage(word) {
            return self.fail(arity(name, args, usage));
        }
        if let Some(usage) = distribution_usage(word) {
            let help = format!("sample it first, as in `let y ~ {usage};`, and then use `y`");
            let message = "a distribution stands only after `~`, or last in `post`";
            return self.fail(error("distribution", message, name.span, "a distribution", help));
        }
        if self.frame.get(word).is_some() || self.global(word).is_some() {
            let help = format!("an entry is written `{word}[i]`, and a product `{word} * (...)`");
            return self.fail(error(
                "not_a_function",
                format!("`{word}` is not a function"),
                name.span,
                "called here",
                help,
            ));
        }
        if self.families.contains_key(word)
            || self.subroutines.contains_key(word)
            || self.globals.contains_key(word)
        {
            return self.unknown_value(name);
        }
        let help = "define it, as in `def f(x) = ...;`";
        self.unknown(
            "function",
            name,
            |this| FUNCTIONS.iter().map(|(usage, _)| name_in(usage)).chain(this.global_names()).collect(),
            help,
        )
    }
}
