//! Finds X, `s`, `x0` and `ceiling` for `diverges`: a quantity whose drift outweighs its spread.

use super::answer::Answer;
use super::lasting;
use super::ratio::Ratio;
use super::vocabulary::Generator;
use super::vocabulary::{Shape, Vocabulary};
use crate::synth::balance::{Balance, Method};
use crate::synth::features::Basis;
use crate::synth::generator::Rates;
use crate::synth::linear::{Points, is_fixed, tidy};
use crate::system::Measure;
use crate::term::{Atom, AtomKind, Bool, Func, Num, Rewrite, Substitute};

/// The most values of x0 that are tried.
const LEVEL_LIMIT: usize = 6;

#[derive(Clone, Copy)]
pub enum Attempt {
    /// X is the quantity itself, or what the user wrote.
    Plain,
    /// A template whose mean rises by at least 1 in each step.
    Template(Method, Shape),
    /// The quantity, and the jobs of another counter, each of which counts for less than the one before.
    Saturating,
    /// The quantity, where it is so large that powers of it have died away.
    Distant,
}

const KINDS: [Attempt; 6] = [
    Attempt::Plain,
    Attempt::Template(Method::Equations, Shape::Polynomial(1)),
    Attempt::Template(Method::Program, Shape::Polynomial(1)),
    Attempt::Saturating,
    Attempt::Distant,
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
    Generator::within(words, &|state| x0.map_or(Bool::truth(true), |x0| words.ws.at(x, state).gt(x0)))
}

pub fn propose(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let ((e, written), claim) = (quantities(words)?, words.claim);
    let (kind, level) = (KINDS[attempt % KINDS.len()], attempt / KINDS.len());
    let is_free = ["X", "x0", "s"].iter().all(|name| claim.witness(name).is_none());
    match kind {
        Attempt::Saturating => return is_free.then(|| saturating(words, e, level))?,
        Attempt::Distant => return is_free.then(|| distant(words, e, level))?,
        _ => {}
    }
    let floor = match (claim.witness("x0"), level) {
        (Some(x0), 0) => Some(words.constant(x0)),
        (None, 0) => None,
        (Some(_), _) => return None,
        (None, _) => Some(*levels(words, e).get(level - 1)?),
    };
    let mut answer = Answer::default();
    let (x, mut x0) = match kind {
        Attempt::Plain => (written, floor),
        Attempt::Template(method, shape) if claim.witness("X").or(claim.witness("x0")).is_none() => {
            let x = rising(&above(words, e, floor), method, shape)?;
            answer = answer.with(words, "X", x);
            (x, None)
        }
        _ => return None,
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
        let (own, groups) = (words.ws.at(e, &site.place.origin), drift.collect(|atom| !is_fixed(atom)));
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
fn rising(generator: &Generator, method: Method, shape: Shape) -> Option<Num> {
    let (words, mut balance) = (generator.words, Balance::new(generator.ws));
    let (x, (e, _)) = (balance.template(&words.terms(shape, &[])?), quantities(words)?);
    let headroom = balance.unknown() * e + balance.unknown() - x;
    balance.require(generator, &(generator.drift(x) - &generator.steps()), headroom);
    Some(balance.solve(method, Num::zero(), true)?.of(x))
}

/// X is e + 1 + q + q² + ..., with a term for each job of a counter that e does not read. No job moves it by more
/// than 1, so s is a small multiple of the steps that a rise of 1 takes.
fn saturating(words: &Vocabulary, e: Num, choice: usize) -> Option<Answer> {
    let generator = Generator::everywhere(words);
    let mut powers =
        super::tilt::fading(&generator).into_iter().filter(|(_, n)| !n.symbols().meets(e.symbols()));
    let (base, n) = powers.nth(choice)?;
    let (most, filled) = (tidy(Num::from(1) / (-base + 1)), -base.positive_pow(n) + 1);
    let steps = Ratio::new(&generator, generator.steps(), generator.drift(e + most * filled));
    let most = words.ws.writer.alias("weight", most);
    let x = e + most * filled;
    let s = steps.solve(None, &[], Method::Program, false)?.multiple * 4;
    let (points, level) = (words.ws.points, words.ws.points.level);
    let ceiling = format!("ceiling({level}) = {};", words.ws.writer.constant(level + most));
    let answer = Answer::default().with(words, "X", x).with_line("ceiling", ceiling).with(words, "s", s);
    (points.positive(s) == points.all).then_some(answer)
}

/// What is left of a term once the powers that fall with the state are gone, if that is a constant.
fn limit(p: Num, points: &Points) -> Option<Num> {
    let falls = |atom: &Atom| match atom.kind() {
        AtomKind::Func(Func::Exp, exponent) if !is_fixed(*atom) => {
            let slopes =
                exponent.collect(|atom| !is_fixed(atom)).into_iter().filter(|(mono, _)| !mono.is_one());
            slopes.into_iter().all(|(_, slope)| points.positive(-slope) == points.all)
        }
        _ => false,
    };
    let rest = Substitute::atoms(p.atoms().filter(falls).map(|atom| (atom, Num::zero()))).num(p);
    Some(tidy(rest)).filter(|rest| *rest != p && rest.symbols().only_params())
}

/// s and `step` come from the limits of the drift and the spread, with room to spare. x0 is a guess, which grows as
/// the assumptions come near to failing.
fn distant(words: &Vocabulary, e: Num, boldness: usize) -> Option<Answer> {
    let (generator, points) = (Generator::everywhere(words), words.ws.points);
    let squares =
        generator.per_event(&|before, end| (words.ws.at(e, &end.left) - words.ws.at(e, before)).powi(2));
    let moving = |rates: Rates| match rates.0.into_iter().filter(|rate| !rate.is_zero()).collect::<Vec<_>>()[..]
    {
        [rate] => Some(rate),
        _ => None,
    };
    let (drift, spread) = (limit(moving(generator.drift(e))?, points)?, limit(moving(squares)?, points)?);
    let steps = moving(generator.steps()).filter(|steps| steps.symbols().only_params())?;
    let positive = points.symbols.iter().map(|x| x.num()).filter(|x| points.positive(*x) == points.all);
    let margins = words.ws.cx.assumptions().0.conjuncts().into_iter().filter_map(Bool::as_inequality);
    let margins = margins.filter(|(_, is_strict)| *is_strict).map(|(margin, _)| margin).chain(positive);
    let nearness = margins.fold(Num::from(1), |product, margin| product * margin);
    let scale = if points.symbols.is_empty() { 16i64.pow(boldness as u32 + 1) } else { 8 };
    let x0 =
        (Num::from(scale) / nearness).powi(if points.symbols.is_empty() { 1 } else { boldness as u32 + 1 });
    let answer = Answer::default().with(words, "s", tidy((spread + steps) * 8 / drift));
    let answer = answer.with(words, "step", tidy(drift / (steps * 4))).with(words, "x0", x0);
    (points.positive(drift) == points.all).then_some(answer)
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
        generator.per_event(&|before, end| (words.ws.at(x, &end.left) - words.ws.at(x, before)).powi(2));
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
    let counts = |state: &_, l: Num| x0.map_or(l, |x0| Num::ite(words.ws.at(x, state).le(x0), 0, l));
    lasting::propose(&generator, Some(generator.drift(x)), &counts, lasting::ATTEMPTS[attempt])
}
