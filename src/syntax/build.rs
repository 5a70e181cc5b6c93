//! Makes the nodes of the tree for the grammar. No tree grows past the limit on nesting, so later
//! passes may recurse.

use std::cell::Cell;
use std::rc::Rc;

use super::ast::{Expr, ExprKind, Name, Operator, Stmt, StmtKind, Type};
use crate::source::{File, Span, limits};

pub struct Builder {
    file: File,
    too_deep: Cell<Option<Span>>,
}

impl Builder {
    pub fn new(file: File) -> Self {
        Self { file, too_deep: Cell::new(None) }
    }

    /// Where the limit was first passed. The tree has a stand-in there, and must not be used.
    pub fn too_deep(&self) -> Option<Span> {
        self.too_deep.get()
    }

    fn admits(&self, depth: usize, span: Span) -> bool {
        if depth > limits::NESTING && self.too_deep().is_none() {
            self.too_deep.set(Some(Span { end: span.start, ..span }));
        }
        depth <= limits::NESTING
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start, end }
    }

    pub fn name(&self, text: Rc<str>, start: usize, end: usize) -> Name {
        Name { text, span: self.span(start, end) }
    }

    pub fn ty(&self, name: Name, args: Vec<Type>, sizes: Vec<Expr>) -> Type {
        let depth = 1 + sizes.len() + args.iter().map(|arg| arg.depth).max().unwrap_or(0);
        if self.admits(depth, name.span) {
            Type { name, args, sizes, depth }
        } else {
            Type { name, args: Vec::new(), sizes: Vec::new(), depth: 1 }
        }
    }

    pub fn stmt(&self, kind: StmtKind, start: usize, end: usize) -> Stmt {
        let deepest = |block: &[Stmt]| block.iter().map(|stmt| stmt.depth).max().unwrap_or(0);
        let depth = 1 + match &kind {
            StmtKind::If(_, yes, no) | StmtKind::Prob(_, yes, no) => deepest(yes).max(deepest(no)),
            StmtKind::For(_, _, body) => deepest(body),
            _ => 0,
        };
        let span = self.span(start, end);
        if self.admits(depth, span) {
            Stmt { kind, span, depth }
        } else {
            Stmt { kind: StmtKind::Skip, span, depth: 1 }
        }
    }

    pub fn expr(&self, kind: ExprKind, start: usize, end: usize) -> Expr {
        let below = kind.operands().into_iter().map(|operand| operand.depth).max().unwrap_or(0);
        self.nested(below, kind, self.span(start, end))
    }

    pub fn parenthesised(&self, inner: Expr, start: usize, end: usize) -> Expr {
        self.nested(inner.depth, inner.kind, self.span(start, end))
    }

    fn nested(&self, below: usize, kind: ExprKind, span: Span) -> Expr {
        if self.admits(below + 1, span) {
            Expr { kind, span, depth: below + 1 }
        } else {
            Expr { kind: ExprKind::Bool(false), span, depth: 1 }
        }
    }

    /// One or more operands of an associative operator.
    pub fn chain(&self, operator: fn(Vec<Expr>) -> ExprKind, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        let (start, end) = (operands[0].span.start, operands[operands.len() - 1].span.end);
        self.expr(operator(operands), start, end)
    }

    pub fn binary(&self, left: Expr, operator: Operator, right: Expr) -> Expr {
        let (start, end) = (left.span.start, right.span.end);
        self.expr(ExprKind::Binary(operator, Box::new(left), Box::new(right)), start, end)
    }

    pub fn implies(&self, premise: Expr, conclusion: Expr) -> Expr {
        let Span { start, end, .. } = premise.span;
        self.chain(ExprKind::Or, vec![self.expr(ExprKind::Not(Box::new(premise)), start, end), conclusion])
    }
}
