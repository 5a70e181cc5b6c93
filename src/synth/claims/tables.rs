//! Witnesses of claims that are tables near the start. Beyond the cut a template or a constant takes over, so the proof
//! is one for the whole model.

use super::answer::{self, Answer, is_lower};
use super::balance::Method;
use super::generator::Generator;
use super::long_run::amounts;
use super::ratio::Ratio;
use super::rounding::{rounded, up};
use super::stopped::Stops;
use super::vocabulary::{Shape, Vocabulary};
use crate::number::{decimal, from_f64, to_f64};
use crate::synth::chain::{CUTS, Chain, DIGITS, Potential};
use crate::synth::text::tight;
use crate::system::{Amount, Clause, Compare, Measure};
use crate::term::Num;

/// A larger cut is worth its length if it improves the bound by this share.
const GAIN: f64 = 0.01;

/// A solved cut, with the number that is to be small: the bound, or for a lower one its negative or its complement.
type Solved<T> = (f64, T);

/// The smallest cut whose number is at most `most` or, without that, nearly the least.
fn smallest<T>(
    words: &Vocabulary,
    stop: Option<&Clause>,
    most: Option<f64>,
    solve: impl Fn(&Chain) -> Option<Solved<T>>,
) -> Option<(Chain, Solved<T>)> {
    let mut best: Option<(Chain, Solved<T>)> = None;
    for chain in CUTS.into_iter().map_while(|limit| Chain::explore(words.ws, stop, limit).filter(Chain::fits))
    {
        let is_whole = chain.is_whole();
        if let Some((number, solved)) =
            solve(&chain).filter(|(number, _)| most.is_none_or(|most| *number <= most))
        {
            let is_futile = |old: f64| old - number < GAIN * number.abs() && old.abs() != 1.0;
            if best.as_ref().is_some_and(|(_, (old, _))| is_futile(*old)) {
                break;
            }
            best = Some((chain, (number, solved)));
        }
        if is_whole || (most.is_some() && best.is_some()) {
            break;
        }
    }
    best
}

/// A short number just above this one.
fn above(x: f64) -> Option<Num> {
    Some(rounded(&from_f64(x + 1e-7 * x.abs())?, 5, up).into())
}

fn number(words: &Vocabulary, clause: &Clause) -> f64 {
    words.ws.points.table.num(words.constant(clause))[0]
}

/// The values that lie within the cut and below their fallbacks.
fn entries(chain: &Chain, values: &[f64], is_needed: impl Fn(usize) -> bool) -> Vec<Option<f64>> {
    (0..values.len())
        .map(|state| (state < chain.explored && is_needed(state)).then_some(values[state]))
        .collect()
}

