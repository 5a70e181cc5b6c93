//! Calls of the built-in functions, and the distributions.

use super::checker::{Checker, arity, error};
use super::declare::Global;
use super::reads::Sight;
use super::types::mismatch;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Distribution, Draw, Expr, ExprKind, Type, Unary};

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
    ("now()", "The clock."),
    ("peek()", "When the earliest timed event is due; infinite without one."),
    ("sum(e for i in a..b)", "A sum over a range, or over pending events."),
    ("all(c for i in a..b)", "Whether c holds throughout a range, or of every pending event."),
    ("any(c for i in a..b)", "Whether c holds somewhere in a range, or of some pending event."),
    ("count(P)", "How many timed events and rate sources P has."),
    ("rate(P)", "The rates of P's sources, added up."),
    ("next(P)", "When P's earliest timed event is due; infinite without one."),
    ("before(P, Q)", "Whether a timed event of P fires ahead of all those of Q."),
    ("old(e)", "In `descent`: e before the step."),
];

/// How each distribution is written, and what it gives.
pub const DISTRIBUTIONS: &[(&str, &str)] = &[
    ("dirac(v)", "Always v."),
    ("exp(rate)", "Exponential, with mean 1 / rate."),
    ("uniform(a, b)", "Uniform between a and b."),
    ("normal(mean, sd)", "Normal, with standard deviation sd."),
    ("bernoulli(p)", "1 with probability p, and otherwise 0."),
    ("erlang(k, rate)", "The sum of k exponentials of this rate."),
    ("uniform_int(a, b)", "One of the integers from a to b, both included."),
    ("geometric(p)", "The number of trials up to the first success: 1, 2, ..."),
];

/// The name in a usage such as `min(a, b)`.
pub fn name_in(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

fn find(table: &[(&'static str, &str)], name: &str) -> Option<&'static str> {
    table.iter().map(|(usage, _)| *usage).find(|usage| name_in(usage) == name)
}

pub fn usage(function: &str) -> Option<&'static str> {
    find(FUNCTIONS, function)
}

fn distribution_name(spelling: &str) -> &str {
    match spelling {
        "δ" => "dirac",
        "unif" => "uniform",
        name => name,
    }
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
            (word @ ("min" | "max"), [_, _, ..]) => {
                let operands = self.each(args, |this, arg| Some((None, this.number(arg)?)))?;
                return self.extreme(word == "min", operands, span);
            }
            (word @ ("now" | "peek"), []) => {
                self.frame.reads.note(Sight::State, span);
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
            (Type::Array(_, size), ExprKind::Var(_) | ExprKind::Param(_) | ExprKind::Local(_)) => {
                self.constant((*size).into(), span)
            }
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
        if let Some(usage) = find(DISTRIBUTIONS, distribution_name(word)) {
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
        if self.families.contains_key(word) || self.globals.contains_key(word) {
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

    /// A random choice, and the type of its outcome.
    pub fn draw(&mut self, written: &ast::Expr) -> Option<(Draw, Type)> {
        let no_distribution = || {
            let help = "a fixed value `v` is written `dirac(v)`; others are `exp(rate)` and `uniform(a, b)`";
            error("distribution", "expected a distribution", written.span, "not a distribution", help)
        };
        let ast::ExprKind::Call(name, args) = &written.kind else { return self.fail(no_distribution()) };
        let word = distribution_name(&name.text);
        let (distribution, ty) = match (word, args.as_slice()) {
            ("dirac", [value]) => {
                let value = self.expr(value)?;
                if !value.ty.is_simple() {
                    self.admit(&value.ty, &Type::Real, value.span)?;
                }
                let ty = value.ty.clone();
                (Distribution::Dirac(value), ty)
            }
            ("exp", [rate]) => (Distribution::Exp(self.number(rate)?), Type::Real),
            ("bernoulli", [p]) => (Distribution::Bernoulli(self.number(p)?), Type::Nat),
            ("geometric", [p]) => (Distribution::Geometric(self.number(p)?), Type::Nat),
            ("uniform", [a, b]) => {
                let (a, b) = self.number(a).zip(self.number(b))?;
                (Distribution::Uniform(a, b), Type::Real)
            }
            ("normal", [mean, deviation]) => {
                let (mean, deviation) = self.number(mean).zip(self.number(deviation))?;
                (Distribution::Normal(mean, deviation), Type::Real)
            }
            ("erlang", [phases, rate]) => {
                let (phases, rate) = self.integer(phases).zip(self.number(rate))?;
                (Distribution::Erlang(phases, rate), Type::Real)
            }
            ("uniform_int", [a, b]) => {
                let (a, b) = self.integer(a).zip(self.integer(b))?;
                let ty = a.ty.clone();
                (Distribution::UniformInt(a, b), ty)
            }
            _ => {
                return match find(DISTRIBUTIONS, word) {
                    Some(usage) => self.fail(arity(name, args, usage)),
                    None if usage(word).is_some() || self.global(word).is_some() => {
                        self.fail(no_distribution())
                    }
                    None => {
                        let all: Vec<_> = DISTRIBUTIONS.iter().map(|(usage, _)| name_in(usage)).collect();
                        let help = format!("the distributions are `{}`", all.join("`, `"));
                        self.unknown("distribution", name, |_| all, &help)
                    }
                };
            }
        };
        Some((Draw { site: self.frame.site(), distribution, span: written.span }, ty))
    }
}
