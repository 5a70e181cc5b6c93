//! Finds X, `s`, `x0` and `ceiling` for `diverges`: a quantity whose drift outweighs its spread.

use std::fmt;

use super::answer::Answer;
use super::upstream;
use super::vocabulary::{Shape, Vocabulary};
use crate::simplify::lowest_terms;
use crate::synth::attempt::{Miss, OrMiss, Tried};
use crate::synth::balance::{Balance, Extent, Method, Yardstick};
use crate::synth::features::Basis;
use crate::synth::generator::{Generator, Rates};
use crate::synth::linear::{Points, Polyhedron, is_fixed, tidy};
use crate::synth::owed::Owed;
use crate::system::{Claim, Measure};
use crate::term::{Atom, AtomKind, Bool, Func, Num, Rewrite, Substitute};

/// The most values of x0 that the model suggests, and those that are tried after them.
const SUGGESTED_LEVELS: usize = 3;
const ROUND_LEVELS: [i64; 3] = [4, 32, 1024];
/// The numbers up to which the other counters are tried to count.
const CAPS: [Option<i64>; 4] = [None, Some(8), Some(64), Some(1024)];

#[derive(Clone, Copy)]
pub enum Way {
    /// X climbs everywhere, or above the level with this number.
    Climbing(Height, Option<usize>),
    /// A linear X climbs far out, and x0 is the greatest X at which it does not. With a cap, the other counters count
    /// only up to that, so that they cannot carry X off by themselves.
    Eventually { cap: Option<i64> },
    /// X counts the jobs that are on their way to the quantity, up to a point.
    Upstream { is_stable: bool },
    /// X is the quantity, where it is so large that its powers have died away. A greater number takes that further out.
    Distant(u32),
}

#[derive(Clone, Copy)]
pub enum Height {
    /// The quantity itself, or what the user wrote.
    Given,
    /// A template whose mean rises by at least 1 in each step.
    Template(Shape),
    /// A linear term whose mean rises by at least 1 in each unit of time, however many steps that takes.
    Steady,
    /// The quantity with a correction for each flag, which makes its drift the same in all modes.
    Load,
}

impl fmt::Display for Height {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Given => write!(f, "the quantity"),
            Self::Template(shape) => write!(f, "a program in {shape:?}"),
            Self::Steady => write!(f, "linear terms that climb with time"),
            Self::Load => write!(f, "the load"),
        }
    }
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Climbing(height, None) => write!(f, "{height}"),
            Self::Climbing(height, Some(level)) => write!(f, "{height} above level {level}"),
            Self::Eventually { cap: None } => write!(f, "linear terms that climb far out"),
            Self::Eventually { cap: Some(cap) } => write!(f, "counters up to {cap} that climb far out"),
            Self::Upstream { is_stable: true } => write!(f, "the jobs at stable stations upstream"),
            Self::Upstream { .. } => write!(f, "the jobs at any stations upstream"),
            Self::Distant(power) => write!(f, "the limit of the drift, at distance {power}"),
        }
    }
}

pub fn ways(claim: &Claim) -> Vec<Way> {
    let has = |name| claim.witness(name).is_some();
    let mut heights = vec![Height::Given];
    if !has("X") && !has("x0") {
        heights.extend([Shape::Polynomial(1), Shape::Piecewise(1)].map(Height::Template));
        heights.push(Height::Steady);
    }
    let at = |level| heights.iter().map(move |height| Way::Climbing(*height, level));
    let mut ways: Vec<Way> = at(None).collect();
    if !has("X") && !has("x0") && !has("s") {
        ways.push(Way::Climbing(Height::Load, None));
        ways.extend([true, false].map(|is_stable| Way::Upstream { is_stable }));
        ways.extend([1, 2, 3].map(Way::Distant));
    }
    if !has("x0") {
        ways.extend((0..SUGGESTED_LEVELS + ROUND_LEVELS.len()).flat_map(|level| at(Some(level))));
    }
    if !has("X") && !has("x0") {
        ways.extend(CAPS.map(|cap| Way::Eventually { cap }));
    }
    ways
}

