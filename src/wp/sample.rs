//! Random choices: which outcomes they can have, and which have probability zero.

use indexmap::IndexSet;

use crate::system::{Distribution, Site};
use crate::term::{AtomKind, Bool, Domain, Func, Num, Parts, Role, Sign, Symbol};

/// The most `if`-free forms of one comparison that are examined for null sets.
const FORM_LIMIT: usize = 64;

/// A body draws all its samples, whichever way it goes: one that a path does not meet is not read there.
#[derive(Clone, Copy)]
pub struct Sample {
    pub symbol: Symbol,
    pub site: Site,
    /// Like the terms in it, it is never freed.
    pub law: &'static Distribution<Num>,
    /// The condition under which it is read.
    pub path: Bool,
}

impl Sample {
    pub fn new(site: Site, law: Distribution<Num>) -> Self {
        let domain = match law {
            Distribution::Bernoulli(_) => Domain::Bit,
            Distribution::Exp(_) | Distribution::Erlang(..) => Domain::Positive,
            Distribution::Uniform(low, _) if low.sign() >= Sign::NonNeg => Domain::Positive,
            Distribution::Uniform(..) | Distribution::Normal(..) | Distribution::Dirac(_) => Domain::Real,
            Distribution::UniformInt(low, _) if low.sign() == Sign::Any => Domain::Int,
            Distribution::UniformInt(..) | Distribution::Geometric(_) => Domain::Nat,
            _ => todo!(),
        };
        let symbol = Symbol::new(format!("sample.{site}"), format!("sample{site}"), domain, Role::Sample);
        Self { symbol, site, law: Box::leak(Box::new(law)), path: Bool::truth(true) }
    }

    pub fn value(self) -> Num {
        let x = self.symbol.num();
        if self.symbol.domain() == Domain::Bit { x.as_bool().indicator() } else { x }
    }

    pub fn is_continuous(self) -> bool {
        !self.symbol.domain().is_integer() && !matches!(*self.law, Distribution::Dirac(_))
    }

    /// That its parameters make a distribution.
    pub fn is_valid(self) -> Bool {
        match *self.law {
            Distribution::Dirac(_) => Bool::truth(true),
            Distribution::Exp(positive) | Distribution::Normal(_, positive) => positive.gt(0),
            Distribution::Uniform(a, b) => a.lt(b),
            Distribution::Bernoulli(p) => p.ge(0) & p.le(1),
            Distribution::Erlang(k, rate) => k.ge(1) & rate.gt(0),
            Distribution::UniformInt(a, b) => a.le(b),
            Distribution::Geometric(p) => p.gt(0) & p.le(1),
            _ => todo!(),
        }
    }

    /// What holds of it almost surely. Some value meets this even where its parameters are not valid.
    pub fn support(self) -> Bool {
        let x = self.symbol.num();
        let within = match *self.law {
            Distribution::Dirac(value) => x.equals(value),
            Distribution::Exp(_) | Distribution::Erlang(..) | Distribution::Normal(..) => Bool::truth(true),
            Distribution::Uniform(a, b) => x.gt(a) & x.lt(b),
            Distribution::Bernoulli(p) => x.as_bool().select(p.gt(0), p.lt(1)),
            Distribution::UniformInt(a, b) => x.ge(a) & x.le(b),
            Distribution::Geometric(p) => x.ge(1) & (p.lt(1) | x.le(1)),
            _ => todo!(),
        };
        self.is_valid().implies(within)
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
    let closed = forms.into_iter().filter(|p| p.symbols().iter().all(|symbol| symbol.role() != Role::Bound));
    Bool::all(closed.filter_map(|p| Some(varies(p, last_in(p)?)?.implies(!p.equals(0)))))
}

/// Collects what `p` is on each side of the `if`s that hold a sample.
fn unfold(p: Num, is_random: &impl Fn(Num) -> bool, budget: &mut usize, forms: &mut IndexSet<Num>) {
    let parts = Parts::of_num(p);
    let condition = parts.atoms.iter().rev().find_map(|atom| match atom.kind() {
        AtomKind::Ite(condition, ..) if is_random((*atom).into()) => Some(*condition),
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
