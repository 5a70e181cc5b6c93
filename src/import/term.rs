//! Expressions of the model that is written, and their spelling.

use std::fmt;
use std::rc::Rc;

pub use super::syntax::ast::Operator;

/// A name in the model that is written.
pub type Symbol = Rc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A literal, spelled as in the source.
    Number(Rc<str>),
    Bool(bool),
    Name(Symbol),
    Apply(Operator, Rc<[Term]>),
    Call(&'static str, Rc<[Term]>),
}

impl Term {
    pub fn integer(value: usize) -> Self {
        Self::Number(value.to_string().into())
    }

    pub fn apply(operator: Operator, parts: impl Into<Rc<[Term]>>) -> Self {
        Self::Apply(operator, parts.into())
    }

    pub fn call(function: &'static str, args: impl Into<Rc<[Term]>>) -> Self {
        Self::Call(function, args.into())
    }

    pub fn all(parts: impl IntoIterator<Item = Term>) -> Self {
        Self::chain(Operator::And, Self::Bool(true), parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Term>) -> Self {
        Self::chain(Operator::Or, Self::Bool(false), parts)
    }

    pub fn sum(parts: impl IntoIterator<Item = Term>) -> Self {
        Self::chain(Operator::Sum, Self::integer(0), parts)
    }

    pub fn product(parts: impl IntoIterator<Item = Term>) -> Self {
        Self::chain(Operator::Mul, Self::integer(1), parts)
    }

    fn chain(operator: Operator, neutral: Term, parts: impl IntoIterator<Item = Term>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            flat.extend(part.operands(operator).iter().filter(|operand| **operand != neutral).cloned());
        }
        if flat.len() > 1 { Self::apply(operator, flat) } else { flat.pop().unwrap_or(neutral) }
    }

    /// Its operands if it applies the operator, and else itself.
    pub fn operands(&self, operator: Operator) -> &[Term] {
        match self {
            Self::Apply(own, parts) if *own == operator => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn minus(self, other: Term) -> Self {
        let negated = other.operands(Operator::Sum).iter().filter(|part| **part != Self::integer(0));
        Self::sum(std::iter::once(self).chain(negated.map(|part| match part {
            Self::Apply(Operator::Neg, inner) => inner[0].clone(),
            _ => Self::apply(Operator::Neg, [part.clone()]),
        })))
    }

    pub fn negated(self) -> Self {
        match &self {
            Self::Bool(truth) => Self::Bool(!truth),
            Self::Apply(Operator::Not, inner) => inner[0].clone(),
            Self::Apply(operator, parts) => match operator.opposite() {
                Some(opposite) => Self::Apply(opposite, parts.clone()),
                None => Self::apply(Operator::Not, [self]),
            },
            _ => Self::apply(Operator::Not, [self]),
        }
    }

    /// This number where the condition holds, and 0 elsewhere, where it is not read.
    pub fn only_if(self, condition: Term) -> Self {
        match condition {
            Self::Bool(true) => self,
            _ => Self::apply(Operator::If, [condition, self, Self::integer(0)]),
        }
    }

    /// Calls `visit` on it and on all that lies in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        if let Self::Apply(_, parts) | Self::Call(_, parts) = self {
            parts.iter().for_each(|part| part.walk(visit));
        }
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |term| {
            size += match term {
                Self::Number(text) | Self::Name(text) => 1 + text.len() / 16,
                _ => 1,
            }
        });
        size
    }

    pub fn names(&self) -> Vec<&Symbol> {
        let mut names = Vec::new();
        self.walk(&mut |term| {
            if let Self::Name(name) = term {
                names.push(name);
            }
        });
        names
    }

    /// Its text with each operand of a long sum or disjunction on a line of its own.
    pub fn on_lines(&self) -> String {
        let text = self.to_string();
        match self {
            Self::Apply(operator @ (Operator::Or | Operator::Sum), parts) if text.len() > 80 => {
                joined(*operator, parts, "\n  ")
            }
            Self::Apply(Operator::Not, inner) if text.len() > 80 => format!("!({})", inner[0].on_lines()),
            _ => text,
        }
    }

    /// Its text, in parentheses unless it binds at least as tightly as `level`.
    fn at_level(&self, level: u8) -> String {
        match self {
            Self::Apply(operator, _) if spelling(*operator).1 < level => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

/// The sign of an operator, and how tightly it binds.
pub fn spelling(operator: Operator) -> (&'static str, u8) {
    match operator {
        Operator::If => ("if", 0),
        Operator::Implies => ("=>", 1),
        Operator::Or => ("||", 2),
        Operator::And => ("&&", 3),
        Operator::Not => ("!", 4),
        Operator::Eq | Operator::Iff => ("==", 5),
        Operator::Ne => ("!=", 5),
        Operator::Lt => ("<", 5),
        Operator::Le => ("<=", 5),
        Operator::Gt => (">", 5),
        Operator::Ge => (">=", 5),
        Operator::Sum => ("+", 6),
        Operator::Mul => ("*", 7),
        Operator::Div => ("/", 7),
        Operator::Mod => ("%", 7),
        Operator::Neg => ("-", 8),
        Operator::Pow => ("^", 9),
    }
}

const TIGHTEST: u8 = 10;

/// The operands of an infix operator, with `gap` before each sign.
fn joined(operator: Operator, parts: &[Term], gap: &str) -> String {
    let (sign, level) = spelling(operator);
    let groups_left = matches!(operator, Operator::Mul | Operator::Div);
    let mut text = parts[0].at_level(if groups_left { level } else { level + 1 });
    for part in &parts[1..] {
        text += &match (operator, part) {
            (Operator::Sum, Term::Apply(Operator::Neg, inner)) => {
                format!("{gap}- {}", inner[0].at_level(level + 1))
            }
            (Operator::Pow, _) => format!("^{}", part.at_level(TIGHTEST)),
            _ => format!("{gap}{sign} {}", part.at_level(level + 1)),
        };
    }
    text
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(text) | Self::Name(text) => f.write_str(text),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Call(function, args) => {
                let args: Vec<_> = args.iter().map(Term::to_string).collect();
                write!(f, "{function}({})", args.join(", "))
            }
            Self::Apply(Operator::If, parts) => {
                write!(f, "if {} then {} else {}", parts[0].at_level(1), parts[1].at_level(1), parts[2])
            }
            Self::Apply(Operator::Not, parts) => write!(f, "!{}", parts[0].at_level(TIGHTEST)),
            Self::Apply(Operator::Neg, parts) => write!(f, "-{}", parts[0].at_level(TIGHTEST)),
            Self::Apply(operator, parts) => f.write_str(&joined(*operator, parts, " ")),
        }
    }
}