pub fn propose(words: &Vocabulary, way: Way) -> Tried<Answer> {
    let Measure::Diverges(e) = &words.claim.measure else {
        return Err(Miss::NotApplicable("the claim is not about divergence".to_owned()));
    };
    let e = words.quote("quantity", e);
    match way {
        Way::Climbing(height, None) => {
            climbing(words, e, height, words.claim.witness("x0").map(|x0| words.ws.constant(x0)))
        }
        Way::Climbing(height, Some(level)) => {
            let level = *levels(words, e).get(level).or_inapplicable("the model suggests fewer levels")?;
            climbing(words, e, height, Some(level))
        }
        Way::Eventually { cap } => {
            let x = rising_far_out(words, e, &capped_terms(words, e, cap)?)?;
            completed(words, e, x, last_fall(words, x)?)
        }
        Way::Upstream { is_stable } => upstream::propose(words, e, is_stable),
        Way::Distant(power) => {
            distant(words, e, power).or_inapplicable("the drift tends to no positive limit")
        }
    }
}

/// The generator where a term exceeds a level.
pub fn above<'a>(words: &Vocabulary<'a>, x: Num, level: Option<Num>) -> Generator<'a> {
    Generator::within(words.ws, &|state| {
        level.map_or(Bool::truth(true), |level| words.ws.at(x, state).gt(level))
    })
}

/// The witnesses of an X that climbs where the quantity exceeds a level, or everywhere.
fn climbing(words: &Vocabulary, e: Num, height: Height, level: Option<Num>) -> Tried<Answer> {
    let x = match height {
        Height::Given => words.claim.witness("X").map_or(e, |x| words.quote("height", x)),
        Height::Template(shape) => {
            let generator = above(words, e, level);
            rising(words, &generator, &generator.steps(), e, &words.terms(shape, &[])?)?
        }
        Height::Steady => steadily_rising(words, &above(words, e, level), e)?,
        Height::Load => upstream::load(words, e)?,
    };
    let x0 = match level {
        Some(level) if !matches!(height, Height::Given) && x != e => {
            let (slope, offset) = ceiling(words, x, e)?;
            Some(tidy(slope * level + offset))
        }
        _ => level,
    };
    completed(words, e, x, x0)
}

/// Adds `ceiling` and `s` to an X that climbs above x0.
fn completed(words: &Vocabulary, e: Num, x: Num, x0: Option<Num>) -> Tried<Answer> {
    let mut answer = Answer::default();
    if x != e {
        let (slope, offset) = ceiling(words, x, e)?;
        answer = answer.with(words, "X", x).with_ceiling(words, slope, offset);
    }
    answer = answer.with(words, "s", spread(words, above(words, x, x0), x)?);
    Ok(x0.into_iter().fold(answer, |answer, x0| answer.with(words, "x0", x0)))
}

/// A bound on X in the states where its mean rises by less than half a unit in a step. None if there are no such states.
fn last_fall(words: &Vocabulary, x: Num) -> Tried<Option<Num>> {
    let (ws, generator) = (words.ws, Generator::everywhere(words.ws));
    let slacks = &generator.drift(x) * 2.into() - &generator.steps();
    let sites = generator.sites.iter().zip(slacks.0);
    let cells = sites
        .flat_map(|(site, slack)| ws.polyhedra(&site.place.facts, &[ws.at(x, &site.place.origin), slack]));
    let falling: Vec<_> = cells.filter(|cell| !cell.is_nonnegative(cell.terms[1], ws.points)).collect();
    if falling.is_empty() {
        return Ok(None);
    }
    // In each cell, X is at most some multiple of the slack, plus an offset.
    let offset = |cell: &Polyhedron| {
        let bound = ws.affine_bound(&[(cell, cell.terms[0], cell.terms[1])], "ratio");
        Ok((bound.or_inapplicable("X falls however large it is")?.1, ws.points.all))
    };
    let offsets = falling.iter().map(offset).collect::<Tried<Vec<_>>>()?;
    ws.points.greatest(&offsets).or_no_formula("x0").map(Some)
}

