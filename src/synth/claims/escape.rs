//! Finds X, `s`, `x0` and `ceiling` for `diverges`: a quantity whose drift outweighs its spread.

use super::answer::Answer;
use super::balance::{Balance, Method};
use super::generator::{Generator, Rates};
use super::lasting;
use super::ratio::Ratio;
use super::vocabulary::{Shape, Vocabulary};
use crate::synth::features::Basis;
use crate::synth::linear::{is_fixed, tidy};
use crate::system::Measure;
use crate::term::{Bool, Num};

/// The most values of x0 that are tried.
const LEVEL_LIMIT: usize = 6;

#[derive(Clone, Copy)]
pub enum Attempt {
    /// X is the quantity itself, or what the user wrote.
    Plain,
    /// A template whose mean rises by at least 1 in each step.
    Template(Method, Shape),
    /// The quantity, and a bounded power of each other counter.
    Saturating,
}

const KINDS: [Attempt; 5] = [
    Attempt::Plain,
    Attempt::Template(Method::Equations, Shape::Polynomial(1)),
    Attempt::Template(Method::Program, Shape::Polynomial(1)),
    Attempt::Saturating,
    Attempt::Template(Method::Program, Shape::Piecewise(1)),
];

/// Each kind everywhere, and then above each level.
pub const ATTEMPTS: usize = KINDS.len() * (1 + LEVEL_LIMIT);

/// The quantity that is to diverge, and the X that the claim has so far.
fn quantities(words: &Vocabulary) -> Option<(Num, Num)> {
    let Measure::Diverges(e) = &words.claim.measure else { return None };
    let e = words.quote("quantity", e);
    Some((e, words.claim.witness("X").map_or(e, |x| words.quote("height", x))))
}

/// The generator where X exceeds x0.
fn above<'a>(words: &'a Vocabulary<'a>, x: Num, x0: Option<Num>) -> Generator<'a> {
    Generator::within(words, &|state| x0.map_or(Bool::truth(true), |x0| words.at(x, state).gt(x0)))
}

pub fn propose(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let ((e, written), claim) = (quantities(words)?, words.claim);
    let (kind, level) = (KINDS[attempt % KINDS.len()], attempt / KINDS.len());
    let floor = match (claim.witness("x0"), level) {
        (Some(x0), 0) => Some(words.constant(x0)),
        (None, 0) => None,
        (Some(_), _) => return None,
        (None, _) => Some(*levels(words, e).get(level - 1)?),
    };
    let mut answer = Answer::default();
    let (x, mut x0) = match kind {
        Attempt::Plain => (written, floor),
        _ if claim.witness("X").or(claim.witness("x0")).is_some() => return None,
        _ => {
            let x = rising(&above(words, e, floor), kind)?;
            answer = answer.with(words, "X", x);
            (x, None)
        }
    };
    if x != e {
        let (slope, offset) = ceiling(words, x, e)?;
        let level = words.ws.points.level;
        let text = words.ws.writer.constant(slope * level + offset);
        answer = answer.with_line("ceiling", format!("ceiling({level}) = {text};"));
        x0 = x0.or(floor.map(|floor| tidy(slope * floor + offset)));
    }
    let s = spread(&above(words, x, x0), x)?;
    Some(x0.into_iter().fold(answer.with(words, "s", s), |answer, x0| answer.with(words, "x0", x0)))
}

/// Twice the level from which a rise in proportion to e outweighs all that lowers e.
fn tipping_point(words: &Vocabulary, e: Num) -> Option<Num> {
    let (generator, points) = (Generator::everywhere(words), words.ws.points);
    generator.sites.iter().zip(generator.drift(e).0).find_map(|(site, drift)| {
        let (own, groups) = (words.at(e, &site.place.origin), drift.collect(|atom| !is_fixed(atom)));
        let is_positive = |scale: Num| points.generic & !points.positive(scale) == 0;
        let (_, slope) =
            groups.iter().find(|(mono, scale)| own.monomials().eq([*mono]) && is_positive(*scale))?;
        let terms = groups.iter().flat_map(|(_, scale)| scale.terms());
        let losses = terms.map(|term| -Num::new([term.clone()])).filter(|loss| is_positive(*loss));
        Some(tidy(Num::sum(losses) * 2 / *slope)).filter(|level| !level.is_zero())
    })
}

