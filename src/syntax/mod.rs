//! Turns text into a syntax tree. It knows the spelling of the language, and nothing of names or types.

pub mod ast;
mod build;
mod context;
mod lexer;
mod recover;
mod slips;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/des.rs"
);

pub use lexer::{normalise_name, number_value};
pub use slips::{decimal_comma, large_exponent};

use crate::source::{Diagnostic, File, Span};
use token::Token;

/// What could be read of one file.
#[derive(Debug, Default)]
pub struct Parsed {
    pub items: Vec<ast::Item>,
    pub diagnostics: Vec<Diagnostic>,
    /// An error took a declaration with it, so the rest may use names that the tree lacks.
    pub lost_names: bool,
}

/// Parses a model or a certificate, carrying on after errors.
pub fn parse(file: File, text: &str) -> Parsed {
    let (tokens, diagnostics) = lexer::tokenise(file, text);
    recover::parse(file, text, tokens, diagnostics)
}

/// Parses an expression that stands in no file, so its spans mean nothing.
pub fn parse_expr(text: &str) -> Option<ast::Expr> {
    let (tokens, errors) = lexer::tokenise(File::Model, text);
    let builder = build::Builder::new(File::Model);
    let expr = grammar::LoneParser::new().parse(&builder, tokens).ok()?;
    (errors.is_empty() && builder.too_deep().is_none()).then_some(expr)
}

/// The names in a text, each with its place, that stand in the declaration or clause around `offset`.
pub fn names_around(file: File, text: &str, offset: usize) -> Vec<ast::Name> {
    let (mut names, mut depth) = (Vec::new(), 0);
    for (start, token, end) in lexer::tokenise(file, text).0 {
        let ends_item = match token {
            Token::Name(text) => {
                names.push(ast::Name { text, span: Span { file, start, end } });
                false
            }
            Token::OpenBrace => {
                depth += 1;
                false
            }
            Token::CloseBrace => {
                depth -= 1;
                depth <= 0
            }
            other => other == Token::Semicolon && depth <= 0,
        };
        match (ends_item, end > offset) {
            (true, true) => break,
            (true, false) => names.clear(),
            (false, _) => {}
        }
    }
    names
}

/// The words that open declarations, statements and clauses, or stand within them.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    use token::*;
    [KEYWORDS, CLAUSE_WORDS, ITEM_WORDS, STATEMENT_WORDS, INFIX_WORDS]
        .into_iter()
        .flatten()
        .map(|(word, _)| *word)
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let length = word.chars().count();
    if length > LONGEST {
        return None;
    }
    let lower = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.chars().count().abs_diff(length) <= 3)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= (length + 1) / 3)
        .min()
        .map(|(_, candidate)| candidate)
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
