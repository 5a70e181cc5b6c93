//! What a proof would be worth: its bounds in closed form, and whether it says less than it seems to.

use serde::{Deserialize, Serialize};

use super::formula::{Formula, Reading, Side};
use super::report::Script;
use super::theorem::words;
use super::{advice, time};
use crate::chain::{self, Enclosed};
use crate::number::Interval;
use crate::rules::Rules;
use crate::solve::{Counters, Query, Solver};
use crate::source::{Diagnostic, Sources, Span};
use crate::system::{Bound, Claim, ClaimId, Clause, Compare, Obligation, System};

/// A fraction that is longer than this is shown as the user wrote it, such as `1e-1200`.
const FRACTION_LENGTH: usize = 40;

#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub vacuity: Option<Diagnostic>,
    /// For each claim, a condition of its measure that surely holds after `p0`.
    pub decided: Vec<Option<Span>>,
    /// E[W after `p0`].
    pub time: Option<Formula>,
    /// Each claim's bound.
    pub bounds: Vec<Option<Formula>>,
    /// The queries that all obligations rest on, and what they cost.
    pub scripts: Vec<Script>,
    pub counters: Counters,
    /// What the listed states show, for the claims that have a recipe.
    #[serde(skip)]
    pub enclosed: Vec<(ClaimId, Enclosed)>,
}

impl Summary {
    pub fn new(rules: &Rules, sources: &Sources, obligations: &[Obligation], solver: &mut Solver) -> Self {
        let system = rules.cx.system;
        let claims = || system.certificate.claims.iter();
        Self {
            vacuity: rules.vacuity(solver).map(|vacuity| advice::vacuous(system, vacuity)),
            decided: claims().map(|claim| rules.decided_at_start(&claim.measure, solver)).collect(),
            time: time::from_start(rules, obligations, solver),
            bounds: claims().map(|claim| bound(rules, sources, claim, solver)).collect(),
            ..Self::default()
        }
    }

    /// Where all claims have recipes that need no solver.
    pub fn of_numbers(system: &System, sources: &Sources) -> Self {
        let mut read = |clause: &Clause| (words(sources, clause), chain::number(system, clause));
        let bounds = system.certificate.claims.iter().map(|claim| formula(claim, &mut read)).collect();
        Self { bounds, decided: vec![None; system.certificate.claims.len()], ..Self::default() }
    }

    pub fn with_shared(self, queries: &[Query], counters: Counters) -> Self {
        let comment = "No state of the invariant has this shape, so the obligations leave it out.";
        Self { scripts: Script::all("shapes", comment, queries), counters, ..self }
    }
}

fn bound(rules: &Rules, sources: &Sources, claim: &Claim, solver: &mut Solver) -> Option<Formula> {
    let start = rules.start.as_ref()?;
    let mut read = |clause: &Clause| {
        let checked = start.reading().number(&rules.cx, clause).0;
        let Reading { expression, enclosure } = Reading::new(checked, start.facts.formula(), solver);
        let is_readable = |text: &String| checked.as_constant().is_none() || text.len() <= FRACTION_LENGTH;
        (expression.filter(is_readable).unwrap_or_else(|| words(sources, clause)), enclosure)
    };
    formula(claim, &mut read)
}

/// `read` gives the text and the value of a clause.
fn formula(claim: &Claim, read: &mut dyn FnMut(&Clause) -> (String, Option<Interval>)) -> Option<Formula> {
    match claim.bound.as_ref()? {
        (relation, Bound::Given(clause)) => {
            let side = match relation {
                Compare::Le | Compare::Lt => Side::Upper,
                Compare::Ge | Compare::Gt => Side::Lower,
                Compare::Eq | Compare::Ne => Side::Exact,
            };
            let (expression, enclosure) = read(clause);
            Some(Formula::new(expression, enclosure.as_ref(), side))
        }
        (_, Bound::Between { low, high }) => {
            let ((low_text, low), (high_text, high)) = (read(low), read(high));
            let expression = format!("[{low_text}, {high_text}]");
            Some(match low.zip(high) {
                Some((low, high)) => Formula::between(expression, low.lo(), high.hi()),
                None => Formula::in_words(expression),
            })
        }
        (_, Bound::Wanted(_)) => None,
    }
}
