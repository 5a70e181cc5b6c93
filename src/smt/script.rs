//! Problems as SMT-LIB 2.6 text.

use dashu_base::Abs;

use super::names::Names;
use super::problem::{Node, Op, Sort};
use super::{Encoding, Problem};
use crate::number::Rat;
use crate::term::{Bool, Role};

/// A term that is used twice gets a definition once its text is longer than this.
const SHARED_LENGTH: usize = 100;
/// The most characters of a formula that a comment shows.
const SHOWN_LENGTH: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Unsat,
    Sat,
    /// It was refuted without a solver. The query knows functions and sums by lemmas only, so `sat` says nothing.
    Unknown,
}

impl Status {
    fn line(self) -> &'static str {
        match self {
            Self::Unsat => "(set-info :status unsat)\n",
            Self::Sat => "(set-info :status sat)\n",
            Self::Unknown => "(set-info :status unknown)\n",
        }
    }

    /// The status that a script states, and the script without it: a solver that disagrees with one may abort.
    pub fn take_from(script: &str) -> Option<(Self, String)> {
        [Self::Unsat, Self::Sat, Self::Unknown].into_iter().find_map(|status| {
            let (before, after) = script.split_once(&format!("\n{}", status.line()))?;
            Some((status, format!("{before}\n{after}")))
        })
    }
}

/// A question that decided something, and its answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Query {
    pub status: Status,
    pub formula: Bool,
    pub encoding: Encoding,
}

impl Query {
    /// A standalone script that opens with `comment`.
    pub fn script(&self, comment: &str) -> String {
        let products = if self.encoding.products { "multiplied out" } else { "variables of their own" };
        let integers = if self.encoding.integers { "exact" } else { "relaxed to reals" };
        let method = format!("Products are {products}, and whole numbers are {integers}.");
        let problem = Problem::new(self.formula, self.encoding);
        let status = self.status.line();
        let header = commented(comment) + &commented(&method);
        let (logic, body) = (problem.logic(), Text::of(&problem).body);
        format!(
            "{header}(set-info :smt-lib-version 2.6)\n(set-logic {logic})\n{status}\
             {body}(check-sat)\n(exit)\n"
        )
    }
}

/// Comment lines that no text can end early.
fn commented(text: &str) -> String {
    let lines = text.split(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'));
    lines.filter(|line| !line.is_empty()).map(|line| format!("; {line}\n")).collect()
}

fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(SHOWN_LENGTH)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{} ...", &text[..end]))
}

pub(super) struct Text {
    /// Declarations, definitions and assertions.
    pub body: String,
    /// How each node is written.
    pub terms: Vec<String>,
}

impl Text {
    pub fn of(problem: &Problem) -> Self {
        let mut uses = vec![0; problem.size()];
        for node in &problem.nodes {
            if let Node::Apply(_, operands) = node {
                operands.iter().for_each(|at| uses[*at] += 1);
            }
        }
        let (mut names, mut terms) = (Names::default(), Vec::<String>::new());
        let (mut body, mut definitions) = (String::new(), Vec::new());
        for (node, uses) in problem.nodes.iter().zip(uses) {
            let term = match node {
                Node::Number(value) => number(value),
                Node::Variable(mono, sort) => {
                    let name = names.of(*mono);
                    let symbol = mono.as_atom().and_then(|atom| atom.as_symbol());
                    if let Some(meaning) =
                        symbol.filter(|s| s.role() != Role::State && !name.ends_with(s.label()))
                    {
                        body += &commented(&shortened(meaning.label()));
                    }
                    body += &format!("(declare-const {name} {})\n", sort.text());
                    name
                }
                Node::Apply(Op::And, operands) if operands.is_empty() => "true".to_owned(),
                Node::Apply(Op::Or, operands) if operands.is_empty() => "false".to_owned(),
                Node::Apply(op, operands) => {
                    let operands: Vec<&str> = operands.iter().map(|at| terms[*at].as_str()).collect();
                    let (operator, sort) = op.signature();
                    let term = format!("({operator} {})", operands.join(" "));
                    if uses > 1 && term.len() > SHARED_LENGTH {
                        let name = format!("shared{}", definitions.len() + 1);
                        definitions.push(format!("(define-fun {name} () {} {term})\n", sort.text()));
                        name
                    } else {
                        term
                    }
                }
            };
            terms.push(term);
        }
        body.extend(definitions);
        body.extend(
            problem.ranges.iter().chain(&problem.assertions).map(|at| format!("(assert {})\n", terms[*at])),
        );
        Self { body, terms }
    }
}

fn number(value: &Rat) -> String {
    let top = value.numerator().clone().abs();
    let size =
        if value.is_int() { format!("{top}.0") } else { format!("(/ {top}.0 {}.0)", value.denominator()) };
    if *value < Rat::ZERO { format!("(- {size})") } else { size }
}

impl Sort {
    fn text(self) -> &'static str {
        match self {
            Self::Bool => "Bool",
            Self::Int => "Int",
            Self::Real => "Real",
        }
    }
}

impl Op {
    fn signature(self) -> (&'static str, Sort) {
        match self {
            Self::Add => ("+", Sort::Real),
            Self::Mul => ("*", Sort::Real),
            Self::ToReal => ("to_real", Sort::Real),
            Self::Ite => ("ite", Sort::Real),
            Self::And => ("and", Sort::Bool),
            Self::Or => ("or", Sort::Bool),
            Self::Not => ("not", Sort::Bool),
            Self::Ge => (">=", Sort::Bool),
            Self::Gt => (">", Sort::Bool),
            Self::Eq => ("=", Sort::Bool),
        }
    }
}
