//! Distributions, and the random choices that are drawn from them.

use crate::check::advice::errors::{arity, error};
use crate::check::builtins::{DISTRIBUTIONS, distribution_usage, function_usage, name_in, plain_name};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Distribution, Draw, Expr, ExprKind, Type};

/// Whether an expression is spelt as a distribution. `exp(-x)` can only be the function.
fn is_draw(expr: &ast::Expr) -> bool {
    let ast::ExprKind::Call(name, args) = &expr.kind else {
        return matches!(expr.kind, ast::ExprKind::Weighted(..));
    };
    let is_negative = |part: &ast::Expr| matches!(part.kind, ast::ExprKind::Neg(_));
    let is_function = &*name.text == "exp" && args.iter().any(|arg| arg.find(&is_negative).is_some());
    distribution_usage(&name.text).is_some() && !is_function
}

/// The text if advice can quote it.
fn shortened(text: String) -> String {
    if text.len() > 80 || text.contains(char::is_control) { "...".to_owned() } else { text }
}

impl Checker<'_> {
    /// A random choice from a distribution that has no branches, and the type of its outcome.
    pub fn draw(&mut self, written: &ast::Expr) -> Option<(Draw, Type)> {
        use Distribution::*;
        let ast::ExprKind::Call(name, args) = &written.kind else { return self.no_distribution(written) };
        let (real, whole) = (|arg| (arg, Type::Real), |arg| (arg, Type::Int));
        let signature = match (plain_name(&name.text), args.as_slice()) {
            ("dirac", [value]) => {
                let value = self.scalar(value)?;
                return Some(self.choice(Dirac(value), written));
            }
            ("categorical", [_, ..]) => {
                let weights = self.weights(args)?;
                return Some(self.choice(Categorical(weights), written));
            }
            ("exp", [rate]) => Exp(real(rate)),
            ("bernoulli", [p]) => Bernoulli(real(p)),
            ("geometric", [p]) => Geometric(real(p)),
            ("poisson", [mean]) => Poisson(real(mean)),
            ("uniform", [a, b]) => Uniform(real(a), real(b)),
            ("uniform_int", [a, b]) => UniformInt(whole(a), whole(b)),
            ("normal", [mean, deviation]) => Normal(real(mean), real(deviation)),
            ("lognormal", [mean, deviation]) => LogNormal(real(mean), real(deviation)),
            ("erlang", [phases, rate]) => Erlang(whole(phases), real(rate)),
            ("binomial", [trials, p]) => Binomial(whole(trials), real(p)),
            ("gamma", [shape, rate]) => Gamma(real(shape), real(rate)),
            ("weibull", [shape, scale]) => Weibull(real(shape), real(scale)),
            ("pareto", [shape, scale]) => Pareto(real(shape), real(scale)),
            ("triangular", [low, mode, high]) => Triangular(real(low), real(mode), real(high)),
            _ => return self.bad_draw(name, args, written),
        };
        let parameters = signature.map(|(arg, ty)| self.typed(arg, ty));
        let distribution = parameters.try_map(|parameter| parameter.clone().ok_or(())).ok()?;
        Some(self.choice(distribution, written))
    }

    pub(super) fn choice(&mut self, distribution: Distribution<Expr>, written: &ast::Expr) -> (Draw, Type) {
        use Distribution::*;
        let ty = match &distribution {
            Dirac(least) | UniformInt(least, _) => least.ty.clone(),
            Bernoulli(_) | Geometric(_) | Categorical(_) | Binomial(..) | Poisson(_) => Type::Nat,
            _ => Type::Real,
        };
        (Draw { site: self.frame.site(), distribution, span: written.span }, ty)
    }

    fn scalar(&mut self, written: &ast::Expr) -> Option<Expr> {
        let value = self.expr(written)?;
        if !value.ty.is_scalar() {
            self.admit(&value.ty, &Type::Real, value.span)?;
        }
        Some(value)
    }

    /// The weights of `categorical`: its arguments, or the entries of the only one.
    pub(super) fn weights(&mut self, args: &[ast::Expr]) -> Option<Vec<Expr>> {
        let [only] = args else { return self.each(args, Self::number) };
        if let ast::ExprKind::Brackets(entries) = &only.kind
            && entries.len() > 1
        {
            return self.each(entries, Self::number);
        }
        let (array, span) = (self.expr(only)?, only.span);
        let Type::Array(entry, size @ 1..) = &array.ty else {
            return self.admit(&array.ty, &Type::Real, span).map(|()| vec![array]);
        };
        self.admit(entry, &Type::Real, span)?;
        let is_table = matches!(array.kind, ExprKind::Table(_));
        let weights = (0..*size).map(|position| {
            // Checking it again counts each copy towards the limit on unrolling.
            let array = if is_table { self.spend(1, span).map(|()| array.clone()) } else { self.expr(only) };
            let index = self.local(Local::Number(position.into()), span)?;
            self.select(array?, index, (**entry).clone(), span)
        });
        weights.collect()
    }

    fn bad_draw<T>(&mut self, name: &ast::Name, args: &[ast::Expr], written: &ast::Expr) -> Option<T> {
        if let Some(usage) = distribution_usage(&name.text) {
            return self.fail(arity(name, args, usage));
        }
        if self.dists.contains_key(&name.text) {
            return self.fail(arity(name, args, &name.text));
        }
        if function_usage(&name.text).is_some() || self.global(&name.text).is_some() {
            return self.no_distribution(written);
        }
        let all: Vec<_> = DISTRIBUTIONS.iter().map(|(usage, _)| name_in(usage)).collect();
        let help = format!("the distributions are `{}`", all.join("`, `"));
        self.unknown("distribution", name, |_| all, &help)
    }

    fn no_distribution<T>(&mut self, written: &ast::Expr) -> Option<T> {
        let is_named = |part: &ast::Expr| matches!(&part.kind, ast::ExprKind::Name(name) if self.dists.contains_key(&name.text));
        let help = match written.find(&|part| is_draw(part) || is_named(part)).map(|inner| inner.span) {
            Some(inner) => {
                let text = |span| self.sources.snippet(span);
                let before = text(Span { end: inner.start, ..written.span });
                let after = text(Span { start: inner.end, ..written.span });
                let [draw, value] = [text(inner).to_owned(), format!("{before}x{after}")].map(shortened);
                format!("sample first, with `let x ~ {draw};`, and then write `dirac({value})`")
            }
            None => "a fixed value `v` is written `dirac(v)`; others are `exp(rate)` and `uniform(a, b)`"
                .to_owned(),
        };
        self.fail(error("distribution", "expected a distribution", written.span, "not a distribution", help))
    }
}
