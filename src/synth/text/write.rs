//! Terms as a person would write them in a certificate: factored, with positive factors, and named where long.

use std::cell::RefCell;
use std::cmp::Ordering;

use dashu_base::Abs;
use indexmap::IndexSet;

use super::draft::Draft;
use crate::number::Rat;
use crate::simplify::lowest_terms;
use crate::synth::linear::{Points, factors, is_fixed, operands, tidy};
use crate::term::{Atom, AtomKind, Bool, Domain, Mono, Num, Rewrite, Role, Sign, Substitute, Symbol};

/// A longer text gets a name.
const SHORT: usize = 24;

/// Whether a text can stand as a factor.
fn is_tight(text: &str) -> bool {
    let mut depth = 0;
    text.chars().all(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth > 0 || !" -/!".contains(c)
    })
}

pub fn tight(text: String) -> String {
    if is_tight(&text) { text } else { format!("({text})") }
}

/// A comparison, with the state on the left.
pub fn relation(formula: Bool) -> String {
    let Some((p, strict)) = formula.as_inequality().filter(|_| formula.as_bit().is_none()) else {
        return formula.to_string();
    };
    let is_state = |mono: Mono| !mono.symbols().only_params();
    let less = -p.partition(|mono| is_state(mono) && p.coefficient(mono) < Rat::ZERO).0;
    let (more, rest) = p.partition(is_state);
    match (less.is_zero(), strict) {
        (true, false) if p.is_integer() && rest == (-1).into() => format!("{more} > 0"),
        (true, _) => format!("{more} {} {}", if strict { ">" } else { ">=" }, -rest),
        (false, false) if (p + less).is_zero() && less.sign() >= Sign::NonNeg => format!("{less} == 0"),
        (false, _) => format!("{less} {} {}", if strict { "<" } else { "<=" }, p + less),
    }
}

pub struct Writer<'a> {
    pub points: &'a Points,
    pub draft: RefCell<Draft>,
}

