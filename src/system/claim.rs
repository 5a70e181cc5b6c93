//! Claims about a measure of the run, and the witnesses that each takes.

use super::{Clause, Compare, SeriesId, Type};
use crate::source::Span;

/// The witnesses that both sides of a claim may take, each with its name on the lower side.
const LOW_NAMES: [(&str, &str); 5] =
    [("G", "G_low"), ("M", "M_low"), ("growth", "growth_low"), ("L", "L_low"), ("step", "step_low")];

#[derive(Clone, Debug)]
pub struct Claim {
    /// As written, on one line and without comments, the keyword or the witnesses: `mean(wait) <= 2`.
    pub text: String,
    pub measure: Measure,
    /// The measure as it is written.
    pub measured: Span,
    /// The relation is never `Ne`, and is `Eq` for `in [low, high]`. Only `diverges` has none.
    pub bound: Option<(Compare, Bound)>,
    /// Those that are written, each under a name from [`Measure::signatures`].
    pub witnesses: Vec<(&'static str, Clause)>,
    /// From the keyword to the end of the bound, or of the measure if there is none.
    pub span: Span,
    /// What ends the claim: its `;`, or its witnesses with their braces.
    pub end: Span,
}

#[derive(Clone, Debug)]
pub enum Bound {
    /// It reads parameters only.
    Given(Clause),
    /// A `?`.
    Wanted(Span),
    /// `in [low, high]`. Both read parameters only.
    Between { low: Clause, high: Clause },
}

/// Where a measure takes a number, a boolean has been made an indicator.
#[derive(Clone, Debug)]
pub enum Measure {
    Average(Clause),
    /// The observed value is slot 0.
    Mean(SeriesId, Clause),
    /// The level p reads parameters only.
    Quantile(SeriesId, Clause),
    Frequency(SeriesId),
    Probability(Clause, Horizon),
    Total {
        amount: Amount,
        until: Clause,
    },
    /// `total(e within T)`. The deadline reads parameters only.
    TotalWithin {
        amount: Amount,
        deadline: Clause,
    },
    /// `expected(e at T)`, or `probability(a at T)` with the indicator of a. The time reads parameters only.
    At {
        value: Clause,
        time: Clause,
        is_probability: bool,
    },
    Diverges(Clause),
}

/// How long an event may take to happen.
#[derive(Clone, Debug)]
pub struct Horizon {
    pub before: Option<Clause>,
    /// It reads parameters only.
    pub within: Option<Clause>,
}

/// What a step adds to a sum.
#[derive(Clone, Debug)]
pub enum Amount {
    /// The integral of the clause over the step's duration.
    Integral(Clause),
    /// The sum of the clause over the step's observations. The observed value is slot 0.
    Observed(SeriesId, Clause),
}

/// What a witness may be called, and what it is.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: &'static str,
    /// `Real` or `Bool`.
    pub ty: Type,
    pub reads: Reads,
    /// Whether it is written `name(r) = ...`. Then r is slot 0.
    pub takes_level: bool,
    /// Whether `prove` needs it whatever else is written. [`Claim::lacks`] knows the rest.
    pub is_required: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Parameters,
    /// The state between events.
    State,
}

impl Claim {
    pub fn witness(&self, name: &str) -> Option<&Clause> {
        self.witnesses.iter().find(|(each, _)| *each == name).map(|(_, clause)| clause)
    }

    pub fn relation(&self) -> Option<Compare> {
        self.bound.as_ref().map(|(relation, _)| *relation)
    }

    /// The bound, unless it is a `?` or a pair, or the measure takes none.
    pub fn given_bound(&self) -> Option<&Clause> {
        match &self.bound {
            Some((_, Bound::Given(bound))) => Some(bound),
            _ => None,
        }
    }

    /// What it says of its measure, as inequalities. `==` and `in` give two, the lower first.
    pub fn inequalities(&self) -> Vec<(Compare, &Clause)> {
        match &self.bound {
            Some((_, Bound::Between { low, high })) => vec![(Compare::Ge, low), (Compare::Le, high)],
            Some((Compare::Eq, Bound::Given(value))) => vec![(Compare::Ge, value), (Compare::Le, value)],
            Some((relation, Bound::Given(bound))) => vec![(*relation, bound)],
            Some((_, Bound::Wanted(_))) | None => Vec::new(),
        }
    }

