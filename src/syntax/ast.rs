//! The syntax tree: the text's own structure, with names unresolved.

use std::rc::Rc;

use crate::source::{File, Span};

#[derive(Clone, Debug)]
pub struct Name {
    /// In NFKC.
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Param(Vec<Name>, Type),
    Const(Name, Expr),
    Dist(Name, Expr),
    Assume(Expr),
    Var(Vec<Name>, Type, Option<Expr>),
    Def(Def),
    Proc(Proc),
    Fn(Subroutine),
    Enum(Name, Vec<Name>),
    Model(Rc<str>),
    Reach { always: bool, goal: Expr },
    Memoryless,
    Invariant(Expr),
    At(Vec<Pattern>, Vec<Witness>),
    Witness(Witness),
    Claim(Claim),
}

impl ItemKind {
    /// The only file that the item may stand in. None if it may stand in either.
    pub fn home(&self) -> Option<File> {
        match self {
            Self::Param(..)
            | Self::Var(..)
            | Self::Proc(_)
            | Self::Fn(_)
            | Self::Enum(..)
            | Self::Dist(..) => Some(File::Model),
            Self::Const(..) | Self::Assume(_) | Self::Def(_) => None,
            Self::Model(_)
            | Self::Memoryless
            | Self::Reach { .. }
            | Self::Invariant(_)
            | Self::At(..)
            | Self::Witness(_)
            | Self::Claim(_) => Some(File::Certs),
        }
    }
}

#[derive(Debug)]
pub struct Def {
    pub name: Name,
    pub params: Vec<Name>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Proc {
    pub name: Name,
    pub params: Vec<(Name, Domain)>,
    pub standing: Option<Standing>,
    /// All that stands before the body.
    pub heading: Span,
    pub body: Vec<Stmt>,
}

/// `rate e when c`
#[derive(Debug)]
pub struct Standing {
    pub rate: Expr,
    pub condition: Option<Expr>,
}

/// A `fn`.
#[derive(Debug)]
pub struct Subroutine {
    pub name: Name,
    pub params: Vec<(Name, Type)>,
    /// All that stands before the body.
    pub heading: Span,
    pub body: Vec<Stmt>,
}

#[derive(Debug)]
pub struct Claim {
    pub measure: Measure,
    pub bound: Option<(Relation, Bound)>,
    pub witnesses: Vec<Witness>,
    /// All that stands before `end`.
    pub heading: Span,
    /// The `;`, or the witnesses with their braces.
    pub end: Span,
}

/// `name(args)`, or `name(arg until e)` and the like.
#[derive(Debug)]
pub struct Measure {
    pub name: Name,
    pub args: Vec<Expr>,
    pub limits: Vec<(Limit, Expr)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Before,
    Within,
    Until,
    At,
}

#[derive(Debug)]
pub enum Bound {
    Given(Expr),
    /// A `?`.
    Wanted(Span),
    /// `in [low, high]`.
    Between(Box<Expr>, Box<Expr>),
}

/// What a procedure's parameter ranges over.
#[derive(Debug)]
pub enum Domain {
    Type(Type),
    Range(Range),
}

/// `name<args>[size][size]`
#[derive(Debug)]
pub struct Type {
    pub name: Name,
    pub args: Vec<Type>,
    pub sizes: Vec<Expr>,
    pub depth: usize,
}

impl Type {
    /// The name of `(A, B)`, whose parts are its `args`.
    pub const TUPLE: &str = "()";
}

#[derive(Debug)]
pub struct Range {
    pub start: Expr,
    pub end: Expr,
}

/// `V = value;`, `H(argument) = value;`, `exempt value;` and the like.
#[derive(Debug)]
pub struct Witness {
    pub name: Name,
    pub argument: Option<Name>,
    pub value: Expr,
    pub span: Span,
}

/// A procedure after `at`, `for` or `cancel`. Its arguments bind names, or select a member of a family.
#[derive(Debug)]
pub struct Pattern {
    pub name: Name,
    pub args: Vec<Expr>,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
    pub(super) depth: usize,
}

#[derive(Debug)]
pub enum StmtKind {
    Skip,
    Set(Place, Value),
    /// `x -= e` is `x += -e`.
    Add(Place, Expr),
    /// Several names take a tuple apart, here and wherever an entry is named.
    Let(Vec<Name>, Value),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Prob(Expr, Vec<Stmt>, Vec<Stmt>),
    For(Name, Range, Vec<Stmt>),
    Enqueue(Place, Expr),
    Post(Name, Vec<Expr>),
    PostRate(Name, Vec<Expr>),
    Record(Name, Option<Expr>),
    Cancel(Pattern, Option<Expr>),
    Remove(Vec<Name>, Place, Expr),
    Call(Name, Vec<Expr>),
}

/// What a variable or a `let` receives.
#[derive(Debug)]
pub enum Value {
    Expr(Expr),
    Draw(Expr),
    Dequeue(Place),
}

#[derive(Debug)]
pub struct Place {
    pub name: Name,
    pub path: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub(super) depth: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    /// The text that [`super::number_value`] reads.
    Number(Rc<str>),
    Bool(bool),
    Name(Name),
    Call(Name, Vec<Expr>),
    /// `name(weight: law, ...)`, which only `mixture` may be.
    Weighted(Name, Vec<Branch>),
    Index(Box<Expr>, Box<Expr>),
    /// An indicator, or the entries of an array.
    Brackets(Vec<Expr>),
    Tuple(Vec<Expr>),
    Neg(Box<Expr>),
    Not(Box<Expr>),
    /// `a - b` is `a + (-b)`.
    Sum(Vec<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Compare(Box<Expr>, Vec<(Relation, Expr)>),
    And(Vec<Expr>),
    /// `a => b` is `!a || b`.
    Or(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Over(Box<Over>),
}

/// `weight: law`
#[derive(Debug)]
pub struct Branch {
    pub weight: Expr,
    pub law: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Mul,
    Div,
    Mod,
    Pow,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// `function(body for binder if filter)`
#[derive(Debug)]
pub struct Over {
    pub function: Name,
    pub body: Expr,
    pub binder: Binder,
    pub filter: Option<Expr>,
}

#[derive(Debug)]
pub enum Binder {
    Range(Name, Range),
    /// The entries of a queue.
    Entries(Vec<Name>, Expr),
    /// A procedure's pending events, and the name of their time.
    Pending(Pattern, Option<Name>),
}

impl Expr {
    /// The first part of it, itself included, that passes a test.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) {
            Some(self)
        } else {
            self.kind.operands().into_iter().find_map(|part| part.find(test))
        }
    }
}

impl ExprKind {
    pub fn operands(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match self {
            Number(_) | Bool(_) | Name(_) => Vec::new(),
            Neg(a) | Not(a) => vec![a],
            Index(a, b) | Binary(_, a, b) => vec![a, b],
            If(a, b, c) => vec![a, b, c],
            Call(_, all) | Brackets(all) | Tuple(all) | Sum(all) | And(all) | Or(all) => all.iter().collect(),
            Weighted(_, branches) => branches.iter().flat_map(|it| [&it.weight, &it.law]).collect(),
            Compare(first, rest) => [&**first].into_iter().chain(rest.iter().map(|(_, next)| next)).collect(),
            Over(over) => {
                let bound = match &over.binder {
                    Binder::Range(_, range) => vec![&range.start, &range.end],
                    Binder::Entries(_, queue) => vec![queue],
                    Binder::Pending(pattern, _) => pattern.args.iter().collect(),
                };
                [&over.body].into_iter().chain(bound).chain(&over.filter).collect()
            }
        }
    }
}
