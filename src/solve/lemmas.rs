//! The table of true statements about quotients and functions, which is all that a solver knows of them.

use super::abstraction::Meanings;
use super::bounds::Bounds;
use crate::number::Rat;
use crate::term::Func::{Exp, Floor, Gamma, Ln, NormalCdf, NormalPdf, Sqrt};
use crate::term::{Atom, AtomKind, Bool, Func, Num};

/// The most instances of one lemma.
const INSTANCE_LIMIT: usize = 400;
/// The most choices of points that are looked at for one lemma.
const CHOICE_LIMIT: usize = 8000;

/// A function's argument and value.
#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub x: Num,
    pub y: Num,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tier {
    /// Signs, order and identities, which cost a solver little.
    Basic,
    /// Also the statements about slopes, which bring new products.
    Rich,
    /// Also bounds of high degree, which are stated only once a model breaks them.
    Fine,
}

pub struct Lemma {
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests name what fails"))]
    pub name: &'static str,
    tier: Tier,
    /// It holds for any points of these functions.
    pub about: &'static [Func],
    pub statement: fn(&[Point]) -> Bool,
}

const fn lemma(
    name: &'static str,
    tier: Tier,
    about: &'static [Func],
    statement: fn(&[Point]) -> Bool,
) -> Lemma {
    Lemma { name, tier, about, statement }
}