    /// Whether its witnesses are a recipe for a proof state by state.
    pub fn has_recipe(&self) -> bool {
        self.witness("states").is_some()
    }

    pub fn is_lower(&self) -> bool {
        matches!(self.relation(), Some(Compare::Ge | Compare::Gt))
    }

    /// What a witness of a lower bound is called in a claim that has an upper bound too.
    pub fn low_name(name: &'static str) -> &'static str {
        LOW_NAMES.into_iter().find(|(plain, _)| *plain == name).map_or(name, |(_, low)| low)
    }

    /// Whether one G, whose drift is an equation, stands for both sides.
    pub fn is_equation(&self) -> bool {
        matches!(self.measure, Measure::Average(_) | Measure::Mean(..) | Measure::Frequency(_))
            && matches!(self.bound, Some((Compare::Eq, Bound::Given(_) | Bound::Wanted(_))))
            && self.witness("G_low").is_none()
    }

    /// For `==` and `in`: the claim from below and the claim from above, each with its witnesses under their plain
    /// names. Together they say what this one does.
    pub fn sides(&self) -> Option<[Self; 2]> {
        let (Compare::Eq, bound) = self.bound.as_ref()? else { return None };
        let (low, high) = match bound {
            Bound::Between { low, high } => (Bound::Given(low.clone()), Bound::Given(high.clone())),
            _ => (bound.clone(), bound.clone()),
        };
        let side = |relation, bound, written: fn(&'static str) -> &'static str| {
            let names = self.measure.symbolic_signatures(Some(relation)).into_iter().map(|it| it.name);
            let witnesses = names.filter_map(|name| Some((name, self.witness(written(name))?.clone())));
            Self { bound: Some((relation, bound)), witnesses: witnesses.collect(), ..self.clone() }
        };
        Some([side(Compare::Ge, low, Self::low_name), side(Compare::Le, high, |name| name)])
    }

    /// Whether it has its bound, and every witness that `prove` needs.
    pub fn is_complete(&self) -> bool {
        !matches!(self.bound, Some((_, Bound::Wanted(_)))) && self.lacks().is_empty()
    }

    /// The witnesses that `prove` needs and the claim lacks. Some are needed only beside others.
    pub fn lacks(&self) -> Vec<&'static str> {
        let has = |names: &[&str]| names.iter().any(|name| self.witness(name).is_some());
        if self.has_recipe() {
            let is_needed = |name: &&str| match *name {
                "G" => has(&["held"]),
                "F" => has(&["cut", "growth"]),
                "cut" => has(&["F"]) && self.measure.deadline().is_none(),
                _ => false,
            };
            return ["cut", "F", "G"].into_iter().filter(|name| is_needed(name) && !has(&[name])).collect();
        }
        if let Some([lower, upper]) = self.sides().filter(|_| !self.is_equation()) {
            return upper.lacks().into_iter().chain(lower.lacks().into_iter().map(Self::low_name)).collect();
        }
        let has_variant = has(&["exempt", "V", "U", "H", "d", "eps"]);
        let is_needed = |name| match (&self.measure, name) {
            (_, "M" | "growth") => has(&["M", "growth"]),
            (Measure::Diverges(_), "x0") => has_variant,
            (Measure::Diverges(_), "U" | "H" | "d" | "eps") => has_variant || has(&["x0"]),
            (Measure::Probability(..), "G") => !has(&["X"]),
            (Measure::Probability(..), "x0" | "s") => has(&["X"]),
            (Measure::Probability(..), "U" | "H" | "d" | "eps") => has_variant,
            (Measure::Probability(..), "step") => !has_variant,
            _ => false,
        };
        let signatures = self.measure.symbolic_signatures(self.relation()).into_iter();
        let needed = signatures.filter(|signature| signature.is_required || is_needed(signature.name));
        needed.map(|signature| signature.name).filter(|name| self.witness(name).is_none()).collect()
    }
}

impl Signature {
    fn of_state(name: &'static str) -> Self {
        Self { name, ty: Type::Real, reads: Reads::State, takes_level: false, is_required: false }
    }

    fn condition(name: &'static str) -> Self {
        Self { ty: Type::Bool, ..Self::of_state(name) }
    }

    fn constant(name: &'static str) -> Self {
        Self { reads: Reads::Parameters, ..Self::of_state(name) }
    }

    fn of_level(name: &'static str) -> Self {
        Self { takes_level: true, ..Self::constant(name) }
    }

