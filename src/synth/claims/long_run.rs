//! Finds G and the bound for `average`, `mean`, `frequency` and `quantile`.

use super::answer::{self, Answer, is_lower, is_wanted};
use super::ratio::{Potential, Ratio};
use super::vocabulary::Generator;
use super::vocabulary::Shape::{self, Modal, Piecewise, Polynomial, Summed};
use super::vocabulary::{Vocabulary, degree, products};
use super::{growth, lasting, tilt};
use crate::synth::balance::Method::{self, Equations, Program, Rounded};
use crate::synth::balance::rounding::{near, rounded, up};
use crate::synth::generator::Rates;
use crate::synth::linear::tidy;
use crate::synth::text::tight;
use crate::system::{Amount, Clause, Compare, ExprKind, Measure, SeriesId};
use crate::term::{Bool, Num};

/// How often the interval around a quantile is halved.
const HALVINGS: usize = 6;

#[derive(Clone, Copy)]
pub enum Attempt {
    Template(Method, Shape),
    /// A program whose G may be negative.
    Unsigned(Shape),
    /// Powers of the root of the drift's generating function, piece by piece.
    Geometric(Method),
    /// The chances that no source fires before a timer runs out.
    Survival,
    /// The best of several exponentials, in numbers and with this margin.
    Exponential(f64),
    /// Markov's inequality on the mean of a series.
    Markov(Method, Shape),
}

pub const ATTEMPTS: [Attempt; 23] = {
    use Attempt::*;
    [
        Template(Equations, Polynomial(1)),
        Template(Equations, Polynomial(2)),
        Template(Equations, Piecewise(1)),
        Template(Equations, Piecewise(2)),
        Template(Equations, Polynomial(3)),
        Survival,
        Geometric(Equations),
        Template(Equations, Modal(2)),
        Template(Equations, Polynomial(4)),
        Template(Program, Polynomial(1)),
        Template(Program, Polynomial(2)),
        Unsigned(Polynomial(1)),
        Template(Program, Summed),
        Template(Program, Piecewise(1)),
        Markov(Equations, Polynomial(2)),
        Exponential(2e-3),
        Template(Program, Piecewise(2)),
        Unsigned(Polynomial(2)),
        Geometric(Program),
        Markov(Program, Polynomial(2)),
        Exponential(4e-2),
        Template(Program, Polynomial(3)),
        Template(Program, Modal(2)),
    ]
};

/// The amount and the base of a step. A quantile has those of its series' mean.
pub fn amounts(measure: &Measure, span: crate::source::Span) -> Option<[Amount; 2]> {
    let one = || Clause::number(1, span);
    Some(match measure {
        Measure::Average(e) => [Amount::Integral(e.clone()), Amount::Integral(one())],
        Measure::Mean(series, e) => [e.clone(), one()].map(|value| Amount::Observed(*series, value)),
        Measure::Quantile(series, _) => {
            [Clause::argument(span), one()].map(|value| Amount::Observed(*series, value))
        }
        Measure::Frequency(series) => [Amount::Observed(*series, one()), Amount::Integral(one())],
        _ => return None,
    })
}

pub fn propose_lasting(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let (generator, [_, base]) =
        (Generator::everywhere(words), amounts(&words.claim.measure, words.claim.span)?);
    lasting::propose(&generator, Some(generator.amount(&base)), &|_, l| l, lasting::ATTEMPTS[attempt])
}

