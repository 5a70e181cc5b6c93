//! Splits text into tokens. It takes mathematics as it is typed and as it is pasted from a paper.

use std::rc::Rc;

use dashu_int::IBig;
use unicode_normalization::UnicodeNormalization;

use super::advice::habits::member_habit;
use super::advice::slips;
use super::token::{self, KEYWORDS, Located, SIGNS, Token};
use crate::number::Rat;
use crate::source::{Diagnostic, File, Span, limits};

/// Other spellings of signs. Each stands before those that it starts with.
const TYPESET: &[(&[&str], Token)] = &[
    (&["≠", "=\u{338}", "\u{338}=", "\u{338} ="], Token::Ne),
    (&["⇒", "⟹", "=⇒"], Token::Implies),
    (&["≤", "⩽", "≦"], Token::Le),
    (&["≥", "⩾", "≧"], Token::Ge),
    (&["∧"], Token::And),
    (&["∨"], Token::Or),
    (&["¬"], Token::Not),
    (&["−="], Token::MinusAssign),
    (&["−", "–", "—", "‐", "‑", "‒"], Token::Minus),
    (&["·", "×", "⋅", "∙", "∗", "•"], Token::Star),
    (&["÷", "∕", "⁄"], Token::Slash),
    (&["∼", "˜"], Token::Tilde),
    (&["ˆ"], Token::Caret),
    (&["≔", "∶="], Token::Assign),
    (&["∈"], Token::In),
    (&["⌉", "⌋"], Token::CloseParen),
];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Marks that take no room on the page. They mean nothing, even within a name.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{2061}' | '\u{FEFF}')
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `c` can stand in a name after its first character.
fn continues_name(c: char) -> bool {
    let is_sign = matches!(c, '·' | 'ˆ' | '\u{338}' | '\u{387}');
    (unicode_ident::is_xid_continue(c) && !is_sign) || ('₀'..='₉').contains(&c) || is_invisible(c)
}

/// The form in which names are compared.
pub fn normalise_name(text: &str) -> Rc<str> {
    if text.is_ascii() {
        return text.into();
    }
    text.chars().filter(|c| !is_invisible(*c)).nfkc().collect::<String>().into()
}