    fn required(self, is_required: bool) -> Self {
        Self { is_required, ..self }
    }
}

impl Measure {
    /// The time up to which, or at which, it looks at a run.
    pub fn deadline(&self) -> Option<&Clause> {
        match self {
            Self::Probability(_, horizon) => horizon.within.as_ref(),
            Self::TotalWithin { deadline, .. } | Self::At { time: deadline, .. } => Some(deadline),
            _ => None,
        }
    }

    pub fn is_long_run(&self) -> bool {
        matches!(self, Self::Average(_) | Self::Mean(..) | Self::Quantile(..) | Self::Frequency(_))
    }

    /// Whether it is a probability, or the long-run share in which a condition holds.
    pub fn is_share(&self) -> bool {
        match self {
            Self::Probability(..) => true,
            Self::Average(e) | Self::Mean(_, e) | Self::At { value: e, .. } => e.is_indicator(),
            _ => false,
        }
    }

    /// The witnesses that a claim about it takes under a relation.
    pub fn signatures(&self, relation: Option<Compare>) -> Vec<Signature> {
        let mut all = self.symbolic_signatures(relation);
        if relation == Some(Compare::Eq) {
            let lower = self.symbolic_signatures(Some(Compare::Ge)).into_iter();
            all.extend(
                lower.map(|signature| Signature { name: Claim::low_name(signature.name), ..signature }),
            );
        }
        all.extend(self.recipe_signatures());
        all
    }

    /// The lines of a recipe: how far to list, and what holds beyond the listed states.
    fn recipe_signatures(&self) -> Vec<Signature> {
        let beyond = match self {
            Self::Diverges(_) => return Vec::new(),
            Self::Probability(..) => Vec::new(),
            Self::TotalWithin { .. } | Self::At { .. } => {
                vec![Signature::of_state("F"), Signature::constant("growth")]
            }
            Self::Mean(..) => {
                vec![Signature::condition("cut"), Signature::of_state("F"), Signature::of_state("held")]
            }
            _ => vec![Signature::condition("cut"), Signature::of_state("F")],
        };
        [vec![Signature::constant("states"), Signature::constant("precision")], beyond].concat()
    }

    /// Those of one rule. Under `==` that is the rule for an equation or, if there is none, for the upper side.
    fn symbolic_signatures(&self, relation: Option<Compare>) -> Vec<Signature> {
        let (of_state, constant, of_level) = (Signature::of_state, Signature::constant, Signature::of_level);
        let (g, l, step) = (of_state("G").required(true), of_state("L"), constant("step"));
        let descent = vec![of_state("U"), of_level("d"), of_level("eps")];
        let reach = [vec![Signature::condition("exempt"), of_state("V"), of_level("H")], descent.clone()];
        match (self, relation) {
            (
                Self::Total { .. } | Self::TotalWithin { .. } | Self::At { .. },
                Some(Compare::Ge | Compare::Gt),
            ) => {
                vec![
                    g,
                    of_state("M").required(true),
                    constant("growth").required(true),
                    l,
                    step.required(true),
                ]
            }
            (Self::TotalWithin { .. } | Self::At { .. }, _) => vec![g, l, step.required(true)],
            (Self::Quantile(..), Some(Compare::Ge)) => {
                vec![
                    g,
                    of_state("M"),
                    constant("growth"),
                    l,
                    step.required(true),
                    constant("margin").required(true),
                ]
            }
            (Self::Average(_) | Self::Mean(..) | Self::Quantile(..) | Self::Frequency(_), _) => {
                let is_exact = relation == Some(Compare::Eq);
                let (m, growth) = (of_state("M").required(is_exact), constant("growth").required(is_exact));
                vec![g, m, growth, l, step.required(true)]
            }
            (Self::Probability(..), Some(Compare::Ge | Compare::Gt)) => {
                [vec![g, Signature::condition("unless"), l, step], reach.concat()].concat()
            }
            (Self::Probability(..), Some(Compare::Lt)) => {
                [vec![g.required(false), of_state("X"), constant("x0"), constant("s")], descent].concat()
            }
            (Self::Probability(..) | Self::Total { .. }, _) => vec![g],
            (Self::Diverges(_), _) => {
                let escape = vec![of_state("X"), of_level("ceiling"), constant("s").required(true)];
                [escape, vec![l, step.required(true), constant("haste"), constant("x0")], reach.concat()]
                    .concat()
            }
        }
    }
}
