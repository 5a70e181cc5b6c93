//! Random choices: which outcomes they can have, and which have probability zero.

use std::ops::Deref;

use indexmap::IndexSet;

use crate::system::{Distribution, Site};
use crate::term::{AtomKind, Bool, Domain, Func, Num, Parts, Role, Sign, Symbol, Table};

/// The most `if`-free forms of one comparison that are examined for null sets.
const FORM_LIMIT: usize = 64;

thread_local! {
    static LAWS: Table<Distribution<Num>, ()> = Table::default();
}

/// A distribution over terms, and hash-consed as they are: equal laws are one node.
#[derive(Clone, Copy)]
pub struct Law(&'static Distribution<Num>);

impl From<Distribution<Num>> for Law {
    fn from(law: Distribution<Num>) -> Self {
        Self(&LAWS.with(|laws| laws.intern(law, |_| ())).key)
    }
}

impl Deref for Law {
    type Target = Distribution<Num>;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

/// A body draws all its samples, whichever way it goes: one that a path does not meet is not read there.
#[derive(Clone, Copy)]
pub struct Sample {
    pub symbol: Symbol,
    pub site: Site,
    pub law: Law,
    /// The condition under which it is read.
    pub path: Bool,
}

impl Sample {
    pub fn new(site: Site, law: Distribution<Num>) -> Self {
        use Distribution::*;
        let domain = match law {
            Bernoulli(_) => Domain::Bit,
            Exp(_) | Erlang(..) | Gamma(..) | LogNormal(..) | Weibull(..) | Pareto(..) => Domain::Positive,
            Uniform(low, _) | Triangular(low, ..) if low.sign() >= Sign::NonNeg => Domain::Positive,
            Uniform(..) | Triangular(..) | Normal(..) | Dirac(_) => Domain::Real,
            UniformInt(low, _) if low.sign() == Sign::Any => Domain::Int,
            UniformInt(..) | Geometric(_) | Categorical(_) | Binomial(..) | Poisson(_) => Domain::Nat,
        };
        let symbol = Symbol::new(format!("sample.{site}"), format!("sample{site}"), domain, Role::Sample);
        Self { symbol, site, law: law.into(), path: Bool::truth(true) }
    }

    /// The time until the first of some sources fires, whose rates add up to `total`.
    pub fn wait(delay: Symbol, total: Num) -> Self {
        Self { symbol: delay, site: 0, law: Distribution::Exp(total).into(), path: Bool::truth(true) }
    }

    pub fn value(self) -> Num {
        let x = self.symbol.num();
        if self.symbol.domain() == Domain::Bit { x.as_bool().indicator() } else { x }
    }

    pub fn is_continuous(self) -> bool {
        !self.symbol.domain().is_integer() && !matches!(*self.law, Distribution::Dirac(_))
    }

    /// That its parameters make a distribution, given that those whose type is whole are whole.
    pub fn is_valid(self) -> Bool {
        use Distribution::*;
        match *self.law {
            Dirac(_) => Bool::truth(true),
            Exp(positive) | Normal(_, positive) | LogNormal(_, positive) => positive.gt(0),
            Uniform(a, b) => a.lt(b),
            Bernoulli(p) => p.ge(0) & p.le(1),
            Erlang(k, rate) => k.ge(1) & rate.gt(0),
            UniformInt(a, b) => a.le(b),
            Geometric(p) => p.gt(0) & p.le(1),
            Categorical(ref weights) => {
                Bool::all(weights.iter().map(|&weight| weight.ge(0)))
                    & Num::sum(weights.iter().copied()).gt(0)
            }
            Binomial(n, p) => Bool::all([n.ge(0), p.ge(0), p.le(1)]),
            Poisson(mean) => mean.ge(0),
            Gamma(a, b) | Weibull(a, b) | Pareto(a, b) => a.gt(0) & b.gt(0),
            Triangular(low, mode, high) => Bool::all([low.le(mode), mode.le(high), low.lt(high)]),
        }
    }

    /// What holds of it almost surely, which is nothing on a path that does not draw it.
    ///
    /// It cannot hide a violation: whatever the earlier unknowns are, some value meets it, and a whole interval does
    /// if the law has a density. That includes states where the step is not defined, in which a parameter of a whole
    /// type may be a fraction, as `3^n` is once `n` is negative.
    pub fn support(self) -> Bool {
        use Distribution::*;
        let x = self.symbol.num();
        let within = match *self.law {
            Dirac(value) => x.equals(value),
            Exp(_) | Erlang(..) | Gamma(..) | Normal(..) | LogNormal(..) | Weibull(..) => Bool::truth(true),
            Uniform(low, high) | Triangular(low, _, high) => x.gt(low) & x.lt(high),
            Pareto(_, scale) => x.gt(scale),
            Bernoulli(p) => x.as_bool().select(p.gt(0), p.lt(1)),
            // Met by the end that is whole, or else by ⌊b⌋.
            UniformInt(a, b) if a.is_integer() || b.is_integer() => x.ge(a) & x.le(b),
            UniformInt(a, b) => x.le(b) & x.gt(a - 1) & a.ceil().le(b).implies(x.ge(a)),
            Geometric(p) => x.ge(1) & (p.lt(1) | x.le(1)),
            Categorical(ref weights) => {
                let possible = weights.iter().zip(0i64..).map(|(&weight, i)| weight.gt(0) | !x.equals(i));
                Bool::all(possible) & x.lt(weights.len() as i64)
            }
            // Met by 0 or by ⌊n⌋.
            Binomial(n, p) => Bool::all([x.le(n), p.gt(0) | x.le(0), p.lt(1) | x.gt(n - 1)]),
            Poisson(mean) => mean.gt(0) | x.le(0),
        };
        (self.path & self.is_valid()).implies(within)
    }
}

/// Rules out ties of probability zero among the comparisons in `formula`. `continuous` lists the samples that
/// have a density, in the order of drawing.
///
/// Given all that came before it, the last such sample in a term hits a root with probability zero. A
/// later discrete sample only makes that a countable union of null sets.
pub fn generic(formula: Bool, continuous: &[Symbol]) -> Bool {
    let last_in = |p: Num| continuous.iter().rev().copied().find(|x| p.mentions(*x));
    let mut forms = IndexSet::new();
    let conjuncts = formula.conjuncts();
    // Where the formula demands a strict inequality, it rules the tie out by itself.
    for comparison in Parts::of(formula).comparisons.into_iter().filter(|tie| !conjuncts.contains(&!*tie)) {
        if let Some(p) = comparison.compared().filter(|p| last_in(*p).is_some()) {
            let mut budget = FORM_LIMIT;
            unfold(p, &|p| last_in(p).is_some(), &mut budget, &mut forms);
        }
    }
    let closed = forms.into_iter().filter(|p| p.is_closed());
    Bool::all(closed.filter_map(|p| Some(varies(p, last_in(p)?)?.implies(!p.equals(0)))))
}

/// Collects what `p` is on each side of the `if`s that hold a sample.
fn unfold(p: Num, is_random: &impl Fn(Num) -> bool, budget: &mut usize, forms: &mut IndexSet<Num>) {
    let parts = Parts::of_num(p);
    let condition = parts.atoms.iter().rev().find_map(|atom| match atom.kind() {
        AtomKind::Ite(condition, ..) if is_random((*atom).into()) && condition.is_closed() => {
            Some(*condition)
        }
        _ => None,
    });
    match condition {
        _ if *budget == 0 => {}
        Some(condition) => {
            *budget -= 1;
            unfold(p.given(condition), is_random, budget, forms);
            unfold(p.given(!condition), is_random, budget, forms);
        }
        None => drop(forms.insert(p)),
    }
}

/// A condition, free of `x`, under which `p` takes each value at finitely many `x`.
fn varies(p: Num, x: Symbol) -> Option<Bool> {
    let groups = p.collect(|atom| atom.symbols().contains(x));
    let varying: Vec<_> = groups.iter().filter(|(mono, _)| !mono.is_one()).collect();
    let is_there = Bool::any(varying.iter().map(|(_, scale)| !scale.equals(0)));
    if p.in_powers_of(x).is_some() {
        return Some(is_there);
    }
    let [(mono, _)] = varying[..] else { return None };
    let inner = match mono.as_atom()?.kind() {
        AtomKind::Func(Func::Exp | Func::NormalCdf | Func::NormalPdf, a) => varies(*a, x)?,
        AtomKind::Func(Func::Ln | Func::Sqrt, a) if a.sign() == Sign::Positive => varies(*a, x)?,
        AtomKind::Div(a, b) if !b.mentions(x) => varies(*a, x)? & !b.equals(0),
        AtomKind::Div(a, b) if !a.mentions(x) => varies(*b, x)? & !a.equals(0),
        _ => return None,
    };
    Some(is_there & inner)
}