pub fn propose(words: &Vocabulary, attempt: Attempt) -> Option<Answer> {
    let (claim, generator) = (words.claim, Generator::everywhere(words));
    let [amount, base] = amounts(&claim.measure, claim.span)?.map(|amount| generator.amount(&amount));
    let (bound, sign) =
        (claim.given_bound().map(|bound| words.constant(bound)), if is_lower(claim) { -1 } else { 1 });
    let problem = Problem { generator: &generator, base };
    let mut margin = None;
    let (found, bound) = match (&claim.measure, attempt) {
        (Measure::Quantile(series, level), _) if sign == -1 => {
            let bound = bound?;
            let reaching = problem.counted(*series, &|value| value.ge(bound));
            let found = problem.solve(&reaching * Num::from(-1), None, attempt)?;
            let room = tidy(words.constant(level) - 1 - found.multiple);
            let points = words.ws.points;
            margin = Some(Some(room).filter(|room| points.generic & !points.positive(*room) == 0)?);
            (found, bound)
        }
        (Measure::Quantile(series, level), _) => {
            problem.quantile(*series, Num::from(1) - words.constant(level), bound, attempt)?
        }
        (Measure::Mean(series, e), Attempt::Markov(method, shape)) if sign == 1 => {
            let threshold = threshold(words, e)?;
            let mean = problem.series_mean(*series, bound.map(|share| share * threshold), method, shape)?;
            let share = tidy(mean.multiple / threshold);
            (Potential { term: mean.term / threshold, is_exact: false, ..mean }, share)
        }
        _ => {
            let found = problem.solve(&amount * sign.into(), bound.map(|bound| bound * sign), attempt)?;
            let bound = found.multiple * sign;
            (found, bound)
        }
    };
    let is_equation = claim.relation() == Some(Compare::Eq);
    let is_trivial =
        is_wanted(claim) && sign == -1 && !found.is_exact && words.ws.points.positive(bound) == 0;
    if (is_equation && !found.is_exact) || is_trivial {
        return None;
    }
    let mut answer = Answer::bounded(bound, found.is_exact).with(words, "G", found.term);
    if let Some(margin) = margin {
        answer = answer.with(words, "margin", margin);
    }
    let has_envelope = claim.witness("M").or(claim.witness("growth")).is_some();
    if is_equation
        && !has_envelope
        && let Some((m, growth)) = problem.envelope(&found, &amount)
    {
        return Some(answer.with_text("M", m).with(words, "growth", growth));
    }
    let needs_growth = is_equation || !found.is_signed || has_envelope;
    if needs_growth { growth::add(answer, &generator, found.term, &problem.base) } else { Some(answer) }
}

/// The positive t for which a clause is the indicator of an observation above t.
fn threshold(words: &Vocabulary, e: &Clause) -> Option<Num> {
    let ExprKind::Unary(_, test) = &e.expr.kind else { return None };
    let (value, limit) = match &test.kind {
        ExprKind::Compare(Compare::Gt | Compare::Ge, value, limit) => (value, limit),
        ExprKind::Compare(Compare::Lt | Compare::Le, limit, value) => (value, limit),
        _ => return None,
    };
    let limit = words.constant(&Clause { expr: (**limit).clone(), ..e.clone() });
    let is_positive = words.ws.points.generic & !words.ws.points.positive(limit) == 0;
    (matches!(value.kind, ExprKind::Local(0)) && is_positive).then_some(limit)
}

struct Problem<'a> {
    generator: &'a Generator<'a>,
    base: Rates,
}

