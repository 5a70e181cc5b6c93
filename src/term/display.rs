//! Terms as a user would write them, or as LaTeX.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::Abs;

use super::{Atom, AtomKind, Bool, BoolKind, Func, Mono, Num, Sign};
use crate::number::{self, Rat};

/// Sharing is written out, so a text is cut off once it has this many atoms.
const ATOM_LIMIT: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Des,
    Latex,
}

/// Writes terms in one notation.
pub struct Shown {
    notation: Notation,
    atoms_left: usize,
}

/// A text, and whether it can stand as a factor without brackets.
struct Text(String, bool);

impl Shown {
    pub fn new(notation: Notation) -> Self {
        Self { notation, atoms_left: ATOM_LIMIT }
    }

    fn pick(&self, des: &'static str, latex: &'static str) -> &'static str {
        if self.notation == Notation::Des { des } else { latex }
    }

    fn bracketed(&self, text: &str) -> String {
        format!("{}{text}{}", self.pick("(", r"\left("), self.pick(")", r"\right)"))
    }

    fn tight(&self, text: Text) -> String {
        if text.1 { text.0 } else { self.bracketed(&text.0) }
    }

    pub fn num(&mut self, p: Num) -> String {
        self.sum(p).0
    }

    /// Positive terms come first, and among them the constant last.
    fn sum(&mut self, p: Num) -> Text {
        if let Some(atom) = p.as_atom() {
            return self.atom(atom);
        }
        let mut terms: Vec<&(Mono, Rat)> = p.terms().iter().collect();
        terms.sort_by_key(|(mono, scale)| (*scale < Rat::ZERO, mono.is_one(), mono.factors()));
        let mut text = String::new();
        for (mono, scale) in terms {
            text += match (*scale < Rat::ZERO, text.is_empty()) {
                (true, true) => "-",
                (true, false) => " - ",
                (false, true) => "",
                (false, false) => " + ",
            };
            text += &self.product(*mono, &scale.clone().abs());
        }
        let is_plain = p.as_constant().is_some_and(|value| value.is_int() && value >= Rat::ZERO);
        Text(if text.is_empty() { "0".into() } else { text }, is_plain)
    }

    /// The quotients among the factors merge into one fraction.
    fn product(&mut self, mono: Mono, scale: &Rat) -> String {
        let whole = |n: String| (n != "1").then_some(Text(n, true));
        let mut above: Vec<Text> = whole(scale.numerator().to_string()).into_iter().collect();
        let mut below: Vec<Text> = whole(scale.denominator().to_string()).into_iter().collect();
        for &(atom, power) in mono.factors() {
            if let AtomKind::Div(top, bottom) = atom.kind() {
                if !top.as_constant().is_some_and(|value| value.is_one()) {
                    let top = self.sum(*top);
                    above.push(self.power(top, power));
                }
                let bottom = self.sum(*bottom);
                below.push(self.power(bottom, power));
            } else {
                let base = self.atom(atom);
                above.push(self.power(base, power));
            }
        }
        below.sort_by_key(|factor| !factor.1);
        match (below.len(), self.notation) {
            (0, _) => self.joined(above),
            (_, Notation::Latex) => {
                let [above, below] = [above, below]
                    .map(|mut side| if side.len() == 1 { side.remove(0).0 } else { self.joined(side) });
                format!(r"\frac{{{above}}}{{{below}}}")
            }
            (1, Notation::Des) => format!("{} / {}", self.joined(above), self.joined(below)),
            (_, Notation::Des) => format!("{} / ({})", self.joined(above), self.joined(below)),
        }
    }

    fn joined(&self, factors: Vec<Text>) -> String {
        let factors: Vec<String> = factors.into_iter().map(|factor| self.tight(factor)).collect();
        if factors.is_empty() { "1".into() } else { factors.join(self.pick(" * ", r" \, ")) }
    }

    fn power(&self, base: Text, power: u32) -> Text {
        match (power, self.notation) {
            (1, _) => base,
            (_, Notation::Des) => Text(format!("{}^{power}", self.tight(base)), true),
            (_, Notation::Latex) => Text(format!("{{{}}}^{{{power}}}", self.tight(base)), true),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Num]) -> Text {
        let arguments: Vec<String> = arguments.iter().map(|argument| self.num(*argument)).collect();
        Text(format!("{}{}", self.name(name), self.bracketed(&arguments.join(", "))), true)
    }

    fn atom(&mut self, atom: Atom) -> Text {
        if self.atoms_left == 0 {
            return Text("...".into(), true);
        }
        self.atoms_left -= 1;
        match (atom.kind(), self.notation) {
            (AtomKind::Apply(symbol, keys), _) => {
                let keys: String = keys.iter().map(|key| format!("[{}]", self.num(*key))).collect();
                Text(self.name(symbol.label()) + &keys, !symbol.label().contains(" - "))
            }
            (AtomKind::Ite(condition, ..), _) if atom.indicated().is_some() => {
                Text(format!("[{}]", self.bool(*condition)), true)
            }
            (AtomKind::Ite(_, a, b), _) if atom.extremum().is_some() => {
                self.call(if atom.extremum().is_some_and(Ordering::is_lt) { "min" } else { "max" }, &[*a, *b])
            }
            (AtomKind::Ite(condition, a, b), notation) => {
                let (c, a, b) = (self.bool(*condition), self.num(*a), self.num(*b));
                Text(
                    match notation {
                        Notation::Des => format!("if {c} then {a} else {b}"),
                        Notation::Latex => {
                            format!(r"\begin{{cases}} {a} & {c} \\ {b} & \text{{otherwise}} \end{{cases}}")
                        }
                    },
                    false,
                )
            }
            (AtomKind::Div(..), _) => Text(self.product(Mono::of(atom), &Rat::ONE), false),
            (AtomKind::Func(Func::Sqrt, a), Notation::Latex) => {
                Text(format!(r"\sqrt{{{}}}", self.num(*a)), true)
            }
            (AtomKind::Func(Func::Exp, a), notation) => {
                let power = as_power(*a).map(|(base, exponent)| (self.sum(base), self.sum(exponent)));
                let text = match (power, notation) {
                    (None, Notation::Des) => return self.call("exp", &[*a]),
                    (None, Notation::Latex) => format!("e^{{{}}}", self.num(*a)),
                    (Some((base, exponent)), Notation::Des) => {
                        format!("{}^{}", self.tight(base), self.tight(exponent))
                    }
                    (Some((base, exponent)), Notation::Latex) => {
                        format!("{{{}}}^{{{}}}", self.tight(base), exponent.0)
                    }
                };
                Text(text, true)
            }
            (AtomKind::Func(func, a), _) => self.call(func.name(), &[*a]),
            (AtomKind::Sum(sum), notation) => {
                let (body, pool) = (self.num(sum.body), self.name(sum.pool.label()));
                Text(
                    match notation {
                        Notation::Des => format!("sum({body} for e in {pool})"),
                        Notation::Latex => format!(r"\sum_{{e \in {pool}}} {}", self.bracketed(&body)),
                    },
                    true,
                )
            }
        }
    }

    /// In LaTeX, Greek names become their letters, and final digits a subscript.
    pub fn name(&self, label: &str) -> String {
        const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma \
            tau phi chi psi omega";
        if self.notation == Notation::Des {
            return label.to_owned();
        }
        let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
        let (stem, index) = match label.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
            Some((stem, index)) if index.bytes().all(|b| b.is_ascii_digit()) => (stem, index),
            _ => (stem, &label[stem.len()..]),
        };
        let stem = match stem {
            _ if GREEK.split_whitespace().any(|letter| letter == stem) => format!(r"\{stem}"),
            _ if stem.chars().count() == 1 && stem != "_" => stem.to_owned(),
            _ => format!(r"\mathrm{{{}}}", stem.replace('_', r"\_").replace('#', r"\#").replace(' ', r"\ ")),
        };
        if index.is_empty() { stem } else { format!("{stem}_{{{index}}}") }
    }

    pub fn bool(&mut self, formula: Bool) -> String {
        let negated = formula.is_negated();
        if let Some(value) = formula.as_constant() {
            return self.name(&value.to_string());
        }
        if let Some(bit) = formula.as_bit() {
            return format!("{}{}", if negated { self.pick("!", r"\lnot ") } else { "" }, self.atom(bit).0);
        }
        match formula.kind() {
            BoolKind::And(parts) => {
                let texts = parts.iter().map(|part| {
                    let text = self.bool(part.negated_if(negated));
                    if part.compared().is_some() { text } else { self.bracketed(&text) }
                });
                let texts: Vec<String> = texts.collect();
                texts.join(if negated { self.pick(" || ", r" \lor ") } else { self.pick(" && ", r" \land ") })
            }
            BoolKind::Zero(p) if negated => self.relation(*p, [self.pick("!=", r"\ne"); 2]),
            BoolKind::Zero(p) => self.relation(*p, [self.pick("==", "="); 2]),
            BoolKind::NonNeg(p) if negated && (*p + 1).is_integer() && (*p + 1).sign() == Sign::NonNeg => {
                self.relation(*p + 1, [self.pick("==", "="); 2])
            }
            BoolKind::NonNeg(p) if negated => self.relation(*p, ["<", ">"]),
            BoolKind::NonNeg(p) => self.relation(*p, [self.pick(">=", r"\ge"), self.pick("<=", r"\le")]),
        }
    }

    /// `p` against zero, with its negative terms moved across and a lone number on the right.
    fn relation(&mut self, p: Num, [operator, mirrored]: [&str; 2]) -> String {
        let (left, right) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
        let (left, operator, right) =
            if left.as_constant().is_some() { (-right, mirrored, left) } else { (left, operator, -right) };
        let mut side = |p: Num| match (p.as_atom().map(Atom::kind), self.num(p)) {
            (Some(AtomKind::Ite(..)), text) if text.starts_with("if ") => format!("({text})"),
            (_, text) => text,
        };
        format!("{} {operator} {}", side(left), side(right))
    }
}

/// The base b and the exponent e, if this is e·ln(b).
fn as_power(p: Num) -> Option<(Num, Num)> {
    let logarithm = p.common_factor().factors().iter().find_map(|(atom, _)| match atom.kind() {
        AtomKind::Func(Func::Ln, base) => Some((*atom, *base)),
        _ => None,
    });
    logarithm.map(|(atom, base)| (base, p.without(Mono::of(atom))))
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_constant() {
            Some(value) => f.write_str(&number::show(&value)),
            None => f.write_str(&Shown::new(Notation::Des).num(*self)),
        }
    }
}

impl fmt::Display for Bool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Shown::new(Notation::Des).bool(*self))
    }
}

impl fmt::Debug for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Bool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
