//! Terms as JANI expressions.

use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::number::{Rat, to_f64};
use crate::term::{Atom, AtomKind, Bool, BoolKind, Domain, Func, Num, Role, Sign, Symbol, give_up};

/// The most operations in one file. JANI cannot share the parts of an expression.
const SIZE_LIMIT: usize = 3_000_000;
/// The most terms above or below the line of a fraction.
const FRACTION_TERMS: usize = 64;
/// Names that Storm takes for something else.
const RESERVED: [&str; 7] = ["true", "false", "min", "max", "floor", "ceil", "chain"];

#[derive(Default)]
pub struct Writer {
    names: IndexMap<Symbol, String>,
    taken: Vec<String>,
    size: usize,
}

fn binary(op: &str, left: Value, right: Value) -> Value {
    json!({"op": op, "left": left, "right": right})
}

/// Joins operands in a tree of small depth.
fn joined(op: &str, mut operands: Vec<Value>) -> Option<Value> {
    if operands.len() <= 1 {
        return operands.pop();
    }
    let later = operands.split_off(operands.len() / 2);
    Some(binary(op, joined(op, operands)?, joined(op, later)?))
}

fn number(value: &Rat) -> Value {
    let exact = |whole: Rat| i64::try_from(whole.floor()).ok().filter(|whole| whole.unsigned_abs() < 1 << 53);
    match (exact(value.numerator().clone().into()), exact(value.denominator().clone().into())) {
        (Some(whole), Some(1)) => json!(whole),
        (Some(above), Some(below)) if 1_000_000 % below != 0 => {
            binary("/", json!(above as f64), json!(below))
        }
        _ => json!(to_f64(value)),
    }
}

impl Writer {
    /// A plain identifier like this label, which nothing else has.
    pub fn fresh(&mut self, label: &str) -> String {
        let words =
            label.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let stem = words.collect::<Vec<_>>().join("_");
        let stem =
            if stem.starts_with(|c: char| c.is_ascii_alphabetic()) { stem } else { format!("x{stem}") };
        let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}_{number}")));
        let name =
            names.find(|name| !self.taken.contains(name) && !RESERVED.contains(&&**name)).unwrap_or_default();
        self.taken.push(name.clone());
        name
    }

    pub fn name(&mut self, symbol: Symbol) -> String {
        if !self.names.contains_key(&symbol) {
            let name = self.fresh(symbol.label());
            self.names.insert(symbol, name);
        }
        self.names[&symbol].clone()
    }

    /// Of the type `int`, for a term whose value is whole.
    pub fn whole(&mut self, p: Num) -> Value {
        if p.is_integer() {
            self.num(p)
        } else {
            json!({"op": "floor", "exp": self.num(p + Num::from(1) / 2)})
        }
    }

    pub fn num(&mut self, p: Num) -> Value {
        let terms = p.terms().iter().map(|(mono, scale)| {
            let factors =
                mono.factors().iter().flat_map(|&(atom, power)| std::iter::repeat_n(atom, power as usize));
            let scale = (*scale != Rat::ONE || mono.is_one()).then(|| number(scale));
            joined("*", scale.into_iter().chain(factors.map(|atom| self.atom(atom))).collect())
                .unwrap_or_default()
        });
        joined("+", terms.collect()).unwrap_or(json!(0))
    }

    fn atom(&mut self, atom: Atom) -> Value {
        self.size += 1;
        if self.size > SIZE_LIMIT {
            give_up("its expressions are too large");
        }
        match *atom.kind() {
            AtomKind::Apply(symbol, _) if is_boolean_constant(symbol) => {
                json!({"op": "ite", "if": self.name(symbol), "then": 1, "else": 0})
            }
            AtomKind::Apply(symbol, _) => json!(self.name(symbol)),
            AtomKind::Ite(c, a, b) => {
                json!({"op": "ite", "if": self.bool(c), "then": self.num(a), "else": self.num(b)})
            }
            AtomKind::Div(a, b) => self.quotient(a, b),
            AtomKind::Func(Func::Floor, a) => {
                let value = match whole_fraction(a) {
                    Some((top, bottom)) => self.quotient(top, bottom),
                    None => self.num(a),
                };
                json!({"op": "floor", "exp": value})
            }
            AtomKind::Func(Func::Sqrt, a) => binary("pow", binary("*", json!(1.0), self.num(a)), json!(0.5)),
            AtomKind::Func(Func::Exp, a) => self.exponential(a),
            AtomKind::Func(Func::Ln, a) => binary("log", self.num(a), json!(std::f64::consts::E)),
            _ => give_up(&format!("JANI has no `{}`", Num::from(atom))),
        }
    }

    /// A term holds `2^n` as exp(n·ln 2), which in doubles need not be whole. So it is written as a power again.
    fn exponential(&mut self, exponent: Num) -> Value {
        let mut factors = Vec::new();
        for (logarithms, scale) in exponent.collect(|atom| matches!(atom.kind(), AtomKind::Func(Func::Ln, _)))
        {
            let (base, power) = match logarithms.as_atom().map(Atom::kind) {
                Some(AtomKind::Func(Func::Ln, base)) => (binary("*", json!(1.0), self.num(*base)), scale),
                _ => (json!(std::f64::consts::E), scale * Num::new([(logarithms, Rat::ONE)])),
            };
            factors.push(binary("pow", base, self.num(power)));
        }
        joined("*", factors).unwrap_or(json!(1))
    }

    /// Storm would divide two integers without a remainder.
    fn quotient(&mut self, top: Num, bottom: Num) -> Value {
        binary("/", binary("*", json!(1.0), self.num(top)), self.num(bottom))
    }

    pub fn bool(&mut self, formula: Bool) -> Value {
        if let Some(truth) = formula.as_constant() {
            return json!(truth);
        }
        let is_negated = formula.is_negated();
        match formula.kind() {
            BoolKind::And(parts) => {
                let parts = parts.iter().map(|part| self.bool(part.negated_if(is_negated))).collect();
                joined(if is_negated { "∨" } else { "∧" }, parts).unwrap_or_default()
            }
            // Basic JANI has neither `≥` nor `>`.
            BoolKind::NonNeg(p) if is_negated => self.compared_with_zero(*p, "<"),
            BoolKind::NonNeg(p) => self.compared_with_zero(-*p, "≤"),
            BoolKind::Zero(p) => self.compared_with_zero(*p, if is_negated { "≠" } else { "=" }),
        }
    }

    fn compared_with_zero(&mut self, p: Num, relation: &str) -> Value {
        let p = match whole_fraction(p) {
            Some((top, bottom)) if bottom.sign() == Sign::Positive => top,
            Some((top, bottom)) => top * bottom,
            None => p,
        };
        let (more, less) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
        binary(relation, self.num(more), self.num(-less))
    }
}

