//! Finds eps: the probability that U drops by d is integrated, and its least value is taken over the corners of
//! each cell.

use indexmap::IndexSet;

use crate::rules::Place;
use crate::synth::linear::{Cell, Mask, Points, Polyhedron, members, tidy};
use crate::synth::workspace::Workspace;
use crate::system::Distribution;
use crate::term::{Bool, Num};
use crate::wp::{Outcomes, Race, Reading, Sample, State};

/// Lower bounds on the probability of a drop in one step.
struct Bounds {
    /// The least of these.
    plain: Vec<Num>,
    /// Or else p·exp(-x), for this p and x.
    late: Option<[Num; 2]>,
}

/// The corners that bound the probability: plain ones, and the factors and exposures of late ones.
type Corners = [Vec<(Num, Mask)>; 3];

/// A lower bound, in the parameters and r, on the probability that a term in features drops by `d`.
pub fn least(ws: &Workspace, u: Num, d: Num, is_coarse: bool) -> Option<Num> {
    let is_counted = |sample: &Sample| matches!(*sample.law, Distribution::Poisson(_));
    let has_counts = || {
        ws.live
            .iter()
            .flat_map(|place| place.steps(ws.cx, &mut ws.solver.borrow_mut()))
            .any(|(_, step)| step.samples().iter().any(is_counted))
    };
    bound(ws, u, d, is_coarse, true).or_else(|| has_counts().then(|| bound(ws, u, d, is_coarse, false))?)
}

/// The chance that a count carries a step into the goal has no closed form. Without `sees_goal`, a step counts only
/// where the term drops as written.
fn bound(ws: &Workspace, u: Num, d: Num, is_coarse: bool, sees_goal: bool) -> Option<Num> {
    let (points, mut regions, mut counts) = (ws.points, Vec::new(), Vec::new());
    let steps = ws.readings().into_iter().flat_map(|place| place.steps(ws.cx, &mut ws.solver.borrow_mut()));
    for (place, step) in steps {
        let before = ws.read(u, &place.reading());
        let step = step.map(&mut |arrival, _| {
            let elsewhere = if arrival.goal.is_true() { Num::zero() } else { ws.read(u, &arrival.at) };
            (arrival.goal & Bool::truth(sees_goal)).select(before.ge(d), elsewhere.le(before - d)).indicator()
        });
        let whole = |outcomes| Bounds { plain: vec![chance(ws, &place, outcomes)], late: None };
        let bounds = match &step {
            Outcomes::Race(race) => match &race.timed {
                Some((due, timed)) if due.is_zero() || race.total.is_zero() => whole(timed),
                Some(_) => against_the_clock(ws, &place, race, u, d)?,
                None => whole(&step),
            },
            _ => whole(&step),
        };
        let late = bounds.late.unwrap_or([Num::zero(); 2]);
        let terms = [&[before], &late[..], &bounds.plain, &ws.forks(&place)].concat();
        regions.push(Cell { facts: place.facts, terms });
        counts.push(bounds.plain.len());
    }
    let mut corners = [vec![(Num::from(1), points.all)], Vec::new(), Vec::new()];
    let [plain, late, exposures] = ws.refined(
        &regions,
        |cells| gather(points, cells, &counts, &mut corners).map(|()| corners.clone()),
        |corners, at| is_less_likely(points, corners, &regions[at].terms[..3 + counts[at]]),
    )?;
    let least = |corners: Vec<(Num, Mask)>| match is_coarse {
        true => {
            coarse(points, &corners).or_else(|| Some(points.least(&simplest_first(points, corners))? / 2))
        }
        false => {
            // A corner says nothing where its cell is empty.
            let guarded = |p: Num| if points.positive(p) == points.all { p } else { Num::ite(p.gt(0), p, 1) };
            let corners: Vec<_> =
                simplest_first(points, corners).into_iter().map(|(p, mask)| (guarded(p), mask)).collect();
            points.least(&corners).map(|least| rounded(least, points))
        }
    };
    let mut bounds = vec![(least(plain)?, points.all)];
    if !late.is_empty() {
        bounds.push((
            ws.writer.factor(least(late)?) * (-points.greatest(&simplest_first(points, exposures))?).exp(),
            points.all,
        ));
    }
    points.least(&bounds).filter(|least| points.positive(*least) == points.all)
}

/// The terms of a cell are the variant, the late bound, and as many plain ones as `counts` has for its region.
fn gather(points: &Points, cells: &[Vec<Polyhedron>], counts: &[usize], known: &mut Corners) -> Option<()> {
    let [plain, late, exposures] = known;
    for (cell, count) in cells.iter().zip(counts).flat_map(|(all, count)| all.iter().map(|it| (it, *count))) {
        let corners = |terms: &[Num]| -> Vec<(Num, Mask)> {
            terms.iter().flat_map(|term| cell.corners(*term, Some(cell.terms[0]), points)).collect()
        };
        let is_positive = |all: &Vec<(Num, Mask)>| {
            !all.is_empty() && all.iter().all(|(p, mask)| mask & !points.positive(*p) == 0)
        };
        if let Some(found) = Some(corners(&cell.terms[3..][..count])).filter(is_positive) {
            plain.extend(found);
        } else {
            late.extend(Some(corners(&cell.terms[1..2])).filter(is_positive)?);
            exposures.extend(corners(&cell.terms[2..3]));
        }
    }
    Some(())
}

