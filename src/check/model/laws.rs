//! Mixtures and histograms. They are lowered to a `categorical` draw of the branch, and `if`s that lead to one plain
//! draw for each, so no later stage knows of them.

use crate::check::advice::errors::{arity, error, mismatch};
use crate::check::expr::fold::{compare, value_of};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::types::join;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Compare, Distribution, Draw, Expr, ExprKind, Place, Root, Stmt, StmtKind, Type};

const MIXTURE: &str = "mixture(0.9: exp(1), 0.1: exp(0.1))";

/// Whatever may stand after `~`, with the type of its outcome.
pub enum Law {
    Plain(Draw, Type),
    /// `choice` is categorical, with one weight for each branch.
    Mixture {
        choice: Draw,
        branches: Vec<Law>,
        ty: Type,
    },
}

impl Law {
    pub(super) fn ty(&self) -> &Type {
        let (Self::Plain(_, ty) | Self::Mixture { ty, .. }) = self;
        ty
    }
}

impl From<(Draw, Type)> for Law {
    fn from((draw, ty): (Draw, Type)) -> Self {
        Self::Plain(draw, ty)
    }
}

/// Makes the statement that uses one plain draw.
type Leaf<'l, 'a> = &'l mut dyn FnMut(&mut Checker<'a>, Draw) -> Option<StmtKind>;

/// A law as decisions between two sides. It is balanced, so n branches nest only log₂ n deep.
enum Tree {
    Draw(Draw, Type),
    /// Draws the number of a branch into a slot, and goes on.
    Choose(Place, Draw, Box<Tree>),
    Split(Expr, Box<Tree>, Box<Tree>),
}

impl<'a> Checker<'a> {
    pub fn law(&mut self, written: &ast::Expr) -> Option<Law> {
        let nested = |this: &mut Self, work: &dyn Fn(&mut Self) -> Option<Law>| {
            this.spend(1, written.span)?;
            this.descend(1, written.span)?;
            this.depth += 1;
            let law = work(this);
            this.depth -= 1;
            law
        };
        match &written.kind {
            ast::ExprKind::Name(name) => nested(self, &|this| this.named_law(name, written)),
            ast::ExprKind::Weighted(name, branches) => {
                nested(self, &|this| this.mixture(name, branches, written))
            }
            ast::ExprKind::Call(name, args) if &*name.text == "histogram" => {
                self.histogram(name, args, written)
            }
            ast::ExprKind::Call(name, _) if &*name.text == "mixture" => {
                let message = "each branch of a mixture is a weight, a `:` and a distribution";
                self.fail(error(
                    "arguments",
                    message,
                    name.span,
                    "no `:` in this",
                    format!("write `{MIXTURE}`"),
                ))
            }
            _ => self.draw(written).map(Law::from),
        }
    }

    /// Fails on `name(a: b)` where it is no law.
    pub fn misplaced_weights<T>(&mut self, name: &ast::Name) -> Option<T> {
        if &*name.text == "mixture" {
            return self.bad_call(name, &[]);
        }
        let help = format!("arguments have no names, and only a mixture has weights: `{MIXTURE}`");
        let message = format!("`{}` takes no `:` in its arguments", name.text);
        self.fail(error("arguments", message, name.span, "not `mixture`", help))
    }

    fn mixture(&mut self, name: &ast::Name, branches: &[ast::Branch], written: &ast::Expr) -> Option<Law> {
        if &*name.text != "mixture" {
            return self.misplaced_weights(name);
        }
        let weights = self.each(branches, |this, branch| this.number(&branch.weight));
        let laws = self.each(branches, |this, branch| this.law(&branch.law))?;
        let mut ty = laws.first()?.ty().clone();
        for (law, branch) in laws.iter().zip(branches) {
            let help = "the branches of a mixture give values of one kind";
            ty = join(&ty, law.ty())
                .or_else(|| self.fail(mismatch(&format!("`{ty}`"), law.ty(), branch.law.span, help)))?;
        }
        let (choice, _) = self.choice(Distribution::Categorical(weights?), written);
        Some(Law::Mixture { choice, branches: laws, ty })
    }

    /// A mixture of uniform laws.
    fn histogram(&mut self, name: &ast::Name, args: &[ast::Expr], written: &ast::Expr) -> Option<Law> {
        let [edges, counts] = args else { return self.fail(arity(name, args, "histogram(edges, counts)")) };
        let edges_span = edges.span;
        let [edges, counts] = [edges, counts].map(|table| self.weights(std::slice::from_ref(table)));
        let (edges, counts) = edges.zip(counts)?;
        if edges.len() != counts.len() + 1 {
            let message = format!("this histogram needs {} edges, and has {}", counts.len() + 1, edges.len());
            let help = "give one edge more than counts, as in `histogram([0, 1, 5], [90, 10])`";
            return self.fail_if_live(error("histogram", message, edges_span, "the edges", help));
        }
        let mut branches = Vec::new();
        for (low, high) in edges.iter().zip(&edges[1..]) {
            if let Some((low, high)) = value_of(low).zip(value_of(high)).filter(|(low, high)| low >= high) {
                let message = format!("the edges of a histogram must rise, and {high} follows {low}");
                let help = "list each edge once, from the least to the greatest";
                return self.fail_if_live(error("histogram", message, edges_span, "the edges", help));
            }
            branches.push(self.choice(Distribution::Uniform(low.clone(), high.clone()), written).into());
        }
        let (choice, _) = self.choice(Distribution::Categorical(counts), written);
        Some(Law::Mixture { choice, branches, ty: Type::Real })
    }

