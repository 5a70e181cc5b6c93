//! Calls of the built-in functions.

use super::checker::{Checker, arity, error};
use super::declare::Global;
use super::draws;
use super::reads::Sight;
use super::types::mismatch;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, Type, Unary};

/// How each function is called, and what it gives.
pub const FUNCTIONS: &[(&str, &str)] = &[
    ("min(a, b)", "The least of two or more numbers."),
    ("max(a, b)", "The greatest of two or more numbers."),
    ("abs(x)", "The absolute value."),
    ("floor(x)", "The greatest integer that is at most x."),
    ("ceil(x)", "The least integer that is at least x."),
    ("sqrt(x)", "The square root."),
    ("exp(x)", "The exponential function."),
    ("ln(x)", "The natural logarithm."),
    ("normal_cdf(x)", "The distribution function of the standard normal."),
    ("normal_pdf(x)", "The density of the standard normal."),
    ("len(q)", "The length of a queue or an array."),
    ("front(q)", "The first entry of a queue that is not empty."),
    ("now()", "The clock."),
    ("peek()", "When the earliest timed event is due; infinite without one."),
    ("sum(e for i in a..b)", "A sum over a range, a queue or pending events."),
    ("all(c for i in a..b)", "Whether c holds throughout a range, a queue or pending events."),
    ("any(c for i in a..b)", "Whether c holds somewhere in a range, a queue or pending events."),
    ("count(P)", "How many timed events and rate sources P has."),
    ("rate(P)", "The rates of P's sources, added up."),
    ("next(P)", "When P's earliest timed event is due; infinite without one."),
    ("before(P, Q)", "Whether a timed event of P fires ahead of all those of Q."),
    ("old(e)", "In `descent`: e before the step."),
];

/// The name in a usage such as `min(a, b)`.
pub fn name_in(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

pub fn find(table: &[(&'static str, &str)], name: &str) -> Option<&'static str> {
    table.iter().map(|(usage, _)| *usage).find(|usage| name_in(usage) == name)
}

pub fn usage(function: &str) -> Option<&'static str> {
    find(FUNCTIONS, function)
}

impl Checker<'_> {
    /// A `def` hides the built-in function of its name, but only in the calls that fit the `def`.
    pub fn call(&mut self, name: &ast::Name, args: &[ast::Expr], span: Span) -> Option<Expr> {
        if let Some(Global::Def(def)) = self.global(&name.text) {
            let fits = self.defs.declared[def].params.len() == args.len()
                && !args.first().is_some_and(|first| self.names_procedure(first));
            if fits || usage(&name.text).is_none() {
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
        match (&collection.ty, &collection.kind) {
            (Type::Queue(_), _) => self.unary(Unary::Len, collection, span),
            (
                Type::Array(_, size),
                ExprKind::Var(_) | ExprKind::Param(_) | ExprKind::Local(_) | ExprKind::Table(_),
            ) => self.constant((*size).into(), span),
            (other, _) => {
                let help = "`len` measures a queue, or an array that is named alone";
                self.fail(mismatch("a queue", other, collection.span, help))
            }
        }
    }

    fn bad_call<T>(&mut self, name: &ast::Name, args: &[ast::Expr]) -> Option<T> {
        let word = &*name.text;
        if let Some(usage) = usage(word) {
            return self.fail(arity(name, args, usage));
        }
        if let Some(usage) = draws::usage(word) {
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
            || self.subroutines.contains(word)
            || self.globals.contains_key(word)
        {
            return self.unknown_value(name);
        }
        let help = if word == "log" {
            "the natural logarithm is `ln`"
        } else {
            "define it, as in `def f(x) = ...;`"
        };
        self.unknown(
            "function",
            name,
            |this| FUNCTIONS.iter().map(|(usage, _)| name_in(usage)).chain(this.global_names()).collect(),
            help,
        )
    }
}
