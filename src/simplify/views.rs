//! The ways in which a canonical term is shown to the rules: each is an operator and its operands.

use super::language::{Op, is_open};
use super::term::Term;
use crate::number::Rat;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Mono, Num};

/// The most terms of a sum, and the most factors of a product, that are each set apart in turn.
const SHORT: usize = 4;

pub type View = (Op, Vec<Term>);

pub fn views(term: Term) -> Vec<View> {
    match term {
        Term::Bool(formula) => of_formula(formula),
        Term::Num(p) if !p.atoms().any(is_open) => Vec::new(),
        Term::Num(p) => match (p.as_atom(), p.terms()) {
            (Some(atom), _) => of_atom(atom),
            (_, [(mono, scale)]) if scale.is_one() => of_product(*mono),
            _ => of_sum(p),
        },
    }
}

fn binary(op: Op, a: impl Into<Num>, b: impl Into<Num>) -> View {
    (op, vec![Term::Num(a.into()), Term::Num(b.into())])
}

/// The terms of a short sum that are multiples of one open atom.
fn lone_atoms(p: Num) -> impl Iterator<Item = (Atom, &'static Rat)> {
    let terms = p.terms().iter().filter(move |_| p.terms().len() <= SHORT);
    terms.filter_map(|(mono, scale)| Some((mono.as_atom().filter(|a| is_open(*a) && !a.is_unit())?, scale)))
}

fn of_formula(formula: Bool) -> Vec<View> {
    match *formula.kind() {
        _ if formula.is_negated() => vec![(Op::Not, vec![Term::Bool(!formula)])],
        BoolKind::And(ref parts) => vec![(Op::And, parts.iter().copied().map(Term::Bool).collect())],
        BoolKind::Zero(p) => {
            let solved =
                lone_atoms(p).map(|(atom, scale)| binary(Op::Eq, atom, Num::from(atom) - p / scale.clone()));
            solved.chain([binary(Op::Eq, p, 0)]).collect()
        }
        BoolKind::NonNeg(p) => {
            let solved = lone_atoms(p).map(|(atom, scale)| {
                let bound = Num::from(atom) - p / scale.clone();
                if *scale > Rat::ZERO { binary(Op::Ge, atom, bound) } else { binary(Op::Ge, bound, atom) }
            });
            solved.chain([binary(Op::Ge, p, 0)]).collect()
        }
    }
}

fn of_atom(atom: Atom) -> Vec<View> {
    match *atom.kind() {
        AtomKind::Ite(condition, a, b) => {
            let extremum =
                atom.extremum().map(|side| binary(if side.is_lt() { Op::Min } else { Op::Max }, a, b));
            let branches = (Op::If, vec![Term::Bool(condition), Term::Num(a), Term::Num(b)]);
            [branches].into_iter().chain(extremum).collect()
        }
        AtomKind::Div(a, b) => vec![binary(Op::Div, a, b)],
        AtomKind::Func(func, a) => vec![(Op::Func(func), vec![Term::Num(a)])],
        AtomKind::Apply(..) | AtomKind::Sum(_) => Vec::new(),
    }
}

/// A square under a root, which is the one product of plain unknowns that a rule looks for.
pub fn square(term: Term) -> Option<(Term, View)> {
    let AtomKind::Func(Func::Sqrt, p) = *term.num()?.as_atom()?.kind() else { return None };
    let [(mono, _)] = p.terms() else { return None };
    let root =
        mono.factors().iter().fold(Num::from(1), |root, &(atom, k)| root * Num::from(atom).powi(k / 2));
    (root * root == p).then(|| (Term::Num(p), binary(Op::Mul, root, root)))
}

fn of_product(mono: Mono) -> Vec<View> {
    let (open, closed) = mono.partition(is_open);
    if !closed.is_one() {
        return vec![binary(Op::Mul, closed, open)];
    }
    let factors = mono.factors().iter().take(if mono.factors().len() <= SHORT { SHORT } else { 1 });
    factors.filter_map(|(atom, _)| Some(binary(Op::Mul, *atom, mono.over(Mono::of(*atom))?))).collect()
}

fn of_sum(p: Num) -> Vec<View> {
    let open = p.monomials().filter(|mono| mono.factors().iter().any(|factor| is_open(factor.0)));
    let whole = (Op::Polynomial(p), open.map(|mono| Term::Num(mono.into())).collect());
    let apart = lone_atoms(p).filter_map(|(atom, scale)| match scale {
        _ if *scale == Rat::ONE => Some(binary(Op::Add, atom, p - atom)),
        _ if *scale == Rat::NEG_ONE => Some(binary(Op::Sub, p + atom, atom)),
        _ => None,
    });
    [whole].into_iter().chain(apart).collect()
}