    /// Appends statements that choose a plain draw of the law, and run what `leaf` makes of it.
    pub(super) fn branch_out(
        &mut self,
        law: Law,
        span: Span,
        block: &mut Vec<Stmt>,
        leaf: Leaf<'_, 'a>,
    ) -> Option<()> {
        let tree = self.tree(law, span)?;
        self.statements(tree, span, block, leaf)
    }

    /// Appends the draws of a law, and gives an expression for its outcome.
    ///
    /// Later stages rely on each slot being written in one place only. So every plain draw has its own, and the
    /// expression makes the same decisions again to read the one that was written.
    pub(super) fn outcome(&mut self, law: Law, span: Span, block: &mut Vec<Stmt>) -> Option<Expr> {
        let tree = self.tree(law, span)?;
        let mut places = Vec::new();
        let outcome = self.read_chosen(&tree, span, &mut places)?;
        let mut places = places.into_iter();
        self.statements(tree, span, block, &mut |_, draw| Some(StmtKind::Sample(places.next()?, draw)))?;
        Some(outcome)
    }

    fn tree(&mut self, law: Law, span: Span) -> Option<Tree> {
        match law {
            Law::Plain(draw, ty) => Some(Tree::Draw(draw, ty)),
            Law::Mixture { choice, branches, .. } => {
                let (place, chosen) = self.temporary(Type::Nat, span)?;
                let rest = self.split(&chosen, 0, branches, span)?;
                Some(Tree::Choose(place, choice, rest.into()))
            }
        }
    }

    /// The tree for the branches whose numbers start at `first`.
    fn split(&mut self, chosen: &Expr, first: usize, mut branches: Vec<Law>, span: Span) -> Option<Tree> {
        if branches.len() == 1 {
            return self.tree(branches.pop()?, span);
        }
        self.spend(6, span)?;
        let upper = branches.split_off(branches.len() / 2);
        let middle = first + branches.len();
        let is_lower = compare(Compare::Lt, chosen.clone(), self.constant(middle.into(), span)?, span);
        let lower = self.split(chosen, first, branches, span)?;
        Some(Tree::Split(is_lower, lower.into(), self.split(chosen, middle, upper, span)?.into()))
    }

    fn statements(
        &mut self,
        tree: Tree,
        span: Span,
        block: &mut Vec<Stmt>,
        leaf: Leaf<'_, 'a>,
    ) -> Option<()> {
        let kind = match tree {
            Tree::Draw(draw, _) => leaf(self, draw)?,
            Tree::Choose(place, choice, rest) => {
                self.emit(StmtKind::Sample(place, choice), span, block);
                return self.statements(*rest, span, block, leaf);
            }
            Tree::Split(is_lower, lower, upper) => {
                let (mut yes, mut no) = (Vec::new(), Vec::new());
                self.statements(*lower, span, &mut yes, leaf)?;
                self.statements(*upper, span, &mut no, leaf)?;
                StmtKind::If(is_lower, yes, no)
            }
        };
        self.emit(kind, span, block);
        Some(())
    }

    /// Gives each plain draw a new place, from left to right, and reads the chosen one.
    fn read_chosen(&mut self, tree: &Tree, span: Span, places: &mut Vec<Place>) -> Option<Expr> {
        match tree {
            Tree::Draw(_, ty) => {
                let (place, value) = self.temporary(ty.clone(), span)?;
                places.push(place);
                Some(value)
            }
            Tree::Choose(_, _, rest) => self.read_chosen(rest, span, places),
            Tree::Split(is_lower, lower, upper) => {
                let (yes, no) =
                    (self.read_chosen(lower, span, places)?, self.read_chosen(upper, span, places)?);
                let ty = join(&yes.ty, &no.ty)?;
                Some(Expr { kind: ExprKind::If(is_lower.clone().into(), yes.into(), no.into()), ty, span })
            }
        }
    }

    /// A new slot, as a place and as an expression.
    fn temporary(&mut self, ty: Type, span: Span) -> Option<(Place, Expr)> {
        let slot = self.frame.slot();
        let value = self.local(Local::Slot(slot, ty.clone()), span)?;
        Some((Place { root: Root::Local(slot), path: Vec::new(), ty, span }, value))
    }
}