/// A level beyond which the leading term of e's drift is twice what all the negative ones are, as in Cauchy's bound on
/// the roots of a polynomial.
fn tipping_point(words: &Vocabulary, e: Num) -> Option<Num> {
    let (ws, generator) = (words.ws, Generator::everywhere(words.ws));
    let is_positive = |p: Num| ws.points.generic & !ws.points.positive(p) == 0;
    let sites = generator.sites.iter().zip(generator.drift(e).0);
    let mut cells = sites
        .flat_map(|(site, drift)| ws.polyhedra(&site.place.facts, &[drift, ws.at(e, &site.place.origin)]));
    cells.find_map(|cell| {
        let size = cell.terms[1].atoms().find(|atom| !is_fixed(*atom))?;
        let mut coefficients = lowest_terms(cell.terms[0]).0.coefficients_in(size);
        let leading =
            coefficients.pop().filter(|it| is_positive(*it) && !cell.is_bounded(size.into(), ws.points))?;
        let terms = coefficients.iter().flat_map(|coefficient| coefficient.terms());
        let losses = Num::sum(terms.map(|term| -Num::new([term.clone()])).filter(|loss| is_positive(*loss)));
        (!losses.is_zero()).then(|| tidy(losses * 2 / leading) + i64::from(coefficients.len() > 1))
    })
}

/// The tipping point and the thresholds that the code tests, and then some numbers.
fn levels(words: &Vocabulary, e: Num) -> Vec<Num> {
    let thresholds = Basis::linear_guards(words.ws).filter_map(|guard| {
        let (fixed, varying) = guard.compared()?.partition(|mono| mono.symbols().only_params());
        let [(_, scale)] = varying.collect(|atom| !is_fixed(atom))[..] else { return None };
        Some(tidy(-fixed / scale))
    });
    let is_high = |level: &Num| words.ws.points.positive(*level - 1) != 0;
    let levels = tipping_point(words, e).into_iter().chain(thresholds.filter(is_high));
    levels.take(SUGGESTED_LEVELS).chain(ROUND_LEVELS.map(Num::from)).collect()
}

/// A term whose mean rises at least at some pace, and that is bounded above where e is.
fn rising(words: &Vocabulary, generator: &Generator, pace: &Rates, e: Num, terms: &[Num]) -> Tried<Num> {
    let mut balance = Balance::new(words.ws);
    let x = balance.template(terms);
    let headroom = balance.unknown() * e + balance.unknown() - x;
    balance.require(generator, &(generator.drift(x) - pace), headroom);
    Ok(balance.solve(Method::Program, Num::zero(), true).ok_or(Miss::Infeasible)?.of(x))
}

/// A weighted count whose mean rises with time. It has no constant and no common factor, so that its square is plain.
fn steadily_rising(words: &Vocabulary, generator: &Generator, e: Num) -> Tried<Num> {
    Miss::unless(generator.has_varying_pace(), "no rate grows")?;
    let terms: Vec<Num> = words.sizes.iter().map(|size| size.num()).chain(words.flags()).collect();
    let (_factor, count) = words.ws.writer.content(rising(words, generator, &generator.time(), e, &terms)?);
    Ok(count)
}

fn capped_terms(words: &Vocabulary, e: Num, cap: Option<i64>) -> Tried<Vec<Num>> {
    let Some(cap) = cap else { return words.terms(Shape::Polynomial(1), &[]) };
    let sizes = words.sizes.iter().map(|size| size.num());
    let (own, others): (Vec<Num>, Vec<Num>) = sizes.partition(|size| size.symbols().meets(e.symbols()));
    Miss::unless(!others.is_empty(), "the quantity reads every counter")?;
    let capped = others.iter().map(|size| (*size).min(cap)).collect();
    Ok([vec![1.into()], own, words.flags(), capped].concat())
}

/// The same as [`rising`], for all states with a large enough e. How large may depend on the parameters.
fn rising_far_out(words: &Vocabulary, e: Num, terms: &[Num]) -> Tried<Num> {
    let (ws, generator, mut balance) = (words.ws, Generator::everywhere(words.ws), Balance::new(words.ws));
    let x = balance.template(terms);
    let headroom = balance.unknown() * e + balance.unknown() - x;
    balance.require(&generator, &generator.zero(), headroom);
    let (drifts, steps) = (generator.drift(x), generator.steps());
    for (at, site) in generator.sites.iter().enumerate() {
        let yardstick = Yardstick { size: ws.at(e, &site.place.origin), steps: steps.0[at] };
        balance.add_to_extent(
            &site.place.facts,
            drifts.0[at] - steps.0[at],
            (Extent::Hastening, yardstick),
            &[],
        );
    }
    Ok(balance.solution(balance.whole_program().solve(ws.points.all).ok_or(Miss::Infeasible)?).of(x))
}

