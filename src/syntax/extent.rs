//! Where statements and blocks begin and end, as far as the tokens alone can tell.

use super::token::{Located, Token};

/// Whether a statement or an item can start after the token.
pub fn is_boundary(token: &Token) -> bool {
    matches!(token, Token::Semicolon | Token::OpenBrace | Token::CloseBrace)
}

pub fn opens_declaration(token: &Token) -> bool {
    matches!(token, Token::Param | Token::Const | Token::Assume | Token::Var | Token::Def | Token::Proc)
}

pub fn open_blocks(tokens: &[Located]) -> usize {
    let count = |wanted: Token| tokens.iter().filter(|(_, token, _)| *token == wanted).count();
    count(Token::OpenBrace).saturating_sub(count(Token::CloseBrace))
}

/// The index of the first token of the statement or item in which the token at `at` stands.
pub fn statement_start(tokens: &[Located], at: usize) -> usize {
    tokens[..at].iter().rposition(|(_, token, _)| is_boundary(token)).map_or(0, |boundary| boundary + 1)
}

/// The index after the last token of that statement, its blocks and their `else` included.
pub fn statement_end(tokens: &[Located], at: usize) -> usize {
    let mut depth = 0;
    let is_first = statement_start(tokens, at) == at;
    for (index, (_, token, _)) in tokens.iter().enumerate().skip(at) {
        let may_stop_before = index > at || !is_first;
        match token {
            Token::OpenBrace => depth += 1,
            Token::CloseBrace if depth == 0 => return index + usize::from(!may_stop_before),
            Token::CloseBrace => {
                depth -= 1;
                if depth == 0 && !matches!(tokens.get(index + 1), Some((_, Token::Else, _))) {
                    return index + 1;
                }
            }
            Token::Semicolon if depth == 0 => return index + 1,
            Token::Proc if index > at => return index,
            _ => {}
        }
    }
    tokens.len()
}
