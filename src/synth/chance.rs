//! Finds eps: the probability that U drops by d is integrated, and its least value is taken over the corners of
//! each cell.

use super::bench::Bench;
use super::points::Mask;
use super::variant::after;
use super::write::tidy;
use crate::rules::Place;
use crate::term::{Bool, Num};
use crate::wp::{Arrival, Outcomes, Race, Reading, State};

/// A lower bound, in the parameters and r, on the probability that a term in words drops by `d`.
pub fn least(bench: &Bench, u: Num, d: Num) -> Option<Num> {
    let (points, mut corners) = (bench.points, vec![(Num::from(1), bench.points.all)]);
    let steps =
        bench.readings().into_iter().flat_map(|place| place.steps(bench.cx, &mut bench.solver.borrow_mut()));
    for (place, step) in steps {
        let before = bench.read(u, &place.reading());
        let drops = |arrival: &Arrival| {
            let drops = |goal: bool| {
                after(
                    bench,
                    u,
                    &Arrival { goal: Bool::truth(goal), left: arrival.left.clone(), at: arrival.at.clone() },
                )
                .le(before - d)
            };
            if arrival.goal.is_true() { drops(true) } else { arrival.goal.select(drops(true), drops(false)) }
                .indicator()
        };
        let step = step.map(&mut |arrival, _| drops(arrival));
        let bounds = match &step {
            Outcomes::Race(race)
                if !race.total.is_zero() && race.timed.as_ref().is_some_and(|(due, _)| !due.is_zero()) =>
            {
                against_the_clock(bench, &place, race, u, d)?
            }
            Outcomes::Race(race) if let Some((_, timed)) = &race.timed => {
                vec![vec![bench.mean(&place.facts, timed).value()]]
            }
            _ => vec![vec![bench.mean(&place.facts, &step).value()]],
        };
        for cone in bench.cones(&place.facts, &[vec![before], bounds.concat()].concat()) {
            let mut terms = cone.terms[1..].iter();
            let mut at_corners = bounds.iter().map(|parts| -> Vec<(Num, Mask)> {
                let parts = terms.by_ref().take(parts.len());
                parts.flat_map(|part| cone.corners(*part, Some(cone.terms[0]), points)).collect()
            });
            corners
                .extend(at_corners.find(|all| all.iter().all(|(p, mask)| mask & !points.positive(*p) == 0))?);
        }
    }
    corners.sort_unstable();
    corners.dedup();
    corners.iter_mut().for_each(|(p, _)| *p = tidy(*p));
    corners.sort_by_cached_key(|(p, _)| p.to_string().len());
    let least = points.least(&corners).filter(|least| points.positive(*least) == points.all)?;
    Some(rounded(least, points.table.num(least)[0]))
}

/// A number as a plain fraction that is no greater.
fn rounded(p: Num, value: f64) -> Num {
    let is_plain = p.as_constant().is_some() && p.to_string().len() <= 7;
    if is_plain || !p.symbols().is_empty() || value < 1e-15 {
        p
    } else {
        Num::from(1) / (1.05 / value).ceil() as i64
    }
}

/// Two lower bounds on the probability in a race of sources and a timed event, each as the least of some terms.
/// Within a short window, the timed event is likely to win if it is due, and otherwise a source may. Or the
/// timed event wins however far away it is.
fn against_the_clock(
    bench: &Bench,
    place: &Place,
    race: &Race<Num>,
    u: Num,
    d: Num,
) -> Option<Vec<Vec<Num>>> {
    let ((due, timed), points, origin) = (race.timed.as_ref()?, bench.points, &place.origin);
    let mean = |outcomes: &Outcomes<Num>| bench.mean(&place.facts, outcomes).value();
    let at = |state: State| bench.read(u, &Reading::between(state));
    let ageing = at(State { now: origin.now + 1, ..origin.clone() }) - at(origin.clone());
    let cones = bench.cones(&place.facts, &[ageing]);
    let slopes = cones.iter().flat_map(|cone| {
        [1, -1].into_iter().flat_map(|sign| cone.corners(cone.terms[0] * sign, None, points))
    });
    let slope = points.greatest(&slopes.collect::<Vec<_>>())?;
    let window = if slope.is_zero() { Num::zero() } else { tidy(d / (slope * 2)) };
    let throughout = |outcomes: &Outcomes<Num>, time| {
        mean(
            &outcomes.map(&mut |drops, _| (drops.with(time, 0) * drops.with(time, window)).ge(1).indicator()),
        )
    };
    let late = mean(timed) * (-race.total * *due).exp();
    let Some(gap) = due.as_atom().and_then(|atom| atom.as_symbol()) else { return Some(vec![vec![late]]) };
    let flow =
        Num::sum(race.sources.iter().map(|source| source.rate.weigh(throughout(&source.then, race.delay))));
    let (soon, haste) = if slope.is_zero() {
        (mean(timed), race.total)
    } else {
        (throughout(timed, gap), race.total + slope / d)
    };
    let early = if slope.is_zero() { vec![soon, flow / haste] } else { vec![soon / 2, flow / (haste * 4)] };
    Some(vec![early, vec![late]])
}
