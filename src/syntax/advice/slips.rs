//! Words a syntax error. Where it is one of the usual slips, the message names that cause.

use super::habits::habit;
use super::spelling::closest;
use crate::source::{Diagnostic, File, Span, limits};
use crate::syntax::extent::{open_blocks, opens_declaration, statement_start};
use crate::syntax::token::{self, KEYWORDS, Located, Token};

/// How to get past an error.
pub enum Repair {
    /// Put a token before the one at which the parser stopped.
    Insert(Token),
    Replace(Token),
    Remove,
    /// Leave out the whole statement.
    Drop,
}

/// Where the parser stopped.
pub struct Stop<'a> {
    pub file: File,
    pub text: &'a str,
    pub tokens: &'a [Located],
    /// The index of the token that does not fit. At the end of the file, the number of tokens.
    pub at: usize,
    /// The terminals that would have fitted, each in quotes.
    pub expected: &'a [String],
}

type Explained = (Diagnostic, Repair);

impl Stop<'_> {
    /// The error, unless the lexer has reported it, and the way on.
    pub fn explain(&self) -> (Option<Diagnostic>, Repair) {
        if self.token(0) == Some(&Token::Invalid) {
            return (None, Repair::Drop);
        }
        let (error, repair) = (self.foreign_habit())
            .or_else(|| self.wrong_sign())
            .or_else(|| self.missing_end())
            .or_else(|| self.misplaced_word())
            .or_else(|| self.bad_statement())
            .unwrap_or_else(|| (self.unexpected(), Repair::Drop));
        (Some(error), repair)
    }

    fn located(&self, offset: isize) -> Option<&Located> {
        self.tokens.get(self.at.checked_add_signed(offset)?)
    }

    fn token(&self, offset: isize) -> Option<&Token> {
        self.located(offset).map(|(_, token, _)| token)
    }

    /// The span of a token near the stop. Past the end of the file, that of the last token.
    fn span(&self, offset: isize) -> Span {
        let located = self.located(offset).or(self.tokens.last());
        let (start, end) = located.map_or((0, 0), |(start, _, end)| (*start, *end));
        Span { file: self.file, start, end }
    }

    fn spelling(&self, offset: isize) -> &str {
        let span = self.span(offset);
        &self.text[span.start..span.end]
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|quoted| quoted.trim_matches('"') == terminal)
    }

    fn starts_line(&self) -> bool {
        let gap = self.text.get(self.span(-1).end..self.span(0).start);
        gap.is_some_and(|gap| gap.contains('\n'))
    }

    fn error(&self, code: &str, message: &str, label: &str, help: &str) -> Diagnostic {
        Diagnostic::error(&format!("syntax::{code}"), message).label(self.span(0), label).help(help)
    }

    /// What is right in Python, and wrong here.
    fn foreign_habit(&self) -> Option<Explained> {
        let start = statement_start(self.tokens, self.at);
        let statement = &self.tokens[start..self.at];
        let advice_on = |located: &Located| match &located.1 {
            Token::Name(word) => {
                Some((habit(word)?, Span { file: self.file, start: located.0, end: located.2 }))
            }
            _ => None,
        };
        let is_assignment_or_call = self.tokens[start..].get(1).is_some_and(|(_, token, _)| {
            use Token::*;
            (*token == OpenParen && !matches!(self.token(0), Some(OpenBrace | Colon)))
                || matches!(token, Assign | PlusAssign | MinusAssign | Equals | Tilde | OpenBracket)
        });
        let (help, span) = match (statement, self.token(0)) {
            ([first, ..], _) if !is_assignment_or_call && advice_on(first).is_some() => advice_on(first)?,
            ([(_, Token::For, _), _, (_, Token::In, _), range, ..], _) if self.expects("..") => {
                advice_on(range)?
            }
            (_, Some(Token::Colon)) if self.expects("{") => {
                ("a block stands in braces, with no `:`", self.span(0))
            }
            ([(_, Token::Def, _), ..], Some(Token::Colon | Token::OpenBrace)) => {
                ("`def f(x) = e;` names an expression; statements stand in a `proc` or a `fn`", self.span(0))
            }
            (_, Some(Token::If)) if self.expects("==") && !self.starts_line() => {
                ("a conditional expression is written `if c then a else b`", self.span(0))
            }
            _ => return None,
        };
        let message = format!("`{}` has no meaning here", &self.text[span.start..span.end]);
        Some((Diagnostic::error("syntax::habit", message).label(span, "here").help(help), Repair::Drop))
    }

    fn wrong_sign(&self) -> Option<Explained> {
        let replace = |code, message, sign: &str, help| {
            let error = self.error(code, message, &format!("write `{sign}`"), help);
            Some((error, Repair::Replace(token::lookup(token::SIGNS, sign)?)))
        };
        let assigning = "`:=` changes a variable, `=` defines a name, and `==` compares";
        match self.token(0)? {
            Token::Equals | Token::Eq if self.expects(":=") => {
                replace("assignment", "an assignment is written `:=`", ":=", assigning)
            }
            Token::Assign | Token::Eq if self.expects("=") => {
                replace("definition", "a definition is written `=`", "=", assigning)
            }
            Token::Equals if self.expects("==") && !matches!(self.token(1), Some(Token::Lt)) => {
                replace("comparison", "a comparison is written `==`", "==", assigning)
            }
            Token::Star if self.token(-1) == Some(&Token::Star) => {
                Some((self.error("power", "a power is written `^`", "not `**`", "write `x^2`"), Repair::Drop))
            }
            Token::Question => Some((stray_character('?', self.span(0)), Repair::Drop)),
            Token::Comma if self.joins_digits() => {
                let span = self.span(-1).to(self.span(1));
                Some((decimal_comma(span, self.spelling(-1), self.spelling(1)), Repair::Drop))
            }
            Token::Semicolon if statement_start(self.tokens, self.at) == self.at => {
                let help = "remove it: none follows a `}` or another `;`";
                Some((self.error("stray_semicolon", "this `;` ends nothing", "here", help), Repair::Remove))
            }
            _ => None,
        }
    }

    fn joins_digits(&self) -> bool {
        matches!((self.token(-1), self.token(1)), (Some(Token::Number(_)), Some(Token::Number(_))))
            && self.span(-1).end + 1 == self.span(1).start
    }

    fn missing_end(&self) -> Option<Explained> {
        let found = self.token(0);
        let leaves = found.is_none_or(|token| *token == Token::CloseBrace || opens_declaration(token));
        let assigns = matches!(self.token(1), Some(Token::Assign | Token::Equals));
        let is_word = matches!(found, Some(Token::Post | Token::PostRate | Token::Let | Token::Enqueue));
        if self.expects(";") && (leaves || assigns || is_word || self.starts_line()) {
            let error = Diagnostic::error("syntax::missing_semicolon", "a `;` is missing")
                .label(self.span(-1), "expected `;` after this")
                .help("every declaration, clause and simple statement ends with `;`");
            return Some((error, Repair::Insert(Token::Semicolon)));
        }
        if self.expects("}") && found.is_none_or(|token| *token == Token::Proc) {
            let error = Diagnostic::error("syntax::unclosed_block", "a `}` is missing")
                .label(self.innermost(Token::OpenBrace, Token::CloseBrace)?, "this block is still open")
                .label(self.span(-1), "after this")
                .help("each `{` needs its `}`");
            return Some((error, Repair::Insert(Token::CloseBrace)));
        }
        if self.expects(")") && matches!(found, None | Some(Token::Semicolon | Token::OpenBrace)) {
            let error = self.error(
                "unclosed_parenthesis",
                "a `)` is missing",
                "before this",
                "each `(` needs its `)`",
            );
            let opening = self.innermost(Token::OpenParen, Token::CloseParen)?;
            return Some((error.label(opening, "still open"), Repair::Drop));
        }
        None
    }

    /// The last opening bracket before the stop that has not been closed.
    fn innermost(&self, opening: Token, closing: Token) -> Option<Span> {
        let mut depth = 0;
        let (start, _, end) = self.tokens[..self.at].iter().rev().find(|(_, token, _)| {
            depth += i64::from(*token == closing) - i64::from(*token == opening);
            depth < 0
        })?;
        Some(Span { file: self.file, start: *start, end: *end })
    }

    fn misplaced_word(&self) -> Option<Explained> {
        let found = self.token(0)?;
        let word = self.spelling(0);
        let is_first = statement_start(self.tokens, self.at) == self.at;
        let names_something = matches!(
            self.token(1),
            Some(Token::Colon | Token::Comma | Token::Equals | Token::Assign | Token::Tilde)
        );
        let (code, message, help) = match found {
            Token::Then if self.expects("{") => {
                let help = "write `if c { ... } else { ... }`; `then` belongs to the expression `if c then a else b`";
                let error =
                    self.error("then", "an `if` statement takes braces, not `then`", "remove this", help);
                let has_block = self.token(1) == Some(&Token::OpenBrace);
                return Some((error, if has_block { Repair::Remove } else { Repair::Drop }));
            }
            _ if self.expects("name") && names_something && token::lookup(KEYWORDS, word).is_some() => {
                ("keyword", format!("`{word}` is a keyword, so it cannot be a name"), "choose another name")
            }
            Token::If | Token::Not if self.expects("number") => {
                let message = format!("`{word}` binds more loosely than the operator before it");
                ("precedence", message, "put parentheses around the expression that starts here")
            }
            Token::OpenParen if matches!(self.token(-3), Some(Token::Post | Token::PostRate)) => {
                let help = "write `post(P, a, b, distribution)` or `post_rate(P, rate, a, b)`, a family's index as `a`";
                ("post", "a procedure's arguments follow the name, without parentheses".to_owned(), help)
            }
            Token::Dequeue if self.expects("number") || is_first => {
                let message = "`dequeue` stands alone after `:=` or `let y =`".to_owned();
                ("dequeue", message, "write `let y = dequeue(q);` first, and then use `y`")
            }
            _ if is_first && opens_declaration(found) => {
                let help = "move it to the top level; a local name is made with `let`";
                ("nested_declaration", format!("`{word}` cannot stand inside a block"), help)
            }
            Token::Name(_) | Token::OpenParen
                if matches!(self.token(-1), Some(Token::Number(_)))
                    && self.expects("*")
                    && !self.expects("{") =>
            {
                (
                    "missing_operator",
                    "an operator is missing".to_owned(),
                    "a product needs its `*`, as in `2 * n`",
                )
            }
            _ => return None,
        };
        Some((self.error(code, &message, "here", help), Repair::Drop))
    }

    /// A statement or an item that opens with a name, and goes wrong at its second token.
    fn bad_statement(&self) -> Option<Explained> {
        let Some(Token::Name(first)) = self.token(-1) else { return None };
        if statement_start(self.tokens, self.at) + 1 != self.at || !(self.expects(":=") || self.expects("="))
        {
            return None;
        }
        let in_block = open_blocks(&self.tokens[..self.at]) > 0;
        let help = match (self.token(0)?, closest(first, token::keywords())) {
            (Token::Plus | Token::Minus, _) if self.expects(":=") => {
                format!("write `{first} {}= 1;`", self.spelling(0))
            }
            (Token::Star | Token::Slash | Token::Percent, _) if self.expects(":=") => {
                format!("write it out, as in `{first} := {first} {} 2;`", self.spelling(0))
            }
            (_, Some(keyword)) => format!("did you mean `{keyword}`?"),
            _ => return None,
        };
        let what = if in_block { "statement" } else { "declaration or clause" };
        let error = Diagnostic::error("syntax::unknown_statement", format!("no {what} starts like this"))
            .label(self.span(-1).to(self.span(0)), "here");
        Some((error.help(help), Repair::Drop))
    }

    fn unexpected(&self) -> Diagnostic {
        let found = match self.token(0) {
            Some(_) => format!("`{}`", self.spelling(0).chars().take(40).collect::<String>()),
            None => "the end of the file".to_owned(),
        };
        let wanted = self.wanted();
        let help = match wanted.as_slice() {
            _ if self.expects("proc") => "statements belong in a `proc`; `p0` is the one that runs first",
            _ if self.expects(":") => "a declaration gives a type, as in `var n: nat = 0;`",
            [only] if only == "`reach`" => "the claim is written `always reach c;`",
            [only] if only == "`(`" => "the parentheses are needed even where they are empty",
            _ if self.expects("rate") => "a standing source is written `proc P() rate e when c { ... }`",
            _ if self.expects("from") || (wanted.len() == 2 && self.expects("[") && self.expects("if")) => {
                "write `remove x from q if c;`"
            }
            _ if self.expects("{") && self.expects(";") => {
                "a claim ends with `;`, or with its witnesses in braces"
            }
            _ if self.expects("{") => "the statements of a block stand in braces, even a single one",
            _ if self.expects("else") && !self.expects("skip") => {
                "the expression `if c then a else b` needs its `else`"
            }
            _ => "look for a missing or an extra sign just before it",
        };
        let wanted = match wanted.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "nothing more".to_owned(),
        };
        self.error("unexpected", &format!("expected {wanted}, found {found}"), "here", help)
    }

    /// The expected terminals, in a few words.
    fn wanted(&self) -> Vec<String> {
        const OPERATORS: &str = "+ - * / % ^ superscript [ ( == != < <= > >= && || =>";
        let (summary, covered) = if self.expects("proc") {
            return vec!["a declaration".to_owned(), "a clause".to_owned()];
        } else if self.expects("skip") {
            return vec!["a statement".to_owned(), "`}`".to_owned()];
        } else if self.expects("number") {
            (Some("an expression"), "name number true false if dequeue ( [ - !")
        } else if self.expects("*") {
            (Some("an operator"), OPERATORS)
        } else {
            (None, "range")
        };
        let terminals = self.expected.iter().map(|quoted| quoted.trim_matches('"'));
        let others = terminals.filter(|terminal| !covered.split(' ').any(|known| known == *terminal));
        let others = others.map(|terminal| match terminal {
            "name" => "a name".to_owned(),
            "string" => "a path in double quotes".to_owned(),
            sign => format!("`{sign}`"),
        });
        others.chain(summary.map(str::to_owned)).collect()
    }
}