/// The variables of a chain are all integers, but a `bool` parameter is set as `true` or `false`.
pub fn is_boolean_constant(symbol: Symbol) -> bool {
    symbol.role() == Role::Param && symbol.domain() == Domain::Bit
}

/// A term as one quotient with whole coefficients, unless that is long. Storm computes in doubles, in which
/// `1/6 + 5 * (1/6)` is below 1. Sums and products of integers are exact there, and so is a quotient that is whole.
fn whole_fraction(p: Num) -> Option<(Num, Num)> {
    let is_short = |top: Num, bottom: Num| top.terms().len().max(bottom.terms().len()) <= FRACTION_TERMS;
    let (mut top, mut bottom) = (Num::zero(), Num::from(1));
    for (mono, scale) in p.terms() {
        let (mut above, mut below) = (Num::from(scale.clone()), Num::from(1));
        for atom in mono.factors().iter().flat_map(|&(atom, power)| std::iter::repeat_n(atom, power as usize))
        {
            if let AtomKind::Div(a, b) = *atom.kind() {
                let ((a_top, a_bottom), (b_top, b_bottom)) = (whole_fraction(a)?, whole_fraction(b)?);
                (above, below) = (above * a_top * b_bottom, below * a_bottom * b_top);
            } else {
                above = above * Num::from(atom);
            }
            is_short(above, below).then_some(())?;
        }
        (top, bottom) = if below == bottom {
            (top + above, bottom)
        } else {
            (top * below + above * bottom, bottom * below)
        };
        is_short(top, bottom).then_some(())?;
    }
    let denominators = top.terms().iter().map(|(_, scale)| scale.denominator());
    let common = denominators.fold(Rat::ONE, |common, below| {
        let missing = (&common / Rat::from(below.clone())).denominator().clone();
        common * Rat::from(missing)
    });
    let (top, bottom) = (top.scaled(&common), bottom.scaled(&common));
    let is_exact = |p: Num| p.terms().iter().all(|(_, scale)| to_f64(scale).abs() < (1u64 << 53) as f64);
    (is_exact(top) && is_exact(bottom)).then_some((top, bottom))
}
