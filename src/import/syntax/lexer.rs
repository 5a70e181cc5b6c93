//! The words and signs of PRISM's language.

use crate::source::{File, limits};

pub type Located<'t> = (usize, Token<'t>, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'t> {
    /// A keyword or a sign.
    Fixed(&'static str),
    Name(&'t str),
    /// `x'`.
    Primed(&'t str),
    Function(&'t str),
    /// `F`, `U` and the like, in a property.
    Temporal(&'t str),
    Number(&'t str),
    /// What stands between quotes.
    Text(&'t str),
    /// A text after `rewards`.
    Title(&'t str),
    /// A `-` that follows no operand.
    Negative,
    /// A character that the language does not have.
    Stray,
    /// A name or a number that passes a limit.
    Oversized,
}

const KEYWORDS: &[&str] = &[
    "const",
    "formula",
    "label",
    "global",
    "module",
    "endmodule",
    "rewards",
    "endrewards",
    "init",
    "endinit",
    "int",
    "double",
    "bool",
    "true",
    "false",
];

/// Each sign stands before those that it starts with.
const SIGNS: &[&str] = &[
    "<=>", "->", "=>", "<=", ">=", "!=", "..", "=", "<", ">", "!", "&", "|", "+", "-", "*", "/", "^", "?",
    ":", ";", ",", "(", ")", "[", "]", "{", "}",
];

const FUNCTIONS: &[&str] = &["min", "max", "floor", "ceil", "round", "pow", "mod", "log", "func"];

impl Token<'_> {
    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Name(_) | Self::Number(_) | Self::Text(_) | Self::Fixed(")" | "]" | "true" | "false")
        )
    }
}

pub fn tokenise(file: File, text: &str) -> Vec<Located<'_>> {
    let mut tokens: Vec<Located> = Vec::new();
    let mut start = skip_blanks(text, 0);
    while start < text.len() {
        let (token, length) = first_token(&text[start..]);
        let (end, next) = (start + length, skip_blanks(text, start + length));
        let (previous, rest) = (tokens.last().map(|(_, token, _)| *token), &text[next..]);
        let token = match token {
            Token::Name(name) if rest.starts_with('\'') => {
                tokens.push((start, Token::Primed(name), next + 1));
                start = skip_blanks(text, next + 1);
                continue;
            }
            Token::Name(name) if FUNCTIONS.contains(&name) && rest.starts_with('(') => Token::Function(name),
            Token::Name(name @ ("F" | "G" | "X" | "U" | "W")) if file == File::Certs => Token::Temporal(name),
            // Old models declare `rate r = 2;` and `prob p = 0.5;`.
            Token::Name("rate" | "prob") if opens_constant(previous, rest) => {
                if previous != Some(Token::Fixed("const")) {
                    tokens.push((start, Token::Fixed("const"), end));
                }
                Token::Fixed("double")
            }
            Token::Text(title) if previous == Some(Token::Fixed("rewards")) => Token::Title(title),
            Token::Fixed("-") if !previous.is_some_and(Token::ends_operand) => Token::Negative,
            other => other,
        };
        tokens.push((start, token, end));
        start = next;
    }
    tokens
}

fn opens_constant(previous: Option<Token>, rest: &str) -> bool {
    let at_item = matches!(previous, None | Some(Token::Name(_) | Token::Fixed(";" | "const" | "endmodule")));
    at_item && rest.starts_with(starts_name)
}

fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

/// The offset of the first token from `offset` on.
fn skip_blanks(text: &str, offset: usize) -> usize {
    let mut rest = text[offset..].trim_start();
    while rest.starts_with("//") {
        rest = rest.trim_start_matches(|c| c != '\n').trim_start();
    }
    text.len() - rest.len()
}

/// The token that a text starts with, and its length.
fn first_token(text: &str) -> (Token<'_>, usize) {
    if text.starts_with(starts_name) {
        let length = text.find(|c: char| !starts_name(c) && !c.is_ascii_digit()).unwrap_or(text.len());
        let token = match KEYWORDS.iter().find(|word| **word == &text[..length]) {
            Some(word) => Token::Fixed(word),
            None if length > limits::NAME => Token::Oversized,
            None => Token::Name(&text[..length]),
        };
        return (token, length);
    }
    if let Some(number) = number(text) {
        return number;
    }
    if let Some(quoted) = text.strip_prefix('"')
        && let Some(length) = quoted.find(['"', '\n'])
        && quoted[length..].starts_with('"')
    {
        return (
            if length > limits::NAME { Token::Oversized } else { Token::Text(&quoted[..length]) },
            length + 2,
        );
    }
    match SIGNS.iter().find(|sign| text.starts_with(**sign)) {
        Some(sign) => (Token::Fixed(sign), sign.len()),
        None => (Token::Stray, text.chars().next().map_or(1, char::len_utf8)),
    }
}

fn number(text: &str) -> Option<(Token<'_>, usize)> {
    let digits = |from: usize| text.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    if text[length..].starts_with('.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    if length == 0 {
        return None;
    }
    let mut fits = length <= limits::DIGITS;
    if text[length..].starts_with(['e', 'E']) {
        let first = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
        if digits(first) > 0 {
            length = first + digits(first);
            fits &= text[first..length].parse().is_ok_and(|size: usize| size <= limits::EXPONENT);
        }
    }
    Some((if fits { Token::Number(&text[..length]) } else { Token::Oversized }, length))
}