/// For a probability, or for a total with the term that bounds it everywhere.
pub fn stopped(words: &Vocabulary, stops: &Stops, ample: Option<Num>) -> Option<Answer> {
    let (ws, claim) = (words.ws, words.claim);
    let decided = stops.conditions.iter().map(|(stop, _)| stop.indicator()).reduce(|a, b| a.plus(&b))?;
    let decided = decided.compared(Compare::Gt, &Clause::number(0, claim.span));
    let opposite = |x: f64| if is_lower(claim) { 1.0 - x } else { x };
    let most = claim.given_bound().map(|bound| opposite(number(words, bound)));
    let (chain, (start, (values, pace))) = smallest(words, Some(&decided), most, |chain| {
        let holds: Vec<_> =
            stops.conditions.iter().map(|(stop, value)| (chain.read(ws, stop), *value as f64)).collect();
        let beyond = chain.evaluate(ws, ample.unwrap_or_else(|| 1.into()));
        let ends = |state: usize| {
            let stop = holds.iter().find(|(holds, _)| holds[state] > 0.0).map(|(_, value)| *value);
            let rest = if state < chain.explored { 0.0 } else { beyond[state] };
            chain.steps[state].is_none().then_some(stop.unwrap_or(rest))
        };
        let costs =
            stops.amount.as_ref().map_or(Some(vec![0.0; beyond.len()]), |amount| chain.yields(ws, amount))?;
        let (values, pace, time) = match &stops.deadline {
            Some((_, 1)) => return None,
            Some((deadline, _)) => {
                let durations = chain.yields(ws, &Amount::Integral(Clause::number(1, claim.span)))?;
                let found = chain.potential(&ends, &costs, &durations)?;
                let pace = above(found.multiple)?.as_constant()?;
                (found.values, Some((pace.clone(), found.shift)), to_f64(&pace) * number(words, deadline))
            }
            None => {
                let matters: Vec<bool> =
                    (0..costs.len()).map(|state| costs[state] + ends(state).unwrap_or(0.0) > 0.0).collect();
                let ways = chain.distances(&matters);
                (chain.total(&|state| ways[state].map_or(Some(0.0), |_| ends(state)), &costs)?, None, 0.0)
            }
        };
        let shift = pace.as_ref().map_or(0.0, |(_, shift)| *shift);
        let start = (chain.at_start(&values) + time).min(chain.at_start(&beyond).max(1.0));
        let is_needed = |state: usize| {
            values[state] < beyond[state] + shift && holds.iter().all(|(holds, _)| holds[state] == 0.0)
        };
        Some((start, (entries(chain, &values, is_needed), pace)))
    })?;
    let fallback = match (ample, &pace) {
        (Some(ample), _) => answer::text(words, ample),
        (None, Some((_, shift))) => {
            format!("1 + {}", decimal(to_f64(&above(*shift)?.as_constant()?), DIGITS))
        }
        (None, None) => "1".to_owned(),
    };
    let mut g = chain.table(ws, &values, DIGITS, &fallback)?;
    if let (Some((pace, _)), Some((deadline, _))) = (pace, &stops.deadline) {
        g = format!(
            "({g}) + {} * ({} - now())",
            decimal(to_f64(&pace), DIGITS),
            tight(words.words(deadline))
        );
    }
    let bound = if is_lower(claim) { Num::from(1) - above(start)? } else { above(start)? };
    (ample.is_some() || start < 1.0).then(|| Answer::bounded(bound, true).with_text("G", g))
}

/// A term whose drift makes up for a cost wherever the sizes add up to more than some level.
struct Beyond {
    term: Num,
    size: Num,
    level: f64,
}

impl Beyond {
    fn new(words: &Vocabulary, cost: &Amount, scale: Num) -> Option<Self> {
        let (generator, size) =
            (Generator::everywhere(words), Num::sum(words.ws.basis().sizes.iter().map(|x| x.num())));
        let (load, base) = match words.timers().is_empty() {
            true => (generator.per_time(&|state| words.at(size, state)), generator.time()),
            false => (generator.per_event(&|before, _| words.at(size, before)), generator.steps()),
        };
        let ratio =
            Ratio { is_least: true, ..Ratio::new(&generator, &generator.amount(cost) * scale + &load, base) };
        let shapes = [Shape::Polynomial(2), Shape::Piecewise(2), Shape::Polynomial(3)];
        let mut all = shapes.into_iter().filter_map(|shape| words.terms(shape, &[]));
        let found = all.find_map(|terms| ratio.solve(None, &terms, Method::Program, true))?;
        Some(Self { term: found.term, size, level: words.ws.points.table.num(found.multiple)[0] })
    }