/// The tipping point and the thresholds that the code tests, and then some numbers.
fn levels(words: &Vocabulary, e: Num) -> Vec<Num> {
    let thresholds = Basis::linear_guards(words.ws).filter_map(|guard| {
        let p = guard.compared()?;
        let [(_, scale)] =
            p.collect(|atom| !is_fixed(atom)).into_iter().filter(|g| !g.0.is_one()).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some(tidy(-p.partition(|mono| mono.symbols().only_params()).0 / scale))
    });
    let is_high = |level: &Num| words.ws.points.positive(*level - 1) != 0;
    let levels = tipping_point(words, e).into_iter().chain(thresholds.filter(is_high));
    levels.take(LEVEL_LIMIT / 2).chain([4, 32, 1024].map(Num::from)).collect()
}

/// A term whose mean rises by at least 1 in each step.
fn rising(generator: &Generator, kind: Attempt) -> Option<Num> {
    let (words, mut balance) = (generator.words, Balance::new(generator.words.ws));
    let (method, terms) = match kind {
        Attempt::Template(method, shape) => (method, words.terms(shape, &[])?),
        _ => (Method::Program, [vec![1.into(), quantities(words)?.0], saturating(generator)?].concat()),
    };
    let (x, (e, _)) = (balance.template(&terms), quantities(words)?);
    let headroom = balance.unknown() * e + balance.unknown() - x;
    balance.require(generator, &(generator.drift(x) - &generator.steps()), headroom);
    Some(balance.solve(method, Num::zero(), true)?.of(x))
}

/// For each counter that the quantity does not read, powers of it that fall to zero: those at the root of its drift,
/// and between that and 1.
fn saturating(generator: &Generator) -> Option<Vec<Num>> {
    let (e, _) = quantities(generator.words)?;
    let powers =
        super::tilt::fading(generator).into_iter().filter(|power| !power.symbols().meets(e.symbols()));
    Some(powers.collect::<Vec<_>>()).filter(|powers| !powers.is_empty())
}

/// A slope and an offset, neither negative, such that `x <= slope * e + offset`.
fn ceiling(words: &Vocabulary, x: Num, e: Num) -> Option<(Num, Num)> {
    let (generator, mut balance) = (Generator::everywhere(words), Balance::new(words.ws));
    let (offset, slope) = (balance.unknown(), balance.unknown());
    balance.require(&generator, &generator.zero(), slope * e + offset - x);
    balance.limit(slope);
    balance.limit(offset);
    let solution = balance.solve(Method::Program, Num::zero(), true)?;
    Some((solution.of(slope), solution.of(offset)))
}

/// An s for which the mean square of a step's rise is at most s times the mean rise.
fn spread(generator: &Generator, x: Num) -> Option<Num> {
    let words = generator.words;
    let mut squares =
        generator.per_event(&|before, end| (words.at(x, &end.left) - words.at(x, before)).powi(2));
    let slopes = generator.slope(x);
    if slopes.0.iter().any(|slope| !slope.is_zero()) {
        // A step's rise is a slide and a jump. The mean square of a wait is at most twice its mean over the total rate.
        let slides = slopes.0.iter().zip(generator.steps().0).map(|(slope, rate)| *slope * *slope * 4 / rate);
        squares = &squares * 2.into() + &Rates(slides.collect());
    }
    let most = words.claim.witness("s").map(|s| words.constant(s));
    let ratio = Ratio { most, ..Ratio::new(generator, squares, generator.drift(x)) };
    let s = ratio.solve(None, &[], Method::Program, false)?.multiple;
    (words.ws.points.positive(s) == words.ws.points.all).then_some(s)
}

/// L and `step`, with the rise of X for their income.
pub fn propose_lasting(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let ((_, x), x0) = (quantities(words)?, words.claim.witness("x0").map(|x0| words.constant(x0)));
    let generator = above(words, x, x0);
    let counts = |state: &_, l: Num| x0.map_or(l, |x0| Num::ite(words.at(x, state).le(x0), 0, l));
    lasting::propose(&generator, Some(generator.drift(x)), &counts, lasting::ATTEMPTS[attempt])
}