impl Problem<'_> {
    /// A G whose drift, with a cost, is at most a multiple of the base.
    fn solve(&self, cost: Rates, most: Option<Num>, attempt: Attempt) -> Option<Potential> {
        let (generator, words) = (self.generator, self.generator.words);
        let tests = words.tests_in(cost.0.iter().copied());
        let ratio = Ratio { most, is_least: true, ..Ratio::new(generator, cost, self.base.clone()) };
        if let Some(given) = words.claim.witness("G") {
            let Attempt::Template(method, Polynomial(1)) = attempt else { return None };
            return ratio.solve(Some(words.quote("potential", given)), &[], method, false);
        }
        let solve = |terms: &[Num], method| ratio.solve(None, terms, method, true);
        match attempt {
            Attempt::Template(method, shape) => solve(&words.terms(shape, &tests)?, method),
            Attempt::Unsigned(shape) if is_lower(words.claim) => {
                ratio.solve(None, &words.terms(shape, &tests)?, Program, false)
            }
            Attempt::Geometric(method) => {
                let powers = Some(tilt::powers(generator, &tests)).filter(|powers| !powers.is_empty())?;
                let pieces = [vec![1.into()], words.flags(), indicators(&tests)].concat();
                let terms =
                    words.terms(Piecewise(2), &tests).or_else(|| words.terms(Polynomial(2), &tests))?;
                solve(&[terms, products(&pieces, &powers.into_iter().collect())].concat(), method)
            }
            Attempt::Survival => {
                let chances = Some(tilt::survivals(generator)).filter(|chances| !chances.is_empty())?;
                let pieces = [vec![1.into()], words.pieces(&tests)].concat();
                solve(&[words.terms(Polynomial(2), &tests)?, products(&pieces, &chances)].concat(), Equations)
            }
            Attempt::Exponential(margin) if !tests.is_empty() && !is_lower(words.claim) => {
                let flags = [vec![1.into()], words.flags()].concat();
                let found = tilt::exponentials(generator, &tests, &[0.97, 0.9, 0.8, 0.6], None)
                    .into_iter()
                    .filter_map(|e| {
                        solve(&[flags.clone(), products(&flags, &[e].into())].concat(), Rounded(margin))
                    });
                found.min_by_key(|found| found.multiple.as_constant())
            }
            _ => None,
        }
    }

    fn series_mean(
        &self,
        series: SeriesId,
        most: Option<Num>,
        method: Method,
        shape: Shape,
    ) -> Option<Potential> {
        let values = self
            .generator
            .amount(&Amount::Observed(series, Clause::argument(self.generator.words.claim.span)));
        self.solve(values, most, Attempt::Template(method, shape))
    }

    /// M and `growth` for a G that solves Poisson's equation and is at least quadratic. The drift of G² has the term
    /// −2·G·amount, which is not positive. The rest is of lower degree, and Poisson's equation for it gives what M adds.
    fn envelope(&self, g: &Potential, amount: &Rates) -> Option<(String, Num)> {
        let (generator, words) = (self.generator, self.generator.words);
        let top = 2 * Some(degree(g.term)).filter(|degree| *degree >= 2 && g.is_signed)?;
        let sites = generator.sites.iter().zip(&amount.0);
        let left_out =
            Rates(sites.map(|(site, a)| words.ws.at(g.term, &site.place.origin) * *a * 2).collect());
        let ratio = Ratio::new(generator, generator.drift(g.term * g.term) + &left_out, self.base.clone());
        let solve = |degree| ratio.solve(None, &words.terms(Polynomial(degree), &[])?, Equations, true);
        let found = [top - 1, top].into_iter().find_map(solve).filter(|found| found.is_signed)?;
        let m = format!("{}^2 + {}", tight(answer::text(words, g.term)), answer::text(words, found.term));
        Some((m.replace("+ -", "- "), found.multiple))
    }

    /// The number of those observations of a series whose values pass a test.
    fn counted(&self, series: SeriesId, test: &dyn Fn(Num) -> Bool) -> Rates {
        self.generator.per_event(&|_, end| {
            let own = end.observations.iter().filter(|observation| observation.series == series);
            Num::sum(own.map(|observation| (observation.made & test(observation.value)).indicator()))
        })
    }

    /// A G, and a level that at most a share of the observations exceeds.
    fn quantile(
        &self,
        series: SeriesId,
        share: Num,
        level: Option<Num>,
        attempt: Attempt,
    ) -> Option<(Potential, Num)> {
        let under = |level: Num| {
            let exceedances = self.counted(series, &|value| value.gt(level));
            let found = self.solve(exceedances, Some(share), attempt)?;
            Some((Potential { is_exact: false, ..found }, level))
        };
        match (attempt, level) {
            (Attempt::Markov(method, shape), _) => {
                let mean = self.series_mean(series, level.map(|level| level * share), method, shape)?;
                let level = level.unwrap_or_else(|| tidy(mean.multiple / share));
                Some((Potential { term: mean.term / level, is_exact: false, ..mean }, level))
            }
            (_, Some(level)) => under(level),
            (Attempt::Exponential(_) | Attempt::Geometric(Equations), None)
                if share.as_constant().is_some() =>
            {
                self.generator.ws.points.symbols.is_empty().then(|| least_level(&under))?
            }
            _ => None,
        }
    }
}

/// What `under` gives for nearly the least level at which it gives anything.
fn least_level<T>(under: &dyn Fn(Num) -> Option<T>) -> Option<T> {
    let at = |level: f64| under(rounded(&near(level, 6)?, 3, up).into());
    let (mut high, mut best) =
        [1.0, 8.0, 64.0, 1024.0].into_iter().find_map(|level| Some((level, at(level)?)))?;
    let mut low = if high > 1.0 { high / 16.0 } else { 1e-3 };
    for _ in 0..HALVINGS {
        let middle = f64::sqrt(low * high);
        match at(middle) {
            Some(found) => (high, best) = (middle, found),
            None => low = middle,
        }
    }
    Some(best)
}

fn indicators(tests: &[Bool]) -> Vec<Num> {
    tests.iter().map(|test| test.indicator()).collect()
}