    /// The potential within the cut, and the constant with which the term lies above it.
    fn joined(
        &self,
        words: &Vocabulary,
        chain: &Chain,
        costs: &[f64],
        bases: &[f64],
    ) -> Option<(Potential, f64)> {
        let [term, size] = [self.term, self.size].map(|p| chain.evaluate(words.ws, p));
        size[chain.explored..].iter().all(|size| *size >= self.level).then_some(())?;
        let mut lift = 0.0;
        for _ in 0..3 {
            let found = chain.potential(
                &|state| (state >= chain.explored).then(|| term[state] + lift),
                costs,
                bases,
            )?;
            let excess = (0..chain.explored)
                .map(|state| found.values[state] - found.shift - term[state])
                .fold(0.0, f64::max);
            if excess < lift {
                let constant = lift + found.shift;
                return Some((found, constant));
            }
            lift = 2.0 * excess + 1.0;
        }
        None
    }
}

/// For a long-run measure.
pub fn long_run(words: &Vocabulary) -> Option<Answer> {
    let claim = words.claim;
    let [amount, base] =
        amounts(&claim.measure, claim.span).filter(|_| claim.relation() != Some(Compare::Eq))?;
    let (sign, first) = (if is_lower(claim) { -1.0 } else { 1.0 }, Chain::explore(words.ws, None, CUTS[1])?);
    let beyond = match &claim.measure {
        _ if first.is_whole() => None,
        Measure::Quantile(..) => Beyond::new(words, &base, 1.into()),
        _ if sign > 0.0 => Beyond::new(words, &amount, 1.into()),
        _ => {
            let [costs, bases] = [&amount, &base].map(|amount| first.yields(words.ws, amount));
            let rough =
                first.potential(&|state| (state >= first.explored).then_some(0.0), &costs?, &bases?)?;
            Beyond::new(words, &base, rounded(&from_f64(2.0 * rough.multiple)?, 1, up).into())
        }
    };
    let solve = |amount: &Amount, most: Option<f64>| {
        smallest(words, None, most, |chain| {
            let costs: Vec<f64> =
                chain.yields(words.ws, amount)?.into_iter().map(|cost| sign * cost).collect();
            let bases = chain.yields(words.ws, &base)?;
            let (found, constant) = match chain.is_whole() {
                true => (chain.potential(&|_| None, &costs, &bases)?, 0.0),
                false => beyond.as_ref()?.joined(words, chain, &costs, &bases)?,
            };
            Some((found.multiple + 1e-9 * found.multiple.abs(), (found.values, constant)))
        })
    };
    let given = claim.given_bound().map(|bound| sign * number(words, bound));
    let (bound, (chain, (_, (values, constant)))) = match &claim.measure {
        Measure::Quantile(series, level) => {
            let under = |x: &Clause| {
                let exceeds = Clause::argument(claim.span).compared(Compare::Gt, x).indicator();
                solve(&Amount::Observed(*series, exceeds), Some(1.0 - number(words, level)))
            };
            match claim.given_bound() {
                Some(x) => (Num::zero(), under(x)?),
                None => least_whole(&|x| under(&Clause::number(x, claim.span)))?,
            }
        }
        _ => solve(&amount, given).and_then(|found| Some((above(found.1.0)? * sign as i64, found)))?,
    };
    let fallback = match beyond.filter(|_| !chain.is_whole()) {
        Some(beyond) => {
            answer::text(words, beyond.term + rounded(&from_f64(constant)?, DIGITS as i32 + 2, up))
        }
        None => chain.confine(words.ws).map(|()| "0".to_owned())?,
    };
    let g = chain.table(words.ws, &entries(&chain, &values, |_| true), DIGITS, &fallback)?;
    Some(Answer::bounded(bound, true).with_text("G", g))
}

/// The least whole number at which `under` gives something, with that.
fn least_whole<T>(under: &dyn Fn(i64) -> Option<T>) -> Option<(Num, T)> {
    let (mut high, mut best) = [16, 256].into_iter().find_map(|x| Some((x, under(x)?)))?;
    let mut low = -1;
    while high - low > 1 {
        let middle = (low + high) / 2;
        match under(middle) {
            Some(found) => (high, best) = (middle, found),
            None => low = middle,
        }
    }
    Some((high.into(), best))
}