/// The value of a number token.
pub fn number_value(text: &str) -> Option<Rat> {
    if let Ok(small) = text.parse::<i64>() {
        return Some(Rat::from(small));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: IBig = format!("{whole}{fraction}").parse().ok()?;
    if digits.is_zero() {
        return Some(Rat::ZERO);
    }
    let scale = exponent.parse::<isize>().ok()? - fraction.len() as isize;
    Some(Rat::from(digits) * Rat::from(10).pow(scale))
}

/// The tokens of a text, with an `Invalid` one for each error.
pub fn tokenise(file: File, text: &str) -> (Vec<Located>, Vec<Diagnostic>) {
    let mut lexer = Lexer { file, text, start: 0, end: 0, tokens: Vec::new(), errors: Vec::new() };
    while let Some(first) = lexer.rest().chars().next() {
        if lexer.errors.len() >= limits::ERRORS {
            break;
        }
        lexer.start = lexer.end;
        lexer.scan(first);
    }
    (lexer.tokens, lexer.errors)
}

struct Lexer<'a> {
    file: File,
    text: &'a str,
    /// The bounds of what has been read of the current token.
    start: usize,
    end: usize,
    tokens: Vec<Located>,
    errors: Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    fn span(&self) -> Span {
        Span { file: self.file, start: self.start, end: self.end }
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.end += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.end += length;
        &rest[..length]
    }

    fn push(&mut self, token: Token) {
        self.tokens.push((self.start, token, self.end));
    }

    fn reject(&mut self, error: Diagnostic) {
        self.errors.push(error);
        self.push(Token::Invalid);
    }

    fn at_fraction(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
    }

    fn scan(&mut self, first: char) {
        // Old editors end a file with Ctrl-Z.
        if first.is_whitespace() || is_invisible(first) || first == '\u{1A}' {
            self.end += first.len_utf8();
        } else if self.eat("//") {
            self.eat_while(|c| !ends_line(c));
        } else if self.eat("/*") {
            self.block_comment();
        } else if first.is_ascii_digit() || self.at_fraction() {
            self.number();
        } else if first == '_' || (unicode_ident::is_xid_start(first) && continues_name(first)) {
            self.word();
        } else if matches!(first, '"' | '“' | '„') {
            self.string(first);
        } else if RAISED.contains(first) || first == '⁻' {
            self.superscript();
        } else if let Some(sign) = self.sign(first) {
            self.push(sign);
        } else {
            self.end += first.len_utf8();
            self.other(first);
        }
    }

    fn word(&mut self) {
        let name = normalise_name(self.eat_while(continues_name));
        if name.chars().count() > limits::NAME {
            let error =
                limits::exceeded("name", "this name is too long", self.span(), limits::NAME, "characters");
            return self.reject(error.help("say the rest in a comment"));
        }
        self.push(token::lookup(KEYWORDS, &name).unwrap_or(Token::Name(name)));
    }

    fn block_comment(&mut self) {
        if let Some(length) = self.rest().find("*/") {
            self.end += length + 2;
            return;
        }
        let error = Diagnostic::error("syntax::unclosed_comment", "this comment never ends")
            .label(self.span(), "it opens here")
            .help("close it with `*/`");
        self.end = self.text.len();
        self.reject(error);
    }

    /// Reads digits, which `_` may group, and counts them.
    fn digits(&mut self) -> usize {
        let mut count = self.eat_while(|c| c.is_ascii_digit()).len();
        while count > 0 && matches!(self.rest().as_bytes(), [b'_', b'0'..=b'9', ..]) && self.eat("_") {
            count += self.eat_while(|c| c.is_ascii_digit()).len();
        }
        count
    }

    fn number(&mut self) {
        let mut digits = self.digits();
        if self.at_fraction() && self.eat(".") {
            digits += self.digits();
        }
        let mantissa_end = self.end;
        let mut exponent = "";
        if self.eat("e") || self.eat("E") {
            let _ = self.eat("+") || self.eat("-") || self.eat("−");
            exponent = self.eat_while(|c| c.is_ascii_digit());
            if exponent.is_empty() {
                self.end = mantissa_end;
            }
        }
        if digits > limits::DIGITS {
            let error =
                limits::exceeded("literal", "this number is too long", self.span(), limits::DIGITS, "digits");
            self.reject(error.help("round it, or make it a `param`"));
        } else if !exponent.is_empty() && !exponent.parse().is_ok_and(|size: usize| size <= limits::EXPONENT)
        {
            self.reject(slips::large_exponent(self.span()));
        } else {
            self.push(Token::Number(
                self.text[self.start..self.end].replace('−', "-").replace('_', "").into(),
            ));
        }
    }

    fn superscript(&mut self) {
        let sign = if self.eat("⁻") { "-" } else { "" };
        let digits: String = self.eat_while(|c| RAISED.contains(c)).nfkc().collect();
        if digits.is_empty() {
            self.other('⁻');
        } else if digits.len() > limits::DIGITS {
            self.reject(slips::large_exponent(self.span()));
        } else {
            self.push(Token::Superscript(format!("{sign}{digits}").into()));
        }
    }

    /// A string has no escapes, so a Windows path stays as it is typed.
    fn string(&mut self, quote: char) {
        self.end += quote.len_utf8();
        let closes = |c| c == '"' || (quote != '"' && matches!(c, '”' | '“'));
        let content = self.eat_while(|c| !closes(c) && !ends_line(c));
        match self.rest().chars().next().filter(|c| closes(*c)) {
            Some(closing) => {
                self.end += closing.len_utf8();
                self.push(Token::String(content.into()));
            }
            None => self.reject(
                Diagnostic::error("syntax::unclosed_string", "this string never ends")
                    .label(self.span(), "no closing quote")
                    .help("close it with `\"` on the same line"),
            ),
        }
    }

    fn sign(&mut self, first: char) -> Option<Token> {
        let typeset = if first.is_ascii() && first != '=' { &[] } else { TYPESET };
        if let Some((_, token)) = typeset.iter().find(|(all, _)| all.iter().any(|sign| self.eat(sign))) {
            return Some(token.clone());
        }
        SIGNS.iter().find(|(sign, _)| self.eat(sign)).map(|(_, token)| token.clone())
    }

    /// `object.member`, of which the `.` has been read. The whole is one error.
    fn member(&mut self) {
        let mut object = "";
        if let Some((start, Token::Name(_), end)) = self.tokens.last().filter(|last| last.2 == self.start) {
            (object, self.start) = (&self.text[*start..*end], *start);
            self.tokens.pop();
        }
        let mut member = self.eat_while(continues_name);
        while !self.rest().starts_with("..") && self.eat(".") {
            (object, member) = (member, self.eat_while(continues_name));
        }
        let member: String = member.chars().take(limits::NAME).collect();
        let error = Diagnostic::error("syntax::character", "nothing has members, so `.` has no meaning here");
        self.reject(error.label(self.span(), "here").help(member_habit(object, &member)));
    }

    /// A character, already read, that stands for other tokens or for none.
    fn other(&mut self, c: char) {
        let plain: String = c.nfkc().collect();
        if let Some(sign) = token::lookup(SIGNS, &plain).filter(|_| !matches!(c, '⁺'..='⁾' | '₊'..='₎'))
        {
            self.push(sign);
        } else if matches!(c, '⌈' | '⌊') {
            self.push(Token::Name(if c == '⌈' { "ceil" } else { "floor" }.into()));
            self.push(Token::OpenParen);
        } else if c == '√' {
            self.push(Token::Name("sqrt".into()));
        } else if c == '.' && self.rest().starts_with(unicode_ident::is_xid_start) {
            self.member();
        } else if c == '#' {
            self.errors.push(slips::stray_character(c, self.span()));
            self.eat_while(|c| !ends_line(c));
        } else {
            self.eat_while(|next| next == c);
            self.reject(slips::stray_character(c, self.span()));
        }
    }
}
