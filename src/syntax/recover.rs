//! Carries on after a syntax error: mends the tokens there, or drops their statement, and parses again.

use lalrpop_util::ParseError;

use super::advice::slips::{Repair, Stop};
use super::build::Builder;
use super::context::in_context;
use super::extent::{open_blocks, opens_declaration, statement_end, statement_start};
use super::grammar;
use super::parsed::Parsed;
use super::token::{Located, Token};
use crate::source::{Diagnostic, File, limits};

/// The tokens that all attempts together may read, so that a huge broken file is refused at once.
const PATIENCE: usize = 1_000_000;

pub fn parse(file: File, text: &str, mut tokens: Vec<Located>, diagnostics: Vec<Diagnostic>) -> Parsed {
    let mut parsed = Parsed { items: Vec::new(), diagnostics, lost_names: false };
    let (mut read, mut mended) = (0, None);
    loop {
        if read > PATIENCE || parsed.diagnostics.len() >= limits::ERRORS {
            parsed.lost_names = true;
            break;
        }
        let builder = Builder::new(file);
        let mut taken = 0;
        let input = in_context(&tokens).inspect(|_| taken += 1);
        let result = grammar::ItemsParser::new().parse(&builder, input);
        read += taken;
        if let Some(span) = builder.too_deep() {
            let error =
                limits::exceeded("nesting", "this is nested too deeply", span, limits::NESTING, "levels");
            parsed.diagnostics.push(error.help("name the parts with `def` or `let`"));
            parsed.lost_names = true;
            break;
        }
        let (at, expected) = match result {
            Ok(items) => {
                parsed.items = items;
                break;
            }
            Err(ParseError::UnrecognizedToken { expected, .. }) => (taken - 1, expected),
            Err(ParseError::UnrecognizedEof { expected, .. }) => (tokens.len(), expected),
            Err(_) => (taken - 1, Vec::new()),
        };
        let stop = Stop { file, text, tokens: &tokens, at, expected: &expected };
        let (error, mut repair) = stop.explain();
        // An error right after a repair shows only that the repair was a bad guess.
        if mended.is_some_and(|mended| at <= mended) {
            repair = Repair::Drop;
        } else {
            parsed.diagnostics.extend(error);
        }
        mended = (!matches!(repair, Repair::Drop)).then_some(at + 1);
        match repair {
            Repair::Insert(token) => {
                let end = tokens[..at].last().map_or(0, |last| last.2);
                tokens.insert(at, (end, token, end));
            }
            Repair::Replace(token) => tokens[at].1 = token,
            Repair::Remove => drop(tokens.remove(at)),
            Repair::Drop if at == tokens.len() && statement_start(&tokens, at) == at => {
                parsed.lost_names = true;
                close_blocks(&mut tokens);
                mended = Some(tokens.len());
            }
            Repair::Drop => {
                let range = statement_start(&tokens, at)..statement_end(&tokens, at);
                parsed.lost_names |= tokens[range.clone()].iter().any(|(_, token, _)| declares(token))
                    || open_blocks(&tokens[..range.start]) == 0;
                tokens.drain(range);
            }
        }
        read += 1;
    }
    parsed.diagnostics.sort_by_key(|error| error.labels.first().map(|label| label.span));
    parsed
}

fn declares(token: &Token) -> bool {
    *token == Token::Let || *token == Token::Name("record".into()) || opens_declaration(token)
}

fn close_blocks(tokens: &mut Vec<Located>) {
    let end = tokens.last().map_or(0, |last| last.2);
    tokens.extend(vec![(end, Token::CloseBrace, end); open_blocks(tokens)]);
}
