//! What plainly follows from a guard and from the ranges of the variables. It spares the model tests that cannot
//! fail. Ranges are argued from the names of constants and not their values, which `--param` may yet replace.

use std::collections::BTreeMap;

use super::modules::Variables;
use super::scope::Scope;
use super::syntax::ast::Type;
use super::term::{Operator, Symbol, Term};

/// The facts that are looked at, and how many of them one argument may add up.
const FACTS: usize = 24;
const STEPS: usize = 3;
/// How deep a sign is looked for, through definitions too, and at how many terms.
const SIGN_WORK: usize = 200;

/// A sum of integer multiples of integer names, and a constant.
#[derive(Clone, Default)]
struct Linear {
    multiples: BTreeMap<Symbol, i64>,
    constant: i64,
}

impl Linear {
    fn constant(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }

    /// This plus `factor` times the other, unless that overflows or grows long.
    fn plus(mut self, factor: i64, other: &Linear) -> Option<Self> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(factor)?)?;
        for (name, multiple) in &other.multiples {
            let own = self.multiples.entry(name.clone()).or_default();
            *own = own.checked_add(multiple.checked_mul(factor)?)?;
        }
        self.multiples.retain(|_, multiple| *multiple != 0);
        (self.multiples.len() <= FACTS).then_some(self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Unknown,
    NotNegative,
    Positive,
}

pub struct Facts<'s, 'a> {
    scope: &'s Scope<'a>,
    variables: &'s Variables<'a>,
    /// Each is at least 0.
    known: Vec<Linear>,
}

impl<'s, 'a> Facts<'s, 'a> {
    pub fn new(guard: &Term, scope: &'s Scope<'a>, variables: &'s Variables<'a>) -> Self {
        let mut facts = Self { scope, variables, known: Vec::new() };
        for condition in guard.operands(Operator::And).iter().take(FACTS) {
            let Term::Apply(operator, sides) = condition else { continue };
            let gaps = match (operator, &sides[..]) {
                (Operator::Le, [a, b]) | (Operator::Ge, [b, a]) => vec![facts.gap(a, b, 0)],
                (Operator::Lt, [a, b]) | (Operator::Gt, [b, a]) => vec![facts.gap(a, b, 1)],
                (Operator::Eq, [a, b]) => vec![facts.gap(a, b, 0), facts.gap(b, a, 0)],
                _ => continue,
            };
            facts.known.extend(gaps.into_iter().flatten());
        }
        facts
    }

    /// Whether the guard can never hold.
    pub fn are_contradictory(&self) -> bool {
        let denials = self.known.iter().filter_map(|fact| Linear::constant(-1).plus(-1, fact));
        denials.into_iter().any(|denial| self.is_not_negative(&denial, 1))
    }

    pub fn show_at_most(&self, small: &Term, large: &Term) -> bool {
        let (below, above) = (|part| self.show_at_most(part, large), |part| self.show_at_most(small, part));
        match (small, large) {
            (Term::Call("min", parts), _) => parts.iter().any(below),
            (Term::Call("max", parts), _) => parts.iter().all(below),
            (Term::Apply(Operator::If, parts), _) => parts[1..].iter().all(below),
            (_, Term::Call("max", parts)) => parts.iter().any(above),
            (_, Term::Call("min", parts)) => parts.iter().all(above),
            (_, Term::Apply(Operator::If, parts)) => parts[1..].iter().all(above),
            _ => self.gap(small, large, 0).is_some_and(|gap| self.is_not_negative(&gap, STEPS)),
        }
    }

    /// Whether a rate is positive, with the constants at their present values.
    pub fn show_positive(&self, rate: &Term) -> bool {
        self.sign(rate, &mut { SIGN_WORK }) == Sign::Positive
    }

