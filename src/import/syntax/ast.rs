//! PRISM's models and properties as they are written.

use crate::source::Span;

/// What one run of the parser reads. A first token of the caller's says which.
#[allow(clippy::large_enum_variant, reason = "there is one for each run of the parser")]
pub enum Unit<'t> {
    Items(Vec<Item<'t>>),
    Query(Query<'t>),
    Value(Expr<'t>),
}

#[derive(Clone, Copy)]
pub struct Name<'t> {
    pub text: &'t str,
    pub span: Span,
}

pub enum Item<'t> {
    Constant(Constant<'t>),
    Formula(Formula<'t>),
    Label(Formula<'t>),
    Global(Variable<'t>),
    Module(Module<'t>),
    Renaming(Renaming<'t>),
    Rewards(Rewards<'t>),
    Init(Expr<'t>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Double,
    Bool,
}

pub struct Constant<'t> {
    pub name: Name<'t>,
    pub ty: Type,
    pub value: Option<Expr<'t>>,
    pub end: Span,
}

pub struct Formula<'t> {
    pub name: Name<'t>,
    pub body: Expr<'t>,
    pub end: Span,
}

pub struct Variable<'t> {
    pub name: Name<'t>,
    pub domain: Domain<'t>,
    pub start: Option<Expr<'t>>,
    pub end: Span,
}

pub enum Domain<'t> {
    Bool,
    Int,
    Range(Expr<'t>, Expr<'t>),
}

pub struct Module<'t> {
    pub name: Name<'t>,
    pub variables: Vec<Variable<'t>>,
    pub commands: Vec<Command<'t>>,
}

/// `module name = base [old=new, ...] endmodule`.
pub struct Renaming<'t> {
    pub name: Name<'t>,
    pub base: Name<'t>,
    pub pairs: Vec<(Name<'t>, Name<'t>)>,
}

pub struct Command<'t> {
    pub action: Option<Name<'t>>,
    pub guard: Expr<'t>,
    pub updates: Vec<Update<'t>>,
    pub span: Span,
}

pub struct Update<'t> {
    /// It is 1 if left out.
    pub rate: Option<Expr<'t>>,
    pub assignments: Vec<(Name<'t>, Expr<'t>)>,
}

pub struct Rewards<'t> {
    pub name: Option<&'t str>,
    pub items: Vec<Reward<'t>>,
}

pub struct Reward<'t> {
    /// A reward on states has none, and one on `[]` has an empty one.
    pub action: Option<Option<Name<'t>>>,
    pub guard: Expr<'t>,
    pub value: Expr<'t>,
}

/// `operator{rewards} threshold [ path ]`.
pub struct Query<'t> {
    pub operator: Name<'t>,
    pub rewards: Option<Expr<'t>>,
    /// `=?` has none.
    pub threshold: Option<(Operator, Expr<'t>)>,
    pub path: Path<'t>,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each run of the parser")]
pub enum Path<'t> {
    /// A condition. The reward forms `S`, `C<=t` and `I=t` look like one.
    Plain(Expr<'t>),
    Temporal {
        hold: Option<Expr<'t>>,
        operator: Name<'t>,
        window: Window<'t>,
        goal: Expr<'t>,
    },
}

/// The times at which the goal of a path counts.
pub struct Window<'t> {
    pub from: Option<Expr<'t>>,
    pub to: Option<Expr<'t>>,
}

#[derive(Clone)]
pub struct Expr<'t> {
    pub kind: ExprKind<'t>,
    pub span: Span,
    pub depth: usize,
}

#[derive(Clone)]
pub enum ExprKind<'t> {
    Number(&'t str),
    Bool(bool),
    Name(&'t str),
    Label(&'t str),
    Apply(Operator, Vec<Expr<'t>>),
    Call(&'t str, Vec<Expr<'t>>),
}

/// `Sum`, `And` and `Or` take any number of operands. A difference is a sum with a `Neg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    If,
    Implies,
    Iff,
    Or,
    And,
    Not,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Sum,
    Mul,
    Div,
    Mod,
    Neg,
    Pow,
}

impl Operator {
    /// The comparison that holds exactly where this one does not.
    pub fn opposite(self) -> Option<Self> {
        let pairs = [(Self::Eq, Self::Ne), (Self::Lt, Self::Ge), (Self::Le, Self::Gt)];
        pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).find(|(a, _)| *a == self).map(|(_, b)| b)
    }
}

impl<'t> Expr<'t> {
    pub fn parts(&self) -> &[Expr<'t>] {
        match &self.kind {
            ExprKind::Apply(_, parts) | ExprKind::Call(_, parts) => parts,
            _ => &[],
        }
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(self.kind, ExprKind::Name(own) if own == name)
    }
}
