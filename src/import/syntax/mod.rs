//! Turns the text of PRISM's models and property files into syntax trees.

pub mod ast;
mod lexer;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/prism.rs"
);

use lalrpop_util::ParseError;

use super::{Error, Result, error};
use crate::source::{File, Span, limits};
use ast::{Expr, ExprKind, Item, Name, Operator, Query, Unit};
use lexer::{Located, Token};

const CHAIN_TYPES: &[&str] = &["ctmc", "stochastic"];
const OTHER_TYPES: &[&str] = &[
    "dtmc",
    "probabilistic",
    "mdp",
    "nondeterministic",
    "pta",
    "pomdp",
    "popta",
    "ctmdp",
    "ma",
    "smg",
    "csg",
    "lts",
];

pub const QUERY_FORMS: &str = "a property is one `P`, `S` or `R`, around `F`, `U`, `F<=t`, `U<=t`, `F[t,t]`, \
    `C<=t`, `I=t` or `S`; operators are neither nested, combined nor filtered";

/// A file of properties. Each is parsed alone, so that a bad one does not stop the others.
#[derive(Default)]
pub struct Properties<'t> {
    pub declarations: Vec<Item<'t>>,
    pub properties: Vec<Property<'t>>,
}

pub struct Property<'t> {
    pub name: Option<Name<'t>>,
    pub query: Result<Query<'t>>,
    pub span: Span,
}

pub fn parse_model(text: &str) -> Result<Vec<Item<'_>>> {
    let builder = Builder { file: File::Model };
    let mut tokens = lexer::tokenise(File::Model, text);
    // The type is looked at first, since models of other types have syntax of their own.
    let (start, token, end) = tokens.remove(model_type(&tokens)?);
    if !matches!(token, Token::Name(word) if CHAIN_TYPES.contains(&word)) {
        let message = format!("this model is of type `{}`", &text[start..end]);
        let help = "only continuous-time chains, of type `ctmc`, can be imported";
        return Err(error("model_type", message, builder.span(start, end), help));
    }
    builder.items(&tokens)
}

/// The index of the word that gives the model's type. It stands between declarations.
fn model_type(tokens: &[Located]) -> Result<usize> {
    let is_type = |index: &usize| {
        let is_between =
            *index == 0 || matches!(tokens[index - 1].1, Token::Fixed(";" | "endmodule" | "endrewards"));
        let is_variable = matches!(tokens.get(index + 1), Some((_, Token::Fixed(":"), _)));
        let Token::Name(word) = tokens[*index].1 else { return false };
        is_between && !is_variable && (CHAIN_TYPES.contains(&word) || OTHER_TYPES.contains(&word))
    };
    (0..tokens.len()).find(is_type).ok_or_else(|| {
        let help =
            "PRISM takes such a model for an `mdp`; if it is a continuous-time chain, start it with `ctmc`";
        error("model_type", "this model does not give its type", Span::start_of(File::Model), help)
    })
}

pub fn parse_properties(text: &str) -> Result<Properties<'_>> {
    let builder = Builder { file: File::Certs };
    let mut file = Properties::default();
    for tokens in statements(text, &lexer::tokenise(File::Certs, text)) {
        let (start, end) = (tokens[0].0, tokens[tokens.len() - 1].2);
        let (name, query) = match tokens {
            [(_, Token::Fixed("const" | "label" | "formula"), _), ..] => {
                let closed = [tokens, &[(end, Token::Fixed(";"), end)]].concat();
                file.declarations.extend(builder.items(&closed)?);
                continue;
            }
            [(_, Token::Text(text), after), (_, Token::Fixed(":"), _), query @ ..] => {
                (Some(Name { text, span: builder.span(start, *after) }), query)
            }
            query => (None, query),
        };
        let query = builder.parse("#query", query, end, QUERY_FORMS).map(|unit| match unit {
            Unit::Query(query) => query,
            _ => unreachable!("the first token chooses the unit"),
        });
        file.properties.push(Property { name, query, span: builder.span(start, end) });
    }
    Ok(file)
}

/// Parses the value of a `--param`, whose places lie in no file.
pub fn parse_value(text: &str) -> Option<Expr<'_>> {
    match (Builder { file: File::Model }).parse("#value", &lexer::tokenise(File::Model, text), 0, "") {
        Ok(Unit::Value(value)) => Some(value),
        _ => None,
    }
}

