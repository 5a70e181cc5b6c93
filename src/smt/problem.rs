//! A formula in the operators and sorts of SMT-LIB. Solvers and dumps both read this one translation.

use std::cmp::Ordering;

use dashu_base::Abs;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::number::Rat;
use crate::term::{Bool, BoolKind, Domain, Mono, Num, Sign, Symbol};

/// How much of a formula's meaning a problem keeps. Whatever it drops only adds solutions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Encoding {
    /// Products are multiplied. Otherwise each is a variable of its own.
    pub products: bool,
    /// Whole numbers have the sort `Int`. Otherwise they are reals with a gap at each comparison.
    pub integers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    Real,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Mul,
    ToReal,
    Ite,
    And,
    Or,
    Not,
    Ge,
    Gt,
    Eq,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Node {
    Variable(Mono, Sort),
    Number(Rat),
    /// Its operands are the positions of earlier nodes.
    Apply(Op, Vec<usize>),
}

pub struct Problem {
    pub(super) nodes: IndexSet<Node, FxBuildHasher>,
    /// The ranges of the variables.
    pub(super) ranges: Vec<usize>,
    pub(super) assertions: Vec<usize>,
    encoding: Encoding,
    is_nonlinear: bool,
    formulas: FxHashMap<Bool, usize>,
    monomials: FxHashMap<Mono, usize>,
}

impl Problem {
    /// Any atom of the formula other than a plain unknown becomes a variable about which little is known.
    pub fn new(formula: Bool, encoding: Encoding) -> Self {
        let mut problem = Self {
            nodes: IndexSet::default(),
            ranges: Vec::new(),
            assertions: Vec::new(),
            encoding,
            is_nonlinear: false,
            formulas: FxHashMap::default(),
            monomials: FxHashMap::default(),
        };
        problem.assertions = formula.conjuncts().into_iter().map(|part| problem.formula(part)).collect();
        problem
    }

    /// The number of its distinct terms.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// SMT-LIB defines no quantifier-free logic with both integers and reals. Yices refuses the two that stand in.
    pub(super) fn logic(&self) -> &'static str {
        let has_integers = self.nodes.iter().any(|node| matches!(node, Node::Variable(_, Sort::Int)));
        match (self.is_nonlinear, has_integers) {
            (false, false) => "QF_LRA",
            (false, true) => "AUFLIRA",
            (true, false) => "QF_NRA",
            (true, true) => "AUFNIRA",
        }
    }

    /// The variables that are plain unknowns, with their positions.
    pub(super) fn unknowns(&self) -> impl Iterator<Item = (usize, Symbol)> + '_ {
        self.nodes.iter().enumerate().filter_map(|(at, node)| match node {
            Node::Variable(mono, _) => Some((at, mono.as_atom()?.as_symbol()?)),
            _ => None,
        })
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.insert_full(node).0
    }

    fn apply(&mut self, op: Op, operands: Vec<usize>) -> usize {
        match (op, &operands[..]) {
            (Op::Add, []) => self.add(Node::Number(Rat::ZERO)),
            (Op::Add | Op::Mul | Op::And | Op::Or, [only]) => *only,
            _ => self.add(Node::Apply(op, operands)),
        }
    }

    /// Negations go to the leaves, where `¬(n ≥ 1)` over the integers is `n ≤ 0`.
    fn formula(&mut self, formula: Bool) -> usize {
        if let Some(known) = self.formulas.get(&formula) {
            return *known;
        }
        let negated = formula.is_negated();
        let node = match (formula.kind(), formula.as_bit(), formula.as_inequality()) {
            (BoolKind::And(parts), ..) => {
                let parts = parts.iter().map(|part| self.formula(part.negated_if(negated))).collect();
                self.apply(if negated { Op::Or } else { Op::And }, parts)
            }
            (_, Some(bit), _) => {
                let variable = self.add(Node::Variable(Mono::of(bit), Sort::Bool));
                if negated { self.apply(Op::Not, vec![variable]) } else { variable }
            }
            (.., Some((p, strict))) => self.compare(if strict { Op::Gt } else { Op::Ge }, p),
            (BoolKind::NonNeg(p) | BoolKind::Zero(p), ..) if negated && p.is_integer() => {
                let sides = vec![self.compare(Op::Ge, *p - 1), self.compare(Op::Ge, -*p - 1)];
                self.apply(Op::Or, sides)
            }
            (BoolKind::NonNeg(p) | BoolKind::Zero(p), ..) => {
                let equation = self.compare(Op::Eq, *p);
                if negated { self.apply(Op::Not, vec![equation]) } else { equation }
            }
        };
        self.formulas.insert(formula, node);
        node
    }

    /// Compares `p` with zero, its negative terms moved to the right.
    fn compare(&mut self, op: Op, p: Num) -> usize {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (mono, scale) in p.terms().iter().rev() {
            let mut factors = Vec::new();
            let size = scale.clone().abs();
            if mono.is_one() || !size.is_one() {
                factors.push(self.add(Node::Number(size)));
            }
            if !mono.is_one() {
                factors.push(self.monomial(*mono));
            }
            let side = if scale.cmp(&Rat::ZERO) == Ordering::Less { &mut right } else { &mut left };
            side.push(self.apply(Op::Mul, factors));
        }
        let sides = vec![self.apply(Op::Add, left), self.apply(Op::Add, right)];
        self.apply(op, sides)
    }

    fn monomial(&mut self, mono: Mono) -> usize {
        if let Some(known) = self.monomials.get(&mono) {
            return *known;
        }
        let node = if self.encoding.products && mono.as_atom().is_none() {
            self.is_nonlinear = true;
            let atoms = mono.factors().iter().flat_map(|&(atom, power)| (0..power).map(move |_| atom));
            let factors = atoms.map(|atom| self.monomial(Mono::of(atom))).collect();
            self.apply(Op::Mul, factors)
        } else {
            self.variable(mono)
        };
        self.monomials.insert(mono, node);
        node
    }

    /// Declares a variable with its range, and gives it as a real.
    fn variable(&mut self, mono: Mono) -> usize {
        let [zero, one] = [Rat::ZERO, Rat::ONE].map(|value| self.add(Node::Number(value)));
        let domain = mono.as_atom().map(|atom| atom.domain());
        if domain == Some(Domain::Bit) {
            let bit = self.add(Node::Variable(mono, Sort::Bool));
            return self.apply(Op::Ite, vec![bit, one, zero]);
        }
        let value = if self.encoding.integers && domain.is_some_and(Domain::is_integer) {
            let whole = self.add(Node::Variable(mono, Sort::Int));
            self.apply(Op::ToReal, vec![whole])
        } else {
            self.add(Node::Variable(mono, Sort::Real))
        };
        let range = match mono.sign() {
            Sign::Any => return value,
            Sign::Positive => self.apply(Op::Gt, vec![value, zero]),
            Sign::NonNeg if domain == Some(Domain::Nat) && !self.encoding.integers => {
                let cases = vec![self.apply(Op::Ge, vec![zero, value]), self.apply(Op::Ge, vec![value, one])];
                let both = vec![self.apply(Op::Ge, vec![value, zero]), self.apply(Op::Or, cases)];
                self.apply(Op::And, both)
            }
            Sign::NonNeg => self.apply(Op::Ge, vec![value, zero]),
        };
        self.ranges.push(range);
        if mono.is_unit() {
            let at_most_one = self.apply(Op::Ge, vec![one, value]);
            self.ranges.push(at_most_one);
        }
        value
    }
}
