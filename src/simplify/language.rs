//! The nodes of the e-graph, and the term that each gives for the terms of its children.
//!
//! An e-graph uses an equation in both directions, so one that fails at a single point would make unequal terms
//! equal. So each rule holds of total operations: outside their domains `/`, `ln` and `sqrt` give 0, as in all terms.

use egg::{FromOp, FromOpError, Id, Language};
use smallvec::SmallVec;

use super::common_denominator::over_common_denominators;
use super::signs::Signs;
use super::term::Term;
use crate::term::{Atom, AtomKind, Bool, Func, Memo, Num, Rewrite};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// A term in canonical form.
    Term(Term),
    /// The polynomial with children in the places of the monomials that [`is_open`] accepts.
    Polynomial(Num),
    Add,
    Sub,
    Mul,
    Div,
    If,
    Min,
    Max,
    Func(Func),
    Ge,
    Gt,
    Eq,
    And,
    Or,
    Not,
    /// The rest depend on the form of their operands, so they occur only in what a rule gives or needs.
    /// `(given c a)` is `a` where `c` holds.
    Given,
    /// The same number over common denominators.
    Common,
    /// Whether the form of a number makes it whole.
    Whole,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node {
    pub op: Op,
    pub children: SmallVec<[Id; 3]>,
}

impl Node {
    pub fn leaf(term: Term) -> Self {
        Self { op: Op::Term(term), children: SmallVec::new() }
    }
}

impl Language for Node {
    type Discriminant = Op;

    fn discriminant(&self) -> Op {
        self.op
    }

    fn matches(&self, other: &Self) -> bool {
        self.op == other.op && self.children.len() == other.children.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

impl FromOp for Node {
    type Error = FromOpError;

    fn from_op(name: &str, children: Vec<Id>) -> Result<Self, FromOpError> {
        let op = match name {
            "+" => Op::Add,
            "-" => Op::Sub,
            "*" => Op::Mul,
            "/" => Op::Div,
            "if" => Op::If,
            "min" => Op::Min,
            "max" => Op::Max,
            "exp" => Op::Func(Func::Exp),
            "ln" => Op::Func(Func::Ln),
            "sqrt" => Op::Func(Func::Sqrt),
            "floor" => Op::Func(Func::Floor),
            "normal_cdf" => Op::Func(Func::NormalCdf),
            ">=" => Op::Ge,
            ">" => Op::Gt,
            "=" => Op::Eq,
            "and" => Op::And,
            "or" => Op::Or,
            "not" => Op::Not,
            "given" => Op::Given,
            "common" => Op::Common,
            "whole" => Op::Whole,
            "true" | "false" => Op::Term(Term::Bool(Bool::truth(name == "true"))),
            _ => match name.parse::<i64>() {
                Ok(value) => Op::Term(Term::Num(value.into())),
                Err(_) => return Err(FromOpError::new(name, children)),
            },
        };
        Ok(Self { op, children: children.into() })
    }
}

/// Whether rules can look inside the atom.
pub fn is_open(atom: Atom) -> bool {
    !matches!(atom.kind(), AtomKind::Apply(..) | AtomKind::Sum(_))
}

impl Op {
    /// None if the operands have the wrong sorts, or if nothing comes of the operation.
    pub fn apply(self, operands: &[Term], signs: &mut Signs) -> Option<Term> {
        use Term::{Bool as B, Num as N};
        let formulas = || operands.iter().map(|operand| operand.bool()).collect::<Option<Vec<Bool>>>();
        Some(match (self, operands) {
            (Self::Term(term), _) => term,
            (Self::Polynomial(p), _) => {
                let (open, closed) =
                    p.partition(|mono| mono.factors().iter().any(|factor| is_open(factor.0)));
                let parts = open.terms().iter().zip(operands).map(|(term, new)| Some((new.num()?, &term.1)));
                let parts: Vec<_> = parts.collect::<Option<_>>()?;
                let terms = parts.iter().flat_map(|(p, k)| p.terms().iter().map(move |(m, c)| (*m, c * *k)));
                N(Num::new(terms.chain(closed.terms().iter().cloned())))
            }
            (Self::Add, &[N(a), N(b)]) => N(a + b),
            (Self::Sub, &[N(a), N(b)]) => N(a - b),
            (Self::Mul, &[N(a), N(b)]) => N(a * b),
            (Self::Div, &[N(a), N(b)]) if a.is_zero() || b.is_zero() => N(Num::zero()),
            (Self::Div, &[N(a), N(b)]) if signs.is_nonzero(b) => N(a.over_nonzero(b)),
            (Self::Div, &[N(a), N(b)]) => N(a.over(b)),
            (Self::If, &[B(c), N(a), N(b)]) => N(Num::ite(c, a, b)),
            (Self::If, &[B(c), B(a), B(b)]) => B(c.select(a, b)),
            (Self::Min, &[N(a), N(b)]) => N(Num::min(a, b)),
            (Self::Max, &[N(a), N(b)]) => N(Num::max(a, b)),
            (Self::Func(func), &[N(a)]) => N(a.func(func)),
            (Self::Ge, &[N(a), N(b)]) => B(Num::ge(a, b)),
            (Self::Gt, &[N(a), N(b)]) => B(a.gt(b)),
            (Self::Eq, &[N(a), N(b)]) => B(a.equals(b)),
            (Self::And, _) => B(Bool::all(formulas()?)),
            (Self::Or, _) => B(Bool::any(formulas()?)),
            (Self::Not, &[B(a)]) => B(!a),
            (Self::Given, &[B(c), N(a)]) if !a.symbols().meets(c.symbols()) => N(a),
            (Self::Given, &[B(c), N(a)]) => N(Given(c.conjuncts(), Memo::default()).num(a)),
            (Self::Common, &[N(a)]) => N(over_common_denominators(a, signs)?),
            (Self::Whole, &[N(a)]) => B(Bool::truth(a.is_integer())),
            _ => return None,
        })
    }
}

/// Takes some formulas as true in the conditions of `if`s.
struct Given(Vec<Bool>, Memo);

impl Rewrite for Given {
    fn memo(&mut self) -> &mut Memo {
        &mut self.1
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        if matches!(atom.kind(), AtomKind::Ite(..)) { self.rebuild_atom(atom) } else { atom.into() }
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        let known = self.0.iter().find(|known| known.unsigned() == formula).copied();
        known.map_or_else(|| self.rebuild_bool(formula), |known| Bool::truth(!known.is_negated()))
    }
}
