//! Distributions, and the random choices that are drawn from them.

use super::checker::{Checker, arity, error};
use super::functions::{self, find, name_in};
use super::scope::Local;
use crate::syntax::ast;
use crate::system::{Distribution, Draw, Expr, ExprKind, Type};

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
    ("categorical(w0, w1, ...)", "One of 0, 1, ..., with chances in proportion to the weights."),
    ("binomial(n, p)", "The number of successes in n trials."),
    ("poisson(mean)", "A Poisson number with this mean."),
    ("gamma(shape, rate)", "Gamma, with mean shape / rate."),
    ("lognormal(m, s)", "The exponential of `normal(m, s)`."),
    ("weibull(shape, scale)", "Above x with probability exp(-(x / scale)^shape)."),
    ("pareto(shape, scale)", "Above x with probability (scale / x)^shape, from scale on."),
    ("triangular(low, mode, high)", "Between low and high, with the density's peak at mode."),
];

fn plain_name(spelling: &str) -> &str {
    match spelling {
        "δ" => "dirac",
        "unif" => "uniform",
        name => name,
    }
}

pub fn usage(distribution: &str) -> Option<&'static str> {
    find(DISTRIBUTIONS, plain_name(distribution))
}

impl Checker<'_> {
    /// A random choice, and the type of its outcome.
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

    fn choice(&mut self, distribution: Distribution<Expr>, written: &ast::Expr) -> (Draw, Type) {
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
    fn weights(&mut self, args: &[ast::Expr]) -> Option<Vec<Expr>> {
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
        if let Some(usage) = usage(&name.text) {
            return self.fail(arity(name, args, usage));
        }
        if functions::usage(&name.text).is_some() || self.global(&name.text).is_some() {
            return self.no_distribution(written);
        }
        let all: Vec<_> = DISTRIBUTIONS.iter().map(|(usage, _)| name_in(usage)).collect();
        let help = format!("the distributions are `{}`", all.join("`, `"));
        self.unknown("distribution", name, |_| all, &help)
    }

    fn no_distribution<T>(&mut self, written: &ast::Expr) -> Option<T> {
        let help = "a fixed value `v` is written `dirac(v)`; others are `exp(rate)` and `uniform(a, b)`";
        self.fail(error("distribution", "expected a distribution", written.span, "not a distribution", help))
    }
}
