//! The law of the number of ticks, or of whole slots, in a delay.

use super::Law;
use super::density::{Density, MARGIN};
use crate::chain::step::Abstraction;
use crate::chain::weight::Weight;
use crate::number::{Interval, Rat, to_f64};
use crate::system::Distribution::{Dirac, Pareto, Triangular, Uniform};

/// The greatest count that is told from greater ones, for a law that has no greatest outcome, and for any law.
const TAIL_LIMIT: f64 = 4000.0;
const COUNT_LIMIT: u32 = 200_000;

pub struct Counts {
    /// Each count below the tail that may have a positive chance.
    pub chances: Vec<(u32, Weight)>,
    pub tail: Option<Tail>,
    pub rest: Rest,
}

/// What a delay has beyond its whole slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Nothing,
    /// It is uniform over a slot, whatever their number is.
    Even,
    Unknown,
}

/// The counts N from `least` on. The mean of N², over those only, is at most `chance`·`least`².
///
/// That bounds their chance by `chance`, and the mean of N over them by `chance`·`least`.
#[derive(Clone, Copy)]
pub struct Tail {
    pub least: u32,
    pub chance: f64,
}

impl Tail {
    fn new(least: u32, mean_square: f64) -> Self {
        Self { least, chance: mean_square / f64::from(least).powi(2) * (1.0 + MARGIN) }
    }
}

/// A delay x past which little lies, and a bound on the mean of (X / unit)² over the delays X above x.
fn far_end(density: &Density, unit: f64, wanted: f64) -> Option<(f64, f64)> {
    if let Some(greatest) = density.greatest() {
        return Some((greatest, 0.0));
    }
    let mut end = density.centre().exp().max(unit * 1e-9);
    loop {
        let square = density.mean_of(&|ln_x| 2.0 * (ln_x - unit.ln()), end.ln(), f64::INFINITY, 0.05)?.high;
        if square <= wanted || end > TAIL_LIMIT * unit {
            return Some((end * (1.0 + MARGIN), square));
        }
        end *= 1.1;
    }
}

/// ln of the chance of a count, for a Poisson law whose mean has this logarithm. It is concave in that.
fn ln_poisson(count: u32) -> impl Fn(f64) -> f64 {
    let (count, ln_factorial) = (f64::from(count), libm::lgamma(f64::from(count) + 1.0));
    move |ln_mean| count * ln_mean - ln_mean.exp() - ln_factorial
}

/// The ticks of a Poisson clock. None if they are too many, or the law is out of reach.
pub fn ticks(law: &Law, pace: f64, detail: &Abstraction) -> Option<Counts> {
    let density = Density::new(law)?;
    let (end, square) = far_end(&density, 1.0 / pace, detail.tail)?;
    let mean = pace * end * (1.0 + MARGIN);
    // A delay x past the end has a mean N² of (pace·x)² + pace·x. Any other has fewer ticks than one at the end, for
    // which the terms n²·P(N = n) fall by the factor `ratio` or faster.
    let of_long = square * (1.0 + 1.0 / (pace * end / (1.0 + 3.0 * MARGIN)));
    let of_short = |least: u32| {
        let n = f64::from(least);
        let ratio = mean * (n + 1.0) / (n * n);
        if ratio < 0.999 { n * n * ln_poisson(least)(mean.ln()).exp() / (1.0 - ratio) } else { f64::INFINITY }
    };
    let least = (mean.min(1e9) as u32 + 1..COUNT_LIMIT).find(|least| of_short(*least) <= detail.tail)?;
    let chance = |count: u32| {
        let ln_chance = ln_poisson(count);
        let ln_weight = |ln_x: f64| ln_chance(ln_x + pace.ln());
        let range = density.mean_of(&ln_weight, f64::NEG_INFINITY, f64::INFINITY, detail.tolerance)?;
        Some((count, Weight::between(range.low, range.high)))
    };
    let tail = Some(Tail::new(least, of_long + of_short(least)));
    Some(Counts { chances: (0..least).map(chance).collect::<Option<_>>()?, tail, rest: Rest::Unknown })
}

/// The ticks until a random delay or a fixed one ends, by which of them that is. The two ends differ almost surely.
pub struct Race {
    pub random_wins: Counts,
    pub fixed_wins: Counts,
}

