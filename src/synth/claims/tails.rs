//! Quantiles and tails of a series, by way of the mean of an indicator or of the series itself.

use super::answer::Answer;
use super::bound::{Problem, Way};
use super::terms::Family;
use super::vocabulary::{Shape, Vocabulary};
use crate::number::Rat;
use crate::synth::attempt::{Miss, OrMiss, Tried};
use crate::synth::balance::Method;
use crate::synth::balance::rounding::near;
use crate::synth::linear::tidy;
use crate::synth::owed::Potential;
use crate::system::{Clause, Compare, ExprKind, Measure, SeriesId};
use crate::term::Num;

/// How often the interval around a quantile is halved.
const HALVINGS: usize = 6;

/// The share of a series' observations that stand in a relation to a level.
fn share_beyond(series: SeriesId, relation: Compare, level: &Clause) -> Measure {
    Measure::Mean(series, Clause::argument(level.span).compared(relation, level).indicator())
}

pub fn quantile(words: &Vocabulary, series: SeriesId, p: &Clause, way: Way) -> Tried<Answer> {
    let (claim, points) = (words.claim, words.ws.points);
    let rest = Num::from(1) - words.ws.constant(p);
    if claim.is_lower() {
        let level = claim.given_bound().or_inapplicable("no level is given")?;
        let problem = Problem::new(words, share_beyond(series, Compare::Ge, level), None)?;
        let found = problem.solve(way)?;
        let margin = tidy(problem.bound(&found) - rest);
        Miss::unless(points.generic & !points.positive(margin) == 0, "it leaves no margin")?;
        return Ok(problem.answer(&found)?.with(words, "margin", margin));
    }
    let under = |level: &Clause| {
        let problem = Problem::new(words, share_beyond(series, Compare::Gt, level), Some(rest))?;
        Ok(problem.answer(&problem.solve(way)?)?.loosely(words.ws.constant(level)))
    };
    if let Some(level) = claim.given_bound() {
        return under(level);
    }
    let follows_tail =
        matches!(way, Way::Exponential { .. } | Way::Template(Method::Equations, Family::Powers(_)));
    Miss::unless(follows_tail && points.symbols.is_empty(), "no level is given")?;
    least_level(&|level| {
        let mut clause = Clause::number(0, p.span);
        clause.expr.kind = ExprKind::Number(level);
        under(&clause)
    })
}

/// What `under` gives for nearly the least level at which it gives anything.
fn least_level(under: &dyn Fn(Rat) -> Tried<Answer>) -> Tried<Answer> {
    let at = |level: f64| under(near(level, 3)?).ok();
    let first = [1.0, 8.0, 64.0, 1024.0].into_iter().find_map(|level| Some((level, at(level)?)));
    let (mut high, mut best) = first.ok_or(Miss::Infeasible)?;
    let mut low = if high > 1.0 { high / 16.0 } else { 1e-3 };
    for _ in 0..HALVINGS {
        let middle = f64::sqrt(low * high);
        match at(middle) {
            Some(found) => (high, best) = (middle, found),
            None => low = middle,
        }
    }
    Ok(best)
}

/// Markov's inequality: a level, times the share of the observations above it, is at most their mean. The measure gives
/// one of the two factors, and the bound is the other.
pub fn by_markov(words: &Vocabulary, bound: Option<Num>, method: Method) -> Tried<Answer> {
    let (series, factor) = match &words.claim.measure {
        Measure::Quantile(series, p) => Some((*series, Num::from(1) - words.ws.constant(p))),
        Measure::Mean(series, e) => threshold(words, e).map(|level| (*series, level)),
        _ => None,
    }
    .or_inapplicable("the measure is no tail")?;
    let mean = Measure::Mean(series, Clause::argument(words.claim.span));
    let problem = Problem::new(words, mean, bound.map(|bound| bound * factor))?;
    let found = problem.solve(Way::Template(method, Family::Plain(Shape::Polynomial(2))))?;
    let bound = bound.unwrap_or_else(|| tidy(found.value / factor));
    let level = if matches!(words.claim.measure, Measure::Quantile(..)) { bound } else { factor };
    Ok(problem.answer(&Potential { term: found.term / level, ..found })?.loosely(bound))
}

/// The positive t for which a clause is the indicator of an observation above t.
fn threshold(words: &Vocabulary, e: &Clause) -> Option<Num> {
    let ExprKind::Unary(_, test) = &e.expr.kind else { return None };
    let (value, limit) = match &test.kind {
        ExprKind::Compare(Compare::Gt | Compare::Ge, value, limit) => (value, limit),
        ExprKind::Compare(Compare::Lt | Compare::Le, limit, value) => (value, limit),
        _ => return None,
    };
    let limit = words.ws.constant(&Clause { expr: (**limit).clone(), ..e.clone() });
    let is_positive = words.ws.points.generic & !words.ws.points.positive(limit) == 0;
    (matches!(value.kind, ExprKind::Local(0)) && is_positive).then_some(limit)
}