    fn sign(&self, term: &Term, work: &mut usize) -> Sign {
        let Some(left) = work.checked_sub(1) else { return Sign::Unknown };
        *work = left;
        if let Some(body) = self.scope.body_of(term) {
            return self.sign(body, work);
        }
        let mut least =
            |parts: &[Term]| parts.iter().map(|part| self.sign(part, work)).min().unwrap_or(Sign::Unknown);
        match term {
            Term::Number(text) => {
                let mut mantissa = text.chars().take_while(|c| !matches!(c, 'e' | 'E'));
                if mantissa.any(|c| matches!(c, '1'..='9')) { Sign::Positive } else { Sign::NotNegative }
            }
            Term::Apply(Operator::Mul | Operator::Div, parts) | Term::Call("min", parts) => least(parts),
            Term::Apply(Operator::Pow, parts) => least(&parts[..1]),
            Term::Apply(Operator::If, parts) => least(&parts[1..]),
            Term::Apply(Operator::Sum, parts) if self.linear(term).is_none() => {
                let signs: Vec<_> = parts.iter().map(|part| self.sign(part, work)).collect();
                if signs.contains(&Sign::Unknown) {
                    Sign::Unknown
                } else {
                    signs.into_iter().fold(Sign::NotNegative, Sign::max)
                }
            }
            _ if self.show_at_most(&Term::integer(1), term) => Sign::Positive,
            _ if self.show_at_most(&Term::integer(0), term) => Sign::NotNegative,
            _ => Sign::Unknown,
        }
    }

    /// Subtracts facts that cancel the goal's names, until a constant is left.
    fn is_not_negative(&self, goal: &Linear, steps: usize) -> bool {
        let Some((name, multiple)) = goal.multiples.first_key_value() else { return goal.constant >= 0 };
        if steps == 0 {
            return false;
        }
        let ranges: Vec<_> = goal.multiples.keys().take(STEPS).flat_map(|name| self.range(name)).collect();
        let cancels =
            |fact: &&Linear| fact.multiples.get(name).is_some_and(|own| own.signum() == multiple.signum());
        let rests =
            self.known.iter().chain(&ranges).filter(cancels).filter_map(|fact| goal.clone().plus(-1, fact));
        rests.take(2 * STEPS).any(|rest| self.is_not_negative(&rest, steps - 1))
    }

    fn range(&self, name: &Symbol) -> Vec<Linear> {
        let Some(variable) = self.variables.get(name) else { return Vec::new() };
        let value = Term::Name(name.clone());
        let above = variable.low.as_ref().and_then(|low| self.gap(low, &value, 0));
        let below = variable.high.as_ref().and_then(|high| self.gap(&value, high, 0));
        above.into_iter().chain(below).collect()
    }

    /// `large - small - margin`.
    fn gap(&self, small: &Term, large: &Term, margin: i64) -> Option<Linear> {
        Linear::constant(-margin).plus(1, &self.linear(large)?)?.plus(-1, &self.linear(small)?)
    }

    fn linear(&self, term: &Term) -> Option<Linear> {
        match term {
            Term::Number(text) => text.parse().ok().map(Linear::constant),
            Term::Name(name) => {
                let ty =
                    self.scope.variable_type(name).or_else(|| Some(self.scope.definitions.get(name)?.ty));
                (ty == Some(Type::Int)).then(|| Linear { multiples: [(name.clone(), 1)].into(), constant: 0 })
            }
            Term::Apply(Operator::Neg, inner) => Linear::default().plus(-1, &self.linear(&inner[0])?),
            Term::Apply(Operator::Sum, parts) if parts.len() <= FACTS => {
                parts.iter().try_fold(Linear::default(), |sum, part| sum.plus(1, &self.linear(part)?))
            }
            Term::Apply(Operator::Mul, parts) => match &parts[..] {
                [Term::Number(factor), other] | [other, Term::Number(factor)] => {
                    Linear::default().plus(factor.parse().ok()?, &self.linear(other)?)
                }
                _ => None,
            },
            _ => None,
        }
    }
}
