//! The words and signs of the language.

use std::rc::Rc;

/// A token between the offsets of its first byte and of the byte after its last.
pub type Located = (usize, Token, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// In NFKC.
    Name(Rc<str>),
    /// In ASCII.
    Number(Rc<str>),
    /// A raised integer, in ASCII.
    Superscript(Rc<str>),
    String(Rc<str>),
    /// Text that the lexer has already reported.
    Invalid,
    Param,
    Const,
    Assume,
    Var,
    Def,
    Proc,
    Skip,
    Let,
    If,
    Then,
    Else,
    Prob,
    For,
    In,
    Enqueue,
    Dequeue,
    Post,
    PostRate,
    True,
    False,
    Model,
    Memoryless,
    Always,
    Reach,
    Invariant,
    Exempt,
    Descent,
    At,
    Fn,
    Enum,
    Dist,
    Claim,
    Unless,
    Record,
    Cancel,
    Remove,
    From,
    Rate,
    When,
    Before,
    Within,
    Until,
    PlusAssign,
    MinusAssign,
    Question,
    Assign,
    Eq,
    Ne,
    Le,
    Ge,
    Implies,
    And,
    Or,
    DotDot,
    Equals,
    Lt,
    Gt,
    Not,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Caret,
    Tilde,
    AtSign,
    Comma,
    Colon,
    /// The `:` before a family's range, which one token of lookahead cannot tell from that before a type.
    RangeColon,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
}

/// The words that can never be names.
pub const KEYWORDS: &[(&str, Token)] = &[
    ("param", Token::Param),
    ("const", Token::Const),
    ("assume", Token::Assume),
    ("var", Token::Var),
    ("def", Token::Def),
    ("proc", Token::Proc),
    ("skip", Token::Skip),
    ("let", Token::Let),
    ("if", Token::If),
    ("then", Token::Then),
    ("else", Token::Else),
    ("prob", Token::Prob),
    ("for", Token::For),
    ("in", Token::In),
    ("enqueue", Token::Enqueue),
    ("dequeue", Token::Dequeue),
    ("post", Token::Post),
    ("post_rate", Token::PostRate),
    ("true", Token::True),
    ("false", Token::False),
    ("and", Token::And),
    ("or", Token::Or),
    ("not", Token::Not),
];

/// The words that open a clause of a certificate, and are names anywhere else.
pub const CLAUSE_WORDS: &[(&str, Token)] = &[
    ("model", Token::Model),
    ("memoryless", Token::Memoryless),
    ("always", Token::Always),
    ("reach", Token::Reach),
    ("invariant", Token::Invariant),
    ("exempt", Token::Exempt),
    ("descent", Token::Descent),
    ("at", Token::At),
    ("unless", Token::Unless),
];

/// The words that open an item where a name follows them.
pub const ITEM_WORDS: &[(&str, Token)] =
    &[("fn", Token::Fn), ("enum", Token::Enum), ("dist", Token::Dist), ("claim", Token::Claim)];

/// The words that open a statement where a name follows them.
pub const STATEMENT_WORDS: &[(&str, Token)] =
    &[("record", Token::Record), ("cancel", Token::Cancel), ("remove", Token::Remove)];

/// The words that are keywords right after an operand, where no name can stand.
pub const INFIX_WORDS: &[(&str, Token)] = &[
    ("from", Token::From),
    ("rate", Token::Rate),
    ("when", Token::When),
    ("before", Token::Before),
    ("within", Token::Within),
    ("until", Token::Until),
    ("at", Token::At),
];

/// Each sign stands before those that it starts with.
pub const SIGNS: &[(&str, Token)] = &[
    (":=", Token::Assign),
    ("+=", Token::PlusAssign),
    ("-=", Token::MinusAssign),
    ("?", Token::Question),
    ("==", Token::Eq),
    ("!=", Token::Ne),
    ("<=", Token::Le),
    (">=", Token::Ge),
    ("=>", Token::Implies),
    ("&&", Token::And),
    ("||", Token::Or),
    ("..", Token::DotDot),
    ("=", Token::Equals),
    ("<", Token::Lt),
    (">", Token::Gt),
    ("!", Token::Not),
    ("+", Token::Plus),
    ("-", Token::Minus),
    ("*", Token::Star),
    ("/", Token::Slash),
    ("%", Token::Percent),
    ("^", Token::Caret),
    ("~", Token::Tilde),
    ("@", Token::AtSign),
    (",", Token::Comma),
    (":", Token::Colon),
    (";", Token::Semicolon),
    ("(", Token::OpenParen),
    (")", Token::CloseParen),
    ("[", Token::OpenBracket),
    ("]", Token::CloseBracket),
    ("{", Token::OpenBrace),
    ("}", Token::CloseBrace),
];

/// The token that `table` gives for `text`.
pub fn lookup(table: &[(&str, Token)], text: &str) -> Option<Token> {
    table.iter().find(|(spelling, _)| *spelling == text).map(|(_, token)| token.clone())
}

/// The words that open declarations, statements and clauses, or stand within them.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    [KEYWORDS, CLAUSE_WORDS, ITEM_WORDS, STATEMENT_WORDS, INFIX_WORDS]
        .into_iter()
        .flatten()
        .map(|(word, _)| *word)
}