pub const TABLE: &[Lemma] = &[
    lemma("exp-order", Tier::Basic, &[Exp, Exp], |p| same_order(p[0], p[1])),
    lemma("exp-product", Tier::Basic, &[Exp, Exp, Exp], |p| {
        when(!p[0].x.is_zero() && p[0].x <= p[1].x && p[0].x + p[1].x == p[2].x, || {
            p[2].y.equals(p[0].y * p[1].y)
        })
    }),
    lemma("exp-shift", Tier::Basic, &[Exp, Exp], |p| {
        let ratio = (p[0].x - p[1].x).as_constant().and_then(|gap| Bounds::at(Exp, &gap));
        ratio.map_or(Bool::truth(true), |ratio| p[0].y.ge(p[1].y * ratio.lo) & p[0].y.le(p[1].y * ratio.hi))
    }),
    lemma("exp-tangent", Tier::Rich, &[Exp, Exp], |p| p[0].y.ge(p[1].y * (p[0].x - p[1].x + 1))),
    lemma("exp-strict-tangent", Tier::Rich, &[Exp], |p| {
        p[0].x.equals(0) | (p[0].y.gt(p[0].x + 1) & (p[0].y * (-p[0].x + 1)).lt(1))
    }),
    lemma("exp-parabola", Tier::Rich, &[Exp], |p| {
        let parabola = p[0].x * p[0].x / 2 + p[0].x + 1;
        p[0].x.ge(0).select(p[0].y.ge(parabola), p[0].y.le(parabola))
    }),
    // Taylor's polynomials of odd degree lie below exp.
    lemma("exp-taylor", Tier::Fine, &[Exp, Exp], |p| {
        let gap = p[0].x - p[1].x;
        let taylor = |degree: i64| (1..=degree).rfold(Num::from(1), |sum, k| sum * gap / k + 1);
        when(gap.monomials().count() <= 2, || {
            Bool::all([3, 5, 7].map(|degree| p[0].y.ge(p[1].y * taylor(degree))))
        })
    }),
    lemma("exp-of-ln", Tier::Basic, &[Exp, Exp, Ln], |p| {
        let (gap, scaled) = (p[0].x - p[1].x, p[1].y * p[2].x);
        when(gap.symbols().meets(p[2].y.symbols()), || {
            p[2].x
                .gt(0)
                .implies(gap.ge(p[2].y).iff(p[0].y.ge(scaled)) & gap.le(p[2].y).iff(p[0].y.le(scaled)))
        })
    }),
    lemma("power-step", Tier::Basic, &[Exp, Exp, Ln], |p| {
        let k = (p[0].x - p[1].x).divided_exactly(p[2].y).and_then(Num::as_small);
        k.filter(|k| (2..=8).contains(k) && !p[2].y.is_zero()).map_or(Bool::truth(true), |k| {
            p[2].x.gt(0).implies(p[0].y.equals(p[1].y * p[2].x.powi(k as u32)))
        })
    }),
    lemma("power-decay", Tier::Basic, &[Exp, Exp, Ln], |p| {
        let k = (p[0].x - p[1].x)
            .divided_exactly(p[2].y)
            .filter(|k| !k.symbols().is_empty() && !p[2].y.is_zero());
        k.map_or(Bool::truth(true), |k| {
            Bool::all([p[2].x.gt(0), p[2].x.le(1), k.ge(1)]).implies(p[0].y.le(p[1].y * p[2].x))
        })
    }),
    // Bernoulli's inequality for the ratio of two powers of one base.
    lemma("power-chord", Tier::Rich, &[Exp, Exp, Ln], |p| {
        let k = (p[0].x - p[1].x).divided_exactly(p[2].y).filter(|k| !k.is_zero() && !p[2].y.is_zero());
        k.map_or(Bool::truth(true), |k| {
            let line = p[1].y * (k * (p[2].x - 1) + 1);
            p[2].x.gt(0).implies((k.ge(1) | k.le(0)).select(p[0].y.ge(line), p[0].y.le(line)))
        })
    }),
    lemma("ln-order", Tier::Basic, &[Ln, Ln], |p| positive(p).implies(same_order(p[0], p[1]))),
    lemma("ln-tangent", Tier::Rich, &[Ln, Ln], |p| {
        positive(p).implies(((p[0].y - p[1].y) * p[1].x).le(p[0].x - p[1].x))
    }),
    // Two of Padé's approximants enclose the logarithm of a ratio that is at least 1.
    lemma("ln-pade", Tier::Fine, &[Ln, Ln], |p| {
        let (a, b, gap) = (p[0].x, p[1].x, p[0].y - p[1].y);
        let is_between =
            (gap * (a + b)).ge((a - b) * 2) & (gap * b * (a * 4 + b * 2)).le((a - b) * (a + b * 5));
        (b.gt(0) & a.ge(b)).implies(is_between)
    }),
    lemma("ln-product", Tier::Basic, &[Ln, Ln, Ln], |p| {
        when(p[0].x * p[1].x == p[2].x, || positive(p).implies(p[2].y.equals(p[0].y + p[1].y)))
    }),
    lemma("ln-of-exp", Tier::Rich, &[Ln, Exp], |p| {
        p[0].x
            .gt(0)
            .implies(p[0].x.ge(p[1].y).iff(p[0].y.ge(p[1].x)) & p[0].x.le(p[1].y).iff(p[0].y.le(p[1].x)))
    }),
    lemma("sqrt-square", Tier::Basic, &[Sqrt], |p| p[0].x.ge(0).implies((p[0].y * p[0].y).equals(p[0].x))),
    lemma("sqrt-order", Tier::Basic, &[Sqrt, Sqrt], |p| {
        (p[0].x.ge(0) & p[1].x.ge(0)).implies(same_order(p[0], p[1]))
    }),
    lemma("floor-bounds", Tier::Basic, &[Floor], |p| p[0].y.le(p[0].x) & p[0].x.lt(p[0].y + 1)),
    lemma("floor-order", Tier::Basic, &[Floor, Floor], |p| p[0].x.ge(p[1].y).iff(p[0].y.ge(p[1].y))),
    lemma("cdf-range", Tier::Basic, &[NormalCdf], |p| p[0].y.lt(1)),
    lemma("cdf-order", Tier::Basic, &[NormalCdf, NormalCdf], |p| same_order(p[0], p[1])),
    lemma("cdf-slope", Tier::Rich, &[NormalCdf, NormalCdf], |p| {
        p[0].x.ge(p[1].x).implies((p[0].y - p[1].y).le((p[0].x - p[1].x) * 2 / 5))
    }),
    lemma("pdf-range", Tier::Basic, &[NormalPdf], |p| p[0].y.lt(Num::from(399) / 1000)),
    lemma("pdf-order", Tier::Basic, &[NormalPdf, NormalPdf], |p| {
        let (a, b) = (p[0], p[1]);
        (a.x.ge(0) & b.x.ge(0)).implies(a.x.le(b.x).iff(a.y.ge(b.y)))
    }),
    lemma("gamma-range", Tier::Basic, &[Gamma], |p| {
        let Point { x, y } = p[0];
        x.gt(0).implies(
            (y * 1000).gt(885) & y.le(1).iff(x.ge(1) & x.le(2)) & (x.ge(2) & x.le(3)).implies(y.le(x - 1)),
        )
    }),
    lemma("gamma-step", Tier::Basic, &[Gamma, Gamma], |p| {
        when(p[0].x + 1 == p[1].x, || p[0].x.gt(0).implies(p[1].y.equals(p[0].x * p[0].y)))
    }),
    // With Q(t) = Φ(−t): t·Q ≤ φ, and Birnbaum's Q² + t·Q·φ ≥ φ².
    lemma("tail-upper", Tier::Rich, &[NormalCdf, NormalPdf], |p| {
        when((p[0].x + p[1].x).is_zero(), || (p[1].x * p[0].y).lt(p[1].y))
    }),
    lemma("tail-lower", Tier::Rich, &[NormalCdf, NormalPdf], |p| {
        let (t, tail, density) = (p[1].x, p[0].y, p[1].y);
        when((p[0].x + t).is_zero(), || {
            (tail * tail + t * tail * density).gt(density * density)
                & t.ge(0).implies(density.lt(tail * (t + 1)))
        })
    }),
    // The mean of (Z − t)⁺, which is φ − t·Q, is convex in t with slope −Q.
    lemma("loss-convex", Tier::Rich, &[NormalCdf, NormalPdf, NormalCdf, NormalPdf], |p| {
        when((p[0].x + p[1].x).is_zero() && (p[2].x + p[3].x).is_zero(), || {
            (p[1].y - p[1].x * p[0].y).ge(p[3].y - p[1].x * p[2].y)
        })
    }),
];