/// The law is continuous. None if the ticks are too many, or the law is out of reach.
pub fn race(law: &Law, fixed: &Rat, pace: f64, detail: &Abstraction) -> Option<Race> {
    // No span lasts longer than the fixed delay, so the tail of that covers either outcome.
    let longest = ticks(&Dirac(Interval::point(fixed.clone())), pace, detail)?;
    let (density, edge) = (Density::new(law)?, to_f64(fixed).ln());
    // Each side of an enclosure takes the edge where rounding cannot have put it in that side's favour.
    let [before, after] = [-1e-12, 1e-12].map(|sign| edge + sign * (1.0 + edge.abs()));
    let mean = |ln_weight: &dyn Fn(f64) -> f64, inner: [f64; 2], outer: [f64; 2]| {
        let [inner, outer] =
            [inner, outer].map(|[from, to]| density.mean_of(ln_weight, from, to, detail.tolerance));
        Some(Weight::between(inner?.low, outer?.high))
    };
    let early = |(count, _): &(u32, Weight)| {
        let ln_chance = ln_poisson(*count);
        let ln_weight = |ln_x: f64| ln_chance(ln_x + pace.ln());
        Some((*count, mean(&ln_weight, [f64::NEG_INFINITY, before], [f64::NEG_INFINITY, after])?))
    };
    let early = longest.chances.iter().map(early).collect::<Option<_>>()?;
    let is_late = mean(&|_| 0.0, [after, f64::INFINITY], [before, f64::INFINITY])?;
    // A product of two tiny chances could leave the range of a weight.
    let both = |chance: Weight| {
        let [low, high] = [is_late.value * chance.value, is_late.top * chance.top];
        Weight::between(low * (1.0 - MARGIN), high * (1.0 + MARGIN))
    };
    let late = longest.chances.iter().map(|(count, chance)| (*count, both(*chance))).collect();
    let with = |chances| Counts { chances, tail: longest.tail, rest: Rest::Unknown };
    Some(Race { random_wins: with(early), fixed_wins: with(late) })
}

/// The whole slots. None if they are too many, or the law is out of reach.
pub fn slots(law: &Law, slot: &Rat, detail: &Abstraction) -> Option<Counts> {
    let is_whole = |length: &Interval| length.exact().is_some_and(|length| (length / slot).is_int());
    if let Dirac(delay) = law {
        let slots = delay.div(&Interval::point(slot.clone()))?;
        let count = u32::try_from(slots.floor().exact()?.numerator()).ok().filter(|it| *it < COUNT_LIMIT)?;
        let rest = if is_whole(delay) { Rest::Nothing } else { Rest::Unknown };
        return Some(Counts { chances: vec![(count, Weight::ONE)], tail: None, rest });
    }
    let (density, length) = (Density::new(law)?, to_f64(slot));
    let (end, square) = far_end(&density, length, detail.tail)?;
    let least = Some((end / length * (1.0 + MARGIN)).min(1e9) as u32 + 1).filter(|it| *it < COUNT_LIMIT)?;
    let mut chances = Vec::new();
    for count in 0..least {
        let [from, to] = [count, count + 1].map(|count| Interval::point(Rat::from(count) * slot));
        let chance = match survival(law, &from).zip(survival(law, &to)) {
            Some((from, to)) => Weight::of(&Interval::max(&(&from - &to), &Interval::point(Rat::ZERO))),
            None if matches!(law, Uniform(..) | Triangular(..) | Pareto(..)) => return None,
            None => {
                let range =
                    density.mean_of(&|_| 0.0, from.to_f64().ln(), to.to_f64().ln(), detail.tolerance)?;
                Weight::between(range.low, range.high)
            }
        };
        chances.extend((!chance.is_zero()).then_some((count, chance)));
    }
    // A delay that may end one slot later has a backlog of at most its number of slots, all the same.
    let tail = density.greatest().is_none().then(|| Tail::new(least, square));
    let is_even = matches!(law, Uniform(a, b) if is_whole(a) && is_whole(b));
    Some(Counts { chances, tail, rest: if is_even { Rest::Even } else { Rest::Unknown } })
}

/// The chance of a greater delay, for the laws whose density jumps or bends. Floats could miss a sliver of a slot there.
fn survival(law: &Law, x: &Interval) -> Option<Interval> {
    let (zero, one) = (Interval::point(Rat::ZERO), Interval::point(Rat::ONE));
    let within = |low: &Interval, high: &Interval| Interval::min(&Interval::max(x, low), high);
    // A part that has no length has no chance.
    let share =
        |part: Interval, whole: Interval| if whole == zero { Some(zero.clone()) } else { part.div(&whole) };
    match law {
        Uniform(a, b) => (b - &within(a, b)).div(&(b - a)),
        Triangular(a, mode, b) => {
            let (rising, falling) = (mode - a, b - mode);
            let before_mode = share(&rising.powi(2) - &(&within(a, mode) - a).powi(2), rising)?;
            let after_mode = share((b - &within(mode, b)).powi(2), falling)?;
            (&before_mode + &after_mode).div(&(b - a))
        }
        Pareto(shape, scale) => Interval::min(&scale.div(&Interval::max(x, scale))?, &one).pow(shape),
        _ => None,
    }
}
