//! Finds V, the exempt set and H, for the draft's U.

use super::drift::{self, Drift};
use super::falling::{Falling, Pace};
use super::template::{Level, Template};
use super::{network, quadratic};
use crate::synth::features;
use crate::synth::linear::{Cell, Merge, Polyhedron, Row};
use crate::synth::text::{Kind, sum, tight};
use crate::synth::workspace::Workspace;

use crate::rules::{Quantity, exempt};
use crate::term::{Bool, Num, Rewrite};

/// A number of events that is taken as large.
const CROWD: i64 = 256;

#[derive(Clone, Copy, Debug)]
pub enum Attempt {
    /// U is bounded, so every state can be exempt.
    Bounded,
    /// The draft's own V or U, with an exempt set where it rises if the flag is set.
    Given(Quantity, bool),
    /// The logarithm of U, for a walk whose drift away from the goal fades with the distance.
    Logarithm,
    /// A quadratic form, with an exempt box where it rises.
    Squares(fn(&Workspace) -> Option<Num>),
    /// The plain squares of many sizes, with an exempt set that is only guessed, since the cells are too many.
    Crowd,
    /// The squared loads of many stations.
    Network,
    /// The flag asks for exact integrals at the goal's boundary.
    Template(Form, Level, bool),
}

/// What is asked of the drift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Form {
    /// V bounds the mean time. The least such V tends to serve for all the parameters.
    Time,
    /// Likewise, it bounds the mean number of steps.
    Steps,
    /// It is nowhere positive, and V is at least U.
    Level,
    /// The same, but only where U is unbounded.
    Far,
    /// It falls in proportion to U, as in Foster's criterion, and V is at least U.
    Foster,
    /// The same, with no negative coefficient.
    Convex,
}

/// Adds V, the exempt set and H.
pub fn propose(ws: &Workspace, attempt: Attempt) -> Option<()> {
    let u = ws.features.witness(Quantity::U);
    let (v, exempts, is_exact) = match attempt {
        Attempt::Bounded => {
            let most = greatest_u(ws, Bool::truth(true))?;
            ws.add(Kind::H, || ws.writer.constant(most));
            ws.add(Kind::Exempt, || "true".to_owned());
            return Some(());
        }
        Attempt::Logarithm => {
            let is_apt = ws.cx.system.model.procs.len() == 1;
            let d = ws.certificate().d.as_ref().filter(|_| is_apt).map(|d| ws.assistant(d))?;
            ws.add(Kind::V, || format!("ln({}) + 2", ws.text(u / d)));
            ws.add(Kind::H, || ws.writer.constant(d * ws.points.level.exp()));
            return Some(());
        }
        Attempt::Network => return network::propose(ws),
        Attempt::Crowd => {
            let (v, cap) = quadratic::crowd(ws).filter(|_| !ws.has(Kind::Exempt) && !ws.has(Kind::H))?;
            let cap = ws.writer.named("cap", cap);
            ws.add(Kind::Exempt, || format!("{} <= {}", ws.text(u), ws.writer.constant(cap)));
            ws.add(Kind::V, || ws.text(v));
            ws.add(Kind::H, || ws.writer.constant((ws.points.level + 1) * cap));
            return Some(());
        }
        Attempt::Squares(form) => (form(ws)?, true, false),
        Attempt::Given(quantity, exempts) => (ws.features.witness(quantity), exempts, false),
        Attempt::Template(form, level, is_exact) => (
            solve(ws, form, level, is_exact)?,
            matches!(form, Form::Far | Form::Foster | Form::Convex),
            is_exact,
        ),
    };
    // The prover alone judges a V that is the user's, or a copy of a U that is.
    let is_own = matches!(attempt, Attempt::Given(quantity, false) if quantity == Quantity::V || !ws.writer.draft.borrow().kinds.contains(&Kind::U));
    let drift = Drift { is_exact, skips_exempt: true, ..Drift::of(ws, v) };
    let extents: Vec<Num> = ws.basis().sizes.iter().map(|feature| feature.num()).collect();
    let is_boxed = matches!(attempt, Attempt::Squares(_)) || (ws.has(Kind::V) && extents.len() > 1);
    let boxed = || is_boxed.then(|| exemption(Drift { extents: &extents, ..drift }, exempts))?;
    let caps = if is_own {
        Vec::new()
    } else {
        boxed().or_else(|| exemption(Drift { extents: &[u], ..drift }, exempts))?
    };
    if !caps.is_empty() {
        let text = |(size, cap): &(Num, Num)| format!("{} <= {}", ws.text(*size), ws.writer.constant(*cap));
        ws.add(Kind::Exempt, || caps.iter().map(text).collect::<Vec<_>>().join(" && "));
    }
    let is_work = matches!(attempt, Attempt::Template(Form::Time, ..));
    ws.add(Kind::V, || if is_work { ws.writer.abbreviated("work", ws.text(v)) } else { ws.text(v) });
    if !ws.has(Kind::H) {
        let is_above = matches!(attempt, Attempt::Template(form, ..) if form > Form::Steps);
        let (slope, offset) = if is_above { (1.into(), Num::zero()) } else { comparison(ws, v)? };
        // A tight bound on U by a quadratic V holds only at whole numbers, which makes it hard to prove.
        let slope = if matches!(attempt, Attempt::Squares(_)) { slope * 2 } else { slope };
        let inside = match caps[..] {
            [] => None,
            [(size, cap)] if size == u => Some(cap),
            _ => Some(greatest_u(ws, Bool::all(caps.iter().map(|&(size, cap)| size.le(cap))))?),
        };
        let parts = [slope * ws.points.level, offset].into_iter().filter(|part| !part.is_zero());
        let texts = parts.map(|part| ws.writer.constant(part));
        let outside = sum(texts.map(|text| if text.starts_with("if ") { format!("({text})") } else { text }));
        // The prover splits on a maximum, which is slow where the cases compare long terms.
        let is_long = |most: Num| {
            matches!(attempt, Attempt::Template(Form::Foster | Form::Convex, ..))
                && ws.points.positive(most) == ws.points.all
        };
        ws.add(Kind::H, || match inside {
            Some(most) if is_long(most) => sum([outside.clone(), tight(ws.writer.constant(most))]),
            Some(most) => format!("max({outside}, {})", ws.writer.constant(most)),
            None => outside.clone(),
        });
    }
    Some(())
}

