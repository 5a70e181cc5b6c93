//! Lines of mathematics, in the language's own notation or in LaTeX.

use super::page::escaped;
use crate::number::Rat;
use crate::system::{Charge, Drift};
use crate::term::{Bool, Notation, Num, Shown};

/// How the true value stands to the one that is shown.
#[derive(Clone, Copy)]
pub enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

#[derive(Clone, Copy)]
pub struct Writer(pub Notation);

impl Writer {
    fn pick<T>(self, des: T, latex: T) -> T {
        if self.0 == Notation::Des { des } else { latex }
    }

    pub fn formula(self, formula: Bool) -> String {
        Shown::new(self.0).bool(formula)
    }

    /// That a formula is false: its shorter conjuncts imply the opposite of the longest.
    pub fn denial(self, formula: Bool) -> String {
        let mut premises = formula.conjuncts();
        premises.sort_by_cached_key(|part| part.to_string().len());
        let conclusion = self.formula(!premises.pop().unwrap_or(formula));
        match premises[..] {
            [] => conclusion,
            _ => {
                format!("{} {} {conclusion}", self.formula(Bool::all(premises)), self.pick("=>", r"\implies"))
            }
        }
    }

    pub fn plain(self, p: Num) -> String {
        Shown::new(self.0).num(p)
    }

    pub fn remark(self, words: &str, mathematics: &str) -> String {
        self.pick(format!("{words} {mathematics}"), format!(r"\text{{{words} }} {mathematics}"))
    }

    /// By how much the left side of a drift exceeds the right.
    pub fn excess(self, drift: &Drift) -> String {
        let name = drift.witness.as_ref().map(|witness| witness.name);
        let words =
            |charge: &Charge| self.pick(charge.name.clone(), format!(r"\text{{{}}}", escaped(&charge.name)));
        let after = name.map(|name| self.pick(format!("{name} after"), format!("{name}'")));
        let added: Vec<String> = after.into_iter().chain(drift.cost.iter().map(words)).collect();
        let inner =
            drift.income.iter().fold(added.join(" + "), |text, charge| format!("{text} - {}", words(charge)));
        let before = name.map_or(String::new(), |name| format!(" - {name}"));
        format!("{}[{inner}]{before}", self.pick("E", r"\mathbb{E}"))
    }

    pub fn descent(self) -> String {
        self.pick("P(U after <= U - d(r))", r"\Pr[U' \le U - d(r)]").to_owned()
    }

    pub fn start(self, witness: &str) -> String {
        self.pick(
            format!("E[{witness} after p0]"),
            format!(r"\mathbb{{E}}[\text{{{} after p0}}]", escaped(witness)),
        )
    }

    /// That an expectation stands so to `top / bottom`. `shorten` gives a coefficient its form.
    pub fn expectation(
        self,
        subject: &str,
        relation: Relation,
        top: Num,
        bottom: Num,
        shorten: &mut dyn FnMut(Num) -> Num,
    ) -> String {
        let relation = match relation {
            Relation::Equal => "=",
            Relation::AtMost => self.pick("<=", r"\le"),
            Relation::AtLeast => self.pick(">=", r"\ge"),
        };
        let (top, bottom) = top.divided_exactly(bottom).map_or((top, bottom), |whole| (whole, 1.into()));
        let above = self.by_state(top, shorten);
        let value = match bottom.as_constant() {
            _ if above == "0" => above,
            Some(one) if one.is_one() => above,
            _ => {
                let below = self.plain(bottom);
                self.pick(
                    format!("{} / {}", self.factor(&above), self.factor(&below)),
                    format!(r"\frac{{{above}}}{{{below}}}"),
                )
            }
        };
        format!("{subject} {relation} {value}")
    }

    /// A polynomial in the state with each coefficient gathered, as in `2 * n * (lambda - mu) + lambda + mu`.
    fn by_state(self, p: Num, shorten: &mut dyn FnMut(Num) -> Num) -> String {
        let mut groups = p.collect(|atom| !atom.symbols().only_params());
        groups.sort_by_key(|(state, _)| (std::cmp::Reverse(state.degree()), state.factors()));
        let mut text = String::new();
        for (state, coefficient) in groups {
            let coefficient = shorten(coefficient);
            let term = match coefficient.terms() {
                [] => continue,
                [_, _, ..] if !state.is_one() => {
                    let content = coefficient.content();
                    let rest = self.plain(coefficient.scaled(&(Rat::ONE / &content)));
                    format!(
                        "{}{}{}",
                        self.plain(Num::from(state).scaled(&content)),
                        self.pick(" * ", r" \, "),
                        self.factor(&rest)
                    )
                }
                _ => self.plain(coefficient * state),
            };
            let term = if term.starts_with("if ") { self.factor(&term) } else { term };
            text += &match term.strip_prefix('-') {
                _ if text.is_empty() => term,
                Some(negated) => format!(" - {negated}"),
                None => format!(" + {term}"),
            };
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    fn factor(self, text: &str) -> String {
        if text.contains(' ') {
            self.pick(format!("({text})"), format!(r"\left({text}\right)"))
        } else {
            text.to_owned()
        }
    }
}
