//! The result of parsing, and what kind of file it looks like.

use super::ast;
use crate::source::{Diagnostic, File, Span};

/// What could be read of one file.
#[derive(Debug, Default)]
pub struct Parsed {
    pub items: Vec<ast::Item>,
    pub diagnostics: Vec<Diagnostic>,
    /// An error took a declaration with it, so the rest may use names that the tree lacks.
    pub lost_names: bool,
}

impl Parsed {
    /// The path in the `model "path";` clause, and the place of that clause.
    pub fn model_path(&self) -> Option<(&str, Span)> {
        self.items.iter().find_map(|item| match &item.kind {
            ast::ItemKind::Model(path) => Some((&**path, item.span)),
            _ => None,
        })
    }

    /// Whether it can only be meant as a model: it has `p0`, or a procedure and no certificate's clause.
    pub fn is_model(&self) -> bool {
        let has_clause = self.items.iter().any(|item| item.kind.home() == Some(File::Certs));
        self.items.iter().any(|item| match &item.kind {
            ast::ItemKind::Proc(proc) => !has_clause || &*proc.name.text == "p0",
            _ => false,
        })
    }

    /// Whether it declares what only a model can.
    pub fn looks_like_model(&self) -> bool {
        self.items.iter().any(|item| item.kind.home() == Some(File::Model))
    }

    /// Whether it has what only a certificate can, and nothing that only a model can.
    pub fn looks_like_certificate(&self) -> bool {
        !self.looks_like_model() && self.items.iter().any(|item| item.kind.home() == Some(File::Certs))
    }
}