fn when(applies: bool, statement: impl FnOnce() -> Bool) -> Bool {
    if applies { statement() } else { Bool::truth(true) }
}

fn same_order(a: Point, b: Point) -> Bool {
    a.x.le(b.x).iff(a.y.le(b.y))
}

fn positive(points: &[Point]) -> Bool {
    Bool::all(points.iter().map(|point| point.x.gt(0)))
}

/// A point of a function, and its mirror image if the function has a symmetry.
pub fn mirrored(func: Func, point: Point) -> Vec<Point> {
    match func {
        NormalCdf => vec![point, Point { x: -point.x, y: -point.y + 1 }],
        NormalPdf => vec![point, Point { x: -point.x, y: point.y }],
        _ => vec![point],
    }
}

/// The points of a function at which its value is rational.
pub fn anchors(func: Func) -> Vec<Point> {
    let point = |x: i64, y: Num| Point { x: x.into(), y };
    match func {
        Exp => vec![point(0, 1.into())],
        Ln => vec![point(1, 0.into())],
        Sqrt => vec![point(0, 0.into()), point(1, 1.into())],
        Floor => vec![point(0, 0.into())],
        NormalCdf => vec![point(0, Num::from(1) / 2)],
        NormalPdf | Gamma => Vec::new(),
    }
}

/// The table's statements about the functions among these stand-ins, and bounds on those that are constants.
pub fn functions(meanings: &Meanings, tier: Tier) -> Bool {
    let values = meanings.iter().filter_map(|(symbol, meaning)| match meaning.kind {
        AtomKind::Func(func, x) => Some((func, Point { x, y: symbol.num() }, meaning.original)),
        _ => None,
    });
    about(values, tier)
}

/// The same for points of functions, each with the atom that its value is.
pub fn about(values: impl Iterator<Item = (Func, Point, Atom)>, tier: Tier) -> Bool {
    let (mut facts, mut points) = (Vec::new(), Vec::new());
    for (func, point, atom) in values {
        points.extend(mirrored(func, point).into_iter().map(|point| (func, point)));
        let bounds = Num::from(atom).enclosure().and_then(|value| Bounds::around(&value));
        facts.extend(bounds.map(|bounds| bounds.hold(point.y)));
    }
    let points_of = |func: Func| {
        let own: Vec<Point> = points.iter().filter(|(f, _)| *f == func).map(|(_, point)| *point).collect();
        if own.is_empty() { own } else { [anchors(func), own].concat() }
    };
    for lemma in TABLE.iter().filter(|lemma| lemma.tier <= tier && !points.is_empty()) {
        let sets: Vec<Vec<Point>> = lemma.about.iter().map(|func| points_of(*func)).collect();
        let instances = choices(&sets).take(CHOICE_LIMIT).map(|choice| (lemma.statement)(&choice));
        facts.extend(instances.filter(|fact| !fact.is_true()).take(INSTANCE_LIMIT));
    }
    Bool::all(facts)
}

/// Each way to take one point from each set.
pub fn choices(sets: &[Vec<Point>]) -> impl Iterator<Item = Vec<Point>> + '_ {
    (0..sets.iter().map(Vec::len).fold(1, usize::saturating_mul)).map(|mut rest| {
        let take = |set: &Vec<Point>| {
            let point = set[rest % set.len()];
            rest /= set.len();
            point
        };
        sets.iter().map(take).collect()
    })
}

/// That `value` is `top / bottom`.
pub fn is_quotient(value: Num, top: Num, bottom: Num) -> Bool {
    let by_zero = bottom.equals(0);
    (by_zero | (value * bottom).equals(top)) & by_zero.implies(value.equals(0))
}

/// What `value` is, and on which side of 0 and 1, if it is `top / bottom`.
pub fn quotient(value: Num, top: Num, bottom: Num) -> Bool {
    let sides = |top: Num, bottom: Num| {
        let at = |mark: Rat| {
            let scaled = bottom.scaled(&mark);
            top.ge(scaled).iff(value.ge(mark.clone())) & top.le(scaled).iff(value.le(mark))
        };
        bottom.gt(0).implies(at(Rat::ZERO) & at(Rat::ONE))
    };
    is_quotient(value, top, bottom) & sides(top, bottom) & sides(-top, -bottom)
}

/// [`quotient`] for each quotient among these stand-ins.
pub fn quotients(meanings: &Meanings) -> Bool {
    Bool::all(meanings.iter().filter_map(|(symbol, meaning)| match meaning.kind {
        AtomKind::Div(top, bottom) => Some(quotient(symbol.num(), top, bottom)),
        _ => None,
    }))
}