/// Splits a property file, whose semicolons may be left out at the ends of lines. No part is empty.
fn statements<'a, 't>(text: &str, tokens: &'a [Located<'t>]) -> Vec<&'a [Located<'t>]> {
    let mut depth = 0;
    let goes_on = move |(_, last, end): &Located, (start, next, _): &Located| {
        match last {
            Token::Fixed("(" | "[" | "{") => depth += 1,
            Token::Fixed(")" | "]" | "}") => depth -= 1,
            _ => {}
        }
        let opens = matches!(
            next,
            Token::Name(_) | Token::Text(_) | Token::Fixed("const" | "label" | "formula" | "(" | "!")
        );
        let breaks = depth <= 0 && last.ends_operand() && opens && text[*end..*start].contains('\n');
        let ends = breaks || *last == Token::Fixed(";");
        if ends {
            depth = 0;
        }
        !ends
    };
    let without_semicolon = |part: &'a [Located<'t>]| match part {
        [rest @ .., (_, Token::Fixed(";"), _)] => rest,
        _ => part,
    };
    tokens.chunk_by(goes_on).map(without_semicolon).filter(|part| !part.is_empty()).collect()
}

type Built<'t> = std::result::Result<Expr<'t>, ParseError<usize, Token<'t>, Error>>;

/// What the grammar's actions call.
pub struct Builder {
    file: File,
}

impl Builder {
    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start, end }
    }

    fn node<'t>(&self, kind: ExprKind<'t>, span: Span) -> Built<'t> {
        let mut expr = Expr { kind, span, depth: 0 };
        expr.depth = 1 + expr.parts().iter().map(|part| part.depth).max().unwrap_or(0);
        if expr.depth > limits::NESTING {
            let error =
                limits::exceeded("nesting", "this is nested too deeply", span, limits::NESTING, "levels");
            return Err(ParseError::User { error: error.help("name its parts with `formula`").into() });
        }
        Ok(expr)
    }

    fn apply<'t>(&self, operator: Operator, parts: Vec<Expr<'t>>) -> Built<'t> {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        self.node(ExprKind::Apply(operator, parts), span)
    }

    fn chain<'t>(&self, operator: Operator, mut parts: Vec<Expr<'t>>) -> Built<'t> {
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.apply(operator, parts) }
    }

    fn prefix<'t>(&self, start: usize, operator: Operator, operand: Expr<'t>) -> Built<'t> {
        let span = self.span(start, operand.span.end);
        self.node(ExprKind::Apply(operator, vec![operand]), span)
    }

    fn items<'t>(&self, tokens: &[Located<'t>]) -> Result<Vec<Item<'t>>> {
        let end = tokens.last().map_or(0, |(_, _, end)| *end);
        match self.parse(
            "#model",
            tokens,
            end,
            "check this line and the one before against PRISM's manual",
        )? {
            Unit::Items(items) => Ok(items),
            _ => unreachable!("the first token chooses the unit"),
        }
    }

    fn parse<'t>(
        &self,
        unit: &'static str,
        tokens: &[Located<'t>],
        end: usize,
        help: &str,
    ) -> Result<Unit<'t>> {
        let all = std::iter::once((0, Token::Fixed(unit), 0)).chain(tokens.iter().copied());
        grammar::UnitParser::new().parse(self, all).map_err(|failure| match failure {
            ParseError::User { error } => error,
            ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
                unexpected(token, self.span(start, end), &expected, help)
            }
            _ => error("syntax", "the text ends too early", self.span(end, end), help),
        })
    }
}

fn unexpected(token: Token, span: Span, expected: &[String], help: &str) -> Error {
    match token {
        Token::Oversized => {
            let message = "this name or number is too large";
            let unit = format!(
                "characters of a name, {} digits, and an exponent of {}",
                limits::DIGITS,
                limits::EXPONENT
            );
            limits::exceeded("token", message, span, limits::NAME, &unit).help("shorten it").into()
        }
        Token::Name("system") => {
            let help =
                "without it, all modules run in parallel and synchronise on the actions that they share";
            error("unsupported", "`system ... endsystem` cannot be imported", span, help)
        }
        _ if expected.iter().any(|each| each == "\";\"") => {
            error("syntax", "expected `;` before this", span, help)
        }
        _ if expected.len() <= 3 && !expected.is_empty() => {
            error("syntax", format!("expected {}", expected.join(" or ").replace('"', "`")), span, help)
        }
        _ => error("syntax", "this cannot be read here", span, help),
    }
}

/// The comment that ends the line of a declaration, or else the comment lines right above it.
pub fn comment(text: &str, span: Span) -> Vec<String> {
    let after = text[span.end..].trim_start_matches([' ', '\t']);
    if after.starts_with("//") {
        return comment_lines(after.lines().take(1));
    }
    // Only keywords may stand between the start of the line and the declaration.
    let before =
        text[..span.start].trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == ' ' || c == '\t');
    let Some(above) = before.strip_suffix('\n') else { return Vec::new() };
    let mut lines = comment_lines(above.rsplit('\n'));
    lines.reverse();
    lines
}

/// The texts of the first lines, as far as they are comments.
pub fn comment_lines<'t>(lines: impl Iterator<Item = &'t str>) -> Vec<String> {
    let comments = lines.map_while(|line| line.trim_start().strip_prefix("//"));
    comments.map(on_one_line).filter(|line| line.contains(char::is_alphanumeric)).collect()
}

/// A text that can stand in a comment: nothing in it can end the line.
pub fn on_one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