/// Where the variant is at most r, and these terms of a region give a bound below those of the corners.
fn is_less_likely(points: &Points, [plain, late, exposures]: &Corners, terms: &[Num]) -> Bool {
    let covers = |corners: &[(Num, Mask)], p: Num| points.least(corners).map(|least| p.ge(least));
    let is_plain = terms[3..].iter().filter_map(|p| covers(plain, *p)).reduce(|a, b| a & b);
    let is_late =
        covers(late, terms[1]).zip(points.greatest(exposures)).map(|(a, most)| a & terms[2].le(most));
    let reads_r = [plain, late, exposures]
        .into_iter()
        .flatten()
        .any(|(p, _)| p.symbols().meets(points.level.symbols()));
    !Bool::any(is_plain.into_iter().chain(is_late)) & (terms[0].le(points.level) | Bool::truth(!reads_r))
}

/// The mean of some indicators. Where Poisson samples leave it without a closed form, only their outcome 0 counts.
fn chance(ws: &Workspace, place: &Place, drops: &Outcomes<Num>) -> Num {
    let left = ws.partial_mean(&place.facts, drops);
    if left.free.is_empty() {
        return left.value();
    }
    let counts = left.free.iter().filter(|sample| matches!(*sample.law, Distribution::Poisson(_)));
    let at_zero = |drops: Num| {
        counts.clone().fold(drops, |p, count| p.with(count.symbol, 0) * count.value().le(0).indicator())
    };
    ws.mean(&place.facts, &drops.map(&mut |drops, _| at_zero(*drops))).value()
}

fn simplest_first(points: &Points, corners: Vec<(Num, Mask)>) -> Vec<(Num, Mask)> {
    let distinct: IndexSet<(Num, Mask)> = corners.into_iter().collect();
    let mut corners: Vec<_> = distinct.into_iter().map(|(p, mask)| (tidy(points.settled(p)), mask)).collect();
    corners.sort_by_cached_key(|(p, _)| p.to_string().len());
    corners
}

/// A number as a plain fraction that is no greater.
fn rounded(p: Num, points: &Points) -> Num {
    let (value, is_plain) = (points.table.num(p)[0], p.as_constant().is_some() && p.to_string().len() <= 7);
    if is_plain || !p.symbols().is_empty() || value < 1e-15 {
        p
    } else {
        Num::from(1) / (1.05 / value).ceil() as i64
    }
}

/// A number well below all the corners, unless they seem to come near zero.
fn coarse(points: &Points, corners: &[(Num, Mask)]) -> Option<Num> {
    let values = corners.iter().flat_map(|(p, mask)| members(*mask).map(|point| points.table.num(*p)[point]));
    let least = values.fold(1.0, f64::min);
    (least >= 0.02).then(|| Num::from(1) / (3.0 / least).ceil() as i64)
}

/// The bounds in a race of sources and a timed event.
/// Within a short window, the timed event is likely to win if it is due, and otherwise a source may. Or the
/// timed event wins however far away it is.
fn against_the_clock(ws: &Workspace, place: &Place, race: &Race<Num>, u: Num, d: Num) -> Option<Bounds> {
    let ((due, timed), points, origin) = (race.timed.as_ref()?, ws.points, &place.origin);
    let mean = |outcomes: &Outcomes<Num>| chance(ws, place, outcomes);
    let at = |state: State| ws.read(u, &Reading::between(state));
    let ageing = at(State { now: origin.now + 1, ..origin.clone() }) - at(origin.clone());
    let polyhedra = ws.polyhedra(&place.facts, &[ageing]);
    let slopes = polyhedra.iter().flat_map(|polyhedron| {
        [1, -1].into_iter().flat_map(|sign| polyhedron.corners(polyhedron.terms[0] * sign, None, points))
    });
    let slope = points.greatest(&slopes.collect::<Vec<_>>())?;
    let window = if slope.is_zero() { Num::zero() } else { tidy(d / (slope * 2)) };
    let throughout = |outcomes: &Outcomes<Num>, time| {
        mean(
            &outcomes.map(&mut |drops, _| (drops.with(time, 0) * drops.with(time, window)).ge(1).indicator()),
        )
    };
    let late = Some([mean(timed), race.total * *due]);
    let Some(gap) = due.as_atom().and_then(|atom| atom.as_symbol()) else {
        return Some(Bounds { plain: Vec::new(), late });
    };
    let flow =
        Num::sum(race.sources.iter().map(|source| source.rate.weigh(throughout(&source.then, race.delay))));
    let (soon, haste) = if slope.is_zero() {
        (mean(timed), race.total)
    } else {
        (throughout(timed, gap), race.total + slope / d)
    };
    let early = if slope.is_zero() { vec![soon, flow / haste] } else { vec![soon / 2, flow / (haste * 4)] };
    Some(Bounds { plain: early, late })
}