/// What is left of a term once the powers that fall with the state are gone, if that is a constant.
fn limit(p: Num, points: &Points) -> Option<Num> {
    let falls = |atom: &Atom| match atom.kind() {
        AtomKind::Func(Func::Exp, exponent) if !is_fixed(*atom) => {
            let mut slopes = exponent.collect(|atom| !is_fixed(atom)).into_iter();
            slopes.all(|(mono, slope)| mono.is_one() || points.positive(-slope) == points.all)
        }
        _ => false,
    };
    let rest = Substitute::atoms(p.atoms().filter(falls).map(|atom| (atom, Num::zero()))).num(p);
    Some(tidy(rest)).filter(|rest| *rest != p && rest.symbols().only_params())
}

/// s and `step` come from the limits of the drift and the spread, with room to spare. x0 is a guess, which grows as
/// the assumptions come near to failing.
fn distant(words: &Vocabulary, e: Num, power: u32) -> Option<Answer> {
    let (generator, points) = (Generator::everywhere(words.ws), words.ws.points);
    let only = |mut rates: Rates| {
        rates.0.retain(|rate| !rate.is_zero());
        rates.0.pop().filter(|_| rates.0.is_empty())
    };
    let drift =
        limit(only(generator.drift(e))?, points).filter(|drift| points.positive(*drift) == points.all)?;
    let spread = limit(only(generator.squared_jumps(e))?, points)?;
    let steps = only(generator.steps()).filter(|steps| steps.symbols().only_params())?;
    let positive = points.symbols.iter().map(|x| x.num()).filter(|x| points.positive(*x) == points.all);
    let margins = words.ws.cx.assumptions().0.conjuncts().into_iter().filter_map(Bool::as_inequality);
    let margins = margins.filter(|(_, is_strict)| *is_strict).map(|(margin, _)| margin).chain(positive);
    let nearness = margins.fold(Num::from(1), |product, margin| product * margin);
    let x0 = (Num::from(if points.symbols.is_empty() { 16 } else { 8 }) / nearness).powi(power);
    let answer = Answer::default().with(words, "s", tidy((spread + steps) * 8 / drift));
    Some(answer.with(words, "step", tidy(drift / (steps * 4))).with(words, "x0", x0))
}

/// A slope and an offset, neither negative, such that `x <= slope * e + offset`.
pub fn ceiling(words: &Vocabulary, x: Num, e: Num) -> Tried<(Num, Num)> {
    let (generator, mut balance) = (Generator::everywhere(words.ws), Balance::new(words.ws));
    let (offset, slope) = (balance.unknown(), balance.unknown());
    balance.require(&generator, &generator.zero(), slope * e + offset - x);
    balance.limit(slope);
    balance.limit(offset);
    let solution =
        balance.solve(Method::Program, Num::zero(), true).or_inapplicable("X has no linear ceiling")?;
    Ok((solution.of(slope), solution.of(offset)))
}

/// An s for which the mean square of a step's rise is at most s times the mean rise.
fn spread(words: &Vocabulary, generator: Generator, x: Num) -> Tried<Num> {
    let (mut squares, slopes, rise) = (generator.squared_jumps(x), generator.slope(x), generator.drift(x));
    if slopes.0.iter().any(|slope| !slope.is_zero()) {
        // A step's rise is a slide and a jump. The mean square of a wait is at most twice its mean over the total rate.
        let slides = slopes.0.iter().zip(generator.steps().0).map(|(slope, rate)| *slope * *slope * 4 / rate);
        squares = &squares * 2.into() + &Rates(slides.collect());
    }
    let most = words.claim.witness("s").map(|s| words.ws.constant(s));
    let s =
        Owed { most, ..Owed::new(generator, squares, rise) }.solve(Num::zero(), &[], Method::Program)?.value;
    Miss::unless(words.ws.points.positive(s) == words.ws.points.all, "X falls")?;
    Ok(s)
}
