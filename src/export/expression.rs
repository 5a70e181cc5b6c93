//! Terms as JANI expressions.

use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::number::{Rat, to_f64};
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Num, Symbol, give_up};

/// The most operations in one file. JANI cannot share the parts of an expression.
const SIZE_LIMIT: usize = 3_000_000;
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
            AtomKind::Apply(symbol, _) => json!(self.name(symbol)),
            AtomKind::Ite(c, a, b) => {
                json!({"op": "ite", "if": self.bool(c), "then": self.num(a), "else": self.num(b)})
            }
            // Storm divides two integers without a remainder.
            AtomKind::Div(a, b) => binary("/", binary("*", json!(1.0), self.num(a)), self.num(b)),
            AtomKind::Func(Func::Floor, a) => json!({"op": "floor", "exp": self.num(a)}),
            AtomKind::Func(Func::Sqrt, a) => binary("pow", binary("*", json!(1.0), self.num(a)), json!(0.5)),
            AtomKind::Func(Func::Exp, a) => binary("pow", json!(std::f64::consts::E), self.num(a)),
            AtomKind::Func(Func::Ln, a) => binary("log", self.num(a), json!(std::f64::consts::E)),
            _ => give_up(&format!("JANI has no `{}`", Num::from(atom))),
        }
    }

    pub fn bool(&mut self, formula: Bool) -> Value {
        if let Some(truth) = formula.as_constant() {
            return json!(truth);
        }
        let (p, relations) = match formula.kind() {
            BoolKind::And(parts) => {
                let parts =
                    parts.iter().map(|part| self.bool(part.negated_if(formula.is_negated()))).collect();
                return joined(if formula.is_negated() { "∨" } else { "∧" }, parts).unwrap_or_default();
            }
            BoolKind::NonNeg(p) => (*p, ["≥", "<"]),
            BoolKind::Zero(p) => (*p, ["=", "≠"]),
        };
        let (more, less) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
        binary(relations[usize::from(formula.is_negated())], self.num(more), self.num(-less))
    }
}