pub fn decimal_comma(span: Span, whole: &str, fraction: &str) -> Diagnostic {
    Diagnostic::error("syntax::decimal_comma", "a decimal comma stands where a point belongs")
        .label(span, "this number")
        .help(format!("write `{whole}.{fraction}`"))
}

pub fn large_exponent(span: Span) -> Diagnostic {
    limits::exceeded("exponent", "this exponent is too large", span, limits::EXPONENT, "in size")
        .help("make it a `param`, and the proof holds for every value")
}

pub fn stray_character(c: char, span: Span) -> Diagnostic {
    let help = match c {
        '#' => "a comment starts with `//`",
        '\u{1B}' => "this starts a terminal's colour code: copy the text again without colours",
        '&' => "write `&&` or `and`",
        '|' => "write `||` or `or`, and `abs(x)` for an absolute value",
        '?' => "a `?` stands only for a claim's whole bound; a choice is written `if c then a else b`",
        '.' => "a range is written `a..b`, and a number has digits after its point",
        '\'' | '’' | '′' | '‘' => "a name cannot hold a prime, and a path stands in double quotes",
        '←' => "an assignment is written `:=`",
        '→' => "an implication is written `=>`",
        '⊕' => "the paper's `B ⊕_p A` is written `prob p { A } else { B }`",
        '∞' => {
            "there is no literal for infinity; to ask whether P has no pending event, write `count(P) == 0`"
        }
        '∑' | '∀' | '∃' => "write `sum(e for i in a..b)`, and likewise `all` and `any`",
        '¼'..='¾' | '⅐'..='⅞' => "write the fraction with `/`, as in `1/2`",
        '\u{FFFD}' => "the bytes here are not valid in the file's encoding; type it again and save as UTF-8",
        _ => "remove it, or move it into a `//` comment",
    };
    let shown = c.escape_debug().next().filter(|first| *first == c || c.is_ascii_graphic());
    let shown = shown.map_or(String::new(), |_| format!(" `{c}`"));
    let message = format!("the character{shown} (U+{:04X}) has no meaning here", u32::from(c));
    Diagnostic::error("syntax::character", message).label(span, "here").help(help)
}