impl Writer<'_> {
    pub fn define(&self, hint: &str, text: String) -> String {
        self.draft.borrow_mut().define(hint, &text)
    }

    /// A name for a text, unless that is short.
    pub fn abbreviated(&self, hint: &str, text: String) -> String {
        if text.len() <= SHORT { text } else { self.define(hint, text) }
    }

    /// A symbol that is written as `label`, and has the value of `p`, a term in the parameters.
    fn stand_in(&self, label: String, p: Num) -> Num {
        let symbol = Symbol::new("named", tight(label), Domain::Real, Role::Param);
        self.points.table.set(symbol, self.points.table.num(p));
        symbol.num()
    }

    /// A term in the parameters, which stays one factor in a product.
    pub fn factor(&self, p: Num) -> Num {
        if p.as_constant().is_some() { p } else { self.stand_in(self.constant(p), p) }
    }

    /// A term in the parameters, or a `def` for it if it is long.
    pub fn named(&self, hint: &str, p: Num) -> Num {
        let text = self.constant(p);
        if text.len() <= SHORT { p } else { self.stand_in(self.abbreviated(hint, text), p) }
    }

    /// A term in the parameters, under a name of its own unless it is a number.
    pub fn alias(&self, hint: &str, p: Num) -> Num {
        let sign = if self.points.positive(p) == 0 { -1 } else { 1 };
        if p.symbols().is_empty() {
            p
        } else {
            self.stand_in(self.define(hint, self.constant(p * sign)), p * sign) * sign
        }
    }

    /// A term in the parameters.
    pub fn constant(&self, p: Num) -> String {
        for (extremum, name) in [(Ordering::Greater, "max"), (Ordering::Less, "min")] {
            if let operands @ [_, _, ..] = &operands(p, extremum)[..] {
                let texts: Vec<String> = operands.iter().map(|p| self.constant(*p)).collect();
                return format!("{name}({})", texts.join(", "));
            }
        }
        let choice =
            p.atoms().find_map(|atom| if let AtomKind::Ite(c, ..) = atom.kind() { Some(*c) } else { None });
        if let Some(condition) = choice.filter(|_| p.atoms().all(|atom| atom.extremum().is_none())) {
            let [a, b] = [condition, !condition].map(|side| self.constant(p.given(side)));
            let (condition, a, b) = if a.starts_with("if ") { (!condition, b, a) } else { (condition, a, b) };
            let condition = self.abbreviated("case", self.condition(condition));
            return format!(
                "if {condition} then {} else {b}",
                if a.starts_with("if ") { tight(a) } else { a }
            );
        }
        let whole = self.quotient(p);
        let divisors: IndexSet<Num> = p
            .atoms()
            .filter_map(|atom| if let AtomKind::Div(_, bottom) = atom.kind() { Some(*bottom) } else { None })
            .collect();
        let terms = p
            .terms()
            .iter()
            .filter(|_| divisors.len() > 1)
            .map(|term| self.quotient(Num::new([term.clone()])));
        let mut terms: Vec<String> = terms.collect();
        terms.sort_by_key(|text| text.starts_with('-'));
        Some(terms)
            .filter(|terms| !terms.is_empty())
            .map(sum)
            .filter(|terms| terms.len() < whole.len())
            .unwrap_or(whole)
    }

    /// A term in the parameters, as one fraction.
    pub fn quotient(&self, p: Num) -> String {
        let (top, bottom) = lowest_terms(p);
        let is_nested = |atom: &Atom| match atom.kind() {
            AtomKind::Ite(..) => true,
            kind => kind.operands().iter().any(|p| p.atoms().any(|atom| atom.as_symbol().is_none())),
        };
        let nested: Vec<Atom> = top.atoms().chain(bottom.atoms()).filter(is_nested).collect();
        let mut labels = Substitute::atoms(nested.into_iter().map(|atom| {
            let text = match atom.kind() {
                AtomKind::Func(func, a) => format!("{}({})", func.name(), self.constant(*a)),
                AtomKind::Ite(..) if Num::from(atom) != p => self.constant(atom.into()),
                _ => Num::from(atom).to_string(),
            };
            (atom, self.stand_in(text, atom.into()))
        }));
        self.fraction(labels.num(top), labels.num(bottom), None)
    }

    /// `first * top / bottom`
    fn fraction(&self, top: Num, bottom: Num, first: Option<String>) -> String {
        if top.is_zero() {
            return "0".to_owned();
        }
        let ((above, mut tops), (below, mut bottoms)) = (self.product(top), self.product(bottom));
        let scale = above / below;
        tops.extend(first);
        let lead = |texts: &mut Vec<String>, number: String| {
            if number != "1" {
                texts.insert(0, number);
            }
        };
        lead(&mut tops, scale.numerator().abs().to_string());
        lead(&mut bottoms, scale.denominator().to_string());
        let sign = if scale < Rat::ZERO { "-" } else { "" };
        if let ([only], [], "") = (&tops[..], &bottoms[..], sign) {
            return only.clone();
        }
        let joined = |texts: Vec<String>| texts.into_iter().map(tight).collect::<Vec<_>>().join(" * ");
        let top = if tops.is_empty() { "1".to_owned() } else { joined(tops) };
        if bottoms.is_empty() {
            format!("{sign}{top}")
        } else {
            format!("{sign}{top} / {}", tight(joined(bottoms)))
        }
    }

    /// A number and the texts of factors that are mostly positive.
    fn product(&self, p: Num) -> (Rat, Vec<String>) {
        let (mut scale, mut factors) = factors(p);
        factors.sort_by_key(|(factor, _)| factor.terms().len());
        let texts = factors.into_iter().map(|(mut factor, power)| {
            let count = |p: Num| self.points.positive(p).count_ones();
            if factor.terms().len() > 1 && count(-factor) > count(factor) {
                factor = -factor;
                scale = if power % 2 == 1 { -scale.clone() } else { scale.clone() };
            }
            let text = self.polynomial(factor);
            if power == 1 { text } else { format!("{}^{power}", tight(text)) }
        });
        let texts = texts.collect();
        (scale, texts)
    }

    /// A polynomial as it stands or, if that is shorter, as two products.
    fn polynomial(&self, p: Num) -> String {
        let splits = p.symbols().iter().filter(|_| p.terms().len() > 2).filter_map(|symbol| {
            let (with, without) = p.partition(|mono| mono.symbols().contains(symbol));
            (with.terms().len() > 1 && !without.is_zero() && without.terms().len() <= 6).then(|| {
                let mut texts = [with, without].map(|part| self.fraction(part, 1.into(), None));
                texts.sort_by_key(|text| text.starts_with('-'));
                sum(texts)
            })
        });
        let splits = splits.take(if p.terms().len() > 10 { 1 } else { 4 });
        [p.to_string()].into_iter().chain(splits).min_by_key(String::len).unwrap_or_default()
    }

    /// A condition on the parameters.
    pub fn condition(&self, formula: Bool) -> String {
        if let parts @ [_, _, ..] = &formula.conjuncts()[..] {
            return parts.iter().map(|part| self.condition(*part)).collect::<Vec<_>>().join(" && ");
        }
        let Some((p, strict)) = formula.as_inequality() else { return formula.to_string() };
        let by_sign = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
        let by_symbol = p.symbols().iter().map(|symbol| p.partition(|mono| mono.symbols().contains(symbol)));
        let splits = by_symbol.flat_map(|(a, b)| [(a, b), (b, a)]).chain([by_sign]);
        let is_positive = |p: Num| self.points.positive(-p) == 0;
        let texts =
            splits.filter(|(more, less)| is_positive(*more) && is_positive(-*less)).map(|(more, less)| {
                format!(
                    "{} {} {}",
                    self.constant(-less),
                    if strict { "<" } else { "<=" },
                    self.constant(more)
                )
            });
        texts.min_by_key(|text| text.replace(['(', ')'], "").len()).unwrap_or_else(|| formula.to_string())
    }

    /// A positive factor in the parameters, and what is left of a term in the state without it.
    pub fn content(&self, p: Num) -> (Num, Num) {
        let has_choice = p.atoms().any(|atom| is_fixed(atom) && matches!(atom.kind(), AtomKind::Ite(..)));
        if p.atoms().any(|atom| !is_fixed(atom) && matches!(atom.kind(), AtomKind::Div(..))) {
            return (1.into(), p);
        }
        let (mut top, bottom) = lowest_terms(p);
        let coefficients = top.collect(|atom| !is_fixed(atom));
        let Some((_, simplest)) = coefficients.into_iter().min_by_key(|(_, scale)| scale.terms().len())
        else {
            return (1.into(), p);
        };
        let mut scale = Num::from(1) / bottom;
        for (factor, power) in factors(simplest).1 {
            for _ in 0..power {
                if let Some(rest) = top.divided_exactly(factor) {
                    (top, scale) = (rest, scale * factor);
                }
            }
        }
        let is_mostly = |p: Num| self.points.generic & !self.points.positive(p) == 0;
        let number = if is_mostly(scale) { top.content() } else { -top.content() };
        let scale = tidy(scale * number.clone());
        if is_mostly(scale) && !has_choice { (scale, top / number) } else { (1.into(), p) }
    }

    /// A term in the state, each of whose coefficients is short or named.
    pub fn combination(&self, p: Num, hint: &str) -> String {
        let mut groups = p.collect(|atom| !is_fixed(atom));
        let is_negative = |scale: Num| self.points.positive(scale) == 0;
        groups.sort_by_key(|(mono, scale)| {
            (is_negative(*scale), mono.is_one(), !mono.degree(), mono.factors())
        });
        sum(groups.into_iter().map(|(mono, scale)| {
            let (sign, size) = if is_negative(scale) { ("-", -scale) } else { ("", scale) };
            let size = self.named(hint, size);
            let state = (!mono.is_one()).then(|| Num::from(mono).to_string());
            let text = match size.atoms().any(|atom| matches!(atom.kind(), AtomKind::Ite(..))) {
                true => [tight(self.constant(size))].into_iter().chain(state).collect::<Vec<_>>().join(" * "),
                false => self.scaled(state, size),
            };
            let is_sum = size.terms().len() > 1 || text.contains(" - ");
            let is_lone = mono.is_one() || size == 1.into();
            format!("{sign}{}", if is_sum && is_lone && !sign.is_empty() { tight(text) } else { text })
        }))
    }

    /// A product of factors, times a term in the parameters.
    pub fn scaled(&self, text: Option<String>, scale: Num) -> String {
        const HOLE: &str = "\u{0}";
        let (top, bottom) = lowest_terms(scale);
        let around = self.fraction(top, bottom, text.as_ref().map(|_| HOLE.to_owned()));
        match text {
            Some(text) if around != HOLE && (text.contains(" - ") || text.contains(" + ")) => {
                around.replace(HOLE, &tight(text))
            }
            Some(text) => around.replace(HOLE, &text),
            None => around,
        }
    }
}

/// The sum of some texts, each of which may start with a minus.
pub fn sum(texts: impl IntoIterator<Item = String>) -> String {
    let joined = texts.into_iter().reduce(|sum, text| match text.strip_prefix('-') {
        Some(rest) => format!("{sum} - {rest}"),
        None => format!("{sum} + {text}"),
    });
    joined.unwrap_or_else(|| "0".to_owned())
}
