//! Turns text into a syntax tree. It knows the spelling of the language, and nothing of names or types.

mod advice;
pub mod ast;
mod build;
mod context;
mod extent;
mod lexer;
mod parsed;
mod recover;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/des.rs"
);

pub use advice::habits::habit;
pub use advice::slips::{decimal_comma, large_exponent};
pub use advice::spelling::closest;
pub use lexer::{normalise_name, number_value};
pub use parsed::Parsed;
pub use token::keywords;

use crate::source::{File, Span};
use token::Token;

/// Parses a model or a certificate, carrying on after errors.
pub fn parse(file: File, text: &str) -> Parsed {
    let (tokens, diagnostics) = lexer::tokenise(file, text);
    recover::parse(file, text, tokens, diagnostics)
}

/// Parses an expression that stands alone. Its spans take `text` for the model.
pub fn parse_expr(text: &str) -> Option<ast::Expr> {
    let (tokens, errors) = lexer::tokenise(File::Model, text);
    let builder = build::Builder::new(File::Model);
    let expr = grammar::LoneParser::new().parse(&builder, tokens).ok()?;
    (errors.is_empty() && builder.too_deep().is_none()).then_some(expr)
}

/// A clause on one line, without its comments and its semicolon.
pub fn on_one_line(clause: &str) -> String {
    let (mut line, mut last) = (String::new(), 0);
    for (start, token, end) in lexer::tokenise(File::Model, clause).0 {
        // One sign can make several tokens.
        if token != Token::Semicolon && end > last {
            line += if start > last && !line.is_empty() { " " } else { "" };
            line += &clause[start.max(last)..end];
            last = end;
        }
    }
    line
}

/// What follows the keyword of an `assume`, an `invariant` or a `reach`, however that is spelled.
pub fn after_keyword(clause: &str) -> &str {
    let tokens = lexer::tokenise(File::Model, clause).0;
    let keyword = tokens.iter().find(|(_, token, _)| *token != Token::Name("always".into()));
    keyword.map_or(clause, |(_, _, end)| &clause[*end..])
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