/// A bound on U among the live states that meet a formula in features.
fn greatest_u(ws: &Workspace, region: Bool) -> Option<Num> {
    let regions = ws.readings().into_iter().filter_map(|place| {
        let at = place.reading();
        let facts = place.facts.and(ws.features.at(ws.cx, region.symbols(), &at).bool(region))?;
        Some(Cell { facts, terms: vec![ws.read(ws.features.witness(Quantity::U), &at), Num::zero()] })
    });
    Some(affine_bound(ws, &regions.collect::<Vec<_>>())?.1)
}

/// A slope and an offset that bound the first term of each region in terms of the second.
fn affine_bound(ws: &Workspace, regions: &[Cell]) -> Option<(Num, Num)> {
    let mut known = Vec::new();
    let bound = |cells: &[Vec<Polyhedron>]| {
        known.extend(cells.iter().flatten().cloned());
        let parts: Vec<_> = known.iter().map(|it| (it, it.terms[0], it.terms[1])).collect();
        ws.affine_bound(&parts, "slope")
    };
    let breach = |&(slope, offset): &(Num, Num), at: usize| {
        regions[at].terms[0].gt(slope * regions[at].terms[1] + offset)
    };
    ws.refined(regions, bound, breach)
}

/// Each extent with a limit, within which lie all the states where a term rises. Empty if there are none.
fn exemption(drift: Drift, may_exempt: bool) -> Option<Vec<(Num, Num)>> {
    let (ws, mut rising) = (drift.ws, drift.motions());
    rising.retain(|motion| !motion.polyhedron.is_nonnegative(-motion.change, ws.points));
    if rising.is_empty() || !may_exempt || ws.has(Kind::Exempt) {
        return rising.is_empty().then(Vec::new);
    }
    let caps = drift.extents.iter().enumerate().map(|(at, extent)| {
        let parts: Vec<_> =
            rising.iter().map(|motion| (&motion.polyhedron, motion.extents[at], -motion.change)).collect();
        Some((*extent, ws.writer.named("cap", ws.affine_bound(&parts, "ratio")?.1)))
    });
    caps.collect()
}

