//! Decides which free words are keywords where they stand. Each is one only where a name could not stand, so
//! the word stays usable as a name.

use super::extent::is_boundary;
use super::token::{self, CLAUSE_WORDS, INFIX_WORDS, ITEM_WORDS, Located, STATEMENT_WORDS, Token};

/// The tokens, with the free words made keywords and the `:` of a range marked.
pub fn in_context(tokens: &[Located]) -> impl Iterator<Item = Located> {
    let mut context = Context { at_start: true, after_operand: false, in_declaration: false, depth: 0 };
    tokens.iter().enumerate().map(move |(at, (start, token, end))| {
        let token = context.meaning(token, &tokens[at + 1..]).unwrap_or_else(|| token.clone());
        context.pass(&token);
        (*start, token, *end)
    })
}

struct Context {
    /// Whether an item, a witness or a statement starts here.
    at_start: bool,
    after_operand: bool,
    /// Whether this is within a `proc`, a `fn` or an `enum`.
    in_declaration: bool,
    /// The braces that are open.
    depth: isize,
}

impl Context {
    /// What a token stands for, if not for itself.
    fn meaning(&self, token: &Token, rest: &[Located]) -> Option<Token> {
        let name_follows = matches!(rest, [(_, Token::Name(_), _), ..]);
        match token {
            Token::Colon if self.in_declaration && self.depth == 0 && starts_range(rest) => {
                Some(Token::RangeColon)
            }
            Token::Name(word) if self.after_operand => token::lookup(INFIX_WORDS, word),
            Token::Name(word) if self.at_start && self.in_declaration => {
                token::lookup(STATEMENT_WORDS, word).filter(|_| name_follows || starts_tuple_pattern(rest))
            }
            Token::Name(word) if self.at_start => token::lookup(CLAUSE_WORDS, word)
                .or_else(|| token::lookup(ITEM_WORDS, word).filter(|_| name_follows)),
            _ => None,
        }
    }

    fn pass(&mut self, token: &Token) {
        use Token::*;
        match token {
            Proc | Fn | Enum => self.in_declaration = true,
            OpenBrace => self.depth += 1,
            CloseBrace => {
                self.depth -= 1;
                self.in_declaration &= self.depth > 0;
            }
            _ => {}
        }
        self.at_start = is_boundary(token) || *token == Always;
        self.after_operand =
            matches!(token, Name(_) | Number(_) | Superscript(_) | True | False | CloseParen | CloseBracket);
    }
}

/// Whether the tokens start as `(a, b) from` does.
fn starts_tuple_pattern(tokens: &[Located]) -> bool {
    let [(_, Token::OpenParen, _), rest @ ..] = tokens else { return false };
    let names = rest.iter().take_while(|(_, token, _)| matches!(token, Token::Name(_) | Token::Comma));
    matches!(rest[names.count()..], [(_, Token::CloseParen, _), (_, Token::Name(_), _), ..])
}

/// Whether a `..` follows within this parameter, outside all brackets.
fn starts_range(tokens: &[Located]) -> bool {
    let mut depth = 0;
    for (_, token, _) in tokens {
        match token {
            Token::OpenParen | Token::OpenBracket => depth += 1,
            Token::CloseParen | Token::CloseBracket => depth -= 1,
            Token::DotDot if depth == 0 => return true,
            _ => {}
        }
        if depth < 0 || *token == Token::Colon || is_boundary(token) {
            break;
        }
    }
    false
}