/// A slope and an offset that bound U in terms of `v`, which counts as zero on the draft's exempt set.
fn comparison(ws: &Workspace, v: Num) -> Option<(Num, Num)> {
    let regions = ws.readings().into_iter().map(|place| {
        let at = place.reading();
        let u = ws.read(ws.features.witness(Quantity::U), &at);
        let terms = [u, Num::ite(exempt(ws.cx, &at).0, 0, ws.read(v, &at))];
        Cell { terms: [&terms[..], &ws.bits(&place)].concat(), facts: place.facts }
    });
    affine_bound(ws, &regions.collect::<Vec<_>>())
}

fn solve(ws: &Workspace, form: Form, level: Level, is_exact: bool) -> Option<Num> {
    let (template, mut falling) = program(ws, form, level, is_exact)?;
    if form > Form::Steps {
        falling.program.merges =
            if form == Form::Foster { &[Merge::Sum] } else { &[Merge::Sum, Merge::Extreme] };
        let values = falling.solve(&template, |program| program.solve(ws.points.all))?;
        let named = values
            .iter()
            .map(|value| if form >= Form::Foster { ws.writer.alias("weight", *value) } else { *value });
        return Some(template.with(&named.collect::<Vec<_>>()));
    }
    // On a boundary of the assumptions the mean may be infinite, and a multiple of it still a supermartingale.
    let values = falling.solve(&template, |program| {
        program.solve(ws.points.all).or_else(|| program.solve(ws.points.generic))
    })?;
    let v = ws.writer.content(template.with(&values)).1;
    let varying = v.partition(|mono| !mono.symbols().only_params()).0;
    let is_positive = |v: &Num| {
        ws.readings().iter().all(|place| {
            let polyhedra = ws.polyhedra(&place.facts, &[ws.read(*v, &place.reading())]);
            let mut corners = polyhedra
                .iter()
                .flat_map(|polyhedron| polyhedron.corners(polyhedron.terms[0], None, ws.points));
            corners.all(|(p, mask)| mask & !ws.points.positive(p) == 0)
        })
    };
    // A constant may always be added, since V counts as zero at the goal.
    let raised = Some(varying).filter(|_| ws.points.positive(v - varying) == 0);
    Some(raised.into_iter().chain([v]).find(is_positive).unwrap_or(v + 1))
}

/// Whether a step can cross the goal's boundary by a continuous sample.
pub fn overshoots(ws: &Workspace) -> bool {
    let mut parts = Drift::of(ws, 1.into()).parts().into_iter();
    parts.any(|(kind, at)| kind == drift::Kind::Overshoot && !ws.polyhedra(&at.facts, &at.terms).is_empty())
}

pub fn program<'a>(
    ws: &'a Workspace,
    form: Form,
    level: Level,
    is_exact: bool,
) -> Option<(Template, Falling<'a>)> {
    let u = ws.features.witness(Quantity::U);
    let mut template = Template::new(ws, level, Quantity::V).filter(|_| !is_exact || overshoots(ws))?;
    let steady = |time, step: i64| Pace::Steady { time, step: step.into() };
    let (floor, pace) = match form {
        Form::Time => (Num::zero(), steady(1, 0)),
        Form::Steps => (1.into(), steady(0, 1)),
        Form::Level => (u, steady(0, 0)),
        Form::Far => (u, Pace::Far),
        Form::Foster | Form::Convex => (u, Pace::Foster),
    };
    if pace == Pace::Foster {
        template.term = template.term + u;
    }
    // A crowd of pending events may drain only once it is large. The worker's end frees the tests for that.
    let counts = ws.features.of_kind(|kind| form == Form::Far && matches!(kind, features::Kind::Count(_)));
    let crowds = counts.filter(|count| ws.basis().sizes.contains(count));
    let crowds: Vec<Num> = crowds.map(|count| count.num().ge(CROWD).indicator()).collect();
    let drift =
        Drift { is_exact, skips_exempt: true, extents: crowds.leak(), ..Drift::of(ws, template.term) };
    let mut falling = Falling::new(&template, drift, floor, pace);
    let signs = template.unknowns.iter().filter(|_| form == Form::Convex);
    falling.program.require(signs.map(|unknown| Row { value: *unknown, mask: ws.points.all, is_far: false }));
    (form != Form::Time || falling.has_sources).then_some((template, falling))
}
